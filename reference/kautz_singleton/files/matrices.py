"""Matrix files: text tables, workbooks, .npy arrays and Matrix Market."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from math import prod
from pathlib import Path

import numpy as np

from ..api.design import MAX_CELLS
from ..api.inputs import InputError, shown, within_limit
from ..fast.columns import Bits
from .atomic import atomic_write
from .grid import Grid, read_grid
from .source import FilePath, Source, library_errors
from .table import ITEM_WORDS, MAX_WORKBOOK_ROWS, TEST_WORDS, is_workbook, read_table

MAX_WORKBOOK_COLUMNS = 2**14
MAX_WRITTEN_CELLS = 5_000_000  # So that the sheet unpacks to less than our own reader allows.
NPY_MAGIC = b"\x93NUMPY"


def is_binary(source: Source) -> bool:
    """Say whether a file is in one of the two formats that are not text."""
    return is_workbook(source) or source.data.startswith(NPY_MAGIC)


def read_matrix(
    source: Source, transpose: bool | None, labels: str | None, sheet: str | None
) -> Grid:
    """Return a file's matrix as tests by items. Its content tells the format, not its name."""
    if source.data.startswith(NPY_MAGIC):
        grid = Grid(_as_bits(read_npy(source)))
    elif not is_binary(source) and source.text().read(99).lstrip().lower()[:8] == "%%matrix":
        grid = Grid(_matrix_market(source))
    else:
        grid = read_grid(read_table(source, sheet, "--matrix-sheet"), labels, source.notes)
    if transpose is None and (transpose := _rows_are_items(grid, source.notes)):
        source.notes.append("by its labels, the rows are items and the columns are tests")
    return Grid(grid.cells.T, grid.column_labels, grid.row_labels) if transpose else grid


def _rows_are_items(grid: Grid, notes: list[str]) -> bool:
    def are(words: str, labels: Sequence[str] | None) -> bool:
        pattern = re.compile(rf"(?<![a-z])(?:{words})s?(?![a-z])", re.IGNORECASE)
        odd = [label for label in labels or () if not pattern.search(label)]
        if mostly := 2 * len(odd) < len(labels or ()):
            notes.extend(f"{shown(label)} is part of the matrix too" for label in odd[:3])
        return mostly

    yes = are(ITEM_WORDS, grid.row_labels) | are(TEST_WORDS, grid.column_labels)
    no = are(TEST_WORDS, grid.row_labels) | are(ITEM_WORDS, grid.column_labels)
    if yes and no:
        raise InputError(
            "the labels do not tell items from tests: give --transpose if the rows are items, "
            "or --no-transpose if they are tests"
        )
    return yes or (not no and are(ITEM_WORDS, [grid.corner]))


