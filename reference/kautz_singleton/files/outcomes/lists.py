"""Lists of the positive tests, and vectors with one result for each test."""

import re

from ...api.inputs import InputError, shown
from ..cells import bit, has_a_digit, is_bit, is_number, is_whole, word
from ..names import TEST_WORDS, heads, number_in
from ..rows import SPACE, Row, place
from .headings import (
    CT,
    RESULT,
    ROW_NUMBERS,
    Section,
    check_heading,
    counts_rows,
    given_columns,
    refuse_tests_alone,
)
from .options import Block
from .plates import in_reading_order
from .reading import Cell, Found, Reading
from .titles import skip_titles

_MISTYPED_TEST = re.compile(rf"(?:(?:{TEST_WORDS})s?\W*|#)[0-9]", re.I)


def read_one_column(titles: list[Row], rows: list[Row], reading: Reading) -> Found | None:
    """Read a list in one column of several: the one of --columns, or the one after row numbers."""
    section = Section(titles[-1] if titles else None, rows)
    if len(given := reading.options.columns or ()) == 1:
        (column,) = given_columns(section, given)
    elif _is_numbered_list(section, reading):
        column = 1
        _check_titles([Row(titles[-1].line, titles[-1].cells[1:])], reading)
    else:
        return None
    cells = [Cell(place(row.line, column), row.cell(column)) for row in rows]
    refuse_tests_alone(section.heading(column), cells, reading)
    skip_titles(titles, reading, section.is_headed)
    if (found := list_or_vector(cells, reading)).results is not None:
        raise InputError(
            "one name in --columns is a list of positive tests; for results give "
            "--columns TEST,RESULT, or --cells if no column names the tests"
        )
    return found._replace(layout=f"{found.layout} in {section.title_of(column)}")


def read_rows(titles: list[Row], rows: list[Row], reading: Reading) -> Found:
    """Read every cell of the rows."""
    _check_titles(titles, reading)
    skip_titles(titles, reading)
    section, cells = Section(titles[-1] if titles else None, rows), _cells(rows)
    if section.width == 1:
        refuse_tests_alone(" ".join(section.headings), cells, reading)
    if len(rows) == 1 and len(cells) == reading.tests + 1 and heads(RESULT, cells[0].text):
        del cells[0]
    found = list_or_vector(cells, reading)
    if len(rows) < 2 or section.width < 2:
        return found
    if found.results is not None:
        return found._replace(results=_in_given_order(section, found.results, reading))
    if reading.layout is None:
        _check_that_all_are_tests(section, reading)
    return found


def read_array(titles: list[Row], name: list[Row], rows: list[Row], reading: Reading) -> Found:
    """Read the rows inside brackets. `name` holds the "x =" before them, if there is one."""
    _check_titles(titles + name, reading)
    skip_titles(titles, reading)
    if len(rows) > 1 and any(len(row.cells) > 1 for row in rows):
        raise InputError(f"line {rows[0].line}: an array of outcomes must have one dimension")
    return list_or_vector([cell for cell in _cells(rows) if cell.text], reading)


def list_or_vector(cells: list[Cell], reading: Reading) -> Found:
    """Tell which of the two some cells are."""
    cells = _spread_cell(cells, reading)
    if reading.layout == "table":
        raise InputError("this is a list or a vector, and no table of tests and results")
    if (reading.layout or _layout_of(cells, reading)) == "vector":
        return Found("a vector of results", results=cells)
    if reading.options.numeric:
        raise InputError("a list of positive tests has no readings for --above or --below")
    if not cells and reading.layout is None:
        reading.notes.append("it is empty, which is read as no positive test")
    names = [
        Cell(cell.where, name) for cell in cells for name in _split_numbers(cell.text, reading)
    ]
    return Found("a list of positive tests", names)


def _cells(rows: list[Row]) -> list[Cell]:
    return [Cell(place(row.line, j), text) for row in rows for j, text in enumerate(row.cells)]


