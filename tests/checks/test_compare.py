"""`ks-check compare`, and the manual's tables of it."""

import re
from fractions import Fraction
from pathlib import Path

import pytest
from scipy import stats

import kautz_singleton as ks
from commands import check
from kautz_singleton_checks.experiments import table
from kautz_singleton_checks.experiments.engine import Tally
from kautz_singleton_checks.experiments.schemes import SCHEMES, saffron
from kautz_singleton_checks.experiments.schemes.model import Problem

pytestmark = pytest.mark.xdist_group("engine")

SCANNING = set("bernoulli near-constant mazumdar porat-rothschild kautz-singleton proved".split())
NEVER_SCANNING = {"saffron", "grotesque", "recursive", "prefix"}


def arguments(items, d, error, trials, jobs=1, seed=0):
    size = "--items", items, "--defectives", d, "--error", error
    return "compare", *size, "--trials", trials, "--jobs", jobs, "--seed", seed


def compare(*given, **options):
    return {row["scheme"]: row for row in check.json(*arguments(*given, **options))["schemes"]}


def without_times(rows):
    return [row | {"decode_seconds": None} for row in rows.values()]


def test_every_scheme_runs_and_meets_the_target():
    rows = compare(300, 3, "0.1", 210)
    assert set(rows) == SCANNING | NEVER_SCANNING
    for row in rows.values():
        assert (row["trials"], row["reason"]) == (210, None)
        assert stats.binomtest(row["successes"], 210, 0.9, "less").pvalue > 1e-4
        assert row["interval"][0] < row["successes"] / 210 <= row["interval"][1]
        assert row["decode_seconds"] >= 0
    assert rows["porat-rothschild"]["successes"] == 210 > rows["saffron"]["successes"]
    assert rows["kautz-singleton"]["tests"] == ks.plan(300, 3, 0.1).design.tests
    assert rows["proved"]["tests"] == ks.plan(300, 3, 0.1, rule="proved").design.tests
    assert rows["proved"]["sized_by"] == "proved"
    for kind in ("recursive", "prefix"):
        assert rows[kind]["tests"] == ks.plan(300, 3, 0.1, **{kind: True}).design.tests


def test_all_but_the_times_depends_on_the_seed_alone():
    alone = without_times(compare(100, 3, "0.3", 50))
    assert without_times(compare(100, 3, "0.3", 50, jobs=2)) == alone
    assert without_times(compare(100, 3, "0.3", 50, seed=1)) != alone


def test_at_a_huge_size_the_schemes_that_scan_say_why_they_do_not_run():
    rows = compare("2^64", 4, "1e-6", 3)
    assert {name for name, row in rows.items() if row["successes"] == 3} == NEVER_SCANNING
    for name in SCANNING:
        assert (rows[name]["trials"], rows[name]["decode_seconds"]) == (0, None)
        assert "scans" in rows[name]["reason"]
    assert [name for name, row in rows.items() if row["tests"] is None] == ["mazumdar"]


def test_with_very_few_defectives_our_plain_design_needs_no_scan():
    assert compare("2^48", 2, "1e-6", 2)["kautz-singleton"]["successes"] == 2


def test_an_error_of_zero_compares_the_worst_case():
    text = check(*arguments(500, 3, 0, 20)).stdout
    for name in ("porat-rothschild", "kautz-singleton"):
        assert re.search(rf"\n{name} .* 1.0000 \(0.8315 to 1.0000\) .* ms\n", text)  # 0.025^(1/20)
    assert re.search(r"\nbernoulli +- +- +not run\n", text)
    assert "\n  bernoulli: it is made for random defectives" in text
    assert "\n  worst case: the matrix is disjunct" in text


@pytest.mark.parametrize(
    ("name", "size", "trials", "reason"),
    [
        ("kautz-singleton", (10**9, 100, "0.01"), 101, "at most --trials 100"),
        ("bernoulli", (10**8, 10, "0.01"), 1, "ones to store"),
        ("near-constant", (10**8, 10, "0.01"), 1, "ones to store"),
        ("near-constant", (2**64, 500, "0.01"), 1, "draws in its exact formula"),
        ("porat-rothschild", (10**8, 10, "0.01"), 1, "ones to store"),
        ("mazumdar", (100, 3, "1e-9"), 1, "sized by trials"),
        ("grotesque", (10**4, 2400, "0.0001"), 1, "tests to simulate"),
    ],
)
def test_a_scheme_past_a_limit_gives_its_reason(name, size, trials, reason):
    problem = Problem(*size[:2], Fraction(size[2]))
    entry = table.sized(name, problem, trials)
    assert reason in entry.reason
    assert list(table.batches([entry], problem, trials)) == []


@pytest.mark.parametrize("fault", [lambda found: found | {-1}, lambda found: set(list(found)[1:])])
def test_an_answer_with_an_item_too_many_or_too_few_is_a_failure(fault):
    class Faulty(saffron.Saffron):
        def decode(self, outcome):
            return fault(super().decode(outcome))

    problem = Problem(100, 2, Fraction(1, 10))
    for kind, successes in [(saffron.Saffron, 5), (Faulty, 0)]:
        assert table.Batch("", kind(7, 2, 99), problem, 0, 5).run()[1] == Tally(5, successes)


def test_only_a_random_matrix_widens_the_interval():
    problem, tallies = Problem(100, 2, Fraction(1, 10)), [Tally(100, 100), Tally(100, 60)] * 2
    fixed, random = (
        table.Entry(name, SCHEMES[name](problem), tallies=tallies).interval
        for name in ("kautz-singleton", "saffron")
    )
    assert fixed == pytest.approx(stats.binomtest(320, 400).proportion_ci())
    assert random == pytest.approx((stats.t.ppf(0.025, 3, 0.8, stats.sem([1, 0.6] * 2)), 1))


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ((1, 1, "0.1", 1), "N = 1 is out of range"),
        ((10, 0, "0.1", 1), "d = 0 is out of range"),
        ((10, 10, "0.1", 1), "from 1 to 9"),
        ((10, 2, "1", 1), "must be below 1"),
        ((10, 2, "-0.1", 1), "between 0 and 1"),
        ((10, 2, "nan", 1), "must be a number"),
        ((10, 2, "1e-400", 1), "past the limit of 900"),
        (("2^64", "1e6", "0.1", 1), "past the limit of 65536"),
        ((10, 2, "0.1", 0), "--trials 0 is out of range"),
        ((10, 2, "0.1", 1, 0), "--jobs 0 is out of range"),
    ],
)
def test_bad_arguments_are_refused(given, said):
    message = check.refusal(*arguments(*given))
    assert said in message
    assert message.count("\n") == 1


@pytest.mark.parametrize("number", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2))])
def test_the_manuals_tables_have_todays_sizes(number):
    page = (Path(__file__).parents[2] / "docs" / "experiments.md").read_text()
    command, shown = re.findall(r"```text\n\$ ks-check (compare .*?)\n(.*?)```", page, re.S)[number]
    printed = check(*command.split(), "--trials", 1, "--jobs", 1).stdout
    sizes = re.compile(r"^([a-z-]+) +([\d,-]+) ", re.MULTILINE)
    assert sizes.findall(shown) == sizes.findall(printed)
    assert len(sizes.findall(shown)) == len(SCHEMES)
