"""The recursive design (Section IV, Algorithm 1, Theorem 3)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

import kautz_singleton as ks
from kautz_singleton.fast.arithmetic import Integers

from ..catalog.designs import example, stacked
from ..solvers.process import Model
from ..solvers.terms import variable
from .counting import Tabled
from .model import Claim, Goal, Instances, Step, step, twin, unless
from .scalars import Scalar, Statement, for_all_numbers, same
from .worlds import Truth


def outcomes(design: ks.RecursiveDesign, d: int) -> Iterator[tuple[frozenset[int], frozenset[int]]]:
    """Yield every d-set with its outcome."""
    columns = [frozenset(row) for row in design.supports(range(design.items)).tolist()]
    for chosen in combinations(range(design.items), d):
        yield frozenset(chosen), frozenset[int]().union(*(columns[i] for i in chosen))


def returned(in_first: Truth, in_last: Truth, passes: Truth) -> Truth:
    """Unless it gives up, Algorithm 1 returns the items of the product that M^(2) passes."""
    return in_first & in_last & passes


def the_product_spells_each_item_once() -> Goal:
    def statement(first: Scalar, last: Scalar, half: Scalar) -> Statement:
        item = first * half + last
        return [last >= 0, last < half], same(item // half, first) & same(item % half, last)

    return for_all_numbers("Int", statement)


def _two_levels() -> ks.RecursiveDesign:
    return stacked(2, 3, Tabled(3, 2, 2, items=7))


def the_step_is_right(both_halves: bool = True) -> Goal:
    """The variables speak of one item, which may be any."""
    names = ["defective", "in_first", "in_last", "passes"]
    defective, in_first, in_last, passes = (variable(name, "Bool") for name in names)
    premises = [defective.implies(in_first & in_last if both_halves else in_first)]
    premises += [(in_first & in_last).implies(passes.equals(defective))]

    def replay(model: Model) -> str | None:
        design, (is_defective, first, last, top) = _two_levels(), map(model.integer, names)
        y = [
            t for t, on in zip(sorted(design.column(4)), (first, last, top, top), strict=True) if on
        ]
        found = ks.recursive_decode(design, y)
        return unless(
            found == frozenset([4] * is_defective),
            f"S = {[4] * is_defective} with the outcome {y} gives {found}",
        )

    return Goal("QF_UF", premises, returned(in_first, in_last, passes).equals(defective), replay)


def the_step_is_the_reference() -> Instances:
    """Every outcome of a padded design with two levels."""
    design = _two_levels()
    tops = [{6 + test for test in design.levels[1].design.column(i)} for i in range(design.items)]
    for bits in range(2**design.tests):
        y = {test for test in range(design.tests) if bits >> test & 1}
        items = (i for i, top in enumerate(tops) if returned(i // 3 in y, 3 + i % 3 in y, top <= y))
        expected = ks.GaveUp(1, 3) if y >= {0, 1, 2} or y >= {3, 4, 5} else frozenset(items)
        found = ks.recursive_decode(design, y)
        yield unless(found == expected, f"the outcome {sorted(y)} gives {found}, not {expected}")


def every_set_decodes(items: int, d: int) -> Instances:
    design = example(items)
    for defectives, y in outcomes(design, d):
        yield unless(
            y == ks.measure(design, defectives), f"the outcome of {sorted(defectives)} differs"
        )
        found = ks.recursive_decode(design, y)
        yield unless(found == defectives, f"S = {sorted(defectives)} gives {found}")


def cost(i: Scalar, power: Scalar, e: Scalar, log_d: Scalar, base: Scalar, unit: Scalar) -> Scalar:
    """The closed form for N = d^power, where power = 2^i and e = log₂(1/ε).

    For tests, the base case costs d and unit = 4d. For decoding work, unit = 4d³.
    """
    return power * base + unit * (i * power * log_d + (power - 1) * e + (2 * i - 3) * power + 3)


def closed_form_base() -> Goal:
    def statement(e: Scalar, log_d: Scalar, base: Scalar, unit: Scalar) -> Statement:
        return [], same(cost(0, 1, e, log_d, base, unit), base)

    return for_all_numbers("Real", statement)


def closed_form_step(halvings: int = 2) -> Goal:
    """t(N, ε) = 2 t(√N, ε/4) + unit · log₂(N / (ε/2))."""

    def statement(
        i: Scalar, power: Scalar, e: Scalar, log_d: Scalar, base: Scalar, unit: Scalar
    ) -> Statement:
        halves, top = (
            cost(i, power, e + halvings, log_d, base, unit),
            unit * (2 * power * log_d + e + 1),
        )
        return [], same(cost(i + 1, 2 * power, e, log_d, base, unit), 2 * halves + top)

    return for_all_numbers("Real", statement)


def closed_form_order() -> Goal:
    """This is the paper's last bound, with 2i in place of i in its third term."""

    def statement(
        i: Scalar, power: Scalar, e: Scalar, log_d: Scalar, base: Scalar, unit: Scalar
    ) -> Statement:
        bound = power * base + unit * power * (i * log_d + 2 * i + e)
        return [power >= 1, e >= 0, unit >= 0], cost(i, power, e, log_d, base, unit) <= bound

    return for_all_numbers("Real", statement)


