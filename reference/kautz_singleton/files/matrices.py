"""Matrix files in every format: choosing the reader by the content, and writing by the suffix."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ..api.inputs import InputError, LimitError, shown
from ..api.memory import ENTRY_BYTES, within_memory
from ..fast.columns import Bits
from .arrays import as_bits, is_npy, read_npy
from .atomic import atomic_write
from .brackets import find_array
from .design_json import JsonObject
from .grid import Grid, check_title, read_grid
from .market import is_market, read_market
from .matlab import is_matlab, read_matlab
from .memberships import is_memberships, read_memberships
from .orientation import odd_labels, rows_are_items
from .rows import Row, Table, skipped_note
from .source import FilePath, Source
from .table import read_table
from .workbooks import is_workbook, workbook_of


@dataclass(frozen=True)
class MatrixOptions:
    """What the user has said about a matrix file. Where one is None, the file has to tell."""

    transpose: bool | None = None
    labels: str | None = None
    sheet: str | None = None
    one_based: bool | None = None


@dataclass(frozen=True)
class Origin:
    """How a matrix lay in its file."""

    transposed: bool = False  # Its rows were items.
    listed: bool = False  # It was lists of members, and not 0s and 1s.

    @property
    def other_way(self) -> str:
        """Return the flag that reads the file the other way round."""
        return "--no-transpose" if self.transposed else "--transpose"


def is_binary(source: Source) -> bool:
    """Say whether a file is in one of the formats that are not text."""
    return is_workbook(source) or is_npy(source) or is_matlab(source)


def is_json_matrix(body: JsonObject) -> bool:
    """Tell {"Pool 1": [1, 6], …} from a design file, whose "kind" and "items" are no arrays."""
    return bool(body) and all(isinstance(value, list) for value in body.values())


def read_matrix(
    source: Source, options: MatrixOptions, body: JsonObject | None = None
) -> tuple[Grid, Origin]:
    """Return a file's matrix as tests by items. `body` is its JSON object, if it is one."""
    grid, listed = (
        _as_it_lies(source, options) if body is None else _of_object(source, options, body)
    )
    transposed = options.transpose
    if transposed is None:
        source.notes += odd_labels(grid)
        if transposed := rows_are_items(grid):
            source.notes.append("by its labels, the rows are items and the columns are tests")
    if transposed:
        grid = Grid(grid.cells.T, grid.column_labels, grid.row_labels)
    if listed:
        _refuse_unpooled(grid)
        source.notes.append(_describe_lists(grid, bool(transposed)))
    return grid, Origin(bool(transposed), listed)


def _refuse_unpooled(grid: Grid) -> None:
    """Lists with one sample in each pool are a table of results, or cells that were not split."""
    if grid.cells.sum(axis=1).max() < 2:
        raise InputError(
            "no pool lists two samples, so this is no design: give each member a cell of its own"
        )


def _describe_lists(grid: Grid, transposed: bool) -> str:
    def span(labels: tuple[str, ...] | None) -> str:
        return f"{shown(labels[0])} to {shown(labels[-1])}" if labels else "counted from 0"

    tests = f"{grid.cells.shape[0]} tests ({span(grid.row_labels)})"
    items = f"{grid.cells.shape[1]} items ({span(grid.column_labels)})"
    form = "the tests of each item" if transposed else "the items of each test"
    return f"read as {form}, with {tests} and {items}"


def _as_it_lies(source: Source, options: MatrixOptions) -> tuple[Grid, bool]:
    """Return the file's matrix, and whether it was given as lists of members."""
    if is_npy(source):
        return Grid(as_bits(read_npy(source))), False
    if is_matlab(source):
        return Grid(read_matlab(source, options.sheet)), False
    if not is_workbook(source):
        if is_market(source):
            return Grid(read_market(source)), False
        if array := find_array(source, lines_are_rows=True):
            for row in array.titles:
                check_title(row, len(row.cells), "0")
            source.notes += skipped_note([array.titles])
            return _of_array(source, options, array.table)
    return _of_table(source, options, read_table(source, options.sheet, "--matrix-sheet"))


def _of_object(source: Source, options: MatrixOptions, body: JsonObject) -> tuple[Grid, bool]:
    """Read each key as the label of a row, or a lone key as the name of the whole matrix."""
    rows: list[list[object]] = [
        [key, *value] for key, value in body.items() if isinstance(value, list)
    ]
    inner = [row for row in rows[0][1:] if isinstance(row, list)]
    is_wrapped = len(rows) == 1 and len(inner) == len(rows[0]) - 1 > 0
    cells = [list(map(str, row)) or [""] for row in (inner if is_wrapped else rows)]
    table = Table(partial(iter, [Row(*row) for row in enumerate(cells, 1)]))
    if is_wrapped:
        return _of_array(source, options, table)
    return _of_table(source, replace(options, labels="rows"), table)


def _of_array(source: Source, options: MatrixOptions, table: Table) -> tuple[Grid, bool]:
    """An array has no labels, but rows of two may be pairs, whose first entry is one."""
    if options.labels is None and any(len(row.cells) != 2 for row in table.rows()):
        options = replace(options, labels="none")
    return _of_table(source, options, table)


def _of_table(source: Source, options: MatrixOptions, table: Table) -> tuple[Grid, bool]:
    """A table is 0s and 1s if it can be read so, and otherwise it may be lists of members."""
    try:
        (grid, notes), listed = read_grid(table, options.labels), False
    except InputError as error:
        if isinstance(error, LimitError) or not is_memberships(table):
            raise
        (grid, notes), listed = read_memberships(table, options.labels, options.one_based), True
    source.notes += notes
    return grid, listed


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

            within_memory("the number of ones", int(np.count_nonzero(grid.cells)), 3 * ENTRY_BYTES)
            entries = sparse.coo_array(grid.cells).astype(np.int64)
            scipy_io.mmwrite(stream, entries, symmetry="general")
        elif suffix == ".xlsx":
            stream.write(workbook_of(grid.cells, grid.row_labels, grid.column_labels))
        else:
            separator = {".tsv": "\t", ".tab": "\t", ".txt": " "}.get(suffix, ",")
            stream.writelines(matrix_lines(grid.cells, separator))
