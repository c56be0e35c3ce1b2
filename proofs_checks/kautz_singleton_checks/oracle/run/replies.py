"""What an implementation replies, and the comparison of that with the right answer."""

import json
from dataclasses import dataclass
from typing import Literal, Protocol

from kautz_singleton import InputError
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.json_values import decimal_string
from kautz_singleton.protocol.requests import Answer, Request

from ..cases.answers import decoder_of, is_a_smallest_set
from ..cases.case import Case

LONGEST_SHOWN = 600


@dataclass(frozen=True)
class Reply:
    """A result as it was on the wire, or else the trouble that came in its place.

    A reply that is "declined" is neither right nor wrong.
    """

    result: object = None
    trouble: Literal["error", "broken", "silent", "declined"] | None = None
    message: str = ""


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
        return f"an error: {reply.message}" if reply.trouble == "error" else reply.message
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
    }
    parts = [f"{name} {_few(sorted(numbers))}" for name, numbers in wrong.items() if numbers]
    order = "a number is repeated" if len(actual) > len(expected) else "the order is not ascending"
    return "; ".join(parts) or order


def shortened(value: object) -> str:
    """Return a request or a result as JSON, without its middle if it is long."""
    whole, half = json.dumps(value), LONGEST_SHOWN // 2
    return whole if len(whole) <= LONGEST_SHOWN else f"{whole[:half]} ... {whole[-half:]}"


def _few(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 8} more" if len(numbers) > 8 else ""
    return ", ".join(map(str, numbers[:8])) + more
