"""The tests and the decoding work of Theorem 3's design (Appendix C, Eq. 5 to 7)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, product
from math import ceil, isqrt

import kautz_singleton as ks
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.recursion import theorem3_design

from ...catalog.designs import stacked
from ..model import ARITHMETIC, ENUMERATED, Goal, Instances, Step, claim, step, twin, unless
from ..tools.scalars import Scalar, Statement, for_all_numbers, same

# These are the tests for d = 16, N = 16^8 and ε = 1/2, which `recursive-cost` builds.
A_REAL_DESIGN = 3, 2**3, 1, 4, 16, 64


def cost(i: Scalar, power: Scalar, e: Scalar, log_d: Scalar, base: Scalar, unit: Scalar) -> Scalar:
    """The closed form for N = d^power, where power = 2^i and e = log₂(1/ε).

    For tests, the base case costs d and unit = 4d. For decoding work, unit = 4d³.
    """
    return power * base + unit * (i * power * log_d + (power - 1) * e + (2 * i - 3) * power + 3)


def _is_the_real_design(*given: Scalar) -> list[Scalar]:
    return list(map(same, given, A_REAL_DESIGN))


def solves_the_recurrence(halvings: int = 2) -> Goal:
    """t(d, ε) is the base case, and t(N, ε) = 2 t(√N, ε/4) + unit · log₂(N / (ε/2))."""

    def statement(
        i: Scalar, power: Scalar, e: Scalar, log_d: Scalar, base: Scalar, unit: Scalar
    ) -> Statement:
        half = cost(i, power, e + halvings, log_d, base, unit)
        whole = cost(i + 1, 2 * power, e, log_d, base, unit)
        top = unit * (2 * power * log_d + e + 1)
        return [], same(cost(0, 1, e, log_d, base, unit), base) & same(whole, 2 * half + top)

    return for_all_numbers(statement, _is_the_real_design)


def is_within_the_bound(times: int = 2) -> Goal:
    """The bound is that of Eq. 6 and 7, with `times` the printed third term."""

    def statement(
        i: Scalar, power: Scalar, e: Scalar, log_d: Scalar, base: Scalar, unit: Scalar
    ) -> Statement:
        bound = power * base + unit * power * (i * log_d + times * i + e)
        return [power >= 1, e >= 0, unit >= 0], cost(i, power, e, log_d, base, unit) <= bound

    return for_all_numbers(statement, _is_the_real_design)


def built_designs_match(log_d: int, i: int, e: int, claimed_e: int | None = None) -> Instances:
    """With d and ε powers of 2, nothing is rounded."""
    d, work = 2**log_d, list[int]()

    class Counted(ks.KautzSingleton):
        def _supports(self, items: Sequence[int]) -> Integers:
            work.append(len(items) * self.tests)
            return super()._supports(items)

    built = ks.plan(d**2**i, d, Fraction(1, 2**e), recursive=True, rule="paper").design
    tests, said = cost(i, 2**i, claimed_e or e, log_d, d, 4 * d), f"at d = {d}, i = {i}, ε = 2^-{e}"
    yield unless(built.tests == tests, f"{said}, the design has {built.tests} tests, not {tests}")
    levels = built.levels if isinstance(built, ks.RecursiveDesign) else ()
    codes = [level.design for level in levels if isinstance(level.design, ks.KautzSingleton)]
    design = stacked(d, d, *(Counted(c.q, c.k, c.n, items=c.items) for c in codes))
    # All the digits of these differ, so every half has d values, which is the most work.
    defectives = frozenset(j * (d**2**i - 1) // (d - 1) for j in range(d))
    found = ks.recursive_decode(design, ks.measure(built, defectives))
    yield unless(found == defectives, f"{said}, the costliest set is decoded wrongly")
    most = cost(i, 2**i, e, log_d, 0, 4 * d**3)
    yield unless(sum(work) == most, f"{said}, the work is {sum(work)}, not {most}")


@claim(
    "Appendix C, Eq. 5 to 7",
    ENUMERATED,
    runs="theorem3_levels ks.plan ks.RecursiveDesign ks.recursive_decode",
    coq="theorem3 theorem3_order",
)
def claim_recursive_cost(deep: bool) -> Iterator[Step]:
    """The closed form in `recursive-recurrence` gives exactly the number of tests in the design of
    Theorem 3, and exactly the work of Algorithm 1 on the set that is costliest to decode.

    Method: The design is built, and each column that Algorithm 1 tries above the base case counts
        as its matrix's t steps, as in the paper.
    Range: Without noise: d = 16 and 32, N = d², d⁴ and d⁸, and ε = 1/2 and 1/16.
    Twin: It has no more tests than the closed form gives for twice the error.
    """
    yield from (step(built_designs_match, *row) for row in product((4, 5), (1, 2, 3), (1, 4)))
    yield twin(built_designs_match, 4, 2, 4, claimed_e=3)


def _as_described(q: int, N: int, d: int, p: Fraction, epsilon: Fraction) -> ks.RecursiveDesign:
    """Build the design from the top down. A level has the fewest layers that its share allows."""
    size, share, levels = d, epsilon, list[ks.Level]()
    while size < N:
        size *= size
    repeats = next(K for K in count(1) if K * (1 - 2 * p) ** 2 >= 4) if p else 1
    while True:
        allowed = share / 2 if size > d else share
        w = repeats * next(bits for bits in count(1) if size <= allowed * 2**bits)
        threshold = ceil(w * (5 - 2 * p) / 8) if p else w  # Appendix B's, with its τ put in.
        if size == d:
            base = ks.Level(ks.IndividualTesting(d, w if p else 1), threshold if p else 1)
            return ks.RecursiveDesign(d, [base, *levels])
        k = next(k for k in count(1) if q**k >= size)
        levels.insert(0, ks.Level(ks.KautzSingleton(q, k, w, items=min(size, N)), threshold))
        size, share = isqrt(size), share / 4


def is_as_described(q: int, N: int, d: int, p: Fraction, e: int, described_e: int = 0) -> Instances:
    levels = theorem3_design(Field(q), N, d, p, Fraction(1, 2**e))
    design = _as_described(q, N, d, p, Fraction(1, 2 ** (described_e or e)))
    said = f"at q = {q}, N = {N}, d = {d}, p = {p}, ε = 2^-{e}"
    for number, (plain, level) in enumerate(zip(levels, design.levels, strict=True)):
        M, code = plain.M, level.design
        is_same = (M.t, M.N, plain.threshold) == (code.tests, code.items, level.threshold)
        is_same = is_same and all(M.column(i) == code.column(i) for i in range(M.N))
        yield unless(is_same, f"{said}, level {number} is another")
    bound = ks.analyze(design, d, noise=p).error_bound
    yield unless(bound <= Fraction(1, 2**e), f"{said}, the error may be {float(bound):.3g}")


@claim(
    "Theorem 3",
    ENUMERATED,
    runs="theorem3_design theorem3_levels ks.analyze",
    coq="theorem3 theorem3_with_noise_and_padding",
)
def claim_recursive_design(deep: bool) -> Iterator[Step]:
    """Each level of the design that Coq proves Theorem 3 of has the fewest layers that its share of
    the error allows, and the whole has an error of at most ε.

    Method: The design is built a second time, from the top down, and every column is compared.
        The error is bounded by `ks.analyze`.
    Range: d = 2 and 3, N = 10, 16 and 200, p = 0 and 1/10, and ε = 1/2 and 1/8, in GF(151).
    Twin: It is the design for half that error.
    """
    rows = product((10, 16, 200), (2, 3), (Fraction(0), Fraction(1, 10)), (1, 3))
    yield from (step(is_as_described, 151, *row) for row in rows)
    yield twin(is_as_described, 151, 16, 2, Fraction(0), 1, described_e=2)


@claim("Appendix C, Eq. 5 to 7", ARITHMETIC)
def claim_recursive_recurrence(deep: bool) -> Iterator[Step]:
    """A closed form solves the recurrences for the tests and the work. It is within the paper's
    bounds once their third terms are doubled.

    Method: z3 proves the base case, the induction step and the bound, over the reals.
    Range: Every i, d and ε ≤ 1.
    Twin: It solves the recurrence with ε/2 for each half; the bounds hold with the third term as
        printed.
    """
    yield step(solves_the_recurrence)
    yield step(is_within_the_bound)
    yield twin(solves_the_recurrence, halvings=1)
    yield twin(is_within_the_bound, times=1)
