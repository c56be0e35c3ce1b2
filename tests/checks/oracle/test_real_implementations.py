"""Implementations as people publish them: with limits, gaps, crashes and other conventions."""

import logging
from itertools import combinations, count
from types import SimpleNamespace

import pytest

import kautz_singleton as ks
import zoo
from kautz_singleton.protocol.capabilities import capabilities_from_python
from kautz_singleton.protocol.reference import Reference
from kautz_singleton.protocol.requests import Request
from kautz_singleton_checks import check_implementation
from kautz_singleton_checks.harness.timing import Overdue
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.cases.space import draws
from kautz_singleton_checks.oracle.explain.report import as_json, junit_entries, text
from kautz_singleton_checks.oracle.run import judge as judging
from kautz_singleton_checks.oracle.run.choosing import Run
from kautz_singleton_checks.oracle.run.findings import Report
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge, judge_for
from kautz_singleton_checks.oracle.run.replies import Reply, difference

SMALL = {"max_order": 16, "max_items": 5000, "max_decode_items": 100}
EVERY_DECODER = ["cover", "threshold", "definite", "scomp", "smallest", "disjunct"]


@pytest.fixture(autouse=True)
def no_further_draws(monkeypatch):
    """Those that reach every pair are enough here, and take a third of the time."""
    monkeypatch.setattr(draws, "FURTHER_DRAWS", dict.fromkeys(draws.FURTHER_DRAWS, 0))


def judged(capabilities=SMALL, **functions):
    return judge(InProcess(SimpleNamespace(**functions), capabilities, 10), zoo.fixed_cases)


def backwards(design, item):
    return zoo.encode(design, zoo.message(design, item)[::-1])


# Declining.


def picky(design, item):
    if design.k == 1:
        raise ks.Unsupported("k = 1")
    if design.modulus:
        raise ks.Unsupported("no extension fields")
    return zoo.column(design, item)


def test_declined_requests_are_counted_by_reason_and_are_no_comparisons():
    caps = capabilities_from_python({"name": "", "ops": ["column"], **SMALL})
    designs = [case.request.design for case in zoo.fixed_cases(caps)]
    constant = sum(design.k == 1 for design in designs)
    extension = sum(design.k > 1 and bool(design.modulus) for design in designs)
    report = judged(column=picky)
    said = as_json(report, None)
    assert said["unsupported_reasons"] == {"k = 1": constant, "no extension fields": extension}
    assert (said["verdict"], said["unsupported"]) == ("pass", constant + extension)
    assert said["cases"] == len(designs) - constant - extension
    assert f"\nDeclined:\n  {extension:>6} no extension fields\n" in text(report, None)
    assert ("k = 1", "skipped") in [(e.name, e.problem) for e in junit_entries(report, None)]


def test_in_process_a_pass_logs_what_was_declined(caplog):
    with caplog.at_level(logging.INFO):
        check_implementation(column=picky, **SMALL)
    assert "no extension fields" in caplog.text


def declining(*_):
    raise ks.Unsupported("not today")


def test_a_run_that_declines_everything_fails():
    with pytest.raises(AssertionError, match="declines every valid request"):
        check_implementation(column=declining, **SMALL)


def test_refusing_the_invalid_requests_alone_is_no_pass():
    def column(design, item):
        design.column(item)
        raise ks.Unsupported

    report = judged(SMALL | {"validates": True}, column=column)
    assert report.by_subject["validation"] > 0
    assert [f.difference for f in report.failures] == ["it declines every valid request"]


def test_an_operation_that_is_always_declined_is_named():
    left_out = as_json(judged(column=zoo.column, measure=declining), None)["left_out"]
    assert left_out[0] == "measure, which it always declines"


def test_what_was_declared_but_never_compared_is_left_out():
    def decode(design, positives, decoder="cover", threshold=None):
        if getattr(design, "modulus", True) or (decoder == "threshold" and design.items > 20):
            raise ks.Unsupported
        return Reference().decode(design, positives, decoder, threshold)

    declared = {"designs": ["kautz-singleton", "recursive"], "decoders": ["cover", "threshold"]}
    report = judged(SMALL | declared, decode=decode)
    assert {
        "decoding (recursive)",
        "decoding with a binary field",
        "decoding with the decoder threshold and N above 64 and at most 4096",
    } <= set(as_json(report, None)["coverage"]["missing"])


# Limits.


def test_the_limit_on_defectives_holds_for_a_design_too():
    declared = {
        "designs": ["recursive", "prefix"],
        "max_defectives": 1,
        "max_order": 5,
        "ops": ["measure"],
    }
    cases = Run().cases(capabilities_from_python({"name": "", **SMALL, **declared}))
    assert {case.request.design.max_defectives for case in cases} == {1}


