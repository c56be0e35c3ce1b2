"""Where the paper needs a correction or a choice. Each twin is the text as it is printed."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from math import ceil, factorial, log

import kautz_singleton as ks
from kautz_singleton.spec.recursion import theorem3_levels
from kautz_singleton.spec.theorems import HALF

from ..catalog.designs import example
from ..catalog.fields import field_kind, orders_up_to
from .counting import Tabled, exp_above, exp_below
from .model import Claim, Goal, Instances, Step, Strength, step, twin, unless
from .polynomials import root_counts
from .recursion import every_set_decodes, outcomes
from .scalars import Scalar, Statement, for_all_numbers, same
from .uniformity import uniform_when_truncated

SIZES = list(product((16, 500, 10**6, 2**64), (2, 3, 10), (Fraction(1, 10), Fraction(1, 1000))))


def removed_columns_as_defective() -> Instances:
    padded, removed, pairs = (
        example(16),
        set(range(10, 16)),
        list(map(set, combinations(range(10), 2))),
    )
    found = [ks.recursive_decode(padded, ks.measure(padded, pair | removed)) for pair in pairs]
    right = sum(
        not isinstance(f, ks.GaveUp) and f - removed == pair
        for f, pair in zip(found, pairs, strict=True)
    )
    yield unless(
        right == len(pairs), f"with d = 2 and N = 10, {right} of the {len(pairs)} sets are decoded"
    )


def budget_follows_the_recurrence() -> Instances:
    def shares(i: int, epsilon: Fraction) -> list[Fraction]:
        return [*shares(i - 1, epsilon / 4), epsilon / 2] if i else [epsilon]

    for i in range(10):
        found = [share for _, share in theorem3_levels(2**2**i, 2, Fraction(1))]
        total = sum(2**j * share for j, share in enumerate(reversed(found)))
        yield unless(
            found == shares(i, Fraction(1)) and total <= 1, f"{i} levels have the shares {found}"
        )


def printed_budget() -> Instances:
    for i in range(10):
        total = sum(Fraction(2**j, 2 ** (j + 1)) for j in range(i))
        yield unless(total <= 1, f"over {i} levels the printed shares add up to {total} ε")


def last_display(printed: bool = False) -> Instances:
    for items, n in product((2, 500, 10**6), (10, 100, 1000)):
        given, p = ks.Parameters(items, 10**6, 2, 1, 4 * n), Fraction(2, 5)
        flips = exp_below(-Fraction(9, 8) * (HALF - p) ** 2 * given.n)
        shared = exp_below(Fraction(n)) / 3**n
        expected = items * shared + 2 * items * flips * (items if printed else 1)
        ratio = ks.theorem2_bound(given, p) / expected
        yield unless(
            1 <= ratio < 1 + Fraction(1, 10**9),
            f"at N = {items}, it is {float(1 / ratio):.3g} times the line before",
        )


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


def rounding() -> Instances:
    for items, d, error in SIZES:
        given = ks.theorem1_parameters(items, d, error=error)
        q, k, n = given.q, given.k, given.n
        yield unless(
            q == min(order for order in orders_up_to(8 * d) if order >= 4 * d),
            f"q = {q} for d = {d}",
        )
        yield unless(
            2 ** (n - 1) < items / error <= 2**n and q ** (k - 1) < items <= q**k,
            f"{given} is not the least",
        )
        failed = ks.theorem1_failed_hypotheses(given)
        yield unless(
            [name in failed for name in ("n ≤ q", "n ≤ 2d")] == [n > q, n > 2 * d],
            f"{given} fails {failed}",
        )


def q_is_4d() -> Instances:
    return (
        unless(field_kind(4 * d), f"for d = {d}, there is no field of order {4 * d}")
        for d in range(1, 9)
    )


def the_code_always_exists() -> Instances:
    for items, d, error in SIZES:
        given = ks.theorem1_parameters(items, d, error=error)
        yield unless(
            given.n <= given.q,
            f"N = {items}, d = {d} and N^-δ = {error} give n = {given.n} > q = {given.q}",
        )


def _truncations(deep: bool) -> Iterator[Step]:
    for q, k in [(3, 2), (3, 3), (4, 2), (4, 3), (5, 2), (7, 2)] + [(5, 3), (8, 2), (9, 2)] * deep:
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


def quotient_and_remainder() -> Goal:
    def statement(item: Scalar, half: Scalar) -> Statement:
        first, last = item // half, item % half
        in_range = (first >= 0) & (first < half) & (last >= 0) & (last < half)
        return [half >= 2, item >= 0, item < half * half], in_range & same(
            first * half + last, item
        )

    return for_all_numbers("Int", statement)


def levels_reach_n(base_is_d: bool = False) -> Instances:
    for items, d in product(range(3, 100), (1, 2, 3)):
        sizes = (
            [d**2**i for i in range(8)]
            if base_is_d
            else [size for size, _ in theorem3_levels(items, d, Fraction(1))]
        )
        yield unless(sizes[-1] >= items, f"with d = {d}, the sizes {sizes} never reach N = {items}")


def halves_by_bits() -> Instances:
    for item in range(9):  # N = 3², so each half must be below 3, and items have four bits.
        yield unless(
            max(item >> 2, item & 3) < 3,
            f"with N = 9, item {item} has the halves {item >> 2} and {item & 3}",
        )


def declaring_is_monotone() -> Instances:
    design = Tabled(3, 2, 3, items=8)
    for threshold, size in product(range(4), range(8)):
        for chosen in combinations(range(8), size):
            before = ks.threshold_decode(design, ks.measure(design, chosen), threshold)
            for more in set(range(8)) - set(chosen):
                after = ks.threshold_decode(design, ks.measure(design, [*chosen, more]), threshold)
                yield unless(before <= after, f"adding {more} to {chosen} loses an item")


def halves_are_uniform_d_sets() -> Instances:
    halves = Counter(frozenset(item // 4 for item in pair) for pair in combinations(range(10), 2))
    shown = ", ".join(f"{sorted(half)} for {count}" for half, count in halves.items())
    yield unless(
        len(set(halves.values())) == 1,
        f"of the 45 pairs among 10 items, the first halves are {shown}",
    )


def empty_means_no_defectives(printed: bool = False) -> Instances:
    design = example()
    for d in range(4):
        for defectives, y in outcomes(design, d):
            found = ks.recursive_decode(design, y)
            empty = found == frozenset() or (printed and isinstance(found, ks.GaveUp))
            yield unless(empty == (d == 0), f"S = {sorted(defectives)} gives {{}}")


def _correction(
    name: str, place: str, statement: str, code: str, range: str, twin: str, *steps: Step
) -> Claim:
    strength: Strength = "enumerated on these instances"
    method = "Direct computation."
    return Claim(
        f"correction-{name}", place, statement, code, strength, method, range, twin, lambda _: steps
    )


CLAIMS = [
    _correction(
        "padding",
        "Appendix C, general N",
        "The removed columns count as non-defective.",
        "recursive_decode",
        "All 45 sets for d = 2, N = 10.",
        "They count as defective.",
        step(every_set_decodes, 10, 2),
        twin(removed_columns_as_defective),
    ),
    _correction(
        "budget",
        "Appendix C, the unrolled sums",
        "The level j steps down is allowed ε/2^(2j+1), and all copies together at most ε.",
        "theorem3_levels",
        "Up to 9 levels.",
        "It is allowed ε/2^(j+1).",
        step(budget_follows_the_recurrence),
        twin(printed_budget),
    ),
    _correction(
        "last-display",
        "Appendix B, last display",
        "The third term is 2e^(log N − …).",
        "theorem2_bound",
        "Nine pairs of N and n, against MPFR.",
        "It is 2N e^(log N − …).",
        step(last_display),
        twin(last_display, printed=True),
    ),
    _correction(
        "logarithms",
        "Theorems 1 and 2",
        "log is base 2 in Theorem 1, and base e is enough in Theorem 2.",
        "theorem1_parameters theorem2_parameters",
        "24 triples of N, d and error.",
        "Base e is enough in Theorem 1.",
        step(logarithms),
        twin(logarithms, natural=True),
    ),
    _correction(
        "rounding",
        "Theorems 1 and 2",
        "q and n are rounded up, and a hypothesis that then fails is named.",
        "theorem1_parameters theorem1_failed_hypotheses",
        "24 triples of N, d and error.",
        "4d is a field order; n ≤ q always.",
        step(rounding),
        twin(q_is_4d),
        twin(the_code_always_exists),
    ),
    Claim(
        name="correction-truncation",
        place="Claim 1, N = q^k",
        statement="Claim 1 extends to the first N columns when q^(k−1) divides N.",
        code="KautzSingleton",
        strength="enumerated on these instances",
        method="Exact counts for every subset of the field, from every column.",
        range="Six pairs (q, k) with q ≤ 7 (deep: nine, with q ≤ 9), every such N, and d ≤ 3.",
        twin="It extends to q = 5, k = 2, N = 7.",
        steps=_truncations,
    ),
    _correction(
        "zero-polynomial",
        "Appendix A, Pr(r = i)",
        "There are q^k − 1 nonzero polynomials, and Pr(r = i) ≤ 1/i! still holds.",
        "evaluate",
        "q ≤ 16, k ≤ 4.",
        "Pr(r = i) = |R|/q^k.",
        step(root_probabilities),
        twin(root_probabilities, zero_too=True),
    ),
    _correction(
        "halves",
        "Section IV",
        "The halves are the quotient and remainder by √N, and the base is at least 2.",
        "theorem3_levels",
        "N < 100 and d ≤ 3; z3 proves the split for all N.",
        "The halves are the first and last bits; the base is d.",
        step(quotient_and_remainder),
        step(levels_reach_n),
        twin(halves_by_bits),
        twin(levels_reach_n, base_is_d=True),
    ),
    _correction(
        "uniform-halves",
        "Appendix C, padded N",
        "Declaring an item is monotone in the defective set, "
        "which our bound uses in place of Theorem 1.",
        "threshold_decode",
        "Every set and threshold of the [3, 2]_3 design with N = 8.",
        "A half of a uniform set is uniform.",
        step(declaring_is_monotone),
        twin(halves_are_uniform_d_sets),
    ),
    _correction(
        "giving-up",
        "Algorithm 1",
        "Giving up is a result of its own, so {} means that there are no defectives.",
        "recursive_decode",
        "Every set of at most 3 items, for d = 2 and N = 16.",
        "Giving up returns {}.",
        step(empty_means_no_defectives),
        twin(empty_means_no_defectives, printed=True),
    ),
]
