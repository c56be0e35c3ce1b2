"""The translator gives what Python gives, and refuses what it does not know."""

import importlib.util
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kautz_singleton.spec import disjunctness, model, noisy_decoder, recursion, theorems
from kautz_singleton_checks.claims.unknowns import ITEMS, UnknownMatrix, UnknownSet
from kautz_singleton_checks.solvers.process import solve
from kautz_singleton_checks.solvers.sets import COUNT, collection
from kautz_singleton_checks.solvers.terms import smt2, truth, variable
from kautz_singleton_checks.solvers.translate import Either, run


def follows(premises, conclusion):
    asked = (smt2("ALL", [*premises, last]) for last in (conclusion, ~conclusion))
    return [solve(script, 60).verdict for script in asked] == ["sat", "unsat"]


def is_(translated, value):
    if isinstance(translated, Either):
        return translated.condition.choose(is_(translated.yes, value), is_(translated.no, value))
    if isinstance(translated, recursion.GaveUp) != isinstance(value, recursion.GaveUp):
        return truth(False)
    if isinstance(value, recursion.GaveUp):
        return translated.found.equals(value.found) & truth(translated.level == value.level)
    return translated.equals(collection(value) if isinstance(value, frozenset) else value)


class Instance:
    """Draws real values, and pins unknowns to them."""

    def __init__(self, data):
        self.draw, self.premises = data.draw, []

    def set(self, unknown):
        real = self.draw(st.frozensets(st.integers(0, unknown.count - 1)))
        self.premises += [unknown.has(j).equals(j in real) for j in range(unknown.count)]
        return real, unknown.unknown

    def matrix(self, name, t, N):
        unknown = UnknownMatrix(name, t, N)
        columns = [self.set(unknown.column(i))[0] for i in range(N)]
        return model.Matrix(t, N, columns.__getitem__), unknown.unknown

    def number(self, name, sort, values):
        real, unknown = self.draw(values), variable(name, sort)
        self.premises.append(unknown.equals(real))
        return real, unknown

    def check(self, function, *pairs):
        real, unknown = zip(*pairs, strict=True)
        assert follows(self.premises, is_(run(function, *unknown), function(*real)))


@settings(max_examples=15)
@given(st.data())
def test_sets_and_decoders(data):
    one = Instance(data)
    M, S, Y = one.matrix("M", 3, 3), one.set(UnknownSet("S", 3)), one.set(UnknownSet("Y", 3))
    one.check(model.measure, M, S, Y)
    one.check(disjunctness.covers_another, M, S)
    one.check(disjunctness.cover_decode, M, Y, S)
    one.check(noisy_decoder.threshold_decode, M, Y, one.number("T", COUNT, st.integers(0, 4)), S)


@settings(max_examples=25)
@given(st.data())
def test_algorithm_1(data):
    one, small = Instance(data), st.integers(0, 2)
    parts = [(one.matrix(f"M{N}", 2, N), one.number(f"T{N}", COUNT, small)) for N in (2, 3)]
    levels = [[recursion.Level(M[side], T[side]) for M, T in parts] for side in (0, 1)]
    d, Y = one.number("d", COUNT, small), one.set(UnknownSet("Y", 6))
    one.check(recursion.recursive_decode, levels, d, Y)


@settings(max_examples=15)
@given(st.data())
def test_numbers(data):
    one = Instance(data)
    p = one.number("p", "Real", st.integers(1, 19).map(lambda a: Fraction(a, 40)))
    w, tau = (one.number(name, "Real", st.integers(0, 9)) for name in ("w", "tau"))
    one.check(theorems.theorem2_c2, p)
    one.check(noisy_decoder.paper_tau, p)
    one.check(noisy_decoder.noisy_threshold, w, p, tau)


def as_if_in_spec(tmp_path, body):
    (path := tmp_path / "trial.py").write_text(f"def f(S):\n    {body}\n")
    spec = importlib.util.spec_from_file_location("kautz_singleton.spec.trial", path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module.f


@pytest.mark.parametrize(
    "body",
    [
        "while S: pass",
        "a = 1; a = 2; return a",
        "S = 1; return S",
        "return [i for i in S]",
        "return (a for a, b in S)",
        "return S and S",
        "return S is S",
    ],
)
def test_other_python_is_refused(tmp_path, body):
    with pytest.raises(NotImplementedError, match="has no translation"):
        run(as_if_in_spec(tmp_path, body), ITEMS)


@pytest.mark.parametrize(
    "body", ["return len(S)", "return sum(S)", "return 1 if S else 0", "return S == S"]
)
def test_python_never_decides_for_an_unknown_set(tmp_path, body):
    with pytest.raises((TypeError, NotImplementedError)):
        run(as_if_in_spec(tmp_path, body), ITEMS)


def test_a_branch_on_an_unknown_set_is_refused(tmp_path):
    with pytest.raises(TypeError):
        run(as_if_in_spec(tmp_path, "if S: return 1\n    return 0"), ITEMS)


def test_a_set_inside_itself_keeps_its_variables_apart(tmp_path):
    two_differ = as_if_in_spec(tmp_path, "return any(any(i < j for j in S) for i in S)")
    n = variable("n", "Int")
    assert follows([n.equals(2)], run(two_differ, run(range, n)))
    assert follows([n.equals(1)], ~run(two_differ, run(range, n)))
