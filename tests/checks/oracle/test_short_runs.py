"""--only and --within, a run that is stopped, and failures that come and go."""

import json
import shlex
import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import kautz_singleton as ks
import patient
import zoo
from commands import all_end, check
from kautz_singleton.protocol.reference import Reference
from kautz_singleton.protocol.requests import Request
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.explain.report import as_json, text
from kautz_singleton_checks.oracle.run import findings, turns
from kautz_singleton_checks.oracle.run.choosing import Run
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge
from kautz_singleton_checks.oracle.run.replies import Reply, difference, where_they_differ

CHILD = [sys.executable, "-S", str(Path(__file__).with_name("misbehaving.py"))]
TINY = {"max_order": 5, "max_items": 40, "designs": ["kautz-singleton"]}
TINY |= {"decoders": ["cover", "scomp"], "validates": False}


def judged(run, **capabilities):
    return run.judge(InProcess(Reference(), TINY | capabilities, 10))


@pytest.mark.parametrize(
    ("only", "subjects"),
    [
        (["column"], {"column"}),
        (["decode"], {"decode cover", "decode scomp"}),
        (["scomp", "meas*"], {"decode scomp", "measure"}),
        (["decode cover"], {"decode cover"}),
    ],
)
def test_only_picks_operations_and_decoders(only, subjects):
    report = judged(Run(only=only), validates=True)
    assert (set(report.by_subject), report.caveats, report.verdict) == (subjects, [], "pass")
    assert text(report, None).endswith(f"everything but what matches {' or '.join(only)}")


def test_only_picks_families_and_adds_up_its_patterns():
    assert set(judged(Run(only=["trunc*", "rand*"])).by_family) == {"truncation", "random"}
    picked = Run(only=["truncation", "column"]).cases(zoo.declaring(**TINY))
    assert {case.family for case in picked if case.subject != "column"} == {"truncation"}


def test_a_pattern_that_picks_nothing_never_passes_in_silence():
    assert "matches none of column, " in check.refusal("impl", "--only", "colum", "--", *CHILD)
    assert judged(Run(only=["definite"])).verdict == "fail"
    said = text(judged(Run(only=["prefix", "column"])), None)
    assert said.splitlines()[1] == "Nothing was compared for prefix."


@pytest.fixture
def ticks(monkeypatch):
    """Each reading of the budget's clock takes a second, so each case takes about one."""
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=count(1).__next__))


def test_a_budget_is_spread_over_all_the_families(ticks):
    whole, short = judged(Run()), judged(Run(within=600))
    assert set(short.by_family) == set(whole.by_family)
    assert 300 < short.cases < 600 < whole.cases / 4
    assert max(short.by_family.values()) < short.cases / 5
    said = as_json(short, None)
    assert (said["verdict"], said["complete"]) == ("pass", False)
    assert text(short, None).splitlines()[1] == "The run was cut short by --within."


def test_a_budget_that_suffices_asks_everything(ticks):
    whole = judged(Run())
    report = judged(Run(within=2 * whole.cases))
    assert (report.by_family, report.complete) == (whole.by_family, True)


def test_the_least_budget_still_compares_something():
    report = check.json("impl", "--within", 1e-9, "--", *CHILD, "behaves")
    assert (report["cases"], report["complete"]) == (1, False)
    assert "cannot go with" in check.refusal("impl", "--within", 1, "--for", 1, "--", *CHILD)
    assert "--within must be above 0" in check.refusal("impl", "--within", 0, "--", *CHILD)


def test_junit_has_times_and_skips_nothing_that_was_not_declined(tmp_path, monkeypatch):
    seconds = count()
    monkeypatch.setattr(findings, "perf_counter", lambda: time.perf_counter() + next(seconds))
    report = check.json("impl", "--junit", tmp_path / "j.xml", "--", *CHILD, "behaves")
    suite = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert [suite.get(key) for key in ("tests", "errors", "skipped")] == ["1", "0", "0"]
    assert float(suite.find("testcase").get("time")) > report["cases"] - 1
    assert "Left out:" in suite.find("system-out").text


def stopped(folder, way, *stops):
    """Stop a run once its child has come to its long wait, and return what the run leaves."""
    pids, junit = folder / "pids", folder / "j.xml"
    flags = "--json", "--junit", junit
    command = [sys.executable, patient.__file__, "impl", *flags, "--", *CHILD, way, pids]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as oracle:
        while not (pids.exists() and pids.read_text()):
            assert oracle.poll() is None
            time.sleep(0.05)
        for stop in stops:
            oracle.send_signal(stop)
        printed = oracle.stdout.read()
    all_end(pids.read_text().split())
    return oracle.returncode, printed and json.loads(printed), ElementTree.parse(junit).getroot()


