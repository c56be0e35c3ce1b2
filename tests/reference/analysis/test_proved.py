"""The proved bound: its function, its place in `analyze`, and the plans that it certifies."""

import random
from fractions import Fraction
from functools import cache
from math import comb

import pytest

import kautz_singleton as ks
from commands import check, ref
from kautz_singleton.analysis import proved_search
from kautz_singleton.analysis.exposure import Shape
from kautz_singleton.analysis.proved import bound_of_code
from kautz_singleton.analysis.risk import plain_risk
from kautz_singleton.extensions.proved_bound import proved_bound
from kautz_singleton.spec.construction import dimension
from kautz_singleton_checks.catalog.fields import orders_up_to

THEOREM = "by the proved bound (Coq's theorem proved_bound)"


def as_in_the_manual(N, d, q, n, p, threshold):
    """The recursion in fractions, with each difference written out as a sum."""

    @cache
    def reaches(full, empty, needed):
        if full + empty == 0:
            return Fraction(needed <= 0)
        up, rest = (1 - p, (full - 1, empty)) if full else (p, (0, empty - 1))
        return up * reaches(*rest, needed - 1) + (1 - up) * reaches(*rest, needed)

    @cache
    def f(j, u):
        if j == 0:
            return reaches(n - u, u, threshold)
        total = f(j - 1, u)
        for s in range(1, u + 1):
            delta = sum((-1) ** (s - i) * comb(s, i) * f(j - 1, u - i) for i in range(s + 1))
            total += max(0, delta) * comb(u, s) * Fraction((N - 1) // q**s, N - 1 - d + j)
        return total

    return (N - d) * f(d, n) + d * (1 - f(0, 0))


def some_sizes(count):
    rng = random.Random(0)
    for _ in range(count):
        q = rng.choice([2, 3, 5, 8, 13])
        n = rng.randint(1, q)
        N = rng.randint(2, q**n)
        d, p = rng.randint(0, min(N - 1, 12)), Fraction(rng.choice([0, 1, 3]), 7)
        yield N, d, q, n, p, rng.randint(0, n)


def test_the_function_is_the_manuals_recursion():
    for size in some_sizes(60):
        assert proved_bound(*size) == as_in_the_manual(*size)


def test_the_guiding_floats_equal_the_function():
    for N, d, q, n, p, T in some_sizes(200):
        risk, k = plain_risk(N, d, p), dimension(q, N)
        found = proved_search._false_positives(risk, q, k, [(n, T), (n + 2, 1)], 1e300)
        exact = proved_bound(N, d, q, n, p, T) - risk.false_negatives(n)[T]
        assert found[n, T] == pytest.approx(float(exact), rel=1e-11)


def test_where_no_test_is_shared_the_bound_is_the_expected_errors():
    for design, d in [(ks.IndividualTesting(9, 3), 2), (ks.KautzSingleton(3, 2, 3), 9)]:
        # A majority of three errs with chance 0.028, on each of nine items.
        assert ks.analyze(design, d, noise=0.1, threshold=2).proved_bound == Fraction("0.252")


@pytest.mark.parametrize(
    ("design", "d"),
    [
        (ks.KautzSingleton(5, 2, 3, items=24, points=[0, 1, "inf"]), 2),
        (ks.PrefixDesign(2, 5, [(1, 2, 2), (2, 4, 4)], items=25), 2),
        (ks.KautzSingleton(331, 2, 321), 1),  # Too many layers.
        (ks.IndividualTesting(2**20), 6600),  # Numbers that are too long.
        (ks.KautzSingleton(131, 100, 130), 7),  # Too much work.
    ],
)
def test_there_is_no_proved_bound_outside_the_theorem_or_past_a_limit(design, d):
    assert ks.analyze(design, d).proved_bound is None


@pytest.mark.parametrize(
    ("d", "said"),  # An item has 32 bits, and the noise adds 4 for each of the 100 layers.
    [
        (4090, f"the length of the proved bound's numbers is {4090 * 32 + 400}, "),
        (3000, f"the proved bound's work, n·k·(d·log₂ N)², is {400 * (3000 * 32 + 400) ** 2}, "),
    ],
)
def test_a_proved_bound_past_a_limit_says_which(d, said):
    with pytest.raises(ks.LimitError) as refusal:
        bound_of_code(2**32, d, Shape(256, 4, 100), Fraction(1, 16), 90)
    assert str(refusal.value).startswith(said)


def test_with_all_the_items_the_proved_bound_covers_the_point_at_infinity():
    found = ks.analyze(ks.KautzSingleton(5, 2, 3, points=[0, 1, "inf"]), 3)
    assert found.proved_bound == as_in_the_manual(25, 3, 5, 3, Fraction(0), 3)


def test_results_still_equal_those_built_without_the_proved_bound():
    found = ks.analyze(ks.IndividualTesting(3), 1)
    assert found.proved_bound == 0
    assert found == ks.Analysis(0, 0, 0, True, 1, 1, (1, 0), (1, 0))


@pytest.mark.parametrize(
    ("items", "d", "noise", "q", "n"),  # Ours, by a separate program.
    [
        (500, 10, 0, 23, 8),
        (10**4, 10, 0, 17, 17),
        (10**5, 30, 0, 53, 19),
        (10**6, 10, 0, 23, 18),
        (10**6, 100, 0, 137, 28),
        (10**4, 10, 0.05, 27, 26),
        (10**5, 30, 0.05, 59, 43),
    ],
)
def test_known_proved_plans(items, d, noise, q, n):
    found = ks.plan(items, d, 0.01, noise=noise, rule="proved")
    assert found.design == ks.KautzSingleton(q, dimension(q, items), n, items=items)
    analysis = ks.analyze(found.design, d, noise=noise, threshold=found.threshold)
    assert found.error_bound == analysis.proved_bound <= Fraction(1, 100)


def unpruned(items, d, error, p, pool, layers):
    """Return the fewest tests of any design and threshold that the function certifies."""
    shapes = [(items, n) for n in range(1, min(layers, 25) + 1)]
    for q in orders_up_to(items - 1):
        k = dimension(q, items)
        if -(-items // q) <= pool:
            shapes += [(q, n) for n in range(k, min(q + (items == q**k), layers) + 1)]
    for q, n in sorted(shapes, key=lambda shape: shape[0] * shape[1]):
        if any(proved_bound(items, d, q, n, p, T) <= error for T in range(n + 1)):
            return q * n
    return None


@pytest.mark.parametrize(("pool", "layers"), [(999, 999), (9, 999), (999, 5)])
@pytest.mark.parametrize("p", [Fraction(0), Fraction(1, 50)])
def test_against_an_unpruned_search(p, pool, layers):
    options = {"noise": p, "max_pool_size": pool, "max_tests_per_item": layers, "rule": "proved"}
    for items, d in [(2, 2), (16, 1), (27, 2), (64, 2), (70, 5), (130, 3), (343, 4)]:
        for error in map(Fraction, ["0.05", "0.6"] if p else ["0", "0.02", "0.6"]):
            found = ks.plan(items, d, error, **options)
            assert found.design.tests == unpruned(items, d, error, p, pool, layers)


@pytest.mark.parametrize(
    ("N", "d", "p"),
    [(100, 2, "1/20"), (30, 1, "1/8"), (40, 9, "0"), (17, 3, "1/100"), (12, 12, "1/9")],
)
def test_the_search_in_one_field_finds_the_shortest_code_and_its_best_threshold(N, d, p):
    q, p = 11, Fraction(p)
    bounds = {n: [proved_bound(N, d, q, n, p, T) for T in range(n + 1)] for n in range(2, q + 1)}
    for first in bounds:
        risk, layers = plain_risk(N, d, p), range(first, q + 1)
        for error in (Fraction(9, 10), min(bounds[first])):
            found = proved_search.fewest_proved_layers(risk, error, q, 2, layers)
            n = next(n for n in layers if min(bounds[n]) <= error)
            assert (found.tests, bounds[n][found.threshold]) == (n * q, min(bounds[n]))
            assert found.estimate == pytest.approx(float(min(bounds[n])))


def test_the_point_at_infinity_is_used_only_with_all_the_items():
    assert ks.plan(64, 2, 0, rule="proved").design.points == (0, 1, 2, 3, "inf")
    assert ks.plan(63, 2, 0, rule="proved").design.tests > ks.plan(63, 2, 0).design.tests == 20
    assert "inf" in ks.plan(11**3, 6, 0.01, rule="proved").design.points


def test_the_search_stays_within_the_layers_that_the_proved_bound_allows(monkeypatch):
    error = Fraction(1, 50)
    assert ks.plan(343, 4, error, rule="proved").design.weight > 5
    monkeypatch.setattr("kautz_singleton.analysis.planner.MAX_PROVED_LAYERS", 5)
    found = ks.plan(343, 4, error, rule="proved")
    assert found.design.tests == unpruned(343, 4, error, Fraction(0), pool=343, layers=5)


def test_a_target_on_the_very_edge_is_decided_exactly():
    bound = ks.plan(10**4, 10, 0.01, rule="proved").error_bound
    assert ks.plan(10**4, 10, bound, rule="proved").design.tests == 289
    assert ks.plan(10**4, 10, bound - Fraction(1, 10**40), rule="proved").design.tests > 289


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((100, 2, 0.1), {"recursive": True}, "the proved rule is for plain designs"),
        ((100, 2, 0.1), {"prefix": True}, "^the proved rule .*: plan this one as certified$"),
        ((2**40, 1000, 0), {}, "layers for the proved bound is 3001, past the limit of 320"),
        ((10**6, 9, 0.01), {"noise": 0.35}, "this noise needs .* past the limit of 160"),
    ],
)
def test_a_request_that_the_rule_cannot_meet_says_why(arguments, options, cause):
    with pytest.raises(ks.InputError, match=cause):
        ks.plan(*arguments, **options, rule="proved")


