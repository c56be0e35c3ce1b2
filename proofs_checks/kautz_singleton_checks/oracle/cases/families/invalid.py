"""Requests with one fault each, for an implementation that declares that it validates."""

from dataclasses import replace

import kautz_singleton as ks
from kautz_singleton.protocol.requests import WIRE_DECODERS, Request

from ..case import Case
from ..scope import allows, allows_order
from ..suite import Suite


def invalid(suite: Suite) -> None:
    """Requests with one fault each, which must get an error."""
    if not suite.declared.validates:
        return

    def refuse(why: str, request: Request, **patch: object) -> None:
        if allows(suite.declared, request):
            wire = request.to_json() | patch if patch else None
            suite.cases.append(Case(suite.family, request, None, invalid=why, wire=wire))
            suite.add(replace(request, numbers=(0,)))  # It must go on as if nothing had happened.

    for q in suite.smallest_orders(3, least=4) or suite.largest_orders():
        design = suite.design(q, 2, 3, min(q * q - 2, max(1, suite.max_scanned)))
        requests = [Request("column", design, (0,)), Request("measure", design, (0,))]
        requests += [_decoding(design, name) for name in suite.declared.decoders]
        for request in requests:
            name, count = (
                ("test", design.tests) if request.op == "decode" else ("item", design.items)
            )
            for number in (count, -1, 2**32):
                refuse(f"{name} {number} is out of range", replace(request, numbers=(number,)))
            if request.threshold is not None:
                refuse("the threshold is negative", request, threshold=-1)
            for why, change in _faults(suite, design).items():
                refuse(why, request, design=ks.design_to_json(design) | change)
        for request in [request for request in requests if allows(suite.declared, request)][:1]:
            refuse("the op is unknown", request, op="no-such-op")


def _decoding(design: ks.Design, decoder: str) -> Request:
    key = WIRE_DECODERS[decoder].option
    option = {key: 2 if key == "threshold" else 1} if key else {}
    return Request("decode", design, (0,), decoder, **option)


def _faults(suite: Suite, design: ks.KautzSingleton) -> dict[str, dict[str, object]]:
    q, declared = design.q, suite.declared
    faults: dict[str, dict[str, object]] = {
        "k is above n": {"k": design.n + 1},
        "k is 0": {"k": 0, "items": "1"},
        "N is above q^k": {"items": str(q**design.k + 1)},
    }
    if design.modulus is None and declared.max_order >= 6 and allows_order(declared, q):
        faults["q = 6 is not a prime power"] = {"q": 6, "items": "6"}
    if design.modulus is not None and declared.moduli == "any":
        faults["the modulus is reducible"] = {"modulus": [0, *design.modulus[1:]]}
    if declared.points != "default" and design.n > 1:
        faults["a point is repeated"] = {"points": [*design.points[:-1], 0]}
        faults["a point is outside the field"] = {"points": [*design.points[:-1], q]}
    return faults
