"""The signs that the cells which were read are not the results that the user means."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ...basics.errors import InputError, shown
from ..cells import has_a_digit, is_no_amplification, is_whole
from ..headings import CT, NEGATIVES, READINGS, TESTS, heads
from ..names import TEST_WORDS, count_up
from ..rows import SPACE, Row
from .entries import Found, Remarks
from .options import Options
from .pools import Pools
from .sections import Section

NEARLY_ALL = Fraction(3, 4)
FEWEST_COUNTED = 5  # Fewer readings than this may well be 1, 2, 3 by chance.

# As in "Pool 0*", "#0" and "Positive tests: 0".
_HOLDS_A_TEST = re.compile(rf"(?:(?:{TEST_WORDS})s?\W*|#|positive[\w ]*[:=] *)[0-9]", re.I)


def check_column(found: Found, verdicts: list[bool], pools: Pools, options: Options) -> Remarks:
    """Refuse a control or the tests' own numbers, unless the user has chosen the column."""
    if found.heading is None or options.columns:
        return Remarks()
    _refuse_a_control(found, verdicts)
    is_unchecked = options.layout or not options.has_cut_off
    warnings = [] if is_unchecked else _check_for_test_numbers(found, found.heading, pools)
    is_high_ct = heads(CT, found.heading) and options.above is not None
    notes = ["--above takes a high Ct as positive; --below is usual"] if is_high_ct else []
    return Remarks(notes=notes, warnings=warnings)


def refuse_negatives(line: int, heading: str) -> None:
    """A heading that speaks of negatives would invert the outcome."""
    if heads(NEGATIVES, heading):
        raise InputError(
            f"line {line}: the heading {shown(heading)} speaks of negatives; if what is below "
            "it does mark the positives, give --layout list or --columns"
        )


def negatives_in(cells: Iterable[str]) -> int:
    """Count the cells that say Undetermined or Negative."""
    return sum(is_no_amplification(cell) or heads(NEGATIVES, cell) for cell in cells)


def _refuse_a_control(found: Found, verdicts: list[bool]) -> None:
    """A column that is nearly all positive, beside one with more negatives, may be a control."""
    positives = sum(verdicts)
    rivals = [title for title, n in found.other_negatives.items() if n > len(verdicts) - positives]
    if rivals and positives > NEARLY_ALL * len(verdicts):
        raise InputError(
            f"each of {rivals[0]}, {shown(found.heading)} may hold the results, and the second is "
            "positive nearly everywhere, as a control is: choose with --columns TEST,RESULT"
        )


def _check_for_test_numbers(found: Found, heading: str, pools: Pools) -> list[str]:
    """Refuse readings that count the tests, and warn of other whole numbers under "Pool"."""
    texts = list(dict.fromkeys(entry.result for entry in found.entries))
    if len(texts) != pools.count or pools.count < 3:
        return []
    are_under_pool = heads(TESTS, heading) and all(map(is_whole, texts))
    if are_under_pool:
        are_tests = max(map(int, texts)) - min(map(int, texts)) < len(texts)
    else:
        is_counting = len(texts) >= FEWEST_COUNTED and count_up(texts)
        are_tests = is_counting and not heads(READINGS, heading)
    advice = "If they are readings, give --layout vector or --columns"
    if are_tests:
        raise InputError(
            f"{found.entries[0].where}: these are the numbers {texts[0]} to {texts[-1]}, which "
            f"look like tests and not readings. {advice}"
        )
    return [f"The numbers under {shown(heading)} may be tests. {advice}."] if are_under_pool else []


def refuse_misleading_titles(titles: list[Row], options: Options) -> None:
    """Refuse a title that says that no positives follow, or that would hide a listed test."""
    if titles and options.requested_form is None:
        last = titles[-1]
        refuse_negatives(last.line, last.text)
        if heads(CT, last.text) and not options.has_cut_off:
            raise InputError(f"line {last.line}: Ct values need --below X")
    if options.requested_form == "vector" or options.has_cut_off:
        return
    for row in titles:
        if _HOLDS_A_TEST.match(row.text):
            raise InputError(f"line {row.line}: {shown(row.text)} is neither a title nor a test")


def refuse_tests_without_results(section: Section, found: Found, pools: Pools) -> None:
    """A column that lists every test may be a table whose results are gone."""
    has_every_test = len({entry.name for entry in found.entries}) == pools.count > 2
    was_a_table = bool(section.titles) or section.separator != SPACE
    if has_every_test and was_a_table and "positive" not in section.header.text.lower():
        raise InputError(
            f"{found.entries[0].where}: every test is named and none has a result; "
            "if they are all positive, give --layout list"
        )


def check_list_columns(section: Section) -> list[str]:
    """Refuse two full columns whose first counts the rows, and warn if columns have headings."""
    rows = section.rows
    if len(rows) < 2 or section.width < 2 or any(len(row.cells) < section.width for row in rows):
        return []
    advice = "--columns with the one that lists the positive tests, or --layout list if all do"
    if section.width == 2 and count_up([row.cells[0] for row in rows]):
        if len(rows) == 2 and is_whole(rows[0].cells[0]):  # Two lines may start so by chance.
            return [f"The first column may only number the rows. Give {advice}."]
        raise InputError(f"line {rows[0].line}: these columns may not all be tests: give {advice}")
    has_headings = section.has_delimited_header and len(section.header.cells) == section.width
    if has_headings and not has_a_digit(section.header.text):  # As "Plate 3, run 2" has.
        return [f"The columns have headings, so they may not all be tests. Give {advice}."]
    return []
