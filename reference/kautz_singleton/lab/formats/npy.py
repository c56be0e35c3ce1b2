"""Arrays of numbers in numpy's .npy format, and the check that an array is a 0/1 matrix."""

import io
from math import prod
from typing import Any

import numpy as np

from ...basics.errors import InputError
from ...basics.limits import within_limit
from ...basics.reading import Source, library_errors
from ...designs.design import MAX_CELLS
from ...fast.columns import Bits


def is_npy(source: Source) -> bool:
    """Say whether a file starts as numpy's do."""
    return source.data.startswith(b"\x93NUMPY")


def read_npy(source: Source) -> np.ndarray:
    """Return the numbers in a .npy file, without trusting the size that it declares."""
    with library_errors(".npy array"):
        stream, npy = io.BytesIO(source.data), np.lib.format
        is_first = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        if dtype.kind not in "biuf":
            raise InputError(f"the array holds {dtype}, not numbers; pickles are never loaded")
        within_limit("the number of cells in the array", prod(shape), MAX_CELLS)
        if prod(shape) * dtype.itemsize > len(source.data):
            raise InputError(f"the file is too short for its array of shape {shape}")
        array: np.ndarray = np.load(io.BytesIO(source.data), allow_pickle=False)
        return array


def as_bits(array: Any) -> Bits:
    """Return a numpy array or a scipy sparse array, whose entries must all be 0 or 1."""
    if array.ndim != 2:
        raise InputError(f"a matrix has two dimensions, and this array has {array.ndim}")
    if not isinstance(array, np.ndarray):
        return _sparse_as_bits(array.tocoo())
    if (wrong := (array != 0) & (array != 1)).any():
        row, column = np.unravel_index(wrong.argmax(), array.shape)
        found = array[row, column]
        raise InputError(f"row {row + 1}, column {column + 1}: expected 0 or 1, found {found}")
    return array.astype(np.bool_)


def _sparse_as_bits(matrix: Any) -> Bits:
    matrix.sum_duplicates()
    if len(wrong := np.flatnonzero((matrix.data != 0) & (matrix.data != 1))):
        row, column, value = (axis[wrong[0]] for axis in (matrix.row, matrix.col, matrix.data))
        raise InputError(f"entry ({row + 1}, {column + 1}) adds up to {value}, not 0 or 1")
    cells: Bits = matrix.astype(np.bool_).toarray()
    return cells
