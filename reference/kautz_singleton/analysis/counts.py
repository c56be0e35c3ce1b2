"""How many of a non-defective item's tests are positive, exactly.

The sums alternate and would lose every digit in floats, so everything here is an integer. GMP
supplies them, being some tens of times faster than Python's own at these lengths.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from math import comb
from operator import sub
from typing import TYPE_CHECKING

import gmpy2

from ..basics.progress import counted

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
        for s, weight in enumerate(counted(self.weights, "layers")):
            for r, other_weight in enumerate(other.weights):
                weights[s + r] += weight * other_weight
        return Distribution(weights, self.total * other.total)


def choose(n: int, r: int) -> int:
    """Return C(n, r) as one of GMP's integers."""
    result: int
    if 500 < r < n // 16:  # Here GMP's own time grows with r², so choose a half at a time.
        half = r // 2
        result = gmpy2.divexact(choose(n, half) * choose(n - half, r - half), choose(r, half))
    else:
        result = gmpy2.comb(n, r)
    return result


def binomial(trials: int, chance: Fraction) -> Distribution:
    """Return the distribution of the number of successes."""
    yes, no = chance.numerator, chance.denominator - chance.numerator
    weights = [choose(trials, s) * yes**s * no ** (trials - s) for s in range(trials + 1)]
    return Distribution(weights, chance.denominator**trials)


def rootless(q: int, k: int, n: int) -> list[int]:
    """Return A(k, j) for j ≤ n: the nonzero polynomials of degree below k with no root on j points.

    Those whose only root among them is the last are its linear factor times one of lower degree.
    So A(k, j) = A(k, j - 1) - A(k - 1, j - 1), which reaches back through n degrees at most.
    """
    row = [0] * (n + 1)
    for degree in range(max(0, k - n), k + 1):
        row = list(accumulate(row[:-1], sub, initial=gmpy2.mpz(q) ** degree - 1))
    return row


@lru_cache(maxsize=1)  # A padded design is asked about with a dozen numbers of defectives.
def sharing_no_test(q: int, k: int, items: int, n: int) -> tuple[int, ...]:
    """Return B(j) for j ≤ n: the other items that share no test with a given one in j layers.

    N must be a·q^(k-1), and the points finite unless a = q.
    """
    a: int = items // q ** (k - 1)
    return tuple(
        same_top_digit + (a - 1) * (any_top_digit - same_top_digit) // (q - 1)
        for same_top_digit, any_top_digit in zip(
            rootless(q, k - 1, n), rootless(q, k, n), strict=True
        )
    )


def positive_tests(q: int, k: int, items: int, d: int, n: int, p: Fraction) -> Distribution:
    """Return the distribution of a non-defective item's positive tests, among n of its layers.

    The d defectives are uniform among the other items, and `sharing_no_test` must apply.
    """
    # clean[j] defective sets leave j given tests of the item without a defective.
    clean = [choose(others, d) for others in counted(sharing_no_test(q, k, items, n), "layers")]
    total = clean[0] * p.denominator**n
    negative = _after_noise(clean, p) if p else clean
    # After s differences, the last entry has s given tests positive and the other n - s negative.
    weights = []
    for s in counted(range(n + 1), "layers"):
        weights.append(comb(n, s) * negative[-1])
        negative = [before - after for before, after in pairwise(negative)]
    return Distribution(weights, total)


def _after_noise(clean: list[int], p: Fraction) -> list[int]:
    """Return the weight with which j given tests read negative, scaled by p's denominator^n."""
    # A test reads negative with probability p + (1 - 2p)·[it is clean].
    always, if_clean = p.numerator, p.denominator - 2 * p.numerator
    negative = []
    for _ in counted(range(len(clean)), "layers"):
        negative.append(clean[0] * p.denominator ** (len(clean) - 1))
        clean = [always * before + if_clean * after for before, after in pairwise(clean)]
    return negative
