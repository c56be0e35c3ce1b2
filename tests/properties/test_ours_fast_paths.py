"""Beyond the paper: whatever method the public functions choose, they answer as `spec/` does.

The manual's page on the architecture says which sizes and outcomes lead to which method.
"""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

import kautz_singleton as ks
from kautz_singleton.spec import noisy_decoder, random_designs
from kautz_singleton.spec.construction import dimension
from kautz_singleton_checks.strategies import any_designs, defective_sets, outcomes

from .drawn import HUGE_CODES, SEEDS, below

# Each kind of arithmetic: prime, tabled, binary, and digit by digit.
SMALL_ORDERS = [7, 8, 9, 13, 16, 25, 27, 61, 64, 67, 81, 131, 256, 289, 343, 512]
LARGE_ORDERS = [65537, 2**20, 5**9, 2**31, 2**32 - 5]


@st.composite
def codes(draw, orders, sizes):
    """Draw a design with layers to spare, and sometimes a digit that no item uses."""
    q, N = draw(st.sampled_from(orders)), draw(sizes)
    N = min(N, q**5)
    k = dimension(q, N) + draw(st.sampled_from([0, 0, 0, 1]))
    n = draw(st.integers(k + 1, min(q, k + 5)))
    points = random.Random(draw(SEEDS)).sample(range(-1, min(q, 3 * n)), n)
    return ks.KautzSingleton(q, k, n, items=N, points=["inf" if x < 0 else x for x in points])


def assert_decodes_as_specified(D, Y, T, found, suspects):
    """`spec/` is too slow for every item, so it judges the suspects and a few of those found."""
    judged = {0, D.items - 1, *suspects, *sorted(found)[:3], *sorted(found)[-3:]}
    assert found & judged == noisy_decoder.threshold_decode(D.plain_matrix(), Y, T, judged)


@given(HUGE_CODES | any_designs(max_items=2**70), st.data())
def test_columns_alone_and_in_blocks_are_those_of_the_specification(D, data):
    M, items = D.plain_matrix(), data.draw(st.lists(below(D.items), min_size=1, max_size=3))
    assert (D.tests, D.items) == (M.t, M.N)
    for i, row in zip(items, D.supports(items).tolist(), strict=True):
        assert D.column(i) == M.column(i)
        assert [test for test in row if test != -1] == sorted(M.column(i))


@given(codes(SMALL_ORDERS, st.integers(3100, 9000)), st.floats(0.2, 0.95), SEEDS, st.data())
def test_the_sieve_declares_what_trying_each_item_does(D, density, seed, data):
    Y = set((default_rng(seed).random(D.tests) < density).nonzero()[0].tolist())
    T = data.draw(below(D.n + 2))
    found = ks.threshold_decode(D, Y, T)
    assert found == ks.threshold_decode(D, Y, T, candidates=range(D.items))
    assert_decodes_as_specified(D, Y, T, found, data.draw(defective_sets(D)))


@given(
    codes(SMALL_ORDERS + LARGE_ORDERS, st.integers(2**40, 2**80) | st.integers(1, 2**24)), st.data()
)
def test_interpolation_finds_the_items_that_miss_few_enough_layers(D, data):
    S = data.draw(st.sets(below(D.items), min_size=1, max_size=3))
    tests = sorted(ks.measure(D, S))
    Y = set(tests) - data.draw(st.sets(st.sampled_from(tests), max_size=3))
    T = data.draw(st.integers(max(D.k, D.n - 2), D.n))
    assert_decodes_as_specified(D, Y, T, ks.threshold_decode(D, Y, T), S)


@pytest.mark.parametrize(
    ("kind", "decode"), [("recursive", ks.recursive_decode), ("prefix", ks.prefix_decode)]
)
@given(data=st.data())
def test_designs_with_levels_decode_as_their_plain_decoders_do(kind, decode, data):
    D = data.draw(any_designs(kinds=[kind], max_items=10**5))
    too_many = ks.measure(D, random.Random(data.draw(SEEDS)).choices(range(D.items), k=6))
    for Y in (data.draw(outcomes(D, max_defectives=D.max_defectives)), too_many):
        assert decode(D, Y) == D.plain_decode(Y)


@given(st.integers(5, 20), st.integers(1, 30), st.integers(1, 5), SEEDS)
def test_the_random_designs_are_those_of_the_specification_from_the_same_seed(N, t, d, seed):
    def columns(M):
        return M.t, [M.column(i) for i in range(M.N)]

    draws = max(1, round(0.693147 * t / d))  # So that about half of the tests are positive.
    assert columns(ks.bernoulli_design(N, t, d, default_rng(seed)).plain_matrix()) == columns(
        random_designs.bernoulli_design(N, t, 1 / (d + 1), default_rng(seed).random)
    )
    assert columns(ks.near_constant_design(N, t, d, default_rng(seed)).plain_matrix()) == columns(
        random_designs.near_constant_design(N, t, draws, default_rng(seed).integers)
    )
