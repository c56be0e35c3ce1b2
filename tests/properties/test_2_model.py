"""Section II: the defectives, the outcome and the probability of error."""

from collections import Counter
from itertools import product
from math import comb, factorial

from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

import kautz_singleton as ks
from kautz_singleton.spec import model, noisy_decoder, recursion
from kautz_singleton_checks.strategies import defective_sets

from .drawn import DESIGNS, NOISES, SEEDS


@given(DESIGNS, st.data())
def test_a_test_is_positive_when_it_holds_a_defective(D, data):
    S = data.draw(defective_sets(D))
    Y = {test for test, row in enumerate(D.matrix().tolist()) if any(row[i] for i in S)}
    assert ks.measure(D, S) == model.measure(D.plain_matrix(), S) == Y


@given(DESIGNS, NOISES, SEEDS, st.data())
def test_noise_flips_the_same_tests_whoever_is_defective(D, p, seed, data):
    S = data.draw(defective_sets(D))
    v = ks.measure(D, set(), noise=p, rng=default_rng(seed))
    Y = ks.measure(D, S, noise=p, rng=default_rng(seed))
    assert Y == ks.measure(D, S) ^ v == model.measure(D.plain_matrix(), S, v)


@given(st.integers(1, 6), st.data())
def test_every_defective_set_is_equally_likely(N, data):
    def chosen_by(draws):
        return model.random_defectives(N, d, dict(zip(sizes, draws, strict=True)).pop)

    d = data.draw(st.integers(0, N))
    sizes = range(N - d + 1, N + 1)  # It draws once from below each of these.
    seen = Counter(map(chosen_by, product(*map(range, sizes))))
    assert seen == dict.fromkeys(model.defective_sets(N, d), factorial(d))


@given(NOISES, st.integers(1, 20))
def test_a_test_flips_with_probability_p(p, rounds):
    t = rounds * p.denominator
    draws = iter(range(t))  # These give each possible draw equally often.
    assert len(model.random_noise(t, p, lambda n: next(draws) % n)) == p * t


@given(st.integers(1, 2), st.integers(1, 3), NOISES, st.data())
def test_items_that_are_tested_alone_are_misjudged_independently(N, w, p, data):
    def chance_of_reaching_T(each):
        return sum(comb(w, j) * each**j * (1 - each) ** (w - j) for j in range(T, w + 1))

    d, T = data.draw(st.integers(0, N)), data.draw(st.integers(0, w))
    M = recursion.individual_testing(N, w)
    P_e = model.error_probability(
        M, d, p, lambda Y: noisy_decoder.threshold_decode(M, Y, T, range(N))
    )
    assert 1 - P_e == chance_of_reaching_T(1 - p) ** d * (1 - chance_of_reaching_T(p)) ** (N - d)
