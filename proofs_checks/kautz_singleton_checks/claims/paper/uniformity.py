"""Claim 1: given its size, the root set of h is uniform (Appendix A)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from math import comb

import numpy as np

import kautz_singleton as ks
from kautz_singleton.basics.arguments import integer
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.spec.construction import evaluate
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.roots import (
    move_roots,
    nonzero_polynomials,
    product_of,
    root_set,
    sets_with_root_set,
)

from ...catalog.fields import orders_up_to
from ..model import ENUMERATED, PROVED, Figures, Goal, Instances, Step, claim, step, twin, unless
from ..tools.messages import MOST_POLYNOMIALS, field_sizes, for_all_messages, within_reach
from ..tools.polynomials import remembering, root_sets, written


def _sets_by_union(masks: Integers, q: int, d: int) -> list[int]:
    """Return, for every subset of the field, how many d-sets of the masks have that union."""
    within = np.bincount(masks, minlength=2**q)
    for bit in range(q):  # Now within[Λ] counts the masks inside Λ.
        halves = within.reshape(-1, 2, 2**bit)
        halves[:, 1] += halves[:, 0]
    exactly = np.array([comb(number, d) for number in within.tolist()], dtype=object)
    for bit in range(q):  # Möbius inversion turns "inside Λ" into "exactly Λ".
        halves = exactly.reshape(-1, 2, 2**bit)
        halves[:, 1] -= halves[:, 0]
    return list(exactly)


def _is_uniform(masks: Integers, q: int, d: int, name: str) -> str | None:
    counts = _sets_by_union(masks, q, d)
    for subset, found in enumerate(counts):
        if found != counts[first := 2 ** subset.bit_count() - 1]:
            one, other = ({x for x in range(q) if mask >> x & 1} for mask in (subset, first))
            return (
                f"{name}, d = {d}: R(h) = {one} for {found} sets, but {other} for {counts[first]}"
            )
    return unless(sum(counts) == comb(len(masks), d), f"{name}, d = {d}: the counts do not add up")


def uniform(q: int, items: int | None = None) -> Instances:
    for k in range(1, 5):
        masks = root_sets(q, k)[1:items]
        yield from (_is_uniform(masks, q, d, f"q = {q}, k = {k}") for d in range(1, 9))


def uniform_when_truncated(q: int, k: int, items: int) -> Instances:
    """R(h) is the set of layers in which a column shares its test with some defective."""
    columns = ks.KautzSingleton(q, k, q, items=items).supports(range(items))
    for item in range(items):
        masks = np.delete((columns == columns[item]) @ 2 ** np.arange(q), item)
        name = f"q = {q}, k = {k}, N = {items}, item {item}"
        yield from (_is_uniform(masks, q, d, name) for d in (1, 2, 3))


def transform_is_literal(q: int, k: int, d: int) -> Instances:
    F, counts = remembering(ks.finite_field(q)), _sets_by_union(root_sets(q, k)[1:], q, d)
    products = (product_of(F, chosen) for chosen in combinations(nonzero_polynomials(F, k), d))
    literal = Counter(sum(2**x for x in root_set(F, h)) for h in products)
    for subset, found in enumerate(counts):
        yield unless(
            found == literal[subset], f"the transform gives {found}, not {literal[subset]}"
        )
    found = sets_with_root_set(F, k, d, {0, 1})
    yield unless(found == counts[0b11], f"|H_Λ| = {found} at Λ = {{0, 1}}, not {counts[0b11]}")


def root_sets_counted(q: int, k: int, d: int) -> Instances:
    masks = root_sets(q, k)[1:]
    yield _is_uniform(masks, q, d, f"q = {q}, k = {k}")
    counts = _sets_by_union(masks, q, d)
    for size in range(min(q, d * (k - 1)) + 1):
        yield Figures(d=d, size=size, root_sets=comb(q, size), sets_for_each=counts[2**size - 1])


def _enumerated_at(q: int, k: int, d: int = 2) -> Iterator[Step]:
    within_reach(q, k, most_order=19, most_polynomials=10**6)
    yield step(root_sets_counted, q, k, integer("d =", d, 1, min(q**k - 1, 50)))


@claim(
    "Claim 1",
    ENUMERATED,
    runs="product_of root_set sets_with_root_set",
    coq="root_set_uniformity",
    at=_enumerated_at,
)
def claim_root_set_uniformity(deep: bool) -> Iterator[Step]:
    """Given its size, the root set of h is uniform among the subsets of the field.

    Method: Exact counts for every subset, from a histogram of root sets and a subset transform. In
        six small cases the transform is compared with multiplying out every h.
    Range: q ≤ 13 (deep: 16), k ≤ 4, d ≤ 8.
    Twin: The same holds for q = 5, k = 2, N = 7.
    """
    yield from (step(uniform, q) for q in orders_up_to(16 if deep else 13))
    rows = [(2, 4, 4), (3, 2, 4), (3, 3, 3), (4, 2, 4), (4, 3, 2), (5, 2, 3)]
    yield from (step(transform_is_literal, *row) for row in rows)
    yield twin(uniform, 5, items=7)


def phi_moves_the_roots(q: int, k: int, phi: tuple[int, ...], backwards: bool = False) -> Goal:
    inverse = tuple(map(phi.index, range(q)))

    def statement(F: Field, f: Sequence[int]) -> bool:
        g, moved = move_roots(F, f, phi), inverse if backwards else phi
        is_undone = any(g) and move_roots(F, g, inverse) == f
        return not any(f) or (is_undone and root_set(F, g) == {moved[x] for x in root_set(F, f)})

    return for_all_messages(statement, q, k, "f")


def _generators(q: int, k: int) -> Iterator[Step]:
    """A swap and a cycle generate every bijection of the field."""
    for phi in sorted({(1, 0, *range(2, q)), (*range(1, q), 0)}):
        yield step(phi_moves_the_roots, q, k, phi)


def _direct_at(q: int, k: int, d: int = 2) -> Iterator[Step]:
    within_reach(q, k, most_order=19, most_polynomials=MOST_POLYNOMIALS)
    yield from (*_generators(q, k), *_enumerated_at(q, k, d))


@claim(
    "Claim 1", PROVED, runs="move_roots root_set times", coq="root_set_uniformity", at=_direct_at
)
def claim_root_set_uniformity_direct(deep: bool) -> Iterator[Step]:
    """Given its size, the root set of h is uniform among the subsets of the field, for every d.

    Method: z3 proves that Φ permutes the nonzero polynomials and moves their roots by φ, where φ
        swaps two elements or cycles through all. Two steps are left outside the solver: those two
        generate every φ, and the roots of h are those of its factors.
    Range: Every q ≤ 9 with k ≤ 3. Deep: every q ≤ 32 and k ≤ 6 with q^k ≤ 4,096.
    Twin: For φ(x) = x + 1, Φ moves each root x to x − 1.
    """
    for q, k in field_sizes(deep):
        yield from _generators(q, k)
    yield twin(phi_moves_the_roots, 5, 3, (1, 2, 3, 4, 0), backwards=True)


def _without_repeated_roots(F: Field, f: tuple[int, ...]) -> tuple[int, ...]:
    for x in root_set(F, f):
        quotient = tuple(evaluate(F, f[j + 1 :], x) for j in range(len(f) - 1))
        if x in root_set(F, quotient):
            return _without_repeated_roots(F, quotient)
    return f


def phi_is_a_bijection(q: int, k: int, multiplicities: bool = True) -> Instances:
    F = remembering(ks.finite_field(q))
    trimmed = (tuple(np.trim_zeros(f, "b")) for f in nonzero_polynomials(F, k))
    roots = {f: root_set(F, f) for f in trimmed}
    for phi in permutations(range(q)):
        given = roots if multiplicities else (_without_repeated_roots(F, f) for f in roots)
        images = [move_roots(F, f, phi) for f in given]
        for f, g in zip(roots, images, strict=True):
            said = f"over GF({q}) with φ = {phi}, Φ({written(f)}) = {written(g)}"
            yield unless(len(g) == len(f) and g[-1], f"{said} has another degree")
            yield unless(roots[g] == {phi[x] for x in roots[f]}, f"{said} has other roots")
        yield unless(sorted(images) == sorted(roots), f"Φ is no bijection for φ = {phi}")


@claim("Proof of Claim 1", ENUMERATED, runs="move_roots")
def claim_root_map(deep: bool) -> Iterator[Step]:
    """Φ is a bijection of the nonzero polynomials that keeps the degree and moves the roots by φ.

    Method: Every polynomial is mapped, under every bijection φ.
    Range: (q, k) = (2, 5), (3, 4), (4, 4), (5, 3) (deep: also (3, 6), (5, 4), (7, 3)).
    Twin: The same holds if Φ drops the roots' multiplicities.
    """
    rows = [(2, 5), (3, 4), (4, 4), (5, 3)]
    rows += [(3, 6), (5, 4), (7, 3)] if deep else []
    yield from (step(phi_is_a_bijection, *row) for row in rows)
    yield twin(phi_is_a_bijection, 3, 3, multiplicities=False)
