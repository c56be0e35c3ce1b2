"""From covering to the roots of a random polynomial (Appendix A)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, count, takewhile
from math import comb, factorial

import kautz_singleton as ks
from kautz_singleton.spec.field import Field, digits
from kautz_singleton.spec.roots import (
    difference,
    hartman_raz_bound,
    nonzero_polynomials,
    polynomials_with_roots,
    product_of,
    root_set,
)
from kautz_singleton.spec.theorems import many_roots

from ...catalog.fields import orders_up_to
from ..model import (
    ENUMERATED,
    PROVED,
    Counting,
    Figures,
    Goal,
    Instances,
    Step,
    claim,
    step,
    twin,
    unless,
)
from ..tools.counting import Precomputed, exp_below
from ..tools.messages import MOST_POLYNOMIALS, counted, field_sizes, for_all_messages, within_reach
from ..tools.polynomials import remembering, root_counts, written


def differences_sweep(q: int, k: int, items: int | None = None) -> Instances:
    F, messages = remembering(ks.finite_field(q)), [digits(i, q, k) for i in range(q**k)][:items]
    nonzero = sorted(nonzero_polynomials(F, k))
    for f in messages:
        differences = sorted(difference(F, g, f) for g in messages if g != f)
        said = f"over GF({q}), the differences from {written(f)} are {len(differences)} polynomials"
        yield unless(differences == nonzero, f"{said}, not all {q**k - 1} nonzero ones")


def covered_iff_h_vanishes(q: int, k: int, n: int, d: int, spared: int = 0) -> Instances:
    F, design = remembering(ks.finite_field(q)), Precomputed(q, k, n)
    for item in range(design.items):
        differences = [difference(F, digits(j, q, k), digits(item, q, k)) for j in range(q**k)]
        for others in combinations([j for j in range(q**k) if j != item], d):
            h = product_of(F, [differences[j] for j in others])
            holds = ks.covers(design, others, item) == (root_set(F, h) >= set(range(n - spared)))
            yield unless(holds, f"for item {item} and S = {others}, h = {written(h)} does not tell")


@claim(
    "Appendix A",
    ENUMERATED,
    runs="nonzero_polynomials difference times product_of root_set ks.covers",
)
def claim_translation(deep: bool) -> Iterator[Step]:
    """Subtracting one item's polynomial from all the others gives every nonzero polynomial. The
    item is covered exactly when h, the product of its differences from the defectives, vanishes at
    every evaluation point.

    Method: Every column with every d-set of others; h is multiplied out.
    Range: The differences for q ≤ 11, k ≤ 3, q^k ≤ 130 (deep: 400). Covering in six designs with q
        ≤ 5 (deep: five more).
    Twin: It is enough that h vanishes at all points but the last; the first 7 columns of q = 5, k =
        2 also give every difference.
    """
    most = 400 if deep else 130
    yield from (
        step(differences_sweep, q, k) for q in orders_up_to(11) for k in (1, 2, 3) if q**k <= most
    )
    rows = [(2, 2, 2, 2), (3, 2, 3, 3), (3, 3, 3, 2), (4, 2, 2, 2), (4, 2, 3, 3), (5, 2, 2, 2)]
    rows += [(4, 3, 4, 2), (5, 2, 3, 3), (7, 2, 2, 2), (8, 2, 2, 2), (9, 2, 2, 2)] if deep else []
    yield from (step(covered_iff_h_vanishes, *row) for row in rows)
    yield twin(covered_iff_h_vanishes, 3, 2, 3, 2, spared=1)
    yield twin(differences_sweep, 5, 2, items=7)


def _lengths(q: int, most: int) -> Iterator[int]:
    return takewhile(lambda k: q**k <= most, count(1))


def hartman_raz(q: int, shift: int = 0, k: int | None = None) -> Instances:
    for length in [k] if k else _lengths(q, 10**6):
        for r, found in enumerate(root_counts(q, length)):
            said = f"over GF({q}), {found} polynomials of degree below {length} have r = {r} roots"
            bound = hartman_raz_bound(q, length, r + shift)
            yield Figures(roots=r, polynomials=found, bound=str(bound))
            yield unless(found <= bound, f"{said}, against the bound {bound}")
            yield unless(
                bound * factorial(r + shift) == q**length, f"{bound} is not the paper's bound"
            )
            if q**length <= 125:
                plain = polynomials_with_roots(ks.finite_field(q), length, r)
                yield unless(found == plain, f"{said}, but spec/ counts {plain}")
            # Those that vanish on j given points are a subspace, of codimension min(j, k).
            terms = (
                (-1) ** s * comb(q - r, s) * (q ** max(length - r - s, 0) - 1)
                for s in range(q - r + 1)
            )
            yield unless(
                found == comb(q, r) * sum(terms), f"{said}, against inclusion and exclusion"
            )


def _enumerated_at(q: int, k: int) -> Iterator[Step]:
    within_reach(q, k, most_order=61, most_polynomials=10**6)
    yield step(hartman_raz, q, k=k)


@claim(
    "Lemma 1",
    ENUMERATED,
    runs="evaluate polynomials_with_roots hartman_raz_bound",
    coq="hartman_raz",
    at=_enumerated_at,
)
def claim_hartman_raz(deep: bool) -> Iterator[Step]:
    """At most q^(k+1)/l! nonzero polynomials of degree at most k have exactly l roots.

    Method: Every polynomial's roots are counted, and the counts confirmed by inclusion and
        exclusion.
    Range: Every q ≤ 32 and every degree with at most 10^6 polynomials, degrees past q included.
    Twin: The bound holds with (l + 1)! in place of l!.
    """
    yield from (step(hartman_raz, q) for q in orders_up_to(32))
    yield twin(hartman_raz, 5, shift=1)


def roots_and_top_fix_f(q: int, k: int, r: int, fewer: int = 0) -> Goal:
    """So at most C(q, r)·q^(k-r) polynomials have r roots, and r = k leaves only 0."""

    def statement(F: Field, f: Sequence[int], g: Sequence[int]) -> bool:
        shared = root_set(F, f) & root_set(F, g)
        return f == g or len(shared) < r or f[r + fewer :] != g[r + fewer :]

    return for_all_messages(statement, q, k, "f", "g")


def z3_counts_roots(q: int, k: int, r: int, shift: int = 0) -> Counting:
    def statement(F: Field, f: Sequence[int]) -> bool:
        return any(f) and len(root_set(F, f)) == r

    def judge(found: int) -> Instances:
        said = f"over GF({q}), {found} polynomials of degree below {k} have r = {r} roots"
        enumerated = polynomials_with_roots(remembering(ks.finite_field(q)), k, r)
        bound, ways = hartman_raz_bound(q, k, r + shift), comb(q, r) * q ** (k - r)
        yield Figures(roots=r, polynomials=found, by_enumeration=enumerated, bound=str(bound))
        yield unless(found == enumerated, f"{said}, but enumeration gives {enumerated}")
        yield unless(found <= bound, f"{said}, against the bound {bound}")
        yield unless(ways <= bound, f"C({q}, {r})·{q}^{k - r} is above the bound {bound}")

    return counted(statement, q, k, ["f"], judge)


def _direct_at(q: int, k: int) -> Iterator[Step]:
    within_reach(q, k, most_order=32, most_polynomials=MOST_POLYNOMIALS)
    yield from (step(roots_and_top_fix_f, q, k, r) for r in range(1, min(k, q) + 1))
    yield from (step(z3_counts_roots, q, k, r) for r in range(min(k - 1, q) + 1))


@claim(
    "Lemma 1",
    PROVED,
    runs="root_set polynomials_with_roots hartman_raz_bound",
    coq="hartman_raz",
    at=_direct_at,
)
def claim_hartman_raz_direct(deep: bool) -> Iterator[Step]:
    """Of the nonzero polynomials with k coefficients, at most q^k/r! have exactly r roots.

    Method: z3 proves that r roots and the top k − r coefficients fix a polynomial. Outside the
        solver, that gives at most C(q, r)·q^(k−r) ≤ q^k/r! of them. z3 also counts them, and must
        agree with enumeration.
    Range: Every q ≤ 9 with k ≤ 3, and every r. Deep: every q ≤ 32 and k ≤ 6 with q^k ≤ 4,096.
    Twin: One coefficient fewer fixes a polynomial; at most q^k/(r + 1)! have r roots.
    """
    for q, k in field_sizes(deep):
        yield from _direct_at(q, k)
    yield twin(roots_and_top_fix_f, 5, 3, 1, fewer=1)
    yield twin(z3_counts_roots, 5, 2, 1, shift=1)


def moments(q: int, second_at_most: Fraction | None = None) -> Instances:
    for k in _lengths(q, 10**5):
        counts = root_counts(q, k)
        mean, second = (
            Fraction(sum(r**j * c for r, c in enumerate(counts)), q**k - 1) for j in (1, 2)
        )
        yield unless(mean <= 1, f"over GF({q}) with k = {k}, E[r] = {mean}")
        limit = second_at_most or 2 * exp_below(Fraction(1))
        yield unless(second < limit < 6, f"over GF({q}) with k = {k}, E[r²] = {second}")


def bernstein(q: int, k: int, most: int, scale: int = 1) -> Instances:
    # ways[d][s] sets of d nonzero polynomials have s roots in all.
    ways = [{0: 1}, *({} for _ in range(most))]
    for roots, available in enumerate(root_counts(q, k)):
        for d in range(most, 0, -1):
            for taken in range(1, d + 1):
                for total, before in ways[d - taken].items():
                    key = total + taken * roots
                    ways[d][key] = ways[d].get(key, 0) + before * comb(available, taken)
    for d in range(1, min(most, q**k - 1) + 1):
        tail = Fraction(sum(w for total, w in ways[d].items() if total > 2 * d), comb(q**k - 1, d))
        bound = exp_below(-scale * d / (12 + Fraction(2 * k, 3)))
        yield unless(
            tail <= bound <= many_roots(d, k),
            f"over GF({q}) with k = {k} and d = {d}, Pr(Σr > 2d) = {float(tail):.3g}",
        )


@claim("Appendix A, Proposition 1", ENUMERATED, runs="evaluate many_roots")
def claim_root_concentration(deep: bool) -> Iterator[Step]:
    """The number r of roots of a random nonzero polynomial has E[r] ≤ 1 and E[r²] < 2e. For d such
    polynomials, Pr(Σr > 2d) ≤ exp(−d/(12 + 2k/3)) ≤ exp(−d/(16k)).

    Method: The moments and the tail are computed exactly, for polynomials drawn without
        replacement.
    Range: Moments for q ≤ 32, q^k ≤ 10^5. Tails for q ≤ 13, k = 4, 5, 6 with q^k ≤ 10^6, d ≤ 30
        (deep: 80); below k = 4 the tail is 0.
    Twin: E[r²] < 3/2; the bound holds with an exponent 100 times as large.
    """
    yield from (step(moments, q) for q in orders_up_to(32))
    for q in orders_up_to(13):
        yield from (step(bernstein, q, k, 80 if deep else 30) for k in (4, 5, 6) if q**k <= 10**6)
    yield from (twin(moments, 7, Fraction(3, 2)), twin(bernstein, 7, 5, 10, scale=100))
