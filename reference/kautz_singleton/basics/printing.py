"""Numbers and lists as text and as JSON. A bound is only ever rounded upwards.

Python refuses to print an integer of more than 4,300 digits, and exact fractions get that long.
"""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from numbers import Rational
from typing import NamedTuple, cast

SURELY_PRINTS = 2000  # Bits. Python's limit can be lowered, but not below 640 digits.


def four_digits(value: Fraction, bound: bool) -> str:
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


def json_number(value: Fraction, bound: bool) -> float:
    """Return a value for JSON. One past the range of floats becomes the largest float."""
    if value >= sys.float_info.max:
        return sys.float_info.max
    rounded = float(value)
    # Both the float and the digits that JSON shows for it must be no lower than the bound.
    while bound and min(Fraction(rounded), Fraction(repr(rounded))) < value:
        rounded = math.nextafter(rounded, math.inf)
    return rounded


def exact_or_bound(value: Fraction, bound: bool) -> str:
    """Return a value to four digits, marked as an upper bound or as exact."""
    if value == 0:
        return "0 (exact)"
    return (
        f"at most {four_digits(value, True)}" if bound else f"{four_digits(value, False)} (exact)"
    )


def rate_digits(value: float | Fraction, rounding: str) -> str:
    """Return a number from 0 to 1 with six digits, and one more for each leading 9 after two."""
    context = Context(prec=40, rounding=rounding)
    number = context.divide(*value.as_integer_ratio())
    context.prec = 6 + max(0, -(1 - number).adjusted() - 3)
    return f"{context.normalize(number):f}"


class LongFraction(Fraction):
    """A fraction that prints as four digits, rounded up, where printing it whole would fail."""

    def __repr__(self) -> str:
        return self._whole_or_short(super().__repr__)

    def __str__(self) -> str:
        return self._whole_or_short(super().__str__)

    def _whole_or_short(self, whole: Callable[[], str]) -> str:
        try:
            return whole()
        except ValueError:
            return f"<about {four_digits(self, bound=True)}>"


@Rational.register
class _LowestTerms(NamedTuple):
    numerator: int
    denominator: int


def fraction(value: Fraction) -> Fraction:
    """Return a Fraction that can be printed, from Python's or GMP's, with no slow reduction."""
    terms = _LowestTerms(int(value.numerator), int(value.denominator))
    kind = LongFraction if max(terms).bit_length() > SURELY_PRINTS else Fraction
    return kind(cast(Fraction, terms))


def printable(label: str) -> str:
    """Return a label with its control characters spelled out, so a terminal does not obey them."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in label)


def listing(numbers: Iterable[int], first: int, labels: Sequence[str] | None) -> str:
    """Return items or tests for a report, counted from `first`, each with its label if any."""
    if labels is None:
        return " ".join(str(number + first) for number in sorted(numbers)) or "none"
    return ", ".join(f"{j + first} ({printable(labels[j])})" for j in sorted(numbers)) or "none"
