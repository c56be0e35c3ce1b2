"""Each guard of `make proofs` fails on a planted fault, in a development of a few lines."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest

from commands import is_running
from coq.driver import guards, tools
from coq.driver.tools import Failure

SOUND = {
    "Statements": """
        Definition even n := exists half, n = half + half.
        Definition doubles := forall n, even (n + n).
    """,
    "Theorems": """
        From KS Require Statements.
        Theorem doubles : Statements.doubles. Proof. intro n. now exists n. Qed.
    """,
    "Examples": """
        From KS Require Import Statements.
        Lemma doubles_example : doubles -> even 6. Proof. intro H. exact (H 3). Qed.
    """,
}
DRIVER = [sys.executable, "-m", "coq.driver"]
PACKAGES = "apt-get install --no-install-recommends coq libcoq-coquelicot"


@pytest.fixture(autouse=True)
def one_file_of_statements(monkeypatch):
    monkeypatch.setattr(guards, "STATED", {"Statements": "Examples"})


def development(folder, **changed):
    for name, text in (SOUND | changed).items():
        (folder / f"{name}.v").write_text(text)
    return folder


def resting_on(library, axiom):
    return f"""
        Require KS.Statements {library}.
        Theorem doubles : Statements.doubles.
        Proof. pose proof {library}.{axiom}. intro n. now exists n. Qed.
    """


def survivors(processes):
    """A killed orphan stays a zombie where nothing reaps it."""

    def runs(process):
        return is_running(process.pid)

    deadline = time.monotonic() + 60
    while any(map(runs, processes)) and time.monotonic() < deadline:
        time.sleep(0.01)
    return list(filter(runs, processes))


@pytest.mark.coq
def test_a_sound_development_passes_with_its_axioms_listed(tmp_path):
    development(tmp_path, Theorems=resting_on("Classical_Prop", "classic"))
    tools.require_coq(tmp_path)
    assert guards.audit(tmp_path) == ({"Statements": ["doubles"]}, ["Classical_Prop.classic"])


@pytest.mark.parametrize(
    "fault",
    [
        "Lemma gap : False. Admitted.",
        "Lemma gap : False. Proof. by admit. Qed.",
        "Admit Obligations.",
        "Axiom gap : False.",
        "Local Parameters a b : nat.",
        "Conjecture gap : False.",
        "Unset Guard Checking.",
        "Unset  Positivity\n Checking.",
        "Unset Universe Checking.",
        "#[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.",
    ],
)
def test_a_forbidden_word_fails_in_any_file(fault, tmp_path):
    with pytest.raises(Failure, match=r"Unused.v, line 2: `[^`]+` is not allowed"):
        guards.audit(development(tmp_path, Unused=f"\n{fault}"))


@pytest.mark.coq
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("Lemma gap : False. Admitted.", "assumed without proof: KS.Unused.gap"),
        ("Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "turned off"),
        ("Unset Positivity Checking. Inductive bad := Bad (f : bad -> False).", "turned off"),
        ("Unset Universe Checking. Definition small : Set := Type.", "turned off"),
    ],
)
def test_coqchk_would_notice_without_the_words(fault, message, tmp_path):
    (tmp_path / "Unused.v").write_text(fault)
    tools.build(tmp_path)
    with pytest.raises(Failure, match=message):
        guards.check_kernel(tmp_path)


@pytest.mark.coq
@pytest.mark.parametrize(
    ("changed", "message"),
    [
        pytest.param(
            {"Unused": "Lemma wrong : 0 = 1. Proof. reflexivity. Qed."},
            "Unused.v.*\n +Lemma wrong",
            id="wrong proof",
        ),
        pytest.param(
            {"Unused": "Hypothesis gap : False."},
            "assumed without proof: KS.Unused.gap",
            id="hypothesis outside a section",
        ),
        pytest.param(
            {"Theorems": resting_on("ProofIrrelevance", "proof_irrelevance")},
            "not among the allowed axioms: ProofIrrelevance.proof_irrelevance",
            id="library's axiom",
        ),
        pytest.param(
            {"Statements": SOUND["Statements"] + "Definition more :=\n even 0."},
            r"KS.Theorems.more\s+was\s+not\s+found",
            id="no theorem",
        ),
        pytest.param(
            {"Theorems": "Theorem doubles : True. Proof. exact I. Qed."},
            'The term "Theorems.doubles" has type "True"',
            id="another theorem",
        ),
        pytest.param(
            {"Examples": ""}, r"KS.Examples.doubles_example\s+was\s+not\s+found", id="no example"
        ),
        pytest.param(
            {"Examples": "Lemma doubles_example : True. Proof. exact I. Qed."},
            'The term "Examples.doubles_example" has type "True"',
            id="another example",
        ),
        pytest.param(
            {"Statements": "", "Theorems": "", "Examples": ""}, "states nothing", id="no statement"
        ),
    ],
)
def test_the_audit_fails(changed, message, tmp_path):
    with pytest.raises(Failure, match=message):
        guards.audit(development(tmp_path, **changed))


def test_without_coq_the_packages_are_named(tmp_path):
    ran = subprocess.run(
        DRIVER, cwd=tmp_path, env={"PATH": str(tmp_path)}, capture_output=True, text=True
    )
    assert ran.returncode == 1
    assert PACKAGES in ran.stderr


@pytest.mark.coq
def test_without_a_library_the_packages_are_named(tmp_path):
    development(tmp_path, Unused="From Absent Require Import Library.")
    with pytest.raises(Failure, match=f"cannot find Library.*\n +{PACKAGES}"):
        tools.require_coq(tmp_path)


def test_a_crash_is_a_failure(tmp_path):
    with pytest.raises(Failure, match="ended with status -9"):
        tools.run(tmp_path, ["sh", "-c", "kill -KILL $$"])


def test_a_timeout_is_a_failure(tmp_path):
    with pytest.raises(Failure, match="did not finish"):
        tools.run(tmp_path, ["sleep", "600"], seconds=0.1)


@contextmanager
def hanging_driver(folder, *before):
    """In place of Coq is a program that hangs, and has a child of its own."""
    started = folder / "started"
    for program in tools.PROGRAMS:
        (folder / program).write_text(f"#!/bin/sh\nsleep 600 &\n: > '{started}'\nwait\n")
        (folder / program).chmod(0o755)
    environment = os.environ | {"PATH": f"{folder}:{os.environ['PATH']}"}
    with subprocess.Popen([*before, *DRIVER], cwd=folder, env=environment) as driver:
        try:
            while not started.exists():
                assert driver.poll() is None
                time.sleep(0.05)
            yield driver
        finally:
            driver.terminate()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=lambda stop: stop.name)
def test_an_interrupt_leaves_no_child(stop, tmp_path):
    with hanging_driver(tmp_path) as driver:
        children = psutil.Process(driver.pid).children(recursive=True)
        driver.send_signal(stop)
        assert driver.wait() == 130
    assert len(children) == 2
    assert survivors(children) == []


def test_under_nohup_a_hangup_is_ignored(tmp_path):
    with hanging_driver(tmp_path, "nohup") as driver:
        driver.send_signal(signal.SIGHUP)
        with pytest.raises(subprocess.TimeoutExpired):
            driver.wait(timeout=1)
