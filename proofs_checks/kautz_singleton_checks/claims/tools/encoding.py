"""Codewords with unknown messages: the specification's `reed_solomon`, run on bit-vectors.

The translator's tables would be simpler. But here a sum in GF(2^m) is an exclusive or, and without
that z3 takes many times as long over GF(8) and GF(16).
"""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace
from typing import Any, cast

from kautz_singleton import KautzSingleton
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.spec.construction import INFINITY, Point, reed_solomon
from kautz_singleton.spec.field import digits, from_digits

from ...solvers.bits import Bits, values_at
from ...solvers.process import Model
from ...solvers.terms import Term, every
from ..model import Instances, unless


@dataclass(frozen=True)
class ResidueRing:
    """Polynomials with coefficients mod p, modulo a monic polynomial of degree m."""

    p: int
    modulus: tuple[int, ...] = (0, 1)

    @property
    def m(self) -> int:
        return len(self.modulus) - 1

    @property
    def width(self) -> int:
        """Bits enough for a·b + c before it is reduced. One bit reduces itself mod 2."""
        return 1 if self.p == 2 else (self.p * self.p).bit_length()

    def reduced(self, term: Bits) -> Bits:
        return term if self.p == 2 else term % self.p

    def known(self, label: int) -> "Element":
        return Element(self, [Bits.constant(c, self.width) for c in digits(label, self.p, self.m)])


@cache
def field_ring(q: int) -> ResidueRing:
    field = CheckedField(q)
    return ResidueRing(field.characteristic, field.modulus or (0, 1))


@dataclass(frozen=True)
class Element:
    """A ring element, as its m coefficients."""

    ring: ResidueRing
    coefficients: list[Bits]

    def __add__(self, other: "Element") -> "Element":
        pairs = zip(self.coefficients, other.coefficients, strict=True)
        return Element(self.ring, [self.ring.reduced(a + b) for a, b in pairs])

    def __mul__(self, other: "Element") -> "Element":
        ring, zero = self.ring, self.ring.known(0).coefficients
        product = zero
        for b in reversed(other.coefficients):
            # Multiply by X, fold X^m back in, and add b times this element.
            shifted = zip([zero[0], *product], ring.modulus[:-1], self.coefficients, strict=False)
            product = [
                ring.reduced(ring.reduced(lower + product[-1] * (-c % ring.p)) + a * b)
                for lower, c, a in shifted
            ]
        return Element(ring, product)

    def equals(self, other: "Element") -> Term:
        return every(
            a.equals(b) for a, b in zip(self.coefficients, other.coefficients, strict=True)
        )


class Codeword:
    """The codeword of an unknown item."""

    def __init__(self, name: str, ring: ResidueRing, k: int, points: tuple[Point, ...]) -> None:
        self.ring, self.names = ring, [f"{name}_{j}" for j in range(k * ring.m)]
        self.unknowns = [Bits.variable(each, ring.width) for each in self.names]
        self.message = [
            Element(ring, self.unknowns[j * ring.m : (j + 1) * ring.m]) for j in range(k)
        ]
        field: Any = SimpleNamespace(add=operator.add, multiply=lambda a, x: a * ring.known(x))
        self.symbols: Sequence[Element] = cast(Any, reed_solomon)(field, self.message, points)
        self.in_range = every(digit.is_at_most(ring.p - 1) for digit in self.unknowns)

    def differs_from(self, other: "Codeword") -> Term:
        return ~every(a.equals(b) for a, b in zip(self.message, other.message, strict=True))

    def item(self, model: Model) -> int:
        return from_digits([model.integer(name) for name in self.names], self.ring.p)


def all_points(q: int) -> tuple[Point, ...]:
    return (*range(q), INFINITY)


def encoding_is_the_reference(q: int, k: int) -> Instances:
    """With k ≥ 2, this covers every sum and every product in the field."""
    ring, design = field_ring(q), KautzSingleton(q, k, q + 1, points=all_points(q))
    word = Codeword("f", ring, k, design.points)
    terms = [c for symbol in word.symbols for c in symbol.coefficients]
    for item, column in enumerate(design.supports(range(design.items)).tolist()):
        values = values_at(terms, zip(word.unknowns, digits(item, ring.p, k * ring.m), strict=True))
        tests = [
            j * q + from_digits(values[j * ring.m : (j + 1) * ring.m], ring.p) for j in range(q + 1)
        ]
        yield unless(
            tests == column, f"over GF({q}), item {item} has the column {column}, not {tests}"
        )
