"""Designs that list who is in what: the samples of each pool, the pools of each sample, or pairs.

They are one layout. A line has an owner and its members, and a pair is a line with one member. The
owners become the rows of a matrix, and the members its columns.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from ..api.design import MAX_CELLS
from ..api.inputs import InputError, shown, within_limit
from .cells import as_whole, has_a_word, is_bit, is_number, word
from .grid import Grid
from .names import ITEM_WORDS, TEST_WORDS, stem, well_in
from .roster import Roster
from .rows import HEAD_ROWS, SPACE, Row, Table, first_few, skipped_note, without_margin
from .table import words

FEWEST_TYPED_LISTS = 3  # Fewer lines may be a header and a damaged row.

_KIND_HEADING = re.compile(
    rf"(?:{TEST_WORDS}|{ITEM_WORDS})s?[\W_]{{0,3}}(?:ids?|nos?|numbers?|names?|index)?\W*",
    re.IGNORECASE,
)
_YEAR = re.compile("20[0-9]{2}")
_NUMBERED = re.compile(r"[^\W\d]*[\s#-]*[0-9]{1,18}")  # 7, S7, sample_7 or Pool 7.


class _Layout(NamedTuple):
    titles: list[Row]
    header: Row | None
    owner: int | None  # The owners' column, or None if a line's position is its owner.
    skipped: Collection[int] = ()  # Columns such as "Volume". All others hold members.


def is_memberships(table: Table) -> bool:
    """Tell lists of members from a damaged matrix, most of whose cells are still 0 or 1."""
    head = _head(table)
    titles, header = _top(head, table.separator)
    body = head[len(titles) + (header is not None) :]
    if len(body) < (FEWEST_TYPED_LISTS if table.separator else 2):
        return False
    if header and _heads_pairs(header):
        return True
    lists = [[name for cell in row.cells[1:] for name in _names_in(cell)] for row in body]
    telling = [sum(map(_is_no_entry, names)) for names in lists]
    lone_numbers = sum(len(row.cells) == 1 and _is_a_lone_member(row.text) for row in body)
    telling_rows = sum(map(bool, telling)) + lone_numbers
    return 2 * sum(telling) > sum(map(len, lists)) and 2 * telling_rows > len(body)


def _is_no_entry(name: str) -> bool:
    return _NUMBERED.fullmatch(name) is not None and not is_bit(name)


def _is_a_lone_member(text: str) -> bool:
    """Alone on its line, 10 or 11 is more likely a row of a matrix."""
    return text.isdigit() and bool(text.strip("01"))


def read_memberships(
    table: Table, labels: str | None, one_based: bool | None
) -> tuple[Grid, list[str]]:
    """Return the matrix of owners by members, and notes."""
    layout = _layout(_head(table), table.separator, labels)
    owners, members = _pairs(table, layout)
    rows = owners.positions(one_based, has_an_order=True)
    columns = members.positions(one_based, has_an_order=False)
    within_limit("the number of cells in the matrix", rows.size * columns.size, MAX_CELLS)
    cells = np.zeros((rows.size, columns.size), dtype=np.bool_)
    cells[np.array(rows.of_name)[owners.uses], np.array(columns.of_name)[members.uses]] = True
    if np.count_nonzero(cells) < len(members.uses):
        _refuse_repeated_pair(owners, members)

    corner, notes = "", skipped_note([layout.titles])
    if layout.header and layout.owner is not None:
        corner = "pool" if _is_of_tests(layout.header.cells[layout.owner]) else "sample"
        skipped = [shown(layout.header.cells[j]) for j in layout.skipped]
        notes += [f"what is under {first_few(skipped)} is skipped"] * bool(skipped)
    return Grid(cells, rows.labels, columns.labels, corner), notes


def _pairs(table: Table, layout: _Layout) -> tuple[Roster, Roster]:
    """Return the owners and the members, whose `uses` run side by side."""
    owners, members = Roster(), Roster()
    above = len(layout.titles) + (layout.header is not None)
    for position, row in enumerate(islice(_rows(table), above, None)):
        owner = str(position) if layout.owner is None else row.cell(layout.owner)
        known = len(owners.names)
        index, listed = owners.index(owner, row.line), list(_members(row, layout))
        if not listed and index < known:
            raise InputError(f"line {row.line}: {shown(owner)} is named again, with no member")
        owners.uses.extend([index] * len(listed))
        members.uses.extend(members.index(member, row.line) for member in listed)
        size = len(owners.names) * len(members.names)
        within_limit("the number of cells in the matrix", size, MAX_CELLS)
    if not members.uses:
        raise InputError("no line lists a member")
    return owners, members


def _members(row: Row, layout: _Layout) -> Iterator[str]:
    for column, cell in enumerate(row.cells):
        if cell and column != layout.owner and column not in layout.skipped:
            yield from _names_in(cell)


def _refuse_repeated_pair(owners: Roster, members: Roster) -> None:
    (((owner, member), _),) = Counter(zip(owners.uses, members.uses, strict=True)).most_common(1)
    raise InputError(
        f"line {owners.lines[owner]}: {shown(members.names[member])} is listed twice for "
        f"{shown(owners.names[owner])}, so this is neither lists of members nor a 0/1 matrix"
    )


# Where the owners and the members are


def _rows(table: Table) -> Iterator[Row]:
    """Yield the rows, with "Pool 1: 4" as two cells, and 4.0 as 4."""
    for line, cells in without_margin(table.rows()):
        first, *others = map(as_whole, cells)
        if table.separator == SPACE and others and others[0].endswith(":"):
            first = f"{first} {others.pop(0)}"
        owner, colon, member = first.partition(":")
        if colon and _is_numbered(owner.strip()) and not re.search(r"^\d+:\d", first):
            yield Row(line, [owner.strip(), *filter(None, [member.strip()]), *others])
        else:
            yield Row(line, [first, *others])


def _head(table: Table) -> list[Row]:
    return list(islice(_rows(table), table.preamble + HEAD_ROWS))


def _is_numbered(cell: str) -> bool:
    """Say whether a cell is a numbered name, or several in a list."""
    return all(map(_NUMBERED.fullmatch, _names_in(cell)))


def _names_in(cell: str) -> list[str]:
    """Split a cell such as "[1, 6, 11]" or "1 6 11", but not a name such as "Ann Lee"."""
    if cell.isalnum():
        return [cell]
    names = [name for part in re.split(r"[,;|\[\]]", cell) for name in words(part)]
    return names if all(map(_NUMBERED.fullmatch, names)) else [cell]


def _top(head: list[Row], separator: str) -> tuple[list[Row], Row | None]:
    """Return the titles, and the header if there is one."""
    top = list(takewhile(lambda row: not _starts_like(head[-1], row, separator), head))
    if headers := [j for j, row in enumerate(top) if _is_header(row, separator)]:
        return top[: headers[-1]], top[headers[-1]]
    return list(takewhile(lambda row: _is_title(row, head[-1]), top)), None


def _starts_like(last: Row, row: Row, separator: str) -> bool:
    """A list whose members are lost or mistyped must not pass for a title."""
    first = row.cells[0]
    is_alike = is_number(first) or stem(first) == stem(last.cells[0])
    return is_alike and not _is_header(row, separator)


def _is_header(row: Row, separator: str) -> bool:
    """Between spaces every word has to be a heading, or "Pools by sample" would be a header."""
    is_all_headings = all(_heads_a_kind(stem(cell)) for cell in row.cells)
    has_a_heading = len(row.cells) > 1 and any(map(_heads_a_kind, row.cells))
    return has_a_heading and (separator != SPACE or is_all_headings)


def _heads_a_kind(cell: str) -> bool:
    """Say whether a cell is "Pool" or "Sample ID", which "Pool 7" and "Pool A" are not."""
    return _KIND_HEADING.fullmatch(cell) is not None


def _heads_pairs(header: Row) -> bool:
    return len({_is_of_tests(cell) for cell in header.cells if _heads_a_kind(cell)}) == 2


def _is_of_tests(heading: str) -> bool:
    return re.match(TEST_WORDS, heading, re.IGNORECASE) is not None


def _is_title(row: Row, last: Row) -> bool:
    """Say whether a row is prose. It may end in "run 2" or a year, but not in a member."""
    ends, members = (set(map(_form, _numbered_in(each.cells[1:]))) for each in (row, last))
    is_prose = has_a_word(row.text) and len(_numbered_in(row.cells[1:])) < 2
    return row.text.startswith("#") or (is_prose and ends.isdisjoint(members))


def _numbered_in(cells: list[str]) -> list[str]:
    return [name for cell in cells for name in _names_in(cell) if _NUMBERED.fullmatch(name)]


def _form(name: str) -> str:
    return "well" if well_in(name) else "year" if _YEAR.fullmatch(name) else stem(name)


def _layout(head: list[Row], separator: str, labels: str | None) -> _Layout:
    titles, header = _top(head, separator)
    body = head[len(titles) + (header is not None) :]
    if header and labels not in ("none", "header"):
        owner, skipped = _headed_columns(header)
        _refuse_a_column_of_switches(header, body, skipped)
        return _Layout(titles, header, owner, skipped)
    if labels in ("header", "both") and not titles and not header:
        header = head[0]
    owned = _starts_with_owner(body) if labels is None else labels in ("rows", "both")
    return _Layout([*titles, header] if header else titles, None, 0 if owned else None)


def _headed_columns(header: Row) -> tuple[int, list[int]]:
    """Return the owners' column, which is the only one of its kind, and the columns to skip."""
    headings = dict(enumerate(map(stem, header.cells)))
    kinds = {j: _is_of_tests(text) for j, text in headings.items() if _heads_a_kind(text)}
    count = Counter(kinds.values())
    owner = next((j for j, kind in kinds.items() if count[kind] == 1), None)
    others = [j for j in headings if j not in kinds]
    if owner is not None and len(count) == 2:
        return owner, others
    if owner == 0 and len({headings[j] for j in others if len(headings[j]) > 1}) <= 1:
        return owner, []  # Such as "Sample, Round 1, Round 2".
    raise InputError(
        f"line {header.line}: the header does not tell the pools from the samples: "
        "head one column Pool and the others Sample, or one Sample and the others Pool"
    )


