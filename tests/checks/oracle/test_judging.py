import re
from dataclasses import replace
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
import naive
import zoo
from kautz_singleton.protocol.capabilities import capabilities_from_python
from kautz_singleton.protocol.requests import Request
from kautz_singleton_checks import check_implementation, strategies
from kautz_singleton_checks.oracle.cases.answers import Unanswerable, answer
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.cases.space import draws
from kautz_singleton_checks.oracle.explain.report import text
from kautz_singleton_checks.oracle.run.choosing import Run
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge
from kautz_singleton_checks.oracle.run.replies import Reply, difference

SMALL = {"max_order": 16, "max_items": 5000, "max_decode_items": 100}


@pytest.fixture(autouse=True)
def no_further_draws(monkeypatch):
    """Those that reach every pair are enough here, and take a third of the time."""
    monkeypatch.setattr(draws, "FURTHER_DRAWS", dict.fromkeys(draws.FURTHER_DRAWS, 0))


def judged(implementation, **capabilities):
    return judge(InProcess(implementation, capabilities, 10), zoo.fixed_cases)


def test_plain_functions_are_checked_in_one_call():
    assert check_implementation(column=zoo.column, decode=zoo.cover, **SMALL) > 2000


def test_a_failure_raises_with_a_call_that_replays_it():
    with pytest.raises(AssertionError, match="FAIL") as raised:
        check_implementation(measure=lambda d, s: zoo.measure(d, s[:2]), **SMALL)
    call = re.search(r"replay: +(.*)", str(raised.value))[1]
    design, defectives = eval(call, {"kautz_singleton": ks, "measure": lambda *given: given})
    assert len(defectives) == 3
    assert zoo.measure(design, defectives[:2]) != zoo.measure(design, defectives)


def test_the_report_starts_with_the_verdict_and_the_smallest_failure():
    def column(design, item):
        return zoo.column(design, item % 4000)

    report = judged(SimpleNamespace(column=column, measure=lambda d, s: [0]), **SMALL)
    lines = text(report, None).splitlines()
    assert lines[0] == f"FAIL: SimpleNamespace, in {report.cases} comparisons."
    assert [line.split(":")[0] for line in lines if re.match("column|measure", line)][:3] == [
        "measure",
        "measure, on an ordinary input",
        "column",
    ]
    summary = lines[next(j for j, line in enumerate(lines) if line.startswith("Operation")) :]
    assert max(map(len, summary)) <= 80
    assert "  the cases of an operation after its failure" in summary


def test_a_class_is_rebuilt_to_find_the_history_that_matters():
    class Stale:
        def __init__(self):
            self.seen = {}

        def column(self, design, item):
            return zoo.columns_cached_without_the_points(self.seen, design, item)

    failure = judged(Stale, **SMALL).failures[0]
    assert (len(failure.earlier), failure.reproducible) == (1, True)


def test_misuse_is_refused():
    for call in [
        lambda: check_implementation(),
        lambda: check_implementation(zoo, column=zoo.column),
        lambda: check_implementation(column=zoo.column, max_ordr=5),
    ]:
        with pytest.raises(ks.InputError):
            call()
    with pytest.raises(AssertionError, match="nothing that can be tested"):
        check_implementation(object())


@pytest.mark.parametrize(
    ("name", "numbers"),
    [("item_in_int32", (2**31,)), ("item_as_double", (2**53 + 1,)), ("crash_at_k_1", (0,))],
)
def test_failures_shrink_to_the_boundary(name, numbers):
    failure = judged(zoo.implementation(name), fields=["prime"]).failures[0]
    design = failure.case.request.design
    assert failure.case.request.numbers == numbers
    assert (design.items, design.n) == (numbers[0] + 1, design.k)


def test_a_decoding_shrinks_and_gets_no_diagnosis():
    report = judged(zoo.implementation("layers_in_one_word"), decoders=["cover"], fields=["prime"])
    designs = [failure.case.request.design for failure in report.failures]
    assert [(d.q, d.k, d.n, d.items) for d in designs] == [(67, 1, 65, 1), (67, 2, 65, 68)]
    assert report.diagnosis is None


def other(design, item, **changes):
    return zoo.encode(design, zoo.message(design, item), **changes)


