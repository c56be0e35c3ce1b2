"""An explicit matrix."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..basics.errors import InputError
from ..basics.limits import within_limit
from ..fast.arithmetic import Integers
from ..fast.columns import NO_TEST, Bits
from .design import BLOCK_ENTRIES, MAX_CELLS, Design


class MatrixDesign(Design):
    """Any matrix of zeros and ones, given as tests by items (Section II).

    >>> sorted(MatrixDesign([[1, 1, 0], [0, 1, 1]]).column(1))
    [0, 1]
    """

    def __init__(self, matrix: ArrayLike) -> None:
        try:
            cells = np.asarray(matrix)
        except ValueError:
            raise InputError("the rows of a matrix must all have the same length") from None
        if cells.ndim != 2 or cells.size == 0:
            raise InputError("a matrix must have two dimensions, with a test and an item at least")
        within_limit("the number of cells in the matrix", cells.size, MAX_CELLS)
        if cells.dtype != np.bool_ and not ((cells == 0) | (cells == 1)).all():
            raise InputError("every entry of a matrix must be 0 or 1")
        self._columns: Bits = np.array(cells.T, dtype=np.bool_, order="C")
        self.tests, self.items = cells.shape
        parts = np.array_split(self._columns, 1 + self.items // BLOCK_ENTRIES)
        self.weight = int(max(part.sum(axis=1).max(initial=0) for part in parts))

    def _supports(self, items: Sequence[int]) -> Integers:
        supports = np.full((len(items), self.weight), NO_TEST, dtype=np.int64)
        for row, item in zip(supports, items, strict=True):
            (tests,) = self._columns[item].nonzero()
            row[: len(tests)] = tests
        return supports

    def _constructor_arguments(self) -> dict[str, object]:
        return {"matrix": self._columns.T}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MatrixDesign) and np.array_equal(self._columns, other._columns)

    def __hash__(self) -> int:
        return hash((self.tests, self.items, self.weight))

    def __repr__(self) -> str:
        return f"<MatrixDesign of {self.tests} tests and {self.items} items>"
