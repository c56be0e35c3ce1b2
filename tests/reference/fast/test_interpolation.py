"""Interpolation against spec/, and the choice between it and a scan."""

import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import decode_by_name
from kautz_singleton.designs import kautz_singleton as methods
from kautz_singleton.fast import interpolation
from kautz_singleton.spec.construction import dimension
from kautz_singleton.spec.model import measure
from kautz_singleton.spec.noisy_decoder import threshold_decode
from kautz_singleton_checks import strategies


def prepared(design, Y, threshold):
    positives = np.array(sorted(Y), dtype=np.int64)
    return interpolation.Interpolation(design.code.encoder, design.items, positives, threshold)


def agrees_at_every_threshold(design, Y):
    M = design.plain_matrix()
    M = replace(M, column=cache(M.column))
    for threshold in range(design.n + 2):
        method = prepared(design, Y, threshold)
        if not method.is_within(10**15):  # The layer at infinity may be one of the hits.
            assert threshold < dimension(design.q, M.N) + ("inf" in design.points)
            continue
        shares, blocks = zip(*method.blocks(), strict=True)
        assert sum(shares) == M.N
        found = sorted(item for block in blocks for item in block)
        assert found == sorted(threshold_decode(M, Y, threshold, range(M.N)))


@settings(max_examples=60)
@given(
    strategies.designs(max_order=27, max_items=300, max_layers=6, points="any-with-infinity"),
    st.sampled_from([0.1, 0.4, 0.8]),
    st.sampled_from([(50, 1, 0), (2**16, 2**12, 2**26)]),
    st.integers(0, 99),
)
def test_at_every_threshold_and_with_blocks_of_any_size(design, share, sizes, seed):
    rng = random.Random(seed)
    Y = {test for test in range(design.tests) if rng.random() < share}
    with pytest.MonkeyPatch.context() as patch:
        for name, size in zip(
            ["BLOCK_DIGITS", "GROUP_SYMBOLS", "MAX_TABLED_TESTS"], sizes, strict=True
        ):
            patch.setattr(interpolation, name, size)
        agrees_at_every_threshold(design, Y | design.column(design.items - 1))


@pytest.mark.parametrize("q", [7, 8, 9])
@pytest.mark.parametrize("items", [5, 40, 100, None])  # Below q^2, infinity gives every item 0.
@pytest.mark.parametrize("at_infinity", [{0}, {1}, set()])
def test_infinity_as_the_sparsest_layer(q, items, at_infinity):
    design = ks.KautzSingleton(q, 3, 4, items=items, points=[3, "inf", 0, q - 1])
    Y = {test for test in range(4 * q) if test % 3 and test // q != 1}
    agrees_at_every_threshold(design, Y | {q + symbol for symbol in at_infinity})


@pytest.mark.parametrize("q", [65537, 2**32 - 5, 2**17, 3**11])
def test_a_few_defectives_among_2_to_the_64(q):
    design = ks.KautzSingleton(q, 4, 14, items=2**64, points=[*range(5, 18), "inf"])
    S, M = {0, 2**63, 2**64 - 1, 12345678987654321}, design.plain_matrix()
    Y = measure(M, S) - {min(M.column(2**64 - 1))}
    # Any other item shares at most 4(k - 1) = 12 tests with these.
    assert ks.cover_decode(design, Y) == S - {2**64 - 1}
    assert ks.threshold_decode(design, Y, 13) == S


@pytest.mark.parametrize(("code", "d"), [((65537, 4, 9, 2**64), 12), ((997, 3, 201, 997**3), 100)])
def test_the_sparse_cases_of_the_benchmarks(code, d, method, steps):
    design = ks.KautzSingleton(*code[:3], items=code[3])
    S = ks.random_defectives(design.items, d, np.random.default_rng(d))
    assert decode_by_name(design, ks.measure(design, S)).defectives == S
    assert (method, sum(steps), len(steps) > 1) == (["interpolation"], design.items, True)
    assert {type(step) for step in steps} == {int}


@pytest.fixture
def method(monkeypatch):
    """The methods that are chosen."""
    chosen = []
    for owner, name, said in [
        (methods, "sieve", "sieve"),
        (methods, "by_columns", "columns"),
        (methods.Interpolation, "blocks", "interpolation"),
    ]:
        run = getattr(owner, name)
        monkeypatch.setattr(
            owner, name, lambda *a, run=run, said=said: chosen.append(said) or run(*a)
        )
    return chosen


@pytest.mark.parametrize(
    ("design", "d", "misses", "expected"),
    [
        (ks.KautzSingleton(101, 3, 30), 3, 0, "interpolation"),
        (ks.KautzSingleton(101, 3, 30), 3, 14, "sieve"),
        (ks.KautzSingleton(41, 4, 41), 40, 1, "sieve"),
        (ks.KautzSingleton(41, 2, 20), 5, 0, "interpolation"),
        (ks.KautzSingleton(41, 2, 20, items=60), 5, 0, "columns"),
    ],
)
def test_the_method_with_less_work_is_taken(design, d, misses, expected, method):
    S = ks.random_defectives(design.items, d, np.random.default_rng(0))
    assert ks.threshold_decode(design, ks.measure(design, S), design.n - misses) == S
    assert method == [expected]


def test_a_dense_outcome_is_sieved_since_its_candidates_pass_many_layers(method):
    design = ks.KautzSingleton(257, 2, 250)
    Y = set(range(design.tests)) - {layer * 257 + layer**2 % 257 for layer in range(250)}
    expected = ks.cover_decode(design, Y, candidates=range(300))
    assert {item for item in ks.cover_decode(design, Y) if item < 300} == expected != set()
    assert method == ["sieve"]


@pytest.mark.parametrize(("q", "k", "n", "most"), [(256, 5, 9, 10**12), (2**20, 2, 5, 10**9)])
def test_only_too_much_work_is_refused(q, k, n, most, monkeypatch):
    at, past = (ks.KautzSingleton(q, k, n, items=items) for items in (most, most + 1))
    assert ks.cover_decode(past, past.column(most)) == {most}
    with pytest.raises(ks.LimitError) as refusal:
        ks.threshold_decode(past, past.column(most), 1)
    assert str(refusal.value) == (
        f"the number of items to scan is {most + 1}, past the limit of {most}, and interpolation "
        f"cannot decode this outcome within its limit of {10**12} steps: "
        "`ks-ref plan --prefix` gives a design that decodes at any N"
    )
    for name in "sieve", "by_columns":
        monkeypatch.setattr(methods, name, lambda *_: [])
    assert ks.threshold_decode(at, at.column(0), 1) == set()  # The scan is begun.
