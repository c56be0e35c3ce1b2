"""MATLAB's .mat files, of versions 5 to 7.

scipy's reader trusts the types and sizes that a file declares, and a wrong one can crash it. So the
file is unpacked here, within a limit, and scipy is given only numeric variables whose parts fit.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...basics.errors import InputError, shown
from ...basics.limits import within_limit
from ...basics.reading import MAX_UNPACKED_BYTES, Source, library_errors
from ...designs.design import MAX_CELLS
from ...fast.columns import Bits
from .npy import as_bits

# From MathWorks' "MAT-File Format". An element is a tag, which gives its type and size, then data.
HEADER_BYTES, TAG_BYTES = 128, 8
VARIABLE, COMPRESSED = 14, 15
PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16}  # Numbers, and the text of a name.
SPARSE_CLASS, DENSE_CLASSES = 5, range(6, 16)
COMPLEX_FLAG = 0x800
VERSION_7_3 = (b"\0\2IM", b"\2\0MI")  # The end of the header, in both byte orders.


def is_matlab(source: Source) -> bool:
    """Say whether a file has the header of a .mat file."""
    return source.data.startswith(b"MATLAB") and source.data[126:HEADER_BYTES] in (b"IM", b"MI")


def read_matlab(source: Source, name: str | None) -> tuple[str, Bits]:
    """Return the named variable, or else the only one with several rows and columns, by name."""
    from scipy import io as scipy_io

    if source.data[124:HEADER_BYTES] in VERSION_7_3:
        raise InputError("this is a .mat file of version 7.3: save it again with the option -v7")
    with library_errors(".mat file"):
        checked = _numeric_variables(source.data)
        shapes = {found: shape for found, shape, _ in scipy_io.whosmat(io.BytesIO(checked))}
        name = _choose(shapes, name)
        rows, columns = shapes[name]
        within_limit("the number of cells in the matrix", rows * columns, MAX_CELLS)
        matrix = scipy_io.loadmat(io.BytesIO(checked), variable_names=[name], spmatrix=False)[name]
        if not isinstance(matrix, np.ndarray):
            _check_indices(matrix)
        return name, as_bits(matrix)


def _choose(shapes: dict[str, tuple[int, ...]], name: str | None) -> str:
    flat = [found for found, shape in shapes.items() if len(shape) == 2 and min(shape) > 0]
    matrices = [found for found in flat if min(shapes[found]) > 1] or flat
    if not matrices:
        raise InputError("no variable is a matrix of real numbers")
    if name in flat:
        return name
    if name is None and len(matrices) == 1:
        return matrices[0]
    names = ", ".join(map(shown, matrices))
    raise InputError(f"the matrices here are {names}: choose one with --matrix-sheet")


def _check_indices(sparse: Any) -> None:
    sparse.check_format(full_check=True)
    if (sparse.indptr[1:] < sparse.indptr[:-1]).any():  # scipy omits this if there is no entry.
        raise ValueError("the columns of a sparse matrix overlap")


def _numeric_variables(data: bytes) -> bytes:
    """Return the file uncompressed, and without its text, cell arrays and structures."""
    order = "<" if data[126:HEADER_BYTES] == b"IM" else ">"
    kept, unpacked = [data[:HEADER_BYTES]], 0
    for kind, body in _elements(memoryview(data)[HEADER_BYTES:], order):
        if kind == COMPRESSED:
            tag = zlib.decompressobj().decompress(body, TAG_BYTES)
            kind, size = struct.unpack(f"{order}II", tag)
            unpacked += size
            within_limit("the unpacked size in bytes", unpacked, MAX_UNPACKED_BYTES)
            body = _unpacked(body, TAG_BYTES + size)[TAG_BYTES:]
        if kind == VARIABLE and _is_numeric(body, order):
            kept += [struct.pack(f"{order}II", kind, len(body)), bytes(body)]
    return b"".join(kept)


def _unpacked(body: memoryview, size: int) -> memoryview:
    stream = zlib.decompressobj()
    data = stream.decompress(body, size + 1)
    if len(data) != size or not stream.eof:  # Only at its end is a stream's checksum compared.
        raise ValueError("a compressed variable does not have the size that it declares")
    return memoryview(data)


def _is_numeric(variable: memoryview, order: str) -> bool:
    """Say whether a variable is an array of real numbers, and raise if it is a damaged one."""
    parts = _elements(variable, order)
    _, flags = next(parts)
    flag_bits, _ = struct.unpack(f"{order}II", flags)
    array_class = flag_bits & 0xFF
    if flag_bits & COMPLEX_FLAG or array_class not in (SPARSE_CLASS, *DENSE_CLASSES):
        return False
    # The shape, the name and the values; a sparse array has two arrays of indices as well.
    kinds = [kind for kind, _ in parts]
    if len(kinds) != (5 if array_class == SPARSE_CLASS else 3) or not PLAIN_TYPES.issuperset(kinds):
        raise ValueError("a variable does not have the parts of an array")
    return True


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """Yield the type and the data of each element."""
    start = 0
    while start < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, start)
        if kind >> 16:  # A small element has its type, its size and its data all within the tag.
            yield kind & 0xFFFF, data[start + 4 : start + TAG_BYTES][: kind >> 16]
            start += TAG_BYTES
            continue
        start += TAG_BYTES
        if start + size > len(data):
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        start += size if kind == COMPRESSED else size + -size % TAG_BYTES
