"""The Reed-Solomon code and its matrix (Section II-B)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kautz_singleton import KautzSingleton
from kautz_singleton.spec.field import digits

from ..catalog.fields import orders_up_to
from ..catalog.rings import evaluate
from ..solvers.process import Model
from ..solvers.terms import Term, distinct, every, function, how_many, variable, variables
from .encoding import Codeword, Ring, all_points, encoding_is_the_reference, field_ring
from .model import Claim, Goal, Instances, Step, step, twin, unless
from .polynomials import written


def distance(q: int, k: int, integers_mod_q: bool = False) -> Goal:
    """Agreeing on all q + 1 points at once covers every choice of points."""
    ring, points = Ring(q) if integers_mod_q else field_ring(q), all_points(q)
    f, g = (Codeword(name, ring, k, points) for name in "fg")
    agreements = how_many([a.equals(b) for a, b in zip(f.symbols, g.symbols, strict=True)])

    def replay(model: Model) -> str | None:
        i, j = f.item(model), g.item(model)
        a, b = digits(i, q, k), digits(j, q, k)
        if integers_mod_q:
            shared = sum((evaluate(a, x) - evaluate(b, x)) % q == 0 for x in range(q)) + (
                a[-1] == b[-1]
            )
        else:
            design = KautzSingleton(q, k, q + 1, points=points)
            shared = len(design.column(i) & design.column(j))
        name = f"Z/{q}" if integers_mod_q else f"GF({q})"
        return unless(
            i == j or shared < k,
            f"over {name}, {written(a)} and {written(b)} agree in {shared} places",
        )

    return Goal("QF_BV", [f.in_range, g.in_range, f.differs_from(g)], agreements <= k - 1, replay)


def _direct(deep: bool) -> Iterator[Step]:
    for q in orders_up_to(16) if deep else [*orders_up_to(9), 16]:
        yield step(encoding_is_the_reference, q, 3 if 2 < q < 8 else 2)
        most = 512 if q % 2 == 0 else (343 if deep else 125)
        yield from (step(distance, q, k) for k in range(1, q + 1) if q**k <= most)
    yield twin(distance, 4, 2, integers_mod_q=True)


def factor_identity(k: int) -> Goal:
    """An identity over the integers holds in every commutative ring."""
    m, (x, a) = [variable(f"m{j}", "Int") for j in range(k)], variables("x a", "Int")
    quotient = [evaluate(m[j:], a) for j in range(1, k)]
    return Goal(
        "QF_NIA", [], evaluate(m, x).equals(evaluate(m, a) + (x - a) * evaluate(quotient, x))
    )


def linearity(k: int) -> Goal:
    """So two codewords agree exactly where the difference of their messages has a root."""
    f, g = ([variable(f"{name}{j}", "Int") for j in range(k)] for name in "fg")
    x, difference = variable("x", "Int"), [a - b for a, b in zip(f, g, strict=True)]
    return Goal("QF_NIA", [], evaluate(difference, x).equals(evaluate(f, x) - evaluate(g, x)))


@dataclass(frozen=True)
class Abstract:
    """An element of any field. Nothing is known of + and · but what a premise says."""

    term: Term

    def __add__(self, other: "Abstract") -> "Abstract":
        return Abstract(function("plus", "F", "F", "F")(self.term, other.term))

    def __sub__(self, other: "Abstract") -> "Abstract":
        return Abstract(function("minus", "F", "F", "F")(self.term, other.term))

    def __mul__(self, other: "Abstract") -> "Abstract":
        return Abstract(function("times", "F", "F", "F")(self.term, other.term))

    def equals(self, other: "Abstract") -> Term:
        return self.term.equals(other.term)


def _abstract(names: str) -> list[Abstract]:
    return [Abstract(term) for term in variables(names, "F")]


def no_zero_divisors() -> Goal:
    """Each premise but the last is an instance of a field's laws."""
    a, b, inverse, zero, one = _abstract("a b inverse zero one")
    laws = [
        a.equals(zero) | (inverse * a).equals(one),
        ((inverse * a) * b).equals(inverse * (a * b)),
        (one * b).equals(b),
        (inverse * zero).equals(zero),
    ]
    return Goal("QF_UF", [*laws, (a * b).equals(zero)], a.equals(zero) | b.equals(zero))


