"""The two random designs with the cover decoder, each sized by its exact error.

Given the outcome, the N - d other columns are covered independently. So the error, on average over
the matrices, is one sum over the number of positive tests.

The matrices are those of `spec/random_designs.py`. They are drawn here as lists of tests, since the
public designs store every cell, which takes about d times the room.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from math import ceil, log, sqrt

import numpy as np
from scipy.stats import binom

from kautz_singleton.analysis.search import Floats
from kautz_singleton.basics.limits import within_limit
from kautz_singleton.basics.progress import counted
from kautz_singleton.designs.design import MAX_TESTS

from .model import Basis, Problem, Scheme, least
from .scanning import Table, check_table

MAX_SIZED_DRAWS = 2**15  # The near-constant design's formula takes time in the square of this.


@dataclass(frozen=True)
class RandomDesign(Scheme):
    items: int
    t: int

    basis, is_random = Basis.EXACT, True

    @property
    def tests(self) -> int:
        return self.t


@dataclass(frozen=True)
class Bernoulli(RandomDesign):
    density: float

    @property
    def parameters(self) -> str:
        return f"density {self.density:.4g}"

    def check(self, trials: int) -> None:
        mean = self.t * self.density
        check_table(self.items, ceil(mean + 6 * sqrt(mean)), trials)  # The heaviest column, or so.

    def build(self, rng: np.random.Generator) -> Table:
        rows, last = [], np.full(self.items, -1, dtype=np.int32)
        while last.min() < self.t:  # The gaps between an item's tests are geometric.
            gaps = rng.geometric(self.density, self.items)
            rows.append(last := np.minimum(last + gaps, self.t).astype(np.int32))
        return Table(self.t, rows)


@dataclass(frozen=True)
class NearConstant(RandomDesign):
    draws: int

    @property
    def parameters(self) -> str:
        return f"{self.draws} draws for each item"

    def check(self, trials: int) -> None:
        check_table(self.items, self.draws, trials)
        super().check(trials)

    def build(self, rng: np.random.Generator) -> Table:
        return Table(
            self.t, list(rng.integers(self.t, size=(self.draws, self.items), dtype=np.int32))
        )


def bernoulli_error(items: int, d: int, density: float, t: int) -> float:
    negatives = np.arange(t + 1)
    log_chances = binom.logpmf(negatives, t, (1 - density) ** d)
    return _error(items - d, log_chances, np.power(1 - density, negatives))


def near_constant_error(items: int, d: int, draws: int, log_partitions: Floats, t: int) -> float:
    """`log_partitions` is the row of `partitions` for the defectives' d·draws draws."""
    positives = np.arange(1, min(t, d * draws) + 1)
    log_ways = log_partitions[positives] + np.cumsum(np.log(t + 1 - positives))
    return _error(items - d, log_ways - d * draws * log(t), (positives / t) ** draws)


def partitions() -> Iterator[Floats]:
    """Yield for m = 0, 1, ... the log of the ways to split m things into 0, ..., m sets."""
    row = np.zeros(1)
    while True:
        yield row
        joins_one = np.append(row[1:] + np.log(np.arange(1, len(row))), -np.inf)
        row = np.append(-np.inf, np.logaddexp(joins_one, row))


def _error(others: int, log_chances: Floats, covered: Floats) -> float:
    """Return the chance that some other item is covered, from each case's chance for one."""
    with np.errstate(divide="ignore"):
        some = -np.expm1(float(others) * np.log1p(-covered))
    return float((np.exp(log_chances) * some).sum())


def size_bernoulli(problem: Problem) -> Bernoulli:
    items, d, target = problem.items, problem.defectives, problem.allowance()

    def works(density: float, t: int) -> bool:
        return bernoulli_error(items, d, density, t) <= target

    # By the union bound, the usual density of 1/(d + 1) needs no more tests than this.
    best = Bernoulli(items, 3 * (d + 1) * problem.rarity, 1 / (d + 1))
    for percent in sorted(range(50, 151), key=lambda percent: abs(percent - 100)):
        density = percent / 100 / (d + 1)
        if t := least(partial(works, density), best.t - 1):
            best = Bernoulli(items, t, density)
    return best


def size_near_constant(problem: Problem) -> NearConstant:
    items, d, target = problem.items, problem.defectives, problem.allowance()

    def works(draws: int, log_partitions: Floats, t: int) -> bool:
        return near_constant_error(items, d, draws, log_partitions, t) <= target

    # At best half of the tests are positive, so each draw halves the items that are covered.
    all_draws = range(1, problem.rarity + 3)
    within_limit("the number of draws in its exact formula", d * all_draws[-1], MAX_SIZED_DRAWS)
    found, rows = list[NearConstant](), islice(partitions(), d, None, d)
    for draws in counted(all_draws, "sizing steps"):
        budget = found[-1].t - 1 if found else MAX_TESTS
        if t := least(partial(works, draws, next(rows)), budget):
            found.append(NearConstant(items, t, draws))
    return found[-1]
