"""Unknown matrices and sets for `spec/` to run on, and the real ones in a counterexample."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, cast

from kautz_singleton.spec.model import Matrix

from ...solvers.operations import CountOf, holds_item, set_size
from ...solvers.process import Model
from ...solvers.sets import Collection, collection, everything
from ...solvers.terms import Term, distinct, function, some, variable
from ...solvers.translate import Native

SMALL = 2  # A counterexample to a claim about all sizes is sought among 2 × 2 matrices.


@dataclass(frozen=True)
class UnknownSet:
    """A set of numbers below `count`, with a variable for each."""

    name: str
    count: int

    def has(self, member: int) -> Term:
        return variable(f"{self.name}_{member}", "Bool")

    @property
    def unknown(self) -> Collection:
        return collection(range(self.count)).where(self.has)

    def found(self, model: Model) -> frozenset[int]:
        return frozenset(j for j in range(self.count) if model.integer(f"{self.name}_{j}"))


@dataclass(frozen=True)
class UnknownMatrix:
    """A t × N matrix, with a variable for each entry."""

    name: str
    t: int
    N: int

    def column(self, item: int) -> UnknownSet:
        return UnknownSet(f"{self.name}_{range(self.N)[item]}", self.t)

    @property
    def unknown(self) -> Matrix:
        columns = [self.column(item).unknown for item in range(self.N)]
        return Matrix(self.t, self.N, cast(Any, Native(columns.__getitem__)))

    def found(self, model: Model) -> Matrix:
        return Matrix(self.t, self.N, lambda item: self.column(item).found(model))


def written(M: Matrix) -> str:
    """Return a matrix as a witness shows it."""
    return f"the columns {[sorted(M.column(item)) for item in range(M.N)]}"


# A matrix of any size: tests and items are sorts of which nothing is known.
contains, flipped = function("contains", "Test", "Item", "Bool"), function("flips", "Test", "Bool")
TESTS, ITEMS, DEFECTIVES = everything("Test"), everything("Item"), variable("S", "Set")


def column_of(item: Term) -> Collection:
    return TESTS.where(lambda test: contains(test, item))


ANY_MATRIX = cast(Any, Matrix)(CountOf("Test"), CountOf("Item"), Native(column_of))
SMALL_MATRIX = UnknownMatrix("M", SMALL, SMALL)
SMALL_DEFECTIVES, SMALL_FLIPS = UnknownSet("S", SMALL), UnknownSet("v", SMALL)


def small_instance() -> Iterator[Term]:
    """Yield the premises that make the matrix of any size, S and v into the small ones."""
    tests, items = _named("Test", SMALL), _named("Item", SMALL)
    sets = _named("Set", 2**SMALL)
    for sort, names in [("Test", tests), ("Item", items), ("Set", sets)]:
        yield distinct(names) & everything(sort).all(_is_among(names))
    for i, t in product(range(SMALL), repeat=2):
        yield contains(tests[t], items[i]).equals(SMALL_MATRIX.column(i).has(t))
    for j in range(SMALL):
        yield holds_item(DEFECTIVES, items[j]).equals(SMALL_DEFECTIVES.has(j))
        yield flipped(tests[j]).equals(SMALL_FLIPS.has(j))
    for bits, chosen in enumerate(sets):
        yield set_size(chosen).equals(bits.bit_count())
        yield from (holds_item(chosen, items[j]).equals(bool(bits >> j & 1)) for j in range(SMALL))


def _named(sort: str, count: int) -> list[Term]:
    return [variable(f"{sort}{j}", sort) for j in range(count)]


def _is_among(names: Sequence[Term]) -> Any:
    return lambda value: some(value.equals(name) for name in names)