def read_npy(source: Source) -> np.ndarray:
    """Return the numbers in a .npy file, without trusting the size that it declares."""
    with library_errors(".npy array"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About headers that an old numpy wrote.
        stream, npy = io.BytesIO(source.data), np.lib.format
        first = npy.read_magic(stream) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(
            stream
        )
        if dtype.kind not in "biuf":
            raise InputError(f"the array holds {dtype}, not numbers; pickles are never loaded")
        within_limit("the number of cells in the array", prod(shape), MAX_CELLS)
        if prod(shape) * dtype.itemsize > len(source.data):
            raise InputError(f"the file is too short for its array of shape {shape}")
        array: np.ndarray = np.load(io.BytesIO(source.data), allow_pickle=False)
        return array


def _matrix_market(source: Source) -> Bits:
    from scipy import io as scipy_io
    from scipy import sparse

    text = (source.text().read().strip() + "\n").encode()
    with library_errors("Matrix Market file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About the type that scipy will return in future.
        # Its reader stops at a character that it does not expect, and so takes "1,5" for 1.
        body = re.sub(rb"(?m)^\s*%.*", b"", text)
        if stray := re.search(rb"[^0-9eE.+\-\s]", body):
            raise InputError(f"the entries hold the character {stray[0].decode('latin-1')!r}")
        rows, columns, entries, layout, field, symmetry = scipy_io.mminfo(io.BytesIO(text))
        within_limit("the number of cells in the matrix", rows * columns, MAX_CELLS)
        if not rows * columns or (symmetry != "general" and rows != columns):
            raise InputError(f"a {symmetry} matrix cannot be {rows} by {columns}")
        if entries > 2 * len(text):
            raise InputError(f"the file is too short for its {entries} entries")
        each = (2 if layout == "coordinate" else 0) + (field != "pattern")
        lines = [len(line.split()) for line in body.splitlines() if line.strip()]
        if set(lines[1:]) - {each} or (field != "real" and re.search(rb"\.0*[1-9]|[eE]", body)):
            raise InputError(f"each entry of this {field} matrix must be a line of {each} numbers")
        matrix = scipy_io.mmread(io.BytesIO(text))
        if not sparse.issparse(matrix):
            return _as_bits(matrix)
        matrix.sum_duplicates()
        if len(wrong := np.flatnonzero((matrix.data != 0) & (matrix.data != 1))):
            row, column, value = (axis[wrong[0]] for axis in (matrix.row, matrix.col, matrix.data))
            raise InputError(f"entry ({row + 1}, {column + 1}) adds up to {value}, not 0 or 1")
        return _as_bits(matrix.astype(np.bool_).toarray())


def _as_bits(array: np.ndarray) -> Bits:
    if array.ndim != 2:
        raise InputError(f"a matrix has two dimensions, and this array has {array.ndim}")
    if (wrong := (array != 0) & (array != 1)).any():
        row, column = np.unravel_index(wrong.argmax(), array.shape)
        found = array[row, column]
        raise InputError(f"row {row + 1}, column {column + 1}: expected 0 or 1, found {found}")
    return array.astype(np.bool_)


def matrix_lines(matrix: Bits, separator: str = ",") -> Iterator[bytes]:
    """Yield a matrix as plain text, one line for each test."""
    line = np.full(2 * matrix.shape[1], ord(separator), dtype=np.uint8)
    line[-1] = ord("\n")
    for row in matrix:
        line[::2] = row + ord("0")
        yield line.tobytes()


def write_matrix(grid: Grid, path: FilePath) -> None:
    """Write a matrix in the format of the file's suffix, or else as CSV. Only .xlsx has labels."""
    suffix = Path(path).suffix.lower()
    with atomic_write(path) as stream:
        if suffix == ".npy":
            np.save(stream, grid.cells.astype(np.uint8))
        elif suffix == ".mtx":
            from scipy import io as scipy_io
            from scipy import sparse

            entries = sparse.coo_array(grid.cells).astype(np.int64)
            scipy_io.mmwrite(stream, entries, symmetry="general")
        elif suffix == ".xlsx":
            stream.write(_workbook(grid))
        else:
            separator = {".tsv": "\t", ".tab": "\t", ".txt": " "}.get(suffix, ",")
            stream.writelines(matrix_lines(grid.cells, separator))


def _workbook(grid: Grid) -> bytes:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    tests, items = grid.cells.shape
    within_limit("the number of items in a workbook", items, MAX_WORKBOOK_COLUMNS - 1)
    within_limit("the number of tests in a workbook", tests, MAX_WORKBOOK_ROWS - 1)
    within_limit("the number of cells in a workbook", (tests + 1) * (items + 1), MAX_WRITTEN_CELLS)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("matrix")

    def text(label: str) -> object:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", label))
        cell.data_type = "s"  # Or a label that starts with "=" would be a formula.
        return cell

    sheet.append([None, *map(text, grid.column_labels or [f"Item {j}" for j in range(items)])])
    names = grid.row_labels or [f"Test {i}" for i in range(tests)]
    for name, row in zip(names, grid.cells, strict=True):
        sheet.append([text(name), *row.astype(int).tolist()])
    book.save(content := io.BytesIO())
    return content.getvalue()
