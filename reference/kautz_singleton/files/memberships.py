"""Designs that list who is in what: the samples of each pool, the pools of each sample, or pairs.

They are one layout. A line has an owner and its members, and a pair is a line with one member. The
owners become the rows of a matrix, and the members its columns. Any cell can pass for a name, so
only regular files are read: the names on each side must be alike, and their numbers have no gap.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from ..api.design import MAX_CELLS
from ..api.inputs import InputError, shown, within_limit
from .cells import as_whole, has_a_digit, has_a_word, is_bit, word
from .grid import Grid
from .names import ITEM_HEADING, TEST_HEADING, heads, stem
from .roster import Roster, form_of_name, kind_of_name
from .rows import HEAD_ROWS, SPACE, Row, Table, first_few, skipped_note, without_margin
from .table import words

FEWEST_TYPED_LISTS = 3  # Fewer lines may be a header and a damaged row.

_ROUND = "round|layer|stage"
_NUMBERED = re.compile(r"[^\W\d]*[\s#-]*[0-9]{1,18}")  # 7, S7, sample_7 or Pool 7.


class _Layout(NamedTuple):
    above: list[Row]  # The titles and the header.
    owner: int | None  # The owners' column, or None if a line's position is its owner.
    corner: str = ""  # What the header calls the owners: "pool" or "sample".
    skipped: Collection[int] = ()  # Columns such as "Volume". All others hold members.


def is_memberships(table: Table) -> bool:
    """Tell lists of members from a damaged matrix, most of whose cells are still 0 or 1."""
    above, body = _above_and_body(table)
    if len(body) < (FEWEST_TYPED_LISTS if table.separator else 2):
        return False
    if above and {"pool", "sample"} <= set(map(_side, above[-1].cells)):
        return True
    names = [name for row in body for cell in row.cells[1:] for name in _split_members(cell)]
    numbered = sum(bool(_NUMBERED.fullmatch(name)) and not is_bit(name) for name in names)
    return 2 * numbered > max(len(names), len(body))


def read_memberships(
    table: Table, labels: str | None, one_based: bool | None
) -> tuple[Grid, list[str]]:
    """Return the matrix of owners by members, and notes."""
    above, body = _above_and_body(table)
    if above and _is_header_of_lists(above[-1], table) and labels not in ("none", "header"):
        layout = _layout_by_header(above, body)
    else:
        layout = _layout_by_flag(above, body, labels)
    owners, members = _pairs(table, layout, labels)
    if not members.uses:
        raise InputError("no line lists a member")
    if layout.owner is not None:
        _refuse_two_countings(owners, members, one_based)

    (rows, row_labels), (columns, column_labels) = owners.positions(), members.positions()
    cells = np.zeros((len(rows), len(columns)), dtype=np.bool_)
    cells[np.array(rows)[owners.uses], np.array(columns)[members.uses]] = True
    if np.count_nonzero(cells) < len(members.uses):
        _refuse_repeated_pair(owners, members)

    notes = skipped_note([layout.above[:-1] if layout.corner else layout.above])
    if skipped := [shown(above[-1].cells[j]) for j in layout.skipped]:
        notes.append(f"what is under {first_few(skipped)} is skipped")
    return Grid(cells, row_labels, column_labels, layout.corner), notes


def _pairs(table: Table, layout: _Layout, labels: str | None) -> tuple[Roster, Roster]:
    """Return the owners and the members, whose `uses` run side by side."""
    # Unless a header or a flag says what a column is, only its form tells a name from a stray.
    owners = Roster(kind_of_name if layout.corner or labels else form_of_name)
    members = Roster(kind_of_name if layout.corner else form_of_name)
    for position, row in enumerate(islice(_lines_of(table), len(layout.above), None)):
        owner = str(position) if layout.owner is None else row.cell(layout.owner)
        if _side(owner):
            raise InputError(f"line {row.line} is a header among the lists: delete it")
        if layout.skipped and len(row.cells) > len(layout.above[-1].cells):
            raise InputError(f"line {row.line} has more cells than the header: head each column")
        listed = [
            member
            for column, cell in enumerate(row.cells)
            if cell and column != layout.owner and column not in layout.skipped
            for member in _split_members(cell)
        ]
        known, index = len(owners.names), owners.add(owner, row.line)
        if not listed and index < known:
            raise InputError(f"line {row.line}: {shown(owner)} is named again, with no member")
        owners.uses.extend([index] * len(listed))
        members.uses.extend(members.add(member, row.line) for member in listed)
        size = len(owners.names) * len(members.names)
        within_limit("the number of cells in the matrix", size, MAX_CELLS)
    return owners, members


def _lines_of(table: Table) -> Iterator[Row]:
    """Yield the rows, with "Pool 1: 4" as two cells, and 4.0 as 4."""
    for line, cells in without_margin(table.rows()):
        first, *others = map(as_whole, cells)
        if table.separator == SPACE and others and others[0].endswith(":"):
            first = f"{first} {others.pop(0)}"
        owner, colon, member = map(str.strip, first.partition(":"))
        if colon and _NUMBERED.fullmatch(owner) and not re.match(r"\d+:\d", first):
            yield Row(line, [owner, *filter(None, [member]), *others])
        else:
            yield Row(line, [first, *others])


def _split_members(cell: str) -> list[str]:
    """Split "[1, 6, 11]" or "S1 S6", whose parts differ only in their numbers, but no other."""
    if cell.isalnum():
        return [cell]
    parts = [name for part in re.split(r"[,;|\[\]]", cell) for name in words(part)]
    are_alike = all(map(has_a_digit, parts)) and len(set(map(stem, parts))) <= 1
    return parts if are_alike else [cell]


# Where the owners and the members are


def _above_and_body(table: Table) -> tuple[list[Row], list[Row]]:
    """Return the titles with the header, and the first of the lists below them."""
    head = list(islice(_lines_of(table), table.preamble + HEAD_ROWS))
    for j, row in enumerate(head, 1):
        if _is_header_of_lists(row, table) and len({*_sides(row)} - {""}) == 2:
            return head[:j], head[j:]
    is_above = (_is_header_of_lists(row, table) or _is_unlike_a_list(row, head[-1]) for row in head)
    start = sum(takewhile(bool, is_above))
    return head[:start], head[start:]


def _is_unlike_a_list(row: Row, last: Row) -> bool:
    """Say whether a row is a comment, or words that share no form of name with the last list."""
    names, listed = (
        {stem(name) for cell in each.cells if cell for name in _split_members(cell)}
        for each in (row, last)
    )
    return row.text.startswith("#") or (has_a_word(row.text) and names.isdisjoint(listed))


def _side(heading: str) -> str:
    """Return "pool" or "sample" for a heading such as "Pool ID", but not for "Pool 7"."""
    if heads(TEST_HEADING, heading):
        return "pool"
    return "sample" if heads(ITEM_HEADING, heading) else ""


def _sides(header: Row) -> list[str]:
    """Return the side of each column, where the members' may be numbered: "Pool 1, Pool 2"."""
    return [_side(stem(cell)) for cell in header.cells]


