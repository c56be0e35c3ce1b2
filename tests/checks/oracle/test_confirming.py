"""The oracle expects what fast/ says. spec/ judges that, and has the last word on a failure."""

import json
import sys
from dataclasses import replace
from functools import cache, lru_cache

import pytest

import kautz_singleton as ks
import zoo
from commands import check
from kautz_singleton.designs import kautz_singleton as methods
from kautz_singleton.extensions import decoders
from kautz_singleton.fast.columns import Encoder
from kautz_singleton.protocol.reference import Reference
from kautz_singleton.protocol.requests import Request
from kautz_singleton.spec import disjunctness, model, noisy_decoder
from kautz_singleton.spec.field import Field
from kautz_singleton_checks import check_implementation
from kautz_singleton_checks.oracle.cases.answers import answer
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.cases.families import family
from kautz_singleton_checks.oracle.run.confirm import OracleFault, confirm
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge
from kautz_singleton_checks.oracle.run.replies import Reply
from kautz_singleton_checks.oracle.run.stored import case_to_json

pytestmark = pytest.mark.xdist_group("zoo")
BITSETS = "--", sys.executable, zoo.EXAMPLES / "bitsets.py"


@pytest.fixture
def patch(monkeypatch):
    """Cases are cached with their answers, which must not outlast a change to the fast code."""
    family.cache_clear()
    yield monkeypatch.setattr
    family.cache_clear()


@lru_cache(maxsize=64)
def matrix(design):
    M = design.plain_matrix()
    return replace(M, column=cache(M.column))


class Specification:
    """spec/ and extensions/, as an implementation like any other."""

    def column(self, design, item):
        return matrix(design).column(item)

    def measure(self, design, defectives):
        return model.measure(matrix(design), set(defectives))

    def decode(self, design, positives, decoder="cover", threshold=None, max_defectives=None):
        M, Y = matrix(design), set(positives)
        if decoder == "cover" and isinstance(design, ks.RecursiveDesign | ks.PrefixDesign):
            found = design.plain_decode(Y)
            return None if isinstance(found, ks.GaveUp) else found
        if decoder == "threshold":
            return noisy_decoder.threshold_decode(M, Y, threshold, range(M.N))
        covered = disjunctness.cover_decode(M, Y, range(M.N))
        if decoder == "smallest":
            return next(decoders.explaining_sets(M, covered))
        choose = {"definite": decoders.definite_defectives, "scomp": decoders.scomp}.get(decoder)
        return choose(M, covered) if choose else covered


@pytest.fixture
def specification(monkeypatch):
    """Remembering sums and products spares a minute."""
    for name in ("add", "multiply"):
        monkeypatch.setattr(Field, name, lru_cache(maxsize=2**18)(getattr(Field, name)))
    return Specification()


def agreeing(specification, declared, cases):
    report = judge(InProcess(specification, declared, 600), lambda _: cases)
    assert report.failures == []
    return report


def test_the_specification_agrees_with_a_sample_of_every_family(specification):
    cases = list(zoo.whole_run(zoo.declaring(**zoo.EVERYTHING_SMALL)))
    small = [case for case in cases if case.request.design.tests < 300]
    report = agreeing(specification, zoo.EVERYTHING_SMALL, small[::13])
    assert (len(report.by_subject), len(report.classes)) == (8, 15)


@pytest.mark.slow
def test_the_oracle_holds_the_fast_code_against_the_specification(specification):
    limits = {"max_items": 2**130, "max_decode_items": 2500, "max_recursive_decode_items": 2**40}
    declared = Reference.capabilities | limits | {"validates": False, "max_layers": 300}
    assert check_implementation(specification, timeout=600, **declared) > 30_000


def test_the_same_with_the_sieve_for_every_scan(specification, patch):
    patch(methods, "_suits_the_sieve", lambda design: design.tests < 5000)
    declared = {
        "decoders": ["cover", "threshold"],
        "points": "any-with-infinity",
        "ops": ["decode"],
    }
    declared |= {"max_order": 130, "max_layers": 20, "max_decode_items": 300}
    cases = family("pairs", zoo.declaring(**declared), 0, False)
    assert agreeing(specification, declared, cases[::3]).cases > 300


def last_layer_lost(code, item, right=Encoder.column):
    return right(code, item)[: max(1, code.n - 1)]


