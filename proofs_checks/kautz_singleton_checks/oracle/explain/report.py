"""A run's report, as text, JSON and JUnit entries."""

import shlex
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from kautz_singleton.basics.printing import printable
from kautz_singleton.protocol.design_json import design_to_json
from kautz_singleton.protocol.json_values import JsonObject
from kautz_singleton.protocol.requests import PROTOCOL

from ...harness.junit import Entry
from ..cases.case import Case
from ..run.findings import Failure, Report
from ..run.judge import subjects
from ..run.replies import shortened, where_they_differ
from .coverage import Coverage, coverage, ruled_out, undeclared, written

Replay = Callable[[Failure], list[str]] | None

WIDTH = 100
MOST_SUBJECTS_SHOWN = 3
MOST_REASONS_SHOWN = 8
MOST_GAPS_SHOWN = 10
INTERRUPTED = "The run was cut short by an interruption."


def as_json(report: Report, replay: Replay) -> JsonObject:
    """Return the object that `--json` prints."""
    covered = None if report.interrupted else coverage(report)  # Counting can take seconds.
    return {
        "verdict": report.verdict,
        "complete": report.complete,
        "name": report.declared and report.declared.name,
        "cases": report.cases,
        "unsupported": report.declined.total(),
        "unsupported_reasons": dict(_reasons(report).most_common()),
        "failures": [_failure_json(failure, replay) for failure in report.failures],
        "diagnosis": report.diagnosis,
        "conversion": report.conversion,
        "covered": {"operations": report.by_subject, "families": report.by_family},
        "coverage": covered and covered._asdict(),
        "left_out": [*report.caveats, *_left_out(report, covered)],
    }


def text(report: Report, replay: Replay) -> str:
    """Return the report for a person. Nothing that the target wrote can drive a terminal."""
    covered = None if report.failures or report.only or not report.complete else coverage(report)
    paragraphs = [
        _verdict(report),
        *_failures(report, replay),
        _diagnosis(report),
        operations(report),
        _titled("Families", _in_columns(report.by_family)),
        _coverage(covered) if covered else [],
        _titled("Declined", declined(report)),
        _titled(
            "Left out", [line for what in _left_out(report, covered) for line in _wrapped(what)]
        ),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def junit_entries(report: Report, replay: Replay) -> list[Entry]:
    """Return an entry for each operation. Only what was declared and then declined is skipped."""
    notes = [*_verdict(report)[1:], *_diagnosis(report)]
    failed = {
        subject: "\n".join([*_examples(failures, replay), *notes])
        for subject, failures in _by_subject(report).items()
    }
    entries = [
        Entry(
            name, "failure" if name in failed else None, failed.get(name, ""), report.seconds[name]
        )
        for name in dict.fromkeys([*report.by_subject, *failed])
    ]
    if report.interrupted:
        entries += [Entry("the whole run", "error", INTERRUPTED)]
    reasons = _reasons(report).most_common(MOST_REASONS_SHOWN)
    return entries + [Entry(printable(why), "skipped", f"{n} declined") for why, n in reasons]


def _verdict(report: Report) -> list[str]:
    name = printable(report.declared.name) if report.declared else "the implementation"
    count = "1 comparison" if report.cases == 1 else f"{report.cases} comparisons"
    more = f" It declined {report.declined.total()} more." if report.declined else ""
    if (unanswered := report.declined.total()) > report.cases:
        more = f" But it declined most requests: {unanswered} of {unanswered + report.cases}."
    lines = [f"{report.verdict.upper()}: {name}, in {count}.{more}"]
    if report.seeds and any(failure.case for failure in report.failures):
        lines += [f"It failed with --seed {report.seeds[-1]}."]
    elif len(report.seeds) > 1:
        lines += [f"It was tried on {len(report.seeds)} seeds."]
    if report.interrupted or report.unfinished:
        lines += [INTERRUPTED if report.interrupted else "The run was cut short by --within."]
    return lines + report.caveats


def _diagnosis(report: Report) -> list[str]:
    if not report.diagnosis:
        return []
    lines = _titled("To convert, in your adapter", (report.conversion or "").splitlines())
    return textwrap.wrap(f"Diagnosis: {report.diagnosis}", WIDTH) + lines


def _by_subject(report: Report) -> dict[str, list[Failure]]:
    grouped: dict[str, list[Failure]] = {}
    for failure in report.failures:
        grouped.setdefault(failure.subject, []).append(failure)
    return grouped


def _failures(report: Report, replay: Replay) -> Iterator[list[str]]:
    groups = list(_by_subject(report).values())
    for failures in groups[:MOST_SUBJECTS_SHOWN]:
        yield _examples(failures, replay)
    others = [f"{f.subject}: {printable(f.difference)}" for f, *_ in groups[MOST_SUBJECTS_SHOWN:]]
    yield _titled("Also wrong", others)


def _examples(failures: Sequence[Failure], replay: Replay) -> list[str]:
    first, *others = sorted(failures, key=lambda f: not (f.case and f.case.degenerate))
    lines = _failure_text(first.subject, first, replay)
    for other in others:
        lines += ["", *_failure_text(f"{other.subject}, on an ordinary input", other, replay)]
    return lines


def operations(report: Report) -> list[str]:
    rows = [["Operation", "Compared", "Largest N", "q", "k", "n"]]
    for subject, count in report.by_subject.items():
        sizes = report.largest.get(subject, (0, 0, 0, 0))
        rows += [[subject, str(count), *(written(size) if size else "" for size in sizes)]]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    table = ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows]
    return [line.rstrip() for line in table] if report.cases else []


