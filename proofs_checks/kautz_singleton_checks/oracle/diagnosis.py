"""Recognising an implementation that is right, but under another convention.

It is asked about a few small designs, and about those on which it failed. A convention is named
only if it predicts every one of those replies, the failures among them.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace

import kautz_singleton as ks
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import Request
from kautz_singleton.spec.code import INFINITY

from ..conventions import LAYOUTS, Layout, Variant, telling_items, variants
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
        found = layout.differences()
        for design, evidence in by_design.items():
            if (variant := _fit(design, layout, evidence)) is None:
                break
            found += variant.differences(design)
        else:
            first_of_each = {d.partition(": ")[0] if "GF" in d else d: d for d in reversed(found)}
            count = sum(map(len, by_design.values()))
            names = "; ".join(reversed(first_of_each.values()))
            return f"On {count} probes it follows another convention: {names}." if found else None
    return None


def _probes(declared: Capabilities, failed: Sequence[ks.KautzSingleton]) -> list[Case]:
    decoders = [name for name in ("cover", "threshold", "disjunct") if name in declared.decoders]
    suite = Suite(replace(declared, decoders=tuple(decoders[:1])), "small", random.Random(0), 1)
    orders = suite.smallest_orders(1, least=7) + suite.orders([8, 9])
    designs = [*failed, *(suite.design(q, 3, 5) for q in orders)]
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
