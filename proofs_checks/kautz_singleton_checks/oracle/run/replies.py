"""What an implementation replies, and the comparison of that with the right answer."""

import json
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, Protocol

from kautz_singleton import InputError
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.json_values import JsonObject, decimal_string
from kautz_singleton.protocol.requests import Answer, Request

from ..cases.answers import decoder_of, is_a_smallest_set
from ..cases.case import Case

LONGEST_SHOWN = 600
LONGEST_MESSAGE = 2000
ENTRIES_BEFORE, ENTRIES_SHOWN = 3, 12  # Of a long answer, around its first wrong entry.


@dataclass(frozen=True)
class Reply:
    """A result as it was on the wire, or else the trouble that came in its place.

    A reply that is "declined" is neither right nor wrong.
    """

    result: object = None
    trouble: Literal["error", "broken", "silent", "declined"] | None = None
    message: str = ""

    @property
    def problem(self) -> str:
        """The trouble, as a report puts it."""
        return f"an error: {self.message}" if self.trouble == "error" else self.message


class Target(Protocol):
    """An implementation under test."""

    timeout: float

    def start(self) -> Capabilities | Reply:
        """Begin afresh, and return what it declares or else what went wrong."""

    def ask(self, case: Case) -> Reply | None:
        """Return the reply, or None if the request cannot be put to this kind of target."""

    def finish(self) -> str | None:
        """End its input, and say what it then does wrong, if anything."""

    def errors(self) -> str:
        """Return the tail of its diagnostics."""


def reply_from_json(body: JsonObject) -> Reply:
    """Return the result, the error or the refusal that an object holds."""
    given = [key for key in ("result", "error", "unsupported") if body.get(key) is not None]
    if given == ["error"] and isinstance(message := body["error"], str):
        return Reply(None, "error", message[:LONGEST_MESSAGE])
    if given == ["unsupported"] and isinstance(message := body["unsupported"], str):
        return Reply(None, "declined", message[:LONGEST_MESSAGE])
    if "result" not in body or given not in ([], ["result"]):
        wanted = 'either "result" or an "error" string, or an "unsupported" string'
        return Reply(body, "broken", f"its reply must have {wanted}")
    return Reply(body["result"])


def parsed(request: Request, result: object) -> Answer:
    """Return the numbers in a result, or raise `InputError` if it has the wrong type."""
    if result is None and request.op == "decode":
        return None
    if not isinstance(result, list):
        raise InputError("the result must be an array")
    if request.op == "decode":
        items = list(map(_item, result))
        if list(map(str, items)) != result:
            raise InputError("an item must have no leading zeros")
        return items
    if not all(type(value) is int for value in result):
        raise InputError("tests must be whole JSON numbers")
    return result


def _item(value: object) -> int:
    """A negative item has the right type: it is a wrong number, often from an overflow."""
    if isinstance(value, str) and value.startswith("-") and value[1:].isdigit():
        return -decimal_string("an item", value[1:])
    return decimal_string("an item", value)


def difference(case: Case, reply: Reply) -> str | None:
    """Say how a reply is wrong, or return None if it is right or declined."""
    if reply.trouble == "declined":
        return None
    if case.invalid and reply.trouble in (None, "error"):
        return None if reply.trouble else f"an invalid request got no error: {case.invalid}"
    if reply.trouble:
        return reply.problem
    if case.request.op == "decode" and reply.result == case.request.result(case.expected):
        return None  # Equal strings need no parsing, which is slow. Numbers do, since True == 1.
    try:
        actual, expected = parsed(case.request, reply.result), case.expected
    except InputError as error:
        return f"a wrong type: {error}"
    if actual == expected:
        return None
    if actual is None or expected is None:
        return "it gave up, and should not" if actual is None else "it should give up, with null"
    design = case.request.design
    numbers = range(design.items if case.request.op == "decode" else design.tests)
    outside = {number for number in actual if number not in numbers}
    if not decoder_of(case.request).one_answer and actual == sorted({*actual} - outside):
        if is_a_smallest_set(case.request, expected, actual):
            return None
        return f"it is no smallest explaining set; one has {len(expected)} items"
    wrong = {
        "missing": {*expected} - {*actual},
        "extra": {*actual} - {*expected} - outside,
        "out of range:": outside,
        "repeated:": {number for number, times in Counter(actual).items() if times > 1},
    }
    parts = [f"{name} {_few(sorted(numbers))}" for name, numbers in wrong.items() if numbers]
    falls = (f"{a} comes before {b}" for a, b in pairwise(actual) if a > b)
    return "; ".join(parts) or f"the order is not ascending: {next(falls)}"


def shortened(value: object) -> str:
    """Return a request or a result as JSON, without its middle if it is long."""
    whole, half = json.dumps(value), LONGEST_SHOWN // 2
    return whole if len(whole) <= LONGEST_SHOWN else f"{whole[:half]} ... {whole[-half:]}"


def where_they_differ(expected: object, actual: object) -> tuple[str, str]:
    """Return two results as JSON. If they are long, show the entries at which they part."""
    is_long = max(len(json.dumps(result)) for result in (expected, actual)) > LONGEST_SHOWN
    if not (is_long and isinstance(expected, list) and isinstance(actual, list)):
        return shortened(expected), shortened(actual)
    pairs = enumerate(zip(expected, actual, strict=False))
    unequal = (j for j, (a, b) in pairs if a != b or type(a) is not type(b))
    start = max(0, next(unequal, min(len(expected), len(actual))) - ENTRIES_BEFORE)

    def excerpt(entries: list[object]) -> str:
        parts = [f"... {start} equal entries"] if start else []
        parts += map(shortened, entries[start : start + ENTRIES_SHOWN])
        if (rest := len(entries) - start - ENTRIES_SHOWN) > 0:
            parts += [f"... {rest} more"]
        return f"[{', '.join(parts)}]"

    return excerpt(expected), excerpt(actual)


def _few(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 8} more" if len(numbers) > 8 else ""
    return ", ".join(map(str, numbers[:8])) + more
