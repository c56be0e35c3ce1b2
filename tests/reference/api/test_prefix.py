"""The public prefix design: its arguments, its limits, and how its decoder ends."""

import pickle

import numpy as np
import pytest

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import Decoding, decode_by_name
from kautz_singleton.basics import limits
from kautz_singleton.designs import prefix
from kautz_singleton.fast import sieve

LEVELS = [(1, 2, 1), (2, 3, 3), (4, 5, 5)]
DESIGN = ks.PrefixDesign(2, 5, LEVELS, items=580)
EVERY_TEST = range(DESIGN.tests)


def test_its_attributes():
    assert (DESIGN.max_defectives, DESIGN.q, DESIGN.modulus) == (2, 5, None)
    assert (DESIGN.items, DESIGN.tests, DESIGN.weight) == (580, 50, 10)
    assert [(level.k, level.n, level.threshold) for level in DESIGN.levels] == LEVELS
    same = ks.PrefixDesign(np.int8(2), np.int8(5), np.array(LEVELS), items=580)
    assert {same, pickle.loads(pickle.dumps(DESIGN))} == {DESIGN}
    assert DESIGN.supports([]).shape == (0, 10)
    whole = ks.PrefixDesign(1, 4, [[3, 1, 0]])
    assert (whole.items, whole.modulus) == (64, (1, 1, 1))
    assert ks.PrefixDesign(1, 9, LEVELS, modulus=[1, 0, 1]).modulus == (1, 0, 1)


def test_it_prints_with_any_d():
    assert repr(ks.PrefixDesign(2, 5, [(1, 2, 1)])) == (
        "PrefixDesign(max_defectives=2, q=5, levels=(PrefixLevel(k=1, n=2, threshold=1),), "
        "items=5, modulus=None)"
    )
    huge = ks.RecursiveDesign(2**20_000, [ks.Level(ks.IndividualTesting(4), 1)])
    assert repr(huge) == f"RecursiveDesign(max_defectives=2^20000, levels={huge.levels})"


def test_one_level_is_the_plain_design():
    plain, levelled = (
        ks.KautzSingleton(9, 2, 4, items=70),
        ks.PrefixDesign(1, 9, [(2, 4, 3)], items=70),
    )
    assert (plain.matrix() == levelled.matrix()).all()
    Y = ks.measure(plain, {3, 40, 69})
    assert ks.prefix_decode(levelled, Y) == ks.threshold_decode(plain, Y, 3) > {3, 40, 69}


@pytest.mark.parametrize("runs", [1, sieve.BLOCK_RUNS])
def test_how_the_decoder_ends(runs, monkeypatch):
    monkeypatch.setattr(sieve, "BLOCK_RUNS", runs)
    for d, ending in [(4, ks.GaveUp(1, 5)), (5, ks.GaveUp(2, 24)), (24, set(range(580)))]:
        assert ks.prefix_decode(ks.PrefixDesign(d, 5, LEVELS, items=580), EVERY_TEST) == ending
    assert ks.prefix_decode(DESIGN, []) == set()
    assert ks.prefix_decode(DESIGN, sorted(DESIGN.column(0), reverse=True) * 2) == {0}
    assert ks.prefix_decode(DESIGN, {*DESIGN.column(579), *range(25, 50)}) == set(range(575, 580))


def test_cover_means_its_own_decoder_and_the_others_take_its_matrix(steps):
    Y = DESIGN.column(194) - {1}
    assert decode_by_name(DESIGN, Y) == Decoding(frozenset({194}))
    assert [(step, type(step)) for step in steps] == [(193, int)] * 3
    assert decode_by_name(DESIGN, EVERY_TEST) == Decoding(None, ks.GaveUp(1, 5))
    assert decode_by_name(DESIGN, Y, "threshold", threshold=9).defectives == {194}
    assert ks.cover_decode(DESIGN, Y) == decode_by_name(DESIGN, Y, "scomp").defectives == set()


@pytest.mark.parametrize("levels", [[(4, 5, 5)], [(3, 5, 5), (4, 5, 5)]])
def test_progress_is_told_within_a_level(levels, monkeypatch, steps):
    monkeypatch.setattr(sieve, "BLOCK_RUNS", 1)
    design = ks.PrefixDesign(2, 5, levels)
    Y = ks.measure(design, {7, 600})
    assert decode_by_name(design, Y).defectives == {7, 600}
    assert max(steps) <= 157
    assert sum(steps) == 625 - 625 % len(levels)


def with_levels(*levels, q=5, **options):
    return lambda: ks.PrefixDesign(1, q, list(levels), **options)


