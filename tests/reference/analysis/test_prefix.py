"""The bound for a prefix design, and its planner. The claims compare the bound with enumeration."""

from fractions import Fraction
from math import comb

import pytest

import kautz_singleton as ks
from kautz_singleton.analysis import prefix_model, prefix_search
from kautz_singleton.analysis.exposure import Shape
from kautz_singleton.analysis.prefix_model import Outline, Requirements
from kautz_singleton.analysis.risk import prefix_risks
from kautz_singleton.extensions.prefix import prefix_bound

NONE, PERCENT = Fraction(0), Fraction(1, 100)


def decoding_seconds(design, d, p):
    return design.decoding_steps(d, p) * prefix_model.STEP


def test_a_bound_by_hand():
    # Only the last level can err. Of 24 other items, 4 share a given layer with a wrong candidate,
    # and the bound draws one more defective from them.
    design = ks.PrefixDesign(2, 5, [(1, 1, 1), (2, 1, 1)])
    assert ks.analyze(design, 1) == ks.analyze(design, 0) == ks.Analysis(0, 0, 0, exact=True)
    assert ks.analyze(design, 2).error_bound == 1  # 8 suspects, each with a chance of 4/23.
    found = ks.analyze(design, 1, noise=PERCENT)
    bound = 2 * (4 + 1) * PERCENT  # In each level, 4 wrong candidates and 1 right one may flip.
    assert found == ks.Analysis(10 * bound, bound, bound, exact=False)
    assert ks.analyze(design, 0, noise=PERCENT) == ks.Analysis(PERCENT * 50, 0, 5 * PERCENT, False)
    few = ks.analyze(ks.PrefixDesign(9, 5, design.levels), 1, noise=PERCENT)
    assert few.expected_false_positives == 24 * bound


def test_one_defective_can_cover_a_prefix_that_differs_in_two_digits():
    # A linear polynomial can vanish at one point, but not at two.
    short, enough = (ks.PrefixDesign(1, 3, [(1, 1, 1), (3, n, n)]) for n in (1, 2))
    for design, error in [(short, 1), (enough, 0)]:
        wrong = sum(design.decode(design.column(i)) != {i} for i in range(27))
        assert ks.analyze(design, 1).error_bound == Fraction(wrong, 27) == error


