"""The public prefix design against its definition."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.fast import sieve


@st.composite
def designs(draw):
    q = draw(st.sampled_from([2, 3, 4, 5, 7, 8, 9, 11, 67, 81]))
    added = draw(st.lists(st.integers(1, 1 + (q < 12) + (q < 6)), min_size=1, max_size=4))
    levels = []
    for number in range(len(added)):
        n = draw(st.integers(1, min(q, 5)))
        levels.append((sum(added[: number + 1]), n, n - draw(st.sampled_from([0, 0, 0, 1, n]))))
    items = q ** sum(added) - draw(st.integers(0, q ** sum(added) - 1))
    modulus = {9: [1, 0, 1], 8: [1, 0, 1, 1]}.get(q)
    return ks.PrefixDesign(draw(st.integers(1, 6)), q, levels, items=items, modulus=modulus)


@settings(max_examples=80)
@given(designs(), st.sampled_from([1, 3, sieve.BLOCK_RUNS]), st.integers(0, 99))
def test_columns_and_decoding_with_blocks_of_any_size(design, runs, seed):
    M, rng = design.plain_matrix(), random.Random(seed)
    S = [M.N - 1, *(rng.randrange(M.N) for _ in range(seed % 3))]
    assert (design.tests, design.items, design.weight) == (M.t, M.N, len(M.column(0)))
    assert design.supports(S).tolist() == [sorted(M.column(i)) for i in S]
    Y = ks.measure(design, S) ^ set(rng.sample(range(M.t), seed % 2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sieve, "BLOCK_RUNS", runs)
        assert ks.prefix_decode(design, Y) == design.plain_decode(Y)


@pytest.mark.parametrize(("q", "b"), [(41, 3), (32, 3), (27, 3), (343, 1), (512, 2), (65537, 1)])
def test_many_parents_and_items_past_a_word(q, b):
    """The definition confirms a column, and there are too many layers for a wrong candidate."""
    n, rng = min(q, 20 if q < 10**4 else 6), random.Random(q)
    design = ks.PrefixDesign(4, q, [(k, n, n) for k in range(b, 17, b)], items=2**70 + 3)
    S = {design.items - 1, 2**63, 2**63 - 1, rng.randrange(design.items)}
    assert design.column(2**63 - 1) == design.plain_matrix().column(2**63 - 1)
    assert ks.prefix_decode(design, ks.measure(design, S)) == S
