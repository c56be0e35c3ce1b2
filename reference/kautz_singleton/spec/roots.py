"""The roots of h, on which the proofs of Theorems 1 and 2 rest (Appendix A).

Subtract an item's polynomial from each defective's, and let h be the product of the differences.
The item is covered just when every evaluation point is a root of h. Lemma 1 says that h has few
roots, and Claim 1 that they lie anywhere alike.

A polynomial is a message: its k coefficients, the constant term first. Lemma 1's k is our k - 1.
"""

from collections.abc import Sequence, Set
from fractions import Fraction
from itertools import combinations
from math import factorial

from .construction import evaluate
from .field import Field, digits


def nonzero_polynomials(F: Field, k: int) -> tuple[tuple[int, ...], ...]:
    """Return what an item's differences from the q^k - 1 others sweep through (Appendix A)."""
    return tuple(digits(i + 1, F.q, k) for i in range(F.q**k - 1))


def difference(F: Field, f: Sequence[int], g: Sequence[int]) -> tuple[int, ...]:
    """Return f - g, for two polynomials of one length (Appendix A). The label of -1 is p - 1."""
    return tuple(F.add(f[j], F.multiply(g[j], F.p - 1)) for j in range(len(f)))


def times(F: Field, f: Sequence[int], g: Sequence[int]) -> tuple[int, ...]:
    """Return f·g (Appendix A)."""
    h = [0] * (len(f) + len(g) - 1)
    for i in range(len(f)):
        for j in range(len(g)):
            h[i + j] = F.add(h[i + j], F.multiply(f[i], g[j]))
    return tuple(h)


def product_of(F: Field, factors: Sequence[Sequence[int]]) -> tuple[int, ...]:
    """Return h, the product of some polynomials (Appendix A)."""
    h: tuple[int, ...] = (1,)
    for f in factors:
        h = times(F, h, f)
    return h


def root_set(F: Field, f: Sequence[int]) -> frozenset[int]:
    """Return R(f), in which a repeated root appears once (Appendix A)."""
    return frozenset(x for x in range(F.q) if evaluate(F, f, x) == 0)


def polynomials_with_roots(F: Field, k: int, r: int) -> int:
    """Count the nonzero polynomials with exactly r roots: |R_q(r, k - 1)| (Lemma 1).

    >>> [polynomials_with_roots(Field(7), k=3, r=r) for r in range(4)]
    [132, 84, 126, 0]
    """
    return sum(len(root_set(F, f)) == r for f in nonzero_polynomials(F, k))


def hartman_raz_bound(q: int, k: int, r: int) -> Fraction:
    """Return q^k/r!, which `polynomials_with_roots` never exceeds (Lemma 1)."""
    return Fraction(q**k, factorial(r))


def sets_with_root_set(F: Field, k: int, d: int, Lambda: Set[int]) -> int:
    """Count the d-sets whose h has R(h) = Λ. This |H_Λ| depends only on the size of Λ (Claim 1)."""
    d_sets = combinations(nonzero_polynomials(F, k), d)
    return sum(root_set(F, product_of(F, factors)) == Lambda for factors in d_sets)


def move_roots(F: Field, f: Sequence[int], phi: Sequence[int]) -> tuple[int, ...]:
    """Return Φ(f), in which each factor X - γ of a nonzero f has become X - φ(γ) (Claim 1).

    >>> move_roots(Field(5), f=(0, 0, 1), phi=(1, 0, 2, 3, 4))  # X² becomes (X - 1)².
    (1, 3, 1)
    """
    R = root_set(F, f)
    if len(f) == 1 or len(R) == 0:
        return tuple(f)
    gamma = min(R)
    quotient = tuple(evaluate(F, f[j + 1 :], gamma) for j in range(len(f) - 1))  # f/(X - γ)
    return times(F, difference(F, (0, 1), (phi[gamma], 0)), move_roots(F, quotient, phi))
