"""Which lines are titles, and what is said of skipped lines. A damaged row is never a title.

`is_title` is the rule. A form's reader adds to it only what it knows of its own data.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence, Set
from itertools import pairwise

from ..basics.errors import shown
from .cells import has_a_digit, has_a_word, is_failure, is_result, is_result_in_words
from .names import TEST_WORDS, number_in, spelling
from .rows import Row, first_few

FEW_TITLES = 3  # So many may outnumber the rows of a short table.

SECTION_TITLE = re.compile(r"\[[^\W\d][^\[\]]*\]")

_OF_AN_INSTRUMENT = re.compile(r"setup|melt|amplification|raw data|multicomponent", re.I)
_A_TEST = re.compile(rf"\b(?:(?:{TEST_WORDS}|well)s?[\s_#-]*(?:no\.? *)?|[pt])[0-9]", re.I)
_A_CONTROL = re.compile(r"\b(?:pos|neg)(?:itive|ative)?\W{0,3}(?:control|ctrl)", re.I)
# Words such as "no" and "true" are results in a cell, but are too common in prose to warn of.
_POSITIVE = r"(?:\b(?:pos|positives?|detected|reactive)|\+ve)\b"
_NEAR = r"\W+(?:\w+\W+){0,4}"  # At most four words between.
_A_POSITIVE = re.compile(_POSITIVE, re.I)
_A_NUMBERED_POSITIVE = re.compile(rf"\d{_NEAR}{_POSITIVE}|{_POSITIVE}{_NEAR}\w*\d", re.I)
_ANOTHER_RESULT = re.compile(
    r"\b(?:neg|negatives?|(?:not|non|un).?(?:detected|reactive)|undet|undetermined|no.?c[tq]"
    r"|ovrflw|overflow|invalid|inconclusive)\b|\B-ve\b",
    re.I,
)


def is_title(row: Row, is_data: Callable[[str], bool]) -> bool:
    """Say whether a row is a comment, or text of which at most half is data. A header is one too.

    `is_data` knows the cells of the table in question: for a matrix, they are 0 and 1.
    """
    first, last = next(filter(None, row.cells), ""), row.cells[-1]
    if is_data(first) and not is_result_in_words(first):  # But "Positive pools" is a title.
        return False
    if is_comment(row):
        return True
    if has_a_digit(first) and is_data(last) and is_result_in_words(last):  # "Pol 3,negative".
        return False
    others = sum(not is_data(cell) or is_failure(cell) for cell in row.cells)
    return is_text(row, others) and 2 * others >= len(row.cells)


def is_text(row: Row, other_cells: int) -> bool:
    """Say whether a row has a word, or is like "a,b": no digit, and several cells of no data."""
    return has_a_word(row.text) or (other_cells > 1 and not has_a_digit(row.text))


def is_comment(row: Row) -> bool:
    """Say whether a row starts with #."""
    return row.text.lstrip().startswith("#")


def skipped_note(*runs: Sequence[Row]) -> list[str]:
    """Return one note for all the runs of rows that were not read, or none if they are empty."""
    filled = [run for run in runs if run]
    count = sum(map(len, filled))
    if count < 2:
        return [f"line {run[0].line} is skipped" for run in filled]
    spans = (f"{run[0].line} to {run[-1].line}" if run[1:] else f"{run[0].line}" for run in filled)
    return [f"{count} lines are skipped ({first_few(spans)})"]


def doubt_skipped(
    above: Sequence[Row], below: Sequence[Row] = (), names: Collection[str] = ()
) -> list[str]:
    """Warn of the last skipped line that speaks of a test, perhaps by `names`, or of a result."""
    spelt = {spelling(name) for name in names if name and not is_result(name)}
    for row in reversed([*_without_instrument_data(above), *_without_instrument_data(below)]):
        if is_a_remark(row, spelt, is_below=bool(below) and row.line >= below[0].line):
            return [
                f"Line {row.line} is skipped, but speaks of a test or a result: {shown(row.text)}. "
                "Check that no skipped line changes the answer."
            ]
    return []


def is_a_remark(row: Row, spelt: Set[str] = frozenset(), is_below: bool = False) -> bool:
    """Say whether a row speaks of a test, perhaps by one of these spellings, or of a result.

    A line above the data that says "positive", with no number near that word, is only a heading.
    """
    text = _A_CONTROL.sub("", row.text)
    says_positive = (_A_POSITIVE if is_below else _A_NUMBERED_POSITIVE).search(text)
    return bool(says_positive or _ANOTHER_RESULT.search(text)) or _mentions_a_test(row, spelt)


def _without_instrument_data(rows: Sequence[Row]) -> Iterator[Row]:
    """Leave out sections such as [Melt Curve], which name every well and change no result."""
    is_left_out = False
    for row in rows:
        if SECTION_TITLE.fullmatch(row.text):
            is_left_out = bool(_OF_AN_INSTRUMENT.search(row.text))
        if not is_left_out:
            yield row


def _mentions_a_test(row: Row, spelt: Set[str]) -> bool:
    """Find "pool 3" or a name anywhere. A bare number has to start the line, as in "3,28.4"."""
    is_a_pair = number_in(row.cells[0]) is not None and any(map(is_result, row.cells[1:]))
    parts = re.findall(r"\w+", row.text)
    phrases = [*row.cells, *parts, *map(" ".join, pairwise(parts))] if spelt else []
    return is_a_pair or bool(_A_TEST.search(row.text) or spelt & set(map(spelling, phrases)))
