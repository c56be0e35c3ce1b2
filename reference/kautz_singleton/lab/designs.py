"""Reading a design from any file that may hold one."""

from ..basics.errors import InputError
from ..basics.reading import MAX_MATRIX_BYTES, opened
from ..basics.writing import FilePath
from ..designs.matrix import MatrixDesign
from ..protocol.design_files import DesignFile, from_document
from .formats import encoding_notes
from .matrices import Origin, as_tests_by_items
from .matrices.forms import MatrixOptions, find_design
from .matrices.grid import Grid


def read_design(
    path: FilePath,
    *,
    transpose: bool | None = None,
    labels: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    one_based: bool | None = None,
) -> DesignFile:
    """Read a design file, a matrix or lists of members, or standard input for "-".

    `transpose` says whether a matrix's rows are items, and `labels` whether it has "none", a
    "header", labelled "rows" or "both". By default the file tells. `sheet` names a workbook's sheet
    or a MATLAB variable. `one_based` lets lists count one side from 1 though the other has a 0.
    """
    options = MatrixOptions(transpose, labels, sheet, one_based)
    return read_design_and_origin(path, options, encoding)[0]


def read_design_and_origin(
    path: FilePath, options: MatrixOptions, encoding: str | None
) -> tuple[DesignFile, Origin | None]:
    """Return what `read_design` does, and how the matrix lay in its file, if it is one."""
    with opened(path, MAX_MATRIX_BYTES, encoding) as source:
        found = find_design(source, options)
        if isinstance(found, Grid):
            grid, origin = as_tests_by_items(found, options.transpose)
            design, notes = MatrixDesign(grid.cells), (*encoding_notes(source), *grid.notes)
            return DesignFile(design, None, grid.column_labels, grid.row_labels, notes), origin
        if options.transpose or options.labels or options.sheet:
            raise InputError("--transpose, --labels and --matrix-sheet are for matrix files only")
        return from_document(found), None
