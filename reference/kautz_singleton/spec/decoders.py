"""The cover decoder (Section II-A), and its form for noisy tests (Appendix B).

Each decoder judges every item by itself, on two counts: w, the number of its tests, and ŵ, the
number of those that are positive. It goes through all N items, or through the `candidates` only,
as in Section IV.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import islice
from math import ceil

import numpy as np

from .design import NO_TEST, Design, block_size
from .inputs import InputError, Number, exact, flip_probability, integer, subset, within_limit

MAX_SCAN = 1_000_000_000


def cover_decode(
    design: Design, positives: Iterable[int], *, candidates: Iterable[int] | None = None
) -> frozenset[int]:
    """Return the items all of whose tests are positive (Section II-A).

    Without noise this includes every defective. It includes nothing else unless the defectives
    cover another column.

    >>> from kautz_singleton import KautzSingleton
    >>> sorted(cover_decode(KautzSingleton(q=5, k=2, n=3), {0, 2, 5, 8, 10, 14}))
    [0, 7]
    """
    return frozenset(i for i, w, w_hat in _counts(design, positives, candidates) if w_hat == w)


def threshold_decode(
    design: Design,
    positives: Iterable[int],
    threshold: int,
    *,
    candidates: Iterable[int] | None = None,
) -> frozenset[int]:
    """Return the items that have at least `threshold` positive tests (Appendix B).

    >>> from kautz_singleton import KautzSingleton
    >>> sorted(threshold_decode(KautzSingleton(q=5, k=2, n=4), {2, 8, 14, 19}, threshold=3))
    [7]
    """
    least = integer("threshold", threshold, 0)
    return frozenset(i for i, _, w_hat in _counts(design, positives, candidates) if w_hat >= least)


def noisy_decode(
    design: Design,
    positives: Iterable[int],
    noise: Number,
    *,
    tau: Number | None = None,
    candidates: Iterable[int] | None = None,
) -> frozenset[int]:
    """Return the items with ŵ ≥ w(1 - p(1 + τ)), each by its own weight w (Appendix B).

    When all columns have one weight, this is `threshold_decode` at `noisy_threshold`.
    """
    least = cache(lambda w: noisy_threshold(w, noise, tau=tau))
    least(0)  # Reports a bad p or τ even when there is no candidate.
    counts = _counts(design, positives, candidates)
    return frozenset(i for i, w, w_hat in counts if w_hat >= least(w))


def noisy_threshold(weight: int, noise: Number, *, tau: Number | None = None) -> int:
    """Return the least ŵ ≥ 0 with ŵ ≥ w(1 - p(1 + τ)), in exact arithmetic (Appendix B).

    τ defaults to the paper's. Without noise the answer is w for every τ: the cover decoder.

    >>> noisy_threshold(40, 0.1)  # 40 (5/8 - p/4)
    24
    """
    w, p = integer("weight", weight, 0), flip_probability(noise)
    if tau is None:
        tau = paper_tau(p) if p else 0
    if (slack := exact("tau", tau)) < 0:
        raise InputError(f"tau must be at least 0, not {tau}")
    return max(0, ceil(w * (1 - p * (1 + slack))))


def paper_tau(p: Fraction) -> Fraction:
    """Return τ = 3(½ - p)/(4p), which balances the two kinds of error (end of Appendix B)."""
    return 3 * (Fraction(1, 2) - p) / (4 * p)


def all_items(design: Design) -> range:
    """Return the items that the cover decoder scans (Section II-A), unless there are too many."""
    return range(within_limit("the number of items to scan", design.items, MAX_SCAN))


def _counts(
    design: Design, positives: Iterable[int], candidates: Iterable[int] | None
) -> Iterator[tuple[int, int, int]]:
    """Yield (i, w_i, ŵ_i) for each candidate i."""
    y = np.array(subset("test", positives, design.tests), dtype=np.int64)
    remaining = iter(all_items(design) if candidates is None else candidates)
    while block := list(islice(remaining, block_size(design))):
        supports = design.supports(block)
        w = (supports != NO_TEST).sum(axis=1)
        w_hat = np.isin(supports, y).sum(axis=1)
        yield from zip(map(int, block), w.tolist(), w_hat.tolist(), strict=True)
