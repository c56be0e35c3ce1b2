"""Explicit matrices, individual testing and recursive designs."""

from math import isqrt

import kautz_singleton as ks
from kautz_singleton.analysis.exposure import dimension

from ..suite import Suite, edges
from .sweeps import subsets, sweep


def matrices(suite: Suite) -> None:
    rng = suite.rng
    if "matrix" in suite.declared.designs:
        # Among these are empty and repeated columns, an empty test, and a greedy choice that fails.
        for rows in (
            "1",
            "0",
            "1 1",
            "11",
            "1001 0101 0000",
            "10010 10100 10100 01100 01100 01001",
        ):
            sweep(suite, ks.MatrixDesign([[int(cell) for cell in row] for row in rows.split()]))
        for _ in range(25 * suite.effort):
            tests, items = rng.choice([5, 8, 12, 33, 65]), rng.choice([6, 9, 14, 20, 65, 130])
            density = rng.choice([0.1, 0.2, 0.4])
            design = ks.MatrixDesign(
                [[rng.random() < density for _ in range(items)] for _ in range(tests)]
            )
            _exercise(suite, design, 5)
    if "individual" in suite.declared.designs:
        for items, repeats in [(1, 1), (3, 1), (2, 3), (3, 2)]:
            sweep(suite, ks.IndividualTesting(items, repeats))
        for items, repeats in [(65, 3), (300, 2), (5, 257)]:
            _exercise(suite, ks.IndividualTesting(items, repeats), 3)
        large = ks.IndividualTesting(min(suite.max_items or 1, 2**40), 3)
        if "column" in suite.declared.ops:
            suite.columns(large, edges(large.items))


def recursive(suite: Suite) -> None:
    if "recursive" not in suite.declared.designs or not suite.smallest_orders(1):
        return
    for sizes in ([3], [2, 4], [2, 3], [3, 7], [2, 4, 16], [2, 4, 10], [2, 3, 7]):
        for d in (1, 2) if sizes[-1] < 10 else (2,):
            if (design := _stack(suite, d, sizes, noisy=False)) is not None:
                suite.columns(design, range(design.items))
                for defectives in subsets(design.items, d if design.items > 8 else d + 1):
                    suite.measure(design, defectives)
                    suite.decode(design, defectives)
                suite.decode(design, (), range(design.tests))
    most = min(suite.declared.max_items, 2**300)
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
                _exercise(suite, design, 8 if items < 1000 else 2)


def _stack(suite: Suite, d: int, sizes: list[int], noisy: bool) -> ks.RecursiveDesign | None:
    levels = [ks.Level(ks.IndividualTesting(sizes[0], 3 if noisy else 1), 2 if noisy else 1)]
    for size in sizes[1:]:
        fitting = [q for q in suite.smallest_orders(99) if dimension(q, size) + 2 * noisy <= q]
        fitting = [q for q in fitting if q < 9 or q not in (9, 25, 27, 49)] or fitting
        if not fitting:
            return None
        k = dimension(fitting[0], size)
        code = suite.design(fitting[0], k, 2 * k + 2 * noisy - 1, size)
        if code.items < size:
            return None
        levels.append(ks.Level(code, code.n - noisy))
    return ks.RecursiveDesign(d, levels)


def _exercise(suite: Suite, design: ks.Design, rounds: int) -> None:
    last = design.items - 1
    suite.columns(design, edges(design.items)[-8:] + suite.sample(design.items, 3))
    suite.decode(design, [0, last])
    for _ in range(rounds):
        planted = suite.sample(design.items, suite.rng.randint(1, 4))
        suite.measure(design, planted)
        suite.decode(design, planted)
        suite.decode(design, planted, suite.sample(design.tests, suite.rng.randint(1, 3)))
