"""Covering, and the decoder for tests without noise (Section II-A)."""

from collections.abc import Iterable, Set
from fractions import Fraction
from math import comb

from .model import Matrix, defective_sets, measure


def covers(M: Matrix, S: Set[int], i: int) -> bool:
    """Say whether column i lies in the union of the columns in S (Section II-A)."""
    return M.column(i) <= measure(M, S)


def covers_another(M: Matrix, S: Set[int]) -> bool:
    """Say whether S covers a column that is not in S (Section II-A)."""
    return any(covers(M, S, i) for i in range(M.N) if i not in S)


def is_disjunct(M: Matrix, d: int) -> bool:
    """Say whether M is d-disjunct: no column is covered by d others, or by fewer (Section II-A)."""
    return not any(covers_another(M, S) for size in range(d + 1) for S in defective_sets(M.N, size))


def cover_decode(M: Matrix, Y: Set[int], candidates: Iterable[int]) -> frozenset[int]:
    """Return the candidates all of whose tests are positive (Section II-A).

    Every item is a candidate, except in Section IV. Without noise, the result is S together with
    the columns that S covers. So it is S itself if M is d-disjunct.

    >>> M = Matrix(t=4, N=3, column=lambda i: frozenset({i, i + 1}))
    >>> sorted(cover_decode(M, measure(M, {0, 2}), range(M.N)))  # Items 0 and 2 cover item 1.
    [0, 1, 2]
    """
    return frozenset(i for i in candidates if M.column(i) <= Y)


def covering_fraction(M: Matrix, d: int) -> Fraction:
    """Return the share of the defective sets that cover another column (Section II-A).

    This is P_e for the cover decoder without noise.
    """
    return Fraction(sum(covers_another(M, S) for S in defective_sets(M.N, d)), comb(M.N, d))


def is_almost_disjunct(M: Matrix, d: int, epsilon: Fraction) -> bool:
    """Say whether at most a share ε of the defective sets cover another column (Section II-A)."""
    return covering_fraction(M, d) <= epsilon
