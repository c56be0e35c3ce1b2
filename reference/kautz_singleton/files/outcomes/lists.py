"""Lists of the positive tests, and vectors with one result for each test."""

import re
from itertools import pairwise

from ...api.inputs import InputError, shown
from ..cells import bit, is_bit, is_number, word
from ..names import TEST_WORDS, number_in
from ..rows import SPACE, Row, place
from .headings import CT, RESULT, ROW_NUMBERS, Section, check_heading, given_columns, heads
from .options import Block
from .plates import in_reading_order
from .reading import Cell, Found, Reading
from .titles import skip_titles

_MISTYPED_TEST = re.compile(rf"(?:(?:{TEST_WORDS})s?\W*|#)[0-9]", re.I)
_R_INDEX = re.compile(r"\[[0-9]+\]")  # R starts each line of a vector with its position.


def read_column(titles: list[Row], rows: list[Row], reading: Reading) -> Found | None:
    """Read one column of several: the one that --columns names, or the one beside row numbers."""
    section = Section(titles[-1] if titles else None, rows)
    if len(given := reading.options.columns or ()) == 1:
        (column,) = given_columns(section, given)
    elif _is_numbered_list(section, reading):
        column = 1
        _check_titles([Row(titles[-1].line, titles[-1].cells[1:])], reading)
    else:
        return None
    cells = [Cell(place(row.line, column), row.cell(column)) for row in rows]
    if not given:
        _refuse_every_test(section, cells, reading)
    skip_titles(titles, reading, section.is_headed)
    found = list_or_vector(cells, reading)
    return found._replace(layout=f"{found.layout} in {section.title_of(column)}")


def read_rows(titles: list[Row], rows: list[Row], reading: Reading) -> Found:
    """Read every cell of the rows."""
    _check_titles(titles, reading)
    skip_titles(titles, reading)
    section = Section(titles[-1] if titles else None, rows)
    if rows and all(_R_INDEX.fullmatch(row.cells[0]) for row in rows):
        return list_or_vector([cell for row in rows for cell in _cells([row])[1:]], reading)
    cells = _cells(rows)
    if section.width == 1:
        _refuse_every_test(section, cells, reading)
    if len(rows) == 1 and len(cells) == reading.tests + 1 and heads(RESULT, cells[0].text):
        del cells[0]
    found = list_or_vector(cells, reading)
    return _of_grid(section, found, reading) if len(rows) > 1 and section.width > 1 else found


def read_array(titles: list[Row], name: list[Row], rows: list[Row], reading: Reading) -> Found:
    """Read the rows inside brackets. `name` holds the "x =" before them, if there is one."""
    _check_titles(titles + name, reading)
    skip_titles(titles, reading)
    if len(rows) > 1 and any(len(row.cells) > 1 for row in rows):
        raise InputError(f"line {rows[0].line}: an array of outcomes must have one dimension")
    return list_or_vector([cell for cell in _cells(rows) if cell.text], reading)


def list_or_vector(cells: list[Cell], reading: Reading) -> Found:
    """Tell which of the two some cells are."""
    cells = _spread([cell for cell in cells if reading.keeps(cell.text)], reading)
    if reading.layout == "table":
        raise InputError("this is a list or a vector, and no table of tests and results")
    if (reading.layout or _layout_of(cells, reading)) == "vector":
        return Found("a vector of results", results=cells)
    if reading.options.numeric:
        raise InputError("a list of positive tests has no readings for --above or --below")
    if not cells and reading.layout is None:
        reading.notes.append("it is empty, which is read as no positive test")
    names = [Cell(cell.where, name) for cell in cells for name in _names_in(cell.text, reading)]
    return Found("a list of positive tests", names)


def _cells(rows: list[Row]) -> list[Cell]:
    return [Cell(place(row.line, j), text) for row in rows for j, text in enumerate(row.cells)]


def _spread(cells: list[Cell], reading: Reading) -> list[Cell]:
    """Split a lone cell such as 100101, unless it is short enough to be a test's number."""
    if len(cells) != 1 or reading.layout == "list" or not re.fullmatch("[01]+", cells[0].text):
        return cells
    ((where, text),) = cells
    is_vector = len(text) == reading.tests or len(text) > len(str(reading.tests)) + 1
    return [Cell(where, digit) for digit in text] if is_vector else cells


def _layout_of(cells: list[Cell], reading: Reading) -> str:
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


def _names_in(text: str, reading: Reading) -> list[str]:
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
    numbers, entries = section.columns[0], section.columns[1]
    results = sum(is_bit(entry) or word(entry) is not None for entry in entries)
    are_results = reading.layout is None and 2 * results > len(entries)
    return section.is_headed and 2 * sum(map(is_number, numbers)) > len(numbers) and not are_results


def _check_titles(titles: list[Row], reading: Reading) -> None:
    for row in titles[-1:] if reading.layout is None else ():
        check_heading(row, row.text, reading)
        if heads(CT, row.text) and not reading.options.numeric:
            raise InputError(f"line {row.line}: Ct values need --below X")
    for row in titles if reading.layout != "vector" and not reading.options.numeric else ():
        if _MISTYPED_TEST.match(row.text):
            raise InputError(f"line {row.line}: {shown(row.text)} is neither a title nor a test")


def _refuse_every_test(section: Section, cells: list[Cell], reading: Reading) -> None:
    """A column that names every test may be a table whose results are blank or gone."""
    if reading.layout or reading.options.numeric or reading.tests < 3:
        return
    title = " ".join(section.headings).lower()
    was_a_table = bool(title) or reading.separator != SPACE
    if (
        len({cell.text for cell in cells}) == reading.tests
        and was_a_table
        and "positive" not in title
    ):
        raise InputError(
            f"line {section.rows[0].line}: every test is named and none has a result; "
            "if they are all positive, give --layout list"
        )


def _of_grid(section: Section, found: Found, reading: Reading) -> Found:
    """Several rows of several cells are a list only if no column can be something else."""
    rows, line = section.rows, section.rows[0].line
    if found.results is not None:
        if reading.options.order is None or len(found.results) != len(rows) * section.width:
            raise InputError(
                f"line {line}: the results fill several rows and columns, in an "
                "unknown order: give --cells or --order for a block, or --columns for a table"
            )
        places = in_reading_order(Block(range(len(rows)), range(section.width)), reading)
        return found._replace(results=[found.results[j * section.width + k] for j, k in places])
    is_headed = len(section.headings) == section.width and reading.separator != SPACE
    has_a_header = is_headed and not any(map(str.isdigit, "".join(section.headings)))
    if reading.layout is None and (has_a_header or _counts(section.columns[0])):
        raise InputError(
            f"line {line}: these columns may not all be tests: give --columns with the one that "
            "lists the positive tests, or --layout list if every cell is one"
        )
    return found


def _counts(cells: list[str]) -> bool:
    """Say whether cells count on as 1, 2, 3 do, perhaps with full stops."""
    numbers = [number_in(cell.rstrip(".")) for cell in cells]
    return all(a is not None and b == a + 1 for a, b in pairwise(numbers))
