from dataclasses import replace
from fractions import Fraction

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks


@pytest.mark.parametrize(
    ("items", "d", "q", "k", "tests"),
    [
        (500, 10, 41, 2, 656),
        (10**4, 10, 41, 3, 820),
        (10**6, 100, 401, 3, 10_827),
        (10**9, 100, 401, 4, 14_837),
        (2**64, 200, 809, 7, 57_439),
    ],
)
def test_theorem1_at_one_percent(items, d, q, k, tests):
    given = ks.theorem1_parameters(items, d, error=0.01)
    assert given == ks.Parameters(items, d, q, k, tests // q)
    assert ks.theorem1_bound(given) > 1


def test_logarithms_are_exact_where_floats_are_not():
    assert ks.theorem1_parameters(2**20, 1, delta=0.1).n == 22  # 1.1 · 20 > 22 in floats.
    assert ks.theorem1_parameters(2**100 + 1, 1, delta=1).n == 201
    assert ks.theorem1_parameters(2**100 - 1, 1, delta=1).n == 200
    assert ks.theorem1_parameters(2**300 + 1, 1, delta=1).n == 601
    assert ks.theorem1_parameters(2**300 - 1, 1, delta=1).n == 600
    assert ks.theorem1_parameters(25, 1, error="25/1024").n == 10
    assert ks.theorem1_parameters(4**3, 1, delta=1).k == 3
    assert ks.theorem1_parameters(1, 1, delta=1) == ks.Parameters(1, 1, 4, 1, 1)


def test_theorem2_parameters():
    given = ks.theorem2_parameters(10**6, 100, 0.05, error=0.01)
    assert given.q * given.n == 1_901_592
    # c₂ = 800/9 at p = 0.4, and 2 ln 1000 = 13.8155.
    assert ks.theorem2_parameters(1000, 2, 0.4, delta=1) == ks.Parameters(1000, 2, 49, 2, 1229)


def test_each_hypothesis_fails_alone():
    one = ks.Parameters(items=64**2, defectives=16, q=64, k=2, n=32)
    assert ks.theorem1_failed_hypotheses(one) == []
    assert ks.theorem1_failed_hypotheses(replace(one, n=2)) == []
    assert ks.theorem1_failed_hypotheses(replace(one, items=4095)) == ["N = q^k"]
    assert ks.theorem1_failed_hypotheses(replace(one, n=1)) == ["k ≤ n"]
    assert ks.theorem1_failed_hypotheses(replace(one, n=33)) == ["n ≤ 2d"]
    assert ks.theorem1_failed_hypotheses(replace(one, n=64)) == ["n ≤ 2d"]
    assert ks.theorem1_failed_hypotheses(replace(one, n=65)) == ["n ≤ q", "n ≤ 2d"]
    assert ks.theorem1_failed_hypotheses(replace(one, defectives=17)) == ["q ≥ 4d"]
    two = ks.Parameters(items=121, defectives=5, q=121, k=1, n=40)
    assert ks.theorem2_failed_hypotheses(two, 0.1) == []
    assert ks.theorem2_failed_hypotheses(two, 0) == ["p > 0"]
    assert ks.theorem2_failed_hypotheses(replace(two, n=41), 0.1) == ["n ≤ 8d"]
    assert ks.theorem2_failed_hypotheses(replace(two, defectives=6), 0.1) == ["q ≥ 24d"]


@given(st.integers(1, 5000), st.integers(1, 9), st.integers(1, 3000), st.integers(1, 49))
def test_bounds_are_just_above_their_values_in_mpfr(d, k, n, hundredths):
    given = ks.Parameters(10**6, d, 2401, k, n)
    with gmpy2.context(precision=4000):
        one, exp = gmpy2.mpfr(1), gmpy2.exp
        roots, gap = exp(-one * d / (16 * k)), one * (50 - hundredths) / 100
        first = 10**6 * (roots + (one / 2) ** n)
        second = 10**6 * (roots + (exp(one) / 3) ** (one * n / 4) + 2 * exp(-(gap**2) * n * 9 / 8))
    for bound, value in [
        (ks.theorem1_bound(given), first),
        (ks.theorem2_bound(given, hundredths / 100), second),
    ]:
        exact = Fraction(*map(int, value.as_integer_ratio()))
        assert exact < bound < exact * (1 + Fraction(1, 10**40))


def test_a_tiny_term_stays_positive_and_short():
    bound = ks.theorem1_bound(ks.Parameters(1, 10**15, 2, 1, 50_000))
    assert Fraction(1, 10**8690) < bound < Fraction(1, 10**8680)


@pytest.mark.parametrize(
    "target", [{}, {"delta": 0}, {"error": 0}, {"error": 1}, {"delta": 1, "error": 0.1}]
)
def test_a_bad_target_is_refused(target):
    with pytest.raises(ks.InputError, match="either delta > 0 or an error"):
        ks.theorem1_parameters(100, 2, **target)


@pytest.mark.parametrize("d", [0, 101])
def test_a_bad_d_is_refused(d):
    with pytest.raises(ks.InputError, match=f"d = {d} is out of range"):
        ks.theorem1_parameters(100, d, delta=1)


def test_theorem_2_at_its_edges():
    given = ks.theorem2_parameters(5, 1, 0.1, delta=1)
    assert (given.defectives, given.q) == (1, 25)
    assert ks.theorem2_failed_hypotheses(ks.Parameters(24, 1, 24, 1, 8), 0.1) == []