def _is_header_of_lists(row: Row, table: Table) -> bool:
    """Between spaces every word has to be a heading, or "Pools by sample" would be a header."""
    has_a_heading = len(row.cells) > 1 and any(map(_side, row.cells))
    return has_a_heading and (table.separator != SPACE or all(_sides(row)))


def _layout_by_header(above: list[Row], body: list[Row]) -> _Layout:
    """The owners have one column, and the members may have several."""
    header = above[-1]
    sides = _sides(header)
    count = Counter(filter(None, sides))
    owner = next((j for j, side in enumerate(sides) if count[side] == 1), None)
    if owner is None or len(count) < 2:
        raise InputError(
            f"line {header.line}: the header does not tell the pools from the samples: "
            "head one column Pool and the others Sample, or one Sample and the others Pool"
        )
    skipped = dict.fromkeys(j for j, side in enumerate(sides) if not side)
    for column in skipped:
        if heads(_ROUND, header.cells[column]):
            raise InputError(
                f"line {header.line}: each {shown(header.cells[column])} may number its pools "
                "anew: give every pool a name of its own, and delete the column"
            )
        if _are_switches({row.cell(column) for row in body}):
            raise InputError(
                f"line {header.line}: the column {shown(header.cells[column])} may say which lines "
                "hold: keep only those that do, and delete the column"
            )
    return _Layout(above, owner, sides[owner], skipped)


def _are_switches(cells: set[str]) -> bool:
    """Say whether a column has both yes and no, as a matrix in long form does."""
    return len(cells) > 1 and all(is_bit(cell) or word(cell) is not None for cell in cells)


def _layout_by_flag(above: list[Row], body: list[Row], labels: str | None) -> _Layout:
    """Without --labels, a line must start with a name that is unlike its members."""
    if labels is None and not _start_with_owners(body):
        raise InputError(
            f"line {body[0].line}: this is no matrix of 0s and 1s, and may be lists of members: "
            "give --labels rows if each line starts with its owner, or --labels none if it does "
            "not (both or header, if the first line is a header)"
        )
    if labels in ("header", "both") and not above:
        above = body[:1]
    return _Layout(above, None if labels in ("none", "header") else 0)


def _start_with_owners(body: list[Row]) -> bool:
    """Say whether the first cells have other letters than any member, as in "Pool 1, S4"."""
    members = (name for row in body for cell in row.cells[1:] for name in _split_members(cell))
    return {stem(row.cells[0]) for row in body}.isdisjoint(map(stem, members))


# What no design looks like


def _refuse_two_countings(owners: Roster, members: Roster, one_based: bool | None) -> None:
    """If one side counts from 0, a side that starts at 1 may have lost its 0."""
    if {owners.least_number(), members.least_number()} == {0, 1} and not one_based:
        raise InputError(
            "one side is numbered from 0 and the other from 1, whose 0 may be missing: "
            "list it, or give --one-based if that side does count from 1"
        )


def _refuse_repeated_pair(owners: Roster, members: Roster) -> None:
    (((owner, member), _),) = Counter(zip(owners.uses, members.uses, strict=True)).most_common(1)
    raise InputError(
        f"line {owners.lines[owner]}: {shown(members.names[member])} is listed twice for "
        f"{shown(owners.names[owner])}, so this is neither lists of members nor a 0/1 matrix"
    )
