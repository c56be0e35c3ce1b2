"""Designs that list who is in what: the samples of each pool, the pools of each sample, or pairs.

They are one layout. A line has an owner and its members, and a pair is a line with one member. The
owners become the rows of a matrix, and the members its columns.
"""

import re
from array import array
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..api.design import MAX_CELLS
from ..api.inputs import InputError, shown, within_limit
from .cells import as_whole, has_a_word, is_bit, is_blank, is_number, is_whole, word
from .grid import Grid
from .names import ITEM_WORDS, TEST_WORDS, spelling, well_in
from .rows import HEAD_ROWS, SPACE, Row, Table, first_few, skipped_note, without_margin
from .table import words

FEWEST_TYPED_LISTS = 3  # Fewer lines may be a header and a damaged row.

_KIND_HEADING = re.compile(
    rf"(?:{TEST_WORDS}|{ITEM_WORDS})s?[\W_]{{0,3}}(?:ids?|nos?|numbers?|names?|index)?\W*",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"([^\W\d]*[\s#-]*)([0-9]{1,18})")  # 7, S7, sample_7 or Pool 7.


class _Layout(NamedTuple):
    titles: list[Row]
    header: Row | None
    owner: int | None  # The owners' column, or None if a line's position is its owner.
    skipped: Collection[int] = ()  # Columns such as "Volume". All others hold members.


def is_memberships(table: Table) -> bool:
    """Tell lists of members from a damaged matrix, most of whose cells are still 0 or 1."""
    head = _head(table)
    start = _first_list(head)
    body = head[start:]
    if len(body) < (FEWEST_TYPED_LISTS if table.separator else 2):
        return False
    if start and _heads_pairs(head[start - 1]):
        return True
    lists = [[n for cell in row.cells[1:] or row.cells for n in _names_in(cell)] for row in body]
    telling = [sum(map(_is_no_entry, names)) for names in lists]
    return 2 * sum(telling) > sum(map(len, lists)) and 2 * sum(map(bool, telling)) > len(lists)


def _is_no_entry(name: str) -> bool:
    """Say whether a name is numbered, and is neither a 0 or 1 nor a row of them such as 0110."""
    is_entries = is_bit(name) or (len(name) > 2 and not name.strip("01"))
    return _NUMBERED.fullmatch(name) is not None and not is_entries


def read_memberships(
    table: Table, labels: str | None, one_based: bool | None
) -> tuple[Grid, list[str]]:
    """Return the matrix of owners by members, and notes."""
    layout = _layout(_head(table), labels)
    owners, members = _Axis(), _Axis()
    above = len(layout.titles) + (layout.header is not None)
    for position, row in enumerate(islice(_rows(table), above, None)):
        owner = str(position) if layout.owner is None else row.cell(layout.owner)
        known = len(owners.names)
        index = owners.index(owner, row.line)
        listed = list(_members(row, layout))
        if not listed and layout.owner is not None and index < known:
            raise InputError(f"line {row.line}: {shown(owner)} is named again, with no member")
        for member in listed:
            owners.uses.append(index)
            members.uses.append(members.index(member, row.line))
        size = len(owners.names) * len(members.names)
        within_limit("the number of cells in the matrix", size, MAX_CELLS)
    if not members.uses:
        raise InputError("no line lists a member")

    rows, columns = owners.numbering(one_based), members.numbering(one_based)
    within_limit("the number of cells in the matrix", rows.size * columns.size, MAX_CELLS)
    cells = np.zeros((rows.size, columns.size), dtype=np.bool_)
    cells[np.array(rows.places)[owners.uses], np.array(columns.places)[members.uses]] = True
    if np.count_nonzero(cells) < len(members.uses):
        _refuse_repeated_pair(owners, members)

    corner, notes = "", skipped_note([layout.titles])
    if layout.header and layout.owner is not None:
        corner = "pool" if _is_of_tests(layout.header.cells[layout.owner]) else "sample"
        skipped = [shown(layout.header.cells[j]) for j in layout.skipped]
        notes += [f"what is under {first_few(skipped)} is skipped"] * bool(skipped)
    return Grid(cells, rows.labels, columns.labels, corner), notes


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


def _first_list(head: list[Row]) -> int:
    """Return how many rows are titles or a header."""
    for j, row in enumerate(head):
        if _is_header(row):
            return j + 1
    return next((j for j, row in enumerate(head) if not _is_title(row, head[-1])), len(head))


def _is_header(row: Row) -> bool:
    return len(row.cells) > 1 and any(map(_heads_a_kind, row.cells))


def _heads_a_kind(cell: str) -> bool:
    """Say whether a cell is "Pool" or "Sample ID", which "Pool 7" and "Pool A" are not."""
    return _KIND_HEADING.fullmatch(cell) is not None


