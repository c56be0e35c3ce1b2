"""Global functions and classes. Each is translated when it is first named, and so before its user.

Python itself says what a global name means, since we look the name up in the imported module.
The function f becomes `py_f`, the class C `type_C` and `py_C`, and its attribute x `py_C_x`.
"""

import ast
import builtins
import inspect
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .blocks import changed_in, function, signature
from .scope import Scope
from .sources import definitions, origin, source, type_of
from .types import NONE, Type, in_coq, of, runs_out
from .values import Refused, Value, constant, converted, require

HEADER = """From Coq Require Import ZArith QArith Qround.
From mathcomp Require Import all_ssreflect ssrZ.
From KS Require Import Python. Local Open Scope Z_scope."""


class Program:
    """The translation so far, of functions and classes in the modules of one package."""

    def __init__(self, package: str) -> None:
        self.package, self.text = package, [HEADER]
        self.begun: dict[str, Any] = {}
        self.values: dict[object, Value] = {}
        self.records: dict[Type, tuple[type, dict[str, Type]]] = {}

    def value(self, thing: Any) -> Value:
        """Translate a function, a method or a class, unless that is done."""
        if thing not in self.values:
            self.values[thing] = Definition(self, thing).translate()
        return self.values[thing]


class Definition:
    """One function, method or class, and what the global names mean to it."""

    def __init__(self, program: Program, thing: Any) -> None:
        self.program, self.thing, self.emit = program, thing, program.text.append
        self.module, self.path = origin(thing)
        self.name = self.path.replace(".", "_")
        self.globals = vars(builtins) | vars(sys.modules[self.module])
        self.itself: Value | None = None

    def translate(self) -> Value:
        taken, self.program.begun[self.name] = self.name in self.program.begun, self.thing
        node = source(self.module, self.path)
        require(not taken, node, "is a cycle, or a name used twice")
        return self.record(node) if isinstance(node, ast.ClassDef) else self.function(node)

    def is_ours(self, thing: object) -> bool:
        defined = inspect.isfunction(thing) or inspect.isclass(thing)
        return defined and origin(thing)[0].startswith(f"{self.program.package}.")

    def lookup(self, node: ast.expr) -> object:
        return self.globals.get(node.id) if isinstance(node, ast.Name) else None

    def translated(self, node: ast.Name) -> Value:
        require(node.id in self.globals, node, "has no value here, or has run out")
        thing = self.lookup(node)
        if thing is self.thing and self.itself:
            return self.itself
        return self.program.value(thing) if self.is_ours(thing) else constant(thing, node)

    def annotated(self, node: ast.expr) -> Type:
        def record(class_: Any) -> Type:
            require(inspect.isclass(class_) and self.is_ours(class_), node, "is no known type")
            return self.program.value(class_).type.parts[-1]

        try:
            return type_of(eval(ast.unparse(node), self.globals), record)
        except (NameError, TypeError):
            raise Refused(node, "is no known type") from None

    def member(self, owner: Value, node: ast.Attribute) -> tuple[Value, bool]:
        """Return a field, a property or a method, and whether reading it may raise."""
        require(owner.type in self.program.records, node)
        class_, fields = self.program.records[owner.type]
        if node.attr in fields:
            code = f"(py_{class_.__name__}_{node.attr} {owner.code})"
            return Value(code, fields[node.attr]), False
        found: Any = vars(class_).get(node.attr)
        if is_property := type(found) is property:
            found = found.fget
        require(self.is_ours(found), node)
        code, type_, parameters = self.program.value(found)
        require(type_.parts[0] == owner.type and not (is_property and len(parameters) > 1), node)
        bound = type_.parts[-1] if is_property else of("function", *type_.parts[1:])
        return Value(f"({code} {owner.code})", bound, dict([*parameters.items()][1:])), is_property

    def parameters(self, types: Iterable[Type], node: ast.AST) -> dict[str, str | None]:
        """Return each parameter's default, which becomes a definition of its own."""
        found: dict[str, str | None] = {}
        given = inspect.signature(self.thing).parameters
        for (x, each), type_ in zip(given.items(), types, strict=False):
            require(each.kind is each.POSITIONAL_OR_KEYWORD, node)
            found[x] = None if each.default is each.empty else f"default_{self.name}_{x}"
            if found[x]:
                code = converted(constant(each.default, node), type_, node)
                self.emit(f"Definition {found[x]} : {in_coq(type_)} := {code}.")
        return found

    def function(self, node: ast.FunctionDef) -> Value:
        owner, scope, name = self.path.rpartition(".")[0], Scope(self), self.name
        require(all(owner and self.lookup(each) is property for each in node.decorator_list), node)
        for x in sorted(changed_in(node)):
            require(x not in self.globals and x[:2] != "__", node, f"hides the name `{x}`")
        type_ = signature(scope, node, *([Type(f"type_{owner}")] if owner else []))
        parameters = self.parameters(type_.parts, node)
        self.itself = Value(f"(fuelled_{name} fuel)", type_, parameters)
        head, body = function(scope, node, type_)
        head += f" : option {in_coq(type_.parts[-1])}"
        if self.itself.code in body:  # It recurs. Any fuel keeps the promise.
            require(type_.parts[0].kind == "sequence", node, "must recur on its first sequence")
            body = f"if fuel isn't S fuel then None else\n  {body}"
            self.emit(f"Fixpoint fuelled_{name} (fuel : nat) {head} :=\n  {body}.")
            given = [f"v_{x}" for x in parameters]
            body = f"fuelled_{name} (size {given[0]}) {' '.join(given)}"
        self.emit(f"Definition py_{name} {head} :=\n  {body}.")
        return Value(f"py_{name}", type_, parameters)

    def record(self, node: ast.ClassDef) -> Value:
        """Only a frozen dataclass or a named tuple is known."""
        name, body, record = self.name, definitions(node.body), Type(f"type_{self.name}")
        form = [ast.unparse(each) for each in (*node.decorator_list, *node.bases, *node.keywords)]
        frozen = form == ["dataclass(frozen=True)"] and self.globals["dataclass"] is dataclass
        named = form == ["NamedTuple"] and self.globals["NamedTuple"] is NamedTuple
        require((frozen or named) and self.globals[name] is self.thing, node)
        hints = {x: each.annotation for x, each in body.items() if isinstance(each, ast.AnnAssign)}
        fields = {x: self.annotated(hint) for x, hint in hints.items()}
        require(list(fields) == list(inspect.signature(self.thing).parameters), node)
        require(not any(map(runs_out, fields.values())), node, "holds an iterator")
        self.program.records[record] = self.thing, fields
        listed = "; ".join(f"py_{name}_{x} : {in_coq(type_)}" for x, type_ in fields.items())
        self.emit(f"Record {record} := new_{name} {{ {listed} }}.")
        given = " ".join(f"v_{x}" for x in fields)
        new, checked = Value(f"(new_{name} {given})", record), ""
        if "__post_init__" in body:
            check, _ = self.member(new, ast.Attribute(ast.Name(name), "__post_init__"))
            require(check.type == of("function", NONE), node)
            checked = f"do checked <- {check.code}; "
        self.emit(f"Definition py_{name} {given} := {checked}Some {new.code}.")
        type_ = of("function", *fields.values(), record)
        return Value(f"py_{name}", type_, self.parameters(fields.values(), node))
