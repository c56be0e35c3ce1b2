"""The limits are where the manual puts them, and what is inside them works."""

import json
import pickle
import resource
from fractions import Fraction
from math import exp, floor, log2
from types import SimpleNamespace

import gmpy2
import numpy as np
import pytest

import kautz_singleton as ks
from commands import ref
from kautz_singleton.api import other_decoders
from kautz_singleton.basics import limits as memory
from kautz_singleton.designs import design as designs
from kautz_singleton.fast import random_designs

SMALL, LONG = ks.KautzSingleton(5, 2, 3), Fraction(10**5000 + 1, 10**5000)


def test_plans_inside_the_stated_limits():
    huge = ks.plan(2**1025, 2, 0)
    assert (huge.error_bound, huge.design.items) == (0, 2**1025)
    assert huge.design.n == 2 * (huge.design.k - 1) + 1
    assert ks.plan(10**6, 60000, 0).design == ks.IndividualTesting(10**6)
    assert ks.plan(2**899, 1, 0.5).error_bound <= 0.5


def test_log_n_is_counted_exactly_at_a_power_of_2(monkeypatch):
    monkeypatch.setattr("kautz_singleton.analysis.planner.MAX_PLANNED_BITS", 128)
    assert ks.plan(2**64, 2, 0.01).error_bound <= 0.01
    with pytest.raises(ks.LimitError, match="log₂ N is 130,"):
        ks.plan(2**64 + 1, 2, 0.01)
    assert ks.analyze(ks.KautzSingleton(2**16, 4, 4), 2**14).exact  # b = 2^20.


def test_a_long_fraction_prints_and_stays_exact():
    found = ks.analyze(ks.KautzSingleton(256, 8, 8), 300)
    for value in found, ks.Plan(None, 0, found.expected_false_positives):
        assert "<about " in str(value)
    long = found.expected_false_positives
    assert long <= Fraction(str(long)[len("<about ") : -1]) <= long * Fraction(1001, 1000)
    assert pickle.loads(pickle.dumps(long)) == long == Fraction(long.numerator, long.denominator)
    assert str(ks.theorem1_bound(ks.Parameters(4, 10**6, 2, 2, 10**5))).startswith("<about ")
    short = ks.analyze(ks.KautzSingleton(256, 8, 8), 100).expected_false_positives
    assert Fraction(str(short)) == short


def test_parameters_may_hold_numpys_integers():
    numbers = 401**9, 100, 401, 9, 80
    given = ks.Parameters(numbers[0], *map(np.int64, numbers[1:]))
    assert ks.theorem1_failed_hypotheses(given) == []
    assert ks.theorem1_bound(given) == ks.theorem1_bound(ks.Parameters(*numbers))


def test_wrong_kinds_of_argument_are_named():
    with pytest.raises(
        ks.InputError, match=r"^expected a design, not DesignFile: pass its .design$"
    ):
        ks.measure(ks.DesignFile(SMALL), [])
    with pytest.raises(ks.InputError, match=r"^rng must be like numpy.*\(seed\), not 0$"):
        ks.random_defectives(5, 2, rng=0)
    assert len(ks.random_defectives(5, 2, np.random.RandomState(0))) == 2


def test_the_counting_bound_is_rounded_down():
    stored = ref(*"design --q 5 --k 2 --n 3 --items 15".split()).stdout
    said = ref("analyze", "-", "--defectives", 3, stdin=stored).stdout
    assert "log₂ C(N, d) = 8.8 tests" in said  # log₂ 455 = 8.83
    assert "= 10.4 tests" in ref("analyze", "-", "--defectives", 4, stdin=stored).stdout  # 10.41
    assert "= 11.5 tests" in ref("analyze", "-", "--defectives", 5, stdin=stored).stdout  # 11.552


@pytest.fixture
def no_long_binomials(monkeypatch):
    """Fail where GMP would run for hours, or abort."""
    exact = gmpy2.comb

    def short(n, r):
        assert min(r, n - r) * n.bit_length() <= 2**21
        return exact(n, r)

    monkeypatch.setattr(gmpy2, "comb", short)


def squares(d, base, *codes):
    levels = [ks.Level(own, own.weight) for own in (ks.IndividualTesting(base), *codes)]
    return ks.RecursiveDesign(d, levels)


@pytest.mark.parametrize(
    ("design", "d", "expected"),
    [
        # By Stirling, log₂ C(N, N/2) is N - log₂(πN/2)/2, less about 1/N.
        (ks.IndividualTesting(2**50), 2**49, f"{2**50 - 26}.6"),
        (squares(2, 2**40, ks.KautzSingleton(2**20, 4, 4)), 2**79, f"{2**80 - 41}.6"),
        (ks.IndividualTesting(2**50), 2**50 - 1, "50.0"),
        *(
            (ks.IndividualTesting(2**40), d, f"{floor(10 * log2(int(gmpy2.comb(2**40, d)))) / 10}")
            for d in (2**15, 2**16)
        ),
    ],
    ids=range(5),
)
def test_the_counting_bound_for_any_d(design, d, expected, no_long_binomials):
    stored = json.dumps({"format": 1, **ks.design_to_json(design)})
    assert f"= {expected} tests" in ref("analyze", "-", "--defectives", d, stdin=stored).stdout


