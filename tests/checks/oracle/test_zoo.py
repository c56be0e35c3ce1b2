from itertools import count

import pytest

import zoo
from kautz_singleton_checks.oracle.explain import shrinker
from kautz_singleton_checks.oracle.explain.shrink import OutOfTime, shrink
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge

pytestmark = pytest.mark.xdist_group("zoo")
# `make deep` tries them all.
SAMPLE = {
    *[name for name in zoo.ZOO if zoo.ZOO[name][2] == zoo.CAPABILITIES][1::12],
    "stops_at_an_empty_half",
    "absent_prefixes_counted",
    "no_rows_in_a_large_field",
    "last_block_shifted_by_64",
    "differences_in_int32",
}
RIGHT = {
    "column": lambda _, design, item: zoo.column(design, item),
    "measure": lambda _, design, defectives: zoo.measure(design, defectives),
    "decode cover": lambda _, design, positives: zoo.cover(design, positives),
    "decode disjunct": zoo.without_a_scan(int),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", zoo.ZOO)
@pytest.mark.parametrize("seed", range(1, 3))
def test_other_seeds_catch(name, seed):
    assert zoo.catching_case(name, zoo.whole_run(zoo.declaration(name), seed)) is not None


@pytest.mark.parametrize(
    "name",
    [name if name in SAMPLE else pytest.param(name, marks=pytest.mark.slow) for name in zoo.ZOO],
)
def test_the_default_run_catches_and_names_no_convention(name, monkeypatch):
    def shrink_briefly(case, declared, fails):
        """A count of tries stands in for the clock."""

        tries = count()

        def counted(smaller):
            if next(tries) > 20:
                raise OutOfTime
            return fails(smaller)

        return shrink(case, declared, counted)

    def cases(_):
        every = zoo.whole_run(zoo.declaration(name))
        return (case for case in every if case.subject == zoo.ZOO[name][0])

    monkeypatch.setattr(shrinker, "shrink", shrink_briefly)
    decoders = zoo.ZOO[name][0].split()[1:]
    report = judge(InProcess(zoo.implementation(name), {"decoders": decoders}, 10), cases)
    assert report.failures[0].case
    assert report.failures[0].reply.trouble != "silent"
    assert report.diagnosis is None


@pytest.mark.slow
@pytest.mark.parametrize("subject", RIGHT)
def test_without_its_fault_a_member_would_pass(subject, monkeypatch):
    capabilities = zoo.CAPABILITIES | (zoo.UNSCANNED if "disjunct" in subject else {})
    monkeypatch.setitem(zoo.ZOO, "right", (subject, RIGHT[subject], capabilities))
    cases = list(zoo.whole_run(zoo.declaration("right")))
    assert sum(case.subject == subject for case in cases) > 500
    assert zoo.catching_case("right", cases) is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "like"),
    [
        (lambda _, d, y: zoo.algorithm_1(d, y), "stops_at_an_empty_half"),
        (lambda _, d, y: zoo.by_prefixes(d, y), "absent_prefixes_counted"),
        (zoo.at_size(lambda d, y, found: found), "one_hit_in_each_word"),
    ],
)
def test_without_its_fault_another_decoder_would_pass(right, like, monkeypatch):
    monkeypatch.setitem(zoo.ZOO, "right", ("decode cover", right, zoo.ZOO[like][2]))
    assert zoo.catching_case("right", zoo.whole_run(zoo.declaration("right"))) is None
