from collections import Counter
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from scipy import stats

import kautz_singleton as ks
import naive
from kautz_singleton.basics.arguments import exact, probability
from published import ERLICH, THREE_BLUE


def test_the_real_plate_and_no_defectives():
    assert sorted(ks.measure(ERLICH, iter([64, 201, 334, 64]))) == THREE_BLUE
    assert ks.measure(ERLICH, []) == set()


def test_noise_flips_each_test_independently_in_both_directions():
    design, rng, p = ks.IndividualTesting(3), np.random.default_rng(1), 0.3
    seen = Counter(ks.measure(design, {0}, noise=p, rng=rng) ^ {0} for _ in range(4000))
    flips = [frozenset(s) for s in naive.subsets(range(3))]
    expected = [4000 * p ** len(s) * (1 - p) ** (3 - len(s)) for s in flips]
    assert stats.chisquare([seen[s] for s in flips], expected).pvalue > 0.001


def test_noise_follows_the_seed():
    a, b, c = (
        ks.measure(ERLICH, {1}, noise="1/5", rng=np.random.default_rng(s)) for s in (1, 1, 2)
    )
    assert a == b != c


@pytest.mark.parametrize(("items", "d"), [(5, 2), (6, 3), (4, 1), (5, 4)])
def test_defective_sets_are_uniform(items, d):
    rng = np.random.default_rng(2)
    seen = Counter(ks.random_defectives(items, d, rng) for _ in range(3000))
    assert sorted(map(sorted, seen)) == sorted(
        sorted(s) for s in naive.subsets(range(items)) if len(s) == d
    )
    assert len(seen) == comb(items, d)
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_defective_sets_use_the_whole_of_a_huge_range():
    drawn = ks.random_defectives(3 * 2**200, 3000, np.random.default_rng(3))
    for part in (Counter(i >> 200 for i in drawn), Counter(i % 3 for i in drawn)):
        assert set(part) == {0, 1, 2}
        assert stats.chisquare(list(part.values())).pvalue > 0.001


def test_no_defectives_and_all():
    rng = np.random.default_rng(4)
    assert ks.random_defectives(1, 0, rng) == set()
    assert ks.random_defectives(4, 4, rng) == {0, 1, 2, 3}
    with pytest.raises(ks.InputError, match="d = 5 is out of range"):
        ks.random_defectives(4, 5, rng)
    with pytest.raises(ks.LimitError):
        ks.random_defectives(2**64, 2**40, rng)


@pytest.mark.parametrize(
    "noise", [-0.1, 0.5, "1/2", 1, float("nan"), "inf", "x", "1/0", None, True]
)
def test_bad_noise_is_refused(noise):
    with pytest.raises(ks.InputError, match="the noise p must be"):
        ks.measure(ERLICH, [], noise=noise, rng=np.random.default_rng(0))


def test_other_bad_measurements():
    with pytest.raises(ks.InputError, match="needs rng"):
        ks.measure(ERLICH, [], noise=0.1)
    for defectives in (5, "12"):
        with pytest.raises(ks.InputError, match="collection of item numbers"):
            ks.measure(ERLICH, defectives)
    with pytest.raises(ks.LimitError, match="noisy tests"):
        ks.measure(ks.IndividualTesting(2**40), [], noise=0.1, rng=np.random.default_rng(0))


def test_numbers_are_read_as_typed():
    typed = [0.1, "0.1", " 1e-1 ", "1/10", Fraction(1, 10), np.float64(0.1), np.float32(0.1)]
    assert {exact("x", value) for value in typed} == {Fraction(1, 10)}
    assert exact("x", "1e-4000") == Fraction(1, 10**4000)
    with pytest.raises(ks.LimitError, match="exponent"):
        exact("x", "1e-999999999")
    assert (probability("x", 0), probability("x", 1)) == (0, 1)
    for value in (-0.01, 1.01):
        with pytest.raises(ks.InputError, match=f"x must be between 0 and 1, not {value}"):
            probability("x", value)


def test_the_bernoulli_design_has_its_density():
    rng = np.random.default_rng(5)
    for density, chance in [(None, 1 / 4), (0.7, 0.7)]:
        matrix = ks.bernoulli_design(300, 100, 3, rng, density=density).matrix()
        assert matrix.shape == (100, 300)
        assert stats.binomtest(int(matrix.sum()), matrix.size, chance).pvalue > 0.001


def test_the_near_constant_design_draws_with_replacement():
    rng = np.random.default_rng(6)
    matrix = ks.near_constant_design(3000, 184, 10, rng).matrix()
    weights = matrix.sum(axis=0)
    assert weights.max() == 13  # 184 ln 2 / 10 = 12.75
    assert weights.mean() == pytest.approx(184 * (1 - (183 / 184) ** 13), abs=0.05)
    assert stats.chisquare(matrix.sum(axis=1)).pvalue > 0.001
    assert ks.near_constant_design(100, 50, 100, rng).weight == 1
    assert ks.near_constant_design(100, 50, 1, rng, draws=3).weight == 3


@pytest.mark.parametrize("build", [ks.bernoulli_design, ks.near_constant_design])
def test_random_designs_follow_the_seed_and_check_their_arguments(build):
    a, b, c = (build(30, 20, 2, np.random.default_rng(seed)) for seed in (1, 1, 2))
    assert a == b != c
    assert build(1, 1, 1, np.random.default_rng(0)).tests == 1
    for arguments in [(30, 0, 2), (30, 20, 0), (30, 20, 31), (10**6, 10**6, 2)]:
        with pytest.raises(ks.InputError):
            build(*arguments, np.random.default_rng(0))