def test_a_recursive_design_is_refused_before_its_lower_levels_are_analyzed(no_long_binomials):
    codes = [ks.KautzSingleton(2**16, 2**j, 2**j + 1) for j in range(1, 6)]
    with pytest.raises(ks.LimitError, match="the length of the exact numbers"):
        ks.analyze(squares(10**4, 2**16, *codes), 10**4)


@pytest.fixture
def limits_of(monkeypatch, tmp_path):
    """Stand in for the machine, its container and the process."""

    def set_to(machine, container, process):
        (tmp_path / "limit").write_text(f"{container}\n")
        monkeypatch.setattr(memory, "CONTAINER_LIMITS", [tmp_path / "limit", tmp_path / "none"])
        pages = {"SC_PHYS_PAGES": machine // 10, "SC_PAGE_SIZE": 10}
        monkeypatch.setattr(memory.os, "sysconf", pages.__getitem__)
        monkeypatch.setattr(resource, "getrlimit", {resource.RLIMIT_AS: (process, 0)}.__getitem__)
        memory._machine_memory.cache_clear()

    yield set_to
    memory._machine_memory.cache_clear()


@pytest.mark.parametrize(
    "limits",
    [(10**9, "max", resource.RLIM_INFINITY), (10**10, 10**9, 10**10), (10**10, 10**11, 10**9)],
)
def test_the_least_limit_on_memory_counts(limits_of, limits):
    limits_of(*limits)
    memory.within_memory("this", 10**8, 10)
    with pytest.raises(ks.LimitError) as refusal:
        memory.within_memory("this", 10**8 + 1, 10)
    said = "this is 100000001, past the limit of 100000000 that 1.0 GB of memory sets"
    assert str(refusal.value) == said


def test_windows_has_no_known_limit(limits_of, monkeypatch):
    limits_of(10, 10, 10)
    monkeypatch.setattr(memory.sys, "platform", "win32")
    assert len(SMALL.supports([0] * 10**6)) == 10**6


WIDE = ks.KautzSingleton(127, 10, 10)  # 70 bits.


@pytest.mark.parametrize(
    ("call", "what", "count", "each"),
    [
        (
            lambda: ks.theorem1_failed_hypotheses(ks.Parameters(4, 1, 5, 7, 2)),
            "the length of q.k in bits",
            21,
            1,
        ),
        (lambda: ks.unexplained_tests(SMALL, range(9), []), "the number of tests", 9, 64),
        (lambda: SMALL.supports([1, 2]), "the number of entries", 6, 32),
        (lambda: ks.measure(SMALL, [1, 2]), "the number of tests that may be positive", 6, 160),
        (lambda: ks.measure(SMALL, range(6)), "the number of tests that may be positive", 15, 160),
        (lambda: ks.is_disjunct(SMALL, 2), "the number of tests to hold at once", 6 + 75, 160),
        (lambda: ks.is_disjunct(SMALL, 6), "the number of tests to hold at once", 15 + 75, 160),
        (lambda: ks.random_defectives(2**69, 3, np.random.default_rng()), "d", 3, 170),
        (
            lambda: ks.threshold_decode(WIDE, [], 0, candidates=range(9)),
            "the number of items found so far",
            9,
            170,
        ),
    ],
)
def test_what_counts_against_memory(monkeypatch, call, what, count, each):
    monkeypatch.setattr(memory, "SURELY_FITS", 0)
    monkeypatch.setattr(designs, "BLOCK_ENTRIES", 0)
    monkeypatch.setattr(memory, "_memory", lambda: count * each - 1)
    with pytest.raises(ks.LimitError, match=f"^{what} is {count}, past the limit of {count - 1} "):
        call()
    monkeypatch.setattr(memory, "_memory", lambda: count * each)
    assert call() is not None


@pytest.mark.parametrize("block", [1, 7, 2**20])
def test_blocks_of_any_size_give_the_same_answers(monkeypatch, block):
    monkeypatch.setattr(random_designs, "BLOCK_DRAWS", block)
    monkeypatch.setattr(designs, "BLOCK_ENTRIES", block)
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    drawn, cells = ks.bernoulli_design(9, 5, 1, ours), theirs.random((9, 5)) < 0.5
    assert drawn.matrix().dtype == bool
    assert (drawn.matrix() == cells.T).all()
    assert drawn.weight == cells.sum(axis=1).max()
    drawn, rounds = ks.near_constant_design(9, 5, 1, ours), theirs.integers(5, size=(3, 9))
    assert [drawn.column(i) for i in range(9)] == [set(tests) for tests in rounds.T.tolist()]
    assert SMALL.supports([0, 7, 24]).tolist() == [[0, 5, 10], [2, 8, 14], [4, 8, 12]]
    assert ks.measure(SMALL, [0, 7, 24]) == {0, 5, 10, 2, 8, 14, 4, 12}
    assert ks.unexplained_tests(SMALL, range(15), [0, 7, 24]) == {1, 3, 6, 7, 9, 11, 13}


@pytest.mark.parametrize("decode", [ks.definite_decode, ks.scomp_decode, ks.smallest_decode])
def test_the_other_decoders_look_at_their_candidates_only(monkeypatch, decode):
    monkeypatch.setattr(other_decoders, "MAX_COVERED_ENTRIES", 6)
    found = decode(SMALL, range(15), candidates=[0, 7])
    assert getattr(found, "defectives", found) == {0, 7}
    said = "^the number of covered items times their weight is 9, past the limit of 6$"
    with pytest.raises(ks.LimitError, match=said):
        decode(SMALL, range(15), candidates=[0, 7, 8])


def bound_of(*numbers):
    return lambda: ks.theorem1_bound(ks.Parameters(*numbers))


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: ks.measure(5, []), "expected a design, not int"),
        (
            lambda: ks.recursive_decode(SMALL, []),
            "Algorithm 1 needs a RecursiveDesign, not KautzSingleton",
        ),
        (lambda: ks.RecursiveDesign(1, [1]), "levels must be a list of Level, not [1]"),
        (lambda: ks.RecursiveDesign(1, 1), "levels must be a list of Level, not 1"),
        (
            lambda: ks.cover_decode(SMALL, [], candidates=1),
            "expected a collection of item numbers, not 1",
        ),
        (
            lambda: ks.unexplained_tests(SMALL, [], 1),
            "expected a collection of item numbers, not 1",
        ),
        (
            lambda: ks.unexplained_tests(SMALL, 1, []),
            "expected a collection of test numbers, not 1",
        ),
        (
            lambda: ks.noisy_threshold(1, LONG),
            "the noise p must be at least 0 and below 1/2, not a value with thousands of digits",
        ),
        (lambda: ks.noisy_threshold(1, 0.1, tau=-0.5), "tau must be at least 0, not -0.5"),
        (lambda: ks.theorem1_bound(1), "expected Parameters, not 1"),
        (
            lambda: ks.theorem2_parameters(5, 6, 0.1, delta=1),
            "d = 6 is out of range: it must be from 1 to 5",
        ),
        (bound_of(-1, 1, 2, 2, 2), "items must be at least 0, not -1"),
        (bound_of(4, -1, 2, 2, 2), "defectives must be at least 0, not -1"),
        (bound_of(4, 1, 0, 2, 2), "q must be at least 1, not 0"),
        (bound_of(4, 1, 2, 0.5, 2), "k must be at least 1, not 0.5"),
        (bound_of(4, 1, 2, 2, -1), "n must be at least 0, not -1"),
        (bound_of(4, 1, 2, 2, None), "n must be a number, not None"),
        (
            lambda: ks.KautzSingleton(5, 2, 3, points=3),
            "expected a collection of point numbers, not 3",
        ),
        (lambda: ks.read_design(None), "expected the name of a file, not None"),
        (lambda: ks.write_design(SMALL, None), "expected the name of a file, not None"),
        (lambda: ks.write_design(SMALL, "\0"), "expected the name of a file, not '\\x00'"),
    ],
)
def test_refusals(call, said):
    with pytest.raises(ks.InputError) as refusal:
        call()
    assert str(refusal.value) == said


