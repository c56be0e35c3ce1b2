import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from itertools import count
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import psutil
import pytest

import patient
import zoo
from commands import all_end, check, is_running
from kautz_singleton_checks.oracle.cases import families
from kautz_singleton_checks.oracle.cases.families import FAMILIES
from kautz_singleton_checks.oracle.run import child, judge
from zoo import EXAMPLES

CHILD = [sys.executable, "-S", str(Path(__file__).with_name("misbehaving.py"))]


class IdleClock:
    """Ticks only while the child has nothing to do, so waiting for a core is never being late."""

    now, process = 0, None

    def monotonic(self):
        if self.process is None or not self.process.is_running():
            children = psutil.Process().children()
            # One that has only just started may have no command line yet.
            self.process = next((own for own in children if CHILD[-1] in own.cmdline()), None)
        if self.process and self.process.status() == psutil.STATUS_SLEEPING:
            self.now += 0.1
        return self.now


def needs(program):
    if shutil.which(program) is None:
        said = f"`{program}` is not installed, so its examples are not tested"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(said)


@pytest.fixture(autouse=True)
def brief_polls(monkeypatch):
    monkeypatch.setattr(child, "POLL_SECONDS", 0.01)


def judged(*way, status, flags=()):
    return check.json("impl", *flags, "--", *CHILD, *way, status=status)


@pytest.mark.parametrize("way", ["behaves", "floods", "crlf"])
def test_these_pass(way):
    report = judged(way, status=0)
    assert (report["verdict"], report["failures"], report["diagnosis"]) == ("pass", [], None)
    assert report["cases"] == report["covered"]["operations"]["column"] > 100
    assert "ops: measure, decode" in report["left_out"]


@pytest.mark.parametrize(
    ("way", "said"),
    [
        (["hangs"], "no reply within 2 s"),
        (["never-flushes"], "does not flush"),
        (["crashes"], "killed by signal 9"),
        (["exits"], "exited with status 0"),
        (["banner"], "not a JSON object: 'Welcome!'"),
        (["wrong-id"], "with the id 2, not 1"),
        (["strings"], "wrong type"),
        (["booleans"], "wrong type"),
        (["null"], "wrong type"),
        (["descending"], "not ascending"),
        (["both"], 'either "result" or an "error"'),
        (["declines-and-answers"], 'or an "unsupported" string'),
        (["declines"], "declines every valid request"),
        (["declares", '{"min_k": -1}'], '"min_k" -1 is out of range'),
        (["error"], "an error: "),
        (["endless"], "does not end within"),
        (["lingers"], "does not exit"),
        (["farewell"], "more than was asked for"),
        (["ends-badly"], "exited with status 3"),
        (["declares", '{"ops": []}'], "nothing that can be tested"),
        (["declares", '{"fields": []}'], "nothing that can be tested"),
        (["declares", '{"max_items": "0"}'], "nothing that can be tested"),
        (["declares", '{"max_order": 1}'], "nothing that can be tested"),
        (["declares", '{"protocol": 2}'], '"protocol" must be 1'),
        (["declares", '{"ops": ["colum"]}'], "not 'colum'"),
        (["declares", '{"max_items": 5}'], "decimal string"),
        (["declares", '{"validates": true}'], "invalid request got no error"),
    ],
)
def test_these_fail_clearly_and_show_their_standard_error(way, said, monkeypatch):
    if way[0] in ("hangs", "never-flushes", "lingers"):
        monkeypatch.setattr(child, "time", IdleClock())
    report = judged(*way, status=1, flags=["--timeout", 2])
    assert report["verdict"] == "fail"
    assert said in report["failures"][0]["difference"]
    assert "a line on standard error" in report["failures"][0]["stderr"] or not report["cases"]


def test_a_failure_that_needs_history_is_replayed_with_it():
    (failure,) = judged("remembers", status=1)["failures"]
    assert [before["item"] for before in failure["earlier_requests"]] == ["4"]
    assert failure["request"]["item"] == "5"
    program, *replay = shlex.split(failure["replay"])
    assert program == "ks-check"
    said = check(*replay, status=1).stdout
    assert "in 2 comparisons" in said
    assert said.endswith("everything but the replayed requests\n")
    assert "PASS" in check(*replay[:-1], "behaves").stdout


def test_declined_requests_are_counted_and_safe_to_show():
    report = judged("declines-some", status=0)
    assert report["unsupported_reasons"] == {"\x1b[2Jodd": report["unsupported"]}
    assert report["unsupported"] + report["cases"] == judged("behaves", status=0)["cases"]
    assert "\x1b" not in check("impl", "--", *CHILD, "declines-some").stdout


def test_a_timeout_shrinks_and_its_long_replay_asks_one_request(monkeypatch, tmp_path):
    monkeypatch.setattr(child, "time", IdleClock())
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(families, "FAMILIES", {"many-layers": FAMILIES["many-layers"]})
    way = "stalls", '{"max_order": 1300}'
    failure = judged(*way, status=1, flags=["--timeout", 1])["failures"][0]
    assert len(failure["request"]["design"]["points"]) == 1001
    _, *replay = shlex.split(failure["replay"])
    assert Path(replay[2]).parent == tmp_path
    assert "in 1 comparison." in check(*replay, status=1).stdout
    assert "PASS" in check(*replay[:-2], "declares", way[1]).stdout


