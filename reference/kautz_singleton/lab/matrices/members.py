"""Designs that list who is in what: the samples of each pool, the pools of each sample, or pairs.

They are one form. A line has an owner and its members, and a pair is a line with one member. The
owners become the rows of a matrix, and the members its columns. Any cell can pass for a name, so
only regular files are read.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from ...basics.errors import InputError, shown
from ...basics.limits import within_limit
from ...designs.design import MAX_CELLS
from ...fast.columns import Bits
from ..cells import as_whole, has_a_digit, is_bit, is_word
from ..headings import ITEMS, ROUNDS, TESTS, heads
from ..names import stem
from ..rows import SPACE, Row, Table, first_few, without_margin, words
from ..titles import is_comment, is_text
from .grid import Grid
from .labels import DECLARED
from .roster import Roster, form_of_name, kind_of_name, roster_of

FEWEST_TYPED_LISTS = 3  # Fewer lines may be a header and a damaged row.

_NUMBERED = re.compile(r"[^\W\d]*[\s#-]*[0-9]{1,18}")  # 7, S7, sample_7 or Pool 7.


class _Layout(NamedTuple):
    above: list[Row]  # The titles and the header.
    owner: int | None  # The owners' column, or None if a line's position is its owner.
    corner: str = ""  # What the header calls the owners: "pool" or "sample".
    skipped: Collection[int] = ()  # Columns such as "Volume". All others hold members.


class _List(NamedTuple):
    line: int
    owner: str
    members: list[str]


def lists_members(table: Table) -> bool:
    """Tell lists of members from a damaged matrix, most of whose cells are still 0 or 1."""
    above, body = _above_and_body(table)
    if len(body) < (FEWEST_TYPED_LISTS if table.separator else 2):
        return False
    if above and {"pool", "sample"} <= set(map(_side_named_by, above[-1].cells)):
        return True
    names = [name for row in body for name in _members_in(row.cells[1:])]
    numbered = sum(bool(_NUMBERED.fullmatch(name)) and not is_bit(name) for name in names)
    return 2 * numbered > max(len(names), len(body))


def read_members(table: Table, labels: str | None, one_based: bool | None) -> Grid:
    """Return the matrix of owners by members."""
    above, body = _above_and_body(table)
    _, has_owners = DECLARED[labels]
    if above and _heads_a_side(above[-1], table) and has_owners is not False:
        layout = _layout_by_header(above, body)
    else:
        layout = _layout_by_flag(above, body, labels)
    _refuse_padding(_lists(table, layout))
    owners, members = _rosters(table, layout, labels)
    if layout.owner is not None and not one_based:
        _refuse_two_countings(owners, members)
    cells = _matrix(_lists(table, layout), owners, members)
    titles = layout.above[:-1] if layout.corner else layout.above
    skipped = first_few(shown(above[-1].cells[j]) for j in layout.skipped)
    notes = (f"what is under {skipped} is skipped",) if skipped else ()
    row_labels, column_labels = owners.labels, members.labels
    return Grid(cells, row_labels, column_labels, layout.corner, notes, titles, lists_members=True)


def describe_members(grid: Grid, owners_are_items: bool) -> str:
    """Say how the lists were read, how many tests and items there are, and how they are named."""
    form = "the tests of each item" if owners_are_items else "the items of each test"
    tests, items = (
        f"{shown(labels[0])} to {shown(labels[-1])}" if labels else "counted from 0"
        for labels in (grid.row_labels, grid.column_labels)
    )
    height, width = grid.cells.shape
    return f"read as {form}, with {height} tests ({tests}) and {width} items ({items})"


# Where the owners and the members are


def _above_and_body(table: Table) -> tuple[list[Row], list[Row]]:
    """Return the titles with the header, and the first of the lists below them."""
    head = table.head_of(_rows_of_names(table))
    for start, row in enumerate(head, 1):
        if _heads_a_side(row, table) and {"pool", "sample"} <= set(_sides_of_columns(row)):
            return head[:start], head[start:]
    above = list(takewhile(lambda row: _is_above_the_lists(row, head[-1], table), head))
    return above, head[len(above) :]


def _is_above_the_lists(row: Row, last: Row, table: Table) -> bool:
    """Say whether a row is a comment, a header, or text with no name like one in the last row."""
    if is_comment(row) or _heads_a_side(row, table):
        return True
    stems = set(map(stem, _members_in(last.cells)))
    return is_text(row, len(row.cells)) and stems.isdisjoint(map(stem, _members_in(row.cells)))


def _side_named_by(heading: str) -> str:
    """Return "pool" or "sample" for a heading such as "Pool ID", but not for "Pool 7"."""
    if heads(TESTS, heading):
        return "pool"
    return "sample" if heads(ITEMS, heading) else ""


def _sides_of_columns(header: Row) -> list[str]:
    """Return the side of each column, where the members' may be numbered: "Pool 1, Pool 2"."""
    return [_side_named_by(stem(cell)) for cell in header.cells]


def _heads_a_side(row: Row, table: Table) -> bool:
    """Between spaces every word has to be a heading, or "Pools by sample" would be a header."""
    has_a_heading = len(row.cells) > 1 and any(map(_side_named_by, row.cells))
    return has_a_heading and (table.separator != SPACE or all(_sides_of_columns(row)))


def _layout_by_header(above: list[Row], body: list[Row]) -> _Layout:
    """The owners have one column, and the members may have several."""
    header = above[-1]
    sides = _sides_of_columns(header)
    count = Counter(filter(None, sides))
    owner = next((j for j, side in enumerate(sides) if count[side] == 1), None)
    if owner is None or len(count) < 2:
        raise InputError(
            f"line {header.line}: the header does not tell the pools from the samples: "
            "head one column Pool and the others Sample, or one Sample and the others Pool"
        )
    skipped = dict.fromkeys(j for j, side in enumerate(sides) if not side)
    for column in skipped:
        _refuse_unless_skippable(header, column, body)
    return _Layout(above, owner, sides[owner], skipped)


