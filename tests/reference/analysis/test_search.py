"""The parts of the planner, each against a plain version of itself."""

from fractions import Fraction
from itertools import product
from math import ceil, comb, log, log2

import gmpy2
import pytest
from scipy import stats

import kautz_singleton as ks
from kautz_singleton.analysis import exposure, paper_rule, planner, risk, search
from kautz_singleton.analysis.counts import Distribution
from kautz_singleton.analysis.exposure import Exposure, Shape
from kautz_singleton.analysis.search import Choice, Space
from kautz_singleton.spec.construction import dimension
from kautz_singleton_checks.catalog.fields import orders_up_to

NONE, TENTH = Fraction(0), Fraction(1, 10)


def test_the_smallest_disjunct_code():
    orders = orders_up_to(130)
    for items, d, pool, layers in product(
        (3, 4, 5, 8, 9, 27, 64, 100), (1, 2, 3, 5), (None, 3, 8, 9, 16), (3, 99)
    ):
        codes = [
            Shape(q, k, n, n > q)
            for q, k in product(orders, range(2, 8))
            for n in [d * (k - 1) + 1]
            if q**k >= items and n <= min(q + 1, layers)
            if max(ceil(items / q), q ** (k - 1) * (n > q)) <= (pool or 10**99)
        ]
        least = min((code.q * code.n for code in codes), default=None)
        found = search.smallest_disjunct(items, d, Space(least or 10**6, layers, pool))
        assert found == (least and Choice(least, 0, None, None))
        assert found is None or (found.code in codes and found.threshold == found.code.n)


def test_a_layer_carries_no_more_than_its_entropy():
    for q, d in product((4, 9, 10, 25, 100), (1, 4, 5, 12)):
        entropy = q * stats.entropy([share := min(d / q, 0.5), 1 - share], base=2)
        assert search._layer_capacity(q, d) == pytest.approx(entropy)
        assert log2(sum(comb(q, size) for size in range(d + 1))) <= entropy + 1e-9


@pytest.mark.parametrize(
    ("items", "d", "p"),
    [(25, 2, TENTH), (25, 1, TENTH), (343, 4, NONE), (9, 1, Fraction(2, 5)), (4, 4, TENTH)],
)
def test_infinity_takes_its_best_threshold(items, d, p):
    q = {25: 5, 343: 7, 9: 3, 4: 2}[items]
    k, given = dimension(q, items), risk.plain_risk(items, d, p)
    best = ks.analyze(
        ks.KautzSingleton(q, k, q + 1, points=[*range(q), "inf"]), d, noise=p
    ).best_threshold
    bound = given.bounds(Shape(q, k, q + 1, True))[best]
    found = search._with_infinity(
        given, Fraction(int(bound.numerator), int(bound.denominator)), q, k
    )
    assert (found.threshold, found.estimate) == (best, pytest.approx(float(bound)))


