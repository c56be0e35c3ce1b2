"""The translator gives what Python gives, and refuses what it does not know."""

import random
import runpy
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import count

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from kautz_singleton.spec import disjunctness, model, noisy_decoder, recursion, roots, theorems
from kautz_singleton.spec.field import Field
from kautz_singleton_checks.claims.tools.unknowns import (
    ANY_MATRIX,
    ITEMS,
    UnknownMatrix,
    UnknownSet,
)
from kautz_singleton_checks.solvers.choices import Either, FewValued, Variable
from kautz_singleton_checks.solvers.operations import OneUseIterator
from kautz_singleton_checks.solvers.sets import Collection
from kautz_singleton_checks.solvers.source import NoSource
from kautz_singleton_checks.solvers.terms import (
    Term,
    Untranslatable,
    every,
    obligations,
    some,
    truth,
    variable,
)
from kautz_singleton_checks.solvers.translate import Native, run
from random_programs import HEAD, program


def follows(premises, conclusion):
    solver = z3.SimpleSolver()
    solver.add([premise.raw for premise in premises])
    verdicts = [solver.check(last.raw) for last in (conclusion, ~conclusion)]
    assert z3.unknown not in verdicts
    return verdicts == [z3.sat, z3.unsat]


def is_(translated, value):
    """Say that a translated value is Python's, and of its type."""
    match translated:
        case Either():
            return some(condition & is_(own, value) for condition, own in translated.cases)
        case FewValued() if type(value) is int:
            return translated.when.get(value, truth(False))
        case Term() if type(value) is {"Bool": bool, "Int": int, "Real": Fraction}[translated.sort]:
            return translated.equals(value)
        case Collection() if translated.kind is (set if type(value) is frozenset else type(value)):
            has_all = every(translated.any(partial(is_, value=own)) for own in value)
            no_more = translated.all(lambda mine: some(is_(mine, own) for own in value))
            return has_all & no_more
        case tuple() | list():
            is_alike = type(value) is type(translated) and len(value) == len(translated)
            return every(map(is_, translated, value)) if is_alike else truth(False)
        case recursion.GaveUp() if isinstance(value, recursion.GaveUp):
            return is_((translated.level, translated.found), (value.level, value.found))
    return truth(type(translated) is type(value) and translated == value)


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

    def below(self, name, bound):
        real, unknown = self.draw(st.integers(0, bound - 1)), Variable(name, bound)
        self.premises.append(unknown.when[real])
        return real, unknown

    def fraction(self, name, values):
        real, unknown = Fraction(self.draw(values)), variable(name, "Real")
        self.premises.append(unknown.equals(real))
        return real, unknown

    def check(self, function, *pairs):
        real, unknown = zip(*pairs, strict=True)
        with obligations() as needed:
            translated = run(function, *unknown)
        assert follows(self.premises, every([is_(translated, function(*real)), *needed]))


@settings(max_examples=15)
@given(st.data())
def test_sets_and_decoders(data):
    one = Instance(data)
    M, S, Y = one.matrix("M", 3, 3), one.set(UnknownSet("S", 3)), one.set(UnknownSet("Y", 3))
    one.check(model.measure, M, S, Y)
    one.check(disjunctness.covers_another, M, S)
    one.check(disjunctness.cover_decode, M, Y, S)
    one.check(noisy_decoder.threshold_decode, M, Y, one.below("T", 5), S)


@settings(max_examples=25)
@given(st.data())
def test_algorithm_1(data):
    one = Instance(data)
    parts = [(one.matrix(f"M{N}", 2, N), one.below(f"T{N}", 3)) for N in (2, 3)]
    levels = [[recursion.Level(M[side], T[side]) for M, T in parts] for side in (0, 1)]
    one.check(recursion.recursive_decode, levels, one.below("d", 3), one.set(UnknownSet("Y", 6)))


@settings(max_examples=15)
@given(st.data())
def test_numbers(data):
    one = Instance(data)
    p = one.fraction("p", st.integers(1, 19).map(lambda a: Fraction(a, 40)))
    w, tau = (one.fraction(name, st.integers(0, 9)) for name in ("w", "tau"))
    one.check(theorems.theorem2_c2, p)
    one.check(noisy_decoder.paper_tau, p)
    one.check(noisy_decoder.noisy_threshold, w, p, tau)


@settings(max_examples=10)
@given(st.data(), st.sampled_from([Field(3), Field(2, (1, 1, 1))]))
def test_polynomials(data, F):
    one, phi = Instance(data), data.draw(st.permutations(range(F.q)))
    f, g = ([*zip(*(one.below(f"{f}{j}", F.q) for j in range(3)), strict=True)] for f in "fg")
    one.check(roots.root_set, (F, F), f)
    one.check(roots.product_of, (F, F), [*zip(f, g, strict=True)])
    one.check(roots.move_roots, (F, F), f, (phi, phi))


@pytest.fixture
def defined(tmp_path):
    numbers = count()

    def define(source):
        (path := tmp_path / f"program{next(numbers)}.py").write_text(source)
        return runpy.run_path(path)["f"]

    return define


