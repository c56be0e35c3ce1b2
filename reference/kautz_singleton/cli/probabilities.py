"""Exact probabilities as text and as JSON numbers. A bound is only ever rounded outwards."""

import math
import sys
from decimal import Context
from fractions import Fraction

from ..api.printing import digits


def number(value: Fraction, bound: bool) -> float:
    """Return a value for JSON. One past the range of floats becomes the largest float."""
    if value >= sys.float_info.max:
        return sys.float_info.max
    rounded = float(value)
    # Both the float and the digits that JSON shows for it must be no lower than the bound.
    while bound and min(Fraction(rounded), Fraction(repr(rounded))) < value:
        rounded = math.nextafter(rounded, math.inf)
    return rounded


def text(value: Fraction, bound: bool) -> str:
    """Return a value to four digits, marked as an upper bound or as exact."""
    if value == 0:
        return "0 (exact)"
    return f"at most {digits(value, True)}" if bound else f"{digits(value, False)} (exact)"


def rate(value: float | Fraction, rounding: str) -> str:
    """Return a number from 0 to 1 with six digits, and one more for each leading 9 after two."""
    context = Context(prec=40, rounding=rounding)
    number = context.divide(*value.as_integer_ratio())
    context.prec = 6 + max(0, -(1 - number).adjusted() - 3)
    return f"{context.normalize(number):f}"
