"""Telling a matrix's entries from its titles, header, row labels and notes.

A damaged row must never pass for a title or a header, since the tests after it would be renumbered.
So whatever is dropped has to look unlike data, and is named in a note.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, islice
from typing import NamedTuple

import numpy as np

from ..api.design import MAX_CELLS
from ..api.inputs import InputError, shown, within_limit
from ..fast.columns import Bits
from .cells import NOT_A_BIT, bit, has_a_digit, has_a_word, is_bit
from .rows import (
    HEAD_ROWS,
    MOST_TITLES,
    SPACE,
    Row,
    Table,
    first_few,
    place,
    skipped_note,
    without_margin,
)

LABEL_CHOICES = ("none", "header", "rows", "both")
FEWEST_UNMARKED_LABELS = 4  # Fewer distinct numbers than this may be mistyped entries.
FEWEST_UNMARKED_NOTES = 3

_NOTES_HEADING = re.compile(r"(?:note|comment|remark|description)s?", re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """A matrix as it lies in its file. `corner` is the heading of the row labels."""

    cells: Bits
    row_labels: tuple[str, ...] | None = None
    column_labels: tuple[str, ...] | None = None
    corner: str = ""


class _First(NamedTuple):
    """The first cell of a row, which is a label or an entry."""

    line: int
    text: str


def read_grid(table: Table, labels: str | None) -> tuple[Grid, list[str]]:
    """Return a table's matrix, and notes. `labels` is one of LABEL_CHOICES, or None to tell."""
    notes: list[str] = []
    head, rest = _head_and_rest(table, notes)
    width = _usual_width(head[table.preamble :] or head)
    start = next(j for j, row in enumerate(head) if len(row.cells) == width and _is_data(row.cells))
    if start == 0 and labels in ("header", "both"):
        start = 1
    above = head[:start]
    header = _header_in(above[-1], width, table.separator, labels) if above else None

    cells, firsts = _read_body(chain(head[start:], rest), width)
    names = tuple(first.text for first in firsts)
    titles = above[:-1] if header else above
    for row in titles:
        check_title(row, width, names[0])
    notes += skipped_note([titles])

    labelled = _has_row_labels(firsts, header, width, labels)
    if labelled and _numbered(names):
        notes.append("the first column is read as row labels")
    if header and _numbered(header[1:]):
        notes.append(f"line {above[-1].line} is read as a header")
    if not labelled:
        return Grid(cells, column_labels=tuple(header) if header else None), notes
    if header is None:
        return Grid(cells[:, 1:], names), notes
    corner, *column_labels = header if len(header) == width else ["", *header]
    return Grid(cells[:, 1:], names, tuple(column_labels), corner), notes


# The entries


def _head_and_rest(table: Table, notes: list[str]) -> tuple[list[Row], Iterator[Row]]:
    """Return the first rows, which decide the layout, and the others."""
    rows = without_margin(table.rows())
    head = list(islice(rows, table.preamble + HEAD_ROWS))
    if not head:
        raise InputError("the file is empty")
    if _is_bare_bits(head[table.preamble :] or head):
        return list(map(_spread_row, head)), map(_spread_row, rows)
    if not (columns := _columns_of_notes(head)):
        return head, rows
    notes.append(f"the notes under {first_few([*map(shown, columns.values())])} are skipped")
    return [_without(columns, row) for row in head], (_without(columns, row) for row in rows)


def _is_bare_bits(rows: list[Row]) -> bool:
    """Say whether the rows are written as 0110, without separators."""
    bare = [len(row.cells) == 1 and not row.cells[0].strip("01") for row in rows]
    is_usual = 2 * sum(bare) > len(rows) or (bare[-1] and len(rows) <= MOST_TITLES + 1)
    return is_usual and any(len(row.text) > 1 for row in compress(rows, bare))


