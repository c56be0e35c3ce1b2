"""Reed-Solomon codes (Section II-B, Definition 1)."""

from dataclasses import dataclass

import numpy as np

from ..fast.arithmetic import Integers
from ..fast.columns import Encoder
from ..spec.construction import INFINITY, Point
from .field import Field
from .inputs import InputError, integer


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
        vars(self).update(_encoder=Encoder(self.field.specified, self.k, self.points))

    @property
    def encoder(self) -> Encoder:
        """The code's arithmetic, which checks nothing."""
        encoder: Encoder = vars(self)["_encoder"]
        return encoder

    def encode(self, messages: Integers) -> Integers:
        """Return RS(m) = (f_m(α_1), ..., f_m(α_n)) for each row m of labels (Definition 1).

        >>> ReedSolomon(Field(5), k=2, points=(0, 1, 2, "inf")).encode(np.array([[1, 3]]))
        array([[1, 4, 2, 3]])
        """
        return self.encoder.encode(messages.astype(np.int64))
