"""Where the paper needs a correction or a choice. Each twin is the text as it is printed."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from math import ceil, factorial, log

import kautz_singleton as ks
from kautz_singleton.spec.recursion import (
    Level,
    individual_testing,
    recursive_matrix,
    theorem3_levels,
)
from kautz_singleton.spec.theorems import HALF

from ...catalog.designs import example
from ...catalog.fields import orders_up_to
from ..model import ENUMERATED, Instances, Step, claim, step, twin, unless
from ..tools.counting import Precomputed, exp_above, exp_below, outcomes
from ..tools.polynomials import root_counts
from .recursion import every_set_decodes
from .uniformity import uniform_when_truncated

SIZES = list(product((16, 500, 10**6, 2**64), (2, 3, 10), (Fraction(1, 10), Fraction(1, 1000))))


@claim("Appendix C, general N", ENUMERATED, runs="ks.recursive_decode")
def claim_correction_padding(deep: bool) -> Iterator[Step]:
    """The removed columns count as non-defective.

    Method: Direct computation.
    Range: All 45 sets for d = 2, N = 10.
    Twin: They count as defective.
    """
    yield step(every_set_decodes, 10, 2)
    yield twin(every_set_decodes, 10, 2, removed_are_defective=True)


def budget(printed: bool = False) -> Instances:
    for i in range(10):
        above = [Fraction(1, 2 ** (j + 1 if printed else 2 * j + 1)) for j in reversed(range(i))]
        expected, levels = [Fraction(1, 4**i), *above], theorem3_levels(2**2**i, 2, Fraction(1))
        total = sum(2**j * share for j, share in enumerate(reversed(expected)))
        yield unless(total <= 1, f"with {i} levels above the base, the shares add up to {total} ε")
        yield unless([share for _, share in levels] == expected, f"the levels are {levels}")


@claim("Appendix C, the unrolled sums", ENUMERATED, runs="theorem3_levels")
def claim_correction_budget(deep: bool) -> Iterator[Step]:
    """The level that is j below the top may err with probability ε/2^(2j+1), and these add up to at
    most ε over all copies.

    Method: Direct computation.
    Range: Up to 9 levels.
    Twin: It may err with probability ε/2^(j+1).
    """
    yield step(budget)
    yield twin(budget, printed=True)


def last_display(printed: bool = False) -> Instances:
    for items, n in product((2, 500, 10**6), (10, 100, 1000)):
        given, p = ks.Parameters(items, 10**6, 2, 1, 4 * n), Fraction(2, 5)
        flips = exp_below(-Fraction(9, 8) * (HALF - p) ** 2 * given.n)
        shared = exp_below(Fraction(n)) / 3**n
        expected = items * shared + 2 * items * flips * (items if printed else 1)
        ratio = ks.theorem2_bound(given, p) / expected
        yield unless(
            1 <= ratio < 1 + Fraction(1, 10**9),
            f"at N = {items}, it is {float(1 / ratio):.3g} times the corrected bound",
        )


@claim("Appendix B, last display", ENUMERATED, runs="theorem2_bound")
def claim_correction_last_display(deep: bool) -> Iterator[Step]:
    """The third term is 2e^(log N − …).

    Method: Direct computation.
    Range: Nine pairs of N and n, against MPFR.
    Twin: It is 2N e^(log N − …).
    """
    yield step(last_display)
    yield twin(last_display, printed=True)


def logarithms(natural: bool = False) -> Instances:
    for items, d, error in SIZES:
        n = ceil(log(items / error)) if natural else ks.theorem1_parameters(items, d, error=error).n
        yield unless(
            items * HALF**n <= error,
            f"N = {items}, N^-δ = {error} and n = {n} give N·2^-n = {items * HALF**n}",
        )
        n = ks.theorem2_parameters(items, d, Fraction(1, 10), error=error).n
        yield unless(
            exp_above(Fraction(n)) / 3**n <= (error / 3 / items) ** 4,
            f"n = {n} is too small in Theorem 2",
        )


@claim("Theorems 1 and 2", ENUMERATED, runs="theorem1_parameters theorem2_parameters")
def claim_correction_logarithms(deep: bool) -> Iterator[Step]:
    """log is base 2 in Theorem 1, and base e is enough in Theorem 2.

    Method: Direct computation.
    Range: 24 triples of N, d and error.
    Twin: Base e is enough in Theorem 1.
    """
    yield step(logarithms)
    yield twin(logarithms, natural=True)


def rounding(q_is_4d: bool = False, n_fits: bool = False) -> Instances:
    for items, d, error in SIZES:
        given = ks.theorem1_parameters(items, d, error=error)
        q, k, n = given.q, given.k, given.n
        least = min(order for order in orders_up_to(8 * d) if order >= 4 * d)
        yield unless(
            q == (4 * d if q_is_4d else least), f"for d = {d}, the least field has q = {q}"
        )
        is_least = 2 ** (n - 1) < items / error <= 2**n and q ** (k - 1) < items <= q**k
        yield unless(is_least, f"{given} is not the least")
        failed = ks.theorem1_failed_hypotheses(given)
        named = [name in failed for name in ("n ≤ q", "n ≤ 2d")]
        yield unless(named == [n > q and not n_fits, n > 2 * d], f"{given} fails {failed}")


@claim("Theorem 1", ENUMERATED, runs="ks.theorem1_parameters ks.theorem1_failed_hypotheses")
def claim_correction_rounding(deep: bool) -> Iterator[Step]:
    """q and n are rounded up, and a hypothesis that then fails is named.

    Method: Direct computation.
    Range: 24 triples of N, d and error.
    Twin: 4d is a field order; n ≤ q always.
    """
    yield step(rounding)
    yield twin(rounding, q_is_4d=True)
    yield twin(rounding, n_fits=True)


@claim("Claim 1, N = q^k", ENUMERATED, runs="ks.KautzSingleton")
def claim_correction_truncation(deep: bool) -> Iterator[Step]:
    """Claim 1 extends to the first N columns when q^(k−1) divides N.

    Method: Exact counts for every subset of the field, from every column.
    Range: Six pairs (q, k) with q ≤ 7 (deep: nine, with q ≤ 9), every such N, and d ≤ 3.
    Twin: It extends to q = 5, k = 2, N = 7.
    """
    rows = [(3, 2), (3, 3), (4, 2), (4, 3), (5, 2), (7, 2)]
    for q, k in [*rows, (5, 3), (8, 2), (9, 2)] if deep else rows:
        yield from (step(uniform_when_truncated, q, k, a * q ** (k - 1)) for a in range(1, q + 1))
    yield twin(uniform_when_truncated, 5, 2, 7)


def root_probabilities(zero_too: bool = False) -> Instances:
    for q, k in product(orders_up_to(16), range(1, 5)):
        chances = [Fraction(count, q**k - (not zero_too)) for count in root_counts(q, k)]
        yield unless(
            sum(chances) == 1,
            f"over GF({q}) with k = {k}, the probabilities add up to {sum(chances)}",
        )
        yield unless(
            all(c * factorial(i) <= 1 for i, c in enumerate(chances)), f"1/i! fails over GF({q})"
        )


@claim("Appendix A, Pr(r = i)", ENUMERATED, runs="evaluate")
def claim_correction_zero_polynomial(deep: bool) -> Iterator[Step]:
    """There are q^k − 1 nonzero polynomials, and Pr(r = i) ≤ 1/i! still holds.

    Method: Direct computation.
    Range: q ≤ 16, k ≤ 4.
    Twin: Pr(r = i) = |R|/q^k.
    """
    yield step(root_probabilities)
    yield twin(root_probabilities, zero_too=True)


def levels_reach_n(base_is_d: bool = False) -> Instances:
    for items, d in product(range(2, 100), (1, 2, 3)):
        sizes = [size for size, _ in theorem3_levels(items, d, Fraction(1))]
        squares = [(d if base_is_d else max(2, d)) ** 2**i for i in range(len(sizes))]
        said = f"with d = {d} and N = {items}, the sizes {squares}"
        yield unless(squares[-1] >= items, f"{said} stay below N")
        yield unless(
            sizes == squares and all(s < items for s in sizes[:-1]), f"{said} are not ours"
        )


def halves(B: int, by_bits: bool = False) -> Instances:
    """Above individual testing, an item's first two tests are its halves."""
    levels = [Level(individual_testing(size, 1), 1) for size in (B, B * B)]
    for item in range(B * B):
        first, last = divmod(item, 2 ** (B - 1).bit_length() if by_bits else B)
        said = f"with N = {B * B}, item {item} has the halves {first} and {last}"
        yield unless(max(first, last) < B, f"{said}, but a half must be below {B}")
        yield unless(recursive_matrix(levels).column(item) == {first, B + last, 2 * B + item}, said)


