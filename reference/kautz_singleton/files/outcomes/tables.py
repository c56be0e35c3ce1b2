"""Tables of tests and their results."""

import re
from itertools import groupby, pairwise

from ...api.inputs import InputError
from ..cells import is_bit, is_blank, is_number, is_result, is_whole, word
from ..names import well_in
from ..rows import SPACE, Row, first_few, place
from .headings import (
    CT,
    NAMES,
    READING,
    RESULT,
    TESTS,
    Section,
    check_heading,
    folded,
    found_columns,
    given_columns,
    heads,
)
from .reading import Cell, Found, Reading
from .titles import is_title, skip_titles, until_next_section


def read_headed(rows: list[Row], reading: Reading) -> Found | None:
    """Read the table whose header we know, wherever it stands, and skip everything else."""
    if reading.layout not in (None, "table") or len(reading.options.columns or ()) == 1:
        return None
    starts = [j for j, row in enumerate(rows) if _is_header(row, reading)]
    sections = [
        Section(rows[start], until_next_section(rows[start + 1 : stop], reading))
        for start, stop in pairwise([*starts, len(rows)])
    ]
    sections = _of_results([each for each in sections if _holds_results(each, reading)], reading)
    if not sections:
        return None
    used = {row.line for each in sections for row in [each.above, *each.rows] if row}
    runs = groupby(rows, key=lambda row: row.line in used)
    reading.skipped += [list(run) for is_used, run in runs if not is_used]
    found = [_read(section, reading) for section in sections]
    return Found(
        found[0].layout + f", in {len(found)} parts" * (len(found) > 1),
        [cell for part in found for cell in part.names or ()],
        [cell for part in found for cell in part.results or ()],
    )


def read_unheaded(titles: list[Row], rows: list[Row], reading: Reading) -> Found | None:
    """Read rows as a table if they have its shape, or the user says that they are one."""
    if reading.layout not in (None, "table"):
        return None
    if len(rows) == 2 and len(rows[0].cells) >= reading.tests > 2:
        skip_titles(titles, reading)
        return _read_across(rows[0], rows[1], reading)
    section = Section(titles[-1] if titles else None, until_next_section(rows, reading))
    if reading.layout is None and not _has_the_shape(section, reading):
        return None
    skip_titles(titles, reading, section.is_headed)
    reading.skipped.append(rows[len(section.rows) :])
    return _read(section, reading)


def is_unused(name: str, result: str, reading: Reading) -> bool:
    """Say whether an entry is an empty well of the plate, which is not a test with no result."""
    is_spare_well = bool(reading.wells and well_in(name)) and reading.labelled(name) is None
    return is_blank(result) and (not name or is_spare_well)


# Finding a table


def _is_header(row: Row, reading: Reading) -> bool:
    """Say whether a row has the headings that --columns gives, or ones for tests and results."""
    if len(row.cells) < 2:
        return False
    columns = reading.options.columns or ()
    if not all(map(is_whole, columns)):
        named = {folded(name) for name in columns if not is_whole(name)}
        return named <= set(map(folded, row.cells))
    if any(is_number(cell) or reading.names_a_test(cell) for cell in row.cells):
        return False
    # Between spaces, a title such as "Positive pools" would have both kinds of heading.
    names = row.cells[:1] if reading.separator == SPACE else row.cells
    has_results = any(heads(RESULT, cell) or heads(READING, cell) for cell in row.cells)
    return has_results and any(heads(NAMES, cell) for cell in names)


def _holds_results(section: Section, reading: Reading) -> bool:
    """Tell a table from settings such as "Test,Signal", and from a list below a title."""
    if all(_is_setting(row, reading) for row in section.rows):
        return False
    if reading.options.names_a_table:
        return True
    if reading.separator != SPACE:
        return section.is_headed or _is_mostly_pairs(section, reading)
    return section.width == 2 or (section.width > 2 and len(section.rows) >= reading.tests)