X, Y, S, T = Variable("x", 3), Variable("y", 4), UnknownSet("S", 3), UnknownSet("T", 4)
N, P = variable("n", "Int"), variable("p", "Real")


def verdict(f, rng):
    """Translate a program, and compare it with Python wherever the translation says it may be."""
    try:
        with obligations() as needed:
            translated = run(f, X, Y, N, P, S.unknown, T.unknown)
    except Exception:
        return "refused"
    compared = False
    for _ in range(4):
        x, y, n, p = rng.randrange(3), rng.randrange(4), rng.randint(-2, 4), rng.randint(-2, 3)
        s, t = ({j for j in range(own.count) if rng.random() < 0.5} for own in (S, T))
        pins = [X.when[x], Y.when[y], N.equals(n), P.equals(Fraction(p, 2))]
        pins += [own.has(j).equals(j in real) for own, real in [(S, s), (T, t)] for j in range(4)]
        if follows(pins, every(needed)):
            value = f(x, y, n, Fraction(p, 2), s, t)
            if not has_no_value(translated):
                assert follows(pins, is_(translated, value)), (x, y, n, p, s, t, value)
                compared = True
    return "agrees" if compared else "refused"


def has_no_value(translated):
    """A generator or a function, which nothing outside the translator can look into."""
    if isinstance(translated, Either):
        return any(has_no_value(own) for _, own in translated.cases)
    if isinstance(translated, Collection):
        return has_no_value([member.value for member in translated.members()])
    is_sequence = isinstance(translated, tuple | list)
    return (
        any(map(has_no_value, translated))
        if is_sequence
        else type(translated) in (OneUseIterator, Native)
    )


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(j, marks=pytest.mark.slow) for j in range(1, 11))]
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_a_random_program_is_refused_or_agrees_with_python(defined, seed):
    rng, verdicts = random.Random(seed), Counter()
    for _ in range(400):
        source = program(rng)
        try:
            verdicts[verdict(defined(source), rng)] += 1
        except Exception as error:
            error.add_note(source.removeprefix(HEAD))
            raise
    assert verdicts["agrees"] > 120


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("return x // -2, x % -2", "agrees"),
        ("return len(S) * 200 + 100", "agrees"),
        ("return helper(x)", "agrees"),
        ("return (x, y) == (x,)", "agrees"),
        ("a = 1; g = lambda: a; a = x; return g()", "agrees"),
        ("a = 1; G = (i + a for i in S); a = x; return sum(G)", "agrees"),
        ("return 1 if S else 0", "agrees"),
        ("a = 0\n    if x: a = y\n    return a", "agrees"),
        ("return min(S), 1 / p", "agrees"),
        ("return any(any(i < j for j in range(n)) for i in range(n))", "agrees"),
        ("return n // -2", "refused"),
        ("return n / 2", "refused"),
        ("return min(S - S)", "refused"),
        ("return p / 0", "refused"),
        ("return 1 // x", "refused"),
        ("return p * 0.1", "refused"),
        ("return isinstance(S, set)", "refused"),
        ("return S is S", "refused"),
        ("return (lambda *, w=x: w)()", "refused"),
        ("return twice(i for i in S)", "refused"),
        ("G = (i for i in S); return all(any(G) for j in range(n))", "refused"),
        ("return [k() for k in [lambda: i for i in S]]", "refused"),
        ("return tuple({x, y})", "refused"),
        ("return tuple({1, 8})", "refused"),
        ("h = [0] * 2; U = h; h[0] = x; return U", "refused"),
        ("U = S; U -= T; return S", "refused"),
        ("h = [1, 2]; b = x and h.pop(); return h", "refused"),
        ("b = a; a = x; return b", "refused"),
        ("return x; yield", "refused"),
        ("while S: pass", "refused"),
    ],
)
def test_what_a_translator_might_get_wrong(defined, body, expected):
    assert verdict(defined(f"{HEAD}    {body}\n"), random.Random(0)) == expected


@pytest.mark.parametrize(
    "test",
    [
        "M.t == 3875",
        "M.t != 3875",
        "M.t in (3875,)",
        "M.N",
        "not M.N",
        "M.N == M.t",
        "M.N > 1",
        "isinstance(M.N, int)",
        "len(S) == 3875",
        "3875 in S",
        "any(i == 3875 for i in S)",
        "any(i in M.column(i) for i in S)",
        "sum(1 for i in S)",
        "S == range(M.N)",
        "M == M",
    ],
)
def test_nothing_is_decided_by_a_size_or_a_number_in_a_matrix_of_any_size(defined, test):
    with pytest.raises(Untranslatable):
        run(defined(f"def f(M, S):\n    if {test}: return 1\n    return 0"), ANY_MATRIX, ITEMS)


def test_a_source_that_has_changed_is_not_read(defined, tmp_path):
    f = defined("def f(x): return x + 1")
    (tmp_path / "program0.py").write_text("def f(x): return x + 10")
    with pytest.raises(NoSource):
        run(f, X)
