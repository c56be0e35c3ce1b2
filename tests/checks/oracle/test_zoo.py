import pytest

import zoo
from kautz_singleton_checks.oracle.judge import families

pytestmark = pytest.mark.xdist_group("zoo")
SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 5))]
RIGHT = {
    "column": lambda _, design, item: zoo.column(design, item),
    "measure": lambda _, design, defectives: zoo.measure(design, defectives),
    "decode cover": lambda _, design, positives: zoo.cover(design, positives),
    "decode disjunct": zoo.without_a_scan(int),
}


@pytest.mark.parametrize("name", zoo.ZOO)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_default_run_catches(name, seed):
    assert zoo.catching_case(name, families(seed, deep=False)(zoo.declaration(name))) is not None


@pytest.mark.parametrize("subject", RIGHT)
def test_without_its_fault_a_member_would_pass(subject, monkeypatch):
    capabilities = zoo.CAPABILITIES | (zoo.UNSCANNED if "disjunct" in subject else {})
    monkeypatch.setitem(zoo.ZOO, "right", (subject, RIGHT[subject], capabilities))
    cases = list(families(0, deep=False)(zoo.declaration("right")))
    assert sum(case.subject == subject for case in cases) > 500
    assert zoo.catching_case("right", cases) is None


def test_without_its_fault_algorithm_1_would_pass(monkeypatch):
    member = "decode cover", lambda _, d, y: zoo.algorithm_1(d, y), zoo.CAPABILITIES | zoo.RECURSIVE
    monkeypatch.setitem(zoo.ZOO, "right", member)
    assert zoo.catching_case("right", families(0, deep=False)(zoo.declaration("right"))) is None
