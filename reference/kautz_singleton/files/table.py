"""Cutting a file into cells. The table is found first, and it alone decides the separator."""

import csv
import re
from collections.abc import Iterable, Iterator
from enum import Enum
from functools import partial
from itertools import groupby, islice, tee
from typing import NamedTuple

from ..api.inputs import InputError, within_limit
from .cells import is_result
from .names import ITEM_WORDS, TEST_WORDS, number_in, well_in
from .rows import HEAD_ROWS, MOST_TITLES, SPACE, Row, Table, trimmed
from .source import Source
from .workbooks import is_workbook, sheet_rows

MAX_LINE = 2**25
SEARCHED_LINES = 10_000
SEARCHED_WIDTH = 2_000
SEPARATORS = "\t;|,"  # Each may stand inside the cells of those before it.

_QUOTED = re.compile('"[^"]*"')
# Where spaces separate cells, these are still one cell.
_WORD = re.compile(
    rf'"[^"]*"|(?:{TEST_WORDS}|{ITEM_WORDS}) #?[0-9]+(?!\S)'
    rf"|(?:{TEST_WORDS}|{ITEM_WORDS}) (?:id|name|number)(?!\S)"
    r"|not detected|non reactive|no c[tq]\b|\S+",
    re.IGNORECASE,
)


def read_table(
    source: Source, sheet: str | None, sheet_flag: str, at: range | None = None
) -> Table:
    """Return the rows of a text file, or of the named or only sheet of a workbook.

    `at` gives the table's line numbers, if the user has said where it is.
    """
    if is_workbook(source):
        rows = sheet_rows(source, sheet, sheet_flag)
        return Table(partial(iter, rows), "", _find_table(_joined(rows))[0].position)
    if sheet is not None:
        raise InputError(f"{sheet_flag} is for workbooks, and this is a text file")
    lines = _find_table(islice(_lines(source), *((at.start - 1, at.stop - 1) if at else (None,))))
    return cut_at(source, _separator(lines), lines[0].position)


def cut_at(source: Source, separator: str, preamble: int = 0) -> Table:
    """Return the rows of a text file whose separator is known."""
    return Table(lambda: trimmed(_split(source, separator)), separator, preamble)


def words(text: str) -> list[str]:
    """Split a line at its spaces, but not inside quotes, "Pool 7", "Pool ID" or "not detected"."""
    found = _WORD.findall(text) if re.search('[A-DF-Za-df-z"]', text) else text.split()
    return [word.strip('",;') for word in found]


class _Kind(Enum):
    """The kinds of line, each with an example."""

    PROSE = "* Block Type = 96"
    SETTING = "Gain,5"
    ONE_VALUE = "28.2"
    VALUES = "Pool 3,28.2"


class _Line(NamedTuple):
    position: int  # Among the lines that are not blank.
    text: str
    kind: _Kind


def _find_table(lines: Iterable[str]) -> list[_Line]:
    """Return the first lines of the best run of lines that hold values, or else of the file."""
    filled = (line[:SEARCHED_WIDTH] for line in lines if line.strip(",; \t\n"))
    searched = islice(filled, SEARCHED_LINES)
    judged, again = tee(_Line(j, text, _kind(text)) for j, text in enumerate(searched))
    best: list[_Line] = []
    for _, run in groupby(judged, key=_run_of):
        best = max(best, list(islice(run, HEAD_ROWS)), key=_weight)
        if _weight(best)[0] == HEAD_ROWS:
            break
    if _weight(best) > (0, MOST_TITLES):  # A few lines with one value each may all be titles.
        return best
    return list(islice(again, HEAD_ROWS)) or [_Line(0, "", _Kind.PROSE)]


def _run_of(line: _Line) -> _Kind:
    """A row that has lost its result still belongs to its table."""
    return _Kind.VALUES if line.kind == _Kind.ONE_VALUE else line.kind


def _weight(run: list[_Line]) -> tuple[int, int]:
    """Rank runs of lines, so that a table beats any number of settings."""
    kinds = [line.kind for line in run]
    return kinds.count(_Kind.VALUES), len(kinds) - kinds.count(_Kind.PROSE)


def _kind(line: str) -> _Kind:
    """Judge a line by its number of values, at any separator or else between spaces."""
    if _is_spaced(line):
        return _Kind.VALUES
    cells = re.findall(f"[^{SEPARATORS}]+", line.strip())[:HEAD_ROWS]
    values = sum(_is_value(cell.strip('" ')) for cell in cells)
    if not values:
        cells = words(line)[:HEAD_ROWS]
        values = sum(map(_is_value, cells))
        if len(cells) > 2 and 2 * values <= len(cells):  # Prose has numbers too.
            return _Kind.PROSE
    if values != 1:
        return _Kind.VALUES if values else _Kind.PROSE
    if len(cells) > 1:
        return _Kind.SETTING
    has_empty_cells = line.rstrip("\n").endswith((*SEPARATORS,))
    return _Kind.VALUES if has_empty_cells else _Kind.ONE_VALUE


def _is_value(text: str) -> bool:
    """Say whether a cell is a result, or names a test or a well."""
    return is_result(text) or number_in(text) is not None or well_in(text) is not None


def _is_spaced(line: str) -> bool:
    """Say whether spaces part a line's values, as in "A1 0,91" or "B 0,91 0,04", and not commas."""
    text = _QUOTED.sub("x", line)
    if "," not in text or " ".join(spaced := words(text)) != " ".join(text.split()):
        return False
    first, *others = spaced[:HEAD_ROWS]
    return bool(others) and (len(first) == 1 or _is_value(first)) and all(map(_is_value, others))


def _separator(table: list[_Line]) -> str:
    """Return the first separator that most of a table's lines hold, or else the space."""
    for separator in SEPARATORS:
        others = [line for line in table if not _is_cut_by(separator, line.text)]
        is_usual = 2 * len(others) < len(table)
        if is_usual or (len(others) < len(table) and _say_nothing(others, table[-1], separator)):
            return separator
    return SPACE


def _say_nothing(others: list[_Line], last: _Line, separator: str) -> bool:
    """Say whether the lines without a separator are a few titles, or the last entry of a list."""
    are_titles = len(others) <= MOST_TITLES and last not in others and _weight(others)[0] == 0
    may_be_decimals = separator == "," and is_result(last.text.strip())
    return are_titles or (others == [last] and last.kind == _Kind.ONE_VALUE and not may_be_decimals)


def _is_cut_by(separator: str, line: str) -> bool:
    """Say whether a line has the separator outside quotes, and not as a decimal mark."""
    text = _QUOTED.sub("x", line.strip())
    if separator == "\t" and not re.search("[;|,]", text) and len(words(text)) == 1:
        return separator in line  # Beside a lone cell it marks an empty cell, and is no stray.
    return separator in text and not (separator == "," and _is_spaced(line))


def _joined(rows: list[Row]) -> Iterator[str]:
    return ("\t".join(row.cells) for row in rows)


def _lines(source: Source) -> Iterator[str]:
    text = source.text()
    while line := text.readline(MAX_LINE + 1):
        within_limit("the length of a line", len(line), MAX_LINE)
        yield line.replace("\ufeff", "").replace("\u200b", "").replace("\x1a", "")


def _split(source: Source, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == SPACE:
        yield from enumerate(map(words, _lines(source)), 1)
        return
    reader = csv.reader(_lines(source), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