def test_the_commands_show_the_best_bound_and_name_it(tmp_path):
    path, size = tmp_path / "plan.json", "--items 1e4 --defectives 10 --error 0.01".split()
    planned = ref("plan", *size, "--rule", "proved", "-o", path).stdout
    line = f"Probability of error: at most 0.009389, {THEOREM}\n"
    assert line in planned
    assert line in ref("analyze", path, "--defectives", 10).stdout
    assert line[1:] in check("simulate", path, "--defectives", 10, "--trials", 5).stdout
    keys = ref.json("analyze", path, "--defectives", 10)
    assert keys["proved_bound"] == ref.json("plan", *size, "--rule", "proved")["error_bound"]
    assert keys["proved_bound"] < 0.01 < keys["error_bound"]

    # The default rule keeps its own figure in JSON, although the text shows a better one.
    size = "--items 500 --defectives 10 --error 0.01".split()
    assert f"at most 0.006494, {THEOREM}" in ref("plan", *size).stdout
    assert ref.json("plan", *size)["error_bound"] == pytest.approx(0.0066843, rel=1e-4)


def test_the_certified_bound_is_shown_where_it_is_the_better(tmp_path):
    ks.write_design(ks.KautzSingleton(11, 3, 11, items=242), path := tmp_path / "design.json")
    text = ref("analyze", path, "--defectives", 5, "--threshold", 8).stdout
    assert ", by the certified bound\n" in text
    assert "\nThe proved bound: " in text
