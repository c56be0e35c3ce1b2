"""Tables of tests and their results: what is one, and its entries."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

from ...basics.errors import InputError
from ..cells import is_bit, is_blank, is_number, is_result, is_whole, is_word
from ..headings import CT, NAMES, READINGS, RESULTS, TESTS, folded, heads
from ..rows import SAVE_WITH_TABS, SPACE, Row, first_few, place, refuse_vanished_cells
from ..titles import is_title
from .columns import found_columns, given_columns
from .entries import Entry, Found, Remarks
from .options import Options
from .pools import Pools
from .sections import Section, names_a_test, with_row_names, without_footer
from .wrong_column import negatives_in

# A table under a header


def under_a_header(whole: Section, pools: Pools, options: Options) -> Section | None:
    """Return the table with the headings of --columns, or else with known ones, anywhere."""
    if options.requested_form in ("list", "vector") or options.names_a_list:
        return None
    if given := {folded(name) for name in options.columns or () if not is_whole(name)}:
        found = _sections(whole, pools, options, lambda cells: given <= set(map(folded, cells)))
        tables = [table for table in found if not _are_settings(table.rows, pools)]
    else:
        found = _sections(whole, pools, options, partial(_are_known_headings, whole, pools))
        tables = [table for table in found if _fits_known_headings(table, pools, options)]
    tables = _headed_for_the_cut_off(tables, options)
    if len(tables) > 1:
        raise InputError(
            f"the tables from lines {first_few(str(table.rows[0].line) for table in tables)} may "
            "each hold the results: choose with --columns TEST,RESULT or --cells, or make them one"
        )
    return tables[0] if tables else None


def _sections(
    whole: Section, pools: Pools, options: Options, is_header: Callable[[list[str]], bool]
) -> Iterator[Section]:
    rows, separator = whole.rows, whole.separator
    starts = [j for j, row in enumerate(rows) if len(row.cells) > 1 and is_header(row.cells)]
    for start, stop in pairwise([*starts, len(rows)]):
        section = without_footer(Section([rows[start]], rows[start + 1 : stop], separator), pools)
        yield with_row_names(section, pools, options.columns or ())


def _are_known_headings(whole: Section, pools: Pools, cells: list[str]) -> bool:
    if any(is_number(cell) or pools.could_name_a_test(cell) for cell in cells):
        return False
    # Between spaces, a title such as "Positive pools" would have both kinds of heading.
    names = cells[:1] if whole.separator == SPACE else cells
    has_results = any(heads(RESULTS, cell) or heads(READINGS, cell) for cell in cells)
    return has_results and any(heads(NAMES, cell) for cell in names)


def _fits_known_headings(table: Section, pools: Pools, options: Options) -> bool:
    """Tell a table from settings under "Name,Value", and from a list under "Pool results"."""
    may_start_with_a_control = bool(table.columns_headed(TESTS))
    if _are_settings(table.rows if may_start_with_a_control else table.rows[:1], pools):
        return False
    if options.names_a_table:
        return True
    if table.separator == SPACE:
        return table.width == 2 or (table.width > 2 and len(table.rows) >= pools.count)
    return table.header_spans_columns or _is_mostly_pairs(table.rows, pools, options)


def _are_settings(rows: list[Row], pools: Pools) -> bool:
    return all(is_title(row, pools.is_data) and not names_a_test(row, pools) for row in rows)


def _headed_for_the_cut_off(tables: list[Section], options: Options) -> list[Section]:
    """Prefer the tables with Ct under --below, with readings under any cut-off, or with results."""
    cts = [table for table in tables if options.below is not None and table.columns_headed(CT)]
    kind = READINGS if options.has_cut_off else RESULTS
    return cts or [table for table in tables if table.columns_headed(kind)] or tables


# A table by its shape


def read_by_shape(section: Section, pools: Pools, options: Options) -> Found | None:
    """Read two long rows, rows under "Pool", pairs, or whatever the user says is a table."""
    if options.requested_form in ("list", "vector"):
        return None
    table = without_footer(section, pools)
    if len(table.rows) == 2 and len(table.rows[0].cells) >= pools.count > 2:
        return _read_across(table.rows[0], table.rows[1], pools)
    is_declared = options.requested_form or table.is_under_pool
    if is_declared or _is_mostly_pairs(table.rows, pools, options):
        return read_down(table, pools, options)
    return None


def _is_mostly_pairs(rows: list[Row], pools: Pools, options: Options) -> bool:
    """Say whether at least half the rows hold a name and then a result."""
    if len(rows) == 1:  # A single line is a list or a vector, unless it is like "0,pos".
        cells = rows[0].cells
        may_be_a_table = len(cells) == 2 and (pools.count == 1 or is_word(cells[1]))
        return may_be_a_table and _is_pair(cells, options)
    if len(rows) == 2 < pools.count and is_whole(rows[1].text):  # A list that wraps: "7 0", "11".
        return False
    return 2 * sum(_is_pair(row.cells, options) for row in rows) >= len(rows) > 0


def _is_pair(cells: list[str], options: Options) -> bool:
    """Say whether a row is a name and then a word, a 0 or 1, or a reading."""
    if len(cells) < 2 or is_word(cells[0]):
        return False
    is_reading = options.has_cut_off or re.search(r"\d[.,]\d", cells[1]) is not None
    return is_word(cells[-1]) or (len(cells) == 2 and (is_bit(cells[1]) or is_reading))


# The entries


def read_down(table: Section, pools: Pools, options: Options) -> Found:
    """Read a column of tests, and one column of results or several of replicates."""
    if options.columns:
        tests, *results = given_columns(table, options.columns)
    else:
        tests, *results = found_columns(table, pools, options)
    refuse_vanished_cells(table.rows, max(tests, *results), table.separator)

    entries = [
        Entry(
            place(row.line, column) if len(results) > 1 else f"line {row.line}",
            row.cell(tests),
            row.cell(column),
            row.cells,
        )
        for row in table.rows
        for column in results
    ]
    titles = " and ".join(map(table.title_of, results))
    how = f"a table with tests in {table.title_of(tests)} and results in {titles}"
    remarks = Remarks([how], warnings=_doubt_shifted_cells(table, max(results)))
    others = [column for column in table.columns if column not in (tests, *results)]
    negatives = {table.title_of(j): negatives_in(table.columns[j].values()) for j in others}
    return Found("table", entries, remarks, table.lines, table.header.cell(results[0]), negatives)


def _doubt_shifted_cells(table: Section, results: int) -> list[str]:
    """Between spaces, a later number may have moved into an empty result, or under its heading."""
    if table.separator != SPACE:
        return []
    if len(table.header.cells) > table.width > 2:
        return [f"The rows have fewer cells than line {table.header.line}, and {SAVE_WITH_TABS}."]
    numeric = [j for j, cells in table.columns.items() if any(map(is_number, cells.values()))]
    last = max(numeric, default=0)
    for row in table.rows:
        is_short = len(row.cells) < table.width and not is_number(row.cell(last))
        if is_short and is_number(row.cell(results)):
            return [f"Line {row.line} has fewer cells than others, and {SAVE_WITH_TABS}."]
    return []


def _read_across(names: Row, results: Row, pools: Pools) -> Found:
    """Read a row of tests above a row of results. Each may start with a heading."""
    first = results.cells[0]
    is_a_result = is_result(first) or (is_blank(first) and pools.could_name_a_test(names.cells[0]))
    start = 1 if len(names.cells) > pools.count and not is_a_result else 0
    entries = [
        Entry(place(results.line, j), names.cell(j), results.cell(j))
        for j in range(start, max(len(names.cells), len(results.cells)))
    ]
    how = f"a table with tests in line {names.line} and results in line {results.line}"
    return Found("table", entries, Remarks([how]), range(names.line, results.line + 1))
