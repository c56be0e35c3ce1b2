"""Telling a matrix's entries from its title, header and row labels.

A damaged row must never pass for a title or a header, since the tests after it would be renumbered.
So whatever is dropped has to look unlike data, and is named in a note.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ..api.design import MAX_CELLS
from ..api.inputs import InputError, shown, within_limit
from ..fast.columns import Bits
from .table import HEAD_ROWS, SPACE, Row, Table, place, without_margin

LABEL_CHOICES = ("none", "header", "rows", "both")
NOT_A_BIT = 2


class _Bits(dict[str, int]):
    def __missing__(self, cell: str) -> int:
        match = re.fullmatch(r"([01])(?:[.,]0*)?(?:e[+-]?0+)?|(true)|false", cell.lower())
        if match is None:
            return NOT_A_BIT
        if len(cell) < 30:
            self[cell] = bool(match[2]) or match[1] == "1"
        return bool(match[2]) or match[1] == "1"


bit = _Bits().__getitem__


@dataclass(frozen=True)
class Grid:
    """A matrix as it lies in its file."""

    cells: Bits
    row_labels: tuple[str, ...] | None = None
    column_labels: tuple[str, ...] | None = None
    corner: str = ""


def read_grid(table: Table, labels: str | None, notes: list[str]) -> Grid:
    """Split a table into entries and labels. `labels` is one of LABEL_CHOICES, or None to tell."""
    head, rest = _head_and_rest(without_margin(table.rows))
    width = _usual_width(head)
    start = next(j for j, row in enumerate(head) if len(row.cells) == width and _is_data(row.cells))
    if start == 0 and labels in ("header", "both"):
        start = 1
    above, body = head[:start], chain(head[start:], rest)

    header = _header(above[-1], width, table.separator, labels) if above else None
    firsts, entries = [], bytearray()
    for row in body:
        entries += _entries(row, width)
        firsts.append((row.line, row.cells[0]))
        within_limit("the number of cells in the matrix", len(entries), MAX_CELLS + len(firsts))
    if not firsts:
        raise InputError("there is a header, and no row below it")
    for row in above[:-1] if header else above:
        _check_title(row, width, firsts[0][1])
        notes.append(f"line {row.line} is skipped as a title")

    cells = np.frombuffer(entries, dtype=np.bool_).reshape(len(firsts), width)
    names = [name for _, name in firsts]
    labelled = _has_row_labels(firsts, header, width, labels)
    if labelled and _numbered(names):
        notes.append("the first column is read as row labels")
    if header and _numbered(header[1:]):
        notes.append(f"line {above[-1].line} is read as a header")
    if not labelled:
        return Grid(cells, column_labels=tuple(header) if header else None)
    if header is None:
        return Grid(cells[:, 1:], tuple(names))
    corner = header[0] if len(header) == width else ""
    return Grid(cells[:, 1:], tuple(names), tuple(header[len(header) - width + 1 :]), corner)


def _head_and_rest(rows: Iterator[Row]) -> tuple[list[Row], Iterator[Row]]:
    """Return the first rows, which decide the layout, and the others. Both are split into cells."""
    head = list(islice(rows, HEAD_ROWS))
    if not head:
        raise InputError("the file is empty")
    bare = [len(row.cells) == 1 and not row.cells[0].strip("01") for row in head]
    # In a short file, titles may outnumber the rows.
    if 2 * sum(bare) > len(head) or (bare[-1] and len(head) < 5):
        return list(map(_spread, head)), map(_spread, rows)
    return head, rows


def _usual_width(head: list[Row]) -> int:
    """Return the commonest length of the rows that hold data."""
    widths = Counter(len(row.cells) for row in head if _is_data(row.cells))
    if not widths:
        row = next((row for row in head if min(map(bit, row.cells)) != NOT_A_BIT), head[-1])
        _entries(row, len(row.cells))  # Names the bad cell, if there is one.
        raise InputError(f"line {row.line}: found no row of 0s and 1s, and this is no JSON design")
    return max(widths, key=lambda width: (widths[width], width))


def _spread(row: Row) -> Row:
    """Turn a row such as 0110 into cells. Words stay whole, so that a title stays one."""
    text = row.cells[0]
    mostly_bits = 2 * (text.count("0") + text.count("1")) >= len(text)
    return Row(row.line, list(text)) if len(row.cells) == 1 and mostly_bits else row


def _is_data(cells: list[str]) -> bool:
    return bool(cells[0]) and NOT_A_BIT not in map(bit, cells[1:] or cells)


def _entries(row: Row, width: int) -> bytes:
    """Return a row's entries, with a first cell that is no entry as 0: it may be a label."""
    values = bytes(map(bit, row.cells))
    if (column := values.find(NOT_A_BIT, 1 if width > 1 else 0)) >= 0:
        found = shown(row.cells[column]) if row.cells[column] else "an empty cell"
        hint = "; if the line is a header, give --labels" if row.line == 1 else ""
        raise InputError(f"{place(row.line, column)}: expected 0 or 1, found {found}{hint}")
    if len(values) != width:
        raise InputError(f"line {row.line} has {len(values)} cells, where others have {width}")
    return bytes([values[0] == 1]) + values[1:]