def test_a_stopped_run_is_no_pass(tmp_path):
    status, report, suite = stopped(tmp_path, "waits", signal.SIGTERM, signal.SIGINT)
    assert (status, report["verdict"], report["complete"]) == (130, "interrupted", False)
    assert (report["cases"] > 0, suite.get("errors"), suite.get("failures")) == (True, "1", "0")


def test_a_stopped_run_reports_what_it_found(tmp_path):
    status, report, suite = stopped(tmp_path, "errs-and-waits", signal.SIGINT)
    assert (status, report["verdict"], suite.get("failures")) == (130, "fail", "1")
    assert report["failures"][0]["request"]["op"] == "column"


def test_even_a_killed_run_leaves_its_junit(tmp_path):
    _, _, suite = stopped(tmp_path, "errs-and-waits", signal.SIGKILL)
    assert (suite.get("errors"), suite.get("failures")) == ("1", "1")


def test_no_green_junit_is_left_standing_while_the_child_starts(tmp_path):
    (junit := tmp_path / "j.xml").write_text('<testsuite errors="0"/>')
    check("impl", "--junit", junit, "--", "cp", junit, tmp_path / "seen.xml", status=1)
    assert ElementTree.parse(tmp_path / "seen.xml").getroot().get("errors") == "1"


def test_a_failure_outlasts_an_interruption_of_its_shrinking():
    def column(design, item):
        if next(calls):
            raise KeyboardInterrupt
        return []

    calls, run = count(), Run()
    with pytest.raises(KeyboardInterrupt):
        run.judge(InProcess(SimpleNamespace(column=column), {}, 10))
    assert [failure.difference for failure in run.report.failures] == ["missing 0"]


# Races.

EVERY_ITEM = Request("decode", ks.KautzSingleton(31, 2, 2), tuple(range(62)), "cover")
LONG = Case("scan", EVERY_ITEM, list(range(961)))


@pytest.mark.parametrize(
    ("wrong", "said", "shown"),
    [
        ([*range(501), *range(500, 961)], "repeated: 500", '"500", "500", "501"'),
        ([*range(500), 501, 500, *range(502, 961)], "501 comes before 500", '"499", "501", "500"'),
        ([*range(500), *range(501, 961)], "missing 500", '"499", "501"'),
        (list(range(960)), "missing 960", '"958", "959"]'),
    ],
)
def test_long_answers_are_shown_where_they_differ(wrong, said, shown):
    result = EVERY_ITEM.result(wrong)
    assert said in difference(LONG, Reply(result))
    expected, actual = where_they_differ(LONG.wire_expected(), result)
    assert shown in actual
    assert shown not in expected
    assert max(len(expected), len(actual)) < 150


def racing(fails):
    def decode(design, positives):
        return [*zoo.cover(design, positives), *([500] if fails(next(calls)) else [])]

    calls, target = count(), InProcess(SimpleNamespace(decode=decode), {}, 10)
    return judge(target, lambda _: [LONG] * 3)


def test_a_race_is_retried_counted_and_not_blamed_on_earlier_requests():
    report = racing(lambda call: call % 5 == 2)
    (failure,) = as_json(report, None)["failures"]
    assert (failure["reproducible"], failure["retries"], failure["recurrences"]) == (False, 30, 6)
    assert failure["earlier_requests"] == []
    assert "it failed again in 6 of 30 retries" in text(report, None)


def test_a_failure_that_never_comes_back_is_still_a_failure():
    report = racing(lambda call: call == 2)
    assert report.verdict == "fail"
    assert "in 0 of 30 retries from a fresh start." in text(report, None)
    assert "The last requests before it were" in text(report, None)


def test_a_race_that_comes_back_at_once_is_still_seen_to_be_one():
    (failure,) = racing(lambda call: call % 3 < 2).failures
    assert (failure.case, failure.retries, failure.recurrences) == (LONG, 30, 20)


def test_the_replay_of_a_race_repeats_its_request(tmp_path):
    report = check.json("impl", "--", *CHILD, "races", tmp_path / "calls", status=1)
    check(*shlex.split(report["failures"][0]["replay"])[1:], status=1)
    assert not report["failures"][0]["reproducible"]
