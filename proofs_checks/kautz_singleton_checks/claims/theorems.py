"""The last steps of Theorems 1 and 2, and their bounds (Appendices A and B)."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import comb, prod

import kautz_singleton as ks
from kautz_singleton.analysis.paper_rule import verdict
from kautz_singleton.spec.noisy_decoder import paper_tau
from kautz_singleton.spec.theorems import HALF, theorem2_c2

from ..catalog.fields import orders_up_to
from .counting import enumerated_error, exp_above, exp_below, positives_among
from .model import Claim, Goal, Instances, Remark, Step, step, twin, unless
from .scalars import Scalar, Statement, for_all_numbers, same

LN_3_OVER_E = Fraction("0.0986")  # Just below it, as `constants` confirms.


def each_factor_is_small(c1: int, ratio: Fraction) -> Goal:
    """C(q - n, l - n) / C(q, l) is the product of (l - j)/(q - j) over j < n."""

    def statement(d: Scalar, q: Scalar, size: Scalar, j: Scalar) -> Statement:
        return [d >= 1, q >= c1 * d, size <= 2 * d, j >= 0, j < size], (size - j) / (q - j) <= ratio

    return for_all_numbers("Real", statement)


def the_product_stays_small(ratio: Fraction) -> Goal:
    def statement(product: Scalar, power: Scalar, factor: Scalar) -> Statement:
        premises = [product >= 0, product <= power, factor >= 0, factor <= ratio]
        return premises, product * factor <= power * ratio

    return for_all_numbers("Real", statement)


def factorials_grow() -> Goal:
    """From m! ≥ (m/e)^m to the next m, given (m + 1)^m ≤ e·m^m. So C(n, m) ≤ (en/m)^m."""

    def statement(
        m: Scalar, e: Scalar, e_m: Scalar, factorial: Scalar, m_m: Scalar, next_m: Scalar
    ) -> Statement:
        premises = [m >= 1, e > 0, factorial * e_m >= m_m, next_m <= e * m_m]
        return premises, (m + 1) * factorial * e_m * e >= (m + 1) * next_m

    return for_all_numbers("Real", statement)


def a_quarter_is_enough() -> Goal:
    """So (en/12m)^m ≤ (e/3)^m ≤ (e/3)^(n/4), for the least integer m above n/4."""

    def statement(e: Scalar, n: Scalar, m: Scalar) -> Statement:
        return [e > 0, e < 3, n > 0, m >= n / 4], (e * n / (12 * m) <= e / 3) & (e / 3 < 1)

    return for_all_numbers("Real", statement)


def hypergeometric_values(most: int) -> Instances:
    for d in range(1, most + 1):
        for size in range(2 * d + 1):
            for n in range(size + 1):
                chance = Fraction(comb(4 * d - n, size - n), comb(4 * d, size))
                product = prod(Fraction(size - j, 4 * d - j) for j in range(n))
                yield unless(
                    chance == product <= HALF**n, f"Theorem 1 at d = {d}, l = {size}, n = {n}"
                )
        for n in range(1, 8 * d + 1):
            q, m = 24 * d, n // 4 + 1  # More than n/4, which need not be an integer.
            ways = sum(comb(n, u) * comb(q - n, 2 * d - u) for u in range(m, 2 * d + 1))
            tail = Fraction(ways, comb(q, 2 * d))
            holds = (
                tail <= Fraction(comb(n, m), 12**m)
                and comb(n, m) ** 4 <= 12 ** (4 * m) * exp_below(Fraction(n)) / 3**n
            )
            yield unless(holds, f"Theorem 2 at d = {d}, n = {n}: Pr(|Υ| > n/4) = {tail}")


def _hypergeometric(deep: bool) -> Iterator[Step]:
    for c1, ratio in [(4, HALF), (24, Fraction(1, 12))]:
        yield from (step(each_factor_is_small, c1, ratio), step(the_product_stays_small, ratio))
        yield twin(each_factor_is_small, c1 - 1, ratio)
    yield from (step(factorials_grow), step(a_quarter_is_enough))
    yield step(hypergeometric_values, 60 if deep else 20)


def _about_tau(conclusion: Callable[[Scalar, Scalar], Scalar]) -> Goal:
    def statement(p: Scalar) -> Statement:
        return [p > 0, p < HALF], conclusion(p, paper_tau(p))

    return for_all_numbers("Real", statement)


def tau_is_admissible() -> Goal:
    return _about_tau(lambda p, tau: (tau > 0) & (Fraction(3, 4) - 3 * p / 2 - p * tau > 0))


def tau_balances_both_errors(times: int = 1) -> Goal:
    return _about_tau(
        lambda p, tau: same(Fraction(3, 4) - 3 * p / 2 - p * tau * times, p * tau * times)
    )


def tau_gives_the_exponent() -> Goal:
    return _about_tau(
        lambda p, tau: same(2 * p * tau * p * tau, Fraction(9, 8) * (HALF - p) * (HALF - p))
    )


def tau_gives_the_threshold() -> Goal:
    return _about_tau(lambda p, tau: same(1 - p * (1 + tau), Fraction(5, 8) - p / 4))


def few_shared_tests_leave_a_gap() -> Goal:
    def statement(p: Scalar, tau: Scalar, n: Scalar, shared: Scalar) -> Statement:
        gap = n * (1 - p * (1 + tau)) - (shared * (1 - p) + (n - shared) * p)
        return [p > 0, p < HALF, shared <= n / 4], gap >= n * (Fraction(3, 4) - 3 * p / 2 - p * tau)

    return for_all_numbers("Real", statement)


def enough_layers(c2: Fraction | None = None) -> Goal:
    """With n ≥ c₂(1 + δ) ln N, each exponent is at least `need` = (1 + δ) ln N."""

    def statement(rate: Scalar, n: Scalar, need: Scalar) -> Statement:
        premises = [need > 0, n >= (c2 or theorem2_c2(Fraction(0))) * need, rate >= LN_3_OVER_E]
        return premises, rate * n / 4 >= need

    return for_all_numbers("Real", statement)


def enough_layers_for_the_noise() -> Goal:
    def statement(p: Scalar, c2: Scalar, n: Scalar, need: Scalar) -> Statement:
        square = (HALF - p) * (HALF - p)
        return [need > 0, p < HALF, 9 * square * c2 >= 8, n >= c2 * need], Fraction(
            9, 8
        ) * square * n >= need

    return for_all_numbers("Real", statement)


def constants() -> Instances:
    yield unless(exp_above(1 + LN_3_OVER_E) < 3, "ln(3/e) is below 0.0986")
    for p in (Fraction(hundredths, 100) for hundredths in range(1, 50)):
        c2 = theorem2_c2(p)
        enough = 9 * (HALF - p) ** 2 * c2 >= 8 and c2 >= theorem2_c2(Fraction(0))
        yield unless(enough, f"c₂ = {c2} at p = {p}")


def _algebra(_: bool) -> Iterator[Step]:
    lemmas = [tau_is_admissible, tau_gives_the_exponent, tau_gives_the_threshold]
    lemmas += [few_shared_tests_leave_a_gap, enough_layers_for_the_noise]
    yield from (step(lemma) for lemma in lemmas)
    yield from (step(tau_balances_both_errors), step(enough_layers), step(constants))
    yield from (twin(tau_balances_both_errors, times=2), twin(enough_layers, Fraction(40)))


def hoeffding(p: Fraction, most: int, scale: int = 1) -> Instances:
    for n in range(1, most + 1):
        least, bound = (
            ks.noisy_threshold(n, p),
            exp_below(-scale * Fraction(9, 8) * (HALF - p) ** 2 * n),
        )
        yield unless(
            least - 1 < n * (1 - p * (1 + paper_tau(p))) <= least,
            f"the threshold is {least} at n = {n}",
        )
        missed = sum(positives_among(n, n, p)[:least])
        yield unless(
            missed <= bound,
            f"at p = {p} and n = {n}, a defective is missed with chance {float(missed):.3g}",
        )
        declared = sum(positives_among(n, n // 4, p)[least:])  # Fewer shared tests give less.
        yield unless(
            declared <= bound,
            f"at p = {p} and n = {n}, ŵ is too high with chance {float(declared):.3g}",
        )


def _hoeffding(deep: bool) -> Iterator[Step]:
    yield from (
        step(hoeffding, Fraction(p, 100), 150 if deep else 48) for p in (1, 5, 10, 25, 40, 49)
    )
    yield twin(hoeffding, Fraction(1, 4), 48, scale=10)


def _against(
    given: ks.Parameters, p: Fraction, error: Fraction, vacuous: Counter[bool]
) -> str | None:
    said = verdict(given, p)
    vacuous[said.bound >= 1] += 1
    return unless(
        error <= said.bound,
        f"at {given} and p = {p}, {float(error):.3g} is above {float(said.bound):.3g}",
    )


def bounds_by_enumeration(p: Fraction, orders: int) -> Instances:
    vacuous = Counter[bool]()
    for q in orders_up_to(orders):
        for d, k, n in ((d, k, n) for d in (1, 2, 3) for k in (1, 2) for n in range(1, 9)):
            given = ks.Parameters(q**k, d, q, k, n)
            small = d == 1 if p else comb(q**k, d) < 10**5
            if small and not verdict(given, p).failed_hypotheses:
                design = ks.KautzSingleton(q, k, n)
                error = _expected_errors(design, p) if p else enumerated_error(design, d)
                yield _against(given, p, min(Fraction(1), error), vacuous)
    yield Remark(
        f"with p = {p}, the bound is vacuous in {vacuous[True]} of {vacuous.total()} enumerated "
        "designs"
    )


def _expected_errors(design: ks.KautzSingleton, p: Fraction) -> Fraction:
    """Bound P_e for one defective, by going through every pair of it and an item."""
    columns, least = design.supports(range(design.items)), ks.noisy_threshold(design.n, p)
    shared = Counter((columns[:, None] == columns).sum(axis=2).ravel().tolist())
    wrong = {s: sum(positives_among(design.n, s, p)[least:], Fraction(0)) for s in shared}
    wrong[design.n] = 1 - wrong[design.n]  # The defective itself.
    return Fraction(sum(shared[s] * wrong[s] for s in shared), design.items)


def bound_at_scale(q: int, k: int, n: int, d: int, p: Fraction, any_q: bool = False) -> Instances:
    """These are large enough for the bound to say something, so the exact formula stands in."""
    given, found = (
        ks.Parameters(q**k, d, q, k, n),
        ks.analyze(ks.KautzSingleton(q, k, n), d, noise=p),
    )
    said = verdict(given, p)
    if said.bound < 1 and (any_q or not said.failed_hypotheses):
        # The twin needs a lower bound on P_e: the chance that one given item is wrongly declared.
        error = found.expected_false_positives / (q**k - d) if any_q else found.error_bound
        yield _against(given, p, error, Counter())
        yield Remark(
            f"q = {q}, k = {k}, n = {n}, d = {d}, p = {p}: P_e ≤ {float(error):.2g}, "
            f"and the bound is {float(said.bound):.2g}"
        )


def _bounds(deep: bool) -> Iterator[Step]:
    none, tenth = Fraction(0), Fraction(1, 10)
    yield from (
        step(bounds_by_enumeration, none, 16 if deep else 9),
        step(bounds_by_enumeration, tenth, 32 if deep else 27),
    )
    yield from (
        step(bound_at_scale, 2401, 2, 30, 600, none),
        step(bound_at_scale, 6007, 3, 44, 1500, none),
    )
    yield step(bound_at_scale, 16811, 2, 850, 700, tenth)
    yield twin(bound_at_scale, 64, 2, 20, 2000, none, any_q=True)


CLAIMS = [
    Claim(
        name="hypergeometric",
        place="Appendices A and B",
        statement="2d random points contain n given ones with probability at most (1/2)^n when q "
        "≥ 4d, and more than n/4 of them with probability at most (e/3)^(n/4) when q ≥ "
        "24d.",
        code="",
        strength="proved for all sizes",
        method="z3 bounds each factor, and proves the induction steps for their product and "
        "for C(n, m) ≤ (en/m)^m, given (1 + 1/m)^m ≤ e. The lemmas are joined on paper, "
        "and both results are also enumerated.",
        range="All d, q and n. The enumerations for d ≤ 20 (deep: 60), "
        "with every n that the proofs allow.",
        twin="q ≥ 3d, or q ≥ 23d, is enough.",
        steps=_hypergeometric,
    ),
    Claim(
        name="noise-algebra",
        place="Appendix B",
        statement="τ is admissible, balances both errors at 9(½ − p)²/8 and gives the threshold "
        "n(5/8 − p/4); c₂ makes each term at most N^−δ.",
        code="paper_tau theorem2_c2",
        strength="proved for all sizes",
        method="z3 runs `paper_tau` on a real unknown. MPFR confirms that ln(3/e) > 0.0986.",
        range="All p in (0, ½), and all n, N and δ. `theorem2_c2` is compared with its "
        "definition at 49 values of p.",
        twin="Twice τ also balances; c₂ = 40 is enough.",
        steps=_algebra,
    ),
    Claim(
        name="hoeffding",
        place="Appendix B",
        statement="A defective is missed, and an item with at most n/4 shared tests is declared, "
        "each with probability at most exp(−9(½ − p)²n/8).",
        code="noisy_threshold",
        strength="enumerated on these instances",
        method="Exact binomial tails, against the bound rounded down.",
        range="Six p from 0.01 to 0.49, and n ≤ 48 (deep: 150).",
        twin="An exponent 10 times as large.",
        steps=_hoeffding,
    ),
    Claim(
        name="theorem-bounds",
        place="Theorems 1 and 2",
        statement="Where the hypotheses hold, P_e is at most the explicit bound in the proof.",
        code="theorem1_bound theorem2_bound",
        strength="enumerated on these instances",
        method="P_e by decoding every set; with noise, an upper bound from every pair of items. "
        "Every "
        "design that small has a vacuous bound, "
        "so large ones are added by the formula of `exact-error`.",
        range="k ≤ 2; without noise q ≤ 9 and d ≤ 2 (deep: 16 and 3), and with p = 1/10 q ≤ "
        "27 (deep: 32) and d = 1. By formula, Theorem 1 at k = 2 and 3, and Theorem 2 "
        "at k = 2.",
        twin="Theorem 1 without q ≥ 4d.",
        steps=_bounds,
    ),
]
