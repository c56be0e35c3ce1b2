"""exp and log as fractions. `exp` and `ln` round up, so that a bound stays a bound.

`decimal` gives exp and ln to the nearest of 50 digits, and `next_plus` goes one step up from there.
"""

from decimal import ROUND_CEILING, Context
from fractions import Fraction


def exp(x: Fraction) -> Fraction:
    up = Context(prec=50, rounding=ROUND_CEILING)
    x = max(x, Fraction(-20_000))  # This too rounds up. It keeps the fraction short.
    return Fraction(up.next_plus(up.exp(up.divide(x.numerator, x.denominator))))


def ln(x: Fraction) -> Fraction:
    up = Context(prec=50, rounding=ROUND_CEILING)
    return Fraction(0 if x == 1 else up.next_plus(up.ln(up.divide(x.numerator, x.denominator))))


def log2(x: Fraction) -> Fraction:
    """For x ≥ 1, this is exact at a power of 2, and otherwise right to about 49 decimals."""
    whole = int(x).bit_length() - 1
    return whole + ln(x / 2**whole) / ln(Fraction(2))
