"""Naming the limit that rules out a user's own design or request."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace

import kautz_singleton as ks
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import Request

from ..cases.answers import scans
from ..cases.case import Case
from ..cases.scope import limit_on_design, limit_passed, nearest, unrestricted
from .replies import shortened
from .stored import limit_on_stored


def ops_on(
    design: ks.Design, name: str, declared: Capabilities, warn: Callable[[str], None]
) -> list[str]:
    """Return the operations that may be asked about a design, and say why no others may."""
    requests = [Request(op, design, ()) for op in declared.ops if op != "decode"]
    if "decode" in declared.ops:
        requests += [Request("decode", design, (), decoder) for decoder in declared.decoders]
    limits = {request: limit_passed(declared, request) for request in requests}
    if (limit := limit_on_design(declared, design)) == "adjusts":
        other = nearest(declared, design)
        instead = "unsupported" if other == design else shortened(ks.design_to_json(other))
        raise ks.InputError(f"it does not build {name}. Its reply to adjust is {instead}")
    if limit := limit or (limits[requests[0]] if limits and all(limits.values()) else None):
        raise ks.InputError(f"{name} is outside its declaration: {_in_words(declared, limit)}")
    for request, limit in limits.items():
        if limit:
            subject = Case("", request, None).subject
            warn(f"Not tested: {subject} on {name}, since {_in_words(declared, limit)}.")
        elif scans(request) and design.items > declared.scan_limit:
            why = _in_words(declared, "max_scan_items")
            warn(f"Not tested: scans of crowded outcomes of {name}, since {why}.")
    return list(dict.fromkeys(request.op for request in requests if not limits[request]))


def checked_replay(cases: Sequence[Case], declared: Capabilities) -> Sequence[Case]:
    """Return the cases of a replay, all of which must lie within the declaration."""
    if declared.adjusts:  # The points and the modulus may be its own.
        declared = replace(unrestricted(declared), points="any-with-infinity", moduli="any")
    for number, case in enumerate(cases, 1):
        if limit := limit_on_stored(declared, case):
            why = _in_words(declared, limit)
            raise ks.InputError(f"request {number} is outside its declaration: {why}")
    return cases


def _in_words(declared: Capabilities, limit: str) -> str:
    value = declared.scan_limit if limit == "max_scan_items" else getattr(declared, limit)
    return f"{limit} is {json.dumps(value)}"
