"""Recognising an implementation that is right, but under another convention.

A convention is named only if it predicts the reply to each ordinary failure, and to probes in the
failed designs and a few small ones. Where a request means nothing under a convention, the reply is
no evidence for it. The request is then put in that convention's terms, and asked again.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import Decoder
from kautz_singleton.basics.arguments import MAX_ITEMS
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import WIRE_DECODERS, Request
from kautz_singleton.spec.construction import INFINITY

from ...catalog.conventions import LAYOUTS, Layout, Variant, telling_items, variants
from ..cases.answers import Unanswerable, WrittenOut, answer
from ..cases.case import Case
from ..cases.families.other_designs import exercise
from ..cases.suite import Suite
from ..run.findings import Failure
from ..run.replies import Reply, difference, parsed
from .conversion import conversion
from .shrink import OutOfTime

Ask = Callable[[Request], Reply]
Codes = Sequence[ks.KautzSingleton]
Evidence = dict[ks.KautzSingleton, list[Case]]  # The small codes come first.
Fitted = dict[ks.KautzSingleton, Variant]

MAX_FITTED_ITEMS = 20_000
LONGEST_FITTED = 300
ANOTHER_FAULT = "That does not explain every failure, so there is another fault too."
FROM_ONE = [
    Layout(first_item=item, first_test=test, first_row=row)
    for (test, row), item in product([(0, 0), (1, 0), (1, 1)], (0, 1))
    if item or test
]


class Diagnosis(NamedTuple):
    sentence: str
    conversion: str


def diagnose(declared: Capabilities, failures: Sequence[Failure], ask: Ask) -> Diagnosis | None:
    """Return the convention that explains the failures, if there is one."""
    hung = {f.subject for f in failures if f.reply.trouble == "silent" and not _degenerate(f)}
    valid = [f for f in failures if f.case and not f.case.invalid]
    about_codes = [f for f in valid if _code(f.case)]
    ordinary = [f for f in about_codes or valid if not _degenerate(f)]
    ordinary = [f for f in ordinary if f.reply.trouble != "silent"]
    if not ordinary or any(f.earlier or not f.reproducible for f in ordinary):
        return None
    failed = [f.case for f in ordinary if f.case]
    if any(map(_is_large, failed)):
        return None
    with suppress(OutOfTime):
        if about_codes:
            return _of_codes(_probing(declared, hung), failed, about_codes, ask)
        if declared.max_defectives is None:  # Its `disjunct` decoder then takes no matrix.
            hung |= {"decode disjunct"}
        return _of_other_kinds(_probing(declared, hung), failed, valid, ask)
    return None


def _said(names: str, probes: int, explains_all: bool) -> str:
    said = f"On {probes} probes it follows another convention: {names}."
    return said if explains_all else f"{said} {ANOTHER_FAULT}"


def _of_codes(
    suite: Suite, failed: list[Case], failures: Sequence[Failure], ask: Ask
) -> Diagnosis | None:
    standard, probes = _probes(suite, failed)
    evidence: Evidence = {code: [] for code in standard}
    for case in [*failed, *probes]:
        if code := _code(case):
            evidence.setdefault(code, []).append(case)
    if not any(evidence[code] for code in standard):  # Only the user's own designs may be asked.
        standard = [code for code in evidence if evidence[code]]

    for layout, mod_q in product(_layouts(standard, evidence, ask), (False, True)):
        fitted = _fit_all(layout, mod_q, standard, evidence, ask) or {}
        changed = {code: fit for code, fit in fitted.items() if fit.differences(code)}
        if fitted and (names := _names(layout, changed, standard)):
            explained = all(_explains(layout, mod_q, f, ask) for f in failures)
            lines = conversion(layout, changed, suite.declared.ops)
            return Diagnosis(_said(names, len(failed + probes), explained), lines)
    return None


def _of_other_kinds(
    suite: Suite, failed: list[Case], failures: Sequence[Failure], ask: Ask
) -> Diagnosis | None:
    """In an explicit matrix, or a design with levels, we look only for counting from 1."""
    designs = [case.request.design for case in failed]
    for design in dict.fromkeys([WrittenOut(ks.KautzSingleton(3, 2, 2)), *designs]):
        exercise(suite, design, 12)
    probes = [case for case in suite.cases if not case.degenerate]
    # A right implementation is right on a matrix with one more row too, so that shows nothing.
    first = [case for case in probes if case.request.design == probes[0].request.design]
    if not any(difference(case, ask(case.request)) for case in first):
        return None

    def predicts(layout: Layout, case: Case | None) -> bool:
        return case is not None and _predicts(case.request.design, layout, case, ask)

    for layout in FROM_ONE:
        if all(predicts(layout, case) for case in failed + probes):
            answered = all(f.reply.trouble != "silent" for f in failures)
            explained = answered and all(predicts(layout, f.case) for f in failures)
            said = _said("; ".join(layout.differences()), len(failed + probes), explained)
            return Diagnosis(said, conversion(layout, {}, suite.declared.ops))
    return None


def _layouts(standard: Codes, evidence: Evidence, ask: Ask) -> Iterator[Layout]:
    """Yield the layouts that fit the small codes. If ours does, no other need be tried."""
    small = {code: evidence[code] for code in standard}
    for layout in LAYOUTS:
        if any(
            _fit_all(layout, mod_q, standard, small, ask) is not None for mod_q in (False, True)
        ):
            yield layout
            if any(small.values()):
                return


def _fit_all(
    layout: Layout, mod_q: bool, standard: Codes, evidence: Evidence, ask: Ask
) -> Fitted | None:
    """Fit every code. Other points are a convention only if the small codes have them too."""
    fitted: Fitted = {}
    for code, cases in evidence.items():
        moved = code in standard or any(fitted[c].design.points != c.points for c in fitted)
        if not (fit := _fit(code, layout, mod_q, cases, ask, same_points=not moved)):
            return None
        fitted[code] = fit
    return fitted


def _is_large(case: Case) -> bool:
    """A convention would have shown in a short request too, and shrinking would have found that."""
    return max(case.request.design.weight, len(case.request.numbers)) > LONGEST_FITTED


def _degenerate(failure: Failure) -> bool:
    return bool(failure.case and failure.case.degenerate)


def _code(case: Case | None) -> ks.KautzSingleton | None:
    """Return a valid case's design with all of its columns: a convention does not depend on N."""
    design = case.request.design if case and not case.invalid else None
    return _whole(design) if isinstance(design, ks.KautzSingleton) else None


