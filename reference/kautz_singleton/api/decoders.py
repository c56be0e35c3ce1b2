"""The cover decoder (Section II-A), and its form for noisy tests (Appendix B).

Each decoder judges every item by itself, on two counts: w, the number of its tests, and ŵ, the
number of those that are positive. It goes through all N items, or through the `candidates` only,
as in Section IV.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from ..basics.arguments import Number, as_typed, exact, flip_probability, integer
from ..basics.errors import InputError
from ..designs.design import Design, Threshold
from ..designs.scan import every_test, fixed_threshold, scan
from ..spec import noisy_decoder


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
    return scan(design, positives, every_test, candidates)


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
    return scan(design, positives, fixed_threshold(threshold), candidates)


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
    return scan(design, positives, threshold_for_noise(noise, tau), candidates)


def noisy_threshold(weight: int, noise: Number, *, tau: Number | None = None) -> int:
    """Return the least ŵ ≥ 0 with ŵ ≥ w(1 - p(1 + τ)), in exact arithmetic (Appendix B).

    τ defaults to the paper's. Without noise the answer is w for every τ: the cover decoder.

    >>> noisy_threshold(40, 0.1)  # 40 (5/8 - p/4)
    24
    """
    w = integer("weight", weight, 0)
    return threshold_for_noise(noise, tau)(w)


def threshold_for_noise(noise: Number, tau: Number | None = None) -> Threshold:
    """Return the noisy decoder's threshold."""
    p = flip_probability(noise)
    if tau is None:
        tau = noisy_decoder.paper_tau(p) if p else Fraction(0)
    if (slack := exact("tau", tau)) < 0:
        raise InputError(f"tau must be at least 0, not {as_typed(tau)}")
    return cache(lambda w: noisy_decoder.noisy_threshold(w, p, slack))
