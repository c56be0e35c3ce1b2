"""A table of 0s and 1s: where it starts, what is skipped, and its entries.

If a damaged row were skipped, the tests after it would be renumbered. So it is always refused.
"""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ...basics.errors import InputError, shown
from ...basics.limits import within_limit
from ...designs.design import MAX_CELLS
from ...fast.columns import Bits
from ..cells import NOT_A_BIT, bit, has_a_digit, has_a_word, is_bit, is_whole, mostly
from ..headings import NAMES, NOTES, ROW_NUMBERS, SIDES, UNNAMED, column_called, heads
from ..names import count_up, is_a_sample, number_in
from ..rows import Row, Table, first_repeat, without_margin
from ..titles import FEW_TITLES, is_title, skipped_columns
from .labels import DECLARED, are_numbers, fault_in, has_row_labels, header_in, refuse_unless_bits

FEWEST_UNMARKED_NOTES = 3


@dataclass(frozen=True)
class Grid:
    """A matrix as it lies in its file."""

    cells: Bits
    row_labels: tuple[str, ...] | None = None
    column_labels: tuple[str, ...] | None = None
    corner: str = ""  # The heading of the row labels.
    notes: tuple[str, ...] = ()
    titles: Sequence[Row] = ()  # That were skipped.
    lists_members: bool = False  # The file had lists of members, and not 0s and 1s.


def read_grid(table: Table, labels: str | None, label_column: str | None) -> Grid:
    """Return a table's matrix. `labels` is one of LABEL_CHOICES, or None to let the file tell."""
    has_header, has_labels = DECLARED[labels]
    rows, notes = _rows_of_entries(table, label_column)
    head = table.head_of(rows)
    width = _usual_width(head[table.preamble :] or head)
    start = next(j for j, row in enumerate(head) if len(row.cells) == width and _has_entries(row))
    if start == 0 and has_header:
        start = 1
    header = None
    if start and has_header is not False:
        header = header_in(head[start - 1], width, table.separator, bool(has_header))

    cells, firsts = _read_entries(chain(head[start:], rows), width)
    names = tuple(first.text for first in firsts)
    titles = head[: start - 1] if header else head[:start]
    for row in titles:
        refuse_unless_title(row, width, names[0])

    if header and are_numbers(header[1:]):
        notes.append(f"line {head[start - 1].line} is read as a header")
    if not has_row_labels(firsts, header, width, has_labels):
        refuse_unless_bits(firsts, header, width, has_labels)
        return Grid(cells, None, header, "", tuple(notes), titles)
    if are_numbers(names):
        notes.append("the first column is read as row labels")
    corner, column_labels = (header[0], header[1:]) if header else ("", None)
    return Grid(cells[:, 1:], names, column_labels, corner, tuple(notes), titles)


def refuse_unless_title(row: Row, width: int, first_label: str) -> None:
    """Raise if a row above the matrix is no title, or starts as the matrix's own rows do."""
    starts_alike = re.sub(r"\d", "", row.cells[0]) == re.sub(r"\d", "", first_label)
    if starts_alike or is_bit(row.cells[0]) or not is_title(row, is_bit):
        advice = "" if mostly(map(is_bit, row.cells)) else "; if it is a title, put # before it"
        raise InputError(f"{fault_in(row, width)}{advice}")


# One entry in each cell


def _rows_of_entries(table: Table, label_column: str | None) -> tuple[Iterator[Row], list[str]]:
    """Return the rows with 0110 as four cells, or without the columns of notes, and say which."""
    rows = without_margin(table.rows())
    head = table.head_of(rows)
    if not head:
        raise InputError("the file is empty")
    rows = chain(head, rows)
    if _are_bare_bits(head[table.preamble :] or head):
        return map(_spread, rows), []
    is_mostly_bits = (2 * _count_bits(row) >= max(3, len(row.cells)) for row in head)
    if start := next((j for j, is_data in enumerate(is_mostly_bits) if is_data), 0):
        return _labels_and_entries(rows, head[start - 1], head[start:], label_column)
    if label_column:
        raise InputError("one name in --matrix-columns is for a matrix of 0s and 1s with a header")
    return rows, []


def _are_bare_bits(rows: list[Row]) -> bool:
    """Say whether the rows are written as 0110, without separators."""
    bare = [row for row in rows if re.fullmatch("[01]+", row.text)]
    is_usual = 2 * len(bare) > len(rows) or (len(rows) <= FEW_TITLES + 1 and rows[-1] in bare)
    return is_usual and any(len(row.text) > 1 for row in bare)


def _spread(row: Row) -> Row:
    """Turn a row such as 0110 into cells. Words stay whole, so that a title stays one."""
    text = row.cells[0]
    is_mostly_bits = 2 * (text.count("0") + text.count("1")) >= len(text) > 0
    return Row(row.line, list(text)) if len(row.cells) == 1 and is_mostly_bits else row


