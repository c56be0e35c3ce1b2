"""Beyond the paper: three more decoders, and the prefix design."""

from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

import kautz_singleton as ks
from kautz_singleton.extensions.decoders import explaining_sets
from kautz_singleton_checks.strategies import any_designs, outcomes
from naive import subsets

from .drawn import SEEDS, below


@given(st.integers(4, 9), st.integers(3, 8), SEEDS, st.data())
def test_the_definite_defectives_are_in_every_explanation_and_the_smallest_set_is_smallest(
    N, t, seed, data
):
    D = ks.bernoulli_design(N, t, 1, default_rng(seed), density=0.3)
    Y = set(range(t)) - data.draw(st.sets(below(t), max_size=2))
    covered, columns = ks.cover_decode(D, Y), [D.column(i) for i in range(N)]
    explained = ks.measure(D, covered)
    explanations = [
        S for S in subsets(sorted(covered)) if set().union(*(columns[i] for i in S)) == explained
    ]
    smallest = [S for S in explanations if len(S) == len(explanations[0])]

    assert list(explaining_sets(D.plain_matrix(), covered)) == explanations
    assert ks.definite_decode(D, Y) == set.intersection(*explanations)
    assert ks.scomp_decode(D, Y) in explanations
    found = ks.smallest_decode(D, Y)
    assert found.defectives in smallest
    assert found.alternative in ([S for S in smallest if found.defectives != S] or [None])
    assert ks.unexplained_tests(D, Y, found.defectives) == Y - explained


@given(any_designs(kinds=["prefix"]), st.data())
def test_the_prefix_decoder_with_full_thresholds_gives_up_or_is_the_cover_decoder(D, data):
    levels = [(k, n, n) for k, n, _ in D.levels]
    D = ks.PrefixDesign(D.max_defectives, D.q, levels, items=D.items, modulus=D.modulus)
    Y = data.draw(outcomes(D, max_defectives=D.max_defectives))
    match ks.prefix_decode(D, Y):
        case ks.GaveUp(found=count):
            assert count > D.max_defectives
        case found:
            assert found == ks.cover_decode(D, Y)
