"""Beyond the paper: our bounds on P_e, the planner and the simulator."""

from collections import Counter
from fractions import Fraction
from math import comb

from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from commands import check
from kautz_singleton.spec import model, noisy_decoder
from kautz_singleton_checks.strategies import any_designs

from .drawn import NOISES, TINY_DESIGNS, below, full_codes, tabulated

# Designs with so few tests that P_e can be summed over every way in which they may flip.
FEW_TESTS = st.sampled_from(
    [
        ks.KautzSingleton(q, 2, len(points), items=N, points=points)
        for q, points in [(2, [0, 1]), (2, [0, 1, "inf"]), (3, [0, 1]), (3, ["inf", 2])]
        for N in range(3, q * q + 1)
    ]
)


def errors_without_noise(D, d):
    """Go through every defective set with the plain definitions, and count what goes wrong."""
    M, total = tabulated(D), Counter()
    for S in model.defective_sets(M.N, d):
        Y = model.measure(M, S)
        if isinstance(D, ks.RecursiveDesign | ks.PrefixDesign):
            found = D.plain_decode(Y)
        else:
            found = {i for i in range(M.N) if M.column(i) <= Y}
        total["failures"] += found != S
        total["false positives"] += 0 if isinstance(found, ks.GaveUp) else len(found - S)
    return total


@given(full_codes(max_items=16), st.integers(0, 3))
def test_the_analysis_of_a_full_code_is_the_mean_over_all_defective_sets(D, d):
    d = min(d, D.items)
    mean = Fraction(errors_without_noise(D, d)["false positives"], comb(D.items, d))
    analysis = ks.analyze(D, d)
    assert analysis.exact
    assert analysis.expected_false_positives == mean


@given(FEW_TESTS, st.just(Fraction(0)) | NOISES, st.data())
def test_the_certified_bound_the_proved_one_and_the_closed_form_are_at_least_the_error(D, p, data):
    M, d, T = tabulated(D), data.draw(below(min(3, D.items))), data.draw(below(D.n + 1))
    P_e = model.error_probability(
        M, d, p, lambda Y: noisy_decoder.threshold_decode(M, Y, T, range(M.N))
    )
    analysis = ks.analyze(D, d, noise=p, threshold=T)
    assert analysis.error_bound >= P_e
    assert analysis.closed_form_bound is None or analysis.closed_form_bound >= P_e
    assert analysis.proved_bound is None or analysis.proved_bound >= P_e


@given(any_designs(kinds=["recursive", "prefix"], max_items=10), st.data())
def test_the_bound_for_a_design_with_levels_is_at_least_the_error_of_its_decoder(D, data):
    d = data.draw(st.integers(1, min(2, D.max_defectives, D.items)))
    P_e = Fraction(errors_without_noise(D, d)["failures"], comb(D.items, d))
    assert ks.analyze(D, d).error_bound >= P_e


@given(st.integers(10, 2000), st.integers(1, 5), st.integers(1, 40))
def test_a_plan_meets_its_target_and_a_looser_target_needs_no_more_tests(N, d, hundredths):
    target = Fraction(hundredths, 100)
    tight, loose = ks.plan(N, d, target), ks.plan(N, d, 2 * target)
    assert tight.design.items == N
    assert ks.analyze(tight.design, d).error_bound <= target
    assert loose.design.tests <= tight.design.tests <= N


@given(TINY_DESIGNS, st.data())
def test_an_exhaustive_simulation_counts_the_errors_of_the_plain_decoder(tmp_path_factory, D, data):
    d, path = data.draw(below(min(3, D.items) + 1)), tmp_path_factory.getbasetemp() / "design.json"
    ks.write_design(D, path)
    run = check.json("simulate", path, "--defectives", d, "--exhaustive", "--jobs", 1)
    errors = errors_without_noise(D, d)
    assert run["trials"] == comb(D.items, d) == run["successes"] + errors["failures"]
    assert run["false_positives"] == errors["false positives"]


@given(st.integers(10, 2000), st.integers(1, 5), st.integers(1, 40))
def test_a_proved_plan_meets_its_target_and_has_the_tests_that_any_design_needs(N, d, hundredths):
    target = Fraction(hundredths, 100)
    found = ks.plan(N, d, target, rule="proved")
    assert ks.analyze(found.design, d).proved_bound == found.error_bound <= target
    assert 2**found.design.tests >= (1 - target) * comb(N, d)


@given(FEW_TESTS, st.just(Fraction(0)) | NOISES, st.data())
def test_no_decoder_beats_the_lower_bound(D, p, data):
    M, d, r = tabulated(D), data.draw(below(min(3, D.items))), data.draw(below(D.tests + 1))
    outcomes = {S: model.measure(M, S) for S in model.defective_sets(M.N, d)}

    def likeliest(Y):
        return min(outcomes, key=lambda S: len(outcomes[S] ^ Y))

    pattern = [p**flips * (1 - p) ** (M.t - flips) for flips in range(M.t + 1)]
    few_flips = sum(comb(M.t, flips) * pattern[flips] for flips in range(r))
    success = 1 - model.error_probability(M, d, p, likeliest)
    assert success <= few_flips + 2**M.t * pattern[r] / comb(M.N, d)


@given(full_codes(max_items=16), st.data())
def test_the_sharper_closed_form_is_at_least_the_error(D, data):
    d = data.draw(st.integers(1, min(3, D.q, D.items - 1)))
    P_e = Fraction(errors_without_noise(D, d)["failures"], comb(D.items, d))
    assert P_e <= (D.items - d) * (1 - (1 - Fraction(1, D.q)) ** d) ** D.n