@pytest.mark.parametrize("items", [27, 22])
def test_the_other_defectives_are_drawn_from_the_items_that_a_wrong_prefix_leaves(items):
    for k, risk in enumerate(prefix_risks(items, 3, [1, 2, 3], 4, NONE), 1):
        prefixes = [item // 3 ** (3 - k) for item in range(items)]
        left = min(sum(own != wrong for own in prefixes) for wrong in prefixes)
        known = k > 1  # After the first level, the candidate extends one defective's prefix.
        (_, at_random), _ = risk.groups[0].arguments
        assert (at_random.pool, at_random.random) == (left - known, 4 - known)


def test_one_level_has_the_plain_designs_bound_where_the_worst_case_decides():
    alone = ks.analyze(ks.PrefixDesign(1, 5, [(2, 5, 4)], items=6), 1, noise=0.1)
    plain = ks.analyze(ks.KautzSingleton(5, 2, 5, items=6), 1, noise=0.1, threshold=4)
    assert alone.error_bound == plain.error_bound < 1


def test_a_wrong_answer_holds_at_most_the_extensions_of_d_prefixes():
    found = ks.analyze(ks.PrefixDesign(2, 5, [(1, 5, 4), (3, 5, 4)]), 1, noise=PERCENT)
    assert found.expected_false_positives == 2 * 5**2 * found.error_bound > 0


def test_more_defectives_than_it_extends():
    levels = [(1, 1, 1), (2, 5, 5)]
    assert [ks.analyze(ks.PrefixDesign(most, 5, levels), 3).error_bound for most in (2, 3)] == [
        1,
        0,
    ]
    alone = ks.analyze(ks.PrefixDesign(1, 7, [(2, 4, 3)]), 2, noise=PERCENT)
    plain = ks.analyze(ks.KautzSingleton(7, 2, 4), 2, noise=PERCENT, threshold=3)
    assert alone.error_bound == plain.error_bound < 1


@pytest.mark.parametrize(
    ("bits", "most_tests"), [(64, 6500), pytest.param(128, 14_000, marks=pytest.mark.slow)]
)
def test_the_headline_plans(bits, most_tests):
    plan = ks.plan(2**bits, 32, 0.01, prefix=True)
    design = plan.design
    assert (design.items, design.max_defectives, plan.threshold) == (2**bits, 32, None)
    assert design.tests == {64: 5504, 128: 11_224}[bits] <= most_tests
    assert plan.error_bound == ks.analyze(design, 32).error_bound <= PERCENT
    assert plan.error_bound < prefix_bound(design.items, 32, design.q, design.levels)
    assert decoding_seconds(design, 32, NONE) <= Fraction(1, 10)


def test_more_time_buys_fewer_tests():
    times = ["1e-9", 0.01, 2]
    designs = [ks.plan(2**40, 8, 0.01, prefix=True, decode_seconds=s).design for s in times]
    assert designs[0].tests > designs[1].tests > designs[2].tests
    assert (
        decoding_seconds(designs[1], 8, NONE) <= 0.01 < decoding_seconds(designs[2], 8, NONE) <= 2
    )


@pytest.mark.parametrize(
    ("items", "d", "noise"),
    [(1, 1, 0), (1, 1, 0.1), (10, 10, 0), (10, 9, 0.1), (1001, 1, 1e-20), (10**4 + 1, 3, 0.05)],
)
def test_any_n_with_and_without_noise(items, d, noise):
    plan = ks.plan(items, d, 0.01, noise=noise, prefix=True)
    assert (plan.design.items, plan.design.max_defectives) == (items, d)
    assert plan.error_bound == ks.analyze(plan.design, d, noise=noise).error_bound <= PERCENT


def test_each_item_alone_where_that_is_cheapest():
    assert ks.plan(50, 12, 0.01, prefix=True).design == ks.PrefixDesign(
        12, 53, [(1, 1, 1)], items=50
    )


@pytest.mark.parametrize("error", [PERCENT, 2 * PERCENT, 3 * PERCENT])
@pytest.mark.parametrize("p", [NONE, Fraction(1, 50)])
def test_each_level_is_the_shortest_for_its_share(p, error):
    goal = Requirements(10**5, 3, error, p)
    outline = Outline(0, 0, 23, ((2, 1), (1, 2), (2, 0)), most_layers=14)
    design = prefix_search.sized(goal, outline)
    assert [level.k for level in design.levels] == [2, 3, 4]
    left, risks = error, prefix_risks(10**5, 23, [2, 3, 4], 3, p)
    for number, (k, n, threshold) in enumerate(design.levels):
        shorter, bounds = (risks[number].bounds(Shape(23, k, m)) for m in (n - 1, n))
        assert min(bounds) == bounds[threshold] <= left / (3 - number) < min(shorter)
        left -= bounds[threshold]


def test_rounding_never_takes_the_levels_past_a_target_on_the_very_edge():
    outline, p = Outline(0, 0, 23, ((2, 1), (1, 2)), most_layers=14), Fraction(1, 50)
    for percent in range(1, 9):
        target = percent * PERCENT
        for _ in range(2):
            design = prefix_search.sized(Requirements(10**5, 3, target, p), outline)
            bound = ks.analyze(design, 3, noise=p).error_bound
            assert bound <= target
            target = bound - Fraction(1, 10**40)


def test_no_level_is_longer_than_the_limit(monkeypatch):
    goal, outline = Requirements(23**4, 3, NONE, NONE), Outline(0, 0, 23, ((4, 1),), most_layers=14)
    assert prefix_search.sized(goal, outline).weight == 3 * (4 - 1) + 1  # That makes it disjunct.
    monkeypatch.setattr(prefix_search, "MAX_PLANNED_LAYERS", 9)
    assert prefix_search.sized(goal, outline) is None


@pytest.mark.parametrize(("p", "chance"), [(0.05, 0.5), (0.2, 0.4), (0.001, 0.3)])
def test_the_model_with_noise_is_near_the_binomial_tails(p, chance):
    def errors(n, misses):
        kept = sum(comb(n, j) * (1 - chance) ** j * chance ** (n - j) for j in range(misses + 1))
        lost = sum(comb(n, j) * p**j * (1 - p) ** (n - j) for j in range(misses + 1, n + 1))
        return 10**5 * kept + 30 * lost

    n, misses = next((n, e) for n in range(999) for e in range(n) if errors(n, e) <= 0.01)
    estimate = prefix_model.layers_needed(
        Requirements(1, 30, 1, Fraction(p)), PERCENT, 10**5, chance
    )
    assert estimate == pytest.approx((n, misses), rel=0.1, abs=2)


def test_a_design_too_long_to_certify_is_refused_before_the_search():
    goal = Requirements(2**400, 30, PERCENT, Fraction(1, 7))
    with pytest.raises(ks.LimitError, match="in each level"):
        prefix_search.sized(goal, Outline(0, 0, 997, ((1, 41),), most_layers=700))


def planned(error=0.1, prefix=True, **options):
    return lambda: ks.plan(2**64, 3, error, prefix=prefix, **options)


ONE_KIND = "a prefix design is neither recursive nor the paper's: ask for one of them"
LONG = ks.PrefixDesign(1, 2048, [(k, 1024, 1024) for k in range(1, 65)])


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (planned(recursive=True), ONE_KIND),
        (planned(rule="paper"), ONE_KIND),
        (planned(prefix=False, decode_seconds=1), "a time to decode is for prefix plans only"),
        (planned(decode_seconds=0), "the time to decode must be above 0, not 0"),
        (planned(decode_seconds="soon"), "the time to decode must be a number, not 'soon'"),
        (planned(error=0), "a prefix plan needs an error target above 0; a recursive one does not"),
        (
            planned(max_pool_size=9),
            "limits on pools and tests per item are for plain certified plans only",
        ),
        (
            lambda: ks.plan(9, 3, 0.1, noise="0.49999999999999999999", prefix=True),
            "no prefix design with at most 1024 layers in each level meets the target: "
            "allow a larger error",
        ),
        (
            lambda: ks.analyze(LONG, 1, threshold=1),
            "a prefix design has its own thresholds, so it takes no other",
        ),
        (
            lambda: ks.analyze(ks.PrefixDesign(1, 2048, LONG.levels[:2]), 2000),
            "the work, n² times the length of the exact numbers in each level, is "
            f"{2 * 2**20 * 2000 * 22}, past the limit of {2**36}",
        ),
        (
            lambda: ks.analyze(LONG, 2),
            "the work, n² times the length of the exact numbers in each level, is "
            f"{64 * 2**20 * 2 * 704}, past the limit of {2**36}",
        ),
    ],
)
def test_refusals(call, said):
    with pytest.raises(ks.InputError) as refusal:
        call()
    assert str(refusal.value) == said
