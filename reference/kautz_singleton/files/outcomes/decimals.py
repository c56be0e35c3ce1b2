"""Decimal commas, which may also separate cells or group thousands."""

import re
from collections.abc import Sequence
from fractions import Fraction

from ...api.inputs import InputError, exact, shown
from ..cells import is_bit, is_number, is_result, is_whole, without_bound
from ..rows import SPACE, Row
from ..source import Source
from ..table import cut_at, read_table
from .headings import tests_named
from .reading import Cell, Reading

_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}([.,][0-9]{3})+")


def rows_of(source: Source, reading: Reading) -> list[Row]:
    """Return a file's rows, without cutting a column of readings such as 35,2 at its commas."""
    block = reading.options.block
    table = read_table(source, reading.options.sheet, "--sheet", block.lines if block else None)
    rows = list(table.rows())
    judged = [
        row for row in rows if block is None or block.lines.start - 1 <= row.line < block.lines.stop
    ]
    may_be_one_column = block is None or block.columns == range(1)
    if table.separator == "," and may_be_one_column and _commas_are_decimal(judged, reading):
        reading.notes.append("the commas are read as decimal marks")
        table = cut_at(source, SPACE)
        rows = list(table.rows())
    reading.separator = table.separator
    return rows


def _commas_are_decimal(rows: list[Row], reading: Reading) -> bool:
    """Tell a column of readings such as 35,2 from a table, whose first cells name the tests."""
    body = [row.cells for row in rows if is_result(row.cells[0])]
    pairs = [cells for cells in body if len(cells) > 1]
    if len(body) < 2 or reading.layout in ("list", "table"):
        return False
    if not all(len(cells) == 2 and is_whole(cells[1]) for cells in pairs):
        return False
    if not reading.options.numeric:
        return len(body) > 2 and all(is_bit(",".join(cells)) for cells in body)
    titles = [row for row in rows if not is_result(row.cells[0])]
    has_two_headings = bool(titles) and len(titles[-1].cells) > 1
    firsts, seconds = (tests_named([cells[j] for cells in pairs], reading) for j in (0, 1))
    may_be_tests = firsts or (reading.options.block and len(seconds) == reading.tests)
    return reading.layout == "vector" or not (has_two_headings or may_be_tests)


def decimal_mark(cells: Sequence[Cell], reading: Reading) -> str:
    """Return the readings' decimal mark, or raise if they leave it in doubt."""
    if reading.options.decimal is not None:
        return {"point": ".", "comma": ","}[reading.options.decimal]
    numbers = [cell for cell in cells if is_number(without_bound(cell.text))]
    points, commas = ([cell for cell in numbers if mark in cell.text] for mark in ".,")
    # The mark that does not belong with the separator may be grouping thousands.
    foreign = points if reading.separator == ";" else commas
    may_group = all(_GROUPED.fullmatch(without_bound(cell.text)) for cell in foreign)
    if foreign and ((points and commas) or may_group):
        raise InputError(
            f"{foreign[0].where}: the decimal mark in {shown(foreign[0].text)} is ambiguous: "
            "give --decimal point or --decimal comma"
        )
    return "," if commas else "."


def value_of(cell: Cell, mark: str) -> Fraction:
    """Return a reading exactly."""
    text, group = without_bound(cell.text).replace("−", "-"), "," if mark == "." else "."
    if re.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+([{mark}][0-9]*)?", text):
        text = text.replace(group, "")
    if group in text:
        raise InputError(
            f"{cell.where}: {shown(cell.text)} does not have the decimal mark {mark!r}"
        )
    return exact(f"{cell.where}: the reading", text.replace(mark, "."))
