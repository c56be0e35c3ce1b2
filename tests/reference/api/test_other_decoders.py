from itertools import combinations

import numpy as np
import pytest

import kautz_singleton as ks
from kautz_singleton.api import other_decoders
from published import ERLICH, TEN_SMALLEST, TEN_SPECIMENS


def test_the_real_plate():
    assert ks.definite_decode(ERLICH, TEN_SPECIMENS) == set(TEN_SMALLEST) - {46}
    assert ks.scomp_decode(ERLICH, TEN_SPECIMENS) == set(TEN_SMALLEST)
    assert ks.smallest_decode(ERLICH, TEN_SPECIMENS) == ks.SmallestSet(set(TEN_SMALLEST), None)


def test_scomp_is_greedy_and_takes_the_lowest_item_on_a_tie():
    columns = [{0, 1, 2}, {3, 4, 5}, {1, 2, 3, 4}, {0}, {5}]
    design = ks.MatrixDesign([[t in column for column in columns] for t in range(6)])
    assert ks.scomp_decode(design, range(6)) == {2, 0, 1}
    assert ks.smallest_decode(design, range(6)) == ks.SmallestSet({0, 1}, None)


def test_one_item_with_a_positive_and_a_negative_test():
    design = ks.MatrixDesign([[1], [1]])
    assert ks.scomp_decode(design, {0}) == ks.definite_decode(design, {0}) == set()
    assert ks.smallest_decode(design, {0}) == ks.SmallestSet(set(), None)


def test_a_hard_search_is_refused(monkeypatch):
    monkeypatch.setattr(other_decoders, "MAX_SEARCH_STEPS", 100_000)
    design = ks.bernoulli_design(300, 100, 15, np.random.default_rng(0))
    with pytest.raises(ks.LimitError, match="smallest set among 300 covered items"):
        ks.smallest_decode(design, range(100))


def test_the_search_in_matrices_that_need_several_branches():
    rng = np.random.default_rng(0)
    for _ in range(150):
        design = ks.MatrixDesign(rng.random((7, 9)) < 0.3)
        columns, positives = list(map(design.column, range(9))), ks.measure(design, range(9))
        every = (set(S) for size in range(10) for S in combinations(range(9), size))
        explaining = [S for S in every if set().union(*(columns[i] for i in S)) == positives]
        smallest = [S for S in explaining if len(S) == len(explaining[0])]
        found = ks.smallest_decode(design, positives)
        assert found.defectives in smallest
        smallest.remove(found.defectives)
        assert found.alternative in (smallest or [None])


@pytest.mark.parametrize(
    ("columns", "smallest"),
    [
        ("0 12 23 0 0 3 0 013", [{1, 7}, {2, 7}]),  # Two columns that explain exactly four tests.
        ("246 456 04 125 03 12 2345 136", None),  # One set lies in two branches.
    ],
)
def test_the_alternative_is_found_and_is_another_set(columns, smallest):
    design = ks.MatrixDesign([[str(t) in own for own in columns.split()] for t in range(7)])
    found = ks.smallest_decode(design, range(7))
    assert found.alternative not in (None, found.defectives)
    assert smallest in (None, [found.defectives, found.alternative])
