"""Judging the replies in a log, where the implementation is not there to be asked again."""

from collections.abc import Iterator

from kautz_singleton import InputError, LimitError
from kautz_singleton.basics.progress import counted
from kautz_singleton.basics.reading import lines_of, name_of
from kautz_singleton.protocol.json_values import json_object, parse_json
from kautz_singleton.protocol.requests import request_from_json

from ..cases.answers import Unanswerable, answer_unaided
from ..cases.case import Case
from .confirm import confirm
from .findings import Failure, Report
from .replies import Reply, difference, reply_from_json
from .stored import NO_PROMISE

MOST_ERRORS = 100  # After so many it is no log, and there is no use in reading on.
NOTHING = "the log has no result to compare"


def wrong_lines(path: str, report: Report) -> Iterator[tuple[int | None, Failure]]:
    """Yield each wrong reply after its line's number, as it is read. The report only counts.

    A line that cannot be judged must not hide the later ones, so its error is raised at the end.
    """
    first_error, errors = "", 0
    for line, text in counted(lines_of(path), "lines"):
        try:
            entry = _entry(text)
        except InputError as error:
            first_error = first_error or f"line {line}: {str(error).replace('line 1 col', 'col')}"
            errors += 1
            if errors == MOST_ERRORS:
                break
            continue
        if isinstance(entry, str):
            report.declined["", entry] += 1
            continue
        report.record(*entry)
        if wrong := difference(*entry):
            confirm(*entry)
            yield line, Failure(wrong, *entry)
    if errors:
        report.stopped_in = "log"
        others = f" ({errors - 1} later line(s) could not be judged either)" if errors > 1 else ""
        raise InputError(f"{name_of(path)}: {first_error}{others}")
    if not report.cases:
        yield None, Failure(NOTHING)


def _entry(line: str) -> tuple[Case, Reply] | str:
    """Return a line's case and reply, or else why it has nothing to compare."""
    body = json_object("a line", parse_json(line))
    wire, reply = json_object('"request"', body.get("request")), reply_from_json(body)
    if reply.trouble == "broken":
        raise InputError(reply.message)
    if reply.trouble == "declined":
        return "the reply is unsupported"
    if wire.get("op") in ("hello", "adjust"):
        return f"the request is {wire['op']}"
    try:
        request = request_from_json(wire)
    except InputError as error:
        if reply.trouble != "error" or isinstance(error, LimitError):
            raise
        return "the request is invalid, and got an error"
    try:
        return Case("log", request, answer_unaided(request)), reply
    except Unanswerable:
        return NO_PROMISE
