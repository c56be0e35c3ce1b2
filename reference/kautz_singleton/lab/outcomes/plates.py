"""Plates: a header 1, 2, 3, … above rows A, B, C, …, or the other way round."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...basics.errors import InputError
from ..cells import as_whole, is_result, is_whole
from ..headings import TESTS, heads
from ..names import well_in
from ..rows import Row, first_few, refuse_vanished_cells
from .entries import Entry, Found, Remarks

MOST_COLUMNS = 99


class Plate(NamedTuple):
    """A plate in a file."""

    header: Row
    columns: dict[int, str]  # The heading of each column that holds wells.
    rows: list[tuple[Row, str]]  # Each with its heading, which is the one above if it has none.

    def wells(self) -> Iterator[tuple[int, int, Entry]]:
        """Yield the line, the column and the entry of each well."""
        for row, side in self.rows:
            beside = [cell for j, cell in enumerate(row.cells) if j not in self.columns]
            for column, top in self.columns.items():
                name = top + side if is_whole(side) else side + top
                where = f"line {row.line}, well {name}"
                yield row.line, column, Entry(where, name, row.cell(column), beside)


def read_plate(plate: Plate, separator: str) -> Found:
    """Read a plate as a table of wells and their results."""
    rows = [row for row, _ in plate.rows]
    refuse_vanished_cells(rows, max(plate.columns), separator)
    first, last = plate.header.line, rows[-1].line
    entries = [entry for _, _, entry in plate.wells()]
    remarks = Remarks([f"the plate in lines {first} to {last}"])
    return Found("table", entries, remarks, range(first, last + 1))


def only_plate(rows: list[Row]) -> Plate | None:
    """Return the file's plate, if it has one. Several are refused."""
    plates = list(plates_in(rows))
    if len(plates) > 1:
        lines = first_few(str(plate.header.line) for plate in plates)
        raise InputError(f"there are plates below lines {lines}: choose one with --cells")
    return plates[0] if plates else None


def plates_in(rows: list[Row]) -> Iterator[Plate]:
    """Yield each header that counts, with the rows below it, if those have several headings."""
    start = 0
    while start < len(rows) - 2:
        header, start = rows[start], start + 1
        if columns := _columns_of_wells(header, rows[start]):
            found = list(_rows_of_wells((rows[j] for j in range(start, len(rows))), columns))
            if len({heading for _, heading in found}) > 1:
                yield Plate(header, columns, found)
                start += len(found)


def _columns_of_wells(header: Row, below: Row) -> dict[int, str]:
    """Return the place and the heading of a plate's columns, or nothing if this is no header."""
    columns = _counting_cells(header)
    if 0 in columns:  # Between spaces the empty corner has vanished.
        has_room = len(below.cells) > len(columns)
        columns = {column + 1: top for column, top in columns.items()} if has_room else {}
    if not columns:
        return {}
    corner, top = header.cell(min(columns) - 1), columns[min(columns)]
    is_a_row_of_readings = corner.isalpha() and _meet_at_a_well(corner, top)
    return {} if heads(TESTS, corner) or is_a_row_of_readings else columns


def _counting_cells(row: Row) -> dict[int, str]:
    """Return the first cells in a row that count on, as 1, 2, 3 or A, B, C do."""
    cells: dict[int, str] = {}
    for j, (before, after) in enumerate(pairwise(map(as_whole, row.cells))):
        if _follows(before, after):
            cells |= {j: before, j + 1: after}
        elif cells:
            break
    return cells


def _follows(before: str, after: str) -> bool:
    if is_whole(before) and is_whole(after):
        return int(after) == int(before) + 1 <= MOST_COLUMNS
    return len(before) == len(after) == 1 and before.isalpha() and ord(after) == ord(before) + 1


def _rows_of_wells(rows: Iterator[Row], columns: dict[int, str]) -> Iterator[tuple[Row, str]]:
    """Yield the rows of a plate with their headings, until one is no such row."""
    side, top = min(columns) - 1, columns[min(columns)]
    heading, last_line = "", 0
    for row in rows:
        is_continued = not row.cell(side) and row.line == last_line + 1
        if not (is_continued and _holds_results(row, columns)):
            heading = row.cell(side)
        if not _meet_at_a_well(heading, top):
            return
        yield row, heading
        last_line = row.line


def _holds_results(row: Row, columns: dict[int, str]) -> bool:
    is_a_header = all(as_whole(row.cell(column)) == top for column, top in columns.items())
    return not is_a_header and any(is_result(row.cell(column)) for column in columns)


def _meet_at_a_well(side: str, top: str) -> bool:
    """Say whether a row's and a column's headings are a well's letter and number."""
    letter, number = (top, side) if is_whole(side) else (side, top)
    return letter.isalpha() and is_whole(number) and well_in(letter + number) is not None
