"""The space of requests: what is feasible, what the draws reach, and what the report says."""

from itertools import islice, product
from types import SimpleNamespace

import pytest

import kautz_singleton as ks
import zoo
from kautz_singleton.protocol.requests import Request
from kautz_singleton_checks.catalog.fields import orders_up_to, other_moduli, product_steps
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.cases.families import family
from kautz_singleton_checks.oracle.cases.space import axes, draws, inputs
from kautz_singleton_checks.oracle.cases.space.feasible import spaces
from kautz_singleton_checks.oracle.explain.report import as_json, text
from kautz_singleton_checks.oracle.run.choosing import Run
from kautz_singleton_checks.oracle.run.findings import Report
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge
from kautz_singleton_checks.oracle.run.replies import Reply
from zoo import declaring

pytestmark = pytest.mark.xdist_group("zoo")
COLUMNS = {"ops": ["column"], "max_order": 32, "max_items": 5000}


def passed(declared, cases):
    """The report on an implementation that answers all of these rightly."""
    report = Report(declared)
    for case in cases:
        report.record(case, Reply())
    return report


@pytest.fixture(scope="module")
def every_field():
    declared = declaring(**zoo.CAPABILITIES)
    return declared, list(zoo.whole_run(declared))


def test_the_feasible_pairs_are_those_that_brute_force_finds():
    limits = {"max_order": 67, "max_layers": 9, "max_items": 135, "points": "any-with-infinity"}
    (space,) = spaces(declaring(ops=["column"], **limits))
    found = set()
    for q in orders_up_to(67):
        moduli = {axes.modulus_class(m): m for m in islice(other_moduli(q), 30)}
        shapes = {}  # One design for each way in which its numbers can fall into classes.
        for n in range(1, min(9, q + 1) + 1):
            for k, items in product(range(1, n + 1), range(1, 136)):
                if items <= q**k:
                    sizes = axes.class_of("n", n), axes.class_of("N", items), n > q
                    shapes[*sizes, *axes.shape_classes(q, k, n, items)] = k, n, items
        for (k, n, items), modulus in product(shapes.values(), [None, *moduli.values()]):
            for points in (range(n), [*range(1, n), 0] if n > 1 else [1], [*range(n - 1), "inf"]):
                if n <= q or "inf" in points:
                    design = ks.KautzSingleton(q, k, n, items=items, points=points, modulus=modulus)
                    for item in (q**j for j in range(k) if q**j < items):
                        found.add(axes.classes_of(Case("", Request("column", design, (item,)), [])))
                    found.add(axes.classes_of(Case("", Request("column", design, (0,)), [])))
    pairs = {pair for classes in found for pair in space.among(classes, 2)}
    assert pairs == set(space.feasible)
    assert len(pairs) > 700


def test_the_draws_alone_reach_every_feasible_pair_in_every_kind_of_field(every_field):
    declared, cases = every_field
    drawn = [case for case in cases if case.family == "pairs"]
    coverage = as_json(passed(declared, drawn), None)["coverage"]
    assert coverage["missing"] == []
    assert coverage["reached"] == coverage["pairs"] > 6000


def test_the_same_in_every_kind_of_design_and_with_every_decoder():
    declared = declaring(**zoo.EVERYTHING_SMALL)
    report = passed(declared, zoo.drawn("pairs", declared, 0, False))
    assert as_json(report, None)["coverage"]["missing"] == []
    assert len(report.classes) == 15


def test_a_class_that_is_never_drawn_is_named(monkeypatch):
    monkeypatch.setattr(inputs, "points", lambda suite, wish, q, n: range(n))
    monkeypatch.setitem(draws.TRIES, 2, 8)
    monkeypatch.setattr(draws, "ask_a_twin", lambda suite, case: None)
    declared = declaring(**COLUMNS)
    report = passed(declared, family.__wrapped__("pairs", declared, 0, False))
    said = as_json(report, None)
    assert said["coverage"]["missing"] == ["columns with other finite points"]
    assert said["coverage"]["reached"] < said["coverage"]["pairs"]
    assert "Left out:\n  columns with other finite points\n" in text(report, None)
    assert "100%" not in text(report, None)


def test_two_classes_that_never_meet_are_named(every_field):
    def is_kept(case):
        design = case.request.design
        return not (case.request.decoder and 4096 < design.q < design.items)

    declared, cases = every_field
    missing = as_json(passed(declared, filter(is_kept, cases)), None)["coverage"]["missing"]
    assert "decoding with q above 4096 and at most 32768 and N above q and at most q^2" in missing


