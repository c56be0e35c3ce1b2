"""Designs that list who is in what: the samples of each pool, the pools of each sample, or pairs.

They are one form. A line has an owner and its members, and a pair is a line with one member. The
owners become the rows of a matrix, and the members its columns. Any cell can pass for a name, so
only regular files are read.
"""

import re
import shlex
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from ...basics.errors import InputError, shown
from ...basics.limits import within_limit
from ...designs.design import MAX_CELLS
from ...fast.columns import Bits
from ..cells import as_whole, has_a_digit, is_bit, is_whole, mostly
from ..headings import ITEMS, NAMES, NOTES, ROW_NUMBERS, TESTS, column_called, heads
from ..names import is_a_sample, spelling, stem
from ..rows import SPACE, Row, Table, without_margin, words
from ..titles import is_comment, is_text, skipped_columns
from .grid import Grid
from .labels import DECLARED
from .roster import Roster, form_of_name, kind_of_name, roster_of

FEWEST_TYPED_LISTS = 3  # Fewer lines may be a header and a damaged row.

_SIDES = ("pool", "sample")
_NUMBERED = re.compile(r"[^\W\d]*[\s#-]*[0-9]{1,18}")  # 7, S7, sample_7 or Pool 7.


class _Layout(NamedTuple):
    above: list[Row]  # The titles and the header.
    owner: int | None  # The owners' column, or None if a line's position is its owner.
    corner: str = ""  # What the header calls the owners: "pool" or "sample".
    header: Row = Row(0, [])
    skipped: Sequence[int] = ()  # Columns such as "Notes". All others hold members.


class _List(NamedTuple):
    row: Row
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
    if 2 * numbered > max(len(names), len(body)):
        return True
    is_headed = bool(above) and len(above[-1].cells) == len(body[0].cells) > 1
    if is_headed and not mostly(map(is_bit, names)):
        raise _no_sides(above[-1])
    return False


def read_members(
    table: Table, labels: str | None, one_based: bool | None, chosen: Sequence[str]
) -> Grid:
    """Return the matrix of owners by members. `chosen` is --matrix-columns."""
    above, body = _above_and_body(table, chosen)
    _, has_owners = DECLARED[labels]
    if chosen or (above and _heads_a_side(above[-1], table) and has_owners is not False):
        layout = _layout_by_header(above, body, chosen)
    else:
        layout = _layout_by_flag(above, body, labels)
    _refuse_padding(_lists(table, layout))
    owners, members = _rosters(table, layout, labels)
    if layout.owner is not None and not one_based:
        _refuse_two_countings(owners, members)
    for column in () if chosen else layout.skipped:
        _refuse_unless_skippable(column, _lists(table, layout), layout.header)
    cells = _matrix(_lists(table, layout), owners, members)
    titles = layout.above[:-1] if layout.corner else layout.above
    notes = tuple(skipped_columns(layout.header, layout.skipped))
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


def _above_and_body(table: Table, chosen: Sequence[str] = ()) -> tuple[list[Row], list[Row]]:
    """Return the titles with the header, and the first of the lists below them."""
    head = table.head_of(_rows_of_names(table))
    named = {stem(name) for name in chosen} - {""}
    for start, row in enumerate(head, 1):
        has_both = _heads_a_side(row, table) and {"pool", "sample"} <= set(_sides_of_columns(row))
        if named <= set(map(stem, row.cells)) if named else has_both:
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


def _layout_by_header(above: list[Row], body: list[Row], chosen: Sequence[str]) -> _Layout:
    """The owners have one column, and the members may have several that are headed alike."""
    header = above[-1] if above else Row(0, [""] * len(body[0].cells) if body else [])
    header = header.with_corner(body) if _has_row_numbers(header, body) else header
    sides = _sides_of_columns(header)
    pools, samples = ([j for j, own in enumerate(sides) if own == side] for side in _SIDES)
    if chosen:  # "Pool" also means all of "Pool 1", "Pool 2" and so on.
        pools, samples = (
            [j for j, cell in enumerate(header.cells) if stem(cell) == name.casefold()]
            or [column_called(name, header, "--matrix-columns")]
            for name in chosen
        )
    owner, members = sorted([pools, samples], key=lambda own: (len(own), own))
    if len(owner) != 1 or owner[0] in members or len({stem(header.cell(j)) for j in members}) > 1:
        raise _no_sides(header)
    skipped = [j for j in range(len(header.cells)) if j not in owner + members]
    return _Layout(above, owner[0], _SIDES[owner == samples], header, skipped)


