"""The shortest code over one field that the proved bound certifies.

The recursion runs here in floats, on many lengths and thresholds at once. As in `search`, exact
arithmetic decides within MARGIN of the target.
"""

from fractions import Fraction
from functools import lru_cache
from math import comb

import numpy as np

from .exposure import Shape
from .proved import MAX_PROVED_LAYERS, bound_of_code
from .risk import Risk
from .search import MARGIN, Choice, Floats, binomial_chances, false_negatives, tails_of


def fewest_proved_layers(
    risk: Risk, error: Fraction, q: int, k: int, layers: range
) -> Choice | None:
    """Return the shortest of these codes that meets the target, with its best threshold."""
    allowed = float(error) * (1 + MARGIN)
    # Most codes fail even at the highest threshold that their false negatives allow.
    missed = {n: false_negatives(risk, n) for n in layers}
    highest = [(n, int(np.flatnonzero(missed[n] <= allowed)[-1])) for n in layers]
    for n, most in _false_positives(risk, q, k, highest, allowed):
        found = _false_positives(risk, q, k, [(n, T) for T in range(most, -1, -1)], allowed)
        totals = {T: positives + missed[n][T] for (_, T), positives in found.items()}
        code, threshold = Shape(q, k, n, has_infinity=n > q), min(totals, key=totals.__getitem__)
        if totals[threshold] <= allowed and (
            totals[threshold] < float(error) * (1 - MARGIN)
            or bound_of_code(risk.items, risk.defectives, code, risk.p, threshold) <= error
        ):
            return Choice(n * q, totals[threshold], code, threshold)
    return None


def _false_positives(
    risk: Risk, q: int, k: int, tried: list[tuple[int, int]], allowed: float
) -> dict[tuple[int, int], float]:
    """Return (N - d) f[n] for each pair of n and a threshold at which it is `allowed` or less."""
    if not tried:
        return {}
    N, d, longest = risk.items, risk.defectives, max(tried)[0]
    # Each pair has a row of f. Entry u depends on none after it, so shorter rows can be padded.
    pairs = np.array(tried)
    f = np.array([np.pad(_declared(n, risk.p)[:, T], (0, longest - n)) for n, T in tried])
    shares = [
        np.array([comb(u, s) * ((N - 1) // q**s) / N for u in range(s, longest + 1)])
        for s in range(1, k)
    ]
    for pool in range(N - d, N if d < N else 0):
        differences = f
        for s, share in enumerate(shares, 1):
            differences = differences[:, :-1] - differences[:, 1:]
            f[:, s:] += np.maximum(differences, 0) * (share * (N / pool))
        if pool % 16 == 0:  # f only grows, so a row that is past the target stays there.
            hopeful = f[np.arange(len(f)), pairs[:, 0]] * float(N - d) <= allowed
            f, pairs = f[hopeful], pairs[hopeful]
            if not hopeful.any():
                break
    ends = f[np.arange(len(f)), pairs[:, 0]] * float(N - d)
    return {(n, T): end for (n, T), end in zip(pairs.tolist(), ends, strict=True) if end <= allowed}


@lru_cache(maxsize=MAX_PROVED_LAYERS)
def _declared(n: int, p: Fraction) -> Floats:
    """Return f[u] when no defective is left to draw, at [u, threshold]."""
    kept, gained = ([binomial_chances(m, each) for m in range(n + 1)] for each in (1 - p, p))
    return np.array([tails_of(np.convolve(kept[n - u], gained[u])) for u in range(n + 1)])
