"""The steps of Theorem 2 that concern the noise (Appendix B)."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import comb

import kautz_singleton as ks
from kautz_singleton.spec.model import error_probability
from kautz_singleton.spec.noisy_decoder import noisy_decode, noisy_threshold, paper_tau
from kautz_singleton.spec.theorems import theorem2_c2

from ..model import ENUMERATED, PROVED_FOR_ALL, Goal, Instances, Step, claim, step, twin, unless
from ..tools.counting import exp_above, exp_below, expected_errors, positives_among, subsets
from ..tools.scalars import Scalar, Statement, call, for_all_numbers, same

HALF = Fraction(1, 2)
LEAST_C2 = Fraction("40.57")


def tau_balances_both_errors(times: int = 1) -> Goal:
    """With at most n/4 shared tests, the threshold is n·p·τ or more from either kind of mean."""

    def statement(p: Scalar, share: Scalar) -> Statement:
        tau = times * call(paper_tau, p)
        threshold, mean = 1 - p * (1 + tau), share * (1 - p) + (1 - share) * p
        balanced = (threshold - mean >= p * tau) & same(threshold, Fraction(5, 8) - p / 4)
        exponent = same(2 * (p * tau) ** 2, Fraction(9, 8) * (HALF - p) ** 2)
        premises = [p > 0, p < HALF, share >= 0, share <= Fraction(1, 4)]
        return premises, (tau > 0) & balanced & exponent

    return for_all_numbers(statement)


def threshold_is_the_least(strictly: bool = False) -> Goal:
    def statement(w: Scalar, p: Scalar, tau: Scalar) -> Statement:
        least, rule = call(noisy_threshold, w, p, tau), w * (1 - p * (1 + tau))
        reaches = least > rule if strictly else least >= rule
        return [w >= 0], (least >= 0) & reaches & (same(least, 0) | (least - 1 < rule))

    return for_all_numbers(
        statement, lambda w, p, tau: [same(w, 8), same(p, Fraction(1, 4)), same(tau, 1)], "QF_NIRA"
    )


def c2_is_the_least(first_term_only: bool = False) -> Goal:
    """At n = c₂(1 + δ) ln N, a term is N^-δ just when c₂ times its rate of decay is 1."""

    def statement(p: Scalar) -> Statement:
        c2 = call(theorem2_c2, p)
        for_the_noise = c2 * Fraction(9, 8) * (HALF - p) ** 2
        is_tight = same(for_the_noise, 1)
        if not first_term_only:
            is_tight |= same(c2, LEAST_C2)
        return [p > 0, p < HALF], (for_the_noise >= 1) & (c2 >= LEAST_C2) & is_tight

    return for_all_numbers(statement)


def shared_tests_constant(c2: Fraction) -> Instances:
    """(e/3)^(n/4) decays at the rate ln(3/e)/4, so c₂ is enough just when e^(1 + 4/c₂) ≤ 3."""
    yield unless(exp_above(1 + 4 / c2) < 3, f"c₂ = {c2} is below 4/ln(3/e)")
    yield unless(exp_below(1 + 4 / (c2 - Fraction(1, 100))) > 3, f"less than c₂ = {c2} is enough")


@claim("Appendix B", PROVED_FOR_ALL, runs="paper_tau noisy_threshold theorem2_c2")
def claim_noise_algebra(deep: bool) -> Iterator[Step]:
    """With the paper's τ, the threshold is n(5/8 − p/4), and both kinds of error have the exponent
    9(½ − p)²/8. `noisy_threshold` rounds a threshold up to an integer that is at least 0. c₂ is the
    least constant that makes both exponentials in n at most N^−(1+δ), with 4/ln(3/e) rounded up to
    40.57.

    Method: z3, on the translated source. MPFR confirms the one number, 40.57.
    Range: Every p in (0, ½). For `noisy_threshold`, every weight and every τ.
    Twin: The same holds with 2τ; 40 can replace 40.57; a threshold is always raised; c₂ is always
        8/(9(½ − p)²).
    """
    yield from (step(tau_balances_both_errors), twin(tau_balances_both_errors, times=2))
    yield from (step(shared_tests_constant, LEAST_C2), twin(shared_tests_constant, Fraction(40)))
    yield from (step(threshold_is_the_least), twin(threshold_is_the_least, strictly=True))
    yield from (step(c2_is_the_least), twin(c2_is_the_least, first_term_only=True))


def union_bound(q: int, n: int, items: int, d: int, p: Fraction, both: bool = True) -> Instances:
    design = ks.KautzSingleton(q, 2, n, items=items)
    M = design.plain_matrix()
    decode = partial(noisy_decode, M, p=p, tau=paper_tau(p), candidates=range(items))
    decoded = {Y: decode(Y) for Y in subsets(M.t)}
    error = error_probability(M, d, p, decoded.__getitem__)

    # The second derivation goes through the outcomes, where `spec/` goes through the flips.
    right = Fraction(0)
    for S in map(frozenset, combinations(range(items), d)):
        flips = [len(Y ^ ks.measure(design, S)) for Y in decoded if decoded[Y] == S]
        right += sum(p**f * (1 - p) ** (M.t - f) for f in flips) / Fraction(comb(items, d))
    said = f"with q = {q}, n = {n}, N = {items}, d = {d} and p = {p}, P_e = {float(error):.4g}"
    yield unless(error == 1 - right, f"{said}, not {float(1 - right):.4g}")
    p_1, p_2 = expected_errors(design, d, p, ks.noisy_threshold(n, p))
    yield unless(error <= (p_1 + p_2 if both else p_1), f"{said}, and P_1 = {float(p_1):.4g}")


@claim("Eq. 3", ENUMERATED, runs="error_probability noisy_decode")
def claim_noisy_union_bound(deep: bool) -> Iterator[Step]:
    """With noise, P_e ≤ P_1 + P_2, the expected false positives and false negatives.

    Method: Every outcome is decoded. P_e is summed once over flips, and again over outcomes.
    Range: Five designs with k = 2, at most 9 tests and d ≤ 2, at p = 1/50 and 1/5.
    Twin: P_e ≤ P_1.
    """
    for p in Fraction(1, 50), Fraction(1, 5):
        rows = [(2, 2, 2, 1), (2, 2, 4, 2), (3, 3, 3, 2), (3, 3, 9, 1), (4, 2, 6, 2)]
        yield from (step(union_bound, *row, p) for row in rows)
    yield twin(union_bound, 2, 2, 2, 1, Fraction(1, 50), both=False)


def hoeffding(p: Fraction, most: int, scale: int = 1) -> Instances:
    for n in range(1, most + 1):
        least = noisy_threshold(n, p, paper_tau(p))
        bound = exp_below(-scale * Fraction(9, 8) * (HALF - p) ** 2 * n)
        said = f"at p = {p}, n = {n}"
        yield unless(ks.noisy_threshold(n, p) == least, f"{said}, the public threshold differs")
        missed = sum(positives_among(n, n, p)[:least])
        yield unless(
            missed <= bound, f"{said}, a defective is missed with chance {float(missed):.3g}"
        )
        declared = sum(positives_among(n, n // 4, p)[least:])  # Fewer shared tests give less.
        yield unless(declared <= bound, f"{said}, ŵ is too high with chance {float(declared):.3g}")


@claim("Appendix B", ENUMERATED, runs="noisy_threshold paper_tau ks.noisy_threshold")
def claim_hoeffding(deep: bool) -> Iterator[Step]:
    """The chance of missing a defective is at most exp(−9(½ − p)²n/8). So is the chance of
    declaring an item that shares at most n/4 tests with the defectives.

    Method: Exact binomial tails, against the bound rounded down.
    Range: Six p from 0.01 to 0.49, and n ≤ 48 (deep: 150).
    Twin: The exponent is 10 times as large.
    """
    for p in (1, 5, 10, 25, 40, 49):
        yield step(hoeffding, Fraction(p, 100), 150 if deep else 48)
    yield twin(hoeffding, Fraction(1, 4), 48, scale=10)
