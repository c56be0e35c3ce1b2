"""Any Python object with `column`, `measure` or `decode`, speaking the protocol."""

import inspect
import json
import operator
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import redirect_stdout
from typing import BinaryIO

from ..basics.errors import InputError, LimitError
from .capabilities import Capabilities, capabilities_from_python, check_protocol
from .design_json import design_to_json
from .json_values import JsonObject, json_object, parse_json
from .reference import Reference
from .requests import MAX_LINE_BYTES, OPS, Answer, Request, request_from_json


class Unsupported(Exception):
    """Raise this in an implementation, with a reason, to decline a request.

    The oracle counts the request as neither passed nor failed.
    """


def serve(implementation: object = None, **capabilities: object) -> None:
    """Answer requests on standard input until it ends, by default with the reference.

    The implementation is an object or module with any of `column(design, item)`,
    `measure(design, defectives)` and `decode(design, positives)`. A decoder other than the cover
    decoder is asked for with the keyword `decoder`, and `threshold` or `max_defectives`.
    One that builds only some designs has `adjust(design)`, which returns the nearest of those.
    Capabilities come from its `capabilities` dictionary, if it has one, and from the keywords here.
    """
    implementation = Reference() if implementation is None else implementation
    declared, replies = declared_by(implementation, capabilities), sys.stdout.buffer
    with redirect_stdout(sys.stderr):  # A stray print must not pass for a reply.
        for line in _lines(sys.stdin.buffer):
            replies.write(json.dumps(reply(implementation, declared, line)).encode() + b"\n")
            replies.flush()


def declared_by(implementation: object, overrides: Mapping[str, object]) -> Capabilities:
    """Return an object's capabilities. `ops` and `adjusts` default to the methods that it has."""
    name = getattr(implementation, "__name__", type(implementation).__name__)
    ops = [op for op in OPS if callable(getattr(implementation, op, None))]
    found = {"name": name, "ops": ops, "adjusts": _adjusts_designs(implementation)}
    own = getattr(implementation, "capabilities", {})
    return capabilities_from_python({**found, **own, **overrides})


def _adjusts_designs(implementation: object) -> bool:
    """Go by the parameter's name too, since an object may have an `adjust` for another purpose."""
    adjust = getattr(implementation, "adjust", None)
    is_python = inspect.isfunction(adjust) or inspect.ismethod(adjust)
    return is_python and "design" in inspect.getfullargspec(adjust).args


def result_of(implementation: object, request: Request) -> object:
    """Put a request to an object, and return the result as it goes on the wire."""
    if request.op == "adjust":
        return design_to_json(getattr(implementation, request.op)(request.design))
    return request.result(call(implementation, request))


def call(implementation: object, request: Request) -> Answer:
    """Put an operation to an object, which may give its numbers in any order and any collection."""
    subject = request.numbers[0] if request.op == "column" else list(request.numbers)
    options = {} if request.decoder == "cover" else request.options()
    answer = getattr(implementation, request.op)(request.design, subject, **options)
    return None if answer is None else sorted(map(operator.index, answer))


def reply(implementation: object, declared: Capabilities, line: bytes) -> JsonObject:
    """Return the reply to one line, whatever is wrong with it."""
    identifier: object = None
    try:
        if len(line) > MAX_LINE_BYTES:
            raise LimitError(f"the line is past the limit of {MAX_LINE_BYTES} bytes")
        body = json_object("a request", parse_json(line))
        identifier = body.get("id")
        if body.get("op") == "hello":
            check_protocol(body.get("protocol"))
            return {"id": identifier, "result": declared.to_json()}
        request = request_from_json(body, declared.adjusts)
        return {"id": identifier, "result": result_of(implementation, request)}
    except Unsupported as reason:
        return {"id": identifier, "unsupported": str(reason)}
    except InputError as error:
        return {"id": identifier, "error": str(error)}
    except Exception as error:
        traceback.print_exc()
        return {"id": identifier, "error": f"{type(error).__name__}: {error}"}


def _lines(stream: BinaryIO) -> Iterator[bytes]:
    """Yield each line, cut off just past the limit."""
    while line := stream.readline(MAX_LINE_BYTES + 1):
        rest = line
        while len(rest) > MAX_LINE_BYTES and not rest.endswith(b"\n"):
            rest = stream.readline(MAX_LINE_BYTES + 1)
        yield line