def test_what_is_declined_is_not_covered():
    def column(design, item):
        if design.modulus or design.k > 2:
            raise ks.Unsupported("not yet")
        return zoo.column(design, item)

    report = judge(InProcess(SimpleNamespace(column=column), COLUMNS, 10), Run().cases)
    named = {"columns with a binary field", "columns with k above 2 and at most 32"}
    assert named <= set(as_json(report, None)["coverage"]["missing"])
    declined = report.declined.total()
    first_line = text(report, None).splitlines()[0]
    assert first_line.startswith("PASS")
    assert first_line.endswith(f"declined most requests: {declined} of {declined + report.cases}.")


def test_the_advice_closes_the_gap_that_it_names():
    gap = "decoding with N above 280, or with q above 16 and N above q^2: raise max_decode_items"
    given = {"ops": ["decode"], "fields": ["prime"], "max_order": 20, "max_decode_items": 280}
    for limits, is_closed in ((given, False), (given | {"max_decode_items": 1000}, True)):
        declared = declaring(**limits)
        cases = family("pairs", declared, 0, False)
        left_out = as_json(passed(declared, cases), None)["left_out"]
        assert (gap not in left_out) == is_closed
        designs = (case.request.design for case in cases)
        assert any(design.q > 16 and design.items > design.q**2 for design in designs) == is_closed


def test_nobody_is_told_to_declare_what_the_protocol_does_not_have():
    report = passed(declaring(ops=["column"], fields=["binary"], max_order=2**32 - 5), [])
    assert not [line for line in as_json(report, None)["left_out"] if "max_order" in line]


def test_a_run_keeps_to_the_figures_of_the_protocol_page(every_field):
    _, cases = every_field
    longest = dict.fromkeys(["column", "measure", "decode"], 0)
    for case in cases:
        request, design = case.request, case.request.design
        longest[request.op] = max(longest[request.op], design.n)
        assert design.k <= 257
        assert (request.threshold or 0) <= design.n + 1
        if request.decoder and case.family in ("pairs", "reduction"):  # A plain loop can do it.
            assert design.items * design.n * design.k * product_steps(design.q) < 4 * 10**6
    assert longest["column"] <= 70_000
    assert (longest["measure"], longest["decode"]) == (1291, 300)


def test_a_declared_max_layers_lifts_the_figure_for_n():
    given = {"fields": ["prime"], "max_order": 1100, "max_k": 1, "max_decode_items": 3}
    cases = Run().cases(declaring(ops=["decode"], **given, max_layers=1000))
    assert max(case.request.design.n for case in cases) == 1000


def test_a_seed_fixes_the_draws_and_another_seed_asks_other_things():
    first, again, other = (
        {case.request for case in family.__wrapped__("pairs", declaring(**COLUMNS), seed, False)}
        for seed in (0, 0, 1)
    )
    assert first == again
    assert len(first & other) < len(first) / 10


def test_a_deep_run_reaches_nearly_all_triples_that_several_ordinary_runs_do():
    declared = declaring(**COLUMNS)
    (space,) = spaces(declared)

    def triples(cases):
        return {each for case in cases for each in space.among(axes.classes_of(case), 3)}

    ordinary = [triples(family("pairs", declared, seed, False)) for seed in range(3)]
    deep = triples(case for case in Run(5, True).cases(declared) if case.family == "triples")
    together = set().union(*ordinary)
    assert len(together - deep) < len(together) / 1000 < len(together - ordinary[0])


@pytest.mark.parametrize("name", ["field_cached_by_order", "rows_cached_without_the_size"])
def test_near_twins_find_a_cache_that_holds_only_the_last_design(name):
    op, faulty, _ = zoo.ZOO[name]
    state = {}

    def forgetful(design, numbers):
        if state.get("last") != (key := (design.q, design.k, design.points)):
            state.clear()
        state["last"] = key
        return faulty(state, design, numbers)

    declared = declaring(ops=[op.split()[0]], fields=["binary"], max_order=32, max_items=500)
    target = InProcess(SimpleNamespace(**{declared.ops[0]: forgetful}), {}, 10)
    drawn = family("pairs", declared, 0, False)
    assert judge(target, lambda _: drawn, explain=False).failures
