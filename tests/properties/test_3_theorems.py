"""Section III: Theorems 1 and 2.

Their bounds are above 1 unless d is in the hundreds, and there P_e cannot be enumerated. So they
are compared with the closed form, which `test_ours_analysis.py` compares with P_e.
"""

from fractions import Fraction
from math import e, exp, log

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.extensions.closed_form import closed_form_bound

from .drawn import NOISES

ITEMS = st.integers(100, 10**30)
DELTAS = st.builds(Fraction, st.integers(1, 9), st.integers(1, 9))


@given(ITEMS, st.integers(1, 100), DELTAS)
def test_theorem_1_takes_4d_symbols_and_the_fewest_layers_that_reach_its_error(N, d, delta):
    chosen = ks.theorem1_parameters(N, d, delta=delta)
    q, k, n, (a, b) = chosen.q, chosen.k, chosen.n, delta.as_integer_ratio()
    assert 4 * d <= q < 5 * d
    assert q ** (k - 1) < N <= q**k
    assert 2 ** ((n - 1) * b) < N ** (a + b) <= 2 ** (n * b)  # N 2^-n ≤ N^-δ, to the power b.


@given(ITEMS, st.integers(1, 100), NOISES, DELTAS)
def test_theorem_2_takes_24d_symbols_and_just_enough_layers_for_its_error(N, d, p, delta):
    chosen = ks.theorem2_parameters(N, d, p, delta=delta)
    rate = min(log(3 / e) / 4, 9 * (0.5 - p) ** 2 / 8)  # The slower term falls as exp(-rate n).
    least = (1 + delta) * log(N) / rate
    assert 24 * d <= chosen.q <= 27 * d
    assert least * (1 - 1e-12) <= chosen.n < least * 1.001 + 1  # The paper rounds c₂ up.


@given(st.integers(500, 2000), st.integers(2, 3), st.integers(3, 200))
def test_the_bound_of_theorem_1_holds_under_its_hypotheses(d, k, n):
    q = ks.theorem1_parameters(d, d, delta=1).q
    N, sizes = q**k, ks.Parameters(q**k, d, q, k, n)
    terms = exp(-d / (16 * k)) + 2**-n
    assert ks.theorem1_failed_hypotheses(sizes) == []
    assert closed_form_bound(N, d, q, n, Fraction(0), n) <= ks.theorem1_bound(sizes)
    assert ks.theorem1_bound(sizes) == pytest.approx(N * terms, abs=0, rel=1e-9)


@given(st.integers(500, 2000), st.integers(2, 3), st.integers(3, 2000), NOISES)
def test_the_bound_of_theorem_2_holds_under_its_hypotheses(d, k, n, p):
    q = ks.theorem2_parameters(d, d, p, delta=1).q
    N, sizes = q**k, ks.Parameters(q**k, d, q, k, n)
    terms = exp(-d / (16 * k)) + (e / 3) ** (n / 4) + 2 * exp(-9 * (0.5 - p) ** 2 * n / 8)
    assert ks.theorem2_failed_hypotheses(sizes, p) == []
    assert closed_form_bound(N, d, q, n, p, ks.noisy_threshold(n, p)) <= ks.theorem2_bound(sizes, p)
    assert ks.theorem2_bound(sizes, p) == pytest.approx(N * terms, abs=0, rel=1e-9)
