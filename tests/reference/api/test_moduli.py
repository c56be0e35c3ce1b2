from itertools import product

import pytest

import naive
from kautz_singleton.designs.moduli import conway_polynomial, is_irreducible, power
from kautz_singleton.spec.field import Field


@pytest.mark.parametrize(
    ("p", "m", "irreducible"),  # Gauss's count: (1/m) Σ μ(j) p^(m/j), over the divisors j of m.
    [(2, 2, 1), (2, 4, 3), (2, 6, 9), (2, 8, 30), (2, 9, 56), (3, 4, 18), (3, 5, 48), (11, 2, 55)],
)
def test_the_irreducible_moduli_are_as_many_as_gauss_counts_and_make_fields(p, m, irreducible):
    def has_zero_divisors(modulus):
        ring, low = naive.NaiveField(p**m, modulus), range(p, p ** (m // 2 + 1))
        return any(ring.multiply(a, b) == 0 for a in low for b in range(p, p**m))

    moduli = [(*lower, 1) for lower in product(range(p), repeat=m)]
    found = [modulus for modulus in moduli if is_irreducible(p, modulus)]
    assert len(found) == irreducible
    assert conway_polynomial(p, m) in found
    assert p**m > 81 or not any(map(has_zero_divisors, found))


@pytest.mark.parametrize("p", [5, 7])
def test_a_cubic_is_irreducible_just_when_it_has_no_root(p):
    is_irreducible.cache_clear()
    for a, b, c in product(range(p), repeat=3):
        rootless = all((a + b * x + c * x**2 + x**3) % p for x in range(p))
        assert is_irreducible(p, (a, b, c, 1)) == rootless


@pytest.mark.parametrize(("p", "m"), [(2, 31), (3, 20), (251, 4), (1621, 3), (65521, 2)])
def test_the_table_reaches_the_largest_fields(p, m):
    assert is_irreducible(p, conway_polynomial(p, m))
    assert not is_irreducible(p, (0, *conway_polynomial(p, m)[1:]))


def test_powers_are_pythons():
    for a, exponent in [(3, 0), (3, 1), (5, 6), (7, 1000)]:
        assert power(Field(101), a, exponent) == pow(a, exponent, 101)
