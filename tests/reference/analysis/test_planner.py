from fractions import Fraction
from functools import cache
from math import ceil, log, log2

import numpy as np
import pytest

import kautz_singleton as ks
from commands import ref
from kautz_singleton.analysis import planner, search
from kautz_singleton.analysis.exposure import Shape
from kautz_singleton.analysis.risk import level_risks, plain_risk
from kautz_singleton.spec.construction import dimension
from kautz_singleton_checks.catalog.fields import orders_up_to


@pytest.mark.parametrize(
    ("items", "d", "noise", "code", "threshold"),  # Ours, by a separate program.
    [
        (500, 10, 0, (23, 2, 8), 8),
        (10**4, 10, 0, (23, 3, 13), 13),
        (10**6, 100, 0, (125, 3, 31), 31),
        pytest.param(10**9, 100, 0, (181, 4, 30), 30, marks=pytest.mark.long),
        pytest.param(2**64, 200, 0, (263, 8, 78), 78, marks=pytest.mark.long),
        pytest.param(10**6, 100, 0.05, (193, 3, 53), 43, marks=pytest.mark.long),
    ],
)
def test_known_certified_designs(items, d, noise, code, threshold):
    found = ks.plan(items, d, 0.01, noise=noise)
    assert (found.design, found.threshold) == (ks.KautzSingleton(*code, items=items), threshold)
    assert (
        found.error_bound
        == ks.analyze(found.design, d, noise=noise, threshold=threshold).error_bound
    )


@cache
def least_bound(design, d, p):
    best = ks.analyze(design, d, noise=p).best_threshold
    return ks.analyze(design, d, noise=p, threshold=best).error_bound


def unpruned(items, d, error, p, pool, layers):
    """Go through every design in the order of its tests, and return the first that will do."""
    designs = [ks.IndividualTesting(items, repeats) for repeats in range(1, min(layers, 25) + 1)]
    for q in orders_up_to(items - 1):
        k = dimension(q, items)
        designs += [ks.KautzSingleton(q, k, n, items=items) for n in range(k, min(q, layers) + 1)]
        if k <= q + 1 <= layers:
            designs.append(ks.KautzSingleton(q, k, q + 1, items=items, points=[*range(q), "inf"]))
    for design in sorted(designs, key=lambda design: design.tests):
        meets = least_bound(design, d, p) <= Fraction(error)
        if meets and (pool >= items or design.matrix().sum(axis=1).max() <= pool):
            return design.tests
    return None


@pytest.mark.parametrize(
    ("items", "d", "error", "p"),
    [
        (items, d, error, 0)
        for items in (2, 16, 27, 70)
        for d in (1, 2, 5)
        for error in ("0", "0.02", "0.6")
        if d <= items
    ]
    + [
        (30, 1, "0.1", "0.05"),
        (60, 2, "0.05", "0.02"),
        (90, 3, "0.3", "0.1"),
        (8, 3, "0.1", "0.1"),
        (130, 2, "0.01", "0.01"),
        (70, 2, f"0.{'9' * 12}", 0),  # Next to no information is needed.
    ],
)
@pytest.mark.parametrize(("pool", "layers"), [(999, 999), (7, 999), (999, 4)])
def test_against_an_unpruned_search(items, d, error, p, pool, layers):
    expected = unpruned(items, d, error, p, pool, layers)
    options = {"noise": p, "max_pool_size": pool, "max_tests_per_item": layers}
    if expected is None:
        with pytest.raises(
            ks.InputError, match="no design with at most 4 tests per item and pools"
        ):
            ks.plan(items, d, error, **options)
    else:
        found = ks.plan(items, d, error, **options)
        assert found.design.tests == expected
        assert found.design.weight <= layers
        assert found.design.matrix().sum(axis=1).max() <= pool