def _no_sides(header: Row) -> InputError:
    """Where just one heading could be the pools', the advice can be typed as it stands."""
    pools = [cell for cell in header.cells if heads(NAMES, cell) and not heads(ITEMS, cell)]
    others = [cell for cell in header.cells if not heads(f"{NAMES}|{ROW_NUMBERS}", cell)]
    samples = [cell for cell in header.cells if heads(ITEMS, cell)] or others
    names = f"{pools[0]},{samples[0]}" if len(pools) == 1 and samples else "POOL,SAMPLE"
    return InputError(
        f"line {header.line}: the header does not tell the pools from the samples: "
        f"name their two columns, as with --matrix-columns {shlex.quote(names)}"
    )


def _has_row_numbers(header: Row, body: list[Row]) -> bool:
    """R's header is one cell short, but so is that of owners with up to two members."""
    numbers = {row.cells[0] for row in body if is_whole(row.cells[0])}
    if header.with_corner(body) == header or len(numbers) < len(body):
        return False
    pairs = [row.cells[1:3] for row in body]
    kinds = {(kind_of_name(name), is_a_sample(name)) for pair in pairs for name in pair if name}
    if len(kinds) > 1 or any(len(set(pair)) < len(pair) for pair in pairs):
        return True
    if all(len(row.cells) == 3 for row in body) and not header.text.lower().endswith("s"):
        raise InputError(
            f"line {header.line} is one cell short: if the first column is R's row numbers, head "
            "it Row, and if each line lists two members, head those Samples or Pools"
        )
    return False


def _refuse_unless_skippable(column: int, lists: Iterator[_List], header: Row) -> None:
    """A column that varies within a pool or a sample may part it in two, or say which lines hold.

    Notes and row numbers do not, nor does a second name, which goes one to one with either side.
    """
    heading = header.cell(column)
    values: tuple[set[tuple[str, str]], ...] = (set(), set())  # With the owners, and the members.
    for row, owner, members in lists:
        values[0].add((spelling(owner), row.cell(column)))
        values[1].update((spelling(member), row.cell(column)) for member in members)
    distinct = len({cell for _, cell in values[0]})
    varies = [len(pairs) > len({name for name, _ in pairs}) for pairs in values]
    is_a_name = any(not varies[side] and len(values[side]) == distinct for side in (0, 1))
    is_row_numbers = heads(ROW_NUMBERS, heading) and distinct == len(values[0]) == len(values[1])
    if any(varies) and not (is_a_name or is_row_numbers or heads(NOTES, heading)):
        raise InputError(
            f"line {header.line}: the column {shown(heading)} varies within a pool or a sample, so "
            "it may change what a line means: keep only the lines that hold, give each pool and "
            "sample a name of its own, and skip the column with --matrix-columns Pool,Sample"
        )


def _layout_by_flag(above: list[Row], body: list[Row], labels: str | None) -> _Layout:
    """Without --labels, a line must start with a name that is unlike its members."""
    has_header, has_owners = DECLARED[labels]
    owners = {stem(row.cells[0]) for row in body}
    members = {stem(name) for row in body for name in _members_in(row.cells[1:])}
    if has_owners is None and owners & members:
        top, *others = [*above[-1:], *body]
        stems = {stem(cell) for cell in top.cells if has_a_digit(cell)}
        below = {"", *(stem(row.cells[0]) for row in others)}
        if len(stems) == 1 and stems.isdisjoint(below) and len(top.cells) == len(body[0].cells):
            raise InputError(
                f"line {top.line}: each column seems to list the members of the name above it: "
                "transpose the table in a spreadsheet, so that each line starts with that name"
            )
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
        if layout.skipped and len(row.cells) > len(layout.header.cells):
            raise InputError(f"line {row.line} has more cells than the header: head each column")
        others = {layout.owner, *layout.skipped}
        cells = [cell for j, cell in enumerate(row.cells) if j not in others]
        yield _List(row, owner, _members_in(cells))


def _rosters(table: Table, layout: _Layout, labels: str | None) -> tuple[Roster, Roster]:
    """Return the owners and the members."""
    owners: dict[str, int] = {}
    members: dict[str, int] = {}
    for (line, _), owner, listed in _lists(table, layout):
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
    for (line, _), owner, listed in lists:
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
    for (line, _), _, members in lists:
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
        raise InputError("no pool lists two samples: give each member a cell of its own")
