"""Exact fractions as text. Python refuses to print an integer of more than 4,300 digits."""

import math
from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from numbers import Rational
from typing import NamedTuple, cast

SURELY_PRINTS = 2000  # Bits. Python's limit can be lowered, but not below 640 digits.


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
            return f"<about {digits(self, bound=True)}>"


@Rational.register
class _LowestTerms(NamedTuple):
    numerator: int
    denominator: int


def fraction(value: Fraction) -> Fraction:
    """Return a Fraction that can be printed, from Python's or GMP's, with no slow reduction."""
    terms = _LowestTerms(int(value.numerator), int(value.denominator))
    kind = LongFraction if max(terms).bit_length() > SURELY_PRINTS else Fraction
    return kind(cast(Fraction, terms))
