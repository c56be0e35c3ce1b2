"""The recursive design (Section IV, Algorithm 1, Theorem 3)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

import kautz_singleton as ks
from kautz_singleton.spec.design import Integers

from ..solvers.terms import Term, for_all, function
from .counting import Tabled
from .model import Claim, Goal, Instances, Remark, Step, step, twin, unless
from .scalars import Scalar, Statement, for_all_numbers, same


def stacked(d: int, base: int, *codes: ks.KautzSingleton) -> ks.RecursiveDesign:
    """Return the noiseless recursive design with these levels."""
    levels = [ks.Level(code, code.n) for code in codes]
    return ks.RecursiveDesign(d, [ks.Level(ks.IndividualTesting(base), 1), *levels])


def example(items: int = 16) -> ks.RecursiveDesign:
    """Return the design for d = 2 and N = 16, with the smallest 2-disjunct codes."""
    return stacked(2, 2, Tabled(2, 2, 3, points=[0, 1, "inf"]), Tabled(4, 2, 3, items=items))


def outcomes(design: ks.RecursiveDesign, d: int) -> Iterator[tuple[frozenset[int], frozenset[int]]]:
    """Yield every d-set with its outcome."""
    columns = [frozenset(row) for row in design.supports(range(design.items)).tolist()]
    for chosen in combinations(range(design.items), d):
        yield frozenset(chosen), frozenset[int]().union(*(columns[i] for i in chosen))


def the_step_is_right() -> Goal:
    first, last = (function(name, "Item", "Half") for name in ("first", "last"))
    in_first, in_last = (function(name, "Half", "Bool") for name in ("in_first", "in_last"))
    defective, passes = (function(name, "Item", "Bool") for name in ("defective", "passes"))

    def candidate(i: Term) -> Term:
        return in_first(first(i)) & in_last(last(i))

    halves_found = for_all("Item", lambda i: defective(i).implies(candidate(i)))
    top_is_right = for_all("Item", lambda i: candidate(i).implies(passes(i).equals(defective(i))))
    exact = for_all("Item", lambda i: (candidate(i) & passes(i)).equals(defective(i)))
    return Goal("UF", [halves_found, top_is_right], exact)


def the_step_is_the_reference(items: int, filtered: bool = True) -> Instances:
    """Every outcome of a design with two levels, against the step written with sets."""
    design = stacked(2, 3, top := Tabled(3, 2, 2, items=items))
    for bits in range(2**design.tests):
        y = {test for test in range(design.tests) if bits >> test & 1}
        firsts, lasts = y & {0, 1, 2}, {test - 3 for test in y & {3, 4, 5}}
        candidates = {i for i in range(items) if i // 3 in firsts and i % 3 in lasts}
        passing = {i for i in candidates if {6 + test for test in top.column(i)} <= y}
        result = frozenset(passing if filtered else candidates)
        expected = ks.GaveUp(1, 3) if 3 in (len(firsts), len(lasts)) else result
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
    rows += [(4, 7, [(5, 4, 23)]), (3, 8, [(13, 2, 59)])] * deep
    yield from (step(certified_bound, *row) for row in rows)
    yield twin(certified_bound, *rows[0], fewer=2)


CLAIMS = [
    Claim(
        name="recursive-step",
        place="Algorithm 1",
        statement="If both halves are found and M^(2) is right on their product, "
        "the result is the defective set.",
        code="recursive_decode",
        strength="proved for all sizes",
        method="z3, over uninterpreted items and halves. The step, written with sets, "
        "is compared with the reference.",
        range="All sets. Compared on all 4,096 outcomes of a padded design with N = 7.",
        twin="The product of the halves is already the answer.",
        steps=lambda _: [
            step(the_step_is_right),
            step(the_step_is_the_reference, 7),
            twin(the_step_is_the_reference, 7, filtered=False),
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
    Claim(
        name="recursive-bound",
        place="Theorem 3 (the bound is ours)",
        statement="The certified bound for a recursive design is never below P_e.",
        code="analyze recursive_decode",
        strength="enumerated on these instances",
        method="Every d-set is decoded, in designs whose bound is below 1.",
        range="Six padded designs without noise, with N ≤ 24 and d ≤ 4 (deep: two more).",
        twin="The bound for d − 2 defectives will do.",
        steps=_certified,
    ),
]
