"""Reading a sheet of an .xlsx workbook, and writing a matrix as one."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice

from ...basics.errors import InputError, shown
from ...basics.limits import within_limit
from ...basics.reading import MAX_UNPACKED_BYTES, Source, library_errors
from ...fast.columns import Bits
from ..rows import Row, trimmed

MAX_READ_CELLS = 10_000_000
MAX_WRITTEN_CELLS = 5_000_000  # So that the sheet unpacks to less than our own reader allows.
MAX_ROWS = 2**20
MAX_COLUMNS = 2**14

_NPZ = "this is an .npz archive: save its array with numpy.save, or if sparse scipy.io.mmwrite"
_ZIP = "this is a zip archive or an .ods file: unpack it, or save it as .xlsx or CSV"
_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")


def is_workbook(source: Source) -> bool:
    """Say whether a file is a zip archive, as every .xlsx file is."""
    return source.data.startswith(b"PK\x03\x04")


def sheet_rows(source: Source, sheet: str | None, sheet_flag: str) -> list[Row]:
    """Return the rows of the named sheet, or of the only visible one that holds data."""
    import openpyxl

    with library_errors(".xlsx workbook"):
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        unpacked = sum(member.file_size for member in archive.infolist())
        within_limit("the unpacked size in bytes", unpacked, MAX_UNPACKED_BYTES)
        if "[Content_Types].xml" not in (parts := archive.namelist()):
            raise InputError(_NPZ if any(name.endswith(".npy") for name in parts) else _ZIP)
        load = partial(openpyxl.load_workbook, read_only=True)
        book = load(io.BytesIO(source.data), data_only=True)
        # A formula with no stored value would pass for an empty cell, so it is read as its text.
        pages = (archive.read(name) for name in parts if "sheet" in name)
        formulas = load(io.BytesIO(source.data)) if any(map(_FORMULA.search, pages)) else None
        filled: dict[str, Iterator[Row]] = {}
        for page in book.worksheets:
            if page.title == sheet or (sheet is None and page.sheet_state == "visible"):
                views = [page, formulas[page.title]] if formulas else [page]
                for view in views:
                    view.reset_dimensions()  # Writers misstate them.
                values = zip(*(view.iter_rows(values_only=True) for view in views), strict=True)
                rows = trimmed(_sheet_text(values))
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
        within_limit("the row number", line, MAX_ROWS)
        cells = within_limit("the number of cells", cells + len(views[0]), MAX_READ_CELLS)
        found = (a if a is not None else b for a, b in zip(views[0], views[-1], strict=True))
        yield line, ["" if value is None else str(value) for value in found]


def workbook_of(
    matrix: Bits, test_labels: Sequence[str] | None, item_labels: Sequence[str] | None
) -> bytes:
    """Return a workbook that holds a matrix, with its labels or with numbered ones."""
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    tests, items = matrix.shape
    within_limit("the number of items in a workbook", items, MAX_COLUMNS - 1)
    within_limit("the number of tests in a workbook", tests, MAX_ROWS - 1)
    within_limit("the number of cells in a workbook", (tests + 1) * (items + 1), MAX_WRITTEN_CELLS)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("matrix")

    def text(label: str) -> object:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", label))
        cell.data_type = "s"  # Or a label that starts with "=" would be a formula.
        return cell

    sheet.append([None, *map(text, item_labels or [f"Item {j}" for j in range(items)])])
    names = test_labels or [f"Test {i}" for i in range(tests)]
    for name, row in zip(names, matrix, strict=True):
        sheet.append([text(name), *row.astype(int).tolist()])
    book.save(content := io.BytesIO())
    return content.getvalue()
