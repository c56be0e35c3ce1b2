"""Exact probabilities as text and as JSON numbers. A bound is only ever rounded upwards."""

import math
import sys
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction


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


def digits(value: Fraction, bound: bool) -> str:
    """Return a value to four digits."""
    rounding = ROUND_CEILING if bound else ROUND_HALF_EVEN
    context = Context(prec=4, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)
    # Scale to a short integer first: Decimal takes quadratic time over a long one.
    shift = 30 - int(
        (value.numerator.bit_length() - value.denominator.bit_length()) * math.log10(2)
    )
    top, bottom = value.numerator * 10 ** max(shift, 0), value.denominator * 10 ** max(-shift, 0)
    short = context.normalize(context.scaleb(Decimal(-(-top // bottom)), -shift))
    return f"{short:f}" if -5 < short.adjusted() < 6 else f"{short:e}"
