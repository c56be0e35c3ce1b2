"""Decoding without a scan of all N items (Section IV, Algorithm 1 and Theorem 3).

Split an item into a first and a last half. A matrix M^(1) for B = √N items finds the defectives'
first halves, and a second copy of it their last halves. At most d² items have such halves, and a
Kautz-Singleton matrix M^(2) sorts those out. M^(1) is built in the same way, down to N = d.

The paper's halves are the first and last ½ log N bits. Ours are the quotient and the remainder by
B, so any N ≤ B² will do. The B² - N missing items count as non-defective. (Appendix C says
"defective", by a slip: decoding would then always fail.)
"""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from .construction import dimension, kautz_singleton
from .field import Field
from .model import Matrix
from .noisy_decoder import noisy_threshold, paper_tau, threshold_decode


@dataclass(frozen=True)
class Level:
    """A matrix, and how many positive tests declare an item in it (Section IV).

    A recursive design is a list of levels: individual testing, then the M^(2) of each size.
    Without noise, the threshold is the column weight, which makes it the cover decoder.
    """

    M: Matrix
    threshold: int


def individual_testing(N: int, repeats: int) -> Matrix:
    """Test every item alone: once, or against noise several times (Appendix C)."""
    return Matrix(repeats * N, N, lambda i: frozenset(r * N + i for r in range(repeats)))


def stack(upper: Matrix, lower: Matrix) -> Matrix:
    """Return the matrix with the tests of `upper`, followed by those of `lower` (Section IV)."""

    def column(i: int) -> frozenset[int]:
        return upper.column(i) | {upper.t + test for test in lower.column(i)}

    return Matrix(upper.t + lower.t, upper.N, column)


def recursive_matrix(levels: Sequence[Level]) -> Matrix:
    """Return M^(F), M^(L) and M^(2), stacked in that order (Section IV)."""
    if len(levels) == 1:
        return levels[0].M
    M_1, M_2 = recursive_matrix(levels[:-1]), levels[-1].M
    B, N = M_1.N, M_2.N
    M_F = Matrix(M_1.t, N, lambda i: M_1.column(i // B))
    M_L = Matrix(M_1.t, N, lambda i: M_1.column(i % B))
    return stack(stack(M_F, M_L), M_2)


@dataclass(frozen=True)
class GaveUp:
    """The decoder gave up, since `level` was handed `found` values, more than d (Algorithm 1).

    The paper returns {} here, which would read as "no defectives".
    """

    level: int
    found: int


def recursive_decode(levels: Sequence[Level], d: int, Y: Set[int]) -> frozenset[int] | GaveUp:
    """Decode both halves, then try only the at most d² items made of them (Algorithm 1).

    >>> base = Level(individual_testing(4, repeats=1), threshold=1)
    >>> top = Level(kautz_singleton(Field(5), k=2, points=(0, 1, 2), N=16), threshold=3)
    >>> M = recursive_matrix([base, top])
    >>> Y = M.column(6) | M.column(13)  # The halves (1, 2) and (3, 1) also spell 5 and 14.
    >>> sorted(recursive_decode([base, top], 2, Y))
    [6, 13]
    """
    top = levels[-1]
    if len(levels) == 1:
        return threshold_decode(top.M, Y, top.threshold, range(top.M.N))

    M_1, M_2 = recursive_matrix(levels[:-1]), top.M
    Y_F = {test for test in Y if test < M_1.t}
    Y_L = {test - M_1.t for test in Y if M_1.t <= test < 2 * M_1.t}
    Y_2 = {test - 2 * M_1.t for test in Y if 2 * M_1.t <= test}

    S_F = recursive_decode(levels[:-1], d, Y_F)
    S_L = recursive_decode(levels[:-1], d, Y_L)
    if isinstance(S_F, GaveUp):
        return S_F
    if isinstance(S_L, GaveUp):
        return S_L
    if len(S_F) > d or len(S_L) > d:
        return GaveUp(level=len(levels) - 1, found=max(len(S_F), len(S_L)))

    S_prime = {first * M_1.N + last for first in S_F for last in S_L}
    return threshold_decode(M_2, Y_2, top.threshold, (i for i in S_prime if i < M_2.N))


def theorem3_levels(N: int, d: int, epsilon: Fraction) -> list[tuple[int, Fraction]]:
    """Return each level's padded size, and the P_e that it is allowed (Appendix C).

    The sizes are d, d², d⁴, ... until one reaches N, starting from 2 if d = 1. Each M^(2) takes
    the parameters of Theorem 1 or 2. With d = Ω(log² N) and a fixed ε, all the copies of one level
    have O(d log N) tests, and there are log log_d N levels. So t = O(d log N log log_d N), and
    decoding takes d² times as long: that is Theorem 3.

    >>> [(size, str(share)) for size, share in theorem3_levels(10, 2, epsilon=Fraction(1))]
    [(2, '1/16'), (4, '1/8'), (16, '1/2')]
    """
    base = max(2, d)
    top = next(i for i in range(N + 1) if base**2**i >= N)
    # From the top down, M^(2) takes ε/2 and each half ε/4.
    above = [(base**2**i, epsilon / 4 ** (top - i) / 2) for i in range(1, top + 1)]
    return [(base, epsilon / 4**top), *above]


def theorem3_design(F: Field, N: int, d: int, p: Fraction, epsilon: Fraction) -> list[Level]:
    """Return a design that meets Theorem 3, for 2 ≤ d ≤ N and a large enough field (Appendix C).

    The paper gives only orders of growth. The weights, and one field for all levels, are ours.

    >>> levels = theorem3_design(Field(17), N=16, d=2, p=Fraction(0), epsilon=Fraction(1, 2))
    >>> [(level.M.N, level.M.t) for level in levels]
    [(2, 2), (4, 102), (16, 102)]
    """
    K = ceil(1 / (Fraction(1, 2) - p) ** 2) if p > 0 else 1

    def level(size: int, share: Fraction) -> Level:
        w = K * dimension(2, ceil(size / share))  # That is log2(size/share), rounded up.
        threshold = noisy_threshold(w, p, paper_tau(p)) if p > 0 else w
        if size > d:
            M_2 = kautz_singleton(F, dimension(F.q, size), range(w), min(size, N))
            return Level(M_2, threshold)
        if p > 0:
            return Level(individual_testing(size, repeats=w), threshold)
        return Level(individual_testing(size, repeats=1), threshold=1)

    return [level(size, share) for size, share in theorem3_levels(N, d, epsilon)]