@pytest.mark.parametrize(
    "limits",
    [
        {"min_k": 2},
        {"min_k": 10, "max_k": 11},
        {"max_k": 1},
        {"max_defectives": 2},
        {"max_tests": 100},
        {"max_cells": 10**5, "min_k": 2},
    ],
)
def test_requests_reach_each_limit_and_stay_within_it(limits):
    declared = {"decoders": ["cover", "disjunct"], "max_decode_items": 100, "max_items": 2**20}
    caps = capabilities_from_python({"name": "", "max_order": 23, **declared, **limits})
    cases = list(Run().cases(caps))
    designs = {case.request.design for case in cases}
    sets = [
        c.request.numbers if c.subject == "measure" else c.expected
        for c in cases
        if c.subject != "column"
    ]
    reached = {
        "min_k": min(design.k for design in designs),
        "max_k": max(design.k for design in designs),
        "max_defectives": max(*map(len, sets), *(c.request.max_defectives or 0 for c in cases)),
        "max_tests": max(design.tests for design in designs),
        "max_cells": max(design.tests * design.q**design.k for design in designs),
    }
    for key, limit in limits.items():
        assert limit * (0.9 if limit >= 100 else 1) <= reached[key] <= limit
    assert len({case.subject for case in cases}) == 4
    assert len(cases) > 1000


@pytest.mark.parametrize("key", ["min_k", "max_k", "max_defectives", "max_tests", "max_cells"])
@pytest.mark.parametrize("limit", [0, pytest.param(10**30, marks=pytest.mark.slow)])
def test_an_extreme_limit_crashes_no_family(key, limit):
    kinds = ["kautz-singleton", "individual", "recursive", "matrix", "prefix"]
    declared = {"designs": kinds, "max_order": 3, "max_items": 4, "max_layers": 2, key: limit}
    cases = list(Run().cases(capabilities_from_python({"name": "", **declared})))
    assert bool(cases) == (limit > 0 or key not in ("max_tests", "max_cells"))


def test_a_decoder_that_builds_every_column_and_tries_every_subset_passes():
    def decode(design, positives, decoder, max_defectives):
        assert design.k >= 2
        assert design.tests * design.q**design.k <= 3000
        sets = (s for d in range(3) for s in combinations(range(design.items), d))
        return next(s for s in sets if zoo.measure(design, s) == set(positives))

    limits = {"min_k": 2, "max_cells": 3000, "max_defectives": 2}
    assert check_implementation(decode=decode, decoders=["disjunct"], **limits) > 300


def test_a_negative_item_is_out_of_range():
    case = Case("small", Request("decode", ks.KautzSingleton(3, 2, 2), (1, 4), "cover"), [1])
    assert difference(case, Reply(["-5", "2", "9"])) == "missing 1; extra 2; out of range: -5, 9"
    for wrong in ("-0", "--5", "-", "-05", "-٥"):
        assert "wrong type" in difference(case, Reply([wrong]))


# Going on.