def _of_results(sections: list[Section], reading: Reading) -> list[Section]:
    """Choose among a file's tables. Those that have the same header are parts of one."""
    options = reading.options
    for kind in [READING if options.numeric else RESULT, *[CT] * (options.below is not None)]:
        sections = [section for section in sections if section.headed(kind)] or sections
    headers = {(*section.headings,): section.rows[0].line for section in sections}
    if len(headers) > 1:
        raise InputError(
            f"the tables from lines {first_few([*map(str, headers.values())])} may each hold the "
            "results: choose with --columns TEST,RESULT, or with --cells"
        )
    return sections


def _is_setting(row: Row, reading: Reading) -> bool:
    names = (cell for cell in row.cells if not is_number(cell))
    return is_title(row, reading) and not any(reading.names_a_test(n) or well_in(n) for n in names)


def _has_the_shape(section: Section, reading: Reading) -> bool:
    is_headed = section.is_headed and bool(section.headed(TESTS))
    return (is_headed and reading.separator != SPACE) or _is_mostly_pairs(section, reading)


def _is_mostly_pairs(section: Section, reading: Reading) -> bool:
    """Say whether at least half the rows hold a name and then a result."""
    rows = section.rows
    if len(rows) == 1:  # Numbers on a single line are a list or a vector.
        ends_in_a_word = word(rows[0].cells[-1]) is not None
        if len(rows[0].cells) > 2 or (reading.tests > 1 and not ends_in_a_word):
            return False
    return 2 * sum(_is_pair(row.cells, reading) for row in rows) >= len(rows) > 0


def _is_pair(cells: list[str], reading: Reading) -> bool:
    if len(cells) < 2 or word(cells[0]) is not None:
        return False
    if word(cells[-1]) is not None:
        return True
    is_reading = reading.options.numeric or re.search(r"\d[.,]\d", cells[1]) is not None
    return len(cells) == 2 and (is_bit(cells[1]) or is_reading)


# Reading it


def _read(section: Section, reading: Reading) -> Found:
    if not section.rows:
        raise InputError("the table has no rows")
    if given := reading.options.columns:
        tests, *replicates = given_columns(section, given)
    else:
        tests, *replicates = found_columns(section, reading)
        if section.above and section.is_headed:
            check_heading(section.above, section.headings[replicates[0]], reading)
    if reading.separator == SPACE:
        _check_alignment(section, max(tests, *replicates))

    names, results = [], []
    for row in section.rows:
        name = row.cell(tests)
        for column in replicates if reading.keeps(name, row.cells) else ():
            where = place(row.line, column) if len(replicates) > 1 else f"line {row.line}"
            if not is_unused(name, row.cell(column), reading):
                names.append(Cell(where, name))
                results.append(Cell(where, row.cell(column)))
    held = " and ".join(map(section.title_of, replicates))
    return Found(
        f"a table with tests in {section.title_of(tests)} and results in {held}", names, results
    )


def _check_alignment(section: Section, last_read: int) -> None:
    """Between spaces an empty cell vanishes, and the cells after it move to the left."""
    width = max(section.width, last_read + 1)
    with_results = (
        j for row in section.rows for j, cell in enumerate(row.cells) if is_result(cell)
    )
    last = max(last_read, max(with_results, default=0))
    for row in section.rows if width > 2 else ():
        if len(row.cells) < width and not is_result(row.cell(last)):  # Else only a note is gone.
            raise vanished_cells(row, width)


def vanished_cells(row: Row, width: int) -> InputError:
    """Return the error for a short row whose cells are separated by spaces."""
    return InputError(
        f"line {row.line} has {len(row.cells)} cells of {width}, and spaces do not show which are "
        "empty: save the table with tabs or commas"
    )


def _read_across(names: Row, results: Row, reading: Reading) -> Found:
    """Read a row of tests above a row of results."""
    first = results.cells[0]
    is_a_result = is_result(first) or (is_blank(first) and reading.names_a_test(names.cells[0]))
    has_row_headings = len(names.cells) > reading.tests and not is_a_result
    every = range(has_row_headings, max(len(names.cells), len(results.cells)))
    columns = [j for j in every if reading.keeps(names.cell(j))]
    return Found(
        f"a table with tests in line {names.line} and results in line {results.line}",
        *([Cell(place(row.line, j), row.cell(j)) for j in columns] for row in (names, results)),
    )