def _spread_cell(cells: list[Cell], reading: Reading) -> list[Cell]:
    """Split a lone cell such as 100101, unless it is short enough to be a test's number."""
    if len(cells) != 1 or reading.layout == "list" or not re.fullmatch("[01]+", cells[0].text):
        return cells
    ((where, text),) = cells
    is_vector = len(text) == reading.tests or len(text) > len(str(reading.tests)) + 1
    return [Cell(where, digit) for digit in text] if is_vector else cells


def _layout_of(cells: list[Cell], reading: Reading) -> str:
    """Return "vector" for readings, words, or 0s and 1s that cannot be tests, and else "list"."""
    texts = [cell.text for cell in cells]
    if reading.options.numeric or any(word(text) is not None for text in texts):
        return "vector"
    bits = [bit(text) for text in texts if is_bit(text)]
    if len(bits) > len(set(bits)) and 2 * len(bits) > len(texts):  # A list has no test twice.
        return "vector"
    if not len(bits) == len(texts) == reading.tests:
        return "list"
    if set(map(number_in, texts)) == set(range(reading.tests)) and not reading.one_based:
        raise InputError(
            f"{cells[0].where}: this may list the positive tests or give each test's result: "
            "give --layout list or --layout vector"
        )
    return "vector"


def _split_numbers(text: str, reading: Reading) -> list[str]:
    """Split a cell of a list in which commas and spaces are mixed."""
    is_several = re.fullmatch("[0-9 ,;]+", text) and not reading.names_a_test(text)
    return re.findall("[0-9]+", text) if is_several else [text]


# What only looks like a list or a vector


def _is_numbered_list(section: Section, reading: Reading) -> bool:
    """Say whether there are row numbers, as R and pandas write them, and then the tests."""
    if reading.layout not in (None, "list") or reading.options.numeric:
        return False
    if reading.separator == SPACE:  # "# positives" is a comment, and no header.
        return False
    if len(section.headings) != 2 or not heads(ROW_NUMBERS, section.headings[0]):
        return False
    numbers, entries = section.columns[0].values(), section.columns[1].values()
    results = sum(is_bit(entry) or word(entry) is not None for entry in entries)
    are_results = reading.layout is None and 2 * results > len(entries)
    return section.is_headed and 2 * sum(map(is_number, numbers)) > len(numbers) and not are_results


def _check_titles(titles: list[Row], reading: Reading) -> None:
    """Refuse a title that says that no positives follow, or that may be a mistyped test."""
    for row in titles[-1:] if reading.layout is None else ():
        check_heading(row, row.text, reading)
        if heads(CT, row.text) and not reading.options.numeric:
            raise InputError(f"line {row.line}: Ct values need --below X")
    for row in titles if reading.layout != "vector" and not reading.options.numeric else ():
        if _MISTYPED_TEST.match(row.text):
            raise InputError(f"line {row.line}: {shown(row.text)} is neither a title nor a test")


def _in_given_order(section: Section, cells: list[Cell], reading: Reading) -> list[Cell]:
    """Return results that fill a rectangle, by rows or by columns as --order says."""
    height, width = len(section.rows), section.width
    if reading.options.order is None or len(cells) != height * width:
        raise InputError(
            f"line {section.rows[0].line}: the results fill several rows and columns, in an "
            "unknown order: give --cells or --order for a block, or --columns for a table"
        )
    places = in_reading_order(Block(range(height), range(width)), reading)
    return [cells[j * width + k] for j, k in places]


def _check_that_all_are_tests(section: Section, reading: Reading) -> None:
    """Doubt a list in full columns that have headings, or in two whose first counts the rows."""
    rows, headings = section.rows, section.headings
    if any(len(row.cells) < section.width for row in rows):
        return
    is_headed = len(headings) == section.width and reading.separator != SPACE
    is_headed &= not has_a_digit("".join(headings))  # As the title "Plate 3, run 2" has.
    is_counted = section.width == 2 and counts_rows([row.cells[0] for row in rows])
    advice = "--columns with the one that lists the positive tests, or --layout list if all do"
    may_be_chance = len(rows) == 2 and is_whole(rows[0].cells[0])
    if is_headed or (is_counted and not may_be_chance):
        raise InputError(f"line {rows[0].line}: these columns may not all be tests: give {advice}")
    if is_counted:
        reading.warnings.append(f"The first column may only number the rows. Give {advice}.")
