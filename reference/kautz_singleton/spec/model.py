"""The problem (Section II): find a set S of d defectives among N items, from t pooled tests."""

from collections.abc import Callable, Iterator, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import comb

# Chance is an argument: `below(n)` must return each of 0, ..., n - 1 with probability 1/n.
Below = Callable[[int], int]


@dataclass(frozen=True)
class Matrix:
    """A t × N binary matrix M (Section II). `column(i)` is the set of tests that item i is in.

    The column is a function, so a matrix with 2^200 columns is never written out.
    """

    t: int
    N: int
    column: Callable[[int], frozenset[int]]


def defective_sets(N: int, d: int) -> Iterator[frozenset[int]]:
    """Yield the C(N, d) possible defective sets, which are equally likely (Section II)."""
    return (frozenset(S) for S in combinations(range(N), d))


def random_defectives(N: int, d: int, below: Below) -> frozenset[int]:
    """Draw S uniformly from the possible defective sets (Section II), by Floyd's algorithm."""
    S: set[int] = set()
    for last in range(N - d, N):  # After each step, S is uniform among the items up to `last`.
        i = below(last + 1)
        S.add(last if i in S else i)
    return frozenset(S)


def random_noise(t: int, p: Fraction, below: Below) -> frozenset[int]:
    """Draw v, the tests that flip: each one independently, with probability p (Section II)."""
    return frozenset(test for test in range(t) if below(p.denominator) < p.numerator)


def measure(M: Matrix, S: Set[int], v: Set[int] = frozenset()) -> frozenset[int]:
    """Return the positive tests: Y = (the OR of the columns in S) ⊕ v (Eq. 1).

    >>> M = Matrix(t=4, N=3, column=lambda i: frozenset({i, i + 1}))
    >>> sorted(measure(M, S={0, 1})), sorted(measure(M, S={0, 1}, v={2, 3}))
    ([0, 1, 2], [0, 1, 3])
    """
    return frozenset(test for i in S for test in M.column(i)) ^ frozenset(v)


def error_probability(
    M: Matrix, d: int, p: Fraction, decode: Callable[[frozenset[int]], object]
) -> Fraction:
    """Return P_e = Pr(decode(Y) ≠ S), over the random S and the random v (Section II)."""
    total = Fraction(0)
    for flips in range(M.t + 1) if p > 0 else [0]:
        for v in combinations(range(M.t), flips):
            wrong = sum(decode(measure(M, S, set(v))) != S for S in defective_sets(M.N, d))
            total += p**flips * (1 - p) ** (M.t - flips) * Fraction(wrong, comb(M.N, d))
    return total
