"""Small designs, exhaustively."""

from collections.abc import Iterator
from itertools import combinations

from kautz_singleton import Design
from kautz_singleton.spec.construction import INFINITY

from ..answers import disjunctness
from ..suite import Suite


def subsets(count: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield the sets of at most `largest` numbers below `count`, the smallest first."""
    for size in range(largest + 1):
        yield from combinations(range(count), size)


def sweep(suite: Suite, design: Design) -> None:
    """Ask for every column and, as the size allows, every small set and every outcome."""
    items, deep = range(min(design.items, 130 * suite.effort)), suite.effort > 1  # If adjusted.
    suite.columns(design, items)
    if design.items <= (27 if deep else 16):
        for defectives in subsets(design.items, 3 if design.items <= (16 if deep else 4) else 2):
            suite.measure(design, defectives)
            if design.tests > 6 or len(defectives) <= disjunctness(design):
                suite.decode(design, defectives)
    if design.tests <= (10 if deep else 6):
        for positives in subsets(design.tests, design.tests):
            suite.decode(design, (), positives, thresholds=range(design.weight + 2))
    suite.measure(design, items)
    for count in (0, design.tests):
        suite.decode(design, (), range(count), thresholds=range(design.weight + 2))


def small(suite: Suite) -> None:
    """Every input of a small design: the conventions, k = 1, N = 1, empty answers."""
    for q in suite.smallest_orders(6 if suite.effort > 1 else 4):
        for k in (1, 2, 3):
            lengths = {n for n in (k, k + 1, q) if k <= n <= q and q**k <= 130 * suite.effort}
            for n in sorted(lengths if q != 4 or k != 2 else {3}):
                sweep(suite, suite.design(q, k, n))
            if lengths and q**k <= 9 * suite.effort:
                sweep(suite, suite.design(q, k, [*range(q), INFINITY]))


def truncation(suite: Suite) -> None:
    """Designs of fewer than q^k items, whose last block of items is partial."""
    for q in suite.smallest_orders(2, least=3):
        for k in (1, 2, 3):
            for items in range(1, min(q**k, 30 * suite.effort) + 1):
                design = suite.design(q, k, 3, items)
                suite.columns(design, [items - 1])
                suite.measure(design, [items - 1, 0])
                suite.decode(design, [0, items - 1])
                suite.decode(design, (), range(design.tests))
