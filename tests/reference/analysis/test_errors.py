import math
from fractions import Fraction
from itertools import combinations, permutations, product
from math import comb

import pytest
from scipy import stats

import kautz_singleton as ks
import naive
from commands import ref
from kautz_singleton.analysis import counts, exposure, risk
from kautz_singleton.analysis.exposure import Exposure, Padding, Shape
from kautz_singleton.basics.printing import four_digits, json_number
from kautz_singleton_checks.claims.ours import formulas
from published import ENUMERATED


@pytest.mark.parametrize("row", ENUMERATED)
def test_the_enumerated_false_positives(row):
    code, items, d, sets, wrong, false_positives = row
    found = ks.analyze(ks.KautzSingleton(*code, items=items), d)
    assert found.exact == (items != 17) == (found.shared_tests is not None)
    assert (found.expected_false_positives == Fraction(false_positives, sets)) == found.exact
    assert found.expected_false_positives >= Fraction(false_positives, sets)
    assert (found.expected_false_negatives, found.threshold) == (0, code[2])
    assert Fraction(wrong, sets) <= found.error_bound == min(1, found.expected_false_positives)


def test_the_known_noisy_values():
    found = ks.analyze(ks.KautzSingleton(5, 2, 4), 2, noise=0.1)
    assert (found.threshold, found.best_threshold, found.exact) == (3, 4, True)
    assert found.expected_false_positives == Fraction(15747, 10000)
    assert found.expected_false_negatives == Fraction(523, 5000)
    assert type(found.error_bound.numerator) is int


@pytest.mark.parametrize(
    "row",
    [
        (3, 3, 3, 18, 3),
        (4, 2, 3, 16, 0),
        (4, 2, 5, 16, 3, True),
        (3, 1, 3, 2, 1, True),
        (2, 2, 2, 4, 4),
        (5, 3, 4, 5, 2),
    ]
    + [
        (4, 3, 4, items, 2, infinity, False)
        for items in (3, 7, 16, 17, 40, 63)
        for infinity in (False, True)
    ],
)
def test_against_enumeration(row):
    assert set(formulas.against_enumeration(*row)) == {None}


def test_the_truncation_bound_is_the_formula_at_its_best_m():
    q, k, n, items, d = 11, 2, 6, 57, 7
    padded = ks.KautzSingleton(q, k, n, items=66)
    each = [
        ks.analyze(padded, m).shared_tests[n] / stats.hypergeom.sf(d - 1, 65, 56, m)
        for m in range(d, 17)
    ]
    found = ks.analyze(ks.KautzSingleton(q, k, n, items=items), d)
    assert float(found.shared_at_least[n]) == pytest.approx(min(each))


@pytest.mark.parametrize("d", [1, 2, 30])  # With more extra draws than d, and with fewer.
def test_the_chance_of_enough_real_draws_is_hypergeometric(d):
    found = exposure.draws(Exposure(100, pool=600, random=d, per_column=9), Padding(2, 101, 0))
    assert len(found) > 2
    for m, chance in found:
        assert float(chance) == pytest.approx(stats.hypergeom.sf(d - 1, 900, 600, m))
    assert exposure.draws(Exposure(5, pool=4, random=3), Padding(2, 6, 0)) == [
        (3, Fraction(2, 5)),
        (4, 1),
    ]
    assert exposure.draws(Exposure(3, pool=8, random=5, per_column=4), Padding(1, 3, 0)) == [(2, 1)]


def test_no_bound_on_a_tail_is_above_1():
    assert ks.analyze(ks.KautzSingleton(101, 2, 3, items=102), 20).shared_at_least[0] == 1
    assert exposure.tail_bounds(Shape(101, 2, 3), Exposure(102, 101, 20), Fraction(0))[0] == 1


def test_when_all_are_defective_an_item_shares_tests_with_all_the_others():
    everyone, but_one = (ks.analyze(ks.KautzSingleton(7, 2, 7, items=8), d) for d in (8, 7))
    assert (everyone.shared_at_least, everyone.error_bound) == (but_one.shared_at_least, 0)
    assert risk.plain_risk(8, 8, Fraction(0)).groups[0].arguments[0] == (0, Exposure(8, 7, 7))


