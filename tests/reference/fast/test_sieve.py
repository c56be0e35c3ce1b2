"""Scans against spec/, on both sides of every size at which they change method."""

import random
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import decode_by_name
from kautz_singleton.designs import kautz_singleton as methods
from kautz_singleton.fast import sieve
from kautz_singleton.spec import model
from kautz_singleton.spec.field import digits
from kautz_singleton.spec.noisy_decoder import threshold_decode
from kautz_singleton_checks import strategies


@pytest.fixture
def blocks(monkeypatch):
    """The blocks that the sieve has gone through. Interpolation never takes its place."""
    seen = []
    monkeypatch.setattr(methods.Interpolation, "is_within", lambda *_: False)

    def watched(*arguments):
        start = 0
        for length, found in sieve.sieve(*arguments):
            seen.append(range(start, start := start + length))
            yield length, found

    monkeypatch.setattr(methods, "sieve", watched)
    return seen


def remembered(design):
    M = design.plain_matrix()
    return model.Matrix(M.t, M.N, cache(M.column))


def some_tests(design, share, seed=0):
    rng = random.Random(seed)
    return {test for test in range(design.tests) if rng.random() < share}


@given(st.sampled_from([2, 3, 5, 7, 61, 67]), st.integers(1, 300), st.integers(1, 700))
def test_runs_cover_the_items_and_never_carry(p, longest, items):
    runs = list(sieve.runs(p, longest, items))
    assert [item for run in runs for item in run] == [*range(items)]
    assert max(map(len, runs)) == len(runs[0]) <= longest
    assert 2 * len(runs[0]) > min(longest, items)
    for run in runs:
        for i in range(len(run)):
            assert all(
                a + b < p for a, b in zip(digits(run.start, p, 10), digits(i, p, 10), strict=True)
            )


@settings(max_examples=250)
@given(
    strategies.designs(max_order=600, max_items=700, max_layers=9, points="any-with-infinity"),
    st.sampled_from([0.1, 0.5, 0.8, 0.95, 1]),
    st.sampled_from([1, 2, 5, sieve.BLOCK_RUNS]),
    st.integers(0, 99),
)
def test_the_sieve_at_every_threshold_and_with_blocks_of_any_size(design, share, runs, seed):
    M, Y = remembered(design), some_tests(design, share, seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sieve, "BLOCK_RUNS", runs)
        for threshold in range(design.n + 2):
            parts = sieve.sieve(design.code.encoder, M.N, np.array([*Y], dtype=int), threshold)
            found = [item for _, part in parts for item in part.tolist()]
            assert found == sorted(threshold_decode(M, Y, threshold, range(M.N)))


# Each kind of arithmetic, and characteristics on either side of the 64 bits of a word.
@pytest.mark.parametrize("q", [7, 9, 16, 61, 64, 67, 125, 289, 512])
def test_either_side_of_the_first_n_that_is_sieved(q, blocks):
    k = 4 if q < 10 else 3
    M = remembered(ks.KautzSingleton(q, k, 5, points=[3, "inf", 0, q - 1, 1]))
    for more in (0, 1):
        design = ks.KautzSingleton(
            q, k, 5, items=2 * q + 2000 + more, points=[3, "inf", 0, q - 1, 1]
        )
        Y = some_tests(design, 0.5) | M.column(design.items - 1)
        for threshold in (5, 3):
            expected = threshold_decode(M, Y, threshold, range(design.items))
            assert ks.threshold_decode(design, Y, threshold) == expected
        assert ks.cover_decode(design, Y) == threshold_decode(M, Y, 5, range(design.items))
        assert len(blocks) == 3 * more


@pytest.mark.long
@pytest.mark.parametrize(("q", "n", "sieved"), [(2048, 2048, True), (2053, 2044, False)])
def test_either_side_of_the_most_tests_that_are_sieved(q, n, sieved, blocks):
    design, planted = ks.KautzSingleton(q, 2, n, items=6200), {0, 4097, 6199}
    assert 0 <= design.tests - methods.MAX_SIEVED_TESTS < q
    M = remembered(design)
    Y = model.measure(M, planted) - {max(M.column(4097))}
    # Any other item shares at most 3(k - 1) = 3 tests with these.
    assert ks.cover_decode(design, Y) == {0, 6199}
    assert ks.threshold_decode(design, Y, n - 1) == planted
    assert bool(blocks) == sieved


@pytest.mark.long
@pytest.mark.parametrize(
    ("q", "k", "n"),  # With more than 32 layers, the symbols limit a block.
    [(181, 4, 32), (181, 4, 33), (256, 3, 20), (243, 3, 20), (4001, 2, 12), (3**7, 3, 20)],
)
def test_items_and_near_misses_at_the_edges_of_real_blocks(q, k, n, blocks):
    design = ks.KautzSingleton(q, k, n, items=9_000_001)
    assert ks.cover_decode(design, []) == set()
    edges, M = list(blocks), remembered(design)
    assert len(edges) > 2
    assert [a.stop for a in edges[:-1]] == [b.start for b in edges[1:]]
    for before, after in [*pairwise(edges), (edges[-1], edges[0])]:
        pair, near = {before[-1], after[0]}, after[1]
        Y = model.measure(M, {*pair, near}) - {max(M.column(near) - model.measure(M, pair))}
        # Any other item shares at most 3(k - 1) < n - 1 tests with these.
        assert ks.cover_decode(design, Y) == pair
        assert ks.threshold_decode(design, Y, n - 1) == {*pair, near}


@pytest.mark.long
@pytest.mark.parametrize(("q", "n", "threshold"), [(125, 12, 12), (193, 53, 34), (128, 20, 18)])
def test_a_crowded_outcome_far_past_disjunctness(q, n, threshold):
    """spec/ confirms a sample of the answer. The scan by columns vouches that none is missing."""
    design = ks.KautzSingleton(q, 3, n, items=300_000)
    Y = ks.measure(design, ks.random_defectives(design.items, 100, np.random.default_rng(q)))
    found = ks.threshold_decode(design, Y, threshold)
    assert len(found) > 150
    assert found == ks.threshold_decode(design, Y, threshold, candidates=range(design.items))
    sample = {*sorted(found)[:: len(found) // 100], *range(0, design.items, 3001)}
    assert threshold_decode(design.plain_matrix(), Y, threshold, sample) == found & sample


def test_a_subclass_with_its_own_columns_is_not_sieved():
    class Backwards(ks.KautzSingleton):
        def _supports(self, items):
            return super()._supports([self.items - 1 - item for item in items])

    design, plain = Backwards(17, 3, 5), ks.KautzSingleton(17, 3, 5)
    assert design.column(0) == plain.column(17**3 - 1)
    assert ks.cover_decode(design, design.column(0)) == {0}


@pytest.mark.parametrize("design", [ks.KautzSingleton(41, 3, 5), ks.IndividualTesting(70_000)])
@pytest.mark.parametrize("options", [{}, {"threshold": 1}, {"noise": 0.1}])
@pytest.mark.usefixtures("blocks")
def test_progress_adds_up_to_n(design, options, monkeypatch, steps):
    monkeypatch.setattr(sieve, "BLOCK_RUNS", 100)
    decoder = "threshold" if options else "scomp"
    decode_by_name(design, [], decoder, **options)
    assert sum(steps) == design.items > max(steps)
