"""Designs in any file: a design file, a matrix, or lists of members.

forms         the file -> its form, and so its reader
grid          a table of 0s and 1s -> its entries
labels        its first row and first column -> labels, or entries
members       any other table -> each owner's members
roster        their names -> positions
orientation   the labels -> whether the rows are tests or items
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...basics.errors import InputError
from ...basics.reading import MAX_MATRIX_BYTES, opened
from ...basics.writing import FilePath
from ...designs.matrix import MatrixDesign
from ...protocol.design_files import DesignFile, from_document
from ..formats import encoding_notes
from ..titles import skipped_note
from .forms import MatrixOptions, find_design
from .grid import Grid
from .members import describe_members, refuse_unpooled
from .orientation import notes_on_odd_labels, rows_are_items


class Origin(NamedTuple):
    """How a matrix lay in its file."""

    other_way: str  # The flag that reads the file the other way round.
    were_sorted: bool  # Its tests had no order in the file, so they were sorted by name.
    warnings: list[str]


def read_design(
    path: FilePath,
    *,
    transpose: bool | None = None,
    labels: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    one_based: bool | None = None,
    columns: Sequence[str] = (),
) -> DesignFile:
    """Read a design file, a matrix or lists of members, or standard input for "-".

    `transpose` says whether a matrix's rows are items, and `labels` whether it has "none", a
    "header", labelled "rows" or "both". By default the file tells. `sheet` names a workbook's sheet
    or a MATLAB variable. `one_based` lets lists count one side from 1 though the other has a 0.
    `columns` is --matrix-columns: the pools' and the samples', or only that of a matrix's labels.
    """
    columns = [columns] if isinstance(columns, str) else columns
    options = MatrixOptions(transpose, labels, sheet, one_based, columns)
    return read_design_and_origin(path, options, encoding)[0]


def read_design_and_origin(
    path: FilePath, options: MatrixOptions, encoding: str | None
) -> tuple[DesignFile, Origin | None]:
    """Return what `read_design` does, and how the matrix lay in its file, if it is one."""
    with opened(path, MAX_MATRIX_BYTES, encoding) as source:
        found = find_design(source, options)
        if isinstance(found, Grid):
            return _as_tests_by_items(found, options.transpose, encoding_notes(source))
        if options.transpose or options.labels or options.sheet or options.columns:
            flags = "--transpose, --labels, --matrix-columns and --matrix-sheet"
            raise InputError(f"{flags} are for matrix files only")
        return from_document(found), None


def _as_tests_by_items(
    grid: Grid, transpose: bool | None, notes: list[str]
) -> tuple[DesignFile, Origin]:
    """Turn a matrix if the flag, or else its labels, say so, and finish its notes."""
    notes = [*notes, *skipped_note(grid.titles), *grid.notes]
    doubts: list[str] = []
    if transpose is None:
        transpose, doubts = rows_are_items(grid)
        notes += notes_on_odd_labels(grid)
        if transpose:
            notes.append("by its labels, the rows are items and the columns are tests")
        notes += [doubt.rstrip(".") for doubt in doubts]  # Only `decode` shows the warnings.
    turned = Grid(grid.cells.T, grid.column_labels, grid.row_labels) if transpose else grid
    if grid.lists_members:
        refuse_unpooled(turned)
        notes.append(describe_members(turned, transpose))
    labels = turned.column_labels, turned.row_labels
    origin = Origin("--no-transpose" if transpose else "--transpose", grid.lists_members, doubts)
    return DesignFile(MatrixDesign(turned.cells), None, *labels, tuple(notes)), origin
