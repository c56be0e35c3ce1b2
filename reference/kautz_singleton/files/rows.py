"""Rows of trimmed cells: what text files, workbooks and brackets all become."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

HEAD_ROWS = 60  # So many rows of a table decide its layout.
MOST_TITLES = 3  # That may outnumber the rows of a short table.
SPACE = " "


class Row(NamedTuple):
    """A line of a text file or a row of a sheet, numbered from 1, without trailing empty cells."""

    line: int
    cells: list[str]

    @property
    def text(self) -> str:
        return " ".join(self.cells)

    def cell(self, column: int) -> str:
        """Return a cell, which is empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""


class Table(NamedTuple):
    """A file's rows that are not blank. They may not fit in memory, so `rows()` reads them anew."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""  # Of the cells, in a text file.
    preamble: int = 0  # About how many of the rows stand above the table itself.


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


def place(line: int, column: int) -> str:
    """Name a cell, whose column is counted from 0."""
    return f"line {line}, column {column + 1}"


def skipped_note(runs: Iterable[Sequence[Row]]) -> list[str]:
    """Return one note for all the runs of rows that were not read, or none if they are empty."""
    filled = [run for run in runs if run]
    count = sum(map(len, filled))
    if count < 2:
        return [f"line {run[0].line} is skipped" for run in filled]
    spans = [f"{run[0].line}" + f" to {run[-1].line}" * (len(run) > 1) for run in filled]
    return [f"{count} lines are skipped ({first_few(spans)})"]


def first_few(texts: Sequence[str]) -> str:
    """Join texts for a message, which stays short however many there are."""
    return ", ".join(texts[:4]) + f" and {len(texts) - 4} more" * (len(texts) > 4)
