"""The recursive design and Algorithm 1 (Section IV)."""

from collections.abc import Iterable, Iterator, Set
from itertools import combinations
from typing import Any, cast

import kautz_singleton as ks
from kautz_singleton.spec.model import measure
from kautz_singleton.spec.noisy_decoder import threshold_decode
from kautz_singleton.spec.recursion import GaveUp, Level, recursive_decode, recursive_matrix

from ...catalog.designs import example
from ...solvers.choices import Either, Variable
from ...solvers.process import Model
from ...solvers.sets import Collection
from ...solvers.terms import Term, some, truth
from ...solvers.translate import run
from ..model import ENUMERATED, PROVED, Goal, Instances, Step, claim, step, twin, unless
from ..tools.unknowns import UnknownMatrix, UnknownSet, written


def _is(result: Any, S: Collection, gives_up: Term) -> Term:
    """Say that a translated result is S, or else that it gives up, as `gives_up` demands."""
    if isinstance(result, Either):
        return some(condition & _is(own, S, gives_up) for condition, own in result.cases)
    return gives_up if isinstance(result, GaveUp) else ~gives_up & truth(result.equals(S))


def _premises(half: Level, top: Level, S: Set[int], v: Set[int]) -> list[bool]:
    """Say whether M^(2), M^(F) and M^(L) are right, each in an experiment of its own."""
    B, t_1 = half.M.N, half.M.t
    firsts, lasts = {i // B for i in S}, {i % B for i in S}
    spelled = {i for i in range(top.M.N) if i // B in firsts and i % B in lasts}

    def finds(own: Level, values: Set[int], offset: int, among: Iterable[int]) -> bool:
        Y = measure(own.M, values, {test for test in range(own.M.t) if offset + test in v})
        return threshold_decode(own.M, Y, own.threshold, among) == values

    in_halves = [finds(half, firsts, 0, range(B)), finds(half, lasts, t_1, range(B))]
    return [finds(top, S, 2 * t_1, spelled), *in_halves]


def _has_too_many_halves(S: Set[int], B: int, d: int) -> bool:
    return len({i // B for i in S}) > d or len({i % B for i in S}) > d


def the_step(B: int, N: int, t_1: int, t_2: int, halves: int = 2) -> Goal:
    """The premises speak of three separate experiments, and the conclusion of the stacked one."""
    defectives, flips = UnknownSet("S", N), UnknownSet("v", 2 * t_1 + t_2)
    d, T_1, T_2 = (Variable(name, 256) for name in ("d", "T_1", "T_2"))
    parts = [(UnknownMatrix("half", t_1, B), T_1), (UnknownMatrix("top", t_2, N), T_2)]

    def replay(model: Model) -> str | None:
        half, top = levels = [Level(M.found(model), T.found(model)) for M, T in parts]
        S, v, most = defectives.found(model), flips.found(model), d.found(model)
        found = recursive_decode(levels, most, measure(recursive_matrix(levels), S, v))
        right = isinstance(found, GaveUp) if _has_too_many_halves(S, B, most) else found == S
        said = " under ".join(f"{written(own.M)} at T = {own.threshold}" for own in levels)
        said = f"with {said}, and d = {most}, S = {sorted(S)} and v = {sorted(v)} give {found}"
        return unless(right or not all(_premises(half, top, S, v)[: 1 + halves]), said)

    levels = [cast(Any, Level)(M.unknown, T) for M, T in parts]
    S, v = defectives.unknown, flips.unknown
    Y = run(measure, run(recursive_matrix, levels), S, v)
    right = _is(run(recursive_decode, levels, d, Y), S, run(_has_too_many_halves, S, B, d))
    usual = [d.at_least(1), T_1.at_least(1), T_2.at_least(1), d.at_least(S.size())]
    return Goal("QF_BV", run(_premises, *levels, S, v)[: 1 + halves], right, replay, usual)


@claim(
    "Section IV and Algorithm 1",
    PROVED,
    runs="recursive_matrix stack recursive_decode",
    coq="theorem3 theorem3_with_noise_and_padding",
)
def claim_recursive_step(deep: bool) -> Iterator[Step]:
    """Suppose that M^(1) finds the defectives' first and last halves, and that M^(2) is right on
    every item made of those halves. Algorithm 1 then gives up if a half has more than d values, and
    otherwise returns S.

    Method: z3, on the translated source, with both matrices, their thresholds, d, the defectives
        and the flips unknown.
    Range: Two levels, with every M^(1) and M^(2) of the sizes 3 × 2 and 3 × 4, or 2 × 3 and 3 × 7
        (deep: also 4 × 3 and 4 × 9, or 3 × 4 and 3 × 14). d and the thresholds are below 256.
    Twin: Finding the first half is enough.
    """
    sizes = [(2, 4, 3, 3), (3, 7, 2, 3)]
    sizes += [(3, 9, 4, 4), (4, 14, 3, 3)] if deep else []
    yield from (step(the_step, *size) for size in sizes)
    yield twin(the_step, *sizes[0], halves=1)


def every_set_decodes(items: int, d: int, removed_are_defective: bool = False) -> Instances:
    design = example(16 if removed_are_defective else items)
    removed = frozenset(range(items, design.items))
    for S in map(frozenset, combinations(range(items), d)):
        found = ks.recursive_decode(design, ks.measure(design, S | removed))
        yield unless(found == S | removed, f"with N = {items}, S = {sorted(S)} gives {found}")


@claim("Figure 4", ENUMERATED, runs="ks.RecursiveDesign ks.recursive_decode")
def claim_recursive_example(deep: bool) -> Iterator[Step]:
    """The design for d = 2 and N = 16 decodes every set of at most 2 items.

    Method: Every set is measured and decoded.
    Range: All 137 sets.
    Twin: It decodes every set of 3.
    """
    yield from (step(every_set_decodes, 16, d) for d in range(3))
    yield twin(every_set_decodes, 16, 3)
