"""A run's report, as text, JSON and JUnit entries."""

import shlex
from collections.abc import Callable

from kautz_singleton.cli.sources import printable
from kautz_singleton.files.design_json import JsonObject, design_to_json
from kautz_singleton.protocol.requests import PROTOCOL

from ..harness.junit import Entry
from .cases import Case, shortened
from .judge import Failure, Report
from .scope import left_out

Replay = Callable[[Failure], list[str]] | None


def as_json(report: Report, replay: Replay) -> JsonObject:
    """Return the object that `--json` prints."""
    return {
        "verdict": "fail" if report.failures else "pass",
        "name": report.declared and report.declared.name,
        "cases": report.cases,
        "failures": [_failure_json(failure, replay) for failure in report.failures],
        "diagnosis": report.diagnosis,
        "covered": {"operations": report.by_subject, "families": report.by_flag},
        "left_out": _left_out(report),
    }


def text(report: Report, replay: Replay) -> str:
    """Return the report for a person. Nothing that the target wrote can drive a terminal."""
    name = printable(report.declared.name) if report.declared else "the implementation"
    count = f"{report.cases} comparison{'s' * (report.cases != 1)}"
    lines = [f"{'FAIL' if report.failures else 'PASS'}: {name}, in {count}."]
    for failure in report.failures:
        lines += ["", _failure_text(failure, replay)]
    if report.diagnosis:
        lines += ["", f"Diagnosis: {report.diagnosis}"]
    if report.cases:
        lines += [""]
        for title, counts in [("Covered", report.by_subject), ("Families", report.by_flag)]:
            lines += [f"{title}: {', '.join(f'{key} {count}' for key, count in counts.items())}."]
    if report.declared:
        lines += [f"Left out: {'; '.join(_left_out(report))}."]
    return "\n".join(lines)


def junit_entries(report: Report, replay: Replay) -> list[Entry]:
    """Return an entry for each operation, and for each thing that was left out."""
    failed = {(f.case.subject if f.case else "protocol"): f for f in report.failures}
    diagnosis = f"\n{report.diagnosis}" if report.diagnosis else ""
    entries = [
        Entry(subject, "failure", _failure_text(failed[subject], replay) + diagnosis)
        if subject in failed
        else Entry(subject)
        for subject in dict.fromkeys([*report.by_subject, *failed])
    ]
    return entries + [Entry(what, "skipped", "left out") for what in _left_out(report)]


def _left_out(report: Report) -> list[str]:
    if report.declared is None:
        return []
    declared, unasked = report.declared, []
    if report.stopped_in:
        unasked += [f"every later case, since the run stopped in {report.stopped_in}"]
    if any(failure.case for failure in report.failures):
        unasked += ["the cases of an operation after its failure"]
    if report.only:
        return [*unasked, f"everything but {report.only}"]
    if not report.stopped_in:
        subjects = [op for op in declared.ops if op != "decode"]
        subjects += [f"decode {name}" for name in declared.decoders if "decode" in declared.ops]
        unasked += [f"{s}, for which no case fits" for s in subjects if s not in report.by_subject]
    return unasked + left_out(declared)


def _actual(failure: Failure) -> object:
    reply = failure.reply
    return {"error": reply.message} if reply.trouble and reply.result is None else reply.result


def _failure_json(failure: Failure, replay: Replay) -> JsonObject:
    case = failure.case
    hello = {"op": "hello", "protocol": PROTOCOL} if failure.reply.trouble else None
    return {
        "request": case.wire_request() if case else hello,
        "expected": case and case.wire_expected(),
        "actual": _actual(failure),
        "difference": failure.difference,
        "family": case and case.flag,
        "earlier_requests": [before.wire_request() for before in failure.earlier],
        "reproducible": failure.reproducible,
        "stderr": failure.errors,
        "replay": replay and shlex.join(replay(failure)),
    }


def _failure_text(failure: Failure, replay: Replay) -> str:
    case, earlier = failure.case, failure.earlier
    lines = [f"{case.subject if case else 'protocol'}: {printable(failure.difference)}"]
    if not failure.reproducible:
        lines += ["  It did not fail again on a replay. The last requests before it were:"]
    elif earlier:
        lines += [f"  It fails only after {len(earlier)} earlier request(s), ending with:"]
    lines += [f"  earlier:  {shortened(before.wire_request())}" for before in earlier[-5:]]
    if case:
        lines += [f"  request:  {shortened(case.wire_request())}"]
        lines += [
            f"  expected: {shortened(case.wire_expected())}",
            f"  actual:   {shortened(_actual(failure))}",
        ]
    if failure.errors.strip():
        lines += ["  Its standard error ends with:" if replay else "  Raised at:"]
        lines += [f"    {printable(line)}" for line in failure.errors.strip().splitlines()[-12:]]
    if replay:
        lines += [f"  replay:   {shlex.join(replay(failure))}"]
    elif case:
        lines += [f"  replay:   {_python_call(case)}"]
    return "\n".join(lines)


def _python_call(case: Case) -> str:
    request = case.request
    subject = request.numbers[0] if request.op == "column" else list(request.numbers)
    options = {} if request.decoder == "cover" else request.options()
    keywords = "".join(f", {key}={value!r}" for key, value in options.items())
    design = f"kautz_singleton.design_from_json({design_to_json(request.design)})"
    return f"{request.op}({design}, {subject}{keywords})"