def _coverage(covered: Coverage) -> list[str]:
    pairs, reached, _ = covered
    share = f"{1000 * reached // max(1, pairs) / 10:g}%"  # Rounded down, so 100% means all.
    return [f"Coverage: {reached} of the {pairs} feasible pairs of input classes ({share})."]


def _wrapped(line: str) -> list[str]:
    return textwrap.wrap(line, WIDTH - 2, subsequent_indent="  ")


def _in_columns(counts: Counter[str]) -> list[str]:
    cells = [f"{count:>6} {name:<15}" for name, count in counts.items()]
    return [" ".join(cells[j : j + 3]).rstrip() for j in range(0, len(cells), 3)]


def _titled(title: str, lines: Iterable[str]) -> list[str]:
    indented = [f"  {line}" for line in lines]
    return [f"{title}:", *indented] if indented else []


def _reasons(report: Report) -> Counter[str]:
    reasons = Counter[str]()
    for (_, reason), count in report.declined.items():
        reasons[reason] += count
    return reasons


def declined(report: Report) -> list[str]:
    reasons = _reasons(report).most_common()
    if rest := reasons[MOST_REASONS_SHOWN:]:
        others = f"for {len(rest)} other reason(s)", sum(count for _, count in rest)
        reasons[MOST_REASONS_SHOWN:] = [others]
    return [f"{count:>6} {printable(reason[:WIDTH])}" for reason, count in reasons]


def _left_out(report: Report, covered: Coverage | None) -> list[str]:
    if report.declared is None:
        return []
    declared, unasked = report.declared, []
    if report.stopped_in:
        unasked += [f"every later case, since the run stopped in {report.stopped_in}"]
    if report.unfinished:
        unasked += [f"some or all of {', '.join(report.unfinished)}, since the time ran out"]
    if any(failure.case for failure in report.failures):
        unasked += ["the cases of an operation after its failure"]
    if report.only:
        return [*unasked, f"everything but {report.only}"]
    declining = {subject for subject, _ in report.declined}
    for subject in subjects(declared) if report.complete else ():
        if subject not in report.by_subject:
            why = "which it always declines" if subject in declining else "for which no case fits"
            unasked += [f"{subject}, {why}"]
    if report.failures or not (covered and report.complete):  # Gaps would show where it stopped.
        return [*unasked, *undeclared(declared)]
    missing = list(covered.missing)
    if rest := missing[MOST_GAPS_SHOWN:]:
        missing[MOST_GAPS_SHOWN:] = [f"{len(rest)} more such gaps, which --json lists"]
    return [*unasked, *missing, *undeclared(declared), *ruled_out(declared)]


def _actual(failure: Failure) -> object:
    reply = failure.reply
    return {"error": reply.message} if reply.trouble and reply.result is None else reply.result


def comparison_json(failure: Failure) -> JsonObject:
    """Return what was asked, what was right, and what came instead."""
    case = failure.case
    hello = {"op": "hello", "protocol": PROTOCOL} if failure.reply.trouble else None
    return {
        "request": case.wire_request() if case else hello,
        "expected": case and case.wire_expected(),
        "actual": _actual(failure),
        "difference": failure.difference,
    }


def comparison_text(title: str, failure: Failure) -> list[str]:
    """Return the same for a person, with the earlier requests that may matter."""
    lines = [f"{title}: {printable(failure.difference)}", *_circumstances(failure)]
    lines += [f"  earlier:  {shortened(before.wire_request())}" for before in failure.earlier[-5:]]
    if case := failure.case:
        expected, actual = where_they_differ(case.wire_expected(), _actual(failure))
        lines += [f"  request:  {shortened(case.wire_request())}"]
        lines += [f"  expected: {expected}", f"  actual:   {actual}"]
    return lines


def _circumstances(failure: Failure) -> Iterator[str]:
    if not failure.reproducible:
        rate = f"{failure.recurrences} of {failure.retries} retries"
        yield f"  It does not fail every time: it failed again in {rate} from a fresh start."
        yield "  So a replay that passes proves little."
    if failure.earlier and failure.recurrences:
        yield f"  It fails only after {len(failure.earlier)} earlier request(s), ending with:"
    elif failure.earlier:
        yield "  The last requests before it were:"


def _failure_json(failure: Failure, replay: Replay) -> JsonObject:
    return comparison_json(failure) | {
        "family": failure.case and failure.case.family,
        "earlier_requests": [before.wire_request() for before in failure.earlier],
        "reproducible": failure.reproducible,
        "retries": failure.retries,
        "recurrences": failure.recurrences,
        "stderr": failure.errors,
        "replay": replay and shlex.join(replay(failure)),
    }


def _failure_text(title: str, failure: Failure, replay: Replay) -> list[str]:
    case, lines = failure.case, comparison_text(title, failure)
    if failure.errors.strip():
        lines += ["  Its standard error ends with:" if replay else "  Raised at:"]
        lines += [f"    {printable(line)}" for line in failure.errors.strip().splitlines()[-12:]]
    if replay:
        lines += [f"  replay:   {shlex.join(replay(failure))}"]
    elif case:
        lines += [f"  replay:   {_python_call(case)}"]
    return lines


def _python_call(case: Case) -> str:
    request = case.request
    subject = request.numbers[0] if request.op == "column" else list(request.numbers)
    options = {} if request.decoder == "cover" else request.options()
    keywords = "".join(f", {key}={value!r}" for key, value in options.items())
    design = f"kautz_singleton.design_from_json({design_to_json(request.design)})"
    return f"{request.op}({design}, {subject}{keywords})"
