"""Results that lie as on a plate, and blocks of cells that the user points to."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from ...api.inputs import InputError
from ..cells import as_whole, is_blank, is_number, is_result, is_whole
from ..names import in_order, number_in, well_in
from ..rows import SPACE, Row, first_few
from .headings import TESTS, heads
from .options import Block
from .reading import Cell, Found, Reading
from .tables import is_unused, vanished_cells

MOST_COLUMNS = 99

Place = tuple[int, int]  # A line, and a column counted from 0.


class Plate(NamedTuple):
    """A header of numbers above rows with letters, or the other way round."""

    header: Row
    columns: dict[int, str]  # The heading of each column that holds wells.
    rows: list[tuple[Row, str]]  # Each with its heading, which is the one above if it has none.

    def wells(self) -> Iterator[tuple[Row, int, str]]:
        """Yield the row, the column and the name of each well."""
        for (row, side), (column, top) in product(self.rows, self.columns.items()):
            yield row, column, top + side if is_whole(side) else side + top

    def is_a_map(self) -> bool:
        """Say whether the wells hold names, such as "Pool 3", and not results."""
        filled = [text for row, j, _ in self.wells() if not is_blank(text := row.cell(j))]
        return 2 * sum(map(is_result, filled)) < len(filled)


class _Sheet(dict[int, Row]):
    """A file's rows by their line numbers."""

    def text(self, place: Place) -> str:
        line, column = place
        return self[line].cell(column) if line in self and column >= 0 else ""

    def cell(self, place: Place) -> Cell:
        from openpyxl.utils import get_column_letter

        return Cell(f"cell {get_column_letter(place[1] + 1)}{place[0]}", self.text(place))


def only_plate(rows: list[Row], reading: Reading) -> Plate | None:
    """Return the file's plate of results, if it has one and the user has asked for nothing else."""
    if reading.layout or reading.options.columns:
        return None
    plates = [plate for plate in _plates(rows) if not plate.is_a_map()]
    if len(plates) > 1:
        lines = first_few([str(plate.header.line) for plate in plates])
        raise InputError(f"there are plates below lines {lines}: choose one with --cells")
    return plates[0] if plates else None


def read_plate(plate: Plate, rows: list[Row], reading: Reading) -> Found:
    """Read a plate, and skip the other rows."""
    _check_alignment([row for row, _ in plate.rows], max(plate.columns), reading)
    first, last = plate.header.line, plate.rows[-1][0].line
    reading.skipped += [[r for r in rows if r.line < first], [r for r in rows if r.line > last]]
    return _by_well(f"the plate in lines {first} to {last}", plate, list(plate.wells()), reading)


def read_block(rows: list[Row], block: Block, reading: Reading) -> Found:
    """Read the block of --cells by the names around it, or else by position."""
    title, size = f"cells {reading.options.cells}", len(block.lines) * len(block.columns)
    _check_alignment([row for row in rows if row.line in block.lines], block.columns[-1], reading)
    for plate in _plates(rows):
        wells = [w for w in plate.wells() if w[0].line in block.lines and w[1] in block.columns]
        if len(wells) != size:
            continue
        if _goes_by_well([name for _, _, name in wells], reading):
            return _by_well(title, plate, wells, reading)
        if reading.wells:
            reading.warnings.append(
                f"The block holds the wells {wells[0][2]} to {wells[-1][2]}, which are not the "
                "design's wells, so it is matched by position. Check --cells."
            )
    sheet = _Sheet((row.line, row) for row in rows)
    if named := _by_names_beside(title, sheet, block, reading):
        return named
    if size != reading.tests:
        raise InputError(f"{reading.options.cells} has {size} cells, for {reading.tests} tests")
    if not any(row.cell(j) for row in rows if row.line in block.lines for j in block.columns):
        raise InputError(f"{title} are all empty")
    places = in_reading_order(block, reading)
    return Found(title, results=list(map(sheet.cell, places)))


def in_reading_order(block: Block, reading: Reading) -> list[Place]:
    """Return a block's places in the order of the tests: by --order, or else by columns."""
    order = reading.options.order or "columns"
    if min(len(block.lines), len(block.columns)) > 1:
        reading.how.append(f"taken by {order}")
        if not reading.options.order and reading.wells != in_order(reading.wells, order):
            reading.warnings.append(
                "The block is taken by columns, and the design does not list its wells in that "
                "order. Give --order rows or --order columns."
            )
    if order == "rows":
        return list(product(block.lines, block.columns))
    return [(line, column) for column, line in product(block.columns, block.lines)]


def _check_alignment(rows: list[Row], last_read: int, reading: Reading) -> None:
    for row in rows if reading.separator == SPACE else ():
        if 1 < len(row.cells) <= last_read:
            raise vanished_cells(row, last_read + 1)


# By name


def _goes_by_well(names: list[str], reading: Reading) -> bool:
    """One well for each test, with names that the design lacks, is taken by position."""
    are_labels = bool(reading.wells) and all(reading.labelled(name) is not None for name in names)
    if len(set(names)) == len(names) == reading.tests:
        return are_labels
    return bool(reading.wells or reading.options.order) or len(names) == reading.tests


