"""Unsigned bit-vectors. They wrap around, so the translator takes none for an integer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import z3

from .terms import Term, Unknown


@dataclass(frozen=True, eq=False)
class Bits(Unknown):
    raw: Any

    @staticmethod
    def variable(name: str, width: int) -> "Bits":
        return Bits(z3.BitVec(name, width))

    @staticmethod
    def constant(value: int, width: int) -> "Bits":
        if not 0 <= value < 2**width:  # z3 would silently wrap it.
            raise OverflowError(f"{value} does not fit in {width} bits")
        return Bits(z3.BitVecVal(value, width))

    def __add__(self, other: "Bits | int") -> "Bits":
        return Bits(self.raw + self._beside(other))

    def __mul__(self, other: "Bits | int") -> "Bits":
        return Bits(self.raw * self._beside(other))

    def __mod__(self, other: int) -> "Bits":
        return Bits(z3.URem(self.raw, self._beside(other)))

    def equals(self, other: "Bits | int") -> Term:
        return Term(self.raw == self._beside(other))

    def is_at_most(self, other: "Bits | int") -> Term:
        return Term(z3.ULE(self.raw, self._beside(other)))

    def _beside(self, other: "Bits | int") -> Any:
        return (other if isinstance(other, Bits) else Bits.constant(other, self.raw.size())).raw


def values_at(terms: Sequence[Bits], assignment: Iterable[tuple[Bits, int]]) -> list[int]:
    """Return the values of bit-vectors of one width, once their variables are given."""
    pairs = [(name.raw, name.raw.sort().cast(value)) for name, value in assignment]
    joined = z3.Concat([term.raw for term in terms]) if len(terms) > 1 else terms[0].raw
    number, width = z3.simplify(z3.substitute(joined, pairs)).as_long(), terms[0].raw.size()
    return [number >> width * j & (1 << width) - 1 for j in reversed(range(len(terms)))]