def test_which_layers_are_assumed_hit_and_how_far_a_design_is_padded():
    pair = Exposure(30, pool=20, random=1, fixed=2)
    assert exposure.paddings(Shape(5, 4, 5), pair) == [Padding(3, 50, 4)]
    assert exposure.paddings(Shape(5, 3, 5, True), pair) == [Padding(3, 50, 5)]
    assert exposure.paddings(Shape(4, 3, 5, True), Exposure(16, 9, 1, 1)) == [
        Padding(2, 16, 2),
        Padding(3, 64, 2),
    ]
    assert exposure.paddings(Shape(5, 3, 5, True), Exposure(9, 0, 0)) == [
        Padding(2, 10, 0),
        Padding(3, 125, 0),
    ]


@pytest.mark.parametrize(
    "sizes", [[3, 7], [2, 4, 10], [4, 13, 150], [3, 9, 81], [3, 9, 11], [2, 3, 9, 50]]
)
def test_each_copys_reach_and_items_per_column_hold_for_the_real_halves(sizes):
    items, risks, views = sizes[-1], risk.level_risks(sizes, 3, Fraction(0)), [range(sizes[-1])]
    for level in range(len(sizes) - 1, 0, -1):
        half, groups = sizes[level - 1], risks[level].groups
        claimed = sorted(
            (e.per_column, e.size) for g in groups for e in [g.arguments[1][1]] * g.number
        )
        spelled = [(max(v) // half) * half + max(x % half for x in v) + 1 for v in views]
        real = sorted(
            (max(map(list(v).count, v)), min(s, sizes[level]))
            for v, s in zip(views, spelled, strict=True)
        )
        assert len(claimed) == len(real)
        assert any(
            all(c[0] >= r[0] and c[1] >= r[1] for c, r in zip(order, real, strict=True))
            for order in permutations(claimed)
        )
        assert sizes != [3, 9, 81] or claimed == real
        for group in groups:
            size, per_column = group.arguments[1][1].size, group.arguments[1][1].per_column
            assert group.arguments == (
                (6, Exposure(size, items - per_column - 2, 1, 2, per_column)),
                (size - 1, Exposure(size, items - per_column, 3, 0, per_column)),
                (min(6, size - 1), Exposure(size, 0, 0, 3)),
            )
        views = [[divmod(x, half)[part] for x in v] for v in views for part in (0, 1)]
    assert risks[0].groups == (
        risk.Copies(len(views), ((sizes[0] - 1, Exposure(sizes[0], 0, 0)),)),
    )


def test_the_exposure_of_a_half_bounds_its_enumerated_chance():
    design, items, d = ks.KautzSingleton(3, 2, 3, items=7), 20, 3
    columns = [design.column(value) for value in range(7)]
    bounds = exposure.tail_bounds(
        Shape(3, 2, 3), Exposure(7, items - 3, d, per_column=3), Fraction(0)
    )
    for half, value in product((lambda i: i // 3, lambda i: i % 7), range(7)):
        sets = list(combinations([i for i in range(items) if half(i) != value], d))
        shared = [len(columns[value] & naive.union(columns, map(half, s))) for s in sets]
        assert all(Fraction(sum(s >= t for s in shared), len(sets)) <= bounds[t] for t in range(5))
    assert 0 < bounds[3] < 1


def test_a_disjunct_design_has_error_exactly_0():
    for options in [{}, {"items": 1000}, {"items": 1000, "points": [*range(8), "inf"]}]:
        found = ks.analyze(ks.KautzSingleton(16, 3, 9, **options), 4)
        assert (found.error_bound, found.exact) == (0, True)
    assert ks.analyze(ks.KautzSingleton(16, 3, 9), 5).error_bound > 0


def test_individual_testing_and_the_edges():
    found = ks.analyze(ks.IndividualTesting(10, 3), 4, noise=0.1, threshold=2)
    wrong = Fraction(28, 1000)  # Two or three flips of three.
    assert found == ks.Analysis(
        6 * wrong, 4 * wrong, 10 * wrong, True, 2, 2, (1, 0, 0, 0), (1, 0, 0, 0)
    )
    assert ks.analyze(ks.IndividualTesting(1), 1).error_bound == 0
    assert ks.analyze(ks.KautzSingleton(5, 2, 3), 2, threshold=9).expected_false_negatives == 2
    assert ks.analyze(ks.KautzSingleton(5, 2, 3), 2, threshold=0).expected_false_positives == 23


def test_a_recursive_bound_adds_up_its_copies():
    base, top = ks.Level(ks.IndividualTesting(4, 5), 3), ks.Level(ks.IndividualTesting(16, 7), 4)
    five, seven = (
        Fraction(sum(comb(r, j) * 9 ** (r - j) for j in range(r // 2 + 1, r + 1)), 10**r)
        for r in (5, 7)
    )
    bound = 2 * (3 + 2) * five + (2 + 2) * seven
    assert ks.analyze(ks.RecursiveDesign(3, [base, top]), 2, noise=0.1) == ks.Analysis(
        9 * bound, 2 * bound, bound, False
    )
    assert ks.analyze(ks.RecursiveDesign(2, [base, top]), 2) == ks.Analysis(0, 0, 0, True)
    assert ks.analyze(ks.RecursiveDesign(4, [base, top]), 5) == ks.Analysis(11, 5, 1, False)
    assert ks.analyze(ks.RecursiveDesign(2, [base, top]), 2, noise=0.4).error_bound == 1
    assert ks.analyze(ks.RecursiveDesign(1, [base]), 2, noise=0.1).error_bound == 4 * five
    with pytest.raises(ks.InputError, match="its own thresholds"):
        ks.analyze(ks.RecursiveDesign(1, [base]), 1, threshold=1)


@pytest.mark.parametrize(
    ("design", "d", "options", "cause"),
    [
        (ks.MatrixDesign([[1]]), 1, {}, "ks-check simulate"),
        (ks.IndividualTesting(5), 6, {}, "d = 6 is out of range"),
        (ks.IndividualTesting(5), -1, {}, "d = -1 is out of range"),
        (ks.IndividualTesting(5), 1, {"threshold": -1}, "threshold -1 is out of range"),
        (ks.IndividualTesting(5, 2049), 1, {"noise": 0.1}, "layers to analyze is 2049"),
        (ks.KautzSingleton(256, 8, 9), 10**9, {}, "length of the exact numbers.* is 64000000000"),
        (ks.KautzSingleton(2048, 8, 2000), 1000, {"noise": 0.1}, "the work.* is 384000000000"),
    ],
)
def test_bad_input_names_its_cause(design, d, options, cause):
    with pytest.raises(ks.InputError, match=cause):
        ks.analyze(design, d, **options)


def test_bounds_are_rounded_up_when_printed():
    for value in (
        Fraction(1, 3),
        Fraction(1, 10),
        Fraction(2, 3),
        Fraction(1, 10**400),
        Fraction(1, 2),
    ):
        for shown in (repr(json_number(value, True)), four_digits(value, True)):
            assert value <= Fraction(shown) <= value * Fraction(1001, 1000) + Fraction(1, 10**300)
    assert (four_digits(Fraction(1, 3), False), four_digits(Fraction(10**5000), True)) == (
        "0.3333",
        "1e+5000",
    )


def test_the_command():
    design = ref(*"design --q 5 --k 2 --n 3 --items 17".split()).stdout
    found = ref.json("analyze", "-", "--defectives", 4, stdin=design)
    assert (found["exact"], found["shared_tests"], found["error_bound"]) == (False, None, 1)
    assert found["expected_false_positives"] > 2708 / 2380
    report = ref("analyze", "-", "--defectives", 4, stdin=design).stdout
    for said in ("false positives: at most", "vacuous", "N = q^k", "log₂ C(N, d) = 11.2"):
        assert said in report


@pytest.mark.parametrize(("n", "r"), [(8016, 501), (8032, 501), (2**40, 2001), (2**70, 1003)])
def test_a_long_binomial_coefficient(n, r):
    assert counts.choose(n, r) == math.comb(n, r)
