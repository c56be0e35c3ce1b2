"""Section IV and Appendix C: Algorithm 1, and Theorem 3."""

from fractions import Fraction
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.spec.recursion import theorem3_levels
from kautz_singleton_checks.strategies import any_designs, defective_sets, outcomes

from .drawn import below

RECURSIVE = any_designs(kinds=["recursive"], max_items=2**70)


@given(RECURSIVE.filter(lambda D: len(D.levels) > 1), st.data())
def test_a_column_stacks_those_of_the_first_half_the_last_half_and_the_whole(D, data):
    M_1, M_2, i = D.half, D.levels[-1].design, data.draw(below(D.items))
    first, last = divmod(i, M_1.items)
    assert D.tests == 2 * M_1.tests + M_2.tests
    assert D.column(i) == {
        *M_1.column(first),
        *(M_1.tests + test for test in M_1.column(last)),
        *(2 * M_1.tests + test for test in M_2.column(i)),
    }


@given(any_designs(kinds=["recursive"]), st.data())
def test_algorithm_1_with_cover_decoders_gives_up_or_is_the_cover_decoder(D, data):
    levels = [ks.Level(level.design, level.design.weight) for level in D.levels]
    D = ks.RecursiveDesign(D.max_defectives, levels)
    Y = data.draw(outcomes(D, max_defectives=D.max_defectives))
    match ks.recursive_decode(D, Y):
        case ks.GaveUp(found=count):
            assert count > D.max_defectives
        case found:
            assert found == ks.cover_decode(D, Y)


@given(st.integers(10, 2**64), st.integers(1, 4), st.data())
def test_algorithm_1_with_disjunct_levels_finds_any_d_defectives(N, d, data):
    D = ks.plan(N, d, error=0, recursive=True).design
    S = data.draw(defective_sets(D, max_size=d))
    assert ks.recursive_decode(D, ks.measure(D, S)) == S


@given(st.integers(2, 2**200), st.integers(1, 50), st.fractions(Fraction(1, 1000), 1))
def test_theorem_3_squares_the_size_up_to_n_and_shares_the_error_among_all_copies(N, d, epsilon):
    sizes, shares = zip(*theorem3_levels(N, d, epsilon), strict=True)
    assert sizes[0] == max(d, 2)
    assert all(lower < N and upper == lower**2 for lower, upper in pairwise(sizes))
    assert sizes[-1] >= N
    assert sum(2**depth * share for depth, share in enumerate(reversed(shares))) == epsilon
