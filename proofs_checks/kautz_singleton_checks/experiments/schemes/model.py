"""What a scheme is asked, and what it must offer."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Set
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from fractions import Fraction
from math import ceil
from typing import ClassVar, Protocol

import numpy as np

from kautz_singleton import InputError
from kautz_singleton.analysis.exposure import bits
from kautz_singleton.analysis.planner import MAX_PLANNED_BITS, MAX_RARITY_BITS
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.limits import within_limit
from kautz_singleton.fast.columns import Bits

from ..engine import MAX_SIMULATED_TESTS


class Basis(StrEnum):
    """The evidence that a scheme's size meets the target."""

    CERTIFIED = "certified"
    PROVED = "proved"
    EXACT = "exact formula"
    BOUND = "union bound"
    TUNED = "tuned"
    WORST_CASE = "worst case"

    @property
    def meaning(self) -> str:
        return {
            Basis.CERTIFIED: "the planner's bound on this matrix's error, in exact arithmetic",
            Basis.PROVED: "a bound on this matrix's error, which Coq proves",
            Basis.EXACT: "the error itself, on average over the random matrices",
            Basis.BOUND: "a bound on the error, on average over the random matrices",
            Basis.TUNED: "an estimate from separate trials, whose 95% interval meets the target",
            Basis.WORST_CASE: "the matrix is disjunct, so its error is 0",
        }[self]


class Stream(IntEnum):
    """Each use of chance has random numbers of its own, so no tuning sees a reported trial."""

    TUNING = 1
    MATRICES = 2
    REPORTED_SETS = 3

    def rng(self, seed: int, batch: int = 0) -> np.random.Generator:
        return np.random.default_rng([self.value, batch, seed])


@dataclass(frozen=True)
class Problem:
    """Find d uniform defectives among N items, with a probability of error of at most `error`."""

    items: int
    defectives: int
    error: Fraction
    seed: int = 0

    def __post_init__(self) -> None:
        integer("d =", self.defectives, 1, integer("N =", self.items, 2) - 1)
        if self.error == 1:
            raise InputError("the error target must be below 1, which any design meets")
        within_limit("log₂(N / error)", self.rarity, MAX_RARITY_BITS)
        within_limit("d·log₂(N / error)", self.defectives * self.rarity, MAX_PLANNED_BITS)

    @property
    def rarity(self) -> int:
        """log₂(N / error), rounded up. An error of 0 leaves log₂ N."""
        return bits(ceil(self.items / (self.error or Fraction(1))))

    def allowance(self) -> float:
        """Return the error, for a scheme that needs it to be above 0."""
        if self.error == 0:
            raise InputError("it is made for random defectives, so it needs an error above 0")
        return float(self.error)


class Built(Protocol):
    """A matrix with its decoder. An outcome has a bit for each test."""

    def measure(self, defectives: Set[int], /) -> Bits: ...
    def decode(self, outcome: Bits, /) -> Set[int]: ...


class Scheme(ABC):
    """A scheme whose parameters are chosen, and whose matrix is not yet built."""

    basis: ClassVar[Basis]
    is_random: ClassVar[bool] = False  # Its error is then an average over matrices too.

    @property
    @abstractmethod
    def tests(self) -> int: ...

    @property
    @abstractmethod
    def parameters(self) -> str: ...

    @abstractmethod
    def build(self, rng: np.random.Generator) -> Built: ...

    def check(self, trials: int) -> None:
        """Refuse to run, before anything large is allocated."""
        within_limit("the number of tests to simulate", self.tests, MAX_SIMULATED_TESTS)


def least(works: Callable[[int], bool], most: int, fewest: int = 1) -> int | None:
    """Return the least number that works, by bisection, or None if `most` does not."""
    if most < fewest or not works(most):
        return None
    return fewest + bisect_left(range(fewest, most), True, key=works)


def to_bits(item: int, length: int) -> Bits:
    """Return an item's binary digits, the lowest first."""
    return np.array([item >> place & 1 for place in range(length)], dtype=np.bool_)


def from_bits(rows: Bits) -> set[int]:
    """Return the items that the rows spell."""
    packed = np.packbits(rows, axis=1, bitorder="little")
    return {int.from_bytes(row.tobytes(), "little") for row in packed}
