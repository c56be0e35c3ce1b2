"""An engineer's own designs: those that she ships, and those that her code can build."""

import json
import sys
from collections import Counter
from types import SimpleNamespace

import pytest

import kautz_singleton as ks
import naive
import zoo
from commands import check
from kautz_singleton.protocol import server
from kautz_singleton.protocol.reference import Reference
from kautz_singleton.protocol.requests import Request
from kautz_singleton_checks import check_implementation
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.cases.space import draws
from kautz_singleton_checks.oracle.explain.report import as_json, text
from kautz_singleton_checks.oracle.run.choosing import Run
from kautz_singleton_checks.oracle.run.in_process import InProcess

SMALL = {"max_order": 16, "max_items": 5000, "max_decode_items": 100}
BITSETS = "--", sys.executable, zoo.EXAMPLES / "bitsets.py"
SHIPPED = ks.KautzSingleton(7, 3, 5, items=200)
LEVELS = [ks.Level(ks.IndividualTesting(4), 1), ks.Level(ks.KautzSingleton(4, 2, 3), 3)]


@pytest.fixture(autouse=True)
def no_further_draws(monkeypatch):
    monkeypatch.setattr(draws, "FURTHER_DRAWS", dict.fromkeys(draws.FURTHER_DRAWS, 0))


def asked(design, threshold=None, **capabilities):
    run = Run(designs=[ks.DesignFile(design, threshold)])
    return [case.request for case in run.cases(zoo.declaring(**capabilities))]


def judged(capabilities, run=None, **functions):
    return (run or Run()).judge(InProcess(SimpleNamespace(**functions), capabilities, 10))


# --design.