@pytest.mark.parametrize(("q", "d", "error"), [(7, 4, 0.1), (11, 6, 0.01), (13, 7, 0.001)])
def test_the_point_at_infinity_is_used_where_it_saves_tests(q, d, error):
    found = ks.plan(q**3, d, error)
    assert (found.design.points, found.threshold) == ((*range(q), "inf"), q + 1)
    assert ks.plan(q**3, d, found.error_bound) == found


def test_a_target_on_the_very_edge_is_decided_exactly():
    bound = ks.plan(500, 10, 0.01).error_bound
    assert ks.plan(500, 10, bound).design.tests == 184
    assert ks.plan(500, 10, bound - Fraction(1, 10**40)).design.tests > 184


def test_a_plan_that_exact_arithmetic_does_not_confirm_is_not_returned(monkeypatch):
    monkeypatch.setattr(search, "_meets", lambda *_: True)
    with pytest.raises(RuntimeError, match="does not confirm"):
        ks.plan(20, 2, 0.001, noise=0.1)


@pytest.mark.parametrize("p", [Fraction(0), Fraction(1, 7)])
def test_the_guiding_floats_equal_the_exact_bounds(p):
    for risk in [plain_risk(300, 6, p), *level_risks([5, 23, 500], 5, p)[1:]]:
        k = dimension(9, risk.items)
        estimates = search._estimates(risk, Shape(9, k, 9), range(k, 10), optimistic=False)
        hopes = search._estimates(risk, Shape(9, k, 9), range(k, 10), optimistic=True)
        for n in range(k, 10):
            exact = np.array(risk.bounds(Shape(9, k, n))[:-1], dtype=float)
            assert estimates[n] == pytest.approx(exact, rel=1e-12)
            assert (hopes[n] <= exact * (1 + 1e-12)).all()


def test_the_orders_that_are_searched():
    assert list(search.orders(0, 4096)) == orders_up_to(4096)
    assert list(search.orders(4094, 4170)) == [4096, 4127, 4153]
    assert list(search.orders(2**32 - 9, 2**40)) == [2**32 - 5]


def test_error_0_gives_a_disjunct_design():
    found = ks.plan(16, 2, 0)
    assert (found.design.tests, found.error_bound) == (12, 0)
    assert ks.is_disjunct(found.design, 2)
    assert ks.plan(64, 2, 0).design.points == (0, 1, 2, 3, "inf")
    for recursive in (False, True):
        design = ks.plan(2**90, 2500, 0, recursive=recursive).design
        assert design.weight > 2500
        assert ks.analyze(design, 2500).error_bound == 0
    assert ks.plan(2**40, 2**14, 0).design.tests == 2**15 * (2**15 + 1)
    assert ks.plan(2**20, 2**11, 0).design == ks.IndividualTesting(2**20)
    assert search.smallest_disjunct(100, 3, search.Space(most_tests=39)) is None
    assert ks.plan(2000, 100, 0.01) == ks.Plan(ks.IndividualTesting(2000), 1, 0)


def test_the_papers_rule():
    found = ks.plan(500, 10, 0.01, rule="paper")
    assert (found.design.tests, found.threshold, found.failed_hypotheses) == (656, 16, ("N = q^k",))
    assert found.error_bound == 0
    raised = ks.plan(10**6, 2, 0.01, rule="paper")
    assert (raised.design.q, raised.design.k, raised.design.n) == (27, 5, 27)
    assert raised.failed_hypotheses == ("N = q^k", "n ≤ q", "n ≤ 2d")
    noisy = ks.plan(100, 2, 0.01, noise=0.45, rule="paper")
    assert (noisy.design.n, noisy.threshold, noisy.error_bound) == (3666, 1879, 1)
    assert "n ≤ 8d" in noisy.failed_hypotheses


