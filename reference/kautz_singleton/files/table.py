"""Text files and workbooks as rows of trimmed cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from ..api.inputs import InputError, shown, within_limit
from .source import Source, library_errors

MAX_UNPACKED_BYTES = 2**28
MAX_WORKBOOK_CELLS = 10_000_000
MAX_WORKBOOK_ROWS = 2**20
MAX_LINE = 2**25
HEAD_ROWS = 60
SPACE = " "

TEST_WORDS = "pool|test"
ITEM_WORDS = "sample|item|specimen|patient|subject|individual"
# Where spaces separate cells, these are still one cell.
_WORD = re.compile(
    rf'"[^"]*"|(?:{TEST_WORDS}|{ITEM_WORDS}) #?[0-9]+(?!\S)'
    r"|not detected|non reactive|no c[tq]\b|\S+",
    re.IGNORECASE,
)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")


class Row(NamedTuple):
    """A line of a text file or a row of a sheet, numbered from 1, without trailing empty cells."""

    line: int
    cells: list[str]


class Table(NamedTuple):
    """The rows that are not blank, and the separator of their cells ("" in a workbook)."""

    rows: Iterator[Row]
    separator: str


def is_workbook(source: Source) -> bool:
    """Say whether a file is a zip archive, as every .xlsx file is."""
    return source.data.startswith(b"PK\x03\x04")


def read_table(
    source: Source, sheet: str | None, sheet_flag: str, separator: str | None = None
) -> Table:
    """Return the rows of a text file, or of the named or only sheet of a workbook."""
    if is_workbook(source):
        return Table(iter(_sheet_rows(source, sheet, sheet_flag)), "")
    if sheet is not None:
        raise InputError(f"{sheet_flag} is for workbooks, and this is a text file")
    separator = separator or _separator(source)
    return Table(_trimmed(_text_rows(source, separator)), separator)


def without_margin(rows: Iterator[Row]) -> Iterator[Row]:
    """Drop the empty columns to the left of a table."""
    head = list(islice(rows, HEAD_ROWS))
    body = [row for row in head if sum(map(bool, row.cells)) > 1] or head[-1:]
    margin = min((next(j for j, cell in enumerate(row.cells) if cell) for row in body), default=0)
    for row in chain(head, rows):
        yield Row(row.line, row.cells[margin:]) if margin and not any(row.cells[:margin]) else row


def place(line: int, column: int) -> str:
    """Name a cell, whose column is counted from 0."""
    return f"line {line}, column {column + 1}"


def _trimmed(rows: Iterable[tuple[int, Iterable[str]]]) -> Iterator[Row]:
    for line, raw in rows:
        cells = list(map(str.strip, raw))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def _lines(source: Source) -> Iterator[str]:
    text = source.text()
    while line := text.readline(MAX_LINE + 1):
        within_limit("the length of a line", len(line), MAX_LINE)
        yield line.replace("\ufeff", "").replace("\u200b", "").replace("\x1a", "")


def _separator(source: Source) -> str:
    lines = (re.sub('"[^"]*"', "x", line[:10_000]).strip() for line in _lines(source))
    head = list(islice((line for line in lines if line.strip(",; \t")), HEAD_ROWS))
    for separator in "\t;|,":
        # A title may hold any of them, so the body decides.
        holds = [separator in line for line in head]
        if holds and (2 * sum(holds) > len(holds) or (holds[-1] and len(holds) < 5)):
            return separator
    return SPACE


def _text_rows(source: Source, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == SPACE:
        for number, line in enumerate(_lines(source), 1):
            words = _WORD.findall(line) if re.search('[A-DF-Za-df-z"]', line) else line.split()
            yield number, [word.strip('",;') for word in words]
        return
    reader = csv.reader(_lines(source), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None


def _sheet_rows(source: Source, sheet: str | None, sheet_flag: str) -> list[Row]:
    import openpyxl

    with library_errors(".xlsx workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and drawings, which do not matter here.
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        unpacked = sum(member.file_size for member in archive.infolist())
        within_limit("the unpacked size in bytes", unpacked, MAX_UNPACKED_BYTES)
        load = partial(openpyxl.load_workbook, read_only=True)
        book = load(io.BytesIO(source.data), data_only=True)
        # A formula with no stored value would pass for an empty cell, so it is read as its text.
        pages = (archive.read(name) for name in archive.namelist() if "sheet" in name)
        formulas = load(io.BytesIO(source.data)) if any(map(_FORMULA.search, pages)) else None
        filled: dict[str, Iterator[Row]] = {}
        for page in book.worksheets:
            if page.title == sheet or (sheet is None and page.sheet_state == "visible"):
                views = [page, formulas[page.title]] if formulas else [page]
                for view in views:
                    view.reset_dimensions()  # Writers misstate them.
                values = zip(*(view.iter_rows(values_only=True) for view in views), strict=True)
                rows = _trimmed(_sheet_text(values))
                if first := list(islice(rows, 1)):
                    filled[page.title] = chain(first, rows)
        if len(filled) == 1:
            return list(*filled.values())
        names = ", ".join(map(shown, filled or book.sheetnames))
        if filled:
            raise InputError(f"the sheets {names} all hold data: choose one with {sheet_flag}")
        named = "" if sheet is None else f" named {shown(sheet)}"
        raise InputError(f"no sheet{named} holds data; the sheets are {names}")


def _sheet_text(rows: Iterable[Sequence[tuple[object, ...]]]) -> Iterator[tuple[int, list[str]]]:
    cells = 0
    for line, views in enumerate(rows, 1):
        within_limit("the row number", line, MAX_WORKBOOK_ROWS)
        cells = within_limit("the number of cells", cells + len(views[0]), MAX_WORKBOOK_CELLS)
        found = (a if a is not None else b for a, b in zip(views[0], views[-1], strict=True))
        yield line, ["" if value is None else str(value) for value in found]
