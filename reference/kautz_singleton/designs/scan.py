"""Going through items to find those with enough positive tests."""

from collections.abc import Callable, Iterable
from itertools import chain

import numpy as np

from ..basics.arguments import integer, subset
from ..basics.limits import MEMBER_BYTES, within_memory
from ..basics.progress import advance
from ..fast.arithmetic import Integers
from .design import Design, Threshold, by_columns, checked


def scan(
    design: Design,
    positives: Iterable[int],
    threshold: Threshold,
    candidates: Iterable[int] | None = None,
    limit: Callable[[int], object] = lambda _: None,
) -> frozenset[int]:
    """Return the candidates, by default all items, that reach their threshold.

    `limit` is told how many have been found so far, and may end the scan by raising.
    """
    design = checked(design)
    y = outcome(design, positives)
    if candidates is None:
        blocks = design._scan_all(y, threshold)
    else:
        blocks = by_columns(design, y, threshold, candidates)
    found: list[Integers | list[int]] = []
    total, each = 0, MEMBER_BYTES + design.items.bit_length() // 7
    for tried, declared in blocks:
        found.append(declared)
        limit(total := total + len(declared))
        within_memory("the number of items found so far", total, each)
        advance(tried)
    return frozenset(map(int, chain.from_iterable(found)))


def outcome(design: Design, positives: Iterable[int]) -> Integers:
    """Return the positive tests in ascending order, each once."""
    return np.array(sorted(set(subset("test", positives, design.tests))), dtype=np.int64)


def every_test(w: int) -> int:
    """Return the cover decoder's threshold."""
    return w


def fixed_threshold(threshold: int) -> Threshold:
    """Return the threshold that is the same for every weight."""
    least = integer("threshold", threshold, 0)
    return lambda _: least
