"""Naming the limit that rules out a user's own design or request."""

import json
from collections.abc import Callable, Sequence

import kautz_singleton as ks
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import Request

from ..cases.answers import scans
from ..cases.case import Case
from ..cases.scope import limit_on_design, limit_passed, nearest
from .replies import shortened
from .stored import limit_on_stored


def check_design(
    design: ks.Design, name: str, declared: Capabilities, warn: Callable[[str], None]
) -> None:
    """Refuse a design unless each operation may be asked of it, and warn of smaller gaps."""
    requests = [Request(op, design, ()) for op in declared.ops if op != "decode"]
    if "decode" in declared.ops:
        requests += [Request("decode", design, (), decoder) for decoder in declared.decoders]
    limits = {request: limit_passed(declared, request) for request in requests}
    if limit := limit_on_design(declared, design):
        raise _outside(name, declared, limit, design)
    for op in declared.ops:
        own = [limits[request] for request in requests if request.op == op]
        if own and all(own):
            advice = f"Raise that, or leave out {op} with --only or with ops"
            raise ks.InputError(f"{_outside(name, declared, str(own[0]), design)}. {advice}")
    for request, limit in limits.items():
        if limit:
            subject = Case("", request, None).subject
            warn(f"Not tested: {subject} on {name}, since {_in_words(declared, limit)}.")
        elif scans(request) and design.items > declared.scan_limit:
            why = _in_words(declared, "max_scan_items")
            warn(f"Not tested: scans of crowded outcomes of {name}, since {why}.")


def checked_replay(cases: Sequence[Case], declared: Capabilities) -> Sequence[Case]:
    """Return the cases of a replay, all of which must lie within the declaration."""
    for number, case in enumerate(cases, 1):
        if limit := limit_on_stored(declared, case):
            raise _outside(f"request {number}", declared, limit, case.request.design)
    return cases


def _outside(what: str, declared: Capabilities, limit: str, design: ks.Design) -> ks.InputError:
    why = _in_words(declared, limit)
    if limit == "adjusts":
        other = nearest(declared, design)
        reply = "unsupported" if other == design else shortened(ks.design_to_json(other))
        why += f", and its reply to adjust is {reply}"
    return ks.InputError(f"{what} is outside its declaration: {why}")


def _in_words(declared: Capabilities, limit: str) -> str:
    value = declared.scan_limit if limit == "max_scan_items" else getattr(declared, limit)
    return f"{limit} is {json.dumps(value)}"
