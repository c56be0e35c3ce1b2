"""Going through items to find those with enough positive tests: which method, and how far."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import numpy as np

from ..fast.arithmetic import Integers
from ..fast.columns import counts
from ..fast.sieve import sieve
from .construction import KautzSingleton
from .design import Design, block_size
from .inputs import subset, within_limit

MAX_SCAN = 10**9
MAX_SIEVED_SCAN = 10**12
MAX_SIEVED_TESTS = 2**22  # The sieve's tables have a word for each test.
MAX_FOUND = 10**7  # In a scan of more than MAX_SCAN items, whose answer might fill any memory.

Threshold = Callable[[int], int]  # How many positive tests declare a column of this weight.
Advance = Callable[[int], object]  # Is told how many more items have been scanned.


def scan(
    design: Design,
    positives: Iterable[int],
    threshold: Threshold,
    candidates: Iterable[int] | None = None,
    advance: Advance = lambda _: None,
) -> frozenset[int]:
    """Return the candidates, by default all items, that reach their threshold."""
    y = np.array(subset("test", positives, design.tests), dtype=np.int64)
    if candidates is not None:
        return frozenset(_by_columns(design, y, threshold, candidates, advance))
    # A subclass may have columns of its own, which the sieve would not see.
    if type(design) is KautzSingleton and _suits_the_sieve(design):
        within_limit("the number of items to scan", design.items, MAX_SIEVED_SCAN)
        return frozenset(_by_sieve(design, y, threshold(design.n), advance))
    within_limit("the number of items to scan", design.items, MAX_SCAN)
    return frozenset(_by_columns(design, y, threshold, range(design.items), advance))


def _suits_the_sieve(design: KautzSingleton) -> bool:
    """Its tables must fit in memory, and they take about as long as 2q + 2000 columns."""
    return design.tests <= MAX_SIEVED_TESTS and design.items > 2 * design.q + 2000


def _by_sieve(design: KautzSingleton, y: Integers, least: int, advance: Advance) -> Iterator[int]:
    total = 0
    for block, found in sieve(design.code.encoder, design.items, y, least):
        total += len(found)
        if design.items > MAX_SCAN:
            within_limit("the number of items found so far in so long a scan", total, MAX_FOUND)
        yield from found.tolist()
        advance(len(block))


def _by_columns(
    design: Design, y: Integers, threshold: Threshold, items: Iterable[int], advance: Advance
) -> Iterator[int]:
    remaining = iter(items)
    while block := list(islice(remaining, block_size(design))):
        weights, hits = counts(design.supports(block), y)
        for item, w, w_hat in zip(block, weights.tolist(), hits.tolist(), strict=True):
            if w_hat >= threshold(w):
                yield int(item)
        advance(len(block))