def _spread_row(row: Row) -> Row:
    """Turn a row such as 0110 into cells. Words stay whole, so that a title stays one."""
    text = row.cells[0]
    mostly_bits = 2 * (text.count("0") + text.count("1")) >= len(text) > 0
    return Row(row.line, list(text)) if len(row.cells) == 1 and mostly_bits else row


def _columns_of_notes(head: list[Row]) -> dict[int, str]:
    """Return the place and the heading of each column, after the first, that holds no 0 or 1."""
    mostly_bits = (2 * _count_bits(row) >= max(3, len(row.cells)) for row in head)
    start = next((j for j, is_data in enumerate(mostly_bits) if is_data), 0)
    columns = {}
    for column, heading in enumerate(head[start - 1].cells if start else ()):
        if column == 0 or not has_a_word(heading) or has_a_digit(heading):
            continue
        filled = [row.cell(column) for row in head[start:] if row.cell(column)]
        is_marked = _NOTES_HEADING.fullmatch(heading) or len(filled) >= FEWEST_UNMARKED_NOTES
        if is_marked and not any(map(is_bit, filled)):
            columns[column] = heading
    return columns


def _without(columns: dict[int, str], row: Row) -> Row:
    """Drop a row's notes. A 0 or 1 among them is an entry that has slipped, and so it stays."""
    cells = [cell for j, cell in enumerate(row.cells) if j not in columns or is_bit(cell)]
    return Row(row.line, cells)


def _usual_width(head: list[Row]) -> int:
    """Return the commonest length of the rows that hold data."""
    widths = Counter(len(row.cells) for row in head if _is_data(row.cells))
    if not widths:
        row = next(filter(_count_bits, head), head[-1])
        _check_entries(row, len(row.cells))
        raise InputError(f"line {row.line}: found no row of 0s and 1s, and this is no JSON design")
    return max(widths, key=lambda width: (widths[width], width))


def _is_data(cells: list[str]) -> bool:
    """Say whether cells are 0s and 1s, after a first that may be a label."""
    return bool(cells[0]) and NOT_A_BIT not in map(bit, cells[1:] or cells)


def _count_bits(row: Row) -> int:
    return len(row.cells) - bytes(map(bit, row.cells)).count(NOT_A_BIT)


def _read_body(rows: Iterator[Row], width: int) -> tuple[Bits, list[_First]]:
    """Return the entries, with a label as 0, and the first cell of each row."""
    entries, firsts = bytearray(), []
    for row in rows:
        values = _check_entries(row, width)
        entries += bytes([values[0] == 1]) + values[1:]
        firsts.append(_First(row.line, row.cells[0]))
        within_limit("the number of cells in the matrix", len(entries), MAX_CELLS + len(firsts))
    if not firsts:
        raise InputError("there is a header, and no row below it")
    return np.frombuffer(entries, dtype=np.bool_).reshape(len(firsts), width), firsts


def _check_entries(row: Row, width: int) -> bytes:
    """Return a row's bits, or raise at its first fault. The first cell may be a label."""
    values = bytes(map(bit, row.cells))
    if (column := values.find(NOT_A_BIT, 1 if width > 1 else 0)) >= 0:
        found = shown(row.cells[column]) if row.cells[column] else "an empty cell"
        hint = "; if the line is a header, give --labels" if row.line == 1 else ""
        raise InputError(f"{place(row.line, column)}: expected 0 or 1, found {found}{hint}")
    if len(values) != width:
        raise _wrong_width(row.line, len(values), width)
    return values


def _wrong_width(line: int, cells: int, width: int) -> InputError:
    return InputError(f"line {line} has {cells} cells, where others have {width}")


# Titles and labels


def check_title(row: Row, width: int, first_label: str) -> None:
    """Raise if a row above the matrix may be a damaged part of it."""
    first = row.cells[0]
    starts_like_a_row = is_bit(first) or _without_digits(first) == _without_digits(first_label)
    is_prose = 2 * _count_bits(row) <= len(row.cells) and (has_a_word(row.text) or "#" in row.text)
    if starts_like_a_row or not is_prose:
        _check_entries(row, width)
        raise InputError(f"line {row.line} is neither a title nor a row of the matrix")


