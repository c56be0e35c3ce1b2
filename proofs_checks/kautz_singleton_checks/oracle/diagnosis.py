"""Recognising an implementation that is right, but under another convention.

It is asked about a few small designs, and about those on which it failed. A convention is named
only if it predicts every one of those replies, the failures among them.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile

import kautz_singleton as ks
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import Request
from kautz_singleton.spec.construction import INFINITY

from ..catalog.conventions import LAYOUTS, Layout, Variant, telling_items, variants
from .answers import Unanswerable, answer
from .cases import Case, Reply, difference, parsed
from .suite import Suite

Evidence = list[tuple[Case, Reply]]

MAX_FITTED_ITEMS = 20_000


def diagnose(
    declared: Capabilities, failures: Evidence, ask: Callable[[Case], Reply]
) -> str | None:
    """Return the convention under which every reply is right, if there is one."""
    by_design: dict[ks.KautzSingleton, Evidence] = {}
    for case, reply in failures:
        if isinstance(case.request.design, ks.KautzSingleton) and not case.invalid:
            by_design.setdefault(case.request.design, []).append((case, reply))
    if not by_design:
        return None
    for case in _probes(declared, list(by_design)):
        if isinstance(case.request.design, ks.KautzSingleton):
            by_design.setdefault(case.request.design, []).append((case, ask(case)))

    for layout in LAYOUTS:
        fits = list(takewhile(bool, (_fit(d, layout, seen) for d, seen in by_design.items())))
        if len(fits) == len(by_design):
            fitted = {d: fit for d, fit in zip(by_design, fits, strict=True) if fit}
            return _sentence(layout, fitted, sum(map(len, by_design.values())))
    return None


def _sentence(layout: Layout, fitted: dict[ks.KautzSingleton, Variant], count: int) -> str | None:
    # Other points in one design are a bug. They are a convention only if ordinary designs have
    # them.
    moved = [design for design, variant in fitted.items() if variant.design.points != design.points]
    ordinary = [design for design in fitted if design.q < 64 and design.items > design.q]
    if moved and not set(moved) & set(ordinary):
        return None
    # The larger a design, the better its replies tell one modulus or point from another.
    found = {text: text for text in layout.differences()}
    for design in sorted(fitted, key=lambda design: (design not in ordinary, -design.items)):
        for text in fitted[design].differences(design):
            name = text.partition(": ")[0]
            found.setdefault("points" if name.endswith(("points", "first")) else name, text)
    names = "; ".join(found.values())
    return f"On {count} probes it follows another convention: {names}." if found else None


def _probes(declared: Capabilities, failed: Sequence[ks.KautzSingleton]) -> list[Case]:
    decoders = [name for name in ("cover", "threshold", "disjunct") if name in declared.decoders]
    suite = Suite(replace(declared, decoders=tuple(decoders[:1])), "small", random.Random(0), 1)
    orders = suite.smallest_orders(1, least=7) + suite.orders([8, 9])
    whole = [suite.design(d.q, d.k, d.points, modulus=d.modulus) for d in failed]
    designs = [*failed, *whole, *(suite.design(q, 3, 5) for q in orders)]
    designs += [suite.design(q, 2, [3, 1, 4, 2]) for q in orders[:1]]
    designs += [suite.design(q, 2, [0, 1, 2, INFINITY]) for q in orders[:1]]
    for design in dict.fromkeys(designs):
        telling = [
            i + layout.first_item for layout in LAYOUTS for i in telling_items(design, layout)
        ]
        telling += [i + 1 for i in telling]
        suite.columns(design, [*sorted(telling), *suite.sample(design.items, 16)])
        for d in (1, 1, 2, 2, 2):
            suite.measure(design, suite.sample(design.items, d))
            if design.items <= MAX_FITTED_ITEMS:
                suite.decode(design, suite.sample(design.items, d))
                dense = suite.sample(design.tests, min(5000, design.tests * 3 // 4))
                suite.decode(design, (), set(dense) - {0}, thresholds=[design.n])
    return suite.cases


def _fit(design: ks.KautzSingleton, layout: Layout, evidence: Evidence) -> Variant | None:
    first_item, columns = max(0, layout.first_item), {}
    for case, reply in evidence:
        if case.request.op != "decode" and len(case.request.numbers) == 1 and not reply.trouble:
            try:
                tests = parsed(case.request, reply.result) or []
            except ks.InputError:
                return None
            columns[case.request.numbers[0] - first_item] = [t - layout.first_test for t in tests]
    ordered = sorted(evidence, key=lambda pair: pair[0].request.op == "decode")
    for variant in variants(design, layout, columns):
        verdicts = (_predicts(variant, case, reply) for case, reply in ordered)
        if all(verdict is not False for verdict in verdicts):
            return variant
    return None


def _predicts(variant: Variant, case: Case, reply: Reply) -> bool | None:
    """Return None for a request that has no meaning under the variant's convention."""
    request, firsts = case.request, [max(0, variant.layout.first_item), variant.layout.first_test]
    given, returned = firsts[::-1] if request.op == "decode" else firsts
    numbers = tuple(number - given for number in request.numbers)
    if min(numbers, default=0) < 0:
        return None
    decoder = "cover" if request.decoder == "disjunct" else request.decoder
    theirs = Request(request.op, variant, numbers, decoder, request.threshold)
    try:
        predicted = answer(theirs) or []
    except Unanswerable:
        return False
    if request.decoder == "disjunct" and ks.measure(variant, predicted) != set(numbers):
        return None
    if request.decoder == "smallest":
        return None
    shifted = replace(case, expected=[number + returned for number in predicted])
    return difference(shifted, reply) is None
