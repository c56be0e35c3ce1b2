"""Going through items to find those with enough positive tests: which method, and how far."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import numpy as np

from ..fast.arithmetic import Integers
from ..fast.columns import counts
from ..fast.sieve import sieve
from .construction import KautzSingleton
from .design import Design, block_size, checked
from .inputs import collection, subset, within_limit
from .memory import MEMBER_BYTES, within_memory

MAX_SCAN = 10**9
MAX_SIEVED_SCAN = 10**12
MAX_SIEVED_TESTS = 2**22  # The sieve's tables have a word for each test.

Threshold = Callable[[int], int]  # How many positive tests declare a column of this weight.
Advance = Callable[[int], object]  # Is told how many more items have been scanned.


def scan(
    design: Design,
    positives: Iterable[int],
    threshold: Threshold,
    candidates: Iterable[int] | None = None,
    advance: Advance = lambda _: None,
    limit: Callable[[int], object] = lambda _: None,
) -> frozenset[int]:
    """Return the candidates, by default all items, that reach their threshold.

    `limit` is told how many have been found so far, and may end the scan by raising.
    """
    y = np.array(subset("test", positives, checked(design).tests), dtype=np.int64)
    found: list[Integers | list[int]] = []
    total, each = 0, MEMBER_BYTES + design.items.bit_length() // 7
    for scanned, declared in _blocks(design, y, threshold, candidates):
        found.append(declared)
        limit(total := total + len(declared))
        within_memory("the number of items found so far", total, each)
        advance(scanned)
    return frozenset(item for block in found for item in map(int, block))


def _blocks(
    design: Design, y: Integers, threshold: Threshold, candidates: Iterable[int] | None
) -> Iterator[tuple[int, Integers | list[int]]]:
    """Yield the length of each block of items, with those in it that are declared."""
    if candidates is not None:
        return _by_columns(design, y, threshold, candidates)
    # A subclass may have columns of its own, which the sieve would not see.
    if type(design) is KautzSingleton and _suits_the_sieve(design):
        within_limit("the number of items to scan", design.items, MAX_SIEVED_SCAN)
        blocks = sieve(design.code.encoder, design.items, y, threshold(design.n))
        return ((len(block), declared) for block, declared in blocks)
    within_limit("the number of items to scan", design.items, MAX_SCAN)
    return _by_columns(design, y, threshold, range(design.items))


def _suits_the_sieve(design: KautzSingleton) -> bool:
    """Its tables must fit in memory, and they take about as long as 2q + 2000 columns."""
    return design.tests <= MAX_SIEVED_TESTS and design.items > 2 * design.q + 2000


def _by_columns(
    design: Design, y: Integers, threshold: Threshold, items: Iterable[int]
) -> Iterator[tuple[int, list[int]]]:
    remaining = iter(collection("item", items))
    while block := list(islice(remaining, block_size(design))):
        weights, hits = counts(design.supports(block), y)
        judged = zip(block, weights.tolist(), hits.tolist(), strict=True)
        yield len(block), [item for item, w, w_hat in judged if w_hat >= threshold(w)]
