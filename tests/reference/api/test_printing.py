from fractions import Fraction

import pytest

from kautz_singleton.basics.printing import four_digits, fraction


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (Fraction(1, 10**4), "0.0001"),
        (Fraction(1, 10**5), "1e-5"),
        (Fraction(10**5), "100000"),
        (Fraction(10**6), "1e+6"),
        (Fraction(1), "1"),
        (1 + Fraction(1, 10**40), "1.001"),
        (Fraction(1, 2**4_000_000), "1.041e-1204120"),  # 4·10^6 log₁₀ 2 = 1204119.98266
        (Fraction(2**4_000_000), "9.609e+1204119"),
    ],
    ids=range(8),
)
def test_a_bound_has_four_digits_and_is_rounded_up(value, shown):
    assert four_digits(value, bound=True) == shown


def test_a_long_fraction_is_rounded_up():
    assert repr(fraction(Fraction(1, 3) + Fraction(1, 10**5000))) == "<about 0.3334>"


def test_a_short_fraction_is_pythons_own():
    assert repr(fraction(Fraction(1, 3))) == "Fraction(1, 3)"