def test_the_papers_recursive_rule():
    found = ks.plan(5000, 10, 0.01, recursive=True, rule="paper")
    levels = [level.design for level in found.design.levels]
    assert [design.items for design in levels] == [10, 100, 5000]
    assert [design.weight for design in levels] == [
        1,
        ceil(log2(100 * 800)),
        ceil(log2(10**4 * 200)),
    ]
    assert found.failed_hypotheses == ("level 1: N = q^k", "level 2: N = q^k", "level 2: n ≤ 2d")
    base = ks.plan(9, 3, 0.1, noise=0.1, recursive=True, rule="paper").design.levels[0]
    assert ceil(log(3 * 40) / 0.32) == 15
    assert base == ks.Level(ks.IndividualTesting(3, 15), 8)
    assert ks.plan(1, 1, 0.1, recursive=True, rule="paper").design.tests == 1


@pytest.mark.parametrize(
    ("items", "d", "error", "noise"),
    [
        (1, 1, 0.1, 0),
        (10, 2, 0, 0),
        (1000, 1, 0.1, 0),
        (10**7 + 3, 4, 0.01, 0),
        (10**5, 3, 0.01, 0.05),
        (2**128, 5, 0, 0),
        pytest.param(2**64, 12, 0.01, 0, marks=pytest.mark.long),
    ],
)
def test_recursive_plans_meet_the_target_and_decode(items, d, error, noise):
    found = ks.plan(items, d, error, noise=noise, recursive=True)
    design, rng = found.design, np.random.default_rng(0)
    assert found.error_bound == ks.analyze(design, d, noise=noise).error_bound <= error
    assert (design.items, design.max_defectives, found.threshold) == (items, d, None)
    assert design.levels[0].threshold == design.levels[0].design.repeats // 2 + 1
    assert ks.design_from_json(ks.design_to_json(design)) == design
    defectives = ks.random_defectives(items, d, rng)
    assert (
        ks.recursive_decode(design, ks.measure(design, defectives, noise=noise, rng=rng))
        == defectives
    )


def test_each_level_is_the_smallest_for_its_share_and_the_depth_is_the_best():
    found, spent = ks.plan(10**5, 6, 0.01, recursive=True), 0
    sizes = [level.design.items for level in found.design.levels]
    risks = level_risks(sizes, 6, Fraction(0))
    for number, (risk, level) in list(enumerate(zip(risks, found.design.levels, strict=True)))[1:]:
        copies = 2 ** (len(sizes) - 1 - number)
        share = (Fraction(1, 100) - spent) * copies / (2 * copies - 1)
        codes = [
            Shape(q, dimension(q, risk.items), n) for q in orders_up_to(60) for n in range(2, q + 1)
        ]
        fewer = [
            code for code in codes if code.k <= code.n and code.q * code.n < level.design.tests
        ]
        assert min(min(risk.bounds(code)) for code in fewer) > share
        spent += risk.bounds(Shape(level.design.q, level.design.k, level.design.n))[level.threshold]
    chain = [2, 3, 5, 18, 317, 10**5]
    depths = [planner._levels(chain[j:], 6, Fraction(1, 100), Fraction(0)) for j in range(5)]
    assert found.design.tests == min(plan.design.tests for plan in depths)


def test_the_copies_that_are_left_share_the_error_that_is_left_equally():
    sizes, copies, p = [3, 6, 32, 1000], [8, 4, 2, 1], Fraction(1, 50)
    risks, options = level_risks(sizes, 2, p), []
    for size, risk in zip(sizes, risks, strict=True):
        codes = [Shape(size, 1, n) for n in (1, 3, 5, 7)]
        for q in orders_up_to(min(size - 1, 13)) if size > sizes[0] else []:
            k = dimension(q, size)
            codes += [Shape(q, k, n) for n in range(k, min(q, 9) + 1)]
        options.append(sorted((code.q * code.n, min(risk.bounds(code))) for code in codes))
    for percent in range(1, 13):
        left = target = Fraction(percent, 100)
        found = planner._levels(sizes, 2, target, p)
        for number, level in enumerate(found.design.levels):
            share = left * copies[number] / sum(copies[number:])
            tests, bound = next(option for option in options[number] if option[1] <= share)
            assert level.design.tests == tests
            left -= bound
        assert found.error_bound == target - left


