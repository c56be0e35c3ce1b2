"""Measurement matrices (Section II): t tests by N items, both counted from 0."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import ClassVar, NamedTuple

import numpy as np

from ..basics.arguments import collection, indices
from ..basics.errors import InputError, shown
from ..basics.limits import ENTRY_BYTES, within_limit, within_memory
from ..basics.progress import counted
from ..fast.arithmetic import Integers
from ..fast.columns import NO_TEST, Bits, counts, tests_in
from ..spec.construction import Point
from ..spec.model import Matrix
from .field import CheckedField
from .pickling import PickledByName

MAX_TESTS = 2**53  # Tests are JSON numbers, and many readers round above this.
MAX_LAYERS = 100_000
MAX_WEIGHT = 10_000_000
MAX_CELLS = 500_000_000
MAX_SCAN = 10**9
BLOCK_ENTRIES = 2**17

Threshold = Callable[[int], int]  # How many positive tests declare a column of this weight.
Blocks = Iterator[tuple[int, Integers | list[int]]]  # How many items were tried, and who passed.


class Code(NamedTuple):
    """Layers of tests that evaluate polynomials. Individual testing needs no field for that."""

    field: CheckedField | None
    k: int
    points: Sequence[Point]


class Design(PickledByName, ABC):
    """A t × N binary matrix M, in which M_ij = 1 puts item j in test i (Section II).

    A design is known by its columns, so it need never be written out.
    """

    kind: ClassVar[str] = "matrix"  # What JSON and messages call it.
    items: int  # N
    tests: int  # t
    weight: int  # The largest weight of a column.

    @abstractmethod
    def _supports(self, items: Sequence[int]) -> Integers:
        """Do the work of `supports`, for items that are known to be in range."""

    def supports(self, items: Iterable[int]) -> Integers:
        """Return the supports of some columns (Section II), as one row of tests for each item.

        A row is ascending. That of a column lighter than `weight` is filled up with -1.
        """
        chosen = indices("item", items, self.items)
        within_memory("the number of entries", len(chosen) * self.weight, ENTRY_BYTES)
        if len(chosen) <= block_size(self):
            return self._supports(chosen)
        # An item's digits can take many times the memory of its column.
        each = counted(blocks(self, chosen), "blocks")
        return np.concatenate([self._supports(block) for block in each])

    def column(self, item: int) -> frozenset[int]:
        """Return the tests that an item is in: the support of M_item (Section II)."""
        return tests_in(self.supports([item]))

    def matrix(self) -> Bits:
        """Return M written out, tests by items (Section II)."""
        within_limit("the number of cells in the matrix", self.tests * self.items, MAX_CELLS)
        matrix = np.zeros((self.tests, self.items), dtype=np.bool_)
        for block in counted(blocks(self, range(self.items)), "blocks"):
            supports = self.supports(block)
            row, place = np.nonzero(supports != NO_TEST)
            matrix[supports[row, place], block[0] + row] = True
        return matrix

    def plain_matrix(self) -> Matrix:
        """Return the design as `spec/` defines it, for those who judge the fast code.

        A kind builds it from its parameters, never from `supports`. A matrix has only its columns.
        """
        return Matrix(self.tests, self.items, self.column)

    def codes(self) -> list[Code]:
        """Return the codes that the design is made of, each level's once."""
        return []

    def describe(self) -> str:
        """Return the design's kind and size, with a line for each level if it has levels."""
        return f"a matrix of {size_in_words(self)}"

    def _scan_all(self, y: Integers, threshold: Threshold) -> Blocks:
        """Yield the items that reach their threshold. A kind may know a quicker way."""
        within_limit("the number of items to scan", self.items, MAX_SCAN)
        return by_columns(self, y, threshold, range(self.items))


class _Lookalike(Design):
    """An object that has what a design has, but is no subclass."""

    def __init__(self, other: Design) -> None:
        self._other = other

    def __getattr__(self, name: str) -> object:
        return getattr(self._other, name)

    def _supports(self, items: Sequence[int]) -> Integers:
        return self._other.supports(items)


def checked(design: Design) -> Design:
    """Return an argument that must be a design."""
    if not hasattr(design, "supports"):
        hint = ": pass its .design" if hasattr(design, "design") else ""
        raise InputError(f"expected a design, not {type(design).__name__}{hint}")
    return design if isinstance(design, Design) else _Lookalike(design)


def size_in_words(design: Design) -> str:
    return f"{shown(design.items)} items, {design.tests} tests"


def union(design: Design, items: Sequence[int]) -> frozenset[int]:
    """Return the tests that hold one of the items, with only a block of columns at a time."""
    within_memory(
        "the number of tests that may be positive", min(design.tests, len(items) * design.weight)
    )
    tests = set[int]()
    for block in counted(blocks(design, items), "blocks"):
        tests |= tests_in(design.supports(block))
    return frozenset(tests)


def block_size(design: Design) -> int:
    """Return how many columns of M (Section II) to hold at once, so that memory stays flat."""
    return 1 + BLOCK_ENTRIES // (1 + design.weight)


def blocks(design: Design, items: Iterable[int]) -> Iterator[list[int]]:
    """Cut items into blocks of that size."""
    remaining = iter(items)
    while block := list(islice(remaining, block_size(design))):
        yield block


def by_columns(design: Design, y: Integers, threshold: Threshold, items: Iterable[int]) -> Blocks:
    """Yield those of the items that reach their threshold, by computing every column."""
    for block in blocks(design, collection("item", items)):
        weights, hits = counts(design.supports(block), y)
        judged = zip(block, weights.tolist(), hits.tolist(), strict=True)
        yield len(block), [item for item, w, w_hat in judged if w_hat >= threshold(w)]
