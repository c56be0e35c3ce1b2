"""Appendix B: the decoder for tests that may flip."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.spec import noisy_decoder
from kautz_singleton_checks.strategies import outcomes

from .drawn import DESIGNS, NOISES


@given(DESIGNS, NOISES, st.integers(0, 12).map(lambda thirds: Fraction(thirds, 3)), st.data())
def test_an_item_is_declared_unless_over_1_plus_tau_times_wp_of_its_tests_are_negative(
    D, p, tau, data
):
    Y = data.draw(outcomes(D))
    columns = {i: D.column(i) for i in range(D.items)}
    declared = {i for i, own in columns.items() if len(own - Y) <= (1 + tau) * len(own) * p}
    assert ks.noisy_decode(D, Y, p, tau=tau) == declared
    assert noisy_decoder.noisy_decode(D.plain_matrix(), Y, p, tau, range(D.items)) == declared


@given(st.integers(0, 1000), NOISES)
def test_the_papers_threshold_is_midway_between_a_defective_and_another_item(w, p):
    defective = w * (1 - p)
    other = w * ((1 - p) / 4 + p * 3 / 4)  # The proof lets a quarter of its tests hold a defective.
    assert 0 <= ks.noisy_threshold(w, p) - (defective + other) / 2 < 1


@given(DESIGNS, st.data())
def test_one_flip_moves_the_threshold_by_at_most_one(D, data):
    Y, T = data.draw(outcomes(D)), data.draw(st.integers(0, D.weight))
    flipped = Y ^ {data.draw(st.integers(0, D.tests - 1))}
    assert ks.threshold_decode(D, Y, T + 1) <= ks.threshold_decode(D, flipped, T)
    assert ks.threshold_decode(D, Y & flipped, T) <= ks.threshold_decode(D, Y | flipped, T)
