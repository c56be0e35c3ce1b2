"""The closed form: its values, where it applies, and that `analyze` rounds it up."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from commands import ref
from kautz_singleton.extensions.closed_form import chernoff, closed_form_bound

TENTH = Fraction(1, 10)


def test_values_worked_out_on_paper():
    assert closed_form_bound(25, 2, 5, 3, Fraction(0), 3) == 23 * Fraction(2, 5) ** 3
    assert closed_form_bound(17, 2, 5, 3, Fraction(0), 3) == 15 * Fraction(32, 75) ** 3
    # A test of a non-defective is positive with chance 0.26, and a defective needs 2 flips of 4.
    declared, missed = (
        Fraction("1.04") ** 3 / 27 * Fraction("2.96"),
        (Fraction("0.2") * Fraction("1.8")) ** 2,
    )
    assert closed_form_bound(25, 1, 5, 4, TENTH, 3) == 24 * declared + missed
    assert closed_form_bound(7, 7, 5, 4, TENTH, 3) == 7 * missed


@given(st.integers(1, 12), st.fractions(0, 1, max_denominator=20), st.integers(-1, 14))
def test_chernoff_is_the_least_bound_that_markov_gives(n, chance, least):
    """Pr(X ≥ least) ≤ E[z^X] / z^least for every z ≥ 1."""
    markov = [(1 - chance + chance * z) ** n / z**least for z in (1.1**j for j in range(200))]
    assert chernoff(n, chance, least) <= min(markov) * (1 + 1e-9)
    assert chernoff(n, chance, least) == pytest.approx(min(markov), rel=0.01, abs=1e-6)


@given(st.data())
def test_analyze_rounds_it_up(data):
    q = data.draw(st.sampled_from([4, 5, 9, 31]))
    n, items = data.draw(st.integers(2, q)), data.draw(st.integers(1, q * q))
    d, threshold = data.draw(st.integers(0, min(items, 9))), data.draw(st.integers(0, n + 3))
    p = data.draw(st.sampled_from([Fraction(0), TENTH, Fraction(3, 7)]))
    found = ks.analyze(ks.KautzSingleton(q, 2, n, items=items), d, noise=p, threshold=threshold)
    exact = closed_form_bound(items, d, q, n, p, threshold)
    assert exact <= found.closed_form_bound <= exact * (1 + Fraction(1, 10**25))


def test_where_it_applies():
    def bound(design):
        return ks.analyze(design, 1).closed_form_bound

    assert bound(ks.KautzSingleton(4, 2, 2, points=[0, "inf"])) == Fraction(15, 16)
    assert bound(ks.KautzSingleton(4, 2, 2, points=[0, "inf"], items=15)) is None
    assert bound(ks.IndividualTesting(4)) is None
    assert bound(ks.plan(2**20, 2, 0, recursive=True).design) is None


def test_a_design_past_the_exact_analysis_has_it_too():
    design = ks.KautzSingleton(4096, 2, 3000)
    assert ks.analyze(design, 2048).closed_form_bound == Fraction(2**24 - 2048, 2**3000)
    assert ks.analyze(design, 1).closed_form_bound == Fraction(1, 2**10_000)
    assert ks.analyze(design, 0).closed_form_bound == 0


def test_the_command_gives_it():
    def analyzed(*design):
        stored = ref("design", *design).stdout
        return ref.json("analyze", "-", "--defectives", 100, stdin=stored)["closed_form_bound"]

    exact = (401**3 - 100) * Fraction(100, 401) ** 27
    assert exact <= analyzed("--q", 401, "--k", 3, "--n", 27) <= exact * (1 + 1e-15)
    assert analyzed(*"--q 11 --k 2 --n 2 --points 0,inf --items 120".split()) is None
