"""Brute force on the reference, and exponentials with a known direction of rounding."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, pairwise, product
from math import comb

import gmpy2
import numpy as np

import kautz_singleton as ks
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.spec.model import Matrix


class Precomputed(ks.KautzSingleton):
    """A design whose columns the reference computes once. It can stand in a recursive design."""

    @cached_property
    def _table(self) -> Integers:
        return super()._supports(range(self.items))

    def _supports(self, items: Sequence[int]) -> Integers:
        return self._table[list(items)]


def subsets(count: int) -> list[frozenset[int]]:
    """Return every set of numbers below `count`, the empty one first."""
    return [frozenset(j for j in range(count) if bits >> j & 1) for bits in range(2**count)]


def with_columns(tests: int, columns: Sequence[frozenset[int]]) -> tuple[Matrix, ks.MatrixDesign]:
    """Return a matrix both as `spec/` takes it, and as the public functions do."""
    cells = [[test in column for column in columns] for test in range(tests)]
    return Matrix(tests, len(columns), columns.__getitem__), ks.MatrixDesign(cells)


def all_matrices(tests: int, items: int) -> Iterator[tuple[Matrix, ks.MatrixDesign]]:
    """Yield every matrix of this size."""
    return (with_columns(tests, columns) for columns in product(subsets(tests), repeat=items))


def outcomes(design: ks.Design, d: int) -> Iterator[tuple[frozenset[int], frozenset[int]]]:
    """Yield every d-set with its outcome."""
    columns = [frozenset(row) for row in design.supports(range(design.items)).tolist()]
    for chosen in combinations(range(design.items), d):
        yield frozenset(chosen), frozenset[int]().union(*(columns[i] for i in chosen))


def enumerated_error(design: ks.Design, d: int) -> Fraction:
    """Return P_e for the cover decoder."""
    sets = map(frozenset, combinations(range(design.items), d))
    wrong = sum(ks.cover_decode(design, ks.measure(design, S)) != S for S in sets)
    return Fraction(wrong, comb(design.items, d))


@cache
def positives_among(n: int, shared: int, p: Fraction) -> list[Fraction]:
    """Return the distribution of ŵ for a column with `shared` of its n tests truly positive."""
    chances = [Fraction(1)]
    for test in range(n):
        up = 1 - p if test < shared else p
        padded = [Fraction(0), *chances, Fraction(0)]
        chances = [fewer * up + same * (1 - up) for fewer, same in pairwise(padded)]
    return chances


@cache
def shared_tests(design: ks.Design, d: int) -> list[Fraction]:
    """Return the mean number of non-defective items that share 0, 1, ... tests with a d-set."""
    columns = design.matrix().T
    sets = np.array(list(combinations(range(design.items), d)), dtype=np.int64)
    shared = (columns[sets].any(axis=1) @ columns.T.astype(np.float32)).astype(np.int64)
    counts = np.bincount(shared.ravel(), minlength=design.weight + 1).tolist()
    counts[-1] -= d * len(sets)  # The defectives themselves.
    return [Fraction(count, comb(design.items, d)) for count in counts]


def expected_errors(
    design: ks.Design, d: int, p: Fraction, threshold: int
) -> tuple[Fraction, Fraction]:
    """Return the threshold decoder's mean false positives and negatives, from every d-set."""
    n, none = design.weight, Fraction(0)
    declared = [sum(positives_among(n, shared, p)[threshold:], none) for shared in range(n + 1)]
    positives = sum((mean * declared[s] for s, mean in enumerate(shared_tests(design, d))), none)
    return positives, d * (1 - declared[n])


def exp_below(x: Fraction) -> Fraction:
    """Return a number just below e^x, from MPFR."""
    with gmpy2.context(precision=300, round=gmpy2.RoundDown):
        return Fraction(*map(int, gmpy2.exp(gmpy2.mpfr(gmpy2.mpq(x))).as_integer_ratio()))


def exp_above(x: Fraction) -> Fraction:
    """Return a number just above e^x."""
    return 1 / exp_below(-x)
