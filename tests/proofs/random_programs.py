"""Small random functions, in and just outside the Python that the translator accepts.

They are well typed, but careless: they reuse names, read an iterator twice, give a list two names,
and change what a lambda or a generator has captured.
"""

import re
from fractions import Fraction
from textwrap import indent

HEADER = """
from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from math import ceil, comb, factorial
from typing import Literal

THIRD = Fraction(-1, 3)
END = "inf"

@dataclass(frozen=True)
class Box:
    size: int
    get: Callable[[int], int]

    def __post_init__(self) -> None:
        if self.size == 7:
            raise ValueError

    @property
    def first(self) -> int:
        return self.get(0)

    def moved(self, by: int, scale: int = -2) -> int:
        return self.size * scale + by

def alternating(s: Sequence[int]) -> int:
    if len(s) <= 1:
        return s[0]
    return s[-1] - alternating(s[:-1])

def as_points(s: Sequence[int | Literal["inf"]]) -> int:
    return sum(0 if point == END else point for point in s)

def set_or_box(S: Set[int]) -> frozenset[int] | Box:
    if len(S) > 2:
        return Box(len(S), lambda i: i)
    return frozenset(S)

def measured(S: Set[int]) -> int:
    found = set_or_box(S)
    if isinstance(found, Box):
        return -found.size
    return len(found)

def differs(found: object, S: Set[int]) -> bool:
    return found != S
"""
PARAMETERS = {"a": "int", "b": "int", "x": "Fraction", "s": "Seq", "S": "Set", "o": "object"}
ANNOTATIONS = {"Seq": "Sequence[int]", "Set": "Set[int]"}

# <type> stands for an expression, and <type+> for one that may use the new variable @.
# Whatever sets a size or an exponent is kept small.
FORMS = {
    "int": """(<int> + <int>); (<int> - <int>); (<int> * <int>); (<int> // <int>); (<int> % <int>);
        (-<int>); (<int> % 9 - 4) ** (<int> % 5 - 1); pow(<int>, <int> % 4, <int>); int(<int>);
        max(<int>, <int>); min(<int>, <int>); (<int>).bit_length(); ceil(<Fraction>);
        (<Fraction>).numerator; (<Fraction>).denominator;
        comb(<int> % 8 - 1, <int> % 8 - 1); factorial(<int> % 7 - 1); len(<Seq>); len(<Set>);
        <Seq>[<int> % 7 - 4]; next(<Iterator>); sum(<Iterator>); sum(<bool+> for @ in <Seq>);
        (<int> if <bool> else <int>); <Box>.size; <Box>.first; <Box>.get(<int>);
        <Box>.moved(<int>); <Box>.moved(scale=<int>, by=<int>); alternating(<Seq>);
        as_points(<Seq>); measured(<Set>)""",
    "bool": """(<int> == <int>); (<int> < <int>); (<int> > <int>); (<int> >= <int>);
        (<int> <= <int> < <int>); (<Fraction> <= <int>); (<Fraction> > <Fraction>); (not <bool>);
        (<bool> and <bool>); (<bool> or <bool>); (<int> in <Seq>); (<int> not in <Set>);
        (<Set> <= <Set>); (<Set> == <Set>); any(<bool+> for @ in <Set>); differs(o, <Set>);
        all(<bool+> for @ in <Iterator>)""",
    "Fraction": """Fraction(<int>); Fraction(<int>, <int>); Fraction("-0.35"); THIRD;
        (<Fraction> + <int>); (<int> - <Fraction>); (<Fraction> * <Fraction>); (<int> / <Fraction>);
        (<Fraction> / <Fraction>); (<Fraction>) ** (<int> % 4 - 1); max(<Fraction>, <Fraction>)""",
    "Seq": """range(<int> % 6 - 1); range(<int> % 5 - 2, <int> % 5); (<int>, <int>, <int>);
        [<int>, *<Seq>]; ([<int>] * (<int> % 5 - 1)); <Seq>[: <int> % 9 - 4]; tuple(<Iterator>);
        <Seq>[<int> % 9 - 4 :]; list(<Seq>); [<int+> for @ in <Seq> if <bool+>];
        [<int+> - @1 for @ in <Iterator> for @1 in <Seq+>]""",
    "Set": """{<int>}; set(<Seq>); frozenset(<Iterator>); (<Set> | <Set>); (<Set> & <Set>);
        (<Set> ^ <Set>); {<int+> % 4 for @ in <Set> if <bool+>}""",
    "Iterator": """reversed(<Seq>); (<int+> for @ in <Seq>); (@ * @1 for @, @1 in enumerate(<Seq>));
        (@ - @1 for @, @1 in pairwise(<Seq>));
        (@1[0] - @1[-1] for @1 in combinations(<Seq>[:4], <int> % 4))""",
    "Box": "Box(<int>, lambda @: <int+>)",
}
FORMS = {type_: re.split(r";\s+", forms) for type_, forms in FORMS.items()}
SIMPLEST = {"bool": "(a < b)", "Iterator": "reversed(s)", "Box": "Box(1, lambda z: -z)"}


