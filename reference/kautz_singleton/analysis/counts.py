"""How many of a non-defective item's tests are positive, exactly.

The sums alternate and would lose every digit in floats, so everything here is an integer. GMP
supplies them, being some tens of times faster than Python's own at these lengths.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import comb
from typing import TYPE_CHECKING

import gmpy2

if TYPE_CHECKING:
    from fractions import Fraction as Rational
else:
    Rational = gmpy2.mpq

__all__ = ["Distribution", "Rational", "binomial", "choose", "positive_tests"]


@dataclass(frozen=True)
class Distribution:
    """Pr(count = s) is `weights[s] / total`."""

    weights: Sequence[int]
    total: int

    def plus(self, other: "Distribution") -> "Distribution":
        """Return the distribution of the sum of two independent counts."""
        weights = [0] * (len(self.weights) + len(other.weights) - 1)
        for s, weight in enumerate(self.weights):
            for r, other_weight in enumerate(other.weights):
                weights[s + r] += weight * other_weight
        return Distribution(weights, self.total * other.total)


def choose(n: int, r: int) -> int:
    """Return C(n, r) as one of GMP's integers."""
    result: int = gmpy2.comb(n, r)
    return result


def binomial(trials: int, chance: Fraction) -> Distribution:
    """Return the distribution of the number of successes."""
    yes, no = chance.numerator, chance.denominator - chance.numerator
    weights = [choose(trials, s) * yes**s * no ** (trials - s) for s in range(trials + 1)]
    return Distribution(weights, chance.denominator**trials)


def rootless(q: int, k: int, j: int) -> int:
    """Return A(k, j): the nonzero polynomials of degree below k with no root on j given points."""
    terms: list[int] = [(-1) ** s * comb(j, s) * (q ** (k - s) - 1) for s in range(min(j + 1, k))]
    return sum(terms)


def sharing_no_test(q: int, k: int, items: int, j: int) -> int:
    """Return B(j): the other items that share no test with a given one in j given layers.

    N must be a·q^(k-1), and the points finite unless a = q.
    """
    a: int = items // q ** (k - 1)
    same_top_digit = rootless(q, k - 1, j)
    return same_top_digit + (a - 1) * (rootless(q, k, j) - same_top_digit) // (q - 1)


def positive_tests(q: int, k: int, items: int, d: int, n: int, p: Fraction) -> Distribution:
    """Return the distribution of a non-defective item's positive tests, among n of its layers.

    The d defectives are uniform among the other items, and `sharing_no_test` must apply.
    """
    # clean[j] defective sets leave j given tests of the item without a defective.
    clean = [choose(sharing_no_test(q, k, items, j), d) for j in range(n + 1)]
    total = clean[0] * p.denominator**n
    negative = _after_noise(clean, p) if p else clean
    # After s differences, the last entry has s given tests positive and the other n - s negative.
    weights = []
    for s in range(n + 1):
        weights.append(comb(n, s) * negative[-1])
        negative = [before - after for before, after in pairwise(negative)]
    return Distribution(weights, total)


def _after_noise(clean: list[int], p: Fraction) -> list[int]:
    """Return the weight with which j given tests read negative, scaled by p's denominator^n."""
    # A test reads negative with probability p + (1 - 2p)·[it is clean].
    always, if_clean = p.numerator, p.denominator - 2 * p.numerator
    negative = []
    while clean:
        negative.append(clean[0] * p.denominator ** (len(clean) - 1))
        clean = [always * before + if_clean * after for before, after in pairwise(clean)]
    return negative
