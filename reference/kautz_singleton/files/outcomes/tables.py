"""Tables of tests and their results."""

import re
from itertools import pairwise

from ...api.inputs import InputError
from ..cells import (
    is_bit,
    is_blank,
    is_no_amplification,
    is_number,
    is_result,
    is_whole,
    word,
)
from ..names import TEST_HEADING, folded, heads
from ..rows import SPACE, Row, first_few, place
from .headings import (
    CT,
    NAMES,
    NEGATIVES,
    READING,
    RESULT,
    Section,
    check_heading,
    found_columns,
    given_columns,
    refuse_tests_alone,
)
from .reading import Cell, Found, Reading, Rival
from .titles import is_title, names_something, skip_titles, until_next_section

_TABS = "and spaces do not show which are empty: save the table with tabs or commas"


def read_headed(rows: list[Row], reading: Reading) -> Found | None:
    """Read the table whose header we know, wherever it stands, and skip everything else."""
    if reading.layout not in (None, "table") or len(reading.options.columns or ()) == 1:
        return None
    starts = [j for j, row in enumerate(rows) if _is_header_of_results(row, reading)]
    sections = [
        Section(rows[start], until_next_section(rows[start + 1 : stop], reading))
        for start, stop in pairwise([*starts, len(rows)])
    ]
    tables = [s for s in sections if not _is_settings(s, reading) and _fits_its_header(s, reading)]
    tables = _headed_for_the_cut_off(tables, reading)
    if len(tables) > 1:
        raise InputError(
            f"the tables from lines {first_few([str(table.rows[0].line) for table in tables])} may "
            "each hold the results: choose with --columns TEST,RESULT or --cells, or make them one"
        )
    if not tables:
        return None
    (table,) = tables
    reading.skipped.append([row for row in rows if row.line < table.rows[0].line][:-1])
    reading.skipped.append([row for row in rows if row.line > table.rows[-1].line])
    return _read_down(table, reading)


def read_unheaded(titles: list[Row], rows: list[Row], reading: Reading) -> Found | None:
    """Read rows as a table if they have its shape, or the user says that they are one."""
    if reading.layout not in (None, "table"):
        return None
    if len(rows) == 2 and len(rows[0].cells) >= reading.tests > 2:
        skip_titles(titles, reading)
        return _read_across(rows[0], rows[1], reading)
    section = Section(titles[-1] if titles else None, until_next_section(rows, reading))
    if not (
        reading.layout or _heads_its_tests(section, reading) or _is_mostly_pairs(section, reading)
    ):
        return None
    skip_titles(titles, reading, section.is_headed)
    reading.skipped.append(rows[len(section.rows) :])
    return _read_down(section, reading)


def refuse_vanished_cells(rows: list[Row], last_read: int, reading: Reading) -> None:
    """Between spaces an empty cell vanishes, so a row that ends early may have lost any cell."""
    for row in rows if reading.separator == SPACE else ():
        if 1 < len(row.cells) <= last_read:
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells of {last_read + 1}, {_TABS}"
            )


# Finding a table


def _is_header_of_results(row: Row, reading: Reading) -> bool:
    """Say whether a row has the headings that --columns gives, or ones for tests and results."""
    if len(row.cells) < 2:
        return False
    if named := {folded(name) for name in reading.options.columns or () if not is_whole(name)}:
        return named <= set(map(folded, row.cells))
    if any(is_number(cell) or reading.names_a_test(cell) for cell in row.cells):
        return False
    # Between spaces, a title such as "Positive pools" would have both kinds of heading.
    names = row.cells[:1] if reading.separator == SPACE else row.cells
    has_results = any(heads(RESULT, cell) or heads(READING, cell) for cell in row.cells)
    return has_results and any(heads(NAMES, cell) for cell in names)


def _is_settings(section: Section, reading: Reading) -> bool:
    """Say whether a header such as "Name,Value" stands above settings such as "Gain,5".

    Under "Pool", or the headings of --columns, a first row that names no test may be a control.
    """
    is_named = not all(map(is_whole, reading.options.columns or ()))
    is_trusted = is_named or section.headed(TEST_HEADING)
    judged = section.rows if is_trusted else section.rows[:1]
    return all(is_title(row, reading) and not names_something(row, reading) for row in judged)


def _fits_its_header(section: Section, reading: Reading) -> bool:
    """Tell a table from a list or a vector below a title such as "Pool results"."""
    if reading.options.names_a_table:
        return True
    if reading.separator != SPACE:
        return section.is_headed or _is_mostly_pairs(section, reading)
    return section.width == 2 or (section.width > 2 and len(section.rows) >= reading.tests)


