"""Large decodings: they reach what they are named for, and only those who asked are sent them."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import kautz_singleton as ks
import zoo
from kautz_singleton.protocol.requests import Request
from kautz_singleton_checks.catalog.fields import field_kind
from kautz_singleton_checks.oracle.cases import suite
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.cases.families import family
from kautz_singleton_checks.oracle.run.choosing import Run
from kautz_singleton_checks.oracle.run.confirm import OracleFault, confirm
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge
from kautz_singleton_checks.oracle.run.replies import Reply
from zoo import declaring

pytestmark = pytest.mark.xdist_group("zoo")


@pytest.fixture(scope="module")
def large():
    cases = family("size", zoo.declaration("one_hit_in_each_word"), 0, False)
    return [c for c in cases if c.request.op == "decode" and c.request.design.items > 250_000]


def test_the_plans_for_a_million_items_are_decoded(large):
    crowded = {case.request.design for case in large if len(case.planted) >= 80}
    assert {ks.plan(10**6, 100, 0.01, noise=p).design for p in (0, 0.05)} <= crowded
    assert {field_kind(design.q) for design in crowded} == {"prime", "binary", "extension"}
    assert max(design.items for design in crowded) == 1_500_000
    assert {case.request.design.k for case in large} >= {3, 4, 5}


def test_a_stored_case_at_size_is_confirmed_from_every_covered_item():
    design = ks.KautzSingleton(125, 3, 8, items=10**6)
    y = tuple(sorted(ks.measure(design, range(7, 10**6, 25_013))))
    covered, definite = ks.cover_decode(design, y), ks.definite_decode(design, y)
    case = Case("replay", Request("decode", design, y, "definite"), sorted(definite))
    confirm(case, Reply(list(map(str, sorted({*definite, min(covered - definite)})))))


def test_each_layer_has_an_item_that_misses_it_alone(large):
    design = ks.KautzSingleton(125, 3, 31, items=10**6)
    (case,) = (c for c in large if c.request.design == design and c.request.threshold == 30)
    missed = (set(zoo.column(design, item)) - set(case.request.numbers) for item in case.expected)
    assert {test // 125 for tests in missed for test in tests} == set(range(31))


def test_a_sample_of_each_answer_equals_the_second_derivation(large):
    for case in large:
        design, y = case.request.design, set(case.request.numbers)
        expected, needed = set(case.expected), case.request.threshold or design.n
        for item in [*case.planted[:20], *case.expected[-20:], *range(0, design.items, 50_021)]:
            assert (len(y.intersection(zoo.column(design, item))) >= needed) == (item in expected)


def test_the_specification_confirms_at_size(large):
    case = max(large, key=lambda case: len(case.expected))
    confirm(case, Reply([]))
    crowded = next(case for case in large if len(case.planted) > 80)
    wrong = sorted({*crowded.expected} ^ {0, 1})
    with pytest.raises(OracleFault):
        confirm(replace(crowded, expected=wrong), Reply(crowded.wire_expected()))


@pytest.mark.parametrize(
    ("declared", "limit"),
    [pytest.param({}, 250_000, marks=pytest.mark.slow), ({"max_scan_items": 500}, 500)],
)
def test_above_the_scan_limit_only_sparse_outcomes_are_sent(declared, limit):
    given = {"ops": ["decode"], "decoders": ["cover", "threshold"], "fields": ["prime"]}
    caps = declaring(max_decode_items=4 * 10**7, max_order=300, **given, **declared)
    cases = list(Run().cases(caps))
    above = [case for case in cases if case.request.design.items > limit]
    assert max(case.request.design.items for case in above) == 4 * 10**7
    for case in above:
        design, y = case.request.design, set(case.request.numbers)
        assert len(case.planted) <= 3
        assert len(zoo.measure(design, case.planted) ^ y) <= 1
        assert case.request.threshold in (None, design.n, design.n - 1)
        assert set(case.expected) <= set(case.planted)
    assert max(c.request.design.items for c in cases if len(c.planted) > 50) > limit // 2


def test_a_scan_past_32_bits_is_asked_once(monkeypatch):
    monkeypatch.setattr(suite, "answer", lambda request, planted, longest: sorted(planted))
    caps = declaring(max_items=2**40, max_scan_items=2**40, ops=["decode"])
    cases = family.__wrapped__("size", caps, 0, False)
    (case,) = (case for case in cases if case.request.design.items > 2**24)
    assert {2**31, 2**32} & set(case.planted)
    assert max(case.planted) > 2**32


def test_a_failure_at_size_shrinks():
    implementation = zoo.implementation("last_of_each_chunk_lost")
    cases = family("size", zoo.declaration("last_of_each_chunk_lost"), 0, False)
    only = [case for case in cases if case.subject == "decode cover"]
    (failure,) = judge(InProcess(implementation, {}, 10), lambda _: only).failures
    assert (failure.case.expected, failure.reply.result) == ([2**20 - 1], [])
    assert failure.case.request.design.items == 2**20


def test_a_decoder_of_matrices_is_sent_codes_as_large_as_it_declares():
    declared = declaring(designs=["matrix"], ops=["decode"], max_decode_items=5000)
    designs = {case.request.design for case in family("as-matrix", declared, 0, False)}
    assert ks.MatrixDesign(ks.KautzSingleton(16, 3, 6, items=480).matrix()) in designs
    assert max(design.items for design in designs) == 5000


def test_a_failing_matrix_shrinks():
    def decode(design, positives):
        return sorted(ks.cover_decode(design, positives))[: None if design.tests < 90 else 1]

    target = InProcess(SimpleNamespace(decode=decode), {"designs": ["matrix"]}, 10)
    report = judge(target, lambda declared: family("as-matrix", declared, 0, False))
    design = report.failures[0].case.request.design
    assert (design.tests, design.items) == (90, 2)


@pytest.mark.parametrize(("limit", "asked"), [(2, True), (None, False)])
def test_a_disjunct_decoder_is_sent_matrices_only_if_it_asks(limit, asked):
    caps = declaring(
        designs=["matrix"], decoders=["disjunct"], max_decode_items=100, max_defectives=limit
    )
    cases = [case for case in family("as-matrix", caps, 0, False) if case.request.op == "decode"]
    assert bool(cases) == asked
    assert all(
        sorted(ks.cover_decode(c.request.design, c.request.numbers)) == c.expected for c in cases
    )
