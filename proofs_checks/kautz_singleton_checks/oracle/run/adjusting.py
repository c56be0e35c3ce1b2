"""Asking an implementation which designs it really builds."""

from collections.abc import Callable

import kautz_singleton as ks
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import Request

from ..cases.case import Case
from ..cases.scope import ADJUSTABLE, limit_on_design, restricted
from .replies import Reply, shortened


def adjusting(
    declared: Capabilities, ask: Callable[[Case], Reply | None], wrong: Callable[[str], None]
) -> Capabilities:
    """Return a declaration that follows the replies to `adjust`, and tells `wrong` of a bad one."""
    known: dict[ks.Design, ks.Design | None] = {}

    def adjusted(design: ks.KautzSingleton) -> ks.Design | None:
        request = Request("adjust", design, ())
        if not (reply := ask(Case("adjust", request, None))) or reply.trouble == "declined":
            return None
        try:
            return _design_in(reply, design.q)
        except ks.InputError as error:
            wrong(f"in answer to {shortened(request.to_json())}, {error}")
            return None

    def nearest(design: ks.Design) -> ks.Design | None:
        if not isinstance(design, ks.KautzSingleton):
            return design
        if design not in known:
            wanted = _within(declared, design)
            known[design] = found = wanted and adjusted(wanted)
            if found is not None:
                known[found] = found
        return known[design]

    return restricted(declared, nearest) if declared.adjusts else declared


def _within(declared: Capabilities, design: ks.KautzSingleton) -> ks.KautzSingleton | None:
    """Return a design that may be sent. Its points may be the implementation's own, undeclared."""
    if limit_on_design(declared, design) in ADJUSTABLE:
        q, n = design.q, min(design.n, design.q)
        k = min(design.k, n)
        design = ks.KautzSingleton(q, k, n, items=min(design.items, q**k))
    return None if limit_on_design(declared, design) else design


def _design_in(reply: Reply, q: int) -> ks.Design:
    if reply.trouble:
        raise ks.InputError(reply.problem)
    design = ks.design_from_json(reply.result)
    if not isinstance(design, ks.KautzSingleton) or design.q != q:
        raise ks.InputError(f"the result must be a Kautz-Singleton design with q = {q}")
    return design
