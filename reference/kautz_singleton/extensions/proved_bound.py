"""A sharp bound on P_e for a Kautz-Singleton design, for any N, any noise and any threshold.

It needs finite points, unless N = q^k. With q = N it holds for individual testing too. Coq proves
both of `proved_bound` itself, and the manual's page on the proofs has the argument.

Fix an item, and call one of its n tests empty while no defective drawn so far is in it. Then f[u]
bounds the chance that the item is declared in the end, if u of its tests are empty now. Chances are
integers over a common denominator, since reducing long fractions would take most of the time.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import comb


def flip_counts(tests: int, p: Fraction) -> Sequence[int]:
    """Return the chances that 0, 1, 2, ... of so many tests flip, times `p.denominator**tests`."""
    flips, stays = p.numerator, p.denominator - p.numerator
    return [comb(tests, i) * flips**i * stays ** (tests - i) for i in range(tests + 1)]


def declared(n: int, u: int, p: Fraction, threshold: int) -> int:
    """Return f[u] when no defective is left to draw, times `p.denominator**n`."""
    lost, gained = flip_counts(n - u, p), flip_counts(u, p)
    return sum(lost[i] * sum(gained[max(0, threshold - (n - u - i)) :]) for i in range(n - u + 1))


def one_more_defective(f: Sequence[int], sharing: Sequence[int]) -> Sequence[int]:
    """Return f, times `sharing[0]`, when one more defective is left to draw from so many items.

    At most `sharing[s]` of them are in any s given tests, and past the list's end none is. The
    defective fills H of the u empty tests, and by Newton's formula f[u - H] = Σ C(H, s) Δ^s f[u].
    """
    result = [0] * len(f)
    differences = f  # Δ^s f[u] for u = s, s + 1, ..., where Δf[u] = f[u - 1] - f[u].
    for s in range(len(sharing)):
        for u in range(s, len(f)):
            result[u] += comb(u, s) * sharing[s] * max(0, differences[u - s])
        differences = [before - after for before, after in pairwise(differences)]
    return tuple(result)


def proved_bound(N: int, d: int, q: int, n: int, p: Fraction, threshold: int) -> Fraction:
    """Bound P_e for the threshold decoder, by the false positives and the false negatives.

    >>> proved_bound(N=25, d=3, q=5, n=3, p=Fraction(0), threshold=3)
    Fraction(16, 23)
    """
    sharing = [(N - 1) // q**s for s in range(1, n + 1) if q**s < N]
    f: Sequence[int] = [declared(n, u, p, threshold) for u in range(n + 1)]
    denominator: int = p.denominator**n
    false_negatives = d * (1 - Fraction(f[0], denominator))
    if d == N:
        return false_negatives
    for pool in range(N - d, N):  # The last defective is drawn from N - d items, the first N - 1.
        f, denominator = one_more_defective(f, [pool, *sharing]), denominator * pool
    return (N - d) * Fraction(f[n], denominator) + false_negatives