@claim("Section IV", ENUMERATED, runs="recursive_matrix theorem3_levels")
def claim_correction_halves(deep: bool) -> Iterator[Step]:
    """The halves are the quotient and remainder by √N, and the lowest level has at least 2 items.

    Method: Direct computation.
    Range: The halves for N = 9, 16 and 25; the sizes for N < 100 and d ≤ 3.
    Twin: The halves are the first and last bits; the lowest level has d items.
    """
    yield from (step(halves, B) for B in (3, 4, 5))
    yield step(levels_reach_n)
    yield twin(halves, 3, by_bits=True)
    yield twin(levels_reach_n, base_is_d=True)


def declaring_is_monotone() -> Instances:
    design = Precomputed(3, 2, 3, items=8)
    for threshold, size in product(range(4), range(8)):
        for chosen in combinations(range(8), size):
            before = ks.threshold_decode(design, ks.measure(design, chosen), threshold)
            for more in set(range(8)) - set(chosen):
                after = ks.threshold_decode(design, ks.measure(design, [*chosen, more]), threshold)
                yield unless(before <= after, f"adding {more} to {chosen} loses an item")


def halves_are_uniform(items: int) -> Instances:
    """Given that a pair has two first halves, each two should be as likely."""
    design = example(items)
    firsts = Counter(
        frozenset(t for t in y if t < design.half.tests) for _, y in outcomes(design, 2)
    )
    counts = sorted(count for y, count in firsts.items() if len(y) > design.half.weight)
    said = f"among {items} items, two given first halves come from {counts} pairs"
    yield unless(len(set(counts)) == 1, said)