def test_a_recursive_plan_keeps_to_the_limit_on_layers(monkeypatch):
    monkeypatch.setattr(planner, "MAX_PLANNED_LAYERS", 3)
    levels = ks.plan(10**5, 6, 0.01, recursive=True).design.levels
    assert max(level.design.weight for level in levels) <= 3


def test_a_recursive_plan_that_cannot_be_met_says_so(monkeypatch):
    monkeypatch.setattr(planner, "MAX_PLANNED_LAYERS", 3)
    said = "no recursive design with at most 3 layers in each level meets the target: allow a"
    with pytest.raises(ks.InputError, match=f"^{said} larger error$"):
        ks.plan(1000, 3, 0.01, noise=0.2, recursive=True)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((100, 0, 0.1), {}, "d = 0 is out of range"),
        ((100, 101, 0.1), {}, "d = 101 is out of range"),
        ((100, 2, 1), {}, "must be below 1"),
        ((100, 2, 2), {}, "error target must be between 0 and 1"),
        ((100, 2, 0), {"noise": 0.1}, "with noise no design has error 0"),
        ((100, 2, 0), {"rule": "paper"}, "needs an error target above 0"),
        ((100, 2, 0.1), {"rule": "best"}, "certified, proved or paper, not 'best'"),
        ((100, 2, 0.1), {"max_pool_size": 0}, "the largest pool 0 is out of range"),
        ((100, 2, 0.1), {"max_tests_per_item": 0}, "tests per item 0 is out of range"),
        ((100, 2, 0.1), {"recursive": True, "max_pool_size": 5}, "plain certified plans only"),
        ((100, 2, 0.1), {"rule": "paper", "max_tests_per_item": 5}, "plain certified plans only"),
        ((2**100, 9, 0.1), {"max_tests_per_item": 2}, "at most 2 tests per item meets"),
        ((2**100, 9, 0), {"max_pool_size": 2}, "pools of at most 2 items"),
        ((10**9, 10**4, 0.1), {}, "d·log₂ N is 300000, past the limit"),
        ((2**900, 2, 0.1), {}, r"log₂\(N / error\) is 904, past the limit"),
        ((100, 2, 0.1), {"noise": "1e-21"}, "denominator of p"),
        ((10**6, 9, 0.01), {"noise": 0.4}, "this noise needs .* past the limit"),
    ],
)
def test_an_impossible_request_says_why(arguments, options, cause):
    with pytest.raises(ks.InputError, match=cause):
        ks.plan(*arguments, **options)


def test_a_saved_plan_decodes_with_its_own_threshold(tmp_path):
    path = tmp_path / "plan.json"
    planned = ref.json(
        "plan", *"--items 2000 --defectives 3 --error 1e-4 --noise 0.05 -o".split(), path
    )
    assert (
        planned["error_bound"]
        == ref.json("analyze", path, "--defectives", 3, "--noise", 0.05)["error_bound"]
    )
    outcome = ref("measure", path, 5, 77, 1999, "--noise", 0.05, "--seed", 1).stdout
    for flags in ([], ["--noise", 0.05]):
        found = ref.json("decode", path, "-", *flags, stdin=outcome)
        assert (found["defectives"], found["threshold"]) == (
            ["5", "77", "1999"],
            planned["threshold"],
        )
    assert (
        "each item alone"
        in ref("plan", *"--items 2000 --defectives 100 --error 0.01".split()).stdout
    )
    assert (
        "n ≤ q"
        in ref("plan", *"--items 1e6 --defectives 2 --error 0.01 --rule paper".split()).stdout
    )


def test_exact_arithmetic_decides_a_tie_in_testing_alone():
    """One round on two items errs with chance at most 2p."""
    targets = Fraction(1, 5), Fraction(1, 5) - Fraction(1, 10**20)
    assert [ks.plan(2, 1, target, noise=0.1).design.repeats for target in targets] == [1, 3]
