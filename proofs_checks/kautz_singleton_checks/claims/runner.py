"""Checking claims. Each step is a task of its own, so any worker can take it."""

import re
import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from ..harness.timing import Overdue, time_limit
from ..solvers.process import Answer, Model, solve
from ..solvers.terms import Term, every, smt2
from . import CLAIMS
from .model import Claim, Counting, Figures, Goal, Instances, Remark, Step

Status = Literal["holds", "fails", "unknown"]
Parameters = tuple[tuple[str, int], ...]

DEFAULT_TIMEOUT = 300.0
_z3_lock = threading.RLock()  # Terms share one context, and a Dask worker has several threads.


@dataclass(frozen=True)
class Task:
    claim: str
    number: int
    deep: bool = False
    timeout: float = DEFAULT_TIMEOUT
    second_solver: bool = False
    at: Parameters = ()


@dataclass
class StepResult:
    """`detail` is a twin's witness, a counterexample, or why there is no verdict."""

    task: Task
    label: str
    is_twin: bool
    status: Status = "unknown"
    detail: str = "it was not run"
    instances: int = 0
    remarks: list[str] = field(default_factory=list)
    figures: list[Figures] = field(default_factory=list)
    scripts: dict[str, str] = field(default_factory=dict)  # By file name.
    unconfirmed: list[str] = field(default_factory=list)
    seconds: float = 0


@dataclass(frozen=True)
class ClaimResult:
    claim: Claim
    steps: Sequence[StepResult]

    @property
    def status(self) -> Status:
        statuses = {step.status for step in self.steps}
        # A claim needs both a step that holds and a twin that is refuted.
        if "fails" in statuses or {step.is_twin for step in self.steps} != {False, True}:
            return "fails"
        return "unknown" if "unknown" in statuses else "holds"


@cache
def steps_of(name: str, deep: bool, at: Parameters = ()) -> list[Step]:
    """Return a claim's steps. At a reader's parameters, the twins stay the usual ones."""
    claim = CLAIMS[name]
    if at and claim.at:
        return [*claim.at(**dict(at)), *(step for step in claim.steps(False) if step.is_twin)]
    return list(claim.steps(deep))


def collect(tasks: Sequence[Task], results: Iterable[StepResult]) -> list[ClaimResult]:
    """Group results by claim. A task without a result is unknown."""
    found = {result.task: result for result in results}
    by_claim: defaultdict[str, list[StepResult]] = defaultdict(list)
    for task in tasks:
        by_claim[task.claim].append(found.get(task) or _blank(task))
    return [ClaimResult(CLAIMS[name], steps) for name, steps in by_claim.items()]


def run_step(task: Task) -> StepResult:
    """Check one step. Whatever goes wrong in it, it does not hold."""
    result, start = _blank(task), time.monotonic()
    try:
        with _z3_lock, time_limit(5 * task.timeout + 60):
            result.status, result.detail = _check(
                steps_of(task.claim, task.deep, task.at)[task.number], result
            )
    except Overdue:
        result.status, result.detail = "unknown", "timeout"
    except (OSError, MemoryError):
        raise  # A fault of the machine says nothing about the claim.
    except Exception as error:
        result.status, result.detail = "fails", f"it raised {type(error).__name__}: {error}"
    if result.unconfirmed and result.status == "holds":
        result.status, result.detail = "unknown", f"cvc5 did not confirm {result.unconfirmed[0]}"
    result.seconds = time.monotonic() - start
    return result


def _blank(task: Task) -> StepResult:
    step = steps_of(task.claim, task.deep, task.at)[task.number]
    return StepResult(task, step.label, step.is_twin)


def _check(step: Step, result: StepResult) -> tuple[Status, str]:
    built = step.build()
    try:
        if isinstance(built, Counting):
            built = built.judge(_models(built, result))
        counterexample = (
            _prove(built, result) if isinstance(built, Goal) else _enumerate(built, result)
        )
    except _NoVerdict as trouble:
        return trouble.status, trouble.reason
    if step.is_twin:
        return (
            ("holds", counterexample) if counterexample else ("fails", "the twin was not refuted")
        )
    return ("fails", counterexample) if counterexample else ("holds", "")


@dataclass
class _NoVerdict(Exception):
    status: Status
    reason: str


def _enumerate(instances: Instances, result: StepResult) -> str | None:
    for instance in instances:
        if isinstance(instance, Remark):
            result.remarks.append(instance.text)
        elif isinstance(instance, Figures):
            result.figures.append(instance)
        else:
            result.instances += 1
            if instance is not None:
                return instance
    if not result.instances:
        raise _NoVerdict("fails", "it checked no instance")
    return None


def _ask(
    result: StepResult, suffix: str, logic: str, terms: Sequence[Term], expected: str
) -> Answer:
    """Put a query to z3, and to cvc5 if it is to confirm it, and keep the query for export."""
    task, script = result.task, smt2(logic, terms)
    stem = re.sub(r"[^A-Za-z0-9.]+", "-", f"{task.claim}.{task.number}.{result.label}").strip("-")
    name = f"{stem}{suffix}.smt2"
    result.scripts[name] = f"; {task.claim}: {result.label}. Expected: {expected}\n{script}"
    answer = solve(script, task.timeout)
    if answer.verdict == "unknown":
        raise _NoVerdict("unknown", f"z3 gave no verdict on {name}: {answer.reason}")
    if task.second_solver:
        second = solve(script, task.timeout, "cvc5")
        if second.verdict == "unknown":
            result.unconfirmed.append(f"{name} ({second.reason})")
        elif second.verdict != answer.verdict:
            raise _NoVerdict("fails", f"on {name}, z3 says {answer.verdict} and cvc5 does not")
    return answer


def _prove(goal: Goal, result: StepResult) -> str | None:
    # A claim and its twin take the same route: first look for a counterexample that is real.
    negation, given = [*goal.premises, ~goal.conclusion], [*goal.premises, *goal.small]
    suffix, expected = ".small" if goal.small else "", "sat" if result.is_twin else "unsat"
    answer = _ask(result, suffix, goal.logic, [*negation, *goal.small], expected)
    if answer.verdict == "sat":
        if (replayed := goal.replay(answer.model)) is None:
            raise _NoVerdict("fails", f"the counterexample does not replay: {answer.model}")
        return replayed
    if goal.small and _ask(result, "", goal.logic, negation, "unsat").verdict == "sat":
        raise _NoVerdict("fails", "there is a counterexample, but none that can be replayed")
    if given and _ask(result, ".premises", goal.logic, given, "sat").verdict == "unsat":
        raise _NoVerdict("fails", "its premises can never hold")
    return None


def _models(tally: Counting, result: StepResult) -> Sequence[Model]:
    """Have z3 list the models. A query of its own, which cvc5 can read, shows that none is left."""
    given = [*tally.premises, *(each.in_range for each in tally.variables)]
    widths = {each.name: each.width for each in tally.variables}
    answer = solve(smt2("QF_BV", given), result.task.timeout, "z3", widths)
    if answer.verdict == "unknown":
        raise _NoVerdict("unknown", f"z3 did not finish counting: {answer.reason}")
    others = [~every(v.when[v.found(model)] for v in tally.variables) for model in answer.models]
    if _ask(result, "", "QF_BV", [*given, *others], "unsat").verdict == "sat":
        raise _NoVerdict("fails", "z3 left a model out of its count")
    return answer.models