NO_LEVELS, OUT = "levels must be a list of (k, n, threshold), not ", "is out of range: it must be"


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: ks.PrefixDesign(0, 5, LEVELS), f"max_defectives 0 {OUT} at least 1"),
        (lambda: ks.PrefixDesign(1, 5, 3), NO_LEVELS + "3"),
        (with_levels(), NO_LEVELS + "[]"),
        (with_levels((1, 1)), NO_LEVELS + "[(1, 1)]"),
        (with_levels((1, 1, 1), "123"), NO_LEVELS + "[(1, 1, 1), '123']"),
        (with_levels((1, 1, 1), q=6), "q = 6 is not a prime power; the next is 7"),
        (with_levels((0, 1, 1)), f"in level 0, k = 0 {OUT} at least 1"),
        (with_levels((2, 1, 1), (2, 1, 1)), f"in level 1, k = 2 {OUT} at least 3"),
        (with_levels((1, 0, 0)), f"in level 0, n = 0 {OUT} from 1 to 5"),
        (with_levels((1, 6, 0)), f"in level 0, n = 6 {OUT} from 1 to 5"),
        (with_levels((1, 2, 3)), f"in level 0, the threshold 3 {OUT} from 0 to 2"),
        (with_levels((2, 1, 1), items=0), f"N = 0 {OUT} at least 1"),
        (
            with_levels((2, 1, 1), items=26),
            "N = 26 is above q^k = 25: raise q or the last level's k",
        ),
        (with_levels((8193, 1, 1)), "in level 0, k is 8193, past the limit of 8192"),
        (
            with_levels((64, 1, 1), (129, 1, 1)),
            "the number of digits that level 1 adds is 65, past the limit of 64",
        ),
        (
            with_levels((1, 10**5 + 1, 1), q=2**17),
            "in level 0, n is 100001, past the limit of 100000",
        ),
        (
            with_levels(*((k, 10**5, 1) for k in range(1, 102)), q=2**17),
            "the column weight is 10100000, past the limit of 10000000",
        ),
        (
            with_levels(*((k, 2**16, 1) for k in range(1, 66)), q=2**31),
            f"the number of tests is {65 * 2**47}, past the limit of {2**53}",
        ),
        (
            lambda: ks.prefix_decode(ks.IndividualTesting(3), []),
            "the prefix decoder needs a PrefixDesign, not IndividualTesting",
        ),
        (lambda: ks.prefix_decode(3, []), "expected a design, not int"),
        (lambda: ks.prefix_decode(DESIGN, [50]), f"test 50 {OUT} from 0 to 49"),
        (
            lambda: ks.prefix_decode(ks.PrefixDesign(2, 2, [(2, 1, 1), (41, 1, 1)]), [0]),
            f"the number of candidates in level 1 is {2**40}, past the limit of {10**12}",
        ),
    ],
)
def test_refusals(call, said):
    with pytest.raises(ks.InputError) as refusal:
        call()
    assert str(refusal.value) == said


def test_missing_items_are_no_candidates(monkeypatch):
    monkeypatch.setattr(prefix, "MAX_SIEVED_SCAN", 7)
    design = ks.PrefixDesign(1, 5, [(64, 2, 2)], items=7)
    assert ks.prefix_decode(design, design.column(6)) == {6}


@pytest.mark.parametrize(
    ("d", "levels", "what", "count", "each"),
    [
        (1, [(1, 5, 5), (2, 1, 1)], "tests in a level", 25, 32),
        (5, [(1, 1, 0), (30, 2, 2)], "prefixes found so far", 5, 170 + 2 * 32),
        (1, [(2, 1, 0)], "prefixes found so far", 25, 160),
    ],
)
def test_what_counts_against_memory(monkeypatch, d, levels, what, count, each):
    design = ks.PrefixDesign(d, 5, levels)
    monkeypatch.setattr(limits, "SURELY_FITS", 0)
    monkeypatch.setattr(limits, "_memory", lambda: count * each - 1)
    with pytest.raises(
        ks.LimitError, match=f"^the number of {what} is {count}, past .* {count - 1} "
    ):
        ks.prefix_decode(design, [])


def test_prefixes_that_make_it_give_up_are_only_counted(monkeypatch):
    monkeypatch.setattr(limits, "SURELY_FITS", 0)
    monkeypatch.setattr(limits, "_memory", lambda: 1000)
    design = ks.PrefixDesign(2, 5, [(6, 1, 0), (7, 1, 1)])
    assert ks.prefix_decode(design, []) == ks.GaveUp(1, 5**6)
