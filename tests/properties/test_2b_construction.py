"""Section II-B: the field, the Reed-Solomon code and the Kautz-Singleton matrix."""

from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
import naive
from kautz_singleton_checks.strategies import defective_sets, designs

from .drawn import HUGE_CODES, below, field_of, full_codes


@given(HUGE_CODES.map(field_of), st.data())
def test_the_labels_form_a_field(F, data):
    a, b, c = (data.draw(below(F.q)) for _ in range(3))
    for operation, neutral in [(F.add, 0), (F.multiply, 1)]:
        assert operation(a, neutral) == a
        assert operation(a, b) == operation(b, a) < F.q
        assert operation(a, operation(b, c)) == operation(operation(a, b), c)
    assert F.multiply(a, F.add(b, c)) == F.add(F.multiply(a, b), F.multiply(a, c))
    assert F.add(a, F.multiply(F.p - 1, a)) == 0
    assert (F.multiply(a, b) == 0) == (0 in (a, b))  # In a finite ring, that gives inverses.


@given(HUGE_CODES, st.data())
def test_an_item_joins_the_tests_that_the_values_of_its_polynomial_name(D, data):
    i = data.draw(below(D.items))
    assert D.tests == D.n * D.q
    assert D.column(i) == D.plain_matrix().column(i) == naive.column(D, i)


@given(full_codes(max_items=125), st.data())
def test_the_nearest_other_column_shares_k_minus_1_tests(D, data):
    i = data.draw(below(D.items))
    shared = [len(D.column(i) & D.column(j)) for j in range(D.items) if j != i]
    assert max(shared) == D.k - 1


@given(designs(max_order=2**32, max_items=2**64, points="any-with-infinity"), st.data())
def test_d_defectives_decode_exactly_if_d_times_k_minus_1_is_below_n(D, data):
    d = (D.n - 1) // (D.k - 1) if D.k > 1 else 8
    S = data.draw(defective_sets(D, max_size=d))
    assert ks.cover_decode(D, ks.measure(D, S)) == S
