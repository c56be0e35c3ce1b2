"""A run of the oracle: ask, compare, and explain the first failure of each operation."""

import secrets
import time
from collections.abc import Callable, Iterable
from itertools import takewhile

from kautz_singleton.protocol.capabilities import Capabilities

from ..cases.case import Case
from ..explain.diagnosis import diagnose
from ..explain.shrinker import Shrinker
from .adjusting import adjusting
from .confirm import confirm
from .findings import Failure, Report
from .replies import Reply, Target, difference

DEFAULT_REPLY_SECONDS = 10.0
MOST_HANGS = 5

Cases = Callable[[Capabilities], Iterable[Case]]
Explain = Callable[[Target, Capabilities], Shrinker]


class BadAdjustment(Exception):
    """No case can be made once `adjust` has gone wrong."""


def subjects(declared: Capabilities) -> list[str]:
    """Return the operations and decoders that were declared, named as cases name them."""
    decoders = declared.decoders if "decode" in declared.ops else ()
    others = [op for op in declared.ops if op != "decode"]
    validation = ["validation"] if declared.validates else []
    return others + [f"decode {name}" for name in decoders] + validation


def judge_for(
    seconds: float,
    target: Target,
    cases: Callable[[int], Cases],
    report: Report,
    explain: Explain = Shrinker,
) -> Report:
    """Judge a report's first seed whole, and then fresh ones until a failure or the time is up."""
    deadline = time.monotonic() + seconds

    def in_time(_: object = None) -> bool:
        return time.monotonic() < deadline

    def until_the_deadline(declared: Capabilities) -> Iterable[Case]:
        return takewhile(in_time, cases(report.seeds[-1])(declared))

    judge(target, cases(report.seeds[0]), explain, report)
    while not report.failures and in_time():
        report.seeds.append(secrets.randbits(32))  # So that no two nights ask the same.
        judge(target, until_the_deadline, explain, report)
    return report


def judge(
    target: Target, cases: Cases, explain: Explain | None = Shrinker, report: Report | None = None
) -> Report:
    """Start a target afresh, put the cases to it, and add the findings to a report.

    Raises `OracleFault` if the specification does not confirm a failure.
    """
    report, declared = report or Report(), target.start()
    if isinstance(declared, Reply):
        problem = f"in answer to hello, {declared.message}"
        report.failures += [Failure(problem, reply=declared, errors=target.errors())]
        return report
    report.declared = declared
    shrinker = explain(target, declared) if explain else None

    def give_up(problem: str) -> None:
        raise BadAdjustment(problem)

    try:
        asked = cases(adjusting(declared, target.ask, give_up))
        _ask_all(target, declared, asked, report, shrinker)
    except BadAdjustment as problem:
        report.failures += [Failure(str(problem), errors=target.errors())]
        report.stopped_in = "adjust"
    if report.failures:
        report.failures.sort(key=_length)
        if shrinker and (found := diagnose(shrinker.declared, report.failures, shrinker.prober())):
            report.diagnosis, report.conversion = found
        report.charge(report.failures[0].subject)
    elif problem_at_the_end := _nothing_compared(report) or target.finish():
        report.failures += [Failure(problem_at_the_end, errors=target.errors())]
    return report


def _ask_all(
    target: Target,
    declared: Capabilities,
    cases: Iterable[Case],
    report: Report,
    shrinker: Shrinker | None,
) -> None:
    """An operation that fails on a degenerate case is asked on, until an ordinary one fails too."""
    history, failed, settled, hangs = list[Case](), set[str](), set[str](), 0
    for case in cases:
        if case.subject in settled or (case.subject in failed and case.degenerate):
            continue
        if (reply := target.ask(case)) is None:
            continue
        report.record(case, reply)
        if (wrong := difference(case, reply)) is None:
            history.append(case)
            continue
        first = Failure(wrong, case, reply, tuple(history), target.errors())
        found = [first]
        try:
            if shrinker:
                found = shrinker.examples(first, case, only_ordinary=case.subject in failed)
        finally:  # An interrupted run still reports it.
            for failure in found:
                confirm(failure.case or case, failure.reply)
            report.failures += found
            report.charge(case.subject)
        history.clear()
        failed.add(case.subject)
        if not case.degenerate:
            settled.add(case.subject)
        if settled >= set(subjects(declared)):
            return
        hangs += reply.trouble == "silent"
        if hangs == MOST_HANGS or isinstance(target.start(), Reply):
            report.stopped_in = case.family
            return


def _nothing_compared(report: Report) -> str | None:
    """Refusing invalid requests shows nothing of an implementation that answers no valid one."""
    if report.largest or report.by_family["replay"]:
        return None
    if report.declined:
        return "it declines every valid request"
    if report.declared and report.declared.adjusts and not report.only:
        return "adjust names no design that can be tested"
    return (
        f"no case fits {report.only}" if report.only else "it declares nothing that can be tested"
    )


def _length(failure: Failure) -> int:
    cases = [*failure.earlier, *filter(None, [failure.case])]
    return sum(len(str(case.wire_request())) for case in cases)
