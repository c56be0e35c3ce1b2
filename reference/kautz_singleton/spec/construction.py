"""Reed-Solomon codes, and the Kautz-Singleton matrix that is made of one (Section II-B)."""

from collections.abc import Sequence
from typing import Final, Literal

from .field import Field, digits
from .model import Matrix

# Not in the paper: one more point, at which f_m has the value m_(k-1). It lets n be q + 1.
INFINITY: Final = "inf"
Point = int | Literal["inf"]


def evaluate(F: Field, m: Sequence[int], x: int) -> int:
    """Return f_m(x) = m_0 + m_1 x + ... + m_(k-1) x^(k-1), by Horner's rule (Definition 1)."""
    value = m[-1]
    for coefficient in reversed(m[:-1]):
        value = F.add(F.multiply(value, x), coefficient)
    return value


def reed_solomon(F: Field, m: Sequence[int], points: Sequence[Point]) -> tuple[int, ...]:
    """Return RS(m) = (f_m(α_1), ..., f_m(α_n)), the codeword of the message m (Definition 1).

    The n points must be distinct, and k ≤ n. Two codewords then agree in at most k - 1 places,
    since a nonzero polynomial of degree below k has at most k - 1 roots.

    >>> reed_solomon(Field(5), m=(2, 1), points=(0, 1, 2, 3))  # f_m(X) = 2 + X
    (2, 3, 4, 0)
    """
    return tuple(m[-1] if alpha == INFINITY else evaluate(F, m, alpha) for alpha in points)


def kautz_singleton(F: Field, k: int, points: Sequence[Point], N: int) -> Matrix:
    """Return the matrix whose columns are the codewords of an [n, k]_q code (Section II-B).

    Item i has its k base-q digits as its message. Each point makes a layer of q tests, and the
    item's symbol there says which one of them it is in: the paper's "identity mapping".
    The paper has N = q^k. A smaller N keeps the first N columns.

    >>> M = kautz_singleton(Field(5), k=2, points=(0, 1, 2), N=25)
    >>> M.t, sorted(M.column(7))  # 7 has the message (2, 1), and the codeword (2, 3, 4).
    (15, [2, 8, 14])
    """
    n, q = len(points), F.q

    def column(i: int) -> frozenset[int]:
        codeword = reed_solomon(F, digits(i, q, k), points)
        return frozenset(layer * q + codeword[layer] for layer in range(n))

    return Matrix(n * q, N, column)


def dimension(q: int, N: int) -> int:
    """Return the least k ≥ 1 that gives N codewords: k = log_q N, rounded up (Section II-B)."""
    return next(k for k in range(1, N + 2) if q**k >= N)