def test_a_fault_in_the_fast_code_is_called_ours_in_process(patch):
    patch(Encoder, "column", last_layer_lost)
    with pytest.raises(RuntimeError, match="the fault is ours"):
        check_implementation(column=zoo.column, max_order=5)


def test_a_fault_in_the_fast_code_is_no_verdict_on_the_command_line(patch):
    patch(Encoder, "column", last_layer_lost)
    result = check("impl", "--json", *BITSETS, status=3)
    assert result.stdout == ""
    assert result.stderr.startswith("Error: the fault is ours")


def test_a_stored_answer_that_is_wrong_is_bad_input():
    case = Case("replay", Request("column", ks.KautzSingleton(5, 2, 3), (7,)), [2, 8, 13])
    said = check.refusal("impl", "--replay", json.dumps([case_to_json(case)]), *BITSETS)
    assert "a stored answer is wrong" in said


CODE, HUGE = ks.KautzSingleton(3, 2, 2), ks.KautzSingleton(256, 8, 16)
STACK = ks.RecursiveDesign(1, [ks.Level(ks.IndividualTesting(3), 1), ks.Level(CODE, 2)])
PREFIX = ks.PrefixDesign(1, 3, [(1, 1, 1), (2, 2, 2)])
GREEDY = ks.MatrixDesign([[1, 0, 0, 1], [1, 0, 1, 0], [0, 1, 1, 0], [0, 1, 0, 0]])
# A request, with the items that were planted, and a wrong answer.
WRONG = [
    (Request("column", CODE, (7,)), (), [1, 4]),
    (Request("measure", CODE, (1, 5)), (), [1, 2, 3]),
    (Request("decode", CODE, (1, 2, 3, 4), "cover"), (), [1, 5, 7]),
    (Request("decode", CODE, (1, 2, 3, 4), "cover"), (), [0, 1, 5, 7, 8]),
    (Request("decode", CODE, (1, 2, 3, 4), "cover"), (), [1, 5, 7, 8, 10]),
    (Request("decode", CODE, (1, 2, 3, 4), "cover"), (), [5, 1, 7, 8]),
    (Request("decode", CODE, (1, 2, 3, 4), "cover"), (), None),
    (Request("decode", CODE, (1,), "threshold", 1), (), [1, 4]),
    (Request("decode", CODE, (1, 4), "disjunct", None, 1), (1,), [4]),
    (Request("decode", STACK, tuple(STACK.column(5)), "cover"), (), None),
    (Request("decode", STACK, (0, 1), "cover"), (), []),
    (Request("decode", PREFIX, tuple(PREFIX.column(5)), "cover"), (), None),
    (Request("decode", PREFIX, (0, 1), "cover"), (), []),
    (Request("decode", CODE, (1, 2, 3, 4), "cover"), (), [-1, 1, 5, 7, 8]),
    (Request("decode", GREEDY, (0, 1, 2, 3), "definite"), (), [0, 1]),
    (Request("decode", GREEDY, (0, 1, 2, 3), "scomp"), (), [1, 2, 3]),
    (Request("decode", GREEDY, (0, 1, 2, 3), "smallest"), (), [1, 2, 3]),
    (Request("decode", GREEDY, (0, 1, 2, 3), "smallest"), (), [1, 2]),
    (Request("decode", HUGE, tuple(HUGE.column(2**63)), "cover"), (2**63,), []),
    (Request("decode", HUGE, tuple(HUGE.column(2**63)), "scomp"), (2**63,), [2**62]),
]


@pytest.mark.parametrize(("asked", "planted", "wrong"), WRONG)
def test_the_specification_sides_with_whoever_is_right(asked, planted, wrong):
    right = answer(asked, planted)
    assert right != wrong
    for reply in (Reply(asked.result(wrong)), Reply("no list"), Reply(trouble="error")):
        confirm(Case("small", asked, right), reply)
    with pytest.raises(OracleFault):
        confirm(Case("small", asked, wrong), Reply(asked.result(right)))


def test_another_smallest_set_is_never_confirmed_as_wrong():
    asked = Request("decode", ks.MatrixDesign([[1, 1]]), (0,), "smallest")
    with pytest.raises(OracleFault):
        confirm(Case("small", asked, [0]), Reply(["1"]))
    confirm(Case("small", asked, [0]), Reply(["1", "1"]))