def test_a_nightly_run_takes_more_seeds(monkeypatch):
    ticks = count()
    monkeypatch.setattr(judge, "time", SimpleNamespace(monotonic=lambda: next(ticks)))
    report = judged("behaves", status=0, flags=["--seed", 5, "--for", 50])
    assert report["seed"] == report["seeds"][0] == 5 != report["seeds"][1]


def test_reports_are_safe_to_show(tmp_path):
    text = check("impl", "--junit", tmp_path / "j.xml", "--", *CHILD, "error", status=1).stdout
    assert "\x1b" not in text
    assert r"\x1b[2Joops" in text
    suite = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert suite.get("failures") == "1"
    assert "oops" in suite.find("testcase[@name='column']/failure").text


def test_bad_usage():
    assert "cannot run no-such-program" in check.refusal("impl", "--", "no-such-program")
    assert "timeout must be above 0" in check.refusal("impl", "--timeout", "nan", "--", *CHILD)
    assert "--for must be above 0" in check.refusal("impl", "--for", "0", "--", *CHILD)
    assert "cannot go with" in check.refusal("impl", "--for", "1", "--replay", "[]", "--", *CHILD)
    assert "no-such-file" in check.refusal("impl", "--replay", "no-such-file", "--", *CHILD)
    assert "not valid JSON" in check.refusal("impl", "--replay", "[", "--", *CHILD)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupted_run_leaves_no_process(tmp_path, stop):
    pids = tmp_path / "pids"
    command = [sys.executable, patient.__file__, "impl", "--", *CHILD, "forks", pids]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=tmp_path) as oracle:
        while not (pids.exists() and pids.read_text()):
            assert oracle.poll() is None
            time.sleep(0.05)
        assert all(map(is_running, pids.read_text().split()))
        oracle.send_signal(stop)
        assert (oracle.stderr.read(), oracle.wait()) == ("Interrupted.\n", 130)
    all_end(pids.read_text().split())
    assert list(tmp_path.iterdir()) == [pids]


def some_pass(*command):
    """Ask a few families. `make deep` asks them all."""
    names = "truncation", "wide-item", "unscannable", "reduction"
    with child.Child([*map(str, command)], 10) as example:
        report = judge.judge(
            example,
            lambda declared: (
                c for name in names for c in families.family(name, declared, 0, False)
            ),
        )
    assert report.failures == []
    return report


def test_the_javascript_example():
    needs("node")
    assert some_pass("node", EXAMPLES / "adapter.js").by_family["unscannable"] > 100


def cc(*arguments):
    needs("cc")
    subprocess.run(["cc", "-O2", *arguments], check=True)


def test_the_c_library(tmp_path):
    cc("-shared", "-fPIC", EXAMPLES / "kernel.c", "-o", library := tmp_path / "kernel.so")
    assert some_pass(sys.executable, EXAMPLES / "ctypes_adapter.py", library).cases > 200


def test_the_c_sieve(tmp_path):
    cc("-pthread", EXAMPLES / "sieve.c", "-o", tmp_path / "sieve")
    assert some_pass(tmp_path / "sieve").cases > 200


@pytest.mark.slow
def test_the_c_sieve_passes_on_every_feasible_pair(tmp_path):
    cc("-pthread", EXAMPLES / "sieve.c", "-o", tmp_path / "sieve")
    coverage = check.json("impl", "--", tmp_path / "sieve")["coverage"]
    assert (coverage["reached"], coverage["missing"]) == (coverage["pairs"], [])


SERVE = sys.executable, "-m", "kautz_singleton", "serve"


@pytest.mark.xdist_group("zoo")
def test_the_reference_answers_a_sample_of_every_kind_on_the_wire():
    cases = list(zoo.whole_run(zoo.declaring(**zoo.EVERYTHING_SMALL)))
    with child.Child(SERVE, 10) as server:
        report = judge.judge(server, lambda _: cases[::23])
    assert (report.failures, len(report.classes)) == ([], 15)


@pytest.mark.slow
@pytest.mark.parametrize("example", ["adapter.js", "ctypes_adapter.py", "bitsets.py"])
def test_an_example_passes_a_whole_run(example, tmp_path):
    needs("node")
    cc("-shared", "-fPIC", EXAMPLES / "kernel.c", "-o", library := tmp_path / "kernel.so")
    program = "node" if example.endswith(".js") else sys.executable
    assert check.json("impl", "--", program, EXAMPLES / example, library)["cases"] > 5000


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_reference_raises_no_false_alarm(seed):
    report = check.json("impl", "--seed", seed, "--", *SERVE)
    assert len(report["covered"]["operations"]) == 9, json.dumps(report["covered"])
    assert set(report["covered"]["families"]) == set(FAMILIES) - {"random", "triples"}
    # The outcomes of a random matrix are left to chance, so a few of their pairs can be missed.
    coverage = report["coverage"]
    assert {gap.partition(" with ")[0] for gap in coverage["missing"]} <= {"decoding (matrix)"}
    assert coverage["reached"] >= coverage["pairs"] - 5 > 20_000