def _headed_for_the_cut_off(tables: list[Section], reading: Reading) -> list[Section]:
    """Prefer the tables with Ct under --below, with readings under any cut-off, or with results."""
    cts = [table for table in tables if reading.options.below is not None and table.headed(CT)]
    kind = READING if reading.options.numeric else RESULT
    return cts or [table for table in tables if table.headed(kind)] or tables


def _heads_its_tests(section: Section, reading: Reading) -> bool:
    """Say whether a header has "Pool", as "Pool,N1" does. Between spaces it may be a title."""
    return section.is_headed and bool(section.headed(TEST_HEADING)) and reading.separator != SPACE


def _is_mostly_pairs(section: Section, reading: Reading) -> bool:
    """Say whether at least half the rows hold a name and then a result."""
    rows = section.rows
    if len(rows) == 2 < reading.tests and is_whole(rows[1].text):  # A list that wraps: "7 0", "11".
        return False
    if len(rows) == 1:  # Numbers on a single line are a list or a vector.
        ends_in_a_word = word(rows[0].cells[-1]) is not None
        if len(rows[0].cells) > 2 or (reading.tests > 1 and not ends_in_a_word):
            return False
    return 2 * sum(_is_pair(row.cells, reading) for row in rows) >= len(rows) > 0


def _is_pair(cells: list[str], reading: Reading) -> bool:
    """Say whether a row is a name and then a word, a 0 or 1, or a reading."""
    if len(cells) < 2 or word(cells[0]) is not None:
        return False
    if word(cells[-1]) is not None:
        return True
    is_reading = reading.options.numeric or re.search(r"\d[.,]\d", cells[1]) is not None
    return len(cells) == 2 and (is_bit(cells[1]) or is_reading)


# Reading it


def _read_down(section: Section, reading: Reading) -> Found:
    """Read a column of tests, and one column of results or several of replicates."""
    if not section.rows:
        raise InputError("the table has no rows")
    given = reading.options.columns
    tests, *held = given_columns(section, given) if given else found_columns(section, reading)
    if section.above and section.is_headed and not given:
        check_heading(section.above, section.heading(held[0]), reading)
    refuse_vanished_cells(section.rows, max(tests, *held), reading)
    if reading.separator == SPACE:
        _warn_of_shifted_numbers(section, max(held), reading)

    names, results, beside = [], [], []
    for row in section.rows:
        for column in held:
            where = place(row.line, column) if len(held) > 1 else f"line {row.line}"
            names.append(Cell(where, row.cell(tests)))
            results.append(Cell(where, row.cell(column)))
            beside.append(row.cells)
    if reading.options.numeric:
        refuse_tests_alone(section.heading(held[0]), results, reading)
    titles = " and ".join(map(section.title_of, held))
    layout = f"a table with tests in {section.title_of(tests)} and results in {titles}"
    return Found(layout, names, results, beside, None if given else _rival(section, tests, held[0]))


def _warn_of_shifted_numbers(section: Section, held: int, reading: Reading) -> None:
    """In a short row, the number in a later column may have moved into an empty result."""
    numeric = [j for j, cells in section.columns.items() if any(map(is_number, cells.values()))]
    last = max(numeric, default=0)
    short = (row for row in section.rows if len(row.cells) < section.width)
    for row in short:
        if is_number(row.cell(held)) and not is_number(row.cell(last)):
            reading.warnings.append(f"Line {row.line} has fewer cells than others, {_TABS}.")
            return


def _rival(section: Section, tests: int, results: int) -> Rival | None:
    """Return the other column that most often says Undetermined or Negative, if there is one."""
    rivals = (
        Rival(
            sum(is_no_amplification(cell) or heads(NEGATIVES, cell) for cell in cells.values()),
            f"{section.title_of(column)}, {section.title_of(results)}",
        )
        for column, cells in section.columns.items()
        if column not in (tests, results)
    )
    return max(rivals, default=None)


def _read_across(names: Row, results: Row, reading: Reading) -> Found:
    """Read a row of tests above a row of results."""
    first = results.cells[0]
    is_a_result = is_result(first) or (is_blank(first) and reading.names_a_test(names.cells[0]))
    has_row_headings = len(names.cells) > reading.tests and not is_a_result
    columns = range(has_row_headings, max(len(names.cells), len(results.cells)))
    upper, lower = (
        [Cell(place(row.line, j), row.cell(j)) for j in columns] for row in (names, results)
    )
    layout = f"a table with tests in line {names.line} and results in line {results.line}"
    return Found(layout, upper, lower)
