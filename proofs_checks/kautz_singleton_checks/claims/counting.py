"""Brute force on the reference, and exponentials with a known direction of rounding."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise
from math import comb

import gmpy2

import kautz_singleton as ks
from kautz_singleton.fast.arithmetic import Integers


class Tabled(ks.KautzSingleton):
    """A design whose columns the reference computes once. It can stand in a recursive design."""

    @cached_property
    def _table(self) -> Integers:
        return super()._supports(range(self.items))

    def _supports(self, items: Sequence[int]) -> Integers:
        return self._table[list(items)]


def decodings(design: ks.Design, d: int) -> Iterator[tuple[frozenset[int], frozenset[int]]]:
    """Yield every d-set, with what the cover decoder makes of its outcome."""
    for defectives in map(frozenset, combinations(range(design.items), d)):
        yield defectives, ks.cover_decode(design, ks.measure(design, defectives))


def enumerated_error(design: ks.Design, d: int) -> Fraction:
    """Return P_e for the cover decoder."""
    wrong = sum(defectives != found for defectives, found in decodings(design, d))
    return Fraction(wrong, comb(design.items, d))


def positives_among(n: int, shared: int, p: Fraction) -> list[Fraction]:
    """Return the distribution of ŵ for a column with `shared` of its n tests truly positive."""
    chances = [Fraction(1)]
    for test in range(n):
        up = 1 - p if test < shared else p
        padded = [Fraction(0), *chances, Fraction(0)]
        chances = [fewer * up + same * (1 - up) for fewer, same in pairwise(padded)]
    return chances


def exp_below(x: Fraction) -> Fraction:
    """Return a number just below e^x, from MPFR."""
    with gmpy2.context(precision=300, round=gmpy2.RoundDown):
        return Fraction(*map(int, gmpy2.exp(gmpy2.mpfr(gmpy2.mpq(x))).as_integer_ratio()))


def exp_above(x: Fraction) -> Fraction:
    """Return a number just above e^x."""
    return 1 / exp_below(-x)
