"""The translator refuses what it does not know, and above all what Coq would read differently."""

import ast
import importlib
import textwrap
import traceback

import pytest

from coq.driver import tools, translation
from coq.driver.tools import Failure
from coq.trusted.program import Program
from coq.trusted.values import Refused

HEADER = """
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, wraps
from itertools import pairwise
from typing import Literal, NamedTuple

@dataclass(frozen=True)
class Box:
    size: int
    get: Callable[[int], int]

def one(a: int, b: int = 1) -> int:
    return a
"""
SIGNATURE = "def f(n: int, x: Fraction, s: Sequence[int], S: Set[int], g: Iterator[int]) -> int:\n"
UNKNOWN = "has no translation"

# The body of f, with | for a new line, and the reason for its refusal.
BODIES = [
    # Numbers that would not be exact, or not of their type.
    ("return n / 2", r"for \(int, int\)"),
    ("return 1.5", UNKNOWN),
    ("return True", UNKNOWN),
    ("return n ** x", r"for \(int, Fraction\)"),
    ("return n.numerator", r"for \(int\)"),
    ("return max(n, x)", r"for \(int, Fraction\)"),
    ("return n < 1", "is bool, where int is wanted"),
    ("y = x if n > 0 else 1|return n", "is int, where Fraction is wanted"),
    ("return sum(x for i in s)", UNKNOWN),
    ("return 1 if n else 0", "is int, where bool is wanted"),
    ("return n or 1", UNKNOWN),
    ("return n << 1", UNKNOWN),
    # The order of a set, and its members' repeats in Coq's list.
    ("return sum(S)", UNKNOWN),
    ("return sum(1 for i in S)", UNKNOWN),
    ("return sum(1 for j in s for i in S)", UNKNOWN),
    ("return [i for i in S][0]", UNKNOWN),
    ("return tuple(S)[0]", UNKNOWN),
    ("return next(i for i in S)", UNKNOWN),
    ("for i in S:|    n = i|return n", "has no known order"),
    # A list, a tuple and a range differ in these.
    ("return 1 if s == s else 0", UNKNOWN),
    ("return len(s * 2)", UNKNOWN),
    ("return len(s + s)", UNKNOWN),
    ("return len(s[::2])", UNKNOWN),
    ("return next(s)", UNKNOWN),
    ("return len(g)", UNKNOWN),
    ("return len((1, x, 2))", UNKNOWN),
    # An iterator runs out.
    ("return sum(g) + sum(g)", "has run out"),
    ("k = g|return sum(g) + sum(k)", "has run out"),
    ("return sum(sum(g) for i in s)", "has run out"),
    ("for i in s:|    n += sum(g)|return n", "has run out"),
    ("return Box(n, lambda i: sum(g)).size", "has run out"),
    ("k = [g]|return sum(k[0]) + sum(k[0])", "could repeat an iterator"),
    ("return sum(sum(a) for a, b in pairwise([reversed(s) for i in s]))", "repeat an iterator"),
    ("for i in s:|    g = reversed(s)|return n", "changes an iterator"),
    # A list changes under every name that it has.
    ("h = list(s)|k = h|h[0] = 1|return k[0]", "can change"),
    ("h = list(s)|k = reversed(h)|h[0] = 1|return next(k)", "can change"),
    ("h = list(s)|for i in h:|    h[1] = i|return n", "can change"),
    ("s[0] = 1|return n", "no list of our own"),
    ("k = [list(s) for i in s]|h = k[0]|h[0] += 1|return k[0][0]", "no list of our own"),
    ("h = k = [0] * n|return n", UNKNOWN),
    ("T = S|T ^= S|return len(S)", "may change a value in place"),
    ("h = list(s)|h.append(1)|return n", UNKNOWN),
    # A function or a generator sees later values.
    ("b = Box(n, lambda i: n)|n = 0|return b.get(0)", "changes after it was captured"),
    ("k = (n for i in s)|n = 0|return sum(k)", "changes after it was captured"),
    ("h = list(s)|k = (h[0] for i in s)|h[0] = 1|return sum(k)", "changes after it was captured"),
    ("def k(i: int) -> int:|    n += i|    return n|return k(1)", "changes after it was captured"),
    ("return [Box(n, lambda j: i) for i in s][0].get(0)", "captured its variables"),
    ("b = Box(n, one2)|return n", "has no value here"),
    ("b = Box(0, lambda j: j)|for i in s:|    b = Box(0, lambda j: i)|return n", "captured its"),
    # Which variable a name means.
    ("return sum(n for n in s)", "hides another variable"),
    ("for n in s:|    pass|return n", "hides another variable"),
    ("for i in s:|    pass|return i", "has no value here"),
    ("for i in s:|    k = i|return k", "has no value here"),
    ("k = len(s)|len = 1|return k", "hides the name `len`"),
    ("__k = 1|return __k", "hides the name `__k`"),
    ("for i in s:|    n = x|return 0", "ends a round with a new type"),
    ("a, b = s|return a", UNKNOWN),
    ("Box(n, lambda i: i).size = 1|return n", UNKNOWN),
    # Statements.
    ("while n > 0:|    n -= 1|return n", UNKNOWN),
    ("if n > 0:|    n = 1|return n", UNKNOWN),
    ("for i in s:|    break|return n", UNKNOWN),
    ("for i in s:|    pass|else:|    n = 1|return n", UNKNOWN),
    ("try:|    return n|except ValueError:|    return 0", UNKNOWN),
    ("assert n > 0|return n", UNKNOWN),
    ("return n|n = 1", UNKNOWN),
    ("n = 1", "must be followed by `return`"),
    ("if n > 0:|    raise ValueError((yield))|return n", "yield"),
    ("global one|return n", UNKNOWN),
    ("return sum(1 for i in s if i > 0 if i < 3)", UNKNOWN),
    # Calls.
    ("return one(n, a=n)", "has the wrong arguments"),
    ("return one(n, n, n)", "has the wrong arguments"),
    ("return one(c=n)", "has the wrong arguments"),
    ("return one(b=n)", "lacks an argument"),
    ("return one(*s)", UNKNOWN),
    ("return n(1)", UNKNOWN),
    ("return sum(s, start=1)", UNKNOWN),
    ("return abs(n)", UNKNOWN),
    ("return x.real", UNKNOWN),
    ("return Box(n, lambda i: i).other", UNKNOWN),
    ("return Box(lambda i: i, n).size", UNKNOWN),
    ("return Box(n, lambda i=n: i).size", UNKNOWN),
    ("return 1 if isinstance(n, Box) else 0", UNKNOWN),
    ("return 1 if isinstance(n, (Box, Box)) else 0", "is no known type"),
    ("def k(i: int = 1) -> int:|    return i|return k(n)", UNKNOWN),
    ("return f(n, x, s, S, g)", "must recur on its first sequence"),
]
F = "def f(n: int) -> int:|    return "
DATACLASS = "@dataclass(frozen=True)|class f:|    "
# A whole module, whose f is refused.
MODULES = [
    ("def f(n) -> int:|    return 1", "lacks an annotation"),
    ("def f(n: float) -> int:|    return 1", "is no known type"),
    (
        "def f(n: int) -> int:|    def k(i: Absent) -> int:|        return i|    return n",
        "no known",
    ),
    ("def f() -> int:|    return 1", UNKNOWN),
    ("def f(*n: int) -> int:|    return 1", UNKNOWN),
    ("def f(n: int = 0.5) -> int:|    return n", UNKNOWN),
    (f"def same(k):|    return k|@same|{F}n", UNKNOWN),
    (f"@cache|def k(n: int) -> int:|    return n|{F}k(n)", UNKNOWN),
    (f"def wrap(k):|    return wraps(k)(lambda n: 0)|k = wrap(one)|{F}k(n)", "no definition"),
    (f"k = lambda n: n|{F}k(n)", "defines no <lambda>"),
    (f"def k(n: int) -> int:|    return f(n)|{F}k(n)", "is a cycle"),
    (f"from . import other|@wraps(other.k)|def k(a: int) -> int:|    return 0|{F}k(n)", UNKNOWN),
    (f"from math import *|{F}n", "is no definition"),
    (f"from functools import cache as dataclass|{F}n", "is a second definition"),
    (f"from builtins import max as __pick|{F}n", "has a special name"),
    (f"{DATACLASS}a: int|    from builtins import id as __post_init__", UNKNOWN),
    (f"{DATACLASS}a: int|    b = (__getattribute__ := one)", UNKNOWN),
    (
        "from abc import abstractproperty|@dataclass(frozen=True)|class C:|    a: int|"
        "    def get(self) -> int:|        return 1|    k = abstractproperty(get)|"
        f"{F}C(n).k()",
        UNKNOWN,
    ),
    ("def f(a: Set[int] @ object) -> int:|    return 1 if isinstance(a, object) else 0", UNKNOWN),
    (f"TABLE = [1]|{F}TABLE[0]", UNKNOWN),
    (f"from ast import Add|{F}Add(n, n)", UNKNOWN),
    (f"from math import floor as len|{F}len(range(n))", UNKNOWN),
    (f"{F}n|{F}0", "is a second definition"),
    (f"{F}n|if True:|    pass", "is no definition"),
    (f"{F}n|Box.size = 0", "is no definition"),
    ('def f(p: int @ Literal["inf"]) -> int:|    return 0 if p == 1 else p', UNKNOWN),
    ("class f:|    a: int", UNKNOWN),
    ("@dataclass|class f:|    a: int", UNKNOWN),
    ("@dataclass(frozen=True)|class f(Box):|    a: int", UNKNOWN),
    (f"{DATACLASS}a: int = field(init=False, default=1)", UNKNOWN),
    (f"{DATACLASS}a: int = field(kw_only=True)", UNKNOWN),
    (f"{DATACLASS}a: Iterator[int]", "holds an iterator"),
    (f"{DATACLASS}a: int|    def __getattribute__(self, name): return 0", "has a special name"),
    (f"{DATACLASS}a: int|    __post_init__ = print", UNKNOWN),
    (f"{DATACLASS}a: int|    def __post_init__(self, b: int) -> None:|        pass", UNKNOWN),
    (
        f"{DATACLASS.replace('class f', 'class C')}a: int|    k = one|"
        "def f(c: C) -> int:|    return c.k()",
        UNKNOWN,
    ),
]


