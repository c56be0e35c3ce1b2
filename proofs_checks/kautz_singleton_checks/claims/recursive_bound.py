"""Our bound on the error of a recursive design, against enumeration."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import comb

import kautz_singleton as ks
from kautz_singleton.analysis.exposure import Code
from kautz_singleton.analysis.risk import Copies, level_risks

from ..catalog.designs import stacked
from .counting import Tabled, positives_among
from .model import Claim, Instances, Remark, Step, step, twin, unless
from .recursion import outcomes


def certified_bound(
    d: int, base: int, codes: Sequence[tuple[int, int, int]], fewer: int = 0
) -> Instances:
    design = stacked(d, base, *(Tabled(q, 2, n, items=items) for q, n, items in codes))
    wrong = sum(
        ks.recursive_decode(design, y) != defectives for defectives, y in outcomes(design, d)
    )
    error, bound = Fraction(wrong, comb(design.items, d)), ks.analyze(design, d - fewer).error_bound
    said = (
        f"N = {design.items}, d = {d}: P_e = {float(error):.3g}, "
        f"and the bound is {float(bound):.3g}"
    )
    yield unless(error <= bound < 1, said)
    yield Remark(said)


def _certified(deep: bool) -> Iterator[Step]:
    rows = [(4, 4, [(5, 3, 9)]), (3, 6, [(13, 2, 24)]), (4, 8, [(5, 4, 12)]), (4, 5, [(11, 3, 16)])]
    rows += [(3, 3, [(11, 2, 9), (8, 3, 16)]), (3, 4, [(5, 3, 10), (9, 3, 22)])]
    rows += [(4, 7, [(5, 4, 23)])] * deep
    yield from (step(certified_bound, *row) for row in rows)
    yield twin(certified_bound, *rows[0], fewer=2)


def _views(sizes: Sequence[int], level: int) -> list[list[int]]:
    """Return, for each copy of a level, the value that it sees for each item."""
    views = [list(range(sizes[-1]))]
    for half in reversed(sizes[level:-1]):
        views = [[divmod(x, half)[part] for x in view] for view in views for part in (0, 1)]
    return views


def each_argument(
    sizes: Sequence[int], level: int, q: int, n: int, d: int, share: int = 1
) -> Instances:
    """The bound takes the least of three arguments, so each must hold by itself."""
    size, views = sizes[level], _views(sizes, level)
    columns = [frozenset(row) for row in Tabled(q, 2, n, items=size).supports(range(size)).tolist()]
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
        risk, given = (
            level_risks(sizes, d, p)[level],
            [positives_among(n, s, p) for s in range(n + 1)],
        )
        for j in range(len(risk.groups[0].arguments)):
            alone = replace(
                risk, groups=tuple(Copies(g.number, (g.arguments[j],)) for g in risk.groups)
            )
            for threshold, bound in enumerate(alone.false_positives(Code(q, 2, n))):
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


def _arguments(deep: bool) -> Iterator[Step]:
    rows = [([5, 25], 5, 3, 3), ([6, 31], 7, 4, 3), ([2, 4, 16], 4, 3, 2), ([3, 7, 45], 7, 3, 2)]
    rows += [
        ([3, 9, 81], 9, 3, 2),
        ([3, 5, 21], 5, 4, 3),
        ([2, 3, 9, 20], 5, 3, 3),
        ([4, 16, 40], 7, 3, 2),
    ]
    rows += [([8, 64], 8, 4, 3), ([3, 6, 34], 7, 4, 4), ([4, 13, 150], 13, 4, 2)] * deep
    for sizes, q, n, d in rows:
        yield from (step(each_argument, sizes, level, q, n, d) for level in range(len(sizes)))
    yield twin(each_argument, [5, 25], 1, 5, 3, 3, share=2)


CLAIMS = [
    Claim(
        name="recursive-bound",
        place="Theorem 3 (the bound is ours)",
        statement="The certified bound for a recursive design is never below P_e.",
        code="analyze recursive_decode",
        strength="enumerated on these instances",
        method="Every d-set is decoded, in designs whose bound is below 1.",
        range="Six padded designs without noise, with N ≤ 24 and d ≤ 4 (deep: one more).",
        twin="The bound for d − 2 defectives will do.",
        steps=_certified,
    ),
    Claim(
        name="recursive-arguments",
        place="Theorem 3 (the bound is ours)",
        statement="In each level, each of the bound's three arguments is never below the expected "
        "number of wrong candidates that are declared.",
        code="level_risks",
        strength="enumerated on these instances",
        method="Every d-set in every copy, with the noise summed exactly, at every threshold.",
        range="Eight chains of two to four levels, with N ≤ 81 and d ≤ 3 (deep: eleven, "
        "with N ≤ 150 "
        "and d ≤ 4); p = 0 and 1/10.",
        twin="Half of each argument will do.",
        steps=_arguments,
    ),
]
