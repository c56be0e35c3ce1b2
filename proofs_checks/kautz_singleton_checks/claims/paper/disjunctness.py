"""How disjunct the design is, and how often a column is covered (Section II-A, Eq. 2)."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import comb

import kautz_singleton as ks
from kautz_singleton.api.disjunctness import coverings
from kautz_singleton.spec.field import digits, from_digits

from ...catalog.fields import orders_up_to
from ...solvers.process import Model
from ...solvers.terms import every, some
from ..model import ENUMERATED, PROVED, Goal, Instances, Step, claim, step, twin, unless
from ..tools.counting import enumerated_error
from ..tools.encoding import Codeword, all_points, encoding_is_the_reference, field_ring
from ..tools.polynomials import with_roots, written
from .on_polynomials import enumerated_at


def disjunct(q: int, k: int, n: int, d: int) -> Goal:
    ring = field_ring(q)
    others = [Codeword(f"g{j}", ring, k, all_points(q)[:n]) for j in range(d)]
    zero = ring.known(0)
    premises = [g.in_range & ~every(c.equals(zero) for c in g.message) for g in others]
    covered = every(some(g.symbols[layer].equals(zero) for g in others) for layer in range(n))

    def replay(model: Model) -> str | None:
        items = sorted({g.item(model) for g in others})
        polynomials = ", ".join(written(digits(item, q, k)) for item in items)
        real = 0 not in items and ks.covers(
            ks.KautzSingleton(q, k, n, points=all_points(q)[:n]), items, 0
        )
        return unless(
            not real, f"in the [{n}, {k}]_{q} design, {polynomials} cover the column of 0"
        )

    return Goal("QF_BV", premises, ~covered, replay)


@claim("Section II-B", PROVED, runs="reed_solomon", coq="exact_disjunctness")
def claim_disjunct_direct(deep: bool) -> Iterator[Step]:
    """For k ≥ 2, no d = ⌊(n − 1)/(k − 1)⌋ other columns of the full design cover that of item 0,
    and some d + 1 do.

    Method: z3, with the field of `distance-direct`. `covers` confirms each witness.
    Range: Every q ≤ 8 and k ≤ n ≤ q + 1, for 2 ≤ k ≤ min(q, 4) (deep: every k ≤ q).
    Twin: No d + 1 columns cover it either (refuted in every instance).
    """
    for q in reversed(orders_up_to(8)):
        yield step(encoding_is_the_reference, q, 2)
        for k in range(2, min(q, 8 if deep else 4) + 1):
            for n in range(k, q + 2):
                d = (n - 1) // (k - 1)
                yield from (step(disjunct, q, k, n, d), twin(disjunct, q, k, n, d + 1))


def blocks_make_a_witness(q: int, left_out: int = 0) -> Instances:
    """Split the points into blocks of k - 1, and take each block's product of X - α."""
    F = ks.finite_field(q)
    for k in range(2, min(q, 6) + 1):
        for n in range(k, q + 1):
            blocks = [range(start, min(start + k - 1, n)) for start in range(0, n, k - 1)]
            items = {from_digits(with_roots(F, block), q) for block in blocks[left_out:]}
            said = f"in the [{n}, {k}]_{q} design, the items {sorted(items)}"
            covers = ks.covers(ks.KautzSingleton(q, k, n), items, 0)
            yield unless(covers, f"{said} do not cover the column of 0")
            yield unless(len(items - {0}) == (n - 1) // (k - 1) + 1, f"{said} are too many")


def is_exactly_disjunct(q: int, k: int) -> Instances:
    for n in range(k, q + 2):
        design, d = ks.KautzSingleton(q, k, n, points=all_points(q)[:n]), (n - 1) // (k - 1)
        exact = ks.is_disjunct(design, d) and not ks.is_disjunct(design, d + 1)
        yield unless(exact, f"the [{n}, {k}]_{q} design is not exactly {d}-disjunct")


@claim("Section II-B", ENUMERATED, runs="ks.is_disjunct ks.covers", coq="exact_disjunctness")
def claim_disjunct_composed(deep: bool) -> Iterator[Step]:
    """For k ≥ 2, the full design is exactly ⌊(n − 1)/(k − 1)⌋-disjunct.

    Method: Small designs are searched exhaustively. In larger ones the points are cut into blocks
        of k − 1, and each block gives the polynomial with those roots. Together these must cover
        the column of item 0.
    Range: The exact value for q ≤ 4, k ≤ min(q, 3) and every n. The upper bound alone for q ≤ 16
        (deep: 32), k ≤ 6 and k ≤ n ≤ q.
    Twin: Those polynomials cover it with one block left out.
    """
    yield from (step(is_exactly_disjunct, *row) for row in [(2, 2), (3, 2), (3, 3), (4, 2), (4, 3)])
    yield from (step(blocks_make_a_witness, q) for q in orders_up_to(32 if deep else 16))
    yield twin(blocks_make_a_witness, 5, left_out=1)


# (q, k, n, N, d): the d-sets that cover any column, and the coverings in all, from a separate
# program.
KNOWN_COUNTS = {
    (3, 2, 3, 9, 3): (57, 72),
    (5, 2, 3, 25, 3): (1150, 1600),
    (5, 2, 3, 15, 4): (755, 1140),
    (5, 2, 3, 17, 4): (1575, 2708),
    (5, 3, 5, 125, 3): (210_250, 480_000),
}


def covering_counts(q: int, k: int, n: int, items: int, d: int, equally: bool = False) -> Instances:
    design, by_column, covering = ks.KautzSingleton(q, k, n, items=items), Counter[int](), 0
    for _, covered in coverings(design, d):
        covering += bool(covered)
        by_column.update(covered)
    found = covering, by_column.total()
    yield unless(found == KNOWN_COUNTS[q, k, n, items, d], f"the counts are {found}")
    columns = design.supports(range(items))
    for item in range(items):
        # Inclusion and exclusion over the layers of this column that the d others all miss.
        misses, expected = columns != columns[item], 0
        for size in range(n + 1):
            for layers in combinations(range(n), size):
                strangers = int(misses[:, layers].all(axis=1).sum()) if size else items - 1
                expected += (-1) ** size * comb(strangers, d)
        expected = by_column[0] if equally else expected
        yield unless(
            by_column[item] == expected,
            f"{by_column[item]} sets cover column {item}, not {expected}",
        )


@claim("Section II-A", ENUMERATED, runs="coverings", at=enumerated_at)
def claim_covering_counts(deep: bool) -> Iterator[Step]:
    """Enumeration counts correctly the d-sets that cover a given column, and those that cover at
    least one.

    Method: Every d-set is tried. Each column's count is compared with inclusion and exclusion, and
        the totals with those of a separate program.
    Range: Five designs of up to 317,750 sets.
    Twin: With N = 17 and q = 5, every column is covered equally often.
    """
    yield from (step(covering_counts, *row) for row in KNOWN_COUNTS)
    yield twin(covering_counts, 5, 2, 3, 17, 4, equally=True)


def union_bound(q: int, k: int, n: int, items: int, d: int, terms: int | None = None) -> Instances:
    design = ks.KautzSingleton(q, k, n, items=items)
    covering = Counter(item for _, covered in coverings(design, d) for item in covered)
    chances = [Fraction(covering[item], comb(items - 1, d)) for item in range(items)]
    error, bound = enumerated_error(design, d), Fraction(items - d, items) * sum(chances[:terms])
    yield unless(error <= bound, f"with N = {items} and d = {d}, P_e = {error} is above {bound}")
    yield unless(
        error == ks.covering_fraction(design, d), f"P_e = {error} is not the share of covering sets"
    )


@claim("Eq. 2", ENUMERATED, runs="ks.measure ks.cover_decode ks.covering_fraction")
def claim_union_bound(deep: bool) -> Iterator[Step]:
    """P_e is at most (N − d)/N times the sum of each column's chance of being covered.

    Method: Every d-set is measured and decoded.
    Range: Six designs with q ≤ 5 and d ≤ 4 (deep: two more, of up to 317,750 sets).
    Twin: The first term of the sum is enough.
    """
    rows = [(3, 2, 3, 9, 3), (4, 2, 3, 16, 3), (4, 2, 4, 16, 4), (4, 3, 4, 64, 2), (5, 2, 3, 17, 4)]
    rows += [(5, 2, 4, 25, 3)]
    rows += [(5, 3, 5, 125, 3), (7, 2, 4, 49, 4)] if deep else []
    yield from (step(union_bound, *row) for row in rows)
    yield twin(union_bound, 3, 2, 3, 9, 3, terms=1)
