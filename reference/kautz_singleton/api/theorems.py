"""Theorems 1 and 2 (Section III): parameters, hypotheses, and the bounds in their proofs.

c₁ and c₂ are the least that the theorems allow. q is rounded up to a prime power, and n and
k = log_q N to integers.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import cast

from ..basics.arguments import (
    Number,
    as_typed,
    exact,
    flip_probability,
    integer,
    item_count,
    probability,
)
from ..basics.errors import InputError, shown
from ..basics.limits import within_memory
from ..basics.printing import fraction
from ..designs.field import next_prime_power
from ..spec import theorems
from ..spec.construction import dimension

MOST_HALVINGS = 2**20  # A smaller 2^-n is rounded up to this one, which is long enough.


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
    size, exponent = _size_and_delta(items, delta, error, terms=1)
    items, d = item_count(items), integer("d =", defectives, 1, items)
    return _rounded(items, d, *theorems.theorem1_parameters(size, d, exponent))


def theorem1_failed_hypotheses(given: Parameters) -> list[str]:
    """Return the hypotheses of the proof of Theorem 1 that do not hold (Appendix A).

    >>> theorem1_failed_hypotheses(Parameters(items=41**2, defectives=10, q=41, k=2, n=21))
    ['n ≤ 2d']
    """
    return _failed(theorems.theorem1_hypotheses(*_with_a_power(given)))


def theorem1_bound(given: Parameters) -> Fraction:
    """Return N exp(-d/16k) + N 2^-n, rounded up (end of Appendix A).

    It bounds P_e if no hypothesis fails, and says nothing if it is above 1.
    """
    items, d, _, k, n = _letters(given)
    return fraction(theorems.theorem1_bound(items, d, k, min(int(n), MOST_HALVINGS)))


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
    p = flip_probability(noise)
    size, exponent = _size_and_delta(items, delta, error, terms=3)
    items, d = item_count(items), integer("d =", defectives, 1, items)
    return _rounded(items, d, *theorems.theorem2_parameters(size, d, p, exponent))


def theorem2_failed_hypotheses(given: Parameters, noise: Number) -> list[str]:
    """Return the hypotheses of the proof of Theorem 2 that do not hold (Appendix B)."""
    return _failed(theorems.theorem2_hypotheses(*_with_a_power(given), flip_probability(noise)))


def theorem2_bound(given: Parameters, noise: Number) -> Fraction:
    """Return N exp(-d/16k) + N (e/3)^(n/4) + 2N exp(-9(½ - p)² n/8), rounded up (Appendix B).

    It bounds P_e under the paper's τ if no hypothesis fails. The paper's last display has a second
    factor N in the third term, which its own derivation does not give.
    """
    items, d, _, k, n = _letters(given)
    return fraction(theorems.theorem2_bound(items, d, k, n, flip_probability(noise)))


def _letters(given: Parameters) -> tuple[int, int, int, int, int]:
    """Return N, d, q, k and n, as numbers of Python's own."""
    least = {"items": 0, "defectives": 0, "q": 1, "k": 1, "n": 0}
    if not all(hasattr(given, name) for name in least):
        raise InputError(f"expected Parameters, not {shown(given)}")
    items, d, q, k, n = (_number(name, getattr(given, name), least[name]) for name in least)
    return items, d, q, k, n


def _number(name: str, value: Number, least: int) -> int:
    """The formulas also take a number that is not whole, such as k = log_q N."""
    if (number := exact(name, value)) < least:
        raise InputError(f"{name} must be at least {least}, not {as_typed(value)}")
    return int(number) if number.denominator == 1 else cast(int, number)


def _with_a_power(given: Parameters) -> tuple[int, int, int, int, int]:
    """Return the letters, for hypotheses that compute q^k."""
    _, _, q, k, _ = letters = _letters(given)
    within_memory("the length of q^k in bits", int(k * int(q).bit_length()), 1)
    return letters


def _failed(holds: dict[str, bool]) -> list[str]:
    return [hypothesis for hypothesis in holds if not holds[hypothesis]]


def _size_and_delta(
    items: int, delta: Number | None, error: Number | None, terms: int
) -> tuple[Fraction, Fraction]:
    """Return the N and δ from which a theorem takes (1 + δ) log N.

    Given error = terms · N^-δ, that is log(terms · N / error), so δ need not be rounded.
    """
    size = Fraction(item_count(items))
    if error is None and delta is not None and (exponent := exact("delta", delta)) > 0:
        return size, exponent
    if delta is None and error is not None and 0 < (target := probability("error", error)) < 1:
        return size * terms / target, Fraction(0)
    raise InputError("the theorems need either delta > 0 or an error with 0 < error < 1")


def _rounded(items: int, d: int, least_q: int, least_n: Fraction) -> Parameters:
    q = next_prime_power(least_q)
    return Parameters(items, d, q, dimension(q, items), max(1, ceil(least_n)))
