"""`extensions/closed_form.py` at any size. Exact powers can have 10^9 bits, so these round up."""

from fractions import Fraction

import gmpy2

from ..designs.design import Design
from ..designs.kautz_singleton import KautzSingleton
from ..extensions.closed_form import rho
from ..spec.construction import INFINITY

SMALLEST = Fraction(1, 2**10_000)  # Python would refuse to print a much longer fraction.


def closed_form_above(design: Design, d: int, p: Fraction, threshold: int) -> Fraction | None:
    """Return the closed form, rounded up, or None where its proof does not apply."""
    if not isinstance(design, KautzSingleton):
        return None
    N, q, n = design.items, design.q, design.n
    if INFINITY in design.points and q**design.k > N:
        return None
    chance = p + (1 - 2 * p) * rho(N, d, q) if d < N else p
    with gmpy2.context(precision=100, round=gmpy2.RoundUp):
        bound = (N - d) * _chernoff(n, chance, threshold) + d * _chernoff(n, p, n + 1 - threshold)
    return SMALLEST if 0 < bound < SMALLEST else Fraction(*map(int, bound.as_integer_ratio()))


def _chernoff(n: int, chance: Fraction, least: int) -> gmpy2.mpfr:
    """Only positive numbers are rounded, and then multiplied, so the result is never too low."""
    if least > n or least <= n * chance:
        return gmpy2.mpfr(least <= n)
    rest = n - least
    failures = gmpy2.mpfr(n * (1 - chance) / rest) ** rest if rest else 1
    return gmpy2.mpfr(n * chance / least) ** least * failures
