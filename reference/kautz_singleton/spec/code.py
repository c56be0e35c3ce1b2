"""Reed-Solomon codes (Section II-B, Definition 1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Final, Literal, Protocol, Self, TypeVar

import numpy as np

from .arithmetic import field_class
from .design import Integers
from .field import Field
from .inputs import InputError, integer

INFINITY: Final = "inf"
Point = int | Literal["inf"]


class Ring(Protocol):
    """Anything that adds and multiplies: field elements, arrays of them, or a solver's terms."""

    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...


R = TypeVar("R", bound=Ring)


def evaluate(message: Sequence[R], x: R) -> R:
    """Return f_m(x) = m_0 + m_1 x + ... + m_(k-1) x^(k-1), by Horner's rule (Definition 1).

    >>> evaluate([1, 2, 3], 10)
    321
    """
    value = message[-1]
    for coefficient in reversed(message[:-1]):
        value = value * x + coefficient
    return value


def dimension(q: int, items: int) -> int:
    """Return the least k ≥ 1 that gives N codewords: k = log_q N, rounded up (Section II-B)."""
    return next(k for k in count(1) if q**k >= items)


def checked_point(q: int, point: Point) -> Point:
    """Return an evaluation point of GF(q), if it is one (Definition 1)."""
    return INFINITY if point == INFINITY else integer("evaluation point", point, 0, q - 1)


@dataclass(frozen=True)
class ReedSolomon:
    """The [n, k]_q code with the evaluation points α_1, ..., α_n (Definition 1).

    Beyond the paper, one point may be "inf", at which f_m has the value m_(k-1).
    """

    field: Field
    k: int
    points: tuple[Point, ...]

    def __post_init__(self) -> None:
        seen: set[Point] = set()
        for point in self.points:
            if checked_point(self.field.q, point) in seen:
                raise InputError(f"the evaluation point {point} is repeated: all must be distinct")
            seen.add(point)
        if integer("k =", self.k, 1) > len(self.points):
            raise InputError(f"k = {self.k} is above n = {len(self.points)}: the code needs k ≤ n")

    def encode(self, messages: Integers) -> Integers:
        """Return RS(m) = (f_m(α_1), ..., f_m(α_n)) for each row m of labels (Definition 1).

        >>> ReedSolomon(Field(5), k=2, points=(0, 1, 2, "inf")).encode(np.array([[1, 3]]))
        array([[1, 4, 2, 3]])
        """
        at_infinity = [point == INFINITY for point in self.points]
        finite = [0 if point == INFINITY else point for point in self.points]  # Replaced below.
        products = len(messages) * len(finite) * (self.k - 1)
        with field_class(self.field.characteristic, self.field.modulus, products) as gf:
            # Each m_j is a column and the points are a row, so every message meets every point.
            m = [gf(messages[:, [j]]) for j in range(self.k)]
            values = np.asarray(evaluate(m, gf(finite)), dtype=np.int64)
        return np.where(at_infinity, messages[:, [-1]], values)