def induction_step(k: int) -> Goal:
    """If k - 1 roots force k - 1 coefficients to be 0, then k roots force k coefficients to be."""
    m = _abstract(" ".join(f"m{j}" for j in range(k)))
    zero, a, *others = _abstract(" ".join(["zero", *(f"root{j}" for j in range(k))]))
    quotient = [evaluate(m[j:], a) for j in range(1, k)]
    premises = [distinct([x.term for x in (a, *others)])]
    premises += [evaluate(m, x).equals(zero) for x in (a, *others)]
    premises += [(zero * a).equals(zero), *((zero + c).equals(c) for c in m)]
    for x in others:
        gap, rest = x - a, evaluate(quotient, x)
        premises += [
            evaluate(m, x).equals(evaluate(m, a) + gap * rest),  # The factor identity.
            (gap * rest).equals(zero).implies(gap.equals(zero) | rest.equals(zero)),
            (zero + gap * rest).equals(gap * rest),
            gap.equals(zero).implies(x.equals(a)),
        ]
    if others:  # With k = 1 this is the base case, and there is no hypothesis.
        vanishes = every(evaluate(quotient, x).equals(zero) for x in others)
        premises.append(vanishes.implies(every(c.equals(zero) for c in quotient)))
    return Goal("QF_UF", premises, every(c.equals(zero) for c in m))


def induction_with_zero_divisors() -> Goal:
    """The step for k = 2 on two bits, which are Z/4."""
    m0, m1, a, b = variables("m0 m1 a b", 2)

    def replay(model: Model) -> str | None:
        m = [model.integer("m0"), model.integer("m1")]
        roots = [x for x in range(4) if evaluate(m, x) % 4 == 0]
        return unless(not any(m) or len(roots) < 2, f"over Z/4, {written(m)} has the roots {roots}")

    premises = [~a.equals(b), *(evaluate([m0, m1], x).equals(0) for x in (a, b))]
    return Goal("QF_BV", premises, m0.equals(0) & m1.equals(0), replay)


def _composed(_: bool) -> Iterator[Step]:
    yield step(no_zero_divisors)
    for k in range(1, 17):
        yield from (step(linearity, k), step(induction_step, k))
        if k > 1:
            yield step(factor_identity, k)
    yield twin(induction_with_zero_divisors)


def shape(q: int, k: int, items: int | None = None) -> Instances:
    for n in sorted({k, (k + q) // 2, q, q + 1}):
        matrix = KautzSingleton(q, k, n, items=items, points=all_points(q)[:n]).matrix()
        name, rows = (
            f"q = {q}, k = {k}, n = {n}, N = {matrix.shape[1]}",
            set(matrix.sum(axis=1).tolist()),
        )
        yield unless(len(matrix) == n * q, f"{name} has {len(matrix)} tests")
        yield unless((matrix.sum(axis=0) == n).all(), f"{name} has a column whose weight is not n")
        yield unless(np.unique(matrix, axis=1).shape == matrix.shape, f"{name} repeats a column")
        yield unless(rows == {q ** (k - 1)}, f"{name} has the row weights {sorted(rows)}")


def _shapes(deep: bool) -> Iterator[Step]:
    for q in orders_up_to(32 if deep else 16):
        most = 40_000 if deep else 1000
        yield from (step(shape, q, k) for k in range(1, q + 1) if q**k <= most)
    yield twin(shape, 5, 2, items=7)


CLAIMS = [
    Claim(
        name="distance-direct",
        place="Definition 1",
        statement="Distinct codewords agree in at most k − 1 places.",
        code="evaluate KautzSingleton",
        strength="proved on these instances",
        method="z3 runs `evaluate` on bit-vectors, whose arithmetic is compared with the "
        "reference's columns on every sum and product.",
        range="q ≤ 9 and q = 16, at all points and infinity, with q^k ≤ 512 for even q and 125 "
        "for odd q (deep: every q ≤ 16, with 343 for odd q).",
        twin="The same over Z/4.",
        steps=_direct,
    ),
    Claim(
        name="distance-composed",
        place="Definition 1",
        statement="In every field, and for k ≤ 16, "
        "distinct codewords agree in at most k − 1 places.",
        code="evaluate",
        strength="proved for all sizes",
        method="z3 proves linearity and the factor identity for `evaluate`, that a field has no "
        "zero divisors, and each step of the induction on k. The lemmas are joined on paper.",
        range="Every field and any finite points; k ≤ 16.",
        twin="The induction step, in a ring with zero divisors.",
        steps=_composed,
    ),
    Claim(
        name="matrix-shape",
        place="Section II-B",
        statement="The full design has t = nq, column weight n, "
        "distinct columns and row weight q^(k−1).",
        code="KautzSingleton",
        strength="enumerated on these instances",
        method="Counted in the written-out matrix.",
        range="q ≤ 16 and q^k ≤ 1,000 (deep: 32 and 40,000), at up to four n from k to q + 1.",
        twin="The same for the first 7 columns of q = 5, k = 2.",
        steps=_shapes,
    ),
]
