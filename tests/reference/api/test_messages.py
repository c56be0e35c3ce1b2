"""A refusal's whole message is behaviour too: it is all that the user has to go on."""

import numpy as np
import pytest

import kautz_singleton as ks
from kautz_singleton.basics import arguments
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.designs.kautz_singleton import ReedSolomon

RNG = np.random.default_rng(0)
KS, ALONE = ks.KautzSingleton, ks.IndividualTesting


def stack(d, *designs):
    return ks.RecursiveDesign(d, [ks.Level(design, 1) for design in designs])


def out_of_range(what, low, high=None):
    allowed = f"at least {low}" if high is None else f"from {low} to {high}"
    return f"{what} is out of range: it must be {allowed}"


def past(what, size, limit):
    return f"{what} is {size}, past the limit of {limit}"


def no_number(name):
    return f"{name} must be a number, not 'x'"


CELLS = "the number of cells in the matrix"
NO_DESIGN = (
    "meets the target, not even testing each item alone: "
    "allow more tests per item, or a larger error"
)

REFUSALS = [
    (lambda: CheckedField(1), out_of_range("q = 1", 2)),
    (lambda: CheckedField(2**32), past("the field order q", 2**32, 2**32 - 1)),
    (lambda: CheckedField(4, [1, 2, 1]), out_of_range("modulus coefficient 2", 0, 1)),
    (
        lambda: CheckedField(9, [1, 1]),
        "the modulus of GF(9) must be monic of degree 2: "
        "3 coefficients from the constant term up, the last of them 1",
    ),
    (lambda: ReedSolomon(CheckedField(5), 0, (0,)), out_of_range("k = 0", 1)),
    (lambda: ReedSolomon(CheckedField(5), 1, (5,)), out_of_range("evaluation point 5", 0, 4)),
    (lambda: KS(5, 0, 3), out_of_range("k = 0", 1)),
    (lambda: KS(5, 1, 0), out_of_range("n = 0", 1)),
    (lambda: KS(5, 8193, 3), past("k", 8193, 8192)),
    (lambda: KS(5, 1, 1, points=[-1]), out_of_range("evaluation point -1", 0, 4)),
    (
        lambda: KS(5, 2, 6),
        "n = 6 is too large: GF(5) has 5 evaluation points, "
        'or 6 if they are listed and "inf" is among them',
    ),
    (lambda: KS(2**17, 1, 100_001), past("the number of layers n", 100_001, 100_000)),
    (lambda: KS(5, 2, 3, items=26), "N = 26 is above q^k = 25: raise q or k"),
    (lambda: KS(5, 2, 3).column(25), out_of_range("item 25", 0, 24)),
    (lambda: KS(256, 4, 4).matrix(), past(CELLS, 2**42, 5 * 10**8)),
    (lambda: ALONE(0), out_of_range("N = 0", 1)),
    (lambda: ALONE(2**8192 + 1), past("the number of items N", "about 2^8192", "2^8192")),
    (lambda: ALONE(2, 0), out_of_range("repeats 0", 1)),
    (lambda: ALONE(2, 100_001), past("the number of repeats", 100_001, 100_000)),
    (lambda: ALONE(2**53, 2), past("the number of tests", 2**54, 2**53)),
    (lambda: ks.MatrixDesign([[1], [1, 0]]), "the rows of a matrix must all have the same length"),
    (
        lambda: ks.MatrixDesign([1]),
        "a matrix must have two dimensions, with a test and an item at least",
    ),
    (lambda: ks.MatrixDesign([[2]]), "every entry of a matrix must be 0 or 1"),
    (
        lambda: ks.MatrixDesign(np.broadcast_to(True, (10**5, 10**5))),
        past(CELLS, 10**10, 5 * 10**8),
    ),
    (lambda: ks.random_defectives(4, -1, RNG), out_of_range("d = -1", 0, 4)),
    (lambda: ks.random_defectives(10**9, 10**8, RNG), past("d", 10**8, 10**7)),
    (lambda: ks.measure(ALONE(3), 5), "expected a collection of item numbers, not 5"),
    (
        lambda: ks.measure(ALONE(3), [0, 0, 1]),
        "expected item numbers, not a 0/1 vector: pass numpy.flatnonzero of it",
    ),
    (lambda: ks.measure(ALONE(3), [], noise="x"), no_number("the noise p")),
    (
        lambda: ks.measure(ALONE(3), [], noise="0." + "7" * 99),
        "the noise p must be at least 0 and below 1/2, not 0." + "7" * 58,
    ),
    (
        lambda: ks.measure(ALONE(3), [], noise="1e-4001"),
        "the exponent of the noise p is past the limit of ±4000",
    ),
    (
        lambda: ks.measure(ALONE(3), [], noise=0.1),
        "a noisy measurement needs rng, such as numpy.random.default_rng(seed)",
    ),
    (
        lambda: ks.measure(ALONE(10**8), [], noise=0.1, rng=RNG),
        past("the number of noisy tests", 10**8, 10**7),
    ),
    (lambda: ks.covering_fraction(ALONE(3), 4), out_of_range("d = 4", 0, 3)),
    (
        lambda: ks.covering_fraction(ALONE(10**6), 1),
        past("the number of items to enumerate", 10**6, 10**5),
    ),
    (
        lambda: ks.covering_fraction(ALONE(10**5), 1),
        past("the number of comparisons, N·C(N, d),", 10**10, 3 * 10**9),
    ),
    (lambda: ks.is_disjunct(ALONE(3), -1), out_of_range("d = -1", 0)),
    (lambda: ks.is_almost_disjunct(ALONE(3), -1, 0), out_of_range("d = -1", 0)),
    (lambda: ks.is_almost_disjunct(ALONE(3), 1, "x"), no_number("epsilon")),
    (
        lambda: ks.is_almost_disjunct(ALONE(3), 1, "2" * 99),
        "epsilon must be between 0 and 1, not " + "2" * 60,
    ),
    (lambda: ks.cover_decode(ALONE(3), [3]), out_of_range("test 3", 0, 2)),
    (
        lambda: ks.cover_decode(ALONE(10**10), []),
        past("the number of items to scan", 10**10, 10**9),
    ),
    (lambda: ks.threshold_decode(ALONE(3), [], -1), out_of_range("threshold -1", 0)),
    (lambda: ks.noisy_threshold(-1, 0), out_of_range("weight -1", 0)),
    (lambda: ks.noisy_threshold(1, 0, tau="x"), no_number("tau")),
    (lambda: ks.theorem1_parameters(9, 0, delta=1), out_of_range("d = 0", 1, 9)),
    (lambda: ks.theorem1_parameters(9, 1, delta="x"), no_number("delta")),
    (lambda: ks.theorem1_parameters(9, 1, error="x"), no_number("error")),
    (
        lambda: ks.theorem1_parameters(9, 1),
        "the theorems need either delta > 0 or an error with 0 < error < 1",
    ),
    (lambda: ks.bernoulli_design(9, 0, 1, RNG), out_of_range("t = 0", 1)),
    (lambda: ks.bernoulli_design(9, 5, 0, RNG), out_of_range("d = 0", 1, 9)),
    (lambda: ks.bernoulli_design(10**5, 10**5, 1, RNG), past(CELLS, 10**10, 5 * 10**8)),
    (lambda: ks.bernoulli_design(9, 5, 1, RNG, density="x"), no_number("density")),
    (lambda: ks.near_constant_design(9, 5, 1, RNG, draws=6), out_of_range("draws 6", 1, 5)),
    (lambda: ks.Level(None, 1), "a level must be a Kautz-Singleton design or individual testing"),
    (lambda: ks.Level(ALONE(2), 2), out_of_range("threshold 2", 0, 1)),
    (lambda: stack(0), out_of_range("max_defectives 0", 1)),
    (lambda: stack(1), "level 0 of a recursive design must be individual testing"),
    (
        lambda: stack(1, ALONE(2), ALONE(5)),
        "level 1 has 5 items: it must have more than the 2 of the level below, "
        "and at most the square of that",
    ),
    (
        lambda: stack(1, ALONE(2**51), ALONE(2**53)),
        past("the number of tests", 2**53 + 2**52, 2**53),
    ),
    (lambda: stack(1, *map(ALONE, range(2, 40))), past("the column weight", 2**24 - 1, 10**7)),
    (lambda: ks.recursive_decode(stack(1, ALONE(2)), [2]), out_of_range("test 2", 0, 1)),
    (
        lambda: ks.recursive_decode(stack(10**5, ALONE(32_000), ALONE(10**9)), range(64_000)),
        past("the number of candidates", 32_000**2, 10**9),
    ),
    (lambda: ks.analyze(ALONE(3), 4), out_of_range("d = 4", 0, 3)),
    (lambda: ks.analyze(ALONE(3), 1, threshold=-1), out_of_range("threshold -1", 0)),
    (
        lambda: ks.analyze(stack(1, ALONE(3)), 1, threshold=1),
        "a recursive design has its own thresholds, so it takes no other",
    ),
    (
        lambda: ks.analyze(ks.MatrixDesign([[1]]), 1),
        "an explicit matrix has no formula: `ks-check simulate` measures its error, "
        "and `ks-check matrix` finds its design if it has one",
    ),
    (
        lambda: ks.analyze(ALONE(3, 2049), 1, noise=0.1),
        past("the number of layers to analyze", 2049, 2048),
    ),
    (
        lambda: ks.analyze(KS(256, 8, 9), 10**5),
        past(
            "the length of the exact numbers, d·log₂ N + n·log₂(p's denominator),", 6400000, 2**20
        ),
    ),
    (
        lambda: ks.analyze(KS(2048, 8, 2000), 1000),
        past("the work, n² times the length of the exact numbers,", 352 * 10**9, 2**36),
    ),
    (lambda: ks.plan(9, 0, 0.1), out_of_range("d = 0", 1, 9)),
    (lambda: ks.plan(9, 1, "x"), no_number("the error target")),
    (lambda: ks.plan(9, 1, 1), "the error target must be below 1, which any design meets"),
    (
        lambda: ks.plan(9, 1, 0, noise=0.1),
        "with noise no design has error 0, since every test may flip",
    ),
    (lambda: ks.plan(9, 1, 0, rule="paper"), "the paper's rule needs an error target above 0"),
    (
        lambda: ks.plan(9, 1, 0, recursive=True, max_pool_size=3),
        "limits on pools and tests per item are for plain certified plans only",
    ),
    (lambda: ks.plan(9, 1, 0, max_pool_size=0), out_of_range("the largest pool 0", 1)),
    (lambda: ks.plan(9, 1, 0, max_tests_per_item=0), out_of_range("the most tests per item 0", 1)),
    (
        lambda: ks.plan(2**60, 1, 0, max_tests_per_item=1),
        f"no design with at most 1 tests per item {NO_DESIGN}",
    ),
    (
        lambda: ks.plan(2**60, 1, 0, max_pool_size=1),
        f"no design with at most 100000 tests per item and pools of at most 1 items {NO_DESIGN}",
    ),
    (
        lambda: ks.plan(2**60, 1, 0.5, max_pool_size=1),
        f"no design with at most 1024 tests per item and pools of at most 1 items {NO_DESIGN}",
    ),
    (lambda: ks.plan(10**9, 10**4, 0.1), past("d·log₂ N", 300_000, 2**16)),
    (lambda: ks.plan(2**900, 1, 0.5), past("log₂(N / error)", 901, 900)),
    (lambda: ks.plan(9, 1, 0.1, noise="1e-21"), past("the denominator of p", 10**21, 10**20)),
]


@pytest.mark.parametrize(("call", "message"), REFUSALS)
def test_the_whole_message(call, message):
    with pytest.raises(ks.InputError) as raised:
        call()
    assert str(raised.value) == message
    assert isinstance(raised.value, ks.LimitError) == ("past the limit" in message)


def test_long_values_are_cut_short():
    values = [2**128 - 1, 2**128, -(2**128) - 1, "x" * 58, "x" * 59]
    assert [arguments.shown(value) for value in values] == [
        str(2**128 - 1),
        "2^128",
        "about -2^128",
        f"'{'x' * 58}'",
        f"'{'x' * 56}...",
    ]
