"""spec/ by itself, against published figures, brute force and the second derivation."""

import hashlib
from collections import Counter
from fractions import Fraction
from itertools import product

import gmpy2
import pytest

import naive
from kautz_singleton.spec import disjunctness, model, recursion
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
