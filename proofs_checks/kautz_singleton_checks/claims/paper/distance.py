"""The Reed-Solomon code and its matrix (Section II-B)."""

from collections.abc import Iterator, Sequence

import numpy as np

from kautz_singleton import KautzSingleton
from kautz_singleton.spec import construction
from kautz_singleton.spec.field import Field, digits

from ...catalog.fields import orders_up_to
from ...catalog.rings import evaluate
from ...solvers.choices import how_many
from ...solvers.process import Model
from ...solvers.terms import variable
from ..model import ENUMERATED, PROVED, Goal, Instances, Step, claim, step, twin, unless
from ..tools.encoding import (
    Codeword,
    ResidueRing,
    all_points,
    encoding_is_the_reference,
    field_ring,
)
from ..tools.polynomials import written
from ..tools.scalars import Scalar


def distance(q: int, k: int, integers_mod_q: bool = False) -> Goal:
    """Agreeing on all q + 1 points at once covers every choice of points."""
    ring, points = ResidueRing(q) if integers_mod_q else field_ring(q), all_points(q)
    f, g = (Codeword(name, ring, k, points) for name in "fg")
    agreements = how_many([a.equals(b) for a, b in zip(f.symbols, g.symbols, strict=True)])

    def replay(model: Model) -> str | None:
        i, j = f.item(model), g.item(model)
        a, b = digits(i, q, k), digits(j, q, k)
        if integers_mod_q:
            finite = sum((evaluate(a, x) - evaluate(b, x)) % q == 0 for x in range(q))
            shared = finite + (a[-1] == b[-1])
        else:
            design = KautzSingleton(q, k, q + 1, points=points)
            shared = len(design.column(i) & design.column(j))
        name = f"Z/{q}" if integers_mod_q else f"GF({q})"
        return unless(
            i == j or shared < k,
            f"over {name}, {written(a)} and {written(b)} agree in {shared} places",
        )

    return Goal(
        "QF_BV", [f.in_range, g.in_range, f.differs_from(g)], ~agreements.at_least(k), replay
    )


@claim("Definition 1", PROVED, runs="reed_solomon evaluate ks.KautzSingleton", coq="distance")
def claim_distance_direct(deep: bool) -> Iterator[Step]:
    """Distinct codewords agree in at most k − 1 places.

    Method: z3 runs `reed_solomon` with the field's elements encoded as bit-vectors. Every sum and
        product in that encoding is compared with the public design's columns.
    Range: q ≤ 9 and q = 16, at all points and infinity, with q^k ≤ 512 for even q and 125 for odd q
        (deep: every q ≤ 16, with 343 for odd q).
    Twin: The same holds over the integers mod 4.
    """
    for q in orders_up_to(16) if deep else [*orders_up_to(9), 16]:
        yield step(encoding_is_the_reference, q, 3 if 2 < q < 8 else 2)
        most = 512 if q % 2 == 0 else (343 if deep else 125)
        yield from (step(distance, q, k) for k in range(1, q + 1) if q**k <= most)
    yield twin(distance, 4, 2, integers_mod_q=True)


def is_the_polynomial(k: int, highest_first: bool = False) -> Goal:
    """An identity over the integers holds in every commutative ring."""
    m, x = [variable(f"m{j}", "Int") for j in range(k)], variable("x", "Int")

    def polynomial(m: Sequence[Scalar], x: Scalar) -> Scalar:
        lowest, *higher = m[::-1] if highest_first else m
        return sum((c * x**j for j, c in enumerate(higher, 1)), lowest)

    def replay(model: Model) -> str | None:
        f, at = [model.integer(f"m{j}") for j in range(k)], model.integer("x")
        found = construction.evaluate(Field(2**61 - 1), f, at)
        return unless(
            found == polynomial(f, at), f"{f} gives {found} at {at}, not {polynomial(f, at)}"
        )

    small = [(c >= 0) & (c <= 2) for c in (*m, x)]
    return Goal("QF_NIA", [], evaluate(m, x).equals(polynomial(m, x)), replay, small)


@claim("Definition 1", PROVED, runs="evaluate", coq="distance")
def claim_distance_composed(deep: bool) -> Iterator[Step]:
    """`evaluate` gives the polynomial Σ m_j x^j, to which Coq's theorem on the distance applies.

    Method: z3 runs `evaluate` on unknown integers, so the identity holds in every field.
    Range: k ≤ 16, with every message and every finite point.
    Twin: The first coefficient is the highest.
    """
    yield from (step(is_the_polynomial, k) for k in range(1, 17))
    yield twin(is_the_polynomial, 3, highest_first=True)


def shape(q: int, k: int, items: int | None = None) -> Instances:
    for n in sorted({k, (k + q) // 2, q, q + 1}):
        matrix = KautzSingleton(q, k, n, items=items, points=all_points(q)[:n]).matrix()
        name = f"q = {q}, k = {k}, n = {n}, N = {matrix.shape[1]}"
        rows = set(matrix.sum(axis=1).tolist())
        yield unless(len(matrix) == n * q, f"{name} has {len(matrix)} tests")
        yield unless((matrix.sum(axis=0) == n).all(), f"{name} has a column whose weight is not n")
        yield unless(np.unique(matrix, axis=1).shape == matrix.shape, f"{name} repeats a column")
        yield unless(rows == {q ** (k - 1)}, f"{name} has the row weights {sorted(rows)}")


@claim("Section II-B", ENUMERATED, runs="ks.KautzSingleton", coq="shape")
def claim_matrix_shape(deep: bool) -> Iterator[Step]:
    """The full design has t = nq, column weight n, distinct columns and row weight q^(k−1).

    Method: Counted in the written-out matrix.
    Range: q ≤ 16 and q^k ≤ 1,000 (deep: 32 and 40,000), at up to four n from k to q + 1.
    Twin: The same holds for the first 7 columns of q = 5, k = 2.
    """
    for q in orders_up_to(32 if deep else 16):
        most = 40_000 if deep else 1000
        yield from (step(shape, q, k) for k in range(1, q + 1) if q**k <= most)
    yield twin(shape, 5, 2, items=7)
