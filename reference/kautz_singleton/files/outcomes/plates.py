"""Results that lie as on a plate, and blocks of cells that the user points to."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from ...api.inputs import InputError
from ..cells import as_whole, is_result, is_whole
from ..names import TEST_HEADING, heads, in_order, well_in
from ..rows import Row, first_few
from .headings import Section, columns_of_tests, refuse_tests_alone, tests_named
from .options import Block
from .reading import Cell, Found, Reading
from .tables import refuse_vanished_cells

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
    plates = list(_plates(rows))
    if len(plates) > 1:
        lines = first_few([str(plate.header.line) for plate in plates])
        raise InputError(f"there are plates below lines {lines}: choose one with --cells")
    return plates[0] if plates else None


def read_plate(plate: Plate, rows: list[Row], reading: Reading) -> Found:
    """Read a plate, and skip the other rows."""
    refuse_vanished_cells([row for row, _ in plate.rows], max(plate.columns), reading)
    first, last = plate.header.line, plate.rows[-1][0].line
    reading.skipped += [[r for r in rows if r.line < first], [r for r in rows if r.line > last]]
    return _by_well(f"the plate in lines {first} to {last}", plate, list(plate.wells()))


def read_block(rows: list[Row], block: Block, reading: Reading) -> Found:
    """Read the block of --cells by the names around it, or else by position."""
    title, size = f"cells {reading.options.cells}", len(block.lines) * len(block.columns)
    inside = [row for row in rows if row.line in block.lines]
    refuse_vanished_cells(inside, block.columns[-1], reading)
    for plate in _plates(rows):
        wells = [w for w in plate.wells() if w[0].line in block.lines and w[1] in block.columns]
        if len(wells) != size:
            continue
        if _goes_by_well([name for _, _, name in wells], reading):
            return _by_well(title, plate, wells)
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
    if not any(any(row.cells[block.columns.start : block.columns.stop]) for row in inside):
        raise InputError(f"{title} are all empty")
    results = list(map(sheet.cell, in_reading_order(block, reading)))
    if reading.options.numeric:
        refuse_tests_alone(sheet.text((block.lines[0] - 1, block.columns[0])), results, reading)
    return Found(title, results=results)


def in_reading_order(block: Block, reading: Reading) -> list[Place]:
    """Return a block's places in the order of the tests: by --order, or else by columns."""
    order = reading.options.order or "columns"
    if min(len(block.lines), len(block.columns)) > 1:
        reading.note_order("", order)
        if not reading.options.order and reading.wells != in_order(reading.wells, order):
            reading.warnings.append(
                "The block is taken by columns, and the design does not list its wells in that "
                "order. Give --order rows or --order columns."
            )
    if order == "rows":
        return list(product(block.lines, block.columns))
    return [(line, column) for column, line in product(block.columns, block.lines)]


# By name


def _goes_by_well(names: list[str], reading: Reading) -> bool:
    """One well for each test, with names that the design lacks, is taken by position."""
    are_labels = bool(reading.wells) and all(reading.labelled(name) is not None for name in names)
    if len(set(names)) == len(names) == reading.tests:
        return are_labels
    return bool(reading.wells or reading.options.order) or len(names) == reading.tests


def _by_well(title: str, plate: Plate, wells: list[tuple[Row, int, str]]) -> Found:
    remarks = {
        row.line: [cell for j, cell in enumerate(row.cells) if j not in plate.columns]
        for row, _ in plate.rows
    }
    names = [Cell(f"line {row.line}, well {name}", name) for row, _, name in wells]
    results = [Cell(f"line {row.line}, well {name}", row.cell(j)) for row, j, name in wells]
    return Found(title, names, results, [remarks[row.line] for row, _, _ in wells])


