"""The planner's promise: the design that it returns errs no more often than its target."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import kautz_singleton as ks
from kautz_singleton.designs.levelled import LevelledDesign

from ..model import ENUMERATED, Instances, Step, claim, require, step, twin, unless
from ..tools.counting import expected_errors
from ..tools.levelled import error_between


def meets_its_target(
    items: int,
    d: int,
    target: Fraction,
    p: Fraction,
    recursive: bool = False,
    prefix: bool = False,
    planned_times: int = 1,
    rule: str = "certified",
) -> Instances:
    plan = ks.plan(
        items, d, target * planned_times, noise=p, recursive=recursive, prefix=prefix, rule=rule
    )
    design, said = plan.design, f"the plan for N = {items}, d = {d} and p = {p}"
    if isinstance(design, LevelledDesign):
        require(len(design.codes()) > 1, f"{said} has only one level")
        _, error = error_between(design, d, p)
    else:
        require(plan.threshold is not None, f"{said} has no threshold")
        error = sum(expected_errors(design, d, p, plan.threshold or 0), Fraction(0))
    yield unless(design.items == items, f"{said} has {design.items} items")
    yield unless(error <= target, f"{said} has the error {float(error):.3g}, above {target}")
    yield unless(error <= plan.error_bound, f"{said} errs more often than it certifies")


@claim("Ours", ENUMERATED, runs="ks.plan")
def claim_plan_meets_target(deep: bool) -> Iterator[Step]:
    """A certified or a proved plan's error is at most its bound and its target.

    Method: The error of a plain plan is bounded by the expected number of wrong items, computed
        from every d-set. That of a recursive or a prefix one is bounded as in `recursive-bound`.
    Range: N ≤ 100 (deep: 150) and d ≤ 3, with targets from 0 to 0.4, and p = 0 and 1/40. Three
        recursive plans and two prefix plans, one of each with noise.
    Twin: A plan for twice the target also meets the target.
    """
    none, tenth = Fraction(0), Fraction(1, 10)
    rows = [(60, 1), (30, 2), (64, 2), (100, 2), (40, 3)]
    for items, d in [*rows, (150, 2), (70, 3)] if deep else rows:
        yield step(meets_its_target, items, d, none, none)
        for target in Fraction(2, 5), tenth, Fraction(1, 100):
            for p, rule in product((none, tenth / 4), ("certified", "proved")):
                yield step(meets_its_target, items, d, target, p, rule=rule)
    for target in none, Fraction(2, 5):
        yield step(meets_its_target, 100, 2, target, none, recursive=True)
    yield step(meets_its_target, 100, 1, tenth, Fraction(1, 1000), recursive=True)
    yield step(meets_its_target, 60, 2, Fraction(2, 5), none, prefix=True)
    yield step(meets_its_target, 100, 1, tenth, Fraction(1, 1000), prefix=True)
    yield twin(meets_its_target, 64, 2, tenth, tenth / 4, planned_times=2)
