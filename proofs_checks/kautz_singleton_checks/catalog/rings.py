"""The specification's `evaluate`, run on values that bring their own + and ·."""

import operator
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Protocol, Self, TypeVar, cast

from kautz_singleton.spec import construction
from kautz_singleton.spec.field import Field


class Ring(Protocol):
    """Anything that adds and multiplies: integers, arrays of elements, or a solver's terms."""

    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...


R = TypeVar("R", bound=Ring)

_OPERATORS = cast(Field, SimpleNamespace(add=operator.add, multiply=operator.mul))


def evaluate(message: Sequence[R], x: R) -> R:
    """Return f_m(x). The specification only ever hands its values to the field's two operations.

    >>> evaluate([1, 2, 3], 10)
    321
    """
    return cast(R, construction.evaluate(_OPERATORS, cast(Sequence[int], message), cast(int, x)))
