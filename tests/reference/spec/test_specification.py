"""spec/ by itself, against published figures, brute force and the second derivation."""

import hashlib
from collections import Counter
from fractions import Fraction
from itertools import product

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import naive
from examples import matrices, subsets_of
from kautz_singleton.extensions import decoders
from kautz_singleton.spec import disjunctness, model, noisy_decoder, recursion
from kautz_singleton.spec.construction import kautz_singleton
from kautz_singleton.spec.field import Field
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


@pytest.mark.parametrize("F", [Field(7), Field(2, (1, 0, 1, 1)), Field(3, (2, 2, 1))])
def test_the_laws_of_a_field(F):
    labels = range(F.q)
    for a, b, c in product(labels, repeat=3):
        assert F.multiply(a, F.add(b, c)) == F.add(F.multiply(a, b), F.multiply(c, a))
        assert F.multiply(a, F.multiply(b, c)) == F.multiply(F.multiply(a, b), c)
    for a in labels:
        assert sorted(F.add(a, b) for b in labels) == [*labels]
        assert a == 0 or sorted(F.multiply(a, b) for b in labels) == [*labels]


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


def test_the_error_with_noise_is_that_of_two_majorities():
    M, p = recursion.individual_testing(2, repeats=3), Fraction(1, 10)
    one_is_right = (1 - p) ** 3 + 3 * p * (1 - p) ** 2

    def decode(Y):
        return noisy_decoder.threshold_decode(M, Y, 2, range(2))

    assert model.error_probability(M, 1, p, decode) == 1 - one_is_right**2


@pytest.mark.parametrize(("N", "d"), [(1, 1), (4, 0), (5, 2), (6, 3), (4, 4)])
def test_every_sequence_of_draws_gives_every_set_equally_often(N, d):
    def drawn(draws):
        asked, left = [], list(draws)
        S = model.random_defectives(N, d, lambda n: asked.append(n) or left.pop(0))
        assert asked == [*range(N - d + 1, N + 1)]
        return S

    seen = Counter(map(drawn, product(*map(range, range(N - d + 1, N + 1)))))
    assert set(seen) == {frozenset(S) for S in naive.subsets(range(N)) if len(S) == d}
    assert len(set(seen.values())) == 1


def test_every_sequence_of_draws_gives_each_flip_its_probability():
    def drawn(draws):
        left = list(draws)
        return model.random_noise(2, Fraction(2, 5), lambda n: range(5)[n - 5 + left.pop()])

    seen = Counter(tuple(sorted(drawn(draws))) for draws in product(range(5), repeat=2))
    assert seen == {(): 9, (0,): 6, (1,): 6, (0, 1): 4}


@given(matrices(), st.integers(0, 8))
def test_disjunct_means_that_every_small_set_decodes(rows, d):
    columns = naive.columns_of(rows)
    sets = naive.subsets(range(len(columns)), d)
    exact = all(naive.covered(columns, naive.union(columns, S)) == S for S in sets)
    assert disjunctness.is_disjunct(as_matrix(rows), d) == exact


@given(matrices(), st.data())
def test_the_noisy_decoder_takes_each_item_by_its_own_weight(rows, data):
    M, Y = as_matrix(rows), data.draw(subsets_of(len(rows)))
    found = noisy_decoder.noisy_decode(M, Y, Fraction(1, 10), Fraction(3), range(M.N))
    assert found == {
        i for i, c in enumerate(naive.columns_of(rows)) if 5 * len(c & Y) >= 3 * len(c)
    }


@given(matrices(), st.data())
def test_the_explaining_sets_are_all_of_them_by_size(rows, data):
    columns = naive.columns_of(rows)
    covered = naive.covered(columns, data.draw(subsets_of(len(rows))))
    target = naive.union(columns, covered)
    expected = [S for S in naive.subsets(covered) if naive.union(columns, S) == target]
    found = list(decoders.explaining_sets(as_matrix(rows), covered))
    assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
    assert list(map(len, found)) == list(map(len, expected))