def _heads_pairs(header: Row) -> bool:
    return len({_is_of_tests(cell) for cell in header.cells if _heads_a_kind(cell)}) == 2


def _is_of_tests(heading: str) -> bool:
    return re.match(TEST_WORDS, heading, re.IGNORECASE) is not None


def _is_title(row: Row, last: Row) -> bool:
    """A list whose members are lost or mistyped must not pass for a title."""
    first = row.cells[0]
    if is_number(first) or _stems([first]) == _stems(last.cells[:1]):
        return False
    listed = sum(map(_is_numbered, filter(None, row.cells[1:])))
    ends_in_a_year = listed == 1 and len(first.split()) > 2 and _is_numbered(last.cells[0])
    is_prose = has_a_word(row.text) and (2 * listed < len(row.cells) or ends_in_a_year)
    return is_prose or first.startswith("#")


def _layout(head: list[Row], labels: str | None) -> _Layout:
    start = max(_first_list(head), labels in ("header", "both"))
    above, body = head[:start], head[start:]
    if above and _is_header(header := above[-1]) and labels not in ("none", "header"):
        owner, skipped = _headed_columns(header)
        _refuse_a_column_of_switches(header, body, skipped)
        return _Layout(above[:-1], header, owner, skipped)
    owned = _starts_with_owner(body) if labels is None else labels in ("rows", "both")
    return _Layout(above, None, 0 if owned else None)


def _headed_columns(header: Row) -> tuple[int, list[int]]:
    """Return the owners' column, which is the only one of its kind, and the columns to skip."""
    headings = {j: re.sub(r"\d", "", cell).strip() for j, cell in enumerate(header.cells)}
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
    """Return the names without their numbers, and with all wells alike."""
    stems = {re.sub(r"[\d\W_]", "", name.lower()) for name in names if name}
    return stems | {"well"} if len(stems) > 1 and any(map(well_in, names)) else stems


def _members(row: Row, layout: _Layout) -> Iterator[str]:
    for column, cell in enumerate(row.cells):
        if cell and column != layout.owner and column not in layout.skipped:
            yield from _names_in(cell)


# From names to positions


class _Numbering(NamedTuple):
    places: list[int]  # Of each name.
    size: int
    labels: tuple[str, ...] | None


@dataclass
class _Axis:
    """The owners or the members: each name once, and which of them each pair uses."""

    names: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # Where each name first stands.
    uses: "array[int]" = field(default_factory=lambda: array("i"))
    _known: dict[str, int] = field(default_factory=dict)

    def index(self, name: str, line: int) -> int:
        if name not in self._known:
            if is_blank(name) or (is_number(name) and not is_whole(name)):
                raise InputError(f"line {line}: {shown(name)} names no pool and no sample")
            self._known[name] = self._known.setdefault(spelling(name), len(self.names))
            if self._known[name] == len(self.names):
                self.names.append(name)
                self.lines.append(line)
        return self._known[name]

    def numbering(self, one_based: bool | None) -> _Numbering:
        """Numbers are positions, unless they are so far apart that they must be identifiers."""
        names = self.names
        numbers = [int(name) for name in names if is_whole(name)]
        are_positions = bool(numbers) and max(numbers) <= 2 * len(names)
        if are_positions and len(numbers) < len(names):
            line, name = next(
                each for each in zip(self.lines, names, strict=True) if not is_whole(each[1])
            )
            raise InputError(f"line {line}: expected a number like the others, found {shown(name)}")
        if not are_positions:
            ordered = _in_natural_order(names)
            place = {name: j for j, name in enumerate(ordered)}
            return _Numbering([place[name] for name in names], len(names), (*ordered,))
        first, last = _first_number(min(numbers), one_based), max(numbers)
        labels = tuple(map(str, range(1, last + 1))) if first else None
        return _Numbering([number - first for number in numbers], last + 1 - first, labels)


def _first_number(least: int, one_based: bool | None) -> int:
    if least <= 1:
        return least
    if one_based is None:
        raise InputError(
            f"the numbers start at {least}, which does not tell whether they count from 0 or 1: "
            "give --zero-based or --one-based"
        )
    return int(one_based)


def _in_natural_order(names: list[str]) -> list[str]:
    """Put "Pool 2" before "Pool 10". Names without numbers keep the order of the file."""
    parts = {name: match for name in names if (match := _NUMBERED.fullmatch(spelling(name)))}
    if len(parts) < len(names):
        return names
    return sorted(names, key=lambda name: (parts[name][1], int(parts[name][2])))


def _refuse_repeated_pair(owners: _Axis, members: _Axis) -> None:
    (((owner, member), _),) = Counter(zip(owners.uses, members.uses, strict=True)).most_common(1)
    raise InputError(
        f"line {owners.lines[owner]}: {shown(members.names[member])} is listed twice for "
        f"{shown(owners.names[owner])}, so this is neither lists of members nor a 0/1 matrix"
    )
