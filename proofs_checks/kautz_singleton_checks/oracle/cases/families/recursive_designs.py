"""Recursive designs."""

from itertools import islice
from math import isqrt

import kautz_singleton as ks
from kautz_singleton.spec.construction import INFINITY, dimension

from ....catalog.fields import other_moduli
from ..scope import MAX_LEVELLED_ITEMS
from ..suite import Suite
from .other_designs import exercise
from .sweeps import subsets


def recursive(suite: Suite) -> None:
    """Recursive designs: the stacking, padding, thresholds and giving up."""
    if "recursive" not in suite.declared.designs:
        return
    suite = suite.for_levels()
    for sizes in ([3], [2, 4], [2, 3], [3, 7], [2, 4, 16], [2, 4, 10], [2, 3, 7]):
        for d in (1, 2) if sizes[-1] < 10 else (2,):
            if (design := _stack(suite, d, sizes, noisy=False)) is not None:
                suite.columns(design, range(design.items))
                for defectives in subsets(design.items, d if design.items > 8 else d + 1):
                    suite.measure(design, defectives)
                    suite.decode(design, defectives)
                suite.decode(design, (), range(design.tests))
    for family in (_every_outcome, _removed_columns, _twins, _large_quantities):
        family(suite)
    most = min(suite.declared.max_items, MAX_LEVELLED_ITEMS)
    limits = (most, min(most, suite.declared.max_recursive_decode_items))
    for items in sorted(
        {min(limit, size) for limit in limits for size in (30, 200, 1100, 2**33, 2**65, most)}
    ):
        sizes = [items]
        while sizes[0] > (6 if items < 10**4 else 300):
            sizes.insert(
                0, isqrt(sizes[0] - 1) + 1 + (items == 200)
            )  # One has slack at each level.
        for noisy in (False, True) if items else ():
            if (design := _stack(suite, 3, sizes, noisy)) is not None:
                exercise(suite, design, 8 if items < 1000 else 2)


def _stack(suite: Suite, d: int, sizes: list[int], noisy: bool) -> ks.RecursiveDesign | None:
    levels = [ks.Level(ks.IndividualTesting(sizes[0], 3 if noisy else 1), 2 if noisy else 1)]
    for size in sizes[1:]:
        fitting = [q for q in suite.smallest_orders(99) if dimension(q, size) + 2 * noisy <= q]
        fitting = [q for q in fitting if q < 9 or q not in (9, 25, 27, 49)] or fitting
        if not fitting:
            return None
        k = dimension(fitting[0], size)
        code = suite.design(fitting[0], k, suite.points(fitting[0], 2 * k + 2 * noisy - 1), size)
        if code.items < size:
            return None
        levels.append(ks.Level(code, code.n - noisy))
    return ks.RecursiveDesign(d, levels)


def _alone(items: int, repeats: int = 1, threshold: int | None = None) -> ks.Level:
    return ks.Level(
        ks.IndividualTesting(items, repeats), repeats if threshold is None else threshold
    )


def _covering(design: ks.KautzSingleton) -> ks.Level:
    return ks.Level(design, design.n)


def _every_outcome(suite: Suite) -> None:
    """Each half is empty, right or too large, whatever the other is."""
    suite, two = suite.only("cover"), ks.RecursiveDesign(1, [_alone(2), _alone(3)])
    for positives in subsets(two.tests, two.tests):
        suite.decode(two, (), positives)
    three = ks.RecursiveDesign(1, [_alone(2), _alone(4), _alone(5)])
    halves = [(), (0, 2, 4), (0, 1, 2, 4, 6), (0, 2, 3, 4, 5), (2, 3), (0, 2)]
    for first in halves:
        for last in halves:
            suite.decode(three, (), [*first, *(8 + test for test in last), *range(16, 21)])


def _removed_columns(suite: Suite) -> None:
    """The outcomes of items that only a level with more columns has."""
    suite = suite.only("cover")
    for q in suite.smallest_orders(1, least=4):
        for sizes in ((3, 9), (3, 7)):
            levels = [[_covering(suite.design(q, 2, 2, n)) for n in ns] for ns in (sizes, (4, 16))]
            if [level.design.items for level in levels[1]] == [4, 16]:
                cut, full = (ks.RecursiveDesign(2, [_alone(2), *upper]) for upper in levels)
                for item in range(16):
                    halves = [test for test in full.column(item) if test < 2 * full.half.tests]
                    suite.decode(cut, (), [*halves, *range(2 * cut.half.tests, cut.tests)])


def _twins(suite: Suite) -> None:
    """Designs that differ in one thing inside one level."""
    suite = suite.only("cover")
    for q in suite.orders([8, 9]) or suite.smallest_orders(1, least=5):
        base, code = _alone(q, 2), suite.design(q, 2, 4)
        codes = [suite.design(q, 2, [0, 1, 3, 2]), suite.design(q, 2, [0, 1, 2, INFINITY])]
        codes += [suite.design(q, 2, 4, modulus=m) for m in islice(other_moduli(q), 1)]
        if code.items > q:
            twins = [ks.RecursiveDesign(2, [base, _covering(other)]) for other in codes]
            twins += [ks.RecursiveDesign(2, [_alone(q, 2, 1), _covering(code)])]
            twins += [ks.RecursiveDesign(2, [base, ks.Level(code, code.n - 1)])]
            twins += [ks.RecursiveDesign(1, [base, _covering(code)])]
            for twin in twins:
                for design in (ks.RecursiveDesign(2, [base, _covering(code)]), twin):
                    items = [design.items - 1, design.items // 2 + 1]
                    suite.columns(design, items)
                    tests = sorted(design.column(items[0]))
                    for flips in ((), tests[:1], tests[-1:]):
                        suite.decode(design, items, flips)


def _large_quantities(suite: Suite) -> None:
    """Many candidates, and a d, a threshold and an offset past 8, 16 and 32 bits."""
    suite = suite.only("cover")
    for d in (17, 33, 65, 257):
        design = ks.RecursiveDesign(d, [_alone(d + 1), _alone((d + 1) ** 2)])
        for count in (d, d + 1):
            suite.decode(design, range(0, count * (d + 2), d + 2))
    for d in (256, 2**16):
        suite.decode(ks.RecursiveDesign(d, [_alone(2), _alone(4)]), [1, 2])
    for levels in ([_alone(2, 256), _alone(4)], [_alone(2), _alone(4, 256)]):
        suite.decode(design := ks.RecursiveDesign(2, levels), [1, 2])
        suite.decode(design, [1], [0, design.tests - 3])
    for half in (2**16, 2**32):
        suite.columns(ks.RecursiveDesign(1, [_alone(half), _alone(half + 1)]), [0, half])
    for q in suite.largest_orders(2**16)[-1:]:
        if (code := suite.design(q, 2, suite.points(q, 4), 300**2)).items > 300:
            exercise(suite, ks.RecursiveDesign(2, [_alone(300), _covering(code)]), 1)