def _refuse_a_column_of_switches(header: Row, body: list[Row], skipped: list[int]) -> None:
    for column in skipped:
        cells = {row.cell(column) for row in body}
        are_switches = all(is_bit(cell) or word(cell) is not None for cell in cells)
        if are_switches and len(cells) > 1:
            raise InputError(
                f"line {header.line}: the column {shown(header.cells[column])} may say which lines "
                "hold: keep only those that do, and delete the column"
            )


def _starts_with_owner(body: list[Row]) -> bool:
    """Say whether each line's first cell is its owner, and not its first member."""
    firsts = [row.cells[0] for row in body]
    others = [name for row in body for cell in row.cells[1:] for name in _names_in(cell)]
    if _stems(firsts).isdisjoint(_stems(others)):
        return True
    may_be_pairs = all(len(row.cells) == 2 for row in body)
    if may_be_pairs or len(set(firsts)) == len(firsts):
        raise InputError(
            f"line {body[0].line}: this is no matrix of 0s and 1s, and may be lists of members: "
            "give --labels rows if each line starts with its owner, or --labels none if it does not"
        )
    return False


def _stems(names: list[str]) -> set[str]:
    """Return what kinds of name there are. Wells are one kind, whatever their row letters."""
    stems = {stem(name) for name in names if name}
    return stems | {"well"} if len(stems) > 1 and any(map(well_in, names)) else stems
