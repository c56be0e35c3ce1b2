"""Section II-A: covering, and the cover decoder."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.spec import disjunctness, model
from kautz_singleton_checks.strategies import defective_sets, outcomes
from naive import subsets

from .drawn import DESIGNS, TINY_DESIGNS, below, tabulated


@given(DESIGNS, st.data())
def test_the_cover_decoder_returns_the_largest_set_that_is_in_no_negative_test(D, data):
    Y = data.draw(outcomes(D))
    found = ks.cover_decode(D, Y)
    assert ks.measure(D, found) <= Y
    assert all(D.column(i) - Y for i in range(D.items) if i not in found)


@given(DESIGNS, st.data())
def test_an_item_is_declared_when_it_is_defective_or_covered(D, data):
    S, i = data.draw(defective_sets(D)), data.draw(below(D.items))
    found = ks.cover_decode(D, ks.measure(D, S))
    assert found >= S
    assert (i in found) == ks.covers(D, S, i) == disjunctness.covers(D.plain_matrix(), S, i)


@given(TINY_DESIGNS, st.integers(0, 8))
def test_a_design_is_d_disjunct_when_every_set_of_at_most_d_decodes(D, d):
    M, items = tabulated(D), range(D.items)
    decodes = all(
        disjunctness.cover_decode(M, model.measure(M, S), items) == S for S in subsets(items, d)
    )
    assert ks.is_disjunct(D, d) == disjunctness.is_disjunct(M, d) == decodes
    assert ks.is_almost_disjunct(D, d, 0) == (decodes or d >= D.items)  # None is left to cover.


@given(TINY_DESIGNS, st.data())
def test_a_design_is_almost_disjunct_down_to_the_error_of_its_cover_decoder(D, data):
    M, d = tabulated(D), data.draw(below(D.items + 1))
    P_e = model.error_probability(M, d, 0, lambda Y: disjunctness.cover_decode(M, Y, range(M.N)))
    assert ks.covering_fraction(D, d) == disjunctness.covering_fraction(M, d) == P_e
    for epsilon in (P_e, P_e * Fraction(99, 100)):
        assert ks.is_almost_disjunct(D, d, epsilon) == (epsilon == P_e)
        assert disjunctness.is_almost_disjunct(M, d, epsilon) == (epsilon == P_e)
