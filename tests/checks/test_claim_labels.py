"""Each claim says only what it shows, and the manual says no more of it."""

import re
from itertools import islice

import pytest

import kautz_singleton as ks
from kautz_singleton_checks.claims import CLAIMS
from kautz_singleton_checks.claims.model import Counting, Goal
from manual import ROOT
from watching import watched

every_claim = pytest.mark.parametrize("claim", CLAIMS.values(), ids=CLAIMS)
PUBLIC, EXPORTED = ("designs.", "api.", "analysis."), set(ks.__all__)


def names(calls):
    """Return the names of some calls, with `ks.` before those of the public functions."""
    return {
        "ks." * (module.startswith(PUBLIC) and name in EXPORTED) + name for module, name in calls
    }


@every_claim
def test_a_claim_runs_the_code_that_it_names(claim):
    steps = [step for step in claim.steps(False) if not step.is_twin]
    with watched() as calls:
        for step in steps:
            if isinstance(built := step.build(), Counting):
                built = built.judge([])
            if not isinstance(built, Goal):
                list(islice(built, 300))
            if claim.code and set(claim.code.split()) <= names(calls):
                break
    assert set(claim.code.split()) <= names(calls)
    assert (claim.code == "") == (calls == set()) == claim.strength.startswith("arithmetic")


@every_claim
def test_a_twin_takes_the_route_of_a_step_and_every_query_has_one(claim):
    own, twinned = (
        {step.call.func for step in claim.steps(False) if step.is_twin == is_twin}
        for is_twin in (False, True)
    )
    queries = {
        function for function in own if function.__annotations__["return"] in (Goal, Counting)
    }
    assert queries <= twinned <= own
    assert twinned
    if not claim.strength.startswith("arithmetic"):
        assert bool(queries) == claim.strength.startswith("proved")


@every_claim
def test_each_twin_has_its_words(claim):
    twins = [step for step in claim.steps(False) if step.is_twin]
    assert len(claim.twin.split("; ")) in (1, len(twins))


def rows_of_the_map():
    """Yield the names in the last three cells of each row: code, claims and Coq's theorems."""
    for line in (ROOT / "docs" / "paper.md").read_text().splitlines():
        if line.startswith("|"):
            yield [set(re.findall("`(.*?)`", cell)) for cell in line.split("|")[-4:-1]]


def test_the_map_names_every_claim():
    named = {name for _, claims, _ in rows_of_the_map() for name in claims}
    assert {name for name in CLAIMS if not name.startswith("correction-")} <= named <= set(CLAIMS)


def test_the_map_pairs_code_only_with_claims_that_run_it():
    for code, claims, _ in rows_of_the_map():
        run = [set(CLAIMS[name].code.split()) for name in claims]
        assert code <= set().union(*run)
        assert all(code & own for own in run if code and own), (code, claims)


def test_every_theorem_that_is_named_exists_and_the_map_names_all():
    source = (ROOT / "proofs_checks" / "coq" / "Theorems.v").read_text()
    proved = set(re.findall(r"^Theorem (\w+)", source, re.MULTILINE))
    assert {name for claim in CLAIMS.values() for name in claim.theorem.split()} <= proved
    assert {name for *_, theorems in rows_of_the_map() for name in theorems} == proved


def test_where_the_map_pairs_claims_with_theorems_a_claim_names_one():
    for _, claims, theorems in rows_of_the_map():
        named = {theorem for name in claims for theorem in CLAIMS[name].theorem.split()}
        assert named & theorems or not claims or not theorems, (claims, theorems)


def test_released_claims_keep_their_names():
    assert set((ROOT / "tests" / "stored" / "claims.txt").read_text().split()) <= set(CLAIMS)
