"""The "modified version of cover decoder" of Theorem 2, for tests that may flip (Appendix B).

An item is in w tests, of which ŵ are positive. About wp of a defective's tests flip to
negative, and the decoder tolerates (1 + τ)wp.
"""

from collections.abc import Iterable, Set
from fractions import Fraction
from math import ceil

from .model import Matrix


def noisy_decode(
    M: Matrix, Y: Set[int], p: Fraction, tau: Fraction, candidates: Iterable[int]
) -> frozenset[int]:
    """Return the candidates with ŵ ≥ w(1 - p(1 + τ)) (Appendix B)."""
    return frozenset(
        i for i in candidates if len(M.column(i) & Y) >= noisy_threshold(len(M.column(i)), p, tau)
    )


def noisy_threshold(w: int, p: Fraction, tau: Fraction) -> int:
    """Return the least ŵ ≥ 0 with ŵ ≥ w(1 - p(1 + τ)) (Appendix B).

    >>> p = Fraction(1, 10)
    >>> noisy_threshold(40, p, paper_tau(p))  # With the paper's τ, this is w(5/8 - p/4).
    24
    """
    return max(0, ceil(w * (1 - p * (1 + tau))))


def paper_tau(p: Fraction) -> Fraction:
    """Return the τ that gives both kinds of error the same bound, for p > 0 (Appendix B)."""
    return 3 * (Fraction(1, 2) - p) / (4 * p)


def threshold_decode(
    M: Matrix, Y: Set[int], threshold: int, candidates: Iterable[int]
) -> frozenset[int]:
    """Return the candidates with ŵ ≥ threshold (Appendix B).

    Where every column has the same weight w, as in the Kautz-Singleton matrix, this is both
    decoders: `noisy_decode` at `noisy_threshold`, and the cover decoder at the threshold w.
    """
    return frozenset(i for i in candidates if len(M.column(i) & Y) >= threshold)