def lines(text):
    """Turn | into a new line, and then an @ between spaces into |."""
    return text.replace("|", "\n").replace(" @ ", " | ")


CASES = [(SIGNATURE + textwrap.indent(lines(body), "    "), why) for body, why in BODIES]
CASES += [(lines(module), why) for module, why in MODULES]


def refusal(package, source, name="module"):
    (package / "other.py").write_text("def k(a: int) -> int:\n    return a\n")
    (package / f"{name}.py").write_text(f"{HEADER}\n{source}\n")
    importlib.invalidate_caches()
    with pytest.raises(Refused) as refused:
        Program(package.name).value(importlib.import_module(f"{package.name}.{name}").f)
    return refused


@pytest.mark.parametrize(("source", "why"), CASES, ids=[text for text, _ in BODIES + MODULES])
def test_it_is_refused(source, why, package):
    refusal(package, source).match(why)


def test_every_refusal_in_the_translator_is_among_them(package):
    met = set()
    for number, (source, _) in enumerate(CASES):
        frames = traceback.extract_tb(refusal(package, source, f"module{number}").tb)
        last = next(x for x in reversed(frames) if x.name != "require" and x.line != "raise")
        met.add((last.filename, last.lineno))
    written = {
        (str(path), node.lineno)
        for path in (tools.SOURCES / "trusted").glob("*.py")
        for function in ast.walk(ast.parse(path.read_text()))
        if isinstance(function, ast.FunctionDef) and function.name != "require"
        for node in ast.walk(function)
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("require", "Refused")
    }
    assert written - met == set()


def test_the_message_names_the_function_and_the_line(package):
    for name in ("spec", "extensions"):
        (package / name).mkdir()
    (package / "spec" / "new.py").write_text("def half(n: int) -> int:\n    return n / 2\n")
    with pytest.raises(Failure, match=r"cannot translate \w+\.spec\.new\.half, line 2: `n / 2`"):
        translation.translate(package.name)


def test_no_file_can_stand_in_for_a_trusted_one(tmp_path, monkeypatch):
    for name in ("trusted", "bridge"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "Statements.v").touch()
    monkeypatch.setattr(translation, "SOURCES", tmp_path)
    with pytest.raises(Failure, match=r"two files are named Statements\.v"):
        translation.prepare(tmp_path / "build", Program("none"))
