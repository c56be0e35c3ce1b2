"""Theorems 1 and 2 (Section III): parameters, hypotheses, and the bounds in their proofs.

The paper's `log` is base 2 in Theorem 1 and base e in Theorem 2, as each proof needs. c₁ and c₂ are
the least that the theorems allow. q is rounded up to a prime power, and n and k = log_q N to
integers. The regime d = Ω(log² N) cannot be checked at one size; it is what makes the first term of
each bound small.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from math import ceil

from .code import dimension
from .field import next_prime_power
from .inputs import InputError, Number, exact, flip_probability, integer, item_count, probability

HALF = Fraction(1, 2)


@dataclass(frozen=True)
class Parameters:
    """N items, d of them defective, and an [n, k]_q code (Section III)."""

    items: int
    defectives: int
    q: int
    k: int
    n: int


def theorem1_parameters(
    items: int, defectives: int, *, delta: Number | None = None, error: Number | None = None
) -> Parameters:
    """Return q = 4d and n = (1 + δ) log₂ N (Theorem 1). Give δ, or the `error` N^-δ.

    >>> theorem1_parameters(500, 10, error=0.01)
    Parameters(items=500, defectives=10, q=41, k=2, n=16)
    """
    n = _one_plus_delta_log_n(_log2, items, delta, error, terms=1)
    return _rounded(items, defectives, c1=4, n=n)


def theorem1_failed_hypotheses(given: Parameters) -> list[str]:
    """Return the hypotheses of the proof of Theorem 1 that do not hold (Appendix A).

    >>> theorem1_failed_hypotheses(Parameters(items=41**2, defectives=10, q=41, k=2, n=21))
    ['n ≤ 2d']
    """
    return _failed_hypotheses(given, c1=4, layers_per_defective=2)


def theorem1_bound(given: Parameters) -> Fraction:
    """Return N exp(-d/16k) + N 2^-n, rounded up (end of Appendix A).

    It bounds P_e if no hypothesis fails, and says nothing if it is above 1.
    """
    return given.items * (_many_roots(given) + HALF**given.n)


def theorem2_parameters(
    items: int,
    defectives: int,
    noise: Number,
    *,
    delta: Number | None = None,
    error: Number | None = None,
) -> Parameters:
    """Return q = 24d and n = c₂(1 + δ) ln N (Theorem 2). Give δ, or the `error` 3N^-δ.

    >>> theorem2_parameters(10**6, 100, 0.05, error=0.01)
    Parameters(items=1000000, defectives=100, q=2401, k=2, n=792)
    """
    n = theorem2_c2(noise) * _one_plus_delta_log_n(_ln, items, delta, error, terms=3)
    return _rounded(items, defectives, c1=24, n=n)


def theorem2_c2(noise: Number) -> Fraction:
    """Return c₂ = max{8 / (9(½ - p)²), 40.57} (Theorem 2)."""
    return max(8 / (9 * (HALF - flip_probability(noise)) ** 2), Fraction("40.57"))


def theorem2_failed_hypotheses(given: Parameters, noise: Number) -> list[str]:
    """Return the hypotheses of the proof of Theorem 2 that do not hold (Appendix B)."""
    failed = _failed_hypotheses(given, c1=24, layers_per_defective=8)
    return failed if flip_probability(noise) > 0 else [*failed, "p > 0"]


def theorem2_bound(given: Parameters, noise: Number) -> Fraction:
    """Return N exp(-d/16k) + N (e/3)^(n/4) + 2N exp(-9(½ - p)² n/8), rounded up (Appendix B).

    It bounds P_e under the paper's τ if no hypothesis fails. The paper's last display has a second
    factor N in the third term, which its own derivation does not give.
    """
    p, n = flip_probability(noise), given.n
    many_shared_tests = _exp((1 + _ln(Fraction(1, 3))) * n / 4)  # (e/3)^(n/4)
    many_flips = _exp(-Fraction(9, 8) * (HALF - p) ** 2 * n)
    return given.items * (_many_roots(given) + many_shared_tests + 2 * many_flips)


def _many_roots(given: Parameters) -> Fraction:
    """Bernstein's bound on the probability that h has more than 2d roots."""
    return _exp(-Fraction(given.defectives, 16 * given.k))


def _failed_hypotheses(given: Parameters, c1: int, layers_per_defective: int) -> list[str]:
    d, q, k, n = given.defectives, given.q, given.k, given.n
    holds = {
        "N = q^k": given.items == q**k,
        "k ≤ n": k <= n,
        "n ≤ q": n <= q,
        f"q ≥ {c1}d": q >= c1 * d,
        f"n ≤ {layers_per_defective}d": n <= layers_per_defective * d,
    }
    return [hypothesis for hypothesis in holds if not holds[hypothesis]]


def _one_plus_delta_log_n(
    log: Callable[[Fraction], Fraction],
    items: int,
    delta: Number | None,
    error: Number | None,
    terms: int,
) -> Fraction:
    """Return (1 + δ) log N, from δ or from error = terms · N^-δ."""
    size = Fraction(item_count(items))
    if error is None and delta is not None and (exponent := exact("delta", delta)) > 0:
        return (1 + exponent) * log(size)
    if delta is None and error is not None and 0 < (target := probability("error", error)) < 1:
        return log(size * terms / target)
    raise InputError("the theorems need either delta > 0 or an error with 0 < error < 1")


def _rounded(items: int, defectives: int, c1: int, n: Fraction) -> Parameters:
    items, d = item_count(items), integer("d =", defectives, 1, items)
    q = next_prime_power(c1 * d)
    return Parameters(items, d, q, dimension(q, items), max(1, ceil(n)))


# `decimal` gives exp and ln to the nearest of 50 digits. `_exp` and `_ln` go one step up from
# there, so each is an upper bound.


def _exp(x: Fraction) -> Fraction:
    up = Context(prec=50, rounding=ROUND_CEILING)
    x = max(x, Fraction(-20_000))  # Keeps the fraction short, and N exp(x) still below 10^-6000.
    return Fraction(up.next_plus(up.exp(up.divide(x.numerator, x.denominator))))


def _ln(x: Fraction) -> Fraction:
    up = Context(prec=50, rounding=ROUND_CEILING)
    return Fraction(0 if x == 1 else up.next_plus(up.ln(up.divide(x.numerator, x.denominator))))


def _log2(x: Fraction) -> Fraction:
    whole = int(x).bit_length() - 1
    return whole + _ln(x / 2**whole) / _ln(Fraction(2))  # Exact when x is a power of 2.