def built_designs_match(log_d: int, i: int, e: int) -> Instances:
    """With d and ε powers of 2, nothing is rounded."""
    d, work = 2**log_d, list[int]()

    class Counted(ks.KautzSingleton):
        def _supports(self, items: Sequence[int]) -> Integers:
            work.append(len(items) * self.tests)
            return super()._supports(items)

    built = ks.plan(d**2**i, d, Fraction(1, 2**e), recursive=True, rule="paper").design
    yield unless(
        built.tests == cost(i, 2**i, e, log_d, d, 4 * d), f"the design has {built.tests} tests"
    )
    levels = built.levels if isinstance(built, ks.RecursiveDesign) else ()
    codes = [level.design for level in levels if isinstance(level.design, ks.KautzSingleton)]
    design = stacked(d, d, *(Counted(c.q, c.k, c.n, items=c.items) for c in codes))
    # All the digits of these differ, so every half has d values, which is the most work.
    defectives = frozenset(j * (d**2**i - 1) // (d - 1) for j in range(d))
    y = ks.measure(built, defectives)
    yield unless(
        ks.recursive_decode(design, y) == defectives, "the costliest set is decoded wrongly"
    )
    yield unless(sum(work) == cost(i, 2**i, e, log_d, 0, 4 * d**3), f"the work is {sum(work)}")


def _closed_forms(_: bool) -> Iterator[Step]:
    yield from (step(closed_form_base), step(closed_form_step), step(closed_form_order))
    yield from (step(built_designs_match, *row) for row in [(3, 1, 3), (3, 2, 5), (4, 3, 4)])
    yield twin(closed_form_step, halvings=1)


CLAIMS = [
    Claim(
        name="recursive-step",
        place="Algorithm 1",
        statement="If both halves are found, neither has more than d values, and M^(2) is right "
        "on their product, the result is the defective set.",
        code="recursive_decode",
        strength="proved for all sizes",
        method="z3 proves that the product spells each item once, and the step for an "
        "arbitrary item. The same definition, with giving up, is compared with the "
        "reference.",
        range="All sets. Compared on all 4,096 outcomes of a padded design with N = 7.",
        twin="Finding the first half is enough.",
        steps=lambda _: [
            step(the_product_spells_each_item_once),
            step(the_step_is_right),
            step(the_step_is_the_reference),
            twin(the_step_is_right, both_halves=False),
        ],
    ),
    Claim(
        name="recursive-cost",
        place="Appendix C",
        statement="The closed forms for the tests and the decoding work follow from the "
        "recurrences.",
        code="theorem3_levels RecursiveDesign recursive_decode",
        strength="proved for all sizes",
        method="z3 proves the base case, the induction step and the final bound. "
        "Built designs have "
        "exactly those tests, and that work on their costliest set.",
        range="All i, d and ε. Built for (d, N) = (8, 8²), (8, 8⁴) and (16, 16⁸).",
        twin="Each half may have the error ε/2.",
        steps=_closed_forms,
    ),
    Claim(
        name="recursive-example",
        place="Figure 4",
        statement="The design for d = 2 and N = 16 decodes every set of at most 2 items.",
        code="RecursiveDesign recursive_decode",
        strength="enumerated on these instances",
        method="Every set is measured and decoded.",
        range="All 137 sets.",
        twin="It decodes every set of 3.",
        steps=lambda _: [
            *(step(every_set_decodes, 16, d) for d in range(3)),
            twin(every_set_decodes, 16, 3),
        ],
    ),
]
