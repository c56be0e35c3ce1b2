"""Appendix A: the polynomial h, Lemma 1 and Claim 1."""

from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.spec import roots
from kautz_singleton.spec.field import digits
from kautz_singleton_checks.strategies import designs

from .drawn import below, field_of, full_codes


@given(full_codes(max_items=729), st.data())
def test_an_item_shares_a_test_with_the_defectives_just_at_the_roots_of_h(D, data):
    def f(item):
        return digits(item, D.q, D.k)

    i, *S = data.draw(st.lists(below(D.items), min_size=2, max_size=6, unique=True))
    F = field_of(D)
    h = roots.product_of(F, [roots.difference(F, f(j), f(i)) for j in S])
    shared = {D.points[test // D.q] for test in D.column(i) & ks.measure(D, S)}
    assert shared == roots.root_set(F, h) & set(D.points)


@given(full_codes(max_items=27))
def test_few_polynomials_have_many_roots_and_the_mean_is_below_one(D):
    q, k = D.q, D.k
    having = {r: roots.polynomials_with_roots(field_of(D), k, r) for r in range(k)}
    assert sum(having.values()) == q**k - 1  # None has k roots.
    assert sum(r * having[r] for r in having) == q**k - q  # Each point is a root of q^(k-1) - 1.
    assert all(having[r] <= roots.hartman_raz_bound(q, k, r) for r in having)


@given(designs(max_order=9).map(field_of), st.integers(1, 4), st.data())
def test_a_permutation_of_the_field_moves_the_roots_of_a_polynomial(F, count, data):
    phi = data.draw(st.permutations(range(F.q)))
    f = roots.product_of(F, [(data.draw(below(F.q)), 1) for _ in range(count)])
    assert roots.root_set(F, roots.move_roots(F, f, phi)) == {phi[x] for x in roots.root_set(F, f)}


@given(full_codes(max_items=16), st.integers(1, 2), st.data())
def test_root_sets_of_one_size_are_equally_likely(D, d, data):
    F, size = field_of(D), data.draw(st.integers(0, min(D.q, d * (D.k - 1))))
    one, other = (set(data.draw(st.permutations(range(D.q)))[:size]) for _ in range(2))
    count = roots.sets_with_root_set(F, D.k, d, one)
    assert count == roots.sets_with_root_set(F, D.k, d, other)
    assert count > 0 or size == 0
