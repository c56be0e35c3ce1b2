"""Claim 1: given its size, the root set of h is uniform (Appendix A)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, permutations
from math import comb

import numpy as np

from kautz_singleton import KautzSingleton
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.spec.field import digits

from ...catalog.fields import orders_up_to
from ..model import (
    ENUMERATED,
    Instances,
    Step,
    claim,
    step,
    twin,
    unless,
)
from ..tools.polynomials import Polynomial, Tables, root_sets, tables, written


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
    columns = KautzSingleton(q, k, q, items=items).supports(range(items))
    for item in range(items):
        masks = np.delete((columns == columns[item]) @ 2 ** np.arange(q), item)
        name = f"q = {q}, k = {k}, N = {items}, item {item}"
        yield from (_is_uniform(masks, q, d, name) for d in (1, 2, 3))


def transform_is_literal(q: int, k: int, d: int) -> Instances:
    field, polynomials = tables(q), [tuple(digits(item, q, k)) for item in range(1, q**k)]
    products = (reduce(field.times, chosen) for chosen in combinations(polynomials, d))
    literal = Counter(sum(2**x for x in field.roots(h)) for h in products)
    for subset, found in enumerate(_sets_by_union(root_sets(q, k)[1:], q, d)):
        yield unless(
            found == literal[subset], f"the transform gives {found}, not {literal[subset]}"
        )


@claim("Claim 1", ENUMERATED, runs="evaluate", coq="root_set_uniformity")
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


def _factored(field: Tables, f: Polynomial) -> tuple[Polynomial, list[int]]:
    """Return g_f, which has no root, and the roots of f with their multiplicities."""
    roots = []
    while found := field.roots(f):
        roots.append(root := min(found))
        quotient = [f[-1]]  # Synthetic division by X - root.
        for coefficient in reversed(f[1:-1]):
            quotient.insert(0, int(field.add[field.multiply[quotient[0], root], coefficient]))
        f = tuple(quotient)
    return f, roots


def phi_is_a_bijection(q: int, k: int, multiplicities: bool = True) -> Instances:
    field = tables(q)
    polynomials = [tuple(np.trim_zeros(digits(item, q, k), "b")) for item in range(1, q**k)]
    factors = {f: _factored(field, f) for f in polynomials}

    def image(f: Polynomial, varphi: Sequence[int]) -> Polynomial:
        g, roots = factors[f]
        moved = [varphi[x] for x in (roots if multiplicities else set(roots))]
        return field.with_roots(moved, g)

    for varphi in permutations(range(q)):
        images = {f: image(f, varphi) for f in polynomials}
        for f, mapped in images.items():
            said = f"over GF({q}) with φ = {varphi}, Φ({written(f)}) = {written(mapped)}"
            yield unless(len(mapped) == len(f) and mapped[-1], f"{said} has another degree")
            yield unless(
                field.roots(mapped) == {varphi[x] for x in factors[f][1]}, f"{said} has other roots"
            )
        yield unless(
            sorted(images.values()) == sorted(polynomials), f"Φ is no bijection for φ = {varphi}"
        )


@claim("Proof of Claim 1", ENUMERATED, runs="evaluate")
def claim_root_map(deep: bool) -> Iterator[Step]:
    """Φ is a bijection of the nonzero polynomials that keeps the degree and moves the roots by φ.

    Method: Every polynomial is factored and mapped, under every bijection φ.
    Range: (q, k) = (2, 5), (3, 4), (4, 4), (5, 3) (deep: also (3, 6), (5, 4), (7, 3)).
    Twin: The same holds if Φ drops the roots' multiplicities.
    """
    rows = [(2, 5), (3, 4), (4, 4), (5, 3)]
    rows += [(3, 6), (5, 4), (7, 3)] if deep else []
    yield from (step(phi_is_a_bijection, *row) for row in rows)
    yield twin(phi_is_a_bijection, 3, 3, multiplicities=False)
