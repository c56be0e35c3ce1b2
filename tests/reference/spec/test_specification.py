"""spec/ by itself, against published figures, brute force and the second derivation."""

import hashlib
from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb

import gmpy2
import pytest

import kautz_singleton as ks
import naive
from kautz_singleton.spec import disjunctness, model, recursion, roots
from kautz_singleton.spec.construction import kautz_singleton
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.recursion import theorem3_design
from published import ENUMERATED, ERLICH_SHA256, THREE_BLUE

ERLICH = kautz_singleton(Field(2, (1, 1, 0, 0, 1)), 3, range(6), 480)
AES = Field(2, (1, 1, 0, 1, 1, 0, 0, 0, 1))


def as_matrix(rows):
    columns = [frozenset(tests) for tests in naive.columns_of(rows)]
    return model.Matrix(len(rows), len(columns), columns.__getitem__)


def test_the_published_matrix_and_its_plate():
    columns = [ERLICH.column(i) for i in range(ERLICH.N)]
    rows = ("".join(str(int(t in c)) for c in columns) + "\n" for t in range(ERLICH.t))
    assert hashlib.sha256("".join(rows).encode()).hexdigest() == ERLICH_SHA256
    assert sorted(model.measure(ERLICH, {64, 201, 334})) == THREE_BLUE
    assert disjunctness.cover_decode(ERLICH, set(THREE_BLUE), range(480)) == {64, 201, 334}


def test_the_field_of_fips_197():
    assert (AES.q, AES.add(0x57, 0x83), AES.multiply(0x57, 0x83)) == (256, 0xD4, 0xC1)


def test_a_field_by_its_order_has_conways_modulus_unless_given_another():
    assert ks.finite_field(256, AES.modulus) == AES
    assert ks.finite_field(16) == Field(2, (1, 1, 0, 0, 1))  # From Frank Lübeck's table.


def test_a_prime_power_is_sent_to_the_function_that_takes_it():
    with pytest.raises(ValueError, match=r"no field: kautz_singleton.finite_field\(q\) gives GF"):
        Field(4)


def test_a_field_takes_exactly_the_primes():
    fools = [561, 2047, 3215031751, 3825123056546413051]  # Each passes some of the bases.
    for p in [*range(-2, 3000), *range(2**32 - 300, 2**32), 2**61 - 1, 2**127 - 1, *fools]:
        if p > 0 and gmpy2.is_prime(p):
            assert Field(p).q == p
        else:
            with pytest.raises(ValueError, match=r"is not prime.*finite_field"):
                Field(p)


@pytest.mark.parametrize("row", ENUMERATED[:3])
def test_the_error_without_noise_is_the_enumerated_one(row):
    (q, k, n), N, d, sets, failures, _ = row
    M = as_matrix(rows_of(kautz_singleton(Field(q), k, range(n), N)))
    error = Fraction(failures, sets)

    def decode(Y):
        return disjunctness.cover_decode(M, Y, range(N))

    assert model.error_probability(M, d, Fraction(0), decode) == error
    assert disjunctness.covering_fraction(M, d) == error
    assert disjunctness.is_almost_disjunct(M, d, error)
    assert not disjunctness.is_almost_disjunct(M, d, error - Fraction(1, 10**9))


def rows_of(M):
    columns = [M.column(i) for i in range(M.N)]
    return [[t in column for column in columns] for t in range(M.t)]


def test_every_sequence_of_draws_gives_each_flip_its_probability():
    def drawn(draws):
        left = list(draws)
        return model.random_noise(2, Fraction(2, 5), lambda n: range(5)[n - 5 + left.pop()])

    seen = Counter(tuple(sorted(drawn(draws))) for draws in product(range(5), repeat=2))
    assert seen == {(): 9, (0,): 6, (1,): 6, (0, 1): 4}


@pytest.mark.parametrize("N", [2, 11, 16])
def test_the_design_of_theorem_3_meets_its_error_by_enumeration(N):
    none, epsilon = Fraction(0), Fraction(1, 4)
    levels = recursion.theorem3_design(Field(17), N, 2, none, epsilon)
    M = recursion.recursive_matrix(levels)
    error = model.error_probability(M, 2, none, lambda Y: recursion.recursive_decode(levels, 2, Y))
    assert (M.N, error <= epsilon) == (N, True)


def test_with_noise_theorem_3_repeats_its_individual_tests():
    base, _ = theorem3_design(Field(101), N=4, d=2, p=Fraction(1, 10), epsilon=Fraction(1, 2))
    # K = ⌈1/0.4²⌉ = 7 and log₂(2 / (1/8)) = 4 give 28 repeats, of which 28 (5/8 - p/4) must be hit.
    assert (base.M.N, base.M.t, base.threshold) == (2, 56, 17)


def test_without_noise_theorem_3_tests_alone_once_and_then_has_theorem_1s_weights():
    levels = theorem3_design(Field(101), N=16, d=2, p=Fraction(0), epsilon=Fraction(1, 2))
    # The codes for 4 and 16 items may err with ε/8 and ε/2, so both have n = log₂ 64 layers.
    found = [(len(level.M.column(0)), level.threshold) for level in levels]
    assert found == [(1, 1), (6, 6), (6, 6)]


def test_a_product_has_the_sum_of_the_degrees():
    linear = [(-gamma % 5, 1) for gamma in range(5)]
    assert roots.product_of(Field(5), linear) == (0, 4, 0, 0, 0, 1)  # X^5 - X, by Fermat.


def test_lemma_1s_bound_is_nearly_met_in_a_large_field():
    # A polynomial with k - 1 roots is fixed by them and by its leading coefficient.
    q, k = 10**6 + 3, 5
    assert 0.9999 < (q - 1) * comb(q, k - 1) / roots.hartman_raz_bound(q, k, k - 1) < 1


def test_the_pairs_of_linear_polynomials_by_their_roots():
    # Over GF(5), four polynomials are nonzero constants, and four have any given root.
    found = [roots.sets_with_root_set(Field(5), 2, 2, set(range(size))) for size in range(4)]
    assert found == [comb(4, 2), comb(4, 2) + 4 * 4, 4 * 4, 0]


def test_moving_roots_keeps_a_factor_that_has_none():
    # X² + 1 has no root mod 3, so X(X² + 1) becomes (X - 1)(X² + 1).
    assert roots.move_roots(Field(3), (0, 1, 0, 1), phi=(1, 2, 0)) == (2, 1, 2, 1)
