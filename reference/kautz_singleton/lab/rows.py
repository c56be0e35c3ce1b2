"""Rows of trimmed cells: what text files, workbooks and brackets all become."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.limits import within_limit
from ..basics.reading import Source
from .names import ITEM_WORDS, TEST_WORDS

MAX_LINE = 2**25
HEAD_ROWS = 60  # So many rows of a table decide its layout.
SPACE = " "
SAVE_WITH_TABS = "spaces do not show which are empty: save the table with tabs or commas"

# Where spaces separate cells, these are still one cell.
_WORD = re.compile(
    rf'"[^"]*"|(?:{TEST_WORDS}|{ITEM_WORDS}) (?:#?[0-9]+|id|name|number)(?!\S)'
    r"|not detected|non reactive|no c[tq]\b|\S+",
    re.IGNORECASE,
)


class Row(NamedTuple):
    """A line of a text file or a row of a sheet, numbered from 1, without trailing empty cells."""

    line: int
    cells: list[str]

    @property
    def text(self) -> str:
        return " ".join(self.cells)

    def cell(self, column: int) -> str:
        """Return a cell, which is empty outside the row."""
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def with_corner(self, body: "list[Row]") -> "Row":
        """Fill up a header that is one cell short, as R writes it above its row names."""
        is_short = len(self.cells) + 1 == max((len(row.cells) for row in body), default=0)
        return Row(self.line, ["", *self.cells]) if is_short else self


class Table(NamedTuple):
    """A file's rows that are not blank. They may not fit in memory, so `rows()` reads them anew."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""  # Of the cells, in a text file.
    preamble: int = 0  # About how many of the rows stand above the table itself.

    def head_of(self, rows: Iterator[Row]) -> list[Row]:
        """Take the rows above the table, and enough of its own to decide its layout."""
        return list(islice(rows, self.preamble + HEAD_ROWS))


def lines_of(source: Source) -> Iterator[str]:
    """Yield the lines of a text file, without the characters that an editor does not show."""
    text = source.text()
    while line := text.readline(MAX_LINE + 1):
        within_limit("the length of a line", len(line), MAX_LINE)
        yield line.replace("\ufeff", "").replace("\u200b", "").replace("\x1a", "")


def cut(source: Source, separator: str) -> Iterator[Row]:
    """Yield the rows of a text file whose separator is known."""
    if separator == SPACE:
        yield from spaced_rows(lines_of(source))
        return
    reader = csv.reader(lines_of(source), delimiter=separator, skipinitialspace=True)
    try:
        yield from trimmed((reader.line_num, cells) for cells in reader)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None


def spaced_rows(lines: Iterable[str]) -> Iterator[Row]:
    """Yield the rows of lines whose cells are parted by spaces."""
    return trimmed(enumerate(map(words, lines), 1))


def words(text: str) -> list[str]:
    """Split a line at its spaces, but not inside quotes, "Pool 7", "Pool ID" or "not detected"."""
    is_only_numbers = not re.search('[A-DF-Za-df-z"]', text)  # Then `split` will do, and is faster.
    found = text.split() if is_only_numbers else _WORD.findall(text)
    return [word.strip('",;') for word in found]


def trimmed(rows: Iterable[tuple[int, Iterable[str]]]) -> Iterator[Row]:
    """Strip the cells of numbered rows, and drop the rows that are blank."""
    for line, raw in rows:
        cells = list(map(str.strip, raw))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def without_margin(rows: Iterator[Row]) -> Iterator[Row]:
    """Drop the empty columns to the left of a table."""
    head = list(islice(rows, HEAD_ROWS))
    body = [row for row in head if sum(map(bool, row.cells)) > 1] or head[-1:]
    margin = min((j for row in body for j, cell in enumerate(row.cells) if cell), default=0)
    for row in chain(head, rows):
        yield Row(row.line, row.cells[margin:]) if margin and not any(row.cells[:margin]) else row


def refuse_vanished_cells(rows: list[Row], last_read: int, separator: str) -> None:
    """Between spaces an empty cell vanishes, so a row that ends early may have lost any cell."""
    short = [row for row in rows if 1 < len(row.cells) <= last_read]
    if short and separator == SPACE:
        count = f"{len(short[0].cells)} cells of {last_read + 1}"
        raise InputError(f"line {short[0].line} has {count}, and {SAVE_WITH_TABS}")


def place(line: int, column: int) -> str:
    """Name a cell, whose column is counted from 0."""
    return f"line {line}, column {column + 1}"


def first_repeat(values: Iterable[object]) -> int | None:
    """Return the position of the first value that equals an earlier one."""
    first_at: dict[object, int] = {}
    return next((j for j, value in enumerate(values) if first_at.setdefault(value, j) != j), None)


def first_few(texts: Iterable[str]) -> str:
    """Join texts for a message, which stays short however many there are."""
    listed = list(texts)
    return ", ".join(listed[:4]) + (f" and {len(listed) - 4} more" if len(listed) > 4 else "")
