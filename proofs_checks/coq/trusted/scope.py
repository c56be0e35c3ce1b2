"""The variables at one place in a function.

In Coq a variable is just its value. In Python it is more, in three ways, and each has a rule here:
an iterator runs out, a list can change under another name, and a function or a generator sees the
later values of the variables that it captures.
"""

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TYPE_CHECKING

from .operations import operation
from .types import Type, is_data, of, runs_out
from .values import Value, require

if TYPE_CHECKING:
    from .program import Definition


@dataclass
class Scope:
    module: "Definition"  # It knows the global names.
    variables: dict[str, Type] = field(default_factory=dict)
    steps: list[str] = field(default_factory=list)  # What must be computed before the next term.
    captured: set[str] = field(default_factory=set)  # Every scope of a function shares this.
    numbers: Iterator[int] = field(default_factory=count)

    def branch(self) -> "Scope":
        return replace(self, variables=dict(self.variables), steps=[])

    def inner(self) -> "Scope":
        """Return a scope for code that may run more than once, and so sees no iterator of ours."""
        lasting = {name: type_ for name, type_ in self.variables.items() if not runs_out(type_)}
        return replace(self, variables=lasting, steps=[])

    def step(self, value: Value, may_raise: bool = True) -> Value:
        if not may_raise:
            return value
        name = f"t{next(self.numbers)}"
        self.steps.append(f"do {name} <- {value.code};\n  ")
        return Value(name, value.type)

    def apply(self, name: object, given: list[Value], node: ast.AST) -> Value:
        return self.step(*operation(name, given, node))

    def then(self, code: str) -> str:
        return f"({''.join(self.steps)}{code})"

    def read(self, node: ast.Name, at_once: bool) -> Value:
        """A list that can change may be read only by an operation that keeps no hold on it."""
        type_ = self.variables[node.id]
        if runs_out(type_):
            del self.variables[node.id]
        if type_.kind == "list":
            require(at_once, node, "can change, so it may only be indexed, counted or copied")
            type_ = of("sequence", *type_.parts)
        return Value(f"v_{node.id}", type_)

    def bind(self, target: ast.expr, type_: Type, new: bool = False) -> str:
        """Return a name or a tuple as Coq's pattern. `new` is for a parameter or a loop's own."""
        if isinstance(target, ast.Tuple):
            require(type_.kind == "pair" and len(target.elts) == len(type_.parts), target)
            parts = zip(target.elts, type_.parts, strict=True)
            return f"({', '.join(self.bind(part, its_type, new) for part, its_type in parts)})"
        name = ast.unparse(target)
        require(isinstance(target, ast.Name), target)
        require(not (new and name in self.variables), target, "hides another variable")
        require(new or name not in self.captured, target, "changes after it was captured")
        self.variables[name] = type_
        return f"v_{name}"

    def capture(self, nodes: Iterable[ast.AST]) -> None:
        names = {part.id for node in nodes for part in ast.walk(node) if isinstance(part, ast.Name)}
        self.captured |= names & self.variables.keys()


def check_survivor(type_: Type, loop: ast.AST) -> None:
    """The next round changes the loop's variables, so nothing that captured one may last."""
    late = ast.Lambda | ast.FunctionDef | ast.GeneratorExp
    inside = (part for part in ast.walk(loop) if part is not loop)  # It may itself be a generator.
    captures = any(isinstance(part, late) for part in inside)
    require(is_data(type_) or not captures, loop, "may keep something that captured its variables")
