"""A request with its right answer, and the comparison of a reply with it."""

import json
from dataclasses import dataclass
from typing import Literal, Protocol

from kautz_singleton import InputError, KautzSingleton, MatrixDesign
from kautz_singleton.fast.columns import NO_TEST
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.json_values import JsonObject, decimal_string
from kautz_singleton.protocol.requests import Answer, Request

from .answers import is_a_smallest_set

LONGEST_SHOWN = 600
AT_SIZE = "size"  # The one family whose answers may need a long scan.

FLAGS = {
    "small": "Every input of a small design: the conventions, k = 1, N = 1, empty answers.",
    "truncation": "Designs of fewer than q^k items, whose last block of items is partial.",
    "field": "Each field by itself: a wrong modulus or table, or the integers mod q.",
    "table": "Every product in a field, for a table with one wrong entry.",
    "modulus": "Moduli other than Conway's, among them ones for which X is no generator.",
    "points": "Evaluation points out of order, far from 0, or at infinity.",
    "wide-field": "Symbols, sums and products on either side of each machine word.",
    "wide-item": "Items on either side of 2^15, 2^24, 2^31, 2^53, 2^64 and the like.",
    "long-message": "Large k: delayed reduction, powers of q that overflow, fixed buffers.",
    "many-layers": "Large n: narrow counters, masks of layers, test numbers past a word.",
    "many-defectives": "So many defectives that a narrow count of them wraps.",
    "scan": "Defectives at the edges of a scan, of its blocks, and of their decimal order.",
    "near-miss": "An item that lacks exactly one test, for a decoder that skips a layer.",
    "overload": "Outcomes beyond the disjunct regime: crowded, noisy or inconsistent.",
    "unscannable": "N too large to scan, where the distance of the code fixes the answer.",
    "state": "Requests that differ in one thing only, for caches and reused buffers.",
    "other-design": "Explicit matrices and individual testing.",
    "recursive": "Recursive designs: the stacking, padding, thresholds and giving up.",
    "prefix": "Prefix designs: the levels, padding, thresholds and giving up.",
    "random": "Random inputs in designs of middling size.",
    "generated": "Inputs that Hypothesis draws.",
    "limits": "Every declared limit at once, for buffers that are one entry too short.",
    AT_SIZE: "Planned designs up to max_scan_items: many defectives, noise and long answers.",
    "as-matrix": "Kautz-Singleton designs, sent as explicit matrices.",
    "invalid": "Requests with one fault each, which must get an error.",
}


@dataclass(frozen=True)
class Case:
    """A request and its answer. `planted` holds the defectives that an outcome was made from.

    An `invalid` case says what is wrong with it. If `wire` is given, it is sent in the place of
    `request`, which cannot hold every fault.
    """

    flag: str
    request: Request
    expected: Answer
    planted: tuple[int, ...] = ()
    invalid: str | None = None
    wire: JsonObject | None = None

    @property
    def subject(self) -> str:
        """The operation, with its decoder if it has one."""
        if self.invalid:
            return "validation"
        return f"{self.request.op} {self.request.decoder or ''}".strip()

    @property
    def degenerate(self) -> bool:
        """Whether it is a corner that real use never meets, such as k = 1 or an empty input."""
        design, threshold = self.request.design, self.request.threshold
        if self.invalid:
            return False
        if not self.request.numbers or not (threshold is None or 0 < threshold <= design.weight):
            return True
        if isinstance(design, KautzSingleton):
            return design.items <= design.q  # Every polynomial is then a constant.
        if isinstance(design, MatrixDesign) and design.weight:
            some_empty = (design.supports(range(design.items))[:, 0] == NO_TEST).any()
            return bool(some_empty) or design.items == 1
        return design.items == 1 or not design.weight

    def wire_request(self) -> JsonObject:
        return self.wire or self.request.to_json()

    def wire_expected(self) -> object:
        return {"error": self.invalid} if self.invalid else self.request.result(self.expected)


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
    if case.request.decoder == "smallest" and actual == sorted({*actual} - outside):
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
