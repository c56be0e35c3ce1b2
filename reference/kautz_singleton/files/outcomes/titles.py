"""What stands above and below the results. A mistyped result must never pass for a title."""

import re
from itertools import takewhile

from ...api.inputs import InputError, shown
from ..cells import has_a_digit, has_a_word, is_number, is_result, is_result_in_words
from ..names import TEST_WORDS, heads, well_in
from ..rows import Row
from .headings import RESULT
from .reading import Reading

LIST_TITLE = "# Positive tests counted from"

_TYPED_LIST = re.compile(rf"positives?(?: (?:{TEST_WORDS})s)? *[:=]([0-9 ]+)", re.I)
_STARTS_A_TYPED_LIST = re.compile(r"positive[\w ]*[:=] *[0-9]", re.I)
_FAILED_VALUE = re.compile(r"nan?|null|none|inf|#[A-Z/0]+[!?]?|invalid|inconclusive", re.I)
_SECTION_TITLE = re.compile(r"\[[^\W\d][^\[\]]*\]")


def is_title(row: Row, reading: Reading) -> bool:
    """Say whether a row is a title, a comment or a header."""
    first = next(filter(None, row.cells))
    if _FAILED_VALUE.fullmatch(first) or is_number(first) or reading.names_a_test(first):
        return False
    if first.startswith("#"):
        return True
    is_a_mistyped_pair = has_a_digit(first) and is_result_in_words(row.cells[-1])
    if is_a_mistyped_pair or _STARTS_A_TYPED_LIST.match(row.text):
        return False
    prose = [cell for cell in row.cells if not is_result(cell) and not reading.names_a_test(cell)]
    is_single_letters = len(prose) > 1 and not has_a_digit(row.text)  # The header "a,b".
    return 2 * len(prose) >= len(row.cells) and (has_a_word(row.text) or is_single_letters)


def split_titles(rows: list[Row], reading: Reading) -> tuple[list[Row], list[Row]]:
    """Return the titles and the rows below them, and heed a title that declares a list."""
    if len(rows) == 1 and (typed := _TYPED_LIST.fullmatch(rows[0].text)):
        reading.declare_list(None)
        return [], [Row(rows[0].line, typed[1].split())]
    start = len(list(takewhile(lambda row: is_title(row, reading), rows)))
    start += _is_a_header_in_disguise(rows[start:], reading.tests)
    titles, body = rows[:start], rows[start:]
    for row in titles:
        if declared := re.fullmatch(rf"{LIST_TITLE} ([01])", row.text):
            reading.declare_list(int(declared[1]))
        elif not body:
            raise InputError(f"line {row.line}: {shown(row.text)} holds no test and no result")
    return titles, body


def _is_a_header_in_disguise(rows: list[Row], tests: int) -> bool:
    """Say whether the first row looks like data, but is the header of those below."""
    if rows and rows[0].cells == ["", "0"]:  # As pandas heads a column with no name.
        return all(len(row.cells) == 2 for row in rows[1:2])
    if len(rows) < 2 or not heads(RESULT, ",".join(rows[0].cells)):
        return False
    # The word "positive" above numbers is their heading, unless it completes a vector.
    below = [cell for row in rows[1:] for cell in row.cells]
    return len(below) != tests - 1 and all(map(is_number, below))


def skip_titles(titles: list[Row], reading: Reading, ends_in_header: bool = False) -> None:
    """Note the titles, but not comments, nor a last one that only heads the results."""
    if titles and (ends_in_header or not has_a_digit(titles[-1].text)):
        titles = titles[:-1]
    reading.skipped.append([row for row in titles if not row.text.startswith("# ")])


def until_next_section(rows: list[Row], reading: Reading) -> list[Row]:
    """Return a table's rows, which end where a footer or another section begins.

    That is at a title in square brackets, or else at lines of mere text that are set apart and
    either end the file or hold a header.
    """
    start = None  # Of the lines of text that we are in.
    for j, row in enumerate(rows):
        if _SECTION_TITLE.fullmatch(row.text):
            return rows[: j if start is None else start]
        if names_something(row, reading) or any(map(is_result, row.cells)):
            start = None
            continue
        is_set_apart = len(row.cells) == 1 or (j > 0 and row.line > rows[j - 1].line + 1)
        if start is None and is_set_apart:
            start = j
        if start is not None and len(row.cells) > 1:
            break
    return rows[:start]


def names_something(row: Row, reading: Reading) -> bool:
    """Say whether a row has the name of a test or a well, which a bare number need not be."""
    return any(reading.names_a_test(c) or well_in(c) for c in row.cells if not is_number(c))
