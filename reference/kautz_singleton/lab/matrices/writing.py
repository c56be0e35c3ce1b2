"""Writing a matrix, in the format of the file's suffix."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...basics.limits import ENTRY_BYTES, within_memory
from ...basics.writing import FilePath, atomic_write
from ...fast.columns import Bits
from ...protocol.design_files import DesignFile
from ..formats.workbooks import workbook_of


def matrix_lines(matrix: Bits, separator: str = ",") -> Iterator[bytes]:
    """Yield a matrix as plain text, one line for each test."""
    line = np.full(2 * matrix.shape[1], ord(separator), dtype=np.uint8)
    line[-1] = ord("\n")
    for row in matrix:
        line[::2] = row + ord("0")
        yield line.tobytes()


def write_matrix(stored: DesignFile, path: FilePath) -> None:
    """Write a matrix in the format of the file's suffix, or else as CSV. Only .xlsx has labels."""
    cells, suffix = stored.design.matrix(), Path(path).suffix.lower()
    with atomic_write(path) as stream:
        if suffix == ".npy":
            np.save(stream, cells.astype(np.uint8))
        elif suffix == ".mtx":
            from scipy import io as scipy_io
            from scipy import sparse

            within_memory("the number of ones", int(np.count_nonzero(cells)), 3 * ENTRY_BYTES)
            entries = sparse.coo_array(cells).astype(np.int64)
            scipy_io.mmwrite(stream, entries, symmetry="general")
        elif suffix == ".xlsx":
            stream.write(workbook_of(cells, stored.test_labels, stored.item_labels))
        else:
            separator = {".tsv": "\t", ".tab": "\t", ".txt": " "}.get(suffix, ",")
            stream.writelines(matrix_lines(cells, separator))