class Writer:
    def __init__(self, random):
        self.random, self.made = random, 0

    def fresh(self):
        self.made += 1
        return f"v{self.made}_"

    def expression(self, type_, variables, depth=2):
        named = [name for name, its_type in variables.items() if its_type == type_]
        if depth == 0 or (named and self.random.random() < 0.3):
            numbers = [f"({self.random.randrange(-4, 9)})"] if type_ == "int" else []
            return self.random.choice(named + numbers or [SIMPLEST[type_]])
        name = self.fresh()

        def filled(hole):
            return self.expression(
                hole[1], variables | ({name: "int"} if hole[2] else {}), depth - 1
            )

        return re.sub(r"<(\w+)(\+?)>", filled, self.random.choice(FORMS[type_]).replace("@", name))

    def statement(self, variables, result, depth):
        def some(type_):
            return self.expression(type_, variables, depth=1 + (self.random.random() < 0.5))

        def old(*types):
            return self.random.choice([x for x, type_ in variables.items() if type_ in types])

        name, type_ = self.fresh(), self.random.choice(list(FORMS))
        match self.random.choice("nnnoatlciiffd" if depth else "nnoatlci"):
            case "n":
                line, variables[name] = f"{name} = {some(type_)}", type_
                return line
            case "o":
                name = old(*FORMS)
                return f"{name} = {some(variables[name])}"
            case "a":
                return f"{old('int', 'Fraction')} {self.random.choice('+-')}= {some('int')}"
            case "t":
                return f"a, b = {some('int')}, a"
            case "l":
                line, variables[name] = f"{name} = list({some('Seq')})", "Seq"
                return f"{line}\n{name}[{some('int')} % 2 - 1] += {some('int')}"
            case "c":
                line, variables[name] = f"{name} = [{some('int')}] * 3", "Seq"
                return f"{line}\n{old('Seq')}[{some('int')} % 7 - 3] = {some('int')}"
            case "i":
                return f"if {some('bool')}:\n    return {some(result)}"
            case "f":
                body = self.block(variables | {name: "int"}, result, depth - 1, 2)
                return f"for {name} in {some(self.random.choice(['Seq', 'Iterator']))}:\n{body}"
            case "d":
                line = f"def {name}(z1: int) -> int:\n    return z1 - {some('int')}"
                variables[f"{name}1"] = "Box"
                return f"{line}\n{name}1 = Box(0, {name})"

    def block(self, variables, result, depth, length):
        return indent(
            "\n".join(self.statement(variables, result, depth) for _ in range(length)), "    "
        )

    def function(self, name):
        """Return the source of a function of PARAMETERS, and the type of its result."""
        variables = dict(PARAMETERS)
        result = self.random.choice(["int", "int", "bool", "Fraction", "Seq", "Set"])
        given = ", ".join(f"{x}: {ANNOTATIONS.get(type_, type_)}" for x, type_ in variables.items())
        body = self.block(variables, result, 2, self.random.randrange(4))
        last = self.expression(result, variables)
        head = f"def {name}({given}) -> {ANNOTATIONS.get(result, result)}:"
        return f"{head}\n{body}\n    return {last}\n", result

    def arguments(self):
        def small():
            return self.random.randrange(-5, 9)

        S = frozenset(small() for _ in range(self.random.randrange(5)))
        large = self.random.choice([-(2**70) - 1, 2**64, 0, 1, -1, small(), small()])
        s = tuple(small() for _ in range(self.random.choice([0, 1, 3, 4, 4, 5])))
        return (
            small(),
            large,
            Fraction(small(), 6),
            s,
            S,
            self.random.choice([S, frozenset(), None]),
        )
