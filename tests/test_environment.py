"""Full disks, closed pipes and read-only places: nothing is lost, or looks like a verdict."""

import os
import resource
import subprocess
import sys
from pathlib import Path

import pytest

import kautz_singleton as ks
from commands import check, ref
from kautz_singleton.basics.writing import atomic_write
from kautz_singleton.cli.commands import design as design_command

REF, CHECK = (f"{sys.executable} -m kautz_singleton{end}" for end in ("", "_checks"))
DESIGN = f"{REF} design --q 5 --k 2 --n 3"
QUICK_CLAIM = f"{CHECK} claims --jobs 1 --only correction-budget"
needs_dev_full = pytest.mark.skipif(not Path("/dev/full").exists(), reason="Linux only")


@pytest.fixture
def shell(tmp_path):
    ks.write_design(ks.KautzSingleton(31, 2, 5), tmp_path / "d.json")
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}

    def run(command, most_bytes=resource.RLIM_INFINITY, **environment):
        return subprocess.run(
            command,
            shell=True,
            cwd=tmp_path,
            env=buffered | {"PYTHONDONTWRITEBYTECODE": "1"} | environment,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes,) * 2),
            capture_output=True,
            text=True,
        )

    return run


def is_one_error(ran, start):
    return (ran.returncode, ran.stderr.count("\n")) == (2, 1) and ran.stderr.startswith(start)


@pytest.mark.parametrize(
    ("command", "written"),
    [
        (f"{DESIGN} -o /dev/stdout >> log", '"kind"'),
        (f"{DESIGN} -o /dev/fd/7 7>> log", '"kind"'),
        (f"ln -s /dev/stderr link; {DESIGN} -o link 2>> log", '"kind"'),
        (f"{QUICK_CLAIM} --junit /dev/stdout >> log", "1 hold"),
    ],
)
def test_a_log_behind_a_descriptor_is_appended_to(shell, tmp_path, command, written):
    (log := tmp_path / "log").write_text("before\n")
    assert shell(command).returncode == 0
    assert log.read_text().startswith("before\n")
    assert written in log.read_text()


def test_a_read_only_file_is_kept(tmp_path):
    (path := tmp_path / "kept.json").write_text("good")
    path.chmod(0o444)
    said = ref.refusal(*"design --q 5 --k 2 --n 3 -o".split(), path)
    assert (said, path.read_text()) == (f"Error: cannot write {path}: it is read-only\n", "good")


WRITERS = {
    **{f"m.{kind}": f"{REF} matrix d.json -o" for kind in ("npy", "csv", "tsv", "mtx", "xlsx")},
    "design.json": f"{DESIGN} -o",
    "plan.json": f"{REF} plan --items 100 --defectives 2 --error 0.1 -o",
    "junit.xml": f"{QUICK_CLAIM} --junit",
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_failed_write_keeps_the_old_file(shell, tmp_path, name):
    (path := tmp_path / name).write_text("good")
    ran = shell(f"{WRITERS[name]} {name}", most_bytes=50)
    assert is_one_error(ran, f"Error: cannot write {name}: File too large"), ran.stderr
    assert (path.read_text(), len(list(tmp_path.iterdir()))) == ("good", 2)


@needs_dev_full
@pytest.mark.parametrize("name", ["m.npy", "m.mtx", "m.xlsx"])
def test_a_library_cannot_hide_a_full_disk(tmp_path, name):
    (path := tmp_path / name).symlink_to("/dev/full")
    said = ref.refusal("matrix", "-", "-o", path, stdin=ref(*DESIGN.split()[3:]).stdout)
    assert said == f"Error: cannot write {path}: No space left on device\n"


def test_an_error_without_a_number_is_named(tmp_path):
    with pytest.raises(ks.InputError, match=r"x: no room$"), atomic_write(tmp_path / "x"):
        raise OSError("no room")


@needs_dev_full
@pytest.mark.parametrize(
    "command",
    [DESIGN, f"{REF} --help", f"{CHECK} claims --help", QUICK_CLAIM, f"echo 1 | {REF} serve"],
)
def test_a_full_standard_output_is_no_verdict(shell, command):
    ran = shell(f"{command} > /dev/full")
    assert is_one_error(ran, "Error: input or output failed: No space left"), ran.stderr


@needs_dev_full
@pytest.mark.parametrize("command", [DESIGN, f"{DESIGN} --q 6", f"{REF} design", f"{REF} nothing"])
def test_nor_is_it_when_the_message_cannot_be_written_either(shell, command):
    assert shell(f"{command} > /dev/full 2>&1").returncode == 2


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_short_write_to_standard_output_is_noticed(shell, unbuffered):
    ran = shell(f"{DESIGN} > out", most_bytes=50, PYTHONUNBUFFERED=unbuffered)
    assert is_one_error(ran, "Error: input or output failed: File too large"), ran.stderr


def test_closed_streams(shell):
    for command in f"{DESIGN} >&-", f"{REF} serve <&-", f"{REF} decode d.json - <&-":
        assert is_one_error(ran := shell(command), "Error: "), ran.stderr
    ran = shell(f"{REF} plan --items 100 --defectives 2 --error 0.1 2>&-")
    assert (ran.returncode, ran.stdout[:7]) == (0, "Design:")


def test_a_claim_does_not_fail_for_want_of_a_temporary_folder(shell):
    ran = shell(f"{CHECK} claims --jobs 1 --only galois-agrees", most_bytes=0)
    assert (ran.returncode, ran.stdout) == (2, "")


def test_a_closed_pipe_ends_quietly(shell):
    ran = shell(f"({REF} matrix d.json; echo $? >&2) | head -c 1")
    assert (ran.stdout, ran.stderr) == ("1", "141\n")


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [(KeyError, 3, "is a bug in kautz-singleton\n"), (MemoryError, 2, "not enough memory\n")],
)
def test_a_crash_is_no_verdict(monkeypatch, error, status, said):
    def crash(*_, **__):
        raise error

    monkeypatch.setattr(design_command, "KautzSingleton", crash)
    assert ref(*DESIGN.split()[3:], status=status).stderr.endswith(said)


@pytest.mark.parametrize(
    "environment",
    [
        {"NUMBA_DISABLE_JIT": "1"},
        # Without the two places that numba tries last, it is as if neither could be written.
        {"NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator", "HOME": "/dev/null"},
    ],
    ids=["no compiler", "no cache"],
)
def test_everything_works_without_numbas_compiler_or_its_cache(shell, environment):
    simulate = f"{CHECK} simulate --json - --defectives 3 --trials 200"
    stored = ref(*"design --q 9 --k 2 --n 3".split()).stdout
    ran = shell(f"{REF} design --q 9 --k 2 --n 3 | {simulate}", **environment)
    assert (ran.stdout, ran.stderr) == (check(*simulate.split()[3:], stdin=stored).stdout, "")
    judge = "from kautz_singleton_checks.claims.paper.field import *; print({*columns(9, 2)})"
    ran = shell(f"{sys.executable} -c '{judge}'", **environment)
    assert (ran.stdout, ran.stderr) == ("{None}\n", "")
