"""The prefix design's bounds, against enumeration."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from math import comb

import kautz_singleton as ks
from kautz_singleton.analysis.exposure import Shape
from kautz_singleton.analysis.risk import Copies, prefix_risks
from kautz_singleton.basics.printing import four_digits
from kautz_singleton.extensions.prefix import PrefixLevel, level_matrix, prefix, prefix_bound

from ..model import ENUMERATED, Instances, Remark, Step, claim, require, step, twin, unless
from ..tools.counting import positives_among
from ..tools.levelled import errs_at_most
from ..tools.polynomials import remembering

Levels = Sequence[tuple[int, int, int]]


def certified_bound(
    q: int, N: int, d: int, levels: Levels, p: Fraction = Fraction(0), fewer: int = 0
) -> Instances:
    design = ks.PrefixDesign(d, q, levels, items=N)
    bound = ks.analyze(design, d - fewer, noise=p).error_bound
    return errs_at_most(bound, design, d, p, f"q = {q}, N = {N}, d = {d}")


@claim("Ours", ENUMERATED, runs="ks.analyze prefix_decode")
def claim_prefix_bound(deep: bool) -> Iterator[Step]:
    """The certified bound for a prefix design is never below P_e.

    Method: Every d-set is decoded, in designs that sometimes err and whose bound is below 1. Giving
        up is an error. Noise is treated as in `recursive-bound`.
    Range: Four designs without noise (deep: seven), and three at p = 1/1000, two of them with
        thresholds below n. N ≤ 37 (deep: 150) and d ≤ 3. All but one are padded.
    Twin: The bound for fewer defectives also holds (refuted with and without noise).
    """
    rows = [
        (3, 27, 2, [(1, 1, 1), (2, 2, 2), (3, 2, 2)]),
        (4, 37, 2, [(1, 1, 1), (2, 2, 2), (3, 2, 2)]),
        (5, 18, 3, [(1, 1, 1), (2, 2, 2)]),
        (4, 30, 3, [(1, 1, 1), (2, 3, 3), (3, 3, 3)]),
    ]
    larger = [
        (4, 150, 2, [(2, 3, 3), (4, 4, 4)]),
        (9, 100, 2, [(2, 3, 3), (3, 2, 2)]),
        (5, 50, 3, [(1, 1, 1), (3, 5, 5)]),
    ]
    yield from (step(certified_bound, *row) for row in (rows + larger if deep else rows))
    rare = Fraction(1, 1000)
    noisy = [
        (3, 8, 2, [(1, 1, 1), (2, 3, 3)]),
        (4, 21, 2, [(1, 2, 1), (3, 4, 4)]),
        (5, 12, 2, [(1, 2, 1), (2, 4, 3)]),
    ]
    yield from (step(certified_bound, *row, rare) for row in noisy)
    yield twin(certified_bound, *rows[2], fewer=1)
    yield twin(certified_bound, *noisy[0], rare, fewer=2)


def _wrong_candidates(design: ks.PrefixDesign, d: int, number: int) -> list[Fraction]:
    """Return the mean number of a level's wrong candidates that share 0, 1, ... tests with S.

    The candidates are those that the level has if all before it were right.
    """
    q, N, K, level = design.q, design.items, design.levels[-1].k, design.levels[number]
    M = level_matrix(remembering(design.field.specified), N, K, level)
    ways = q ** (level.k - (design.levels[number - 1].k if number else 0))
    columns, sharing = list(map(M.column, range(M.N))), Counter[int]()
    views = combinations([prefix(i, q, K, level.k) for i in range(N)], d)
    for true, sets in Counter(map(frozenset, views)).items():
        y = frozenset[int]().union(*(columns[c] for c in true))
        for first in {c - c % ways for c in true}:
            for c in set(range(first, min(first + ways, M.N))) - true:
                sharing[len(columns[c] & y)] += sets
    return [Fraction(sharing[s], comb(N, d)) for s in range(level.n + 1)]


def _design(q: int, N: int, d: int, lengths: Sequence[int], n: int) -> ks.PrefixDesign:
    return ks.PrefixDesign(d, q, [(k, n, n) for k in lengths], items=N)


def each_argument(
    q: int, N: int, d: int, lengths: Sequence[int], n: int, conceding: bool = True
) -> Instances:
    """The bound takes the lesser of two arguments, so each must hold by itself."""
    for number, k in enumerate(lengths):
        sharing = _wrong_candidates(_design(q, N, d, lengths, n), d, number)
        for p in (Fraction(0), Fraction(1, 10)):
            risk = prefix_risks(N, q, lengths, d, p)[number]
            given = [positives_among(n, s, p) for s in range(n + 1)]
            for suspects, exposure in risk.groups[0].arguments:
                own = exposure if conceding else replace(exposure, assumed_hit=0)
                alone = replace(risk, groups=(Copies(1, ((suspects, own),)),))
                for T, bound in enumerate(alone.false_positives(Shape(q, k, n))):
                    true = sum(mean * sum(given[s][T:]) for s, mean in enumerate(sharing))
                    said = f"level {number} keeps {float(true):.3g} wrong candidates at T = {T}"
                    yield unless(true <= bound, f"{said}, against {float(bound):.3g}")


def closed_form(
    q: int, N: int, d: int, lengths: Sequence[int], n: int, more_layers: int = 0
) -> Instances:
    """P_e is at most the mean number of wrong candidates that are covered, over all levels."""
    design = _design(q, N, d, lengths, n)
    true = [_wrong_candidates(design, d, number)[n] for number in range(len(lengths))]
    levels = [PrefixLevel(k, n + more_layers, n + more_layers) for k in lengths]
    bounds = [prefix_bound(N, d, q, levels[:stop]) for stop in range(1, len(levels) + 1)]
    for number, (before, after) in enumerate(pairwise([Fraction(0), *bounds])):
        said = f"level {number} keeps {float(true[number]):.3g} wrong candidates"
        yield unless(true[number] <= after - before, f"{said}, against {float(after - before):.3g}")
    require(any(true), "no level ever errs")
    yield Remark(
        f"{float(sum(true)):.3g} wrong candidates, against {four_digits(bounds[-1], True)}"
    )


# q, N, d, each level's k, and n.
_CHAINS: list[tuple[int, int, int, list[int], int]] = [
    (3, 81, 2, [2, 4], 3),
    (4, 256, 1, [1, 4], 2),
    (4, 70, 2, [1, 2, 4], 3),
    (5, 31, 3, [1, 3], 4),
    (5, 51, 2, [2, 3], 2),
    (2, 19, 4, [2, 3, 5], 2),
    (9, 100, 2, [1, 3], 3),
    (11, 132, 2, [1, 2, 3], 2),
]
_DEEP_CHAINS = [*_CHAINS, (4, 256, 2, [2, 4], 4), (5, 77, 3, [1, 3], 5), (23, 552, 2, [1, 2, 3], 2)]


@claim("Ours", ENUMERATED, runs="prefix_risks level_matrix")
def claim_prefix_arguments(deep: bool) -> Iterator[Step]:
    """In each level of a prefix design, each of our two bounds is at least the expected number of
    wrong candidates that are kept.

    Method: Every d-set, with the noise summed exactly, at every threshold; p = 0 and 1/10.
    Range: Eight designs with N ≤ 256, d ≤ 4 and up to three digits in a level (deep: eleven, with N
        ≤ 552). Six are padded, three are over extension fields, and five have a level with k > n.
    Twin: A wrong candidate shares no test with the defective whose prefix it extends.
    """
    yield from (step(each_argument, *row) for row in (_DEEP_CHAINS if deep else _CHAINS))
    yield twin(each_argument, *_CHAINS[0], conceding=False)


@claim("Ours", ENUMERATED, runs="prefix_bound level_matrix", coq="prefix_closed_form")
def claim_prefix_closed_form(deep: bool) -> Iterator[Step]:
    """Without noise, each level's term in the closed form for a prefix design is never below the
    expected number of wrong candidates that it keeps.

    Method: Every d-set, in designs that sometimes err.
    Range: Eight designs with N ≤ 256, d ≤ 4 and up to three digits in a level (deep: eleven, with N
        ≤ 552). Six are padded, three are over extension fields, and five have a level with k > n.
    Twin: The bound for three more layers also holds.
    """
    yield from (step(closed_form, *row) for row in (_DEEP_CHAINS if deep else _CHAINS))
    yield twin(closed_form, *_CHAINS[1], more_layers=3)