def _labels_and_entries(
    rows: Iterator[Row], header: Row, body: list[Row], chosen: str | None
) -> tuple[Iterator[Row], list[str]]:
    """Put the row labels first, and drop the row numbers and the notes."""
    whole = header.with_corner(body)
    worded = (j for j, h in enumerate(whole.cells) if has_a_word(h) and not has_a_digit(h))
    columns = {j: [row.cell(j) for row in [whole, *body]] for j in (0, *worded)}
    labels = column_called(chosen, whole, "--matrix-columns") if chosen else _labels_among(columns)
    skipped = {j for j in columns if _holds_notes(*columns[j]) or _holds_names(*columns[j])}
    if labels == 1 or _numbers_the_rows(*columns[0]):
        skipped.add(0)
    if not (skipped := skipped - {labels}) and not labels:
        return rows, []

    def rearranged(row: Row) -> Row:
        """A 0 or 1 among the notes is an entry that has slipped, and so it stays."""
        row = whole if row == header else row
        rest = ((j, cell) for j, cell in enumerate(row.cells) if j != labels)
        kept = (cell for j, cell in rest if j not in skipped or (j and not chosen and is_bit(cell)))
        return row if row.line < header.line else Row(row.line, [row.cell(labels), *kept])

    return map(rearranged, rows), skipped_columns(whole, sorted(skipped))


def _labels_among(columns: dict[int, list[str]]) -> int:
    """If a column with "Pool 3" were skipped, a result for that pool would go by position."""
    naming = [j for j in columns if _holds_names(*columns[j])]
    distinct = (j for j, cells in columns.items() if all(cells) and not first_repeat(cells))
    wells = [j for j in distinct if heads(NAMES, columns[j][0]) and _holds_notes(*columns[j])]
    labels = next(iter(naming + wells), 0) if _numbers_the_rows(*columns[0]) else 0
    if others := [columns[j][0] for j in naming if j != labels]:
        raise InputError(
            f"both column {labels + 1} and {shown(others[0])} may name the rows: "
            f"choose one, as with --matrix-columns {shlex.quote(others[0])}"
        )
    return labels


def _numbers_the_rows(heading: str, *cells: str) -> bool:
    """The numbers that pandas and R write stay with their rows when those are sorted."""
    is_unnamed = heads(UNNAMED, heading) and mostly(map(is_whole, cells))
    return is_unnamed or (heads(ROW_NUMBERS, heading) and count_up(cells))


def _holds_names(heading: str, *cells: str) -> bool:
    """Say whether a column names pools or samples. One headed "Samples" may just count them."""
    is_headed = heads(SIDES, heading) and not heading.lower().endswith("s")
    are_pools = all(number_in(cell) is not None and cell[0].isalpha() for cell in cells)
    are_names = are_pools or all(map(is_a_sample, cells))
    return are_names or (is_headed and not mostly(map(is_bit, cells)))


def _holds_notes(heading: str, *cells: str) -> bool:
    """A column of notes has no 0 or 1. It is headed Notes, or has a few cells."""
    filled = list(filter(None, cells))
    is_marked = heads(NOTES, heading) or len(filled) >= FEWEST_UNMARKED_NOTES
    return is_marked and not any(map(is_bit, filled))


# The entries


def _usual_width(head: list[Row]) -> int:
    """Return the commonest length of the rows of entries."""
    widths = Counter(len(row.cells) for row in head if _has_entries(row))
    if not widths:
        row = next(filter(_count_bits, head), head[-1])
        if not all(map(is_bit, row.cells[1:] or row.cells)):
            raise fault_in(row, len(row.cells))
        raise InputError(f"line {row.line}: found no row of 0s and 1s, and this is no JSON design")
    return max(widths, key=lambda width: (widths[width], width))


def _has_entries(row: Row) -> bool:
    """Say whether a row is 0s and 1s, after a first cell that may be a label."""
    return bool(row.cells[0]) and NOT_A_BIT not in map(bit, row.cells[1:] or row.cells)


def _count_bits(row: Row) -> int:
    return len(row.cells) - bytes(map(bit, row.cells)).count(NOT_A_BIT)


def _read_entries(rows: Iterator[Row], width: int) -> tuple[Bits, list[Row]]:
    """Return the entries, with a label as 0, and the first cell of each row."""
    entries, firsts = bytearray(), []
    for row in rows:
        bits = bytes(map(bit, row.cells))
        if len(bits) != width or NOT_A_BIT in (bits[1:] or bits):
            raise fault_in(row, width)
        entries += bytes([bits[0] == 1]) + bits[1:]
        firsts.append(Row(row.line, row.cells[:1]))
        within_limit("the number of cells in the matrix", len(entries), MAX_CELLS + len(firsts))
    if not firsts:
        raise InputError("there is a header, and no row below it")
    return np.frombuffer(entries, dtype=np.bool_).reshape(len(firsts), width), firsts