def test_a_plan_within_limits_on_pools_and_tests_is_the_smallest():
    found = ks.plan(500, 10, "0.25", max_pool_size=400, max_tests_per_item=30)
    codes = (
        Shape(q, dimension(q, 500), n)
        for q in orders_up_to(50)
        for n in range(3, 1 + min(q, 150 // q))
    )
    enough = (code for code in codes if risk.plain_risk(500, 10, NONE).bound(code, code.n) <= 0.25)
    assert found.design.tests == min(code.q * code.n for code in enough)


def test_the_majority_rule_and_the_best_threshold():
    given = risk.plain_risk(1000, 1, TENTH)
    for majority in (False, True):
        pairs = [
            (n, t) for n in range(1, 30) for t in range(n + 1) if not majority or 2 * t == n + 1
        ]
        n = next(n for n, t in pairs if given.bounds(Shape(1000, 1, n))[t] <= 0.01)
        found = search.fewest_repeats(given, Fraction(1, 100), n, majority)
        assert (found.code, found.tests) == (Shape(1000, 1, n), 1000 * n)
        assert found.estimate == pytest.approx(float(given.bounds(found.code)[found.threshold]))
        assert search.fewest_repeats(given, Fraction(1, 100), n - 1, majority) is None


def test_the_papers_verdicts_and_levels():
    given = ks.Parameters(16, 1, 4, 2, 4)
    assert paper_rule.verdict(given, NONE) == paper_rule.Verdict(
        1, ks.theorem1_bound(given), ["n ≤ 2d"]
    )
    assert paper_rule.verdict(given, TENTH) == paper_rule.Verdict(
        2, ks.theorem2_bound(given, TENTH), ["q ≥ 24d"]
    )
    assert paper_rule.level(ks.Parameters(16, 1, 4, 3, 4), 9, NONE).design == ks.KautzSingleton(
        4, 3, 4, items=9
    )
    assert ks.plan(500, 10, 0.01, rule="paper").design.items == 500
    for hundredths in range(3, 40):
        design, _ = paper_rule.recursive(3, 3, Fraction(hundredths, 100), TENTH)
        least = ceil(log(300 / hundredths) / 0.32)
        assert design.weight == least + 1 - least % 2


def test_small_cases_of_the_analysis():
    assert exposure.shape_of(ks.IndividualTesting(1, 3)) == Shape(2, 1, 3)
    assert [exposure.is_exact(Shape(3, k, 3, True), 2) for k in (1, 2)] == [True, False]
    base = ks.RecursiveDesign(1, [ks.Level(ks.IndividualTesting(4, 3), 3)])
    assert ks.analyze(base, 1, noise=0.1).expected_false_positives == Fraction(3, 1000)
    large = ks.analyze(ks.IndividualTesting(4, 3000), 1, threshold=7)
    assert large == ks.Analysis(0, 0, 0, True, 7, 7)


def test_a_code_is_nil_exactly_when_it_is_disjunct_by_its_parameters():
    given = risk.plain_risk(2**40, 3000, NONE)
    code = Shape(2**14, 3, 6002)
    assert [given.is_nil(code, t) for t in (6000, 6001, 6002, 6003)] == [False, True, True, False]
    assert given.bound(code, 6001) == 0
    with pytest.raises(ks.LimitError):
        given.bound(code, 6000)


def test_the_worst_case_argument_decides_for_a_noisy_truncated_design():
    # The defective shares one test at most with each of five items. The other four must flip.
    design = ks.KautzSingleton(5, 2, 5, items=6)
    found = ks.analyze(design, 1, noise=0.1, threshold=5)
    assert found.expected_false_positives == 5 * (1 - TENTH) * TENTH**4
    assert not ks.analyze(design, 1).shared_tests
    assert max(exposure.tail_bounds(Shape(5, 2, 3), Exposure(6, 5, 4), NONE)) == 1
    assert exposure.paddings(Shape(5, 3, 4, True), Exposure(7, 6, 1)) == [
        exposure.Padding(2, 10, 1)
    ]


def test_a_majority_is_not_always_the_best_threshold():
    given = risk.plain_risk(10**4, 1, TENTH)
    best, majority = (
        search.fewest_repeats(given, Fraction(1, 100), 99, rule) for rule in (False, True)
    )
    assert best.threshold > best.code.n // 2 + 1
    assert majority.code.n == 2 * majority.threshold - 1 > best.code.n
    base = planner._levels([10**4], 1, Fraction(1, 100), TENTH).design.levels[0]
    assert base.threshold == majority.threshold


def test_the_ends_of_the_searched_ranges():
    assert list(search.orders(2, 5)) == [2, 3, 4, 5]
    assert search.smallest_disjunct(4, 1, Space(4)).code == Shape(2, 2, 2)
    assert search.smallest_disjunct((2**32 - 5) ** 2, 1, Space(2**53, 2)).code.q == 2**32 - 5
    assert ks.plan(2**53, 1, 0, max_tests_per_item=1).design == ks.IndividualTesting(2**53)
    assert ks.plan(2**60, 1, 0.5, max_tests_per_item=2).design.k == 2


def test_noise_past_the_limit_is_refused_only_if_pooling_could_win(monkeypatch):
    monkeypatch.setattr(planner, "MAX_REPEATS", 4)
    assert ks.plan(5, 1, 0.05, noise=0.1).design == ks.IndividualTesting(5, 5)
    with pytest.raises(
        ks.LimitError, match=r"^the number of tests per item that this noise needs is 5,"
    ):
        ks.plan(6, 1, 0.06, noise=0.1)


def test_a_choice_carries_its_risk_to_break_ties():
    given = risk.plain_risk(500, 10, NONE)
    found = search.fewest_layers(given, Fraction(1, 100), 23, 2, range(2, 24))
    assert found.estimate == pytest.approx(float(given.bound(Shape(23, 2, 8), 8)))


def test_infinity_is_tried_when_it_alone_fits():
    given, only = risk.plain_risk(7**3, 4, NONE), Space(56, 8, fewest_layers=8)
    assert search.smallest_code(given, TENTH, only).code == Shape(7, 3, 8, True)
    # The largest field that is searched is the last below N.
    found = search.smallest_code(risk.plain_risk(8, 1, NONE), TENTH, Space(99, 2, most_in_pool=2))
    assert found.code == Shape(4, 2, 2)
    found = search.smallest_code(risk.plain_risk(3, 1, NONE), TENTH, Space(99))
    assert found.code == Shape(2, 2, 2)


def test_the_budget_grows_until_the_largest_field_has_all_its_layers(monkeypatch):
    monkeypatch.setattr(search, "MAX_ORDER", 23)
    found = search.smallest_code(risk.plain_risk(500, 10, NONE), Fraction(1, 100), Space(999, 8))
    assert found.code == Shape(23, 2, 8)


def test_unlikely_draws_do_not_hide_the_likely_ones_after_them():
    given, code = risk.plain_risk(102, 50, NONE), Shape(101, 2, 30)
    estimates = search._estimates(given, code, range(30, 31), optimistic=False)[30]
    assert estimates[30] == pytest.approx(float(given.bound(code, 30)))
    assert estimates[30] < 1


def test_the_floats_ignore_the_callers_precision():
    with gmpy2.context(precision=4):
        assert list(search._floats(Distribution([1, 2], 3))) == [1 / 3, 2 / 3]


def test_a_code_is_found_where_testing_alone_is_past_the_limit(monkeypatch):
    free = ks.plan(300, 1, 0.1, noise=0.01)
    monkeypatch.setattr(planner, "MAX_TESTS", 299)
    assert ks.plan(300, 1, 0.1, noise=0.01) == free


def test_the_search_keeps_to_its_space_and_to_codes_that_pool():
    given = risk.plain_risk(9, 1, NONE)
    assert search.smallest_code(given, TENTH, Space(99, fewest_layers=3)).code == Shape(3, 2, 3)
    # Two layers of GF(3) would do, but that is individual testing.
    assert search.smallest_code(risk.plain_risk(3, 2, NONE), TENTH, Space(99, 2)) is None


@pytest.mark.parametrize("d", [3, 5])
def test_with_a_defective_on_every_other_column_all_tests_are_positive(d):
    crowded = Exposure(4, pool=9, random=d, per_column=3)
    _, tails = next(search._tail_estimates(Shape(2, 2, 2), crowded, NONE, range(2, 3), True))
    assert list(tails) == [1, 1, 1]
