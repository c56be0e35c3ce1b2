"""Lists of the positive tests, and vectors with one result for each test."""

import re
from dataclasses import replace

from ...basics.errors import InputError
from ..cells import bit, is_bit, is_number, is_word, mostly
from ..headings import RESULTS, ROW_NUMBERS, heads
from ..names import number_in
from ..rows import Row, place
from .blocks import in_reading_order
from .columns import given_columns
from .entries import Entry, Found, Remarks
from .options import Options
from .pools import Pools
from .sections import Section, doubt_a_pandas_header
from .wrong_column import check_list_columns, refuse_misleading_titles, refuse_tests_without_results


def read_one_column(section: Section, pools: Pools, options: Options) -> Found | None:
    """Read a list in one column of several: the one of --columns, or the one after row numbers."""
    if options.names_a_list:
        (column,) = given_columns(section, options.columns or ())
    elif _has_row_numbers(section, options):
        column = 1
        refuse_misleading_titles([Row(section.header.line, section.header.cells[1:])], options)
    else:
        return None
    cells = [cell_entry(place(row.line, column), row.cell(column)) for row in section.rows]
    found = list_or_vector(cells, pools, options)
    if found.form == "vector":
        raise InputError(
            "one name in --columns is a list of positive tests; for results give "
            "--columns TEST,RESULT, or --cells if no column names the tests"
        )
    if not (options.requested_form or options.columns):
        refuse_tests_without_results(section, found, pools)
    how = f"a list of positive tests in {section.title_of(column)}"
    return replace(found, remarks=Remarks([how]), lines=section.lines)


def read_every_cell(section: Section, pools: Pools, options: Options) -> Found:
    """Read all the cells below the titles. One row of results may start with its heading."""
    refuse_misleading_titles(section.titles, options)
    cells = cells_of(section.rows)
    if len(section.rows) == 1 and len(cells) == pools.count + 1 and heads(RESULTS, cells[0].name):
        cells = cells[1:]
    found = replace(
        list_or_vector(cells, pools, options),
        lines=replace(section, titles=[]).lines,
        heading=section.header.text if section.width == 1 else None,
    )
    if found.form == "vector":
        return _checked_vector(section, found, pools, options)
    if options.requested_form:
        return found
    if section.width == 1:
        refuse_tests_without_results(section, found, pools)
    warnings = doubt_a_pandas_header(section) + check_list_columns(section)
    return found.with_remarks(Remarks(warnings=warnings))


def cells_of(rows: list[Row]) -> list[Entry]:
    """Return every cell, row by row."""
    return [cell_entry(place(line, j), text) for line, row in rows for j, text in enumerate(row)]


def cell_entry(where: str, text: str) -> Entry:
    """Until the form is known, a cell may be a name or a result."""
    return Entry(where, name=text, result=text)


def _has_row_numbers(section: Section, options: Options) -> bool:
    """Say whether there are row numbers, as R and pandas write them, and then the tests."""
    may_be_a_list = options.requested_form in (None, "list") and not options.has_cut_off
    if not may_be_a_list or not section.has_delimited_header:
        return False
    if len(section.header.cells) != 2 or not heads(ROW_NUMBERS, section.header.cells[0]):
        return False
    numbers, entries = section.columns[0].values(), section.columns[1].values()
    are_results = mostly(is_bit(entry) or is_word(entry) for entry in entries)
    return mostly(map(is_number, numbers)) and (options.requested_form == "list" or not are_results)


def list_or_vector(cells: list[Entry], pools: Pools, options: Options) -> Found:
    """Cells are a vector if they are results, and else a list, unless --layout says which."""
    requested = options.requested_form
    if requested == "table":
        raise InputError("this is a list or a vector, and no table of tests and results")
    if len(cells) == 1 and requested != "list" and _is_bare_vector(cells[0].result, pools):
        cells = [cell_entry(cells[0].where, digit) for digit in cells[0].result]
    if requested == "vector" or (requested is None and _are_results(cells, pools, options)):
        return Found("vector", cells, Remarks(["a vector of results"]))
    if options.has_cut_off:
        raise InputError("a list of positive tests has no readings for --above or --below")
    names = [Entry(cell.where, name) for cell in cells for name in _tests_in_cell(cell.name, pools)]
    notes = [] if cells or requested else ["it is empty, which is read as no positive test"]
    return Found("list", names, Remarks(["a list of positive tests"], notes))


def _is_bare_vector(text: str, pools: Pools) -> bool:
    """Say whether a lone cell is like 100101, and not short enough to be a test's number."""
    has_the_length = len(text) == pools.count or len(text) > len(str(pools.count)) + 1
    return has_the_length and re.fullmatch("[01]+", text) is not None


def _are_results(cells: list[Entry], pools: Pools, options: Options) -> bool:
    """Say whether cells are readings, words, or 0s and 1s that cannot be the numbers of tests."""
    texts = [cell.result for cell in cells]
    if options.has_cut_off or any(map(is_word, texts)):
        return True
    bits = [bit(text) for text in texts if is_bit(text)]
    if len(bits) > len(set(bits)) and mostly(map(is_bit, texts)):  # A list has no test twice.
        return True
    if not len(bits) == len(texts) == pools.count:
        return False
    if set(map(number_in, texts)) == set(range(pools.count)) and not options.one_based:
        raise InputError(
            f"{cells[0].where}: this may list the positive tests or give each test's result: "
            "give --layout list or --layout vector"
        )
    return True


def _tests_in_cell(text: str, pools: Pools) -> list[str]:
    """Split a cell of a list in which commas and spaces are mixed."""
    is_several = re.fullmatch("[0-9 ,;]+", text) and not pools.could_name_a_test(text)
    return re.findall("[0-9]+", text) if is_several else [text]


def _checked_vector(section: Section, found: Found, pools: Pools, options: Options) -> Found:
    """A vector is one row or one column, unless --order says how to take a rectangle."""
    height, size = len(section.rows), len(found.entries)
    if height > 1 and section.width > 1:
        if options.order and size == height * section.width:
            return in_reading_order(found, section.width, pools, options)
        raise InputError(
            f"line {section.rows[0].line}: the results fill several rows and columns, in an "
            "unknown order: give --cells or --order for a block, or --columns for a table"
        )
    warnings = doubt_a_pandas_header(section) if size == pools.count + 1 else []
    return found.with_remarks(Remarks(warnings=warnings))