FIRST_IRREDUCIBLE = {9: [1, 0, 1]}
CONVENTIONS = {
    "counting from 1: tests": lambda d, i: [t + 1 for t in zoo.column(d, i)],
    "counting from 1: items": lambda d, i: zoo.column(d, range(d.items)[i - 1]),
    "reversed digits": lambda d, i: zoo.encode(d, zoo.message(d, i)[::-1]),
    "another modulus": lambda d, i: other(d, i, modulus=FIRST_IRREDUCIBLE.get(d.q)),
    "other points": lambda d, i: other(d, i, points=[(x + 1) % d.q for x in range(d.n)]),
    "reordered points": lambda d, i: other(d, i, points=d.points[::-1]),
    "infinity first": lambda d, i: other(d, i, points=["inf", *d.points[:-1]]),
    "interleaved rows": lambda d, i: [t % d.q * d.n + t // d.q for t in zoo.column(d, i)],
    "arithmetic mod q": lambda d, i: other(d, i, step=lambda v, x, m: (v * x + m) % d.q),
}


@pytest.mark.parametrize("op", ["column", "decode"])
@pytest.mark.parametrize("name", CONVENTIONS)
def test_other_conventions_are_named(name, op):
    def decode(design, positives):
        first = name.endswith("items")
        columns = [CONVENTIONS[name](design, i + first) for i in range(design.items)]
        return [i + first for i, tests in enumerate(columns) if set(tests) <= set(positives)]

    functions = {"column": CONVENTIONS[name], "decode": decode}
    diagnosis = judged(SimpleNamespace(**{op: functions[op]}), **SMALL).diagnosis
    assert name in diagnosis
    assert sum(each in diagnosis for each in CONVENTIONS) <= 1 + name.endswith("points")


def test_one_point_that_goes_wrong_is_no_convention():
    def column(design, item):
        return other(design, item, points=["inf" if x == 255 else x for x in design.points])

    report = judged(SimpleNamespace(column=column), fields=["binary"], max_order=256)
    assert report.failures
    assert report.diagnosis is None


def test_two_conventions_at_once_are_named_and_one_with_a_bug_is_not():
    def column(design, item):
        return [t + 1 for t in CONVENTIONS["reversed digits"](design, item)]

    diagnosis = judged(SimpleNamespace(column=column), **SMALL).diagnosis
    assert re.search("counting from 1: tests; reversed digits", diagnosis)
    buggy = SimpleNamespace(column=lambda d, i: column(d, i % 100))
    assert judged(buggy, **SMALL).diagnosis is None


@pytest.mark.parametrize(
    "declared",
    [
        {"fields": ["binary"], "points": "default", "moduli": "conway", "max_order": 100},
        {"fields": ["extension"], "max_order": 30, "max_items": 777, "max_layers": 4},
        {"fields": ["prime"], "max_order": 100, "max_decode_items": 333, "ops": ["decode"]},
        {"max_order": 2, "max_items": 1, "ops": ["measure", "decode"], "validates": True},
    ],
)
def test_requests_reach_each_declared_limit_and_stay_within_it(declared):
    caps = capabilities_from_python({"name": "", **declared})
    requests = [case.request for case in Run().cases(caps) if not case.invalid]
    orders = {request.design.q for request in requests}
    assert {request.op for request in requests} == set(caps.ops)
    assert (
        max(orders)
        == {"binary": 64, "extension": 27, "prime": min(97, caps.max_order)}[caps.fields[0]]
    )
    largest = min(caps.max_items, caps.max_decode_items if caps.ops == ("decode",) else 2**99)
    assert max(request.design.items for request in requests) == largest
    decoded = max(request.design.items for request in requests if request.op == "decode")
    assert decoded == min(caps.max_items, caps.max_decode_items)
    for design in {request.design for request in requests}:
        assert design.n <= caps.max_layers
        assert "inf" not in design.points
        if caps.points == "default":
            assert design == ks.KautzSingleton(design.q, design.k, design.n, items=design.items)
            assert design.q.bit_count() == 1


@given(strategies.designs(max_order=9, max_items=100, points="any-with-infinity"), st.data())
def test_the_shortcut_past_a_scan_changes_no_answer(design, data):
    planted = tuple(data.draw(strategies.defective_sets(design, max_size=2)))
    columns = [naive.column(design, item) for item in range(design.items)]
    y = naive.union(columns, planted) ^ data.draw(
        st.sets(st.integers(0, design.tests - 1), max_size=2)
    )
    for threshold in range(design.n + 2):
        request = Request("decode", design, tuple(y), "threshold", threshold)
        assert answer(request, planted) == [
            i for i, c in enumerate(columns) if len(c & y) >= threshold
        ]
    assert data.draw(strategies.outcomes(design)) <= set(range(design.tests))


def test_the_disjunct_decoder_is_asked_only_within_its_promise():
    design = ks.KautzSingleton(3, 2, 2)
    request = Request("decode", design, (1, 4), "disjunct", max_defectives=1)
    assert answer(request, [1]) == [1]
    for broken, planted in [
        (replace(request, numbers=(1, 2, 4)), [1]),
        (replace(request, numbers=(1, 2, 3, 4), max_defectives=2), [1, 5]),
    ]:
        with pytest.raises(Unanswerable):
            answer(broken, planted)


def test_any_smallest_set_is_accepted_and_nothing_else():
    design = ks.MatrixDesign([[1, 1, 0, 0, 1], [0, 0, 1, 1, 0], [0, 0, 0, 0, 1]])
    case = Case("small", Request("decode", design, (0, 1), "smallest"), [0, 2])
    assert difference(case, Reply(["1", "3"])) is None
    for wrong in (["0", "1"], ["0", "1", "2"], ["2", "4"], ["3", "1"], ["0", "9"], [1, 3], None):
        assert difference(case, Reply(wrong)) is not None


def test_a_hang_in_process_is_ended():
    def column(design, item):
        while True:
            pass

    with pytest.raises(AssertionError, match=r"no answer within 0\.001 s"):
        check_implementation(column=column, timeout=0.001)
