"""What the recursive and the prefix design have in common."""

from abc import abstractmethod
from collections.abc import Iterable, Set
from dataclasses import Field
from fractions import Fraction
from typing import ClassVar

from ..basics.errors import shown
from ..spec.model import Matrix
from ..spec.recursion import GaveUp
from .design import Code, Design

STEPS_AN_ENTRY = 2_000  # What it takes to compute one test of one column, by itself.


class LevelledDesign(Design):
    """A design with a decoder of its own, which has a threshold for each level and may give up."""

    __dataclass_fields__: ClassVar[dict[str, Field[object]]]
    max_defectives: int  # The decoder gives up rather than go on from more values than this.

    @abstractmethod
    def decode(self, positives: Iterable[int]) -> frozenset[int] | GaveUp:
        """Run the design's own decoder."""

    @abstractmethod
    def plain_decode(self, Y: Set[int]) -> frozenset[int] | GaveUp:
        """Run that decoder as `spec/` or `extensions/` defines it."""

    # What `Design` says of a matrix would be wrong here, so a new kind has to say its own.
    @abstractmethod
    def plain_matrix(self) -> Matrix: ...

    @abstractmethod
    def codes(self) -> list[Code]: ...

    @abstractmethod
    def describe(self) -> str: ...

    def decoding_steps(self, d: int, p: Fraction) -> int:
        """Return roughly the nanoseconds of a decoding, with d defectives and the noise p."""
        return STEPS_AN_ENTRY * self.weight * (50 + d * d // 8)

    def __repr__(self) -> str:
        """Write the fields as a dataclass does, but d may be too long for Python to print."""
        names = list(type(self).__dataclass_fields__)[1:]
        others = "".join(f", {name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__qualname__}(max_defectives={shown(self.max_defectives)}{others})"
