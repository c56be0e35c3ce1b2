"""A matrix and a defective set, over which the decoders are defined in plain logic.

The same definitions run in three worlds: one of any size, for proofs; a small unknown one, for
counterexamples that can be replayed; and small known ones, to be compared with the reference.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from kautz_singleton import MatrixDesign

from ..solvers.process import Model
from ..solvers.terms import constant, every, for_all, function, variable

# These are solver terms in an unknown world, and numpy's booleans and Python's integers in a known
# one.
Truth = Any
Thing = Any
Predicate = Callable[[Thing], Truth]


@dataclass(frozen=True)
class World:
    contains: Callable[[Thing, Thing], Truth]  # A test, and an item.
    defective: Predicate
    same: Callable[[Thing, Thing], Truth]
    every_test: Callable[[Predicate], Truth]
    every_item: Callable[[Predicate], Truth]

    def some_test(self, holds: Predicate) -> Truth:
        return ~self.every_test(lambda t: ~holds(t))

    def some_item(self, holds: Predicate) -> Truth:
        return ~self.every_item(lambda i: ~holds(i))

    def positive(self, test: Thing) -> Truth:
        """Eq. 1, without noise."""
        return self.some_item(lambda i: self.defective(i) & self.contains(test, i))

    def declared(self, item: Thing) -> Truth:
        """The cover decoder: the item is in no negative test."""
        return ~self.some_test(lambda t: self.contains(t, item) & ~self.positive(t))

    def covered_by_others(self, item: Thing) -> Truth:
        """Each of the item's tests holds another item that is defective."""

        def shared(t: Thing) -> Truth:
            return self.some_item(
                lambda j: ~self.same(j, item) & self.defective(j) & self.contains(t, j)
            )

        return self.every_test(lambda t: ~self.contains(t, item) | shared(t))

    def definite(self, item: Thing) -> Truth:
        """The item is declared, and is the only declared item in one of its tests."""

        def alone(t: Thing) -> Truth:
            return self.every_item(
                lambda j: self.same(j, item) | ~(self.contains(t, j) & self.declared(j))
            )

        return self.declared(item) & self.some_test(lambda t: self.contains(t, item) & alone(t))


def any_world() -> World:
    """Tests and items are uninterpreted sorts, so a proof holds at every size."""
    return World(
        function("contains", "Test", "Item", "Bool"),
        function("defective", "Item", "Bool"),
        lambda i, j: i.equals(j),
        lambda holds: for_all("Test", holds),
        lambda holds: for_all("Item", holds),
    )


def small_world() -> World:
    """Three tests and three items, with a variable for each entry and each item."""
    return World(
        lambda t, i: variable(f"m_{t}_{i}", "Bool"),
        lambda i: variable(f"s_{i}", "Bool"),
        lambda i, j: constant(i == j, "Bool"),
        lambda holds: every(map(holds, range(3))),
        lambda holds: every(map(holds, range(3))),
    )


def small_instance(model: Model) -> tuple[list[list[int]], set[int]]:
    """Return the matrix and the defective set of a counterexample in the small world."""
    matrix = [[model.integer(f"m_{t}_{i}") for i in range(3)] for t in range(3)]
    return matrix, {i for i in range(3) if model.integer(f"s_{i}")}


def known_world(matrix: Sequence[Sequence[int]], defectives: set[int]) -> World:
    return World(
        lambda t, i: np.bool_(matrix[t][i]),
        lambda i: np.bool_(i in defectives),
        lambda i, j: np.bool_(i == j),
        lambda holds: np.bool_(all(map(holds, range(len(matrix))))),
        lambda holds: np.bool_(all(map(holds, range(len(matrix[0]))))),
    )


def all_instances(
    tests: int, items: int
) -> Iterator[tuple[Sequence[Sequence[int]], MatrixDesign, set[int]]]:
    """Yield every matrix of this size, with every defective set."""
    rows = list(product((0, 1), repeat=items))
    for matrix in product(rows, repeat=tests):
        design = MatrixDesign(matrix)
        yield from ((matrix, design, {i for i in range(items) if row[i]}) for row in rows)


def where(holds: Predicate, count: int) -> set[int]:
    return {index for index in range(count) if holds(index)}
