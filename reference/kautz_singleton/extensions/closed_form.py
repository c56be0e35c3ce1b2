"""A short bound on P_e for a Kautz-Singleton design, which implies Theorems 1 and 2.

It needs finite points, unless N = q^k. The manual's page on the proofs has the argument.
"""

from fractions import Fraction


def rho(N: int, d: int, q: int) -> Fraction:
    """Return ρ, for d < N: m tests of a non-defective all hold a defective with chance ≤ ρ^m."""
    return Fraction(d, q) if N % q == 0 else Fraction(d * (N - 1), q * (N - d))


def chernoff(n: int, chance: Fraction, least: int) -> Fraction:
    """Bound the probability of at least `least` successes in n trials."""
    if least > n:
        return Fraction(0)
    if least <= n * chance:
        return Fraction(1)
    rest = n - least
    failures = (n * (1 - chance) / rest) ** rest if rest > 0 else Fraction(1)
    return (n * chance / least) ** least * failures


def closed_form_bound(N: int, d: int, q: int, n: int, p: Fraction, threshold: int) -> Fraction:
    """Bound P_e for the threshold decoder, by the false positives and the false negatives.

    Without noise and at the threshold n, this is (N - d) ρ^n:

    >>> closed_form_bound(N=25, d=1, q=5, n=3, p=Fraction(0), threshold=3)
    Fraction(24, 125)
    """
    declared = chernoff(n, p + (1 - 2 * p) * rho(N, d, q), threshold) if d < N else Fraction(0)
    missed = chernoff(n, p, n + 1 - threshold)
    return (N - d) * declared + d * missed
