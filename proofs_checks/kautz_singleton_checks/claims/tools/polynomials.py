"""Polynomials over small fields, on tables that are read off the reference's own columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest

import numpy as np

from kautz_singleton import KautzSingleton
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.spec.field import Field

from ...catalog.rings import evaluate

Polynomial = tuple[int, ...]  # From the constant term up.


@dataclass(frozen=True)
class Tables:
    """The sums and products of GF(q)."""

    q: int
    add: Integers
    multiply: Integers

    def minus(self, a: int, b: int) -> int:
        """Return a - b."""
        return int(np.flatnonzero(self.add[b] == a)[0])

    def times(self, f: Polynomial, g: Polynomial) -> Polynomial:
        product = [0] * (len(f) + len(g) - 1)
        for i, a in enumerate(f):
            for j, b in enumerate(g):
                product[i + j] = int(self.add[product[i + j], self.multiply[a, b]])
        return tuple(product)

    def with_roots(self, roots: Iterable[int], rest: Polynomial = (1,)) -> Polynomial:
        """Return `rest` times the product of X - root."""
        for root in roots:
            rest = self.times(rest, (self.minus(0, root), 1))
        return rest

    def difference(self, f: Sequence[int], g: Sequence[int]) -> Polynomial:
        return tuple(self.minus(a, b) for a, b in zip_longest(f, g, fillvalue=0))

    def roots(self, f: Sequence[int]) -> set[int]:
        """Return the points at which the reference's `evaluate` gives 0."""
        value = evaluate(
            [Elements(self, np.full(self.q, c)) for c in f], Elements(self, np.arange(self.q))
        )
        return set(np.flatnonzero(value.labels == 0).tolist())


@dataclass(frozen=True)
class Elements:
    """An array of field elements."""

    tables: Tables
    labels: Integers

    def __add__(self, other: "Elements") -> "Elements":
        return Elements(self.tables, self.tables.add[self.labels, other.labels])

    def __mul__(self, other: "Elements") -> "Elements":
        return Elements(self.tables, self.tables.multiply[self.labels, other.labels])


@cache
def tables(q: int) -> Tables:
    """Item q + a has the polynomial a + X, and item b·q has bX."""
    design = KautzSingleton(q, 2, q)
    return Tables(q, design.supports(range(q, 2 * q)) % q, design.supports(range(0, q * q, q)) % q)


def root_sets(q: int, k: int) -> Integers:
    """Return each polynomial's roots as a bit mask, by item number. k may be above q."""
    field = tables(q)
    # Each coefficient varies along an axis of its own, so that together they make all messages.
    message = [Elements(field, np.arange(q).reshape(-1, *[1] * j)) for j in range(k)]
    masks = np.zeros(q**k, dtype=np.int64)
    for x in range(q):
        values = evaluate(message, Elements(field, np.array(x))).labels
        masks |= (values.ravel() == 0).astype(np.int64) << x
    return masks


def root_counts(q: int, k: int) -> list[int]:
    """Return how many nonzero polynomials of degree below k have 0, 1, 2, ... roots."""
    counts: list[int] = np.bincount(np.bitwise_count(root_sets(q, k)[1:])).tolist()
    return counts


def remembering(F: Field) -> Field:
    """Return the same field, which works each sum and product out only once."""
    same = replace(F)
    vars(same).update(add=cache(F.add), multiply=cache(F.multiply))
    return same


def written(f: Sequence[int]) -> str:
    """Return a polynomial as the paper writes one."""
    powers = ["", "X", *(f"X^{j}" for j in range(2, len(f)))]
    terms = [f"{c if c > 1 or not x else ''}{x}" for c, x in zip(f, powers, strict=False) if c]
    return " + ".join(terms) or "0"
