"""Prefix designs."""

from collections.abc import Sequence
from itertools import islice, product

import kautz_singleton as ks
from kautz_singleton.spec.construction import dimension

from ....catalog.fields import other_moduli
from ..scope import MAX_LEVELLED_ITEMS
from ..suite import Suite, edges
from .other_designs import exercise
from .sweeps import subsets


def prefix(suite: Suite) -> None:
    """Prefix designs: the levels, padding, thresholds and giving up."""
    if "prefix" in suite.declared.designs:
        for part in (_small, _every_outcome, _padding, _twins, _large_quantities, _planned):
            part(suite)


def _design(
    d: int, q: int, lengths: Sequence[int], n: int, items: int | None = None, misses: int = 0
) -> ks.PrefixDesign:
    """Return the design with n layers in each level, of which a prefix may miss a few."""
    n = min(n, q)
    return ks.PrefixDesign(d, q, [(k, n, max(0, n - misses)) for k in lengths], items=items)


def _small(suite: Suite) -> None:
    """One level or several, that add one digit or more, with k on either side of n."""
    for q in suite.smallest_orders(3):
        for lengths, n in product([[1], [2], [1, 2], [1, 3], [2, 3], [1, 2, 3]], (2, 3)):
            design = _design(2, q, lengths, n, min(q ** lengths[-1], 30))
            suite.columns(design, range(design.items))
            for defectives in subsets(design.items, 3) if design.items < 9 else ():
                suite.decode(design, defectives)
            exercise(suite, design, 2)


def _every_outcome(suite: Suite) -> None:
    """Each level keeps nothing, d prefixes or more, whatever the later ones hold."""
    suite = suite.only("cover")
    for q in suite.smallest_orders(1):
        for levels in (
            [(1, 1, 1), (2, 2, 2)],
            [(1, 2, 1), (2, 1, 0)],
            [(k, 1, 1) for k in (1, 2, 4)],
        ):
            design = ks.PrefixDesign(1, q, levels)
            for positives in islice(subsets(design.tests, design.tests), 2**9):
                suite.decode(design, (), positives)


def _padding(suite: Suite) -> None:
    """The outcomes of prefixes that no item has. They must not count towards giving up."""
    suite = suite.only("cover")
    for q in suite.smallest_orders(2, least=4):
        whole = _design(2, q, [1, 2, 3], 3)
        for items in (1, q, q + 1, q * q - 1, q * q, q * q + 1, 2 * q * q + q + 1):
            cut = _design(2, q, [1, 2, 3], 3, items)
            suite.columns(cut, [items - 1])
            for absent in (items, items + q, q**3 - 1):
                suite.decode(cut, (), ks.measure(whole, {0, items - 1, absent}))
            suite.decode(cut, (), range(cut.tests))


def _twins(suite: Suite) -> None:
    """Designs that differ in one thing."""
    suite, levels = suite.only("cover"), [(1, 2, 2), (2, 4, 4), (3, 4, 4)]
    for q in suite.orders([8, 9]) or suite.smallest_orders(1, least=5):
        usual = ks.PrefixDesign(2, q, levels)
        twins = [
            ks.PrefixDesign(1, q, levels),
            ks.PrefixDesign(2, q, levels, items=q**3 - 1),
            ks.PrefixDesign(2, q, [(1, 2, 1), *levels[1:]]),
            ks.PrefixDesign(2, q, [*levels[:2], (3, 4, 3)]),
            ks.PrefixDesign(2, q, [*levels[:2], (4, 4, 4)], items=q**3),
            *(ks.PrefixDesign(2, q, levels, modulus=m) for m in islice(other_moduli(q), 1)),
        ]
        for design in (each for twin in twins for each in (usual, twin)):
            items = [q**3 - 1, q**3 // 2 + 1]
            suite.columns(design, items)
            tests = sorted(usual.column(items[1]))
            for flips in ((), tests[:1], tests[-1:]):
                suite.decode(design, (), ks.measure(usual, items) ^ set(flips))


def _large_quantities(suite: Suite) -> None:
    """A d, a threshold, a level's candidates and a test number past 8 and 16 bits."""
    suite = suite.only("cover")
    for q in suite.smallest_orders(1, least=263):
        for d in (17, 65, 256):
            for count in (d, d + 1):
                suite.decode(_design(d, q, [1, 2], 2), range(0, count * q, q))
        many_layers = _design(2, q, [1, 2], 257, 2 * q, misses=1)
        tests = sorted(many_layers.column(q + 1))
        for flips in ((), tests[:1], tests[:2], tests[-2:]):
            suite.decode(many_layers, [q + 1], flips)
    for q in suite.largest_orders():
        design = _design(1, q, [1, 2, 3], 3, min(q**3, suite.max_items or 1))
        suite.columns(design, edges(design.items)[-6:])


def _planned(suite: Suite) -> None:
    """Designs of the shape that a plan has, with and without noise, up to the declared N."""
    declared = suite.declared
    most = min(declared.max_items, MAX_LEVELLED_ITEMS)
    limits = {most, min(most, declared.max_recursive_decode_items)} - {0}
    sizes = sorted({min(limit, size) for limit in limits for size in (1000, 2**33, 2**65, most)})
    orders = suite.orders([16, 27, 31]) or suite.largest_orders(61)
    for items, q, misses in product(sizes, orders, (0, 2)):
        K, b = dimension(q, items), 2 if items < 2**40 else 1
        design = _design(q // 4 + 1, q, range(K, 0, -b)[::-1], 14, items, misses)
        exercise(suite.only("cover") if items > 1000 else suite, design, 1)
        for d in (design.max_defectives, design.max_defectives + 1):
            flips = suite.sample(design.tests, misses * design.tests // 200)
            suite.only("cover").decode(design, suite.sample(items, d), flips)
