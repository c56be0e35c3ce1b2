"""The checker itself: it must be able to fail, in every way that it says it can."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
import z3

import kautz_singleton as ks
from commands import check
from kautz_singleton.analysis import analyze, counts
from kautz_singleton.api import measuring
from kautz_singleton.designs import design as base
from kautz_singleton.designs import kautz_singleton as construction
from kautz_singleton.designs import recursive
from kautz_singleton.fast import arithmetic, columns, interpolation
from kautz_singleton.spec import construction as specified
from kautz_singleton.spec import field, model, noisy_decoder, theorems
from kautz_singleton_checks.catalog.rings import evaluate
from kautz_singleton_checks.claims import CLAIMS, runner
from kautz_singleton_checks.claims.model import Goal, require, step, twin
from kautz_singleton_checks.claims.paper import field as judged_by_galois
from kautz_singleton_checks.claims.tools import counting
from kautz_singleton_checks.claims.tools.scalars import for_all_numbers
from kautz_singleton_checks.harness.junit import Entry, write_junit
from kautz_singleton_checks.solvers import process, sets
from kautz_singleton_checks.solvers.bits import Bits
from kautz_singleton_checks.solvers.terms import Term, truth, variable


@pytest.fixture(autouse=True)
def nothing_cached():
    yield
    runner.steps_of.cache_clear()
    counting.shared_tests.cache_clear()
    process.end_idle_workers()


def outcome(name, *flags, status):
    (claim,) = check.json("claims", "--only", name, "--jobs", 1, *flags, status=status)["claims"]
    return claim["status"], " ".join(s["detail"] for s in claim["steps"] if s["status"] != "holds")


def true():
    return for_all_numbers(lambda x: ([x > 1], x > 0))


def false(**options):
    return for_all_numbers(lambda x: ([x >= 1], x > 1), **options)


@pytest.fixture
def made_of(monkeypatch):
    def add(*steps):
        monkeypatch.setitem(
            CLAIMS, "trial", replace(CLAIMS["hoeffding"], name="trial", steps=lambda _: steps)
        )
        return "trial"

    return add


@pytest.mark.parametrize(
    ("steps", "said"),
    [
        ([step(false), twin(false)], "it is false at x = 1"),
        ([step(true), twin(true)], "the twin was not refuted"),
        ([step(true)], ""),
        ([twin(false)], ""),
        (
            [step(lambda: for_all_numbers(lambda x: ([x < x], x > 0))), twin(false)],
            "never hold",
        ),
        ([step(true), twin(lambda: replace(false(), replay=lambda _: None))], "does not replay"),
        ([step(lambda: false(small=lambda x: [x > 5])), twin(false)], "none that can be replayed"),
        ([step(true), twin(false, small=lambda x: [x > 5])], "none that can be replayed"),
        ([step(lambda: replace(true(), small=[variable("x", "Real") < 0])), twin(false)], "never"),
        ([step(true), twin(lambda: [require(False, "it shows nothing")])], "it shows nothing"),
        ([step(lambda: for_all_numbers(lambda x: ([], 0 / x <= 0 / x))), twin(false)], "ZeroDiv"),
        ([step(list), twin(false)], "checked no instance"),
        ([step(lambda: [None, "a witness"]), twin(false)], "a witness"),
        ([step(true), twin(lambda: 1 / 0)], "raised ZeroDivisionError"),
    ],
)
def test_these_fail(made_of, steps, said):
    status, details = outcome(made_of(*steps), status=1)
    assert status == "fails"
    assert said in details


@pytest.mark.parametrize(
    ("misuse", "said"),
    [
        (lambda: variable("x", "Int") == 1, "use `equals`"),
        (lambda: variable("x", "Int") != 1, "use `equals`"),
        (lambda: not variable("x", "Bool"), "no truth value"),
        (lambda: 1 / variable("x", "Real"), "may raise"),
        (lambda: Bits.variable("x", 2).is_at_most(4), "4 does not fit in 2 bits"),
    ],
)
def test_a_term_refuses_what_z3_would_misread(misuse, said):
    with pytest.raises((TypeError, OverflowError), match=said):
        misuse()


def fake_solver(monkeypatch, program):
    process.end_idle_workers()
    monkeypatch.setattr(process, "WORKER", [sys.executable, "-c", f"import os, time\n{program}"])
    monkeypatch.setattr(process, "GRACE_SECONDS", 0.3)


@pytest.mark.parametrize(
    ("program", "said"),
    [
        ("input(); os.kill(os.getpid(), 9)", "crashed, with status -9"),
        ("time.sleep(60)", "timeout"),
        ("input(); print('(error unsat)')", "crashed"),
        (
            """while input(): print('{"verdict": "unknown", "reason": "gave up"}', flush=True)""",
            "gave up",
        ),
    ],
)
def test_a_solver_without_a_verdict_is_unknown(made_of, monkeypatch, program, said, tmp_path):
    fake_solver(monkeypatch, program)
    flags = "--timeout", 0.1 if said == "timeout" else 300, "--junit", tmp_path / "j.xml"
    status, details = outcome(made_of(step(true), twin(false)), *flags, status=1)
    assert status == "unknown"
    assert said in details
    assert ElementTree.parse(tmp_path / "j.xml").getroot().get("errors") == "1"


def test_z3s_own_timeout_is_unknown(made_of):
    def three_cubes():
        x, y, z = (variable(name, "Int") for name in "xyz")
        return Goal("QF_NIA", [], ~(x**3 + y**3 + z**3).equals(114), str)

    assert (
        outcome(made_of(step(true), twin(three_cubes)), "--timeout", 0.5, status=1)[0] == "unknown"
    )


@pytest.mark.parametrize(("verdict", "status"), [("unknown", "unknown"), ("sat", "fails")])
def test_a_second_solver_that_does_not_agree(made_of, monkeypatch, verdict, status):
    def solve(script, seconds, solver="z3"):
        return process.solve(script, seconds) if solver == "z3" else process.Answer(verdict)

    monkeypatch.setattr(runner, "solve", solve)
    found, details = outcome(made_of(step(true), twin(false)), "--second-solver", status=1)
    assert found == status
    assert "trial.0.true.smt2" in details


def test_exported_queries_stand_alone(tmp_path):
    assert outcome("recursive-recurrence", "--smt2", tmp_path, status=0)[0] == "holds"
    scripts = [path.read_text() for path in tmp_path.iterdir()]
    assert len(scripts) == 8
    for script in scripts:
        comment, _, body = script.partition("\n")
        assert comment.endswith(f"Expected: {process.solve(body, 60, 'cvc5').verdict}")


def counts_with(change, right=base.counts):
    return lambda *given: change(*right(*given))


BREAKS = {
    "the encoder drops its last product": (
        specified,
        "evaluate",
        lambda F, m, x: F.add(m[0], m[-1]),
        "distance-direct",
    ),
    "the field never reduces": (field, "remainder", lambda f, g: f[: len(g) - 1], "galois-agrees"),
    "the fast field adds with carries": (
        arithmetic.Tabled,
        "add",
        lambda self, a, b: (a + b) % len(self.sums),
        "galois-agrees",
    ),
    "a modulus needs only to have no root": (
        judged_by_galois,
        "is_irreducible",
        lambda p, f: all(evaluate(f, x) % p for x in range(p)),
        "galois-agrees",
    ),
    "the layers overlap": (
        construction.KautzSingleton,
        "_supports",
        lambda s, i, right=ks.KautzSingleton._supports: right(s, i) % s.q,
        "matrix-shape",
    ),
    "the channel drops a defective": (
        ks,
        "measure",
        lambda d, s: measuring.measure(d, sorted(s)[:2]),
        "public-columns",
    ),
    "the noise only ever adds": (
        model,
        "random_noise",
        lambda *a, right=model.random_noise: right(*a) - {1},
        "noise-model",
    ),
    "the cover decoder forgives a test": (
        base,
        "counts",
        counts_with(lambda w, hit: (w, hit + (hit < w))),
        "public-decoders",
    ),
    "the threshold is strict": (
        base,
        "counts",
        counts_with(lambda w, hit: (w, hit - 1)),
        "noisy-decoder",
    ),
    "tau is halved": (
        noisy_decoder,
        "paper_tau",
        lambda p, right=noisy_decoder.paper_tau: right(p) / 2,
        "hoeffding",
    ),
    "the product is not filtered": (
        recursive,
        "scan",
        lambda d, y, t, candidates=None: frozenset(candidates or ()),
        "public-recursion",
    ),
    "the formula counts zero": (
        counts,
        "sharing_no_test",
        lambda *a, right=counts.sharing_no_test: [b + (j == 1) for j, b in enumerate(right(*a))],
        "exact-error",
    ),
    "the shared tests are left out": (
        ks,
        "analyze",
        lambda *a, right=ks.analyze, **o: replace(right(*a, **o), shared_tests=None),
        "exact-error",
    ),
    "the cover decoder loses item 4097": (
        ks,
        "cover_decode",
        lambda *a, right=ks.cover_decode: right(*a) - {4097},
        "public-decoders",
    ),
    "the modulus is ignored": (
        construction,
        "CheckedField",
        lambda q, _, right=construction.CheckedField: right(q),
        "public-columns",
    ),
    "the points are ignored": (
        construction,
        "_points",
        lambda q, n, _: (*range(min(n, q)), "inf")[:n],
        "public-columns",
    ),
    "an item wraps at 2^63": (
        columns.Encoder,
        "messages",
        lambda s, items, right=columns.Encoder.messages: right(s, [i % 2**63 for i in items]),
        "public-columns",
    ),
    "low items are likelier": (
        measuring,
        "_below",
        lambda rng: lambda n: int(min(rng.integers(n, size=2))),
        "public-draws",
    ),
    "the noisy decoder has >": (
        noisy_decoder,
        "noisy_threshold",
        lambda w, p, tau: max(0, w * (1 - p * (1 + tau)) // 1 + 1),
        "noisy-decoder",
    ),
    "is_disjunct is off by one": (
        ks,
        "is_disjunct",
        lambda m, d, right=ks.is_disjunct: right(m, d + 1),
        "covering-definitions",
    ),
    "Algorithm 1 ignores its thresholds": (
        recursive,
        "fixed_threshold",
        lambda _: lambda weight: weight,
        "public-recursion",
    ),
    "the recursive bound ignores noise": (
        analyze,
        "level_risks",
        lambda s, d, _, right=analyze.level_risks: right(s, d, Fraction(0)),
        "recursive-bound",
    ),
    "the prefix bound ignores noise": (
        analyze,
        "prefix_risks",
        lambda *a, right=analyze.prefix_risks: right(*a[:-1], Fraction(0)),
        "prefix-bound",
    ),
    "interpolation forgives a test": (
        interpolation.Interpolation,
        "_thin",
        lambda s, m, layers, misses, right=interpolation.Interpolation._thin: right(s, m, [], 0),
        "public-decoders",
    ),
    "a plan misses its target": (
        ks,
        "plan",
        lambda N, d, error, right=ks.plan, **o: right(N, d, 2 * error, **o),
        "plan-meets-target",
    ),
    "the bound has no factor N": (
        theorems,
        "theorem1_bound",
        lambda N, *a, right=theorems.theorem1_bound: right(1, *a),
        "theorem-bounds",
    ),
}


@pytest.mark.parametrize("fault", BREAKS)
def test_breaking_the_reference_makes_a_claim_fail(monkeypatch, fault):
    *patch, name = BREAKS[fault]
    monkeypatch.setattr(*patch)
    results = (
        runner.run_step(runner.Task(name, j))
        for j, s in enumerate(runner.steps_of(name, False))
        if not s.is_twin
    )
    failed = next(result for result in results if result.status == "fails")
    assert "raised" not in failed.detail


MACHINERY = {
    "for_all is true": (sets, "for_all", lambda *_: truth(True), "cover-decoder"),
    "for_all is false": (sets, "for_all", lambda *_: truth(False), "cover-decoder"),
    "all sets are equal": (sets.Collection, "equals", lambda *_: truth(True), "recursive-step"),
    "no set has members": (sets.Collection, "has", lambda *_: truth(False), "threshold-margin"),
    "every size is 0": (sets.Collection, "size", lambda _: 0, "recursive-step"),
    "all numbers are equal": (Term, "equals", lambda *_: truth(True), "recursive-recurrence"),
    "all symbols differ": (Bits, "equals", lambda *_: truth(False), "distance-direct"),
    "the solver says unsat": (runner, "solve", lambda *_: process.Answer("unsat"), "noise-algebra"),
    "the solver says sat": (runner, "solve", lambda *_: process.Answer("sat"), "cover-decoder"),
}


@pytest.mark.parametrize("fault", MACHINERY)
def test_a_claim_fails_if_the_machinery_is_broken(monkeypatch, fault):
    *patch, name = MACHINERY[fault]
    monkeypatch.setattr(*patch)
    steps = runner.steps_of(name, False)
    twins_first = sorted(range(len(steps)), key=lambda j: not steps[j].is_twin)
    results = (runner.run_step(runner.Task(name, j)) for j in twins_first)
    assert any(own.status == "fails" and "raised" not in own.detail for own in results)


def failures_with(folder, module, old, new, name):
    """Return the steps of a claim that fail once a line of spec/ is changed."""
    copy = shutil.copytree(Path(ks.__file__).parent, folder / "kautz_singleton")
    source = copy / "spec" / f"{module}.py"
    source.write_text(source.read_text().replace(old, new))
    command = [sys.executable, "-m", "kautz_singleton_checks", "claims", "--json", "--jobs=1"]
    command += ["--at", "q=4,k=2"] if name.endswith("-direct") else []
    ran = subprocess.run([*command, "--only", name], cwd=folder, capture_output=True, text=True)
    assert ran.returncode == 1
    return [s for s in json.loads(ran.stdout)["claims"][0]["steps"] if s["status"] == "fails"]


@pytest.mark.parametrize(
    ("module", "old", "new", "name"),
    [
        ("disjunctness", "range(d + 1)", "range(d)", "cover-decoder"),
        ("model", "^ frozenset(v)", "| frozenset(v)", "cover-decoder"),
        ("noisy_decoder", ">= threshold)", "> threshold)", "threshold-margin"),
        ("recursion", "Y_2, top.threshold", "Y_2, 1", "recursive-step"),
        ("theorems", "max(8 /", "max(9 /", "noise-algebra"),
        ("construction", "reversed(m[:-1])", "m[:-1]", "distance-composed"),
        ("roots", "(phi[gamma], 0)", "(gamma, 0)", "root-set-uniformity-direct"),
        ("roots", "x) == 0", "x) <= 1", "hartman-raz-direct"),
        ("disjunctness", "<= measure(M, S)", "<= measure(M, S) | {3}", "covering-counts-direct"),
        ("disjunctness", "M.column(i) <= Y", "M.column(i) & Y", "cover-decoder-direct"),
    ],
)
def test_a_proof_is_of_the_source_that_is_installed(tmp_path, module, old, new, name):
    """z3 must find a real counterexample once a line of spec/ is changed."""
    failed = failures_with(tmp_path, module, old, new, name)
    witness = next(step for step in failed if step["queries"] and not step["twin"])["detail"]
    assert "replay" not in witness
    assert "raised" not in witness


def test_a_fault_at_one_size_is_not_proved_absent_for_all_sizes(tmp_path):
    old = "    return frozenset(test for i in S"
    new = f"    if M.t == 3875: return frozenset(v)\n{old}"
    failed = failures_with(tmp_path, "model", old, new, "cover-decoder")
    assert "raised Untranslatable" in failed[0]["detail"]


def test_a_count_that_misses_a_model_fails(monkeypatch):
    def solve(*query):
        answer = process.solve(*query)
        return replace(answer, models=answer.models[1:]) if query[3:] else answer

    monkeypatch.setattr(runner, "solve", solve)
    status, details = outcome("covering-counts-direct", "--at", "q=3,k=2", status=1)
    assert (status, "left a model out" in details) == ("fails", True)


def test_the_json_and_junit_have_the_versions(tmp_path):
    flags = "--only", "correction-budget", "--jobs", 1, "--junit", tmp_path / "j.xml"
    versions = check.json("claims", *flags)["versions"]
    listed = ElementTree.parse(tmp_path / "j.xml").iter("property")
    assert versions == {each.get("name"): each.get("value") for each in listed}
    assert versions["z3-solver"].startswith(z3.get_version_string())
    assert versions["kautz-singleton"] in check("--version").stdout


def test_a_junit_suite_has_its_time_its_start_and_its_host(tmp_path):
    write_junit(tmp_path / "j.xml", "s", [Entry("a", seconds=3600), Entry("b", seconds=0.5)])
    suite = ElementTree.parse(tmp_path / "j.xml").getroot()
    began = datetime.fromisoformat(suite.get("timestamp")).replace(tzinfo=UTC)
    assert (suite.get("time"), bool(suite.get("hostname"))) == ("3600.500", True)
    assert began < datetime.now(UTC) - timedelta(hours=1)


def test_a_missing_folder_for_junit_is_reported_before_the_work(made_of, tmp_path):
    ran = []
    name = made_of(step(lambda: ran.append(1)), twin(false))
    flags = "--only", name, "--jobs", 1, "--junit", tmp_path / "no" / "j.xml"
    assert "its folder does not exist" in check.refusal("claims", *flags)
    assert not ran


def test_shards_share_out_the_claims():
    shards = [check.json("claims", "--list", "--shard", f"{j}/3")["claims"] for j in (1, 2, 3)]
    assert sorted(claim["name"] for shard in shards for claim in shard) == sorted(CLAIMS)


@pytest.mark.parametrize(
    "flags",
    ["--only nothing", "--shard 0/2", "--shard 3/2", "--only hoeffding --shard 2/2", "--timeout 0"],
)
def test_a_run_that_would_check_nothing_is_refused(flags):
    assert check.refusal("claims", *flags.split()).startswith("Error: ")


@pytest.mark.parametrize(
    ("module", "command", "extra"),
    [
        ("cvc5", "claims --second-solver", "cvc5"),
        ("distributed", "claims --scheduler x", "dask"),
        ("matplotlib", "figures x", "figures"),
    ],
)
def test_a_missing_extra_names_its_install_command(module, command, extra):
    program = (
        f"import sys; sys.modules['{module}'] = None; import kautz_singleton_checks.cli as c; "
        "c.main()"
    )
    result = subprocess.run(
        [sys.executable, "-c", program, *command.split()], capture_output=True, text=True
    )
    assert result.returncode == 2
    assert f'pip install ".[{extra}]"' in result.stderr


def test_cvc5_confirms_the_quick_claims():
    quick = [
        "distance-composed",
        "noise-algebra",
        "recursive-recurrence",
        "recursive-step",
        "cover-decoder",
    ]
    for flags, count in [([f"--only={name}" for name in quick], 5), (["--at", "q=3,k=2"], 7)]:
        report = check("claims", "--second-solver", "--jobs", 1, *flags)
        assert f"cvc5 could not confirm: none.\n{count} hold, 0 fail, 0 unknown" in report.stdout
