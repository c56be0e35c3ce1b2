"""The block that --cells names. It is read by the names around it, or else by position."""

from dataclasses import replace
from itertools import starmap
from typing import NamedTuple

from ...basics.errors import InputError
from ..cells import is_whole
from ..names import in_order
from ..rows import Row, refuse_vanished_cells
from .columns import columns_of_tests
from .entries import Entry, Found, Remarks
from .options import Block, Options
from .plates import plates_in
from .pools import Pools
from .sections import Section


class _Beside(NamedTuple):
    """What stands alongside a block of one column or one line."""

    cells: Section
    names: list[str]  # One for each of the block's cells, or none.
    tests_named: int


def read_block(whole: Section, block: Block, pools: Pools, options: Options) -> Found:
    """Go by the headings of a plate, then by the tests that are named alongside, then by place."""
    inside = [row for row in whole.rows if row.line in block.lines]
    refuse_vanished_cells(inside, block.columns[-1], whole.separator)
    title = Remarks([f"cells {options.cells}"])
    if _go_by_name(wells := _wells_of(block, whole.rows), pools):
        return Found("table", wells, title)

    beside = _beside(block, whole, pools)
    if entries := _by_names_beside(block, whole, beside, pools, options):
        return Found("table", entries, title)

    if block.size != pools.count:
        raise InputError(f"{options.cells} has {block.size} cells, for {pools.count} tests")
    if not any(any(row.cells[block.columns.start : block.columns.stop]) for row in inside):
        raise InputError(f"cells {options.cells} are all empty")
    doubts = Remarks(warnings=_doubt_the_position(wells, beside, pools))
    above = whole.row(block.lines[0] - 1).cell(block.columns[0]) if len(block.columns) == 1 else ""
    found = Found("vector", _results(block, whole), title + doubts, heading=above)
    return in_reading_order(found, len(block.columns), pools, options)


def _go_by_name(wells: list[Entry], pools: Pools) -> bool:
    """Wells go by name, unless the design does not name them and there is one for each test."""
    is_one_for_each_test = len({well.name for well in wells}) == len(wells) == pools.count
    are_labels = pools.wells and all(pools.test_by_label(well.name) is not None for well in wells)
    return bool(wells and (are_labels or not is_one_for_each_test))


def _by_names_beside(
    block: Block, whole: Section, beside: _Beside, pools: Pools, options: Options
) -> list[Entry]:
    """The names must be those of every test, or else be wells that --order counts off."""
    are_counted_off = beside.tests_named == 0 and options.order
    if not beside.names or not (beside.tests_named == pools.count or are_counted_off):
        return []
    lines = zip(_results(block, whole), beside.names, beside.cells.rows, strict=True)
    return [Entry(e.where, name, e.result, [e.result, *row.cells]) for e, name, row in lines]


def in_reading_order(found: Found, width: int, pools: Pools, options: Options) -> Found:
    """Take a rectangle of results, which is given row by row, by --order or else by columns."""
    if width in (1, len(found.entries)):
        return found
    order = options.order or "columns"
    if order == "columns":
        found = replace(found, entries=[e for j in range(width) for e in found.entries[j::width]])
    doubt = (
        "The block is taken by columns, and the design does not list its wells in that order. "
        "Give --order rows or --order columns."
    )
    warnings = [] if options.order or pools.wells == in_order(pools.wells, order) else [doubt]
    return found.with_remarks(Remarks([f"taken by {order}"], [], warnings, uses_order=True))


def _results(block: Block, whole: Section) -> list[Entry]:
    from openpyxl.utils import get_column_letter

    return [
        Entry(f"cell {get_column_letter(column + 1)}{line}", result=whole.row(line).cell(column))
        for line in block.lines
        for column in block.columns
    ]


def _wells_of(block: Block, rows: list[Row]) -> list[Entry]:
    """Return the block's wells, or nothing unless it lies wholly on a plate."""
    for plate in plates_in(rows):
        wells = [e for line, j, e in plate.wells() if line in block.lines and j in block.columns]
        if len(wells) == block.size:
            return wells
    return []


def _beside(block: Block, whole: Section, pools: Pools) -> _Beside:
    cells = (_beside_a_column if len(block.columns) == 1 else _around_a_row)(block, whole)
    columns = columns_of_tests(cells, range(cells.width), pools)
    names = [row.cell(columns[0]) for row in cells.rows] if columns else []
    return _Beside(cells, names, len(set(pools.tests_in_column(names).values())))


def _beside_a_column(block: Block, whole: Section) -> Section:
    """Return the rest of the block's lines, under the line above, unless it outruns the file."""
    if not whole.rows or block.lines[-1] > whole.rows[-1].line:
        return Section([], [], whole.separator)
    j, lines = block.columns[0], map(whole.row, range(block.lines[0] - 1, block.lines.stop))
    header, *rows = (Row(line, [*cells[:j], "", *cells[j + 1 :]]) for line, cells in lines)
    return Section([header], rows, whole.separator)


def _around_a_row(block: Block, whole: Section) -> Section:
    """Return the lines above and below a block of one line, turned into two columns."""
    if len(block.lines) > 1:
        return Section([], [], whole.separator)
    above, below = whole.row(block.lines[0] - 1), whole.row(block.lines[0] + 1)
    pairs = ([above.cell(j), below.cell(j)] for j in (block.columns[0] - 1, *block.columns))
    header, *rows = starmap(Row, enumerate(pairs))
    return Section([header], rows, whole.separator)


def _doubt_the_position(wells: list[Entry], beside: _Beside, pools: Pools) -> list[str]:
    """Warn if there are names around the block that could not be used."""
    if wells and pools.wells:
        cause = f"its wells, {wells[0].name} to {wells[-1].name}, are not the design's"
    elif beside.tests_named or (beside.names and pools.wells):
        cause = f"the cells beside it name only {beside.tests_named} of the {pools.count} tests"
    elif any(_are_shuffled([*cells.values()], pools) for cells in beside.cells.columns.values()):
        cause = "the numbers beside it are in another order"
    else:
        return []
    return [f"The block is matched by position, but {cause}. Check --cells, or give --columns."]


def _are_shuffled(texts: list[str], pools: Pools) -> bool:
    """Say whether bare numbers could be all the tests, though not in the order of the lines."""
    tests = list(pools.tests_in_column(texts).values())
    return all(map(is_whole, texts)) and len(tests) == pools.count and tests != sorted(tests)