def test_a_small_design_has_every_column_fullness_and_threshold_asked():
    requests = asked(SHIPPED, decoders=["cover", "threshold", "scomp"])
    assert {request.design for request in requests} == {SHIPPED}
    assert [r.numbers[0] for r in requests if r.op == "column"] == list(range(200))
    for decoder in ("cover", "threshold", "scomp"):
        fifths = {5 * len(r.numbers) // 35 for r in requests if r.decoder == decoder}
        assert fifths == set(range(6))
    assert {r.threshold for r in requests if r.decoder == "threshold"} == set(range(7))
    measured = {len(zoo.measure(SHIPPED, r.numbers)) for r in requests if r.op == "measure"}
    assert {5 * count // 35 for count in measured} == set(range(6))


def test_a_large_design_has_its_edges_and_a_large_sample_asked():
    design = ks.KautzSingleton(251, 9, 12, items=2**70)
    items = {r.numbers[0] for r in asked(design, ops=["column"], max_items=2**70)}
    assert {0, 251**8, 2**31, 2**53 + 1, 2**64 - 1, 2**70 - 1} <= items
    assert len(items) == 10_000


def test_the_planned_threshold_is_asked_of_every_outcome():
    requests = asked(SHIPPED, threshold=3, ops=["decode"], decoders=["cover", "threshold"])
    by_cover = {r.numbers for r in requests if r.decoder == "cover"}
    assert len(by_cover & {r.numbers for r in requests if r.threshold == 3}) > 0.8 * len(by_cover)


@pytest.mark.parametrize("op", ["measure", "decode"])
def test_without_columns_another_operation_shows_each_item(op):
    def spoiled(design, item):
        return zoo.column(design, 0 if item == 137 else item)

    functions = {
        "measure": lambda design, items: {t for i in items for t in spoiled(design, i)},
        "decode": lambda design, y: [i for i in zoo.cover(design, y) if i != 137 or len(y) > 5],
    }
    with pytest.raises(AssertionError, match="137"):
        check_implementation(on=[SHIPPED], **{op: functions[op]})


def test_a_failure_shrinks_and_is_diagnosed_inside_the_design():
    def measure(design, items):
        seen.add(design)
        return {t for i in items for t in zoo.encode(design, zoo.message(design, i)[::-1])}

    seen = set()
    report = judged({}, Run(designs=[ks.DesignFile(SHIPPED)]), measure=measure)
    assert report.failures[-1].case.request.numbers == (1,)
    assert "reversed digits" in report.diagnosis
    assert seen == {SHIPPED}


@pytest.mark.parametrize(
    "design",
    [
        ks.KautzSingleton(2, 1, 1, items=1),
        ks.IndividualTesting(5, 2),
        ks.MatrixDesign([[0]]),
        ks.MatrixDesign([[1, 0, 0, 1], [1, 1, 0, 0], [1, 0, 0, 0]]),
        ks.RecursiveDesign(2, LEVELS),
        ks.PrefixDesign(2, 4, [(1, 2, 1), (3, 3, 3)], items=60),
    ],
    ids=lambda design: design.kind,
)
def test_every_kind_of_design_can_be_given(design):
    assert check_implementation(Reference(), on=[design], decoders=["cover", "threshold"]) > 500


def test_a_design_longer_than_the_usual_runs_is_decoded():
    run = Run(designs=[ks.DesignFile(ks.KautzSingleton(331, 1, 331, items=3))])
    assert next(run.cases(zoo.declaring(ops=["decode"]))).subject == "decode cover"


@pytest.mark.parametrize(
    ("limit", "said"),
    [
        ({"max_order": 5}, "max_order is 5"),
        ({"max_items": 199}, "max_items is 199"),
        ({"max_layers": 4}, "max_layers is 4"),
        ({"max_k": 2}, "max_k is 2"),
        ({"min_k": 4}, "min_k is 4"),
        ({"max_tests": 34}, "max_tests is 34"),
        ({"max_cells": 35 * 343 - 1}, "max_cells is 12004"),
        ({"fields": ["binary"]}, r'fields is \["binary"\]'),
        ({"designs": ["matrix"]}, "designs is"),
        ({"ops": ["decode"], "max_decode_items": 199}, "max_decode_items is 199"),
    ],
)
def test_a_design_outside_the_declaration_is_refused_by_name(limit, said):
    with pytest.raises(ks.InputError, match=f"outside its declaration: {said}"):
        asked(SHIPPED, **limit)


def test_a_decoder_that_would_never_be_called_is_no_pass():
    with pytest.raises(
        ks.InputError, match=r"max_decode_items is 10000\. Raise that, or leave out"
    ):
        check_implementation(column=zoo.column, decode=zoo.cover, on=[ks.KautzSingleton(31, 3, 8)])


def test_a_smaller_gap_is_named_under_the_verdict_and_in_a_warning():
    said = "Not tested: scans of crowded outcomes of design 1, since max_scan_items is 100."
    declared = {"max_scan_items": 100}
    report = judged(declared, Run(designs=[ks.DesignFile(SHIPPED)]), decode=zoo.cover)
    assert text(report, None).splitlines()[1] == said
    with pytest.warns(UserWarning, match=said):
        check_implementation(decode=zoo.cover, on=[SHIPPED], **declared)


def test_even_the_first_requests_about_a_design_are_crowded():
    first = asked(SHIPPED, ops=["decode"])[:40]
    assert max(len(request.numbers) for request in first) > 30


def test_a_design_that_is_always_declined_fails():
    def column(design, item):
        if design != SHIPPED:
            raise ks.Unsupported
        return zoo.column(design, item)

    run = Run(designs=[ks.DesignFile(SHIPPED), ks.DesignFile(ks.KautzSingleton(3, 2, 2))])
    (failure,) = judged({}, run, column=column).failures
    assert failure.difference == "it declines every request about design 2"


def test_design_files_on_the_command_line(tmp_path):
    wide, flags = ks.KautzSingleton(61, 6, 7, items=2**32), ["--only", "measure"]
    for name, design in {"a.json": SHIPPED, "b.json": wide}.items():
        ks.write_design(design, tmp_path / name)
        flags += ["--design", tmp_path / name]
    report = check.json("impl", *flags[:4], *BITSETS, "--faulty")
    assert (report["complete"], list(report["covered"]["families"])) == (True, ["design 1"])
    failure = check.json("impl", *flags, *BITSETS, "--faulty", status=1)["failures"][0]
    assert failure["request"]["design"] == ks.design_to_json(wide)
    assert "cannot read" in check.refusal("impl", "--design", tmp_path / "c.json", *BITSETS)


def test_an_empty_list_of_designs_is_no_whole_run():
    for given in ([], SHIPPED, ["design.json"]):
        with pytest.raises(ks.InputError):
            check_implementation(column=zoo.column, on=given)


# adjusts.


def with_points(design, points, **changes):
    k = min(changes.pop("k", design.k), len(points))
    items = min(changes.pop("items", design.items), design.q**k)
    return ks.KautzSingleton(design.q, k, len(points), points=points, items=items, **changes)


def all_items(design):
    return with_points(design, range(design.q), items=design.q**design.k)


def length_5(design):
    if design.q < 5:
        raise ks.Unsupported("too few points")
    return with_points(design, range(5), k=3)


SHAPES = {
    "infinity first": lambda d: with_points(d, ["inf", *range(d.n - 1)]),
    "from 1": lambda d: with_points(d, range(1, min(d.n + 1, d.q))),
    "own modulus": lambda d: with_points(d, d.points, modulus=[1, 0, 1] if d.q == 9 else None),
    "all items": all_items,
    "length 5": length_5,
}


def building(adjust, column=zoo.column):
    """An encoder that takes no notice of what the request says of its design."""
    return {
        "adjust": adjust,
        "column": lambda design, item: column(adjust(design), item),
        "decode": lambda design, positives: zoo.cover(adjust(design), positives),
    }


@pytest.mark.parametrize("shape", SHAPES)
def test_a_fixed_shape_fails_until_it_adjusts_and_then_passes_on_thousands(shape):
    functions = building(SHAPES[shape])
    assert judged(SMALL, Run(only=["small", "field"]), column=functions["column"]).failures
    assert check_implementation(**functions, **SMALL) > 2000


def test_its_own_points_need_not_be_declared_and_no_others_are_sent():
    def adjust(design):
        assert design == ks.KautzSingleton(design.q, design.k, design.n, items=design.items)
        return SHAPES["infinity first"](design)

    declared = SMALL | {"points": "default", "moduli": "conway"}
    assert check_implementation(column=zoo.column, adjust=adjust, **declared) > 2000


def test_a_bug_behind_adjust_is_found_and_shrunk_to_a_design_that_it_builds():
    functions = building(SHAPES["infinity first"], lambda d, i: zoo.column(d, i % 2**31))
    del functions["decode"]
    report = judged({"fields": ["prime"], "adjusts": True}, **functions)
    request = report.failures[0].case.request
    assert (request.numbers, request.design.points[0]) == ((2**31,), "inf")
    assert request.design.n == request.design.k


@pytest.mark.parametrize(
    ("adjust", "said"),
    [
        (lambda design: ks.KautzSingleton(17, 1, 1), "must be a Kautz-Singleton design with q = 2"),
        (lambda design: ks.IndividualTesting(2), "must be a Kautz-Singleton design"),
        (lambda design: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_bad_adjustment_is_a_failure(adjust, said):
    with pytest.raises(AssertionError, match=f'in answer to {{"op": "adjust".*{said}'):
        check_implementation(column=zoo.column, adjust=adjust, **SMALL)


def test_declining_every_adjustment_is_no_pass():
    def adjust(design):
        raise ks.Unsupported("never")

    with pytest.raises(AssertionError, match="adjust names no design"):
        check_implementation(column=zoo.column, adjust=adjust, max_order=3)


def test_a_given_design_that_it_does_not_build_is_refused():
    functions = building(SHAPES["from 1"])
    with pytest.raises(ks.InputError, match=r"design 1 is outside.*adjust is.*\[1, 2, 3, 4, 5\]"):
        check_implementation(**functions, on=[SHIPPED])
    assert check_implementation(**functions, on=[SHAPES["from 1"](SHIPPED)]) > 200
    replay = [Case("replay", Request("column", SHIPPED, (7,)), zoo.column(SHIPPED, 7))]
    with pytest.raises(ks.InputError, match="request 1 is outside its declaration: adjusts"):
        judged({"adjusts": True}, Run(replay=replay), **functions)


def test_the_levels_of_a_recursive_design_are_not_adjusted():
    functions = {"column": Reference().column, "adjust": all_items}
    assert check_implementation(**functions, designs=["recursive"], max_order=5, max_items=300) > 50


def test_the_server_adjusts_only_for_a_method_that_is_meant_for_it():
    class Encoder:
        def adjust(self, design):
            return SHAPES["from 1"](design)

    class Other:
        def adjust(self, gain):
            raise AssertionError

    line = json.dumps({"id": 1, "op": "adjust", "design": ks.design_to_json(SHIPPED)}).encode()
    adjusted, refused = (
        server.reply(i, server.declared_by(i, {}), line) for i in (Encoder(), Other())
    )
    assert adjusted["result"]["points"] == [1, 2, 3, 4, 5]
    assert '"op" must be one of' in refused["error"]


# outcomes and empty_columns.

NARROW = SMALL | {"designs": ["kautz-singleton", "matrix"], "max_layers": 9, "max_tests": 40}


def scomp(design, positives, decoder, last_wins=False):
    """As published: it loops until every positive test is explained, and skips empty columns."""
    columns, y = naive.columns_of(design.matrix()), set(positives)
    if not all(columns):
        raise ZeroDivisionError
    covered = [i for i, column in enumerate(columns) if column <= y]
    holders = Counter(test for i in covered for test in columns[i])
    found = [i for i in covered if any(holders[test] == 1 for test in columns[i])]
    while rest := y - naive.union(columns, found):
        found.append(max(covered[:: -1 if last_wins else 1], key=lambda i: len(columns[i] & rest)))
        if not columns[found[-1]] & rest:
            raise ValueError("nothing explains a test")
    return found


def test_a_decoder_of_possible_outcomes_passes_once_it_says_so():
    declared = NARROW | {"decoders": ["scomp"], "outcomes": "possible", "empty_columns": False}
    report = judged(declared, decode=scomp)
    assert (report.failures, len(report.classes)) == ([], 2)
    assert report.cases > 2000
    assert {"outcomes that no set gives", "matrices with an empty column"} <= {
        *as_json(report, None)["left_out"]
    }
    for key in ("outcomes", "empty_columns"):
        wider = {name: value for name, value in declared.items() if name != key}
        assert judged(wider, decode=scomp).failures[0].reply.trouble == "error"


def test_the_bug_that_impossible_outcomes_hid_is_found_and_shrinks_to_a_possible_one():
    declared = NARROW | {"decoders": ["scomp"], "outcomes": "possible", "empty_columns": False}
    report = judged(declared, decode=lambda *given, **options: scomp(*given, "", last_wins=True))
    assert {failure.reply.trouble for failure in report.failures} == {None}
    assert report.failures[0].case.request.design.items <= 4


def test_only_possible_outcomes_are_asked_in_every_kind_of_design():
    narrower = {"outcomes": "possible", "ops": ["decode"], "decoders": ["cover"], "max_items": 30}
    declared = zoo.declaring(**zoo.EVERYTHING_SMALL | narrower)
    requests = {(c.request.design, c.request.numbers) for c in zoo.fixed_cases(declared)}
    assert len({design.kind for design, _ in requests}) == 5
    for design, y in requests:
        columns = [design.column(item) for item in range(design.items)]
        assert set(y) == set().union(*(column for column in columns if column <= set(y)))