def _whole(design: ks.KautzSingleton) -> ks.KautzSingleton:
    items = min(design.q**design.k, MAX_ITEMS)
    return ks.KautzSingleton(
        design.q, design.k, design.n, items=items, points=design.points, modulus=design.modulus
    )


def _probing(declared: Capabilities, hung: set[str]) -> Suite:
    """Return a suite that asks nothing that has hung, and only the most telling decoder."""
    usable = [name for name in declared.decoders if f"decode {name}" not in hung]
    decoders = sorted(usable, key=lambda name: not _judges_each_item(WIRE_DECODERS[name]))[:1]
    ops = tuple(op for op in declared.ops if op not in hung)
    return Suite(replace(declared, ops=ops, decoders=tuple(decoders)), "probe", random.Random(0), 1)


def _probes(suite: Suite, failed: Sequence[Case]) -> tuple[list[ks.KautzSingleton], list[Case]]:
    """Return a few small codes, and ordinary cases about them and about the failed designs."""
    never_scans = "disjunct" in suite.declared.decoders
    orders = suite.smallest_orders(1, least=7) + suite.orders([8, 9])
    small = [suite.design(q, 3, 5) for q in orders]
    small += [suite.design(q, 2, [3, 1, 4, 2]) for q in orders[:1]]
    small += [suite.design(q, 2, [0, 1, 2, INFINITY]) for q in orders[:1]]
    theirs = [c.request.design for c in failed if isinstance(c.request.design, ks.KautzSingleton)]
    theirs += [suite.design(d.q, d.k, d.points, modulus=d.modulus) for d in theirs]
    for design in dict.fromkeys(small + theirs):
        telling = [
            i + layout.first_item for layout in LAYOUTS for i in telling_items(design, layout)
        ]
        telling += [i + 1 for i in telling]
        suite.columns(design, [*sorted(telling), *suite.sample(design.items, 16)])
        for d in (1, 1, 2, 2, 2):
            suite.measure(design, suite.sample(design.items, d))
            if design.items <= MAX_FITTED_ITEMS or never_scans:
                suite.decode(design, suite.sample(design.items, d))
            if design.items <= MAX_FITTED_ITEMS:
                dense = suite.sample(design.tests, min(5000, design.tests * 3 // 4))
                suite.decode(design, (), dense, thresholds=[design.n])
    return list(map(_whole, small)), [case for case in suite.cases if not case.degenerate]


def _judges_each_item(decoder: Decoder) -> bool:
    """Such a decoder takes any outcome, and its answer shows the most of a convention."""
    return decoder.choose is None and decoder.option != "max_defectives"


def _names(layout: Layout, changed: Fitted, standard: Codes) -> str | None:
    """Name the differences, unless they are the marks of a bug."""
    # To use our default points and modulus, whatever was asked for, is to ignore the request.
    if not layout.differences() and all(map(_only_defaults, changed, changed.values())):
        return None
    # The larger a design, the better its replies tell one modulus or point from another.
    found = {text: text for text in layout.differences()}
    for code in sorted(changed, key=lambda code: (code not in standard, -code.items)):
        for text in changed[code].differences(code):
            name = text.partition(": ")[0]
            found.setdefault("points" if name.endswith(("points", "first")) else name, text)
    return "; ".join(found.values())


def _only_defaults(code: ks.KautzSingleton, variant: Variant) -> bool:
    theirs = variant.design
    return (
        theirs.points in (code.points, tuple(range(code.n)))
        and theirs.modulus in (code.modulus, CheckedField(code.q).modulus)
        and not variant.mod_q
    )


def _explains(layout: Layout, mod_q: bool, failure: Failure, ask: Ask) -> bool:
    code, answered = _code(failure.case), failure.reply.trouble != "silent"
    return bool(
        answered and code and failure.case and _fit(code, layout, mod_q, [failure.case], ask)
    )


def _fit(
    code: ks.KautzSingleton,
    layout: Layout,
    mod_q: bool,
    cases: Sequence[Case],
    ask: Ask,
    same_points: bool = False,
) -> Variant | None:
    """Return a variant of a code that predicts the reply to every case, if there is one."""
    first_item, columns = max(0, layout.first_item), {}
    for request in (case.request for case in cases):
        if request.op != "decode" and len(request.numbers) == 1:
            with suppress(ks.InputError):
                tests = parsed(request, ask(request).result) or []
                columns[request.numbers[0] - first_item] = [t - layout.first_test for t in tests]
    cheapest_first = sorted(cases, key=lambda case: case.request.op == "decode")
    for variant in variants(code, layout, columns):
        arithmetic_agrees = code.modulus is None or variant.mod_q == mod_q
        if same_points and variant.design.points != code.points:
            continue
        if arithmetic_agrees and all(
            _predicts(variant.with_items(case.request.design.items), layout, case, ask)
            for case in cheapest_first
        ):
            return variant
    return None


def _predicts(variant: ks.Design, layout: Layout, case: Case, ask: Ask) -> bool:
    """Ask a case in a layout's terms, and say whether the reply is right for a variant."""
    request, firsts = case.request, [max(0, layout.first_item), layout.first_test]
    given, returned = firsts[::-1] if request.op == "decode" else firsts
    if layout.first_row and variant.kind == "matrix":
        request = replace(
            request, design=ks.MatrixDesign(np.insert(variant.matrix(), 0, 0, axis=0))
        )
    # Whoever counts from 1 has no number 0.
    numbers = [number - given for number in request.numbers if number >= given] or [0]
    if request.max_defectives:  # `disjunct` is defined on the outcomes of its own design alone.
        numbers = sorted(ks.measure(variant, case.planted))
    theirs = replace(request, design=variant, numbers=tuple(numbers))
    reply = ask(replace(request, numbers=tuple(number + given for number in numbers)))
    if reply.trouble:
        return reply.trouble == "declined" and case.family == "probe"
    with suppress(Unanswerable, ks.InputError):
        right = sorted(case.planted) if request.max_defectives else answer(theirs)
        if (actual := parsed(request, reply.result)) is not None:
            from_0 = Reply(theirs.result([number - returned for number in actual]))
            return difference(Case(case.family, theirs, right), from_0) is None
    return False