@claim("Appendix C, padded N", ENUMERATED, runs="ks.threshold_decode")
def claim_correction_uniform_halves(deep: bool) -> Iterator[Step]:
    """If columns are removed to leave N items, the defectives' first halves need not be uniform. In
    place of Theorem 1, our bound uses the fact that adding a defective never stops an item from
    being declared.

    Method: Direct computation.
    Range: The pairs among 16 items; every set and threshold of the [3, 2]_3 design with N = 8.
    Twin: The first halves are uniform among 10 items too.
    """
    yield step(halves_are_uniform, 16)
    yield step(declaring_is_monotone)
    yield twin(halves_are_uniform, 10)


def empty_means_no_defectives(printed: bool = False) -> Instances:
    design = example()
    for d in range(4):
        for defectives, y in outcomes(design, d):
            found = ks.recursive_decode(design, y)
            empty = found == frozenset() or (printed and isinstance(found, ks.GaveUp))
            yield unless(empty == (d == 0), f"S = {sorted(defectives)} gives {{}}")


@claim("Algorithm 1", ENUMERATED, runs="ks.recursive_decode")
def claim_correction_giving_up(deep: bool) -> Iterator[Step]:
    """Giving up is a result of its own, so {} means that there are no defectives.

    Method: Direct computation.
    Range: Every set of at most 3 items, for d = 2 and N = 16.
    Twin: Giving up returns {}.
    """
    yield step(empty_means_no_defectives)
    yield twin(empty_means_no_defectives, printed=True)
