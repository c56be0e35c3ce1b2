"""The table is found first, and its own lines decide the separator.

A *value* is a result, or the name of a test or a well. The table is the longest run of lines that
hold several values each, or failing that one each. Nothing is skipped here: that is for `titles`.
"""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby, islice, tee
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.reading import Source
from .cells import is_result, mostly
from .formats.workbooks import is_workbook, sheet_rows
from .names import number_in, well_in
from .rows import HEAD_ROWS, SPACE, Table, cut, lines_of, words
from .titles import FEW_TITLES

SEARCHED_LINES = 10_000
SEARCHED_WIDTH = 2_000
SEPARATORS = "\t;|,"  # Each may stand inside the cells of those before it.
SEVERAL = 2
NUMBERS_IN_A_SETTING = 3  # At most.

_QUOTED = re.compile('"[^"]*"')


class _Line(NamedTuple):
    """All that is asked of a line."""

    values: int  # 0, 1 or SEVERAL.
    separators: str  # Those that cut it, outside quotes.
    starts_with_text: bool
    is_a_setting: bool  # Or looks like one, as "Wavelength,450,620" does.


class _Run(NamedTuple):
    """Consecutive lines with the same count of values."""

    start: int
    values: int
    lines: list[_Line]  # The first few.


def read_table(
    source: Source, sheet: str | None, sheet_flag: str, at: range | None = None
) -> Table:
    """Return the rows of a text file, or of the named or only sheet of a workbook.

    `at` gives the table's line numbers, if the user has said where it is.
    """
    if is_workbook(source):
        rows = sheet_rows(source, sheet, sheet_flag)
        start, _ = _find_table("\t".join(row.cells) for row in rows)
        return Table(partial(iter, rows), "", start)
    if sheet is not None:
        raise InputError(f"{sheet_flag} is for workbooks, and this is a text file")
    texts = lines_of(source)
    start, lines = _find_table(islice(texts, at.start - 1, at.stop - 1) if at else texts)
    separator = _separator(lines)
    return Table(partial(cut, source, separator), separator, start)


def _find_table(texts: Iterable[str]) -> tuple[int, list[_Line]]:
    """Return where the table starts, among the lines that are not blank, and its first lines."""
    filled = (text[:SEARCHED_WIDTH] for text in texts if text.strip(",; \t\n"))
    lines, top_of_the_file = tee(map(_classified, islice(filled, SEARCHED_LINES)))
    best = _best(_runs(lines))
    may_be_titles = len(best.lines) <= FEW_TITLES and any(own.is_a_setting for own in best.lines)
    if best.values == SEVERAL or (best.values == 1 and not may_be_titles):
        return best.start, best.lines
    return 0, list(islice(top_of_the_file, HEAD_ROWS))


def _runs(lines: Iterable[_Line]) -> Iterator[_Run]:
    for values, group in groupby(enumerate(lines), key=lambda pair: pair[1].values):
        positions, first_lines = zip(*islice(group, HEAD_ROWS), strict=True)
        yield _Run(positions[0], values, list(first_lines))


def _best(runs: Iterable[_Run]) -> _Run:
    """Prefer more values, then more lines. A few settings give way to what follows them."""
    best = _Run(0, 0, [])
    for run in runs:
        is_few = len(best.lines) <= (FEW_TITLES if run.values else 1)
        gives_way = is_few and all(line.is_a_setting for line in best.lines)
        if gives_way or (run.values, len(run.lines)) > (best.values, len(best.lines)):
            best = run
        if (best.values, len(best.lines)) == (SEVERAL, HEAD_ROWS):  # No later run can beat it.
            break
    return best


def _separator(lines: list[_Line]) -> str:
    """Return the first separator that cuts most lines, or the last of a few, or else the space."""
    is_few = 0 < len(lines) <= FEW_TITLES + 1 and lines[0].starts_with_text
    for separator in SEPARATORS:
        is_cut = [separator in line.separators for line in lines]
        if mostly(is_cut) or (is_few and is_cut[-1]):
            return separator
    return SPACE


def _classified(text: str) -> _Line:
    """Look at a line once.

    >>> for text in "A1;0,91", "B 0,91 0,04", "A1,", "Gain,5", "Made on 3 March":
    ...     print(f"{text:16}", *_classified(text), sep=" / ")
    A1;0,91          / 2 / ;, / False / False
    B 0,91 0,04      / 2 /  / True / False
    A1,              / 2 / , / False / False
    Gain,5           / 1 / , / True / True
    Made on 3 March  / 0 /  / True / True
    """
    cells = re.split(f"[{SEPARATORS}]+", text)[:HEAD_ROWS]
    starts_with_text = not all(map(_is_value, words(cells[0])[:1]))
    is_a_setting = starts_with_text and len(re.findall(r"\d+", text)) <= NUMBERS_IN_A_SETTING
    unquoted = _QUOTED.sub("x", text)
    # A tab at the end of a line is a stray, unless it marks the empty cell beside a lone one.
    if len(words(unquoted)) != 1 or re.search("[;|,]", unquoted):
        unquoted = unquoted.strip()
    separators = "".join(separator for separator in SEPARATORS if separator in unquoted)
    if _has_decimal_commas(unquoted):
        return _Line(SEVERAL, separators.replace(",", ""), starts_with_text, is_a_setting)
    return _Line(_count_values(text, cells), separators, starts_with_text, is_a_setting)


def _count_values(text: str, cells: list[str]) -> int:
    """Count a line's values up to SEVERAL, among its cells or else among its words."""
    cells = [cell.strip('" \n') for cell in cells]
    if cells[1:] == [""] and _is_value(cells[0]):  # "A1," has an empty result.
        return SEVERAL
    if not any(map(_is_value, cells)):
        cells = words(text)[:HEAD_ROWS]
        if len(cells) > 2 and not mostly(map(_is_value, cells)):
            return 0  # Prose has numbers too.
    return min(SEVERAL, sum(map(_is_value, cells)))


def _has_decimal_commas(text: str) -> bool:
    """Say whether spaces part a line's values and commas are inside them, as in "B 0,91 0,04"."""
    if "," not in text or " ".join(spaced := words(text)) != " ".join(text.split()):
        return False
    first, *others = spaced[:HEAD_ROWS]
    readings = [word for word in others if "," in word] or others
    return bool(others) and (len(first) == 1 or _is_value(first)) and all(map(_is_value, readings))


def _is_value(text: str) -> bool:
    return is_result(text) or number_in(text) is not None or well_in(text) is not None