def _numbered(names: Sequence[str]) -> bool:
    return bool(names) and all(re.fullmatch("[0-9]+", name) for name in names)


def _look_like_labels(names: Sequence[str], expected: bool) -> bool:
    """Tell labels from entries, some of which may be mistyped."""
    if len(set(names)) < len(names) or not all(names):
        return False
    if expected or all(re.search(r"[^\W\d_]", name) and bit(name) == NOT_A_BIT for name in names):
        return True
    return len(names) >= 4 and not any(re.fullmatch(r"-?[0-9]*[.,][0-9]+", name) for name in names)


def _header(row: Row, width: int, separator: str, labels: str | None) -> list[str] | None:
    """Return the row above the matrix if it is a header, or None if it may be a title."""
    cells = row.cells
    if separator == SPACE and _numbered(cells[1:]):
        cells = [*cells[0].split(), *cells[1:]]  # "test 0 1 2" is a corner and three labels.
    if labels in ("none", "rows"):
        return None
    names = cells[1:] if len(cells) == width > 1 and bit(cells[0]) == NOT_A_BIT else cells
    expected = labels is not None or not cells[0]
    named_corner = names is not cells and _numbered(names) and not re.search(r"\d", cells[0])
    fits = len(cells) == width or len(cells) == width - 1 > 1
    if fits and _look_like_labels(names, expected or (named_corner and len(names) > 2)):
        return cells
    if fits and (repeated := [n for n, count in Counter(names).items() if count > 1 and n]):
        if bit(repeated[0]) == NOT_A_BIT:
            raise InputError(f"line {row.line}: the label {shown(repeated[0])} is repeated")
        _entries(row, width)
    if fits and not cells[0] and _is_data(["0", *cells[1:]]):
        raise InputError(f"{place(row.line, 0)}: expected 0, 1 or a label, found an empty cell")
    if labels is not None or (separator != SPACE and len(cells) > max(2, width // 2)):
        if fits or min(map(bit, cells)) != NOT_A_BIT:
            _entries(row, width)
        raise InputError(f"line {row.line} has {len(cells)} cells, where others have {width}")
    return None


def _check_title(row: Row, width: int, first_label: str) -> None:
    """Raise if a row above the matrix may be a damaged part of it."""
    first = row.cells[0]
    like_a_label = re.sub(r"\d", "", first) == re.sub(r"\d", "", first_label)
    bits = sum(bit(cell) != NOT_A_BIT for cell in row.cells)
    wordy = any(re.search(r"[^\W\d_]{2}|#", cell) for cell in row.cells)
    if bit(first) != NOT_A_BIT or like_a_label or 2 * bits > len(row.cells) or not wordy:
        _entries(row, width)
        raise InputError(f"line {row.line} is neither a title nor a row of the matrix")


def _has_row_labels(
    firsts: list[tuple[int, str]], header: list[str] | None, width: int, labels: str | None
) -> bool:
    """Say whether each row's first cell, given with its line, is a label and not an entry."""
    names = [name for _, name in firsts]
    strays = [(line, name) for line, name in firsts if bit(name) == NOT_A_BIT]
    expected = header is not None and (len(header) < width or not header[0])
    if labels is not None:
        expected = labels in ("rows", "both")
    if not expected and not strays:
        return False
    if width > 1 and (expected or labels is None):
        all_strays = header is not None and len(strays) == len(names) > 1
        if _look_like_labels(names, expected or all_strays):
            return True
        if 2 * len(strays) > len(names) + 1:
            seen: set[str] = set()
            for line, name in firsts:
                if not name or name in seen:
                    raise InputError(f"line {line}: the label {shown(name)} is empty or repeated")
                seen.add(name)
    if not strays:
        raise InputError(f"the header does not name each of the {width} columns of 0s and 1s")
    line, name = strays[0]
    raise InputError(
        f"{place(line, 0)}: expected 0 or 1, found {shown(name)}; "
        "if the column holds labels, give --labels"
    )