def _without_digits(label: str) -> str:
    return re.sub(r"\d", "", label)


def _numbered(names: Sequence[str]) -> bool:
    """Say whether labels are bare numbers, which could be taken for entries."""
    return bool(names) and all(re.fullmatch("[0-9]+", name) for name in names)


def _look_like_labels(names: Sequence[str], expected: bool) -> bool:
    """Tell labels from entries, some of which may be mistyped."""
    if len(set(names)) < len(names) or not all(names):
        return False
    if expected or all(re.search(r"[^\W\d_]", name) and not is_bit(name) for name in names):
        return True
    has_fractions = any(re.fullmatch(r"-?[0-9]*[.,][0-9]+", name) for name in names)
    return len(names) >= FEWEST_UNMARKED_LABELS and not has_fractions


def _header_in(row: Row, width: int, separator: str, labels: str | None) -> list[str] | None:
    """Return the row above the matrix if it is a header, or None if it may be a title."""
    if labels in ("none", "rows"):
        return None
    cells = row.cells
    if separator == SPACE and _numbered(cells[1:]):
        cells = [*cells[0].split(), *cells[1:]]  # "test 0 1 2" is a corner and three labels.
    has_corner = len(cells) == width > 1 and not is_bit(cells[0])
    names = cells[1:] if has_corner else cells
    fits = len(cells) == width or len(cells) == width - 1 > 1
    if fits:
        corner_marks_numbers = has_corner and _numbered(names) and not has_a_digit(cells[0])
        expected = labels is not None or not cells[0] or (corner_marks_numbers and len(names) > 2)
        if _look_like_labels(names, expected):
            return cells
        _refuse_damaged_header(row, names, width)
    is_too_wide_for_a_title = separator != SPACE and len(cells) > max(2, width // 2)
    if labels is None and not is_too_wide_for_a_title:
        return None
    if fits or _count_bits(row):
        _check_entries(row, width)
    raise _wrong_width(row.line, len(cells), width)


def _refuse_damaged_header(row: Row, names: list[str], width: int) -> None:
    """Raise if a row is a header with a label twice, or a row of entries with a fault."""
    if repeated := [name for name, count in Counter(names).items() if name and count > 1]:
        if not is_bit(repeated[0]):
            raise InputError(f"line {row.line}: the label {shown(repeated[0])} is repeated")
        _check_entries(row, width)
    if not row.cells[0] and all(map(is_bit, row.cells[1:])):
        raise InputError(f"{place(row.line, 0)}: expected 0, 1 or a label, found an empty cell")


def _has_row_labels(
    firsts: list[_First], header: list[str] | None, width: int, labels: str | None
) -> bool:
    """Say whether each row's first cell is a label and not an entry."""
    names = [first.text for first in firsts]
    strays = [first for first in firsts if not is_bit(first.text)]
    header_leaves_room = header is not None and (len(header) < width or not header[0])
    expected = header_leaves_room if labels is None else labels in ("rows", "both")
    if not expected and not strays:
        return False
    if width > 1 and (expected or labels is None):
        headed_and_no_entry = header is not None and len(strays) == len(names) > 1
        if _look_like_labels(names, expected or headed_and_no_entry):
            return True
        if 2 * len(strays) > len(names) + 1:
            _refuse_repeated_label(firsts)
    if not strays:
        raise InputError(f"the header does not name each of the {width} columns of 0s and 1s")
    raise InputError(
        f"{place(strays[0].line, 0)}: expected 0 or 1, found {shown(strays[0].text)}; "
        "if the column holds labels, give --labels"
    )


def _refuse_repeated_label(firsts: list[_First]) -> None:
    seen = {""}
    for line, label in firsts:
        if label in seen:
            raise InputError(f"line {line}: the label {shown(label)} is empty or repeated")
        seen.add(label)