def _by_well(
    title: str, plate: Plate, wells: list[tuple[Row, int, str]], reading: Reading
) -> Found:
    remarks = {
        row.line: [cell for j, cell in enumerate(row.cells) if j not in plate.columns]
        for row, _ in plate.rows
    }
    names, results = [], []
    for row, column, name in wells:
        if reading.keeps(name, remarks[row.line]) and not is_unused(
            name, row.cell(column), reading
        ):
            where = f"line {row.line}, well {name}"
            names.append(Cell(where, name))
            results.append(Cell(where, row.cell(column)))
    return Found(title, names, results)


def _by_names_beside(title: str, sheet: _Sheet, block: Block, reading: Reading) -> Found | None:
    """Match one column with the tests named to its left, or one row with those named above it."""
    for heading, places in _margins(sheet, block):
        # Bare numbers may only count the rows, unless their heading says that they are tests.
        is_headed = heads(TESTS, sheet.text(heading))
        texts = {text for text in map(sheet.text, places) if is_headed or not is_number(text)}
        labelled = len({reading.labelled(text) for text in texts} - {None})
        if labelled == reading.tests or _numbers_every_test(texts, reading.tests):
            pairs = zip(places, product(block.lines, block.columns), strict=True)
            kept = [pair for pair in pairs if reading.keeps(sheet.text(pair[0]))]
            return Found(title, [sheet.cell(n) for n, _ in kept], [sheet.cell(r) for _, r in kept])
        if 2 * labelled > reading.tests:
            reading.warnings.append(
                f"The cells beside the block name only {labelled} of the {reading.tests} tests, "
                "so it is matched by position. Check those names."
            )
    return None


def _margins(sheet: _Sheet, block: Block) -> Iterator[tuple[Place, list[Place]]]:
    """Yield each line of places that may name a block's cells, after the place of its heading."""
    top, left = block.lines[0], block.columns[0]
    if len(block.columns) == 1 and block.lines[-1] in sheet and top in sheet:
        for column in reversed(range(min(left, len(sheet[top].cells)))):
            yield (top - 1, column), [(line, column) for line in block.lines]
    elif len(block.lines) == 1:
        yield (top - 1, left - 1), [(top - 1, column) for column in block.columns]


def _numbers_every_test(names: set[str], tests: int) -> bool:
    numbers = {number_in(name) for name in names} - {None}
    return any(
        numbers == set(range(first, first + tests)) for first in (0, 1) if len(numbers) == tests
    )


# Finding plates


def _plates(rows: list[Row]) -> Iterator[Plate]:
    start = 0
    while start < len(rows) - 2:
        plate = _plate_below(rows, start)
        if plate is not None:
            yield plate
        start += 1 + (len(plate.rows) if plate else 0)


def _plate_below(rows: list[Row], start: int) -> Plate | None:
    header = rows[start]
    if not (columns := _counting_columns(header)):
        return None
    if 0 in columns:  # Between spaces the empty corner has vanished.
        if len(rows[start + 1].cells) <= len(columns):
            return None
        columns = {column + 1: top for column, top in columns.items()}
    side, top = min(columns) - 1, columns[min(columns)]
    corner = header.cell(side)
    if heads(TESTS, corner) or (corner.isalpha() and _meet_at_a_well(corner, top)):
        return None
    found: list[tuple[Row, str]] = []
    for row in (rows[j] for j in range(start + 1, len(rows))):
        if heading := row.cell(side):
            if not _meet_at_a_well(heading, top):
                break
            found.append((row, heading))
        elif found and _continues(found[-1][0], row, columns):
            found.append((row, found[-1][1]))
        else:
            break
    return Plate(header, columns, found) if len({heading for _, heading in found}) > 1 else None


def _counting_columns(row: Row) -> dict[int, str]:
    """Return the first cells in a row that count on, as 1, 2, 3 or A, B, C do."""
    columns: dict[int, str] = {}
    for j, (before, after) in enumerate(pairwise(map(as_whole, row.cells))):
        if _follows(before, after):
            columns |= {j: before, j + 1: after}
        elif columns:
            break
    return columns


def _follows(before: str, after: str) -> bool:
    if is_whole(before) and is_whole(after):
        return int(after) == int(before) + 1 <= MOST_COLUMNS
    return len(before) == len(after) == 1 and before.isalpha() and ord(after) == ord(before) + 1


def _meet_at_a_well(side: str, top: str) -> bool:
    letter, number = (top, side) if is_whole(side) else (side, top)
    return letter.isalpha() and is_whole(number) and well_in(letter + number) is not None


def _continues(above: Row, row: Row, columns: dict[int, str]) -> bool:
    """Say whether a row without a heading is another line of the same wells."""
    is_a_header = all(as_whole(row.cell(column)) == top for column, top in columns.items())
    has_results = any(is_result(row.cell(column)) for column in columns)
    return row.line == above.line + 1 and has_results and not is_a_header