def test_the_bound_takes_a_whole_float_and_any_n():
    assert bound_of(4.0, 0, 2, 2, 2)() == bound_of(4, 0, 2, 2, 2)() == pytest.approx(5)
    assert bound_of(4, 0, 2, 2, 10**30)() == pytest.approx(4)


def test_the_bound_takes_a_k_that_is_not_whole():
    assert bound_of(4, 24, 2, 1.5, 2)() == pytest.approx(4 * exp(-24 / (16 * 1.5)) + 4 / 2**2)


def test_whatever_has_the_right_attributes_will_do():
    given = SimpleNamespace(items=2**9000, defectives=0, q=41, k=1.67, n=16, note="")
    assert ks.theorem1_failed_hypotheses(given) == ["N = q^k", "n ≤ 2d"]
    assert ks.theorem1_bound(given) > 2**9000
    design = SimpleNamespace(items=25, tests=15, weight=3, supports=SMALL.supports)
    assert ks.measure(design, [7]) == {2, 8, 14}
    assert ks.RecursiveDesign(1, np.array([ks.Level(ks.IndividualTesting(4), 1)])).tests == 4


def test_the_older_generator_cannot_draw_a_near_constant_design():
    with pytest.raises(ks.InputError, match="rng must be like"):
        ks.near_constant_design(5, 2, 1, np.random.RandomState(0))