def _by_names_beside(title: str, sheet: _Sheet, block: Block, reading: Reading) -> Found | None:
    """Match a block of one column, or of one row, with the tests that are named alongside it."""
    if (strip := _strip(sheet, block)) is None:
        return None
    section, own = strip
    others = [j for j in range(section.width) if j != own]
    for j in columns_of_tests(section, others, reading)[:1]:
        named = len(set(tests_named(section.columns[j].values(), reading).values()))
        if named == reading.tests or (not named and reading.options.order):
            results = list(map(sheet.cell, product(block.lines, block.columns)))
            beside = [row.cells for row in section.rows]
            names = [
                Cell(r.where, row.cell(j)) for r, row in zip(results, section.rows, strict=True)
            ]
            return Found(title, names, results, beside)
        if named or reading.wells:
            reading.warnings.append(
                f"The cells beside the block name only {named} of the {reading.tests} tests, "
                "so it is matched by position. Check those names."
            )
    if any(_are_shuffled_numbers([*section.columns[j].values()], reading) for j in others):
        reading.warnings.append(
            "The block is matched by position, but the numbers beside it are in another order. "
            "If they are the tests, give --columns TEST,RESULT."
        )
    return None


def _strip(sheet: _Sheet, block: Block) -> tuple[Section, int] | None:
    """Return a table that holds a block of one column, and that column. A row is turned upright."""
    top, left = block.lines[0], block.columns[0]
    if len(block.columns) == 1 and block.lines[-1] <= max(sheet, default=0):
        rows = [sheet.get(line, Row(line, [])) for line in block.lines]
        return Section(sheet.get(top - 1), rows), left
    if len(block.lines) == 1:
        above, *rows = (
            Row(j, [sheet.text((line, j)) for line in (top - 1, top, top + 1)])
            for j in range(left - 1, block.columns.stop)
        )
        return Section(above, rows), 1
    return None


def _are_shuffled_numbers(texts: list[str], reading: Reading) -> bool:
    """Say whether bare numbers could be all the tests, though not in the order of the lines."""
    tests = list(tests_named(texts, reading).values())
    return all(map(is_whole, texts)) and len(tests) == reading.tests and tests != sorted(tests)


# Finding plates


def _plates(rows: list[Row]) -> Iterator[Plate]:
    start = 0
    while start < len(rows) - 2:
        plate = _plate_below(rows, start)
        if plate is not None:
            yield plate
        start += 1 + (len(plate.rows) if plate else 0)


def _plate_below(rows: list[Row], start: int) -> Plate | None:
    """Return the plate that this row heads, if rows with at least two headings follow it."""
    header = rows[start]
    if not (columns := _counting_columns(header)):
        return None
    if 0 in columns:  # Between spaces the empty corner has vanished.
        if len(rows[start + 1].cells) <= len(columns):
            return None
        columns = {column + 1: top for column, top in columns.items()}
    side, top = min(columns) - 1, columns[min(columns)]
    corner = header.cell(side)
    if heads(TEST_HEADING, corner) or (corner.isalpha() and _meet_at_a_well(corner, top)):
        return None  # The row holds the numbers of tests, or is itself a row of readings.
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
    """Say whether two cells are neighbouring numbers, or neighbouring letters."""
    if is_whole(before) and is_whole(after):
        return int(after) == int(before) + 1 <= MOST_COLUMNS
    return len(before) == len(after) == 1 and before.isalpha() and ord(after) == ord(before) + 1


def _meet_at_a_well(side: str, top: str) -> bool:
    """Say whether a row's and a column's headings are a well's letter and number."""
    letter, number = (top, side) if is_whole(side) else (side, top)
    return letter.isalpha() and is_whole(number) and well_in(letter + number) is not None


def _continues(above: Row, row: Row, columns: dict[int, str]) -> bool:
    """Say whether a row without a heading is another line of the same wells."""
    is_a_header = all(as_whole(row.cell(column)) == top for column, top in columns.items())
    has_results = any(is_result(row.cell(column)) for column in columns)
    return row.line == above.line + 1 and has_results and not is_a_header
