from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
import naive
from examples import matrices, subsets_of
from kautz_singleton.api.disjunctness import coverings
from published import ENUMERATED, ERLICH, TEN_COVERED, TEN_SPECIMENS, THREE_BLUE


def test_the_real_plates():
    assert sorted(ks.cover_decode(ERLICH, THREE_BLUE)) == [64, 201, 334]
    assert sorted(ks.cover_decode(ERLICH, TEN_SPECIMENS)) == TEN_COVERED


@pytest.mark.parametrize(
    "row", [*ENUMERATED[:4], pytest.param(ENUMERATED[4], marks=pytest.mark.slow)]
)
@pytest.mark.long
def test_enumerated_counts_by_measuring_and_decoding(row):
    code, items, d, *expected = row
    design = ks.KautzSingleton(*code, items=items)
    sets = combinations(range(items), d)
    extra = [len(ks.cover_decode(design, ks.measure(design, s)) ^ set(s)) for s in sets]
    assert [len(extra), sum(map(bool, extra)), sum(extra)] == expected


@pytest.mark.parametrize(
    "row", [*ENUMERATED[:4], pytest.param(ENUMERATED[4], marks=pytest.mark.long)]
)
def test_enumerated_counts_by_the_definition_of_covering(row):
    code, items, d, *expected = row
    extra = [len(covered) for _, covered in coverings(ks.KautzSingleton(*code, items=items), d)]
    assert [len(extra), sum(map(bool, extra)), sum(extra)] == expected


@given(matrices(), st.data())
def test_decoders_follow_their_definitions(matrix, data):
    design, columns = ks.MatrixDesign(matrix), naive.columns_of(matrix)
    y = data.draw(subsets_of(design.tests))
    threshold = data.draw(st.integers(0, design.tests + 1))
    candidates = data.draw(st.none() | subsets_of(design.items))
    among = set(range(design.items)) if candidates is None else candidates
    assert ks.cover_decode(design, y, candidates=candidates) == naive.covered(columns, y) & among
    assert ks.threshold_decode(design, y, threshold, candidates=candidates) == {
        i for i in among if len(columns[i] & y) >= threshold
    }
    # With p = 1/10 the paper's rule is ŵ ≥ 3w/5, and with τ = 1 it is ŵ ≥ 4w/5.
    for tau, fifths in [(None, 3), (1, 4)]:
        assert ks.noisy_decode(design, y, 0.1, tau=tau, candidates=candidates) == {
            i for i in among if 5 * len(columns[i] & y) >= fifths * len(columns[i])
        }


def test_the_edges():
    design, everything = ks.KautzSingleton(5, 2, 3, items=17), set(range(17))
    assert ks.cover_decode(design, []) == set()
    assert ks.cover_decode(design, range(15)) == everything
    assert ks.threshold_decode(design, [], 0) == everything
    assert ks.threshold_decode(design, range(15), 4) == set()
    assert ks.threshold_decode(design, [0, 0, 0], 2) == set()
    assert ks.cover_decode(ks.KautzSingleton(2, 1, 1, items=1), [0, 1]) == {0}
    assert ks.cover_decode(ks.KautzSingleton(3, 1, 2), [2, 5, 0]) == {2}
    assert ks.cover_decode(ks.KautzSingleton(3, 2, 2), [1, 2, 3, 4]) == {1, 5, 7, 8}


def test_a_scan_of_several_blocks_sees_every_item():
    design = ks.KautzSingleton(41, 3, 9, items=50_001)
    assert ks.cover_decode(design, range(design.tests)) == set(range(50_001))


def test_candidates_make_any_size_decodable():
    design, defectives = ks.KautzSingleton(256, 25, 60), {2**53 + 1, 2**199}
    y, candidates = ks.measure(design, defectives), [2**53, 2**64, *defectives]
    assert ks.cover_decode(design, y, candidates=candidates) == defectives
    with pytest.raises(ks.LimitError, match="items to scan"):
        ks.cover_decode(design, {*y, *range(0, design.tests, 64)})


def test_the_threshold_is_exact():
    for w in range(90):
        for hundredths in range(1, 50):
            # ŵ ≥ w (5/8 - p/4), times 400.
            least = min(t for t in range(w + 1) if 400 * t >= w * (250 - hundredths))
            assert ks.noisy_threshold(w, hundredths / 100) == least
    assert ks.noisy_threshold(10, 0.1, tau=2) == 7  # In floats, 1 - 0.1 · 3 is not 0.7.
    assert ks.noisy_threshold(10, 0.1, tau=0) == 9
    assert ks.noisy_threshold(10, 0.4, tau=50) == 0
    assert ks.noisy_threshold(10, 0) == 10


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ks.cover_decode(ERLICH, [96]), "test 96 is out of range: it must be from 0 to 95"),
        (lambda: ks.cover_decode(ERLICH, [-1], candidates=[]), "test -1 is out of range"),
        (lambda: ks.cover_decode(ERLICH, [0, 1] * 48), "test numbers, not a 0/1 vector"),
        (lambda: ks.measure(ks.IndividualTesting(3), [1, 0, 0]), "item numbers, not a 0/1 vector"),
        (lambda: ks.cover_decode(ERLICH, [True, False]), "test must be an integer"),
        (lambda: ks.cover_decode(ERLICH, [], candidates=[480]), "item 480 is out of range"),
        (lambda: ks.threshold_decode(ERLICH, [], -1), "threshold -1 is out of range"),
        (lambda: ks.noisy_decode(ERLICH, [], 0.5, candidates=[]), "below 1/2"),
        (lambda: ks.noisy_threshold(5, 0.1, tau=-0.5), "tau must be at least 0"),
        (lambda: ks.noisy_threshold(-1, 0.1), "weight -1 is out of range"),
        (lambda: ks.is_disjunct(ERLICH, -1), "d = -1 is out of range"),
        (lambda: ks.covering_fraction(ERLICH, 481), "d = 481 is out of range"),
        (lambda: ks.is_disjunct(ERLICH, 3), "comparisons.* past the limit"),
        (lambda: ks.is_disjunct(ks.KautzSingleton(256, 8, 9), 1), "enumerate .* past the limit"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ks.InputError, match=cause):
        call()


def test_covering_and_almost_disjunctness():
    assert ks.covers(ERLICH, {272, 278, 279}, 0)
    assert not ks.covers(ERLICH, {272, 278}, 0)
    assert ks.covers(ERLICH, {0}, 0)
    design = ks.KautzSingleton(5, 2, 3)
    assert ks.covering_fraction(design, 3) == Fraction(1150, 2300)
    assert ks.is_almost_disjunct(design, 3, 0.5)
    assert not ks.is_almost_disjunct(design, 3, 0.4999)
    assert [ks.is_almost_disjunct(design, d, 0.5) for d in (24, 25, 26)] == [False, True, True]
