"""Our bound on the error of a recursive design, against enumeration."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import comb

import kautz_singleton as ks
from kautz_singleton.analysis.exposure import Shape
from kautz_singleton.analysis.risk import Copies, level_risks
from kautz_singleton.spec.construction import dimension

from ...catalog.designs import stacked
from ..model import ENUMERATED, Instances, Step, claim, step, twin, unless
from ..tools.counting import positives_among
from ..tools.levelled import errs_at_most


def certified_bound(
    d: int,
    base: int,
    codes: Sequence[tuple[int, int, int]],
    p: Fraction = Fraction(0),
    fewer: int = 0,
    ignoring_noise: bool = False,
) -> Instances:
    built = [ks.KautzSingleton(q, dimension(q, items), n, items=items) for q, n, items in codes]
    design = stacked(d, base, *built)
    bound = ks.analyze(design, d - fewer, noise=0 if ignoring_noise else p).error_bound
    return errs_at_most(bound, design, d, p, f"N = {design.items}, d = {d}, k = {built[-1].k}")


@claim("Theorem 3 (the bound is ours)", ENUMERATED, runs="ks.analyze recursive_decode")
def claim_recursive_bound(deep: bool) -> Iterator[Step]:
    """The certified bound for a recursive design is never below P_e.

    Method: Every d-set is decoded, in designs whose bound is below 1. With noise, so is every
        outcome with one flip, and all those with more count as wrong.
    Range: Seven padded designs without noise (deep: eight), and three at p = 1/1000. They have N ≤
        56, d ≤ 4 and thresholds equal to the weights. Two have k = 3, the rest k ≤ 2.
    Twin: The bound for d − 2 defectives holds for d; the bound without noise holds with noise.
    """
    rows = [(4, 4, [(5, 3, 9)]), (3, 6, [(13, 2, 24)]), (4, 8, [(5, 4, 12)]), (4, 5, [(11, 3, 16)])]
    rows += [(3, 3, [(11, 2, 9), (8, 3, 16)]), (3, 4, [(5, 3, 10), (9, 3, 22)])]
    rows += [(2, 8, [(5, 4, 56)])]
    rows += [(4, 7, [(5, 4, 23)])] if deep else []
    yield from (step(certified_bound, *row) for row in rows)
    rare = Fraction(1, 1000)
    noisy = [(2, 3, [(3, 3, 8)]), (1, 4, [(3, 3, 14)]), (2, 2, [(3, 3, 4), (4, 3, 10)])]
    yield from (step(certified_bound, *row, rare) for row in noisy)
    yield twin(certified_bound, *rows[0], fewer=2)
    yield twin(certified_bound, *noisy[0], rare, ignoring_noise=True)


def _views(sizes: Sequence[int], level: int) -> list[list[int]]:
    """Return, for each copy of a level, the value that it sees for each item."""
    views = [list(range(sizes[-1]))]
    for half in reversed(sizes[level:-1]):
        views = [[divmod(x, half)[part] for x in view] for view in views for part in (0, 1)]
    return views


def each_argument(
    sizes: Sequence[int], level: int, q: int, n: int, d: int, smaller: int | None = None
) -> Instances:
    """The bound takes the least of three arguments, so each must hold by itself."""
    size, views = sizes[level], _views(sizes, level)
    k = max(2, dimension(q, size))
    columns = list(map(ks.KautzSingleton(q, k, n, items=size).column, range(size)))
    sharing, missable = Counter[int](), 0
    for chosen, view in product(combinations(range(sizes[-1]), d), views):
        values, half = {view[i] for i in chosen}, sizes[level - 1]
        candidates = (
            {a - a % half + b % half for a in values for b in values} if level else range(size)
        )
        y = frozenset[int]().union(*(columns[value] for value in values))
        sharing.update(len(columns[x] & y) for x in candidates if x < size and x not in values)
        missable += len(values)
    sets = comb(sizes[-1], d)
    for p in (Fraction(0), Fraction(1, 10)):
        risk = level_risks(sizes, d, p)[level]
        given = [positives_among(n, s, p) for s in range(n + 1)]
        for j in range(len(risk.groups[0].arguments)):
            alone = replace(
                risk, groups=tuple(Copies(g.number, (g.arguments[j],)) for g in risk.groups)
            )
            for threshold, bound in enumerate(alone.false_positives(Shape(q, k, n))):
                share = 10 if j == smaller and threshold else 1
                true = Fraction(sum(sharing[s] * sum(given[s][threshold:]) for s in sharing), sets)
                said = f"level {level} of {sizes} has {true} wrong candidates at T = {threshold}"
                yield unless(
                    true * share <= bound, f"{said}, against {bound / share} by argument {j}"
                )
        for threshold, bound in enumerate(risk.false_negatives(n)):
            true = Fraction(missable, sets) * sum(given[n][:threshold])
            yield unless(
                true <= bound, f"level {level} of {sizes} misses {true} at T = {threshold}"
            )


@claim("Theorem 3 (the bound is ours)", ENUMERATED, runs="level_risks")
def claim_recursive_arguments(deep: bool) -> Iterator[Step]:
    """In each level of a recursive design above the lowest, each of our three bounds is at least
    the expected number of wrong candidates that are declared.

    Method: Every d-set in every copy, with the noise summed exactly, at every threshold.
    Range: Ten designs of two to four levels, with N ≤ 81 and d ≤ 3 (deep: thirteen, with N ≤ 150
        and d ≤ 4); p = 0 and 1/10. Two reach k = 3, and the rest have k = 2.
    Twin: A tenth of the bound holds at every T ≥ 1 (refuted for each of the three).
    """
    rows = [([5, 25], 5, 3, 3), ([6, 31], 7, 4, 3), ([2, 4, 16], 4, 3, 2), ([3, 7, 45], 7, 3, 2)]
    rows += [([3, 9, 81], 9, 3, 2), ([3, 5, 21], 5, 4, 3), ([2, 3, 9, 20], 5, 3, 3)]
    rows += [([4, 16, 40], 7, 3, 2)]
    rows += [([3, 6, 30], 4, 4, 3), ([3, 8, 60], 5, 5, 2)]  # At the top of these, k = 3.
    rows += [([8, 64], 8, 4, 3), ([3, 6, 34], 7, 4, 4), ([4, 13, 150], 13, 4, 2)] if deep else []
    for sizes, q, n, d in rows:
        yield from (step(each_argument, sizes, level, q, n, d) for level in range(len(sizes)))
    yield from (twin(each_argument, [5, 25], 1, 5, 3, 3, smaller=j) for j in range(3))
