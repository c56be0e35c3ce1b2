"""Solving in another process, since a solver may crash or overrun its own limit."""

import atexit
import json
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Literal

# Run as a file, it imports nothing of ours and starts in a fraction of a second.
WORKER = [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))]
GRACE_SECONDS = 3.0

_idle: list["subprocess.Popen[str]"] = []


@dataclass(frozen=True)
class Model:
    """The values of a formula's variables. One that the solver left out may be anything."""

    values: Mapping[str, str] = field(default_factory=dict)

    def number(self, name: str) -> Fraction:
        text = self.values.get(name, "0")
        return Fraction({"True": "1", "False": "0"}.get(text, text))

    def integer(self, name: str) -> int:
        return int(self.number(name))

    def __str__(self) -> str:
        return ", ".join(f"{name} = {self.values[name]}" for name in sorted(self.values))


@dataclass(frozen=True)
class Answer:
    """A timeout, a crash and anything unreadable are all "unknown", with the reason."""

    verdict: Literal["sat", "unsat", "unknown"]
    models: Sequence[Model] = ()
    reason: str = ""

    @property
    def model(self) -> Model:
        return self.models[0] if self.models else Model()


def solve(
    script: str,
    seconds: float,
    solver: Literal["z3", "cvc5"] = "z3",
    listed: Mapping[str, int] | None = None,
) -> Answer:
    """Say whether an SMT-LIB script is satisfiable. z3 finds all values of listed bit-vectors."""
    try:
        worker = _idle.pop()
    except IndexError:
        pipe = subprocess.PIPE
        worker = subprocess.Popen(
            WORKER, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True
        )
    overran = threading.Event()

    def stop() -> None:
        overran.set()
        worker.kill()

    (timer := threading.Timer(seconds + GRACE_SECONDS, stop)).start()
    answer = None
    try:
        with suppress(OSError, ValueError, KeyError, TypeError):
            answer = _exchange(worker, [solver, script, max(1, int(seconds * 1000)), listed])
    finally:
        timer.cancel()
        if answer is None or overran.is_set():
            _end(worker)
        else:
            _idle.append(worker)
    died = f"{solver} crashed, with status {worker.returncode}"
    return answer or Answer("unknown", reason="timeout" if overran.is_set() else died)


def _exchange(worker: "subprocess.Popen[str]", request: list[object]) -> Answer | None:
    if worker.stdin is None or worker.stdout is None:
        return None
    print(json.dumps(request), file=worker.stdin, flush=True)
    body = json.loads(worker.stdout.readline())
    if body["verdict"] not in ("sat", "unsat"):
        return Answer("unknown", reason=str(body.get("reason")))
    return Answer(body["verdict"], list(map(Model, body.get("models", []))))


def _end(worker: "subprocess.Popen[str]") -> None:
    worker.kill()
    with suppress(OSError):
        worker.__exit__(None, None, None)
    worker.wait()


@atexit.register
def end_idle_workers() -> None:
    while _idle:
        _end(_idle.pop())
