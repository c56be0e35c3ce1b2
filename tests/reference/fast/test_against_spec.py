"""fast/, through the public functions, against spec/. test_sieve.py has the scans."""

from fractions import Fraction
from itertools import product, takewhile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from examples import matrices, subsets_of
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.extensions.decoders import explaining_sets
from kautz_singleton.fast import arithmetic
from kautz_singleton.fast.arithmetic import Digits
from kautz_singleton.spec import disjunctness, noisy_decoder

# Both sides of the last tabled order, and of the prime whose products pass 2^63.
METHODS = {
    arithmetic.Prime: [2, 251, 257, 3037000493, 3037000507, 2**32 - 5],
    arithmetic.Tabled: [4, 9, 243, 256],
    arithmetic.Binary: [512, 2**31],
    arithmetic.Digits: [289, 343, 3**20, 65521**2],
}


@pytest.mark.parametrize(("method", "q"), [(m, q) for m in METHODS for q in METHODS[m]])
def test_sums_and_products(method, q):
    F, rng = CheckedField(q).specified, np.random.default_rng(q)
    a = np.array([[0, 1, q - 1, q - 2, q // 2, *rng.integers(q, size=15)]])
    fast, pairs = arithmetic.arithmetic(F), list(product(a[0].tolist(), repeat=2))
    assert type(fast) is method
    assert fast.add(a.T, a).ravel().tolist() == [F.add(*pair) for pair in pairs]
    assert fast.multiply(a.T, a).ravel().tolist() == [F.multiply(*pair) for pair in pairs]


@pytest.mark.parametrize("q", [251, 256, 289])
@pytest.mark.parametrize("last", [2**63 - 1, 2**63, 2**64 - 1, 2**64])
def test_a_block_on_either_side_of_a_machine_word(q, last):
    design = ks.KautzSingleton(q, 9, 9)
    expected = [sorted(design.plain_matrix().column(i)) for i in (5, last)]
    assert design.supports([5, last]).tolist() == expected


@given(matrices(), st.data())
def test_decoders_and_covering_on_any_matrix(rows, data):
    design = ks.MatrixDesign(rows)
    M, Y, every = design.plain_matrix(), data.draw(subsets_of(len(rows))), range(design.items)
    threshold, d = data.draw(st.integers(0, len(rows) + 1)), data.draw(st.integers(0, M.N))
    covered, p = disjunctness.cover_decode(M, Y, every), Fraction(1, 7)
    assert ks.cover_decode(design, Y) == covered
    by_threshold = noisy_decoder.threshold_decode(M, Y, threshold, every)
    assert ks.threshold_decode(design, Y, threshold) == by_threshold
    assert ks.noisy_decode(design, Y, p, tau=2) == noisy_decoder.noisy_decode(M, Y, p, 2, every)
    assert ks.is_disjunct(design, d) == disjunctness.is_disjunct(M, d)
    assert ks.covering_fraction(design, d) == disjunctness.covering_fraction(M, d)
    assert ks.covers(design, covered - {0}, 0) == disjunctness.covers(M, covered - {0}, 0)

    found = ks.smallest_decode(design, Y)
    fewest = len(next(explaining_sets(M, covered)))
    smallest = set(takewhile(lambda S: len(S) == fewest, explaining_sets(M, covered)))
    assert found.defectives in smallest
    assert found.alternative in (smallest - {found.defectives} or {None})


@pytest.mark.parametrize(
    "shapes", [((1, 9), (5, 1)), ((5, 2), (5, 2)), ((1, 1), (1, 9)), ((2, 5), (2, 1))]
)
@pytest.mark.parametrize("block", [1, 4, 20])
def test_large_arrays_are_worked_on_in_blocks(shapes, block, monkeypatch):
    monkeypatch.setattr("kautz_singleton.fast.arithmetic.BLOCK_LABELS", block)
    F, rng = CheckedField(3**7).specified, np.random.default_rng(block)
    a, b = (rng.integers(F.q, size=shape) for shape in shapes)
    for name in "add", "multiply":
        expected = np.frompyfunc(getattr(F, name), 2, 1)(a, b)
        assert getattr(Digits(F), name)(a, b).tolist() == expected.tolist()