def test_a_crash_at_k_1_hides_neither_an_ordinary_example_nor_the_convention():
    report = judged(column=lambda design, item: backwards(design, item) * (1 // (design.k > 1)))
    crash, ordinary = report.failures
    assert (crash.case.request.design.k, crash.reply.trouble) == (1, "error")
    assert (ordinary.case.request.design.k, ordinary.reply.trouble) == (2, None)
    assert "reversed digits" in report.diagnosis
    assert "does not explain every failure" in report.diagnosis
    assert "column, on an ordinary input: missing" in text(report, None)


def test_a_convention_that_explains_everything_says_no_more():
    report = judged(column=lambda design, item: [t + 1 for t in zoo.column(design, item)])
    assert [failure.case.degenerate for failure in report.failures] == [True, False]
    assert report.diagnosis.endswith("convention: counting from 1: tests.")


def test_counting_from_1_is_not_blamed_for_taking_item_n():
    report = judged(SMALL | {"validates": True}, column=lambda design, i: design.column(i - 1))
    assert "validation" in {failure.subject for failure in report.failures}
    assert report.diagnosis.endswith("convention: counting from 1: items.")


def test_a_fault_that_is_only_degenerate_is_shown_alone():
    report = judged(column=lambda design, item: zoo.column(design, item) * (design.k > 1))
    assert (len(report.failures), report.diagnosis) == (1, None)
    assert report.cases > 1000


def hanging(names):
    def decode(design, positives, decoder="cover", **options):
        if decoder in names:
            raise Overdue  # As the time limit does, but without the wait.
        return Reference().decode(design, positives, decoder, **options)

    return decode


def test_a_hang_in_one_decoder_does_not_stop_the_others():
    limits = SMALL | {"decoders": ["cover", "threshold"]}
    report = judged(limits, decode=hanging({"cover"}))
    assert {failure.subject for failure in report.failures} == {"decode cover"}
    whole = judged(limits, decode=hanging(()))
    assert report.by_subject["decode threshold"] == whole.by_subject["decode threshold"] > 1000


def test_a_run_gives_up_at_the_fifth_hang():
    report = judged(SMALL | {"decoders": EVERY_DECODER}, decode=hanging(EVERY_DECODER))
    assert (report.cases, report.stopped_in) == (5, "small")
    assert "Also wrong:\n  decode " in text(report, None)
    assert as_json(report, None)["left_out"][:2] == [
        "every later case, since the run stopped in small",
        "the cases of an operation after its failure",
    ]


def test_a_slow_case_shrinks_to_one_that_is_still_well_past_the_limit():
    def decode(design, positives):
        if design.items / 100 > target.timeout:
            raise Overdue
        return zoo.cover(design, positives)

    target = InProcess(SimpleNamespace(decode=decode), {"fields": ["prime"]}, 10)
    design = ks.KautzSingleton(23, 3, 12, items=10_000)
    planted = tuple(range(0, 10_000, 2000))
    request = Request("decode", design, tuple(sorted(zoo.measure(design, planted))), "cover")
    smallest, ordinary = judge(
        target, lambda _: [Case("scan", request, [*planted], planted)]
    ).failures
    assert (smallest.case.request.numbers, smallest.case.request.design.items) == ((), 1501)
    assert len(ordinary.case.planted) == 1
    assert smallest.difference == "no answer within 10 s"


# Conventions, for a decoder that is defined only on outcomes of its own design.


def enumerating(column, first_item=0):
    def decode(design, positives, decoder, max_defectives):
        columns = {i + first_item: set(column(design, i)) for i in range(design.items)}
        found = [i for i in columns if columns[i] <= set(positives)]
        if set().union(*map(columns.get, found)) != set(positives):
            raise ValueError("no set explains this outcome")
        return found

    return decode


@pytest.mark.parametrize(
    ("decode", "name"),
    [
        (enumerating(backwards), "reversed digits"),
        (enumerating(zoo.column, first_item=1), "counting from 1: items"),
        (enumerating(lambda d, i: [t + 1 for t in zoo.column(d, i)]), "counting from 1: tests"),
    ],
)
def test_a_convention_is_named_if_its_own_outcomes_decode(decode, name):
    diagnosis = judged(SMALL | {"decoders": ["disjunct"]}, decode=decode).diagnosis
    assert f"convention: {name}" in diagnosis
    assert ";" not in diagnosis


def test_a_decoder_that_is_right_on_small_codes_is_sent_no_foreign_outcome():
    def decode(design, positives, **options):
        try:
            found = enumerating(zoo.column)(design, positives, **options)
        except ValueError:
            foreign.append(positives)
        return found[design.q == 13 and design.k > 1 :]

    foreign, declared = [], SMALL | {"decoders": ["disjunct"], "fields": ["prime"]}
    report = judged(declared, decode=decode)
    assert (report.failures[-1].case.degenerate, report.diagnosis, foreign) == (False, None, [])


# --for.


@pytest.fixture
def seeds(monkeypatch):
    """The fresh seeds are 101, 102 and so on, and each reading of the clock takes a second."""
    fresh, ticks = count(101), count()
    monkeypatch.setattr(judging, "secrets", SimpleNamespace(randbits=lambda _: next(fresh)))
    monkeypatch.setattr(judging, "time", SimpleNamespace(monotonic=lambda: next(ticks)))


def one_case(seed):
    design = ks.KautzSingleton(11, 2, 3)
    return lambda _: [Case("random", Request("column", design, (seed,)), zoo.column(design, seed))]


def test_fresh_seeds_go_on_until_the_time_is_up(seeds):
    report = judge_for(
        6, InProcess(SimpleNamespace(column=zoo.column), {}, 10), one_case, Report(seeds=[7])
    )
    assert (report.seeds, report.cases, report.failures) == ([7, 101, 102, 103], 3, [])
    assert "It was tried on 4 seeds." in text(report, None)


def test_the_seed_of_a_failure_is_named(seeds):
    unlucky = SimpleNamespace(column=lambda d, i: zoo.column(d, i - (i == 102)))
    report = judge_for(1000, InProcess(unlucky, {}, 10), one_case, Report(seeds=[7]))
    assert report.seeds == [7, 101, 102]
    assert text(report, None).splitlines()[1] == "It failed with --seed 102."
