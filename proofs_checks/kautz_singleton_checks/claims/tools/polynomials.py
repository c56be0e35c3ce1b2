"""Polynomials over small fields, one at a time and in bulk."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from kautz_singleton import KautzSingleton
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.roots import difference, product_of

from ...catalog.rings import evaluate


def remembering(F: Field) -> Field:
    """Return the same field, which works each sum and product out only once."""
    same = replace(F)
    vars(same).update(add=cache(F.add), multiply=cache(F.multiply))
    return same


def with_roots(F: Field, roots: Iterable[int]) -> tuple[int, ...]:
    """Return the product of X - root."""
    return product_of(F, [difference(F, (0, 1), (root, 0)) for root in roots])


@dataclass(frozen=True)
class Elements:
    """An array of field elements, with the field's tables."""

    sums: Integers
    products: Integers
    labels: Integers

    def __add__(self, other: "Elements") -> "Elements":
        return replace(self, labels=self.sums[self.labels, other.labels])

    def __mul__(self, other: "Elements") -> "Elements":
        return replace(self, labels=self.products[self.labels, other.labels])


def root_sets(q: int, k: int) -> Integers:
    """Return each polynomial's roots as a bit mask, by item number. k may be above q."""
    design = KautzSingleton(q, 2, q)  # Item q + a has the polynomial a + X, and item b·q has bX.
    tables = design.supports(range(q, 2 * q)) % q, design.supports(range(0, q * q, q)) % q
    # Each coefficient varies along an axis of its own, so that together they make all messages.
    message = [Elements(*tables, np.arange(q).reshape(-1, *[1] * j)) for j in range(k)]
    masks = np.zeros(q**k, dtype=np.int64)
    for x in range(q):
        values = evaluate(message, Elements(*tables, np.array(x))).labels
        masks |= (values.ravel() == 0).astype(np.int64) << x
    return masks


def root_counts(q: int, k: int) -> list[int]:
    """Return how many nonzero polynomials of degree below k have 0, 1, 2, ... roots."""
    counts: list[int] = np.bincount(np.bitwise_count(root_sets(q, k)[1:])).tolist()
    return counts


def written(f: Sequence[int]) -> str:
    """Return a polynomial as the paper writes one."""
    powers = ["", "X", *(f"X^{j}" for j in range(2, len(f)))]
    terms = [f"{c if c > 1 or not x else ''}{x}" for c, x in zip(f, powers, strict=False) if c]
    return " + ".join(terms) or "0"
