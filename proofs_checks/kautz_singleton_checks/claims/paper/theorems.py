"""Theorems 1 and 2: their formulas, their last steps, and their bounds (Appendices A and B)."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import comb

import gmpy2

import kautz_singleton as ks
from kautz_singleton.analysis.paper_rule import verdict
from kautz_singleton.spec import reals, theorems

from ...catalog.fields import orders_up_to
from ..model import (
    ARITHMETIC,
    ENUMERATED,
    SAMPLED,
    Instances,
    Remark,
    Step,
    claim,
    require,
    step,
    twin,
    unless,
)
from ..tools.counting import exp_below, expected_errors

NOISES = Fraction(1, 100), Fraction(1, 4), Fraction(9, 20)
MOST_SLACK = 20


def all_points_are_roots(c1: int, most: int) -> Instances:
    for d in range(1, most + 1):
        for n, roots in combinations_with_replacement(range(2 * d + 1), 2):
            chance = Fraction(comb(c1 * d - n, roots - n), comb(c1 * d, roots))
            said = f"{roots} of q = {c1 * d} points hold {n} given ones with chance {chance}"
            yield unless(chance <= Fraction(1, 2**n), f"at d = {d}, {said}")


def a_quarter_are_roots(c1: int, most: int) -> Instances:
    """Fewer than 2d roots are less likely to hit so many points."""
    for d in range(1, most + 1):
        q = c1 * d
        for n in range(1, 8 * d + 1):
            hits = range(n // 4 + 1, 2 * d + 1)  # More than n/4, which need not be an integer.
            chance = Fraction(
                sum(comb(n, u) * comb(q - n, 2 * d - u) for u in hits), comb(q, 2 * d)
            )
            said = f"{2 * d} of q = {q} points hold over n/4 of {n} with chance {float(chance):.3g}"
            yield unless(chance**4 <= exp_below(Fraction(n)) / 3**n, f"at d = {d}, {said}")


@claim("Appendices A and B", ARITHMETIC)
def claim_hypergeometric(deep: bool) -> Iterator[Step]:
    """2d random points contain n given ones with probability at most (1/2)^n when q = 4d, and more
    than n/4 of them with probability at most (e/3)^(n/4) when q = 24d.

    Method: Enumerated, in exact fractions. Coq's proof of the theorems needs neither step.
    Range: d ≤ 20 (deep: 60), with every n that the proofs allow.
    Twin: q = 3d is enough for the first, and q = 8d for the second.
    """
    most = 60 if deep else 20
    yield from (step(all_points_are_roots, 4, most), twin(all_points_are_roots, 3, most))
    yield from (step(a_quarter_are_roots, 24, most), twin(a_quarter_are_roots, 8, most))


def _just_above(found: Fraction, true: gmpy2.mpfr, name: str) -> str | None:
    """`true` has 300 bits. An exact result may be below it by that rounding."""
    said = f"{name} is {gmpy2.mpfr(found):.5g}, and by MPFR it is {true:.5g}"
    return unless(-1e-80 * abs(true) <= found - true <= 1e-44 * abs(true), said)


def real_functions() -> Instances:
    """These are many, since only some values round the wrong way if a rounding is changed."""
    with gmpy2.context(precision=300):
        for x in (Fraction(a, b) for a in range(1, 90) for b in (1, 7, 81)):
            real = gmpy2.mpfr(x)
            yield _just_above(reals.exp(-70 * x), gmpy2.exp(-70 * real), f"exp({-70 * x})")
            yield _just_above(reals.exp(x), gmpy2.exp(real), f"exp({x})")
            yield _just_above(reals.ln(x), gmpy2.log(real), f"ln {x}")
            if x >= 1:
                error = abs(reals.log2(x) - gmpy2.log2(real))
                yield unless(error <= 1e-48 * (x not in (1, 2, 4, 8, 64)), f"log₂ {x} is off")


def bound_formulas(factor_n: bool = True) -> Instances:
    with gmpy2.context(precision=300):
        for N, d, k, n in product((25, 2**70), (1, 90, 5000), (2, 7), (3, 40, 900)):
            given, each = ks.Parameters(N, d, 5, k, n), gmpy2.mpfr(N if factor_n else 1)
            roots, halves = gmpy2.exp(-gmpy2.mpfr(d) / (16 * k)), gmpy2.mpfr(2) ** -n
            found = ks.theorem1_bound(given)
            yield _just_above(found, each * (roots + halves), f"Theorem 1's bound at {given}")
            for p in NOISES:
                shared = (gmpy2.exp(1) / 3) ** (gmpy2.mpfr(n) / 4)
                flips = gmpy2.exp(-9 * (0.5 - gmpy2.mpfr(p)) ** 2 * n / 8)
                found, true = ks.theorem2_bound(given, p), each * (roots + shared + 2 * flips)
                yield _just_above(found, true, f"Theorem 2's bound at {given} and p = {p}")


def parameter_formulas() -> Instances:
    with gmpy2.context(precision=300):
        for N, d, delta in product((3, 500, 2**70), (1, 7), (Fraction(1, 3), Fraction(2))):
            q, n = theorems.theorem1_parameters(Fraction(N), d, delta)
            right = q == 4 * d and abs(n - (1 + delta) * gmpy2.log2(N)) < 1e-40
            yield unless(right, f"Theorem 1 has q = {q}, n = {float(n)} at N = {N}, d = {d}")
            for p in NOISES:
                q, n = theorems.theorem2_parameters(Fraction(N), d, p, delta)
                true = theorems.theorem2_c2(p) * (1 + delta) * gmpy2.log(N)
                right = q == 24 * d and abs(n - true) < 1e-40
                yield unless(right, f"Theorem 2 has q = {q}, n = {float(n)} at N = {N}, d = {d}")


def hypotheses() -> Instances:
    """With d = 3, these values lie on both sides of every edge."""
    for q, k, n, fewer in product((7, 11, 12, 71, 72), (2, 6), (5, 6, 7, 8, 24, 25), (0, 1)):
        given = ks.Parameters(q**k - fewer, 3, q, k, n)
        code = {"N = q^k": fewer, "k ≤ n": k > n, "n ≤ q": n > q}
        failed = ks.theorem1_failed_hypotheses(given)
        missed = code | {"q ≥ 4d": q < 12, "n ≤ 2d": n > 6}
        yield unless(
            failed == [*filter(missed.get, missed)], f"in Theorem 1, {given} fails {failed}"
        )
        for p in Fraction(0), NOISES[0]:
            failed = ks.theorem2_failed_hypotheses(given, p)
            missed = code | {"q ≥ 24d": q < 72, "n ≤ 8d": n > 24, "p > 0": p == 0}
            yield unless(
                failed == [*filter(missed.get, missed)], f"in Theorem 2, {given} fails {failed}"
            )


@claim(
    "Theorems 1 and 2",
    SAMPLED,
    runs="theorem1_parameters theorem2_parameters theorem1_hypotheses theorem2_hypotheses "
    "theorem1_bound theorem2_bound exp ln log2 ks.theorem1_bound ks.theorem2_bound "
    "ks.theorem1_failed_hypotheses ks.theorem2_failed_hypotheses",
)
def claim_theorem_formulas(deep: bool) -> Iterator[Step]:
    """The parameters, the hypotheses and the bounds are the paper's, and a bound is rounded up by
    less than one part in 10^44.

    Method: Each formula is written again, and evaluated by MPFR with 300 bits.
    Range: Bounds at 36 sizes up to N = 2^70 and parameters at 12, with three p. Each hypothesis
        just met and just missed, at d = 3. exp and log at 267 fractions.
    Twin: The bounds have no factor N.
    """
    yield from map(step, (real_functions, bound_formulas, parameter_formulas, hypotheses))
    yield twin(bound_formulas, factor_n=False)


def _against(given: ks.Parameters, p: Fraction, errors: Fraction, factor_n: bool) -> str | None:
    bound = verdict(given, p).bound / (1 if factor_n else given.items)
    said = f"{float(errors):.3g} errors are expected, and the bound is {float(bound):.3g}"
    return unless(errors <= bound, f"at {given} and p = {p}, {said}")


def small_designs(p: Fraction, orders: int, factor_n: bool = True) -> Instances:
    slack = []
    for q, d, k, n in product(orders_up_to(orders), (1, 2, 3), (1, 2), range(1, 9)):
        given = ks.Parameters(q**k, d, q, k, n)
        if comb(q**k, d) < 4000 and not (said := verdict(given, p)).failed_hypotheses:
            design = ks.KautzSingleton(q, k, n)
            errors = sum(expected_errors(design, d, p, ks.noisy_threshold(n, p)), Fraction(0))
            yield _against(given, p, errors, factor_n)
            slack += [said.bound / errors] if errors else []
    yield Remark(f"at p = {p}, the closest small design is {float(min(slack)):.1f} times below")


def large_design(
    q: int, k: int, n: int, d: int, p: Fraction, tight: bool, factor_n: bool = True
) -> Instances:
    """A design is either close to the bound, or has a bound below 1."""
    given = ks.Parameters(q**k, d, q, k, n)
    said, found = verdict(given, p), ks.analyze(ks.KautzSingleton(q, k, n), d, noise=p)
    errors = found.expected_false_positives + found.expected_false_negatives
    yield _against(given, p, errors, factor_n)
    require(found.exact and not said.failed_hypotheses, f"the theorem does not speak of {given}")
    require(said.bound < (MOST_SLACK * errors if tight else 1), "the bound says too little")


@claim(
    "Theorems 1 and 2", ENUMERATED, runs="theorem1_bound theorem2_bound", coq="theorem1 theorem2"
)
def claim_theorem_bounds(deep: bool) -> Iterator[Step]:
    """Where the hypotheses hold, the expected number of wrong items, and so P_e, is at most the
    explicit bound in the proof.

    Method: Small designs are enumerated, and large ones use the formula of `exact-error`. In three
        large designs the true value must be within a factor 20 of the bound, but there the bound is
        above 1, and with noise above N. In three others the bound is below 1, but over 10 orders of
        magnitude above the true value. So this claim would miss many errors in the formulas, which
        `theorem-formulas` checks directly.
    Range: Small: k ≤ 2 and under 4,000 sets, with q ≤ 13 without noise (deep: 27), and with q = 25
        and d = 1 at p = 0.45 (deep: q ≤ 32). Large: d from 600 to 1,500, with k = 2, and without
        noise also k = 3.
    Twin: Either bound holds without its factor N.
    """
    none, tenth, high = Fraction(0), Fraction(1, 10), Fraction(9, 20)
    yield step(small_designs, none, 27 if deep else 13)
    yield step(small_designs, high, 32 if deep else 25)
    yield step(large_design, 2401, 2, 2, 600, none, tight=True)
    yield step(large_design, 6007, 3, 3, 1500, none, tight=True)
    yield step(large_design, 16811, 2, 3, 700, high, tight=True)
    yield step(large_design, 2401, 2, 30, 600, none, tight=False)
    yield step(large_design, 6007, 3, 44, 1500, none, tight=False)
    yield step(large_design, 16811, 2, 850, 700, tenth, tight=False)
    yield twin(large_design, 2401, 2, 2, 600, none, tight=True, factor_n=False)
    yield from (twin(small_designs, p, 25, factor_n=False) for p in (none, high))