def _refuse_unless_skippable(header: Row, column: int, body: list[Row]) -> None:
    """A column of rounds, or of yes and no, may change what a line means."""
    heading, cells = header.cells[column], {row.cell(column) for row in body}
    if heads(ROUNDS, heading):
        raise InputError(
            f"line {header.line}: each {shown(heading)} may number its pools anew: "
            "give every pool a name of its own, and delete the column"
        )
    if len(cells) > 1 and all(is_bit(cell) or is_word(cell) for cell in cells):
        raise InputError(
            f"line {header.line}: the column {shown(heading)} may say which lines hold: "
            "keep only those that do, and delete the column"
        )


def _layout_by_flag(above: list[Row], body: list[Row], labels: str | None) -> _Layout:
    """Without --labels, a line must start with a name that is unlike its members."""
    has_header, has_owners = DECLARED[labels]
    owners = {stem(row.cells[0]) for row in body}
    members = {stem(name) for row in body for name in _members_in(row.cells[1:])}
    if has_owners is None and owners & members:
        raise InputError(
            f"line {body[0].line}: this is no matrix of 0s and 1s, and may be lists of members: "
            "give --labels rows if each line starts with its owner, or --labels none if it does "
            "not (both or header, if the first line is a header)"
        )
    if has_header and not above:
        above = body[:1]
    return _Layout(above, None if has_owners is False else 0)


# Reading them


def _rows_of_names(table: Table) -> Iterator[Row]:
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


def _members_in(cells: list[str]) -> list[str]:
    return [name for cell in cells if cell for name in _members_in_cell(cell)]


def _members_in_cell(cell: str) -> list[str]:
    """Split "[1, 6, 11]" or "S1 S6", whose parts differ only in their numbers, but no other."""
    if cell.isalnum():
        return [cell]
    parts = [name for part in re.split(r"[,;|\[\]]", cell) for name in words(part)]
    are_alike = all(map(has_a_digit, parts)) and len(set(map(stem, parts))) <= 1
    return parts if are_alike else [cell]


def _lists(table: Table, layout: _Layout) -> Iterator[_List]:
    for position, row in enumerate(islice(_rows_of_names(table), len(layout.above), None)):
        owner = str(position) if layout.owner is None else row.cell(layout.owner)
        if _side_named_by(owner):
            raise InputError(f"line {row.line} is a header among the lists: delete it")
        if layout.skipped and len(row.cells) > len(layout.above[-1].cells):
            raise InputError(f"line {row.line} has more cells than the header: head each column")
        cells = [
            c for j, c in enumerate(row.cells) if j != layout.owner and j not in layout.skipped
        ]
        yield _List(row.line, owner, _members_in(cells))


def _rosters(table: Table, layout: _Layout, labels: str | None) -> tuple[Roster, Roster]:
    """Return the owners and the members."""
    owners: dict[str, int] = {}
    members: dict[str, int] = {}
    for line, owner, listed in _lists(table, layout):
        if owners.setdefault(owner, line) != line and not listed:
            raise InputError(f"line {line}: {shown(owner)} is named again, with no member")
        members |= {member: line for member in listed if member not in members}
        within_limit("the number of cells in the matrix", len(owners) * len(members), MAX_CELLS)
    if not members:
        raise InputError("no line lists a member")
    # Unless a header or a flag says what a column is, only its form tells a name from a stray.
    return (
        roster_of(owners, kind_of_name if layout.corner or labels else form_of_name),
        roster_of(members, kind_of_name if layout.corner else form_of_name),
    )


def _matrix(lists: Iterator[_List], owners: Roster, members: Roster) -> Bits:
    cells = np.zeros((len(owners.names), len(members.names)), dtype=np.bool_)
    for line, owner, listed in lists:
        for member in listed:
            if cells[pair := (owners.position[owner], members.position[member])]:
                raise InputError(
                    f"line {line}: {shown(member)} is listed twice for {shown(owner)}, "
                    "so this is neither lists of members nor a 0/1 matrix"
                )
            cells[pair] = True
    return cells


# What no design looks like


def _refuse_padding(lists: Iterator[_List]) -> None:
    """Lists of one length, in which 0 stands only at the end of some, may be filled up with it."""
    lengths, padded, has_a_full_list = set(), [], False
    for line, _, members in lists:
        lengths.add(len(members))
        before_padding = members[: len(members) - members.count("0")]
        if len(lengths) > 1 or len(members) < 2 or "0" in before_padding:
            return
        if "0" in members:
            padded.append(line)
        else:
            has_a_full_list = True
    if padded and has_a_full_list:
        raise InputError(
            f"line {padded[0]}: the 0 at the end may only fill up a short list: if it does, "
            "delete every such 0, and if 0 is a member, put it first in its list"
        )


def _refuse_two_countings(owners: Roster, members: Roster) -> None:
    """If one side counts from 0, a side that starts at 1 may have lost its 0."""
    if {owners.least, members.least} == {0, 1}:
        raise InputError(
            "one side is numbered from 0 and the other from 1, whose 0 may be missing: "
            "list it, or give --one-based if that side does count from 1"
        )


def refuse_unpooled(grid: Grid) -> None:
    """Lists with one sample in each pool are a table of results, or cells that were not split."""
    if grid.cells.sum(axis=1).max() < 2:
        raise InputError(
            "no pool lists two samples, so this is no design: give each member a cell of its own"
        )
