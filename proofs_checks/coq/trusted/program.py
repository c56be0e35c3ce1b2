"""Global functions and classes. Each is translated when it is first named, and so before its user.

Python itself says what a global name means, since we look the name up in the imported module.
The function f becomes `py_f`, the class C `type_C` and `py_C`, and its attribute x `py_C_x`.
"""

import ast
import builtins
import inspect
import sys
from dataclasses import dataclass
from typing import Any, NamedTuple

from .blocks import changed_in, function, signature
from .scope import Scope
from .sources import definitions, source, type_of
from .types import NONE, Type, in_coq, of, runs_out
from .values import Refused, Value, constant, converted, require

HEADER = """(* Generated from the Python. Do not edit. *)
From Coq Require Import ZArith QArith Qround.
From mathcomp Require Import all_ssreflect ssrZ.
From KS Require Import Python.
Local Open Scope Z_scope."""


class Program:
    """The translation so far, of functions and classes in the modules of one package."""

    def __init__(self, package: str) -> None:
        self.package, self.text = package, [HEADER]
        self.begun: dict[str, Any] = {}
        self.values: dict[object, Value] = {}
        self.records: dict[Type, tuple[type, dict[str, Type]]] = {}

    def is_ours(self, thing: object) -> bool:
        defined = inspect.isfunction(thing) or inspect.isclass(thing)
        return defined and thing.__module__.startswith(f"{self.package}.")

    def value(self, thing: Any) -> Value:
        """Translate a function, a method or a class, unless that is done."""
        if thing not in self.values:
            try:
                self.values[thing] = Definition(self, thing).translate()
            except Refused as refused:
                refused.add_note(f"{thing.__module__}.{thing.__qualname__}")
                raise
        return self.values[thing]


class Definition:
    """One function, method or class, and what the global names mean to it."""

    def __init__(self, program: Program, thing: Any) -> None:
        self.program, self.thing, self.is_ours = program, thing, program.is_ours
        self.path = thing.__qualname__ if inspect.isclass(thing) else thing.__code__.co_qualname
        self.name, self.node = self.path.replace(".", "_"), source(thing.__module__, self.path)
        self.globals = vars(builtins) | vars(sys.modules[thing.__module__])
        self.itself: Value | None = None

    def translate(self) -> Value:
        require(self.name not in self.program.begun, self.node, "is a cycle, or a name used twice")
        self.program.begun[self.name] = self.thing
        if isinstance(self.node, ast.ClassDef):
            return self.define_class(self.node)
        return self.define_function(self.node)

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
            return Value(
                f"(py_{class_.__name__}_{node.attr} {owner.code})", fields[node.attr]
            ), False
        found = vars(class_).get(node.attr)
        is_property = type(found) is property
        found = found.fget if isinstance(found, property) else found
        require(self.is_ours(found) and not node.attr.startswith("__"), node)
        code, type_, parameters = self.program.value(found)
        require(type_.parts[0] == owner.type and not (is_property and len(parameters) > 1), node)
        bound = type_.parts[-1] if is_property else of("function", *type_.parts[1:])
        return Value(f"({code} {owner.code})", bound, dict([*parameters.items()][1:])), is_property

    def parameters(self, types: tuple[Type, ...]) -> dict[str, str | None]:
        """Return each parameter's default, which becomes a definition of its own."""
        found: dict[str, str | None] = {}
        for each, type_ in zip(
            inspect.signature(self.thing).parameters.values(), types, strict=True
        ):
            require(each.kind is each.POSITIONAL_OR_KEYWORD, self.node)
            found[each.name] = None
            if each.default is not each.empty:
                found[each.name] = f"default_{self.name}_{each.name}"
                code = converted(constant(each.default, self.node), type_, self.node)
                self.program.text.append(
                    f"Definition {found[each.name]} : {in_coq(type_)} := {code}."
                )
        return found

    def define_function(self, node: ast.FunctionDef) -> Value:
        owner, _, _ = self.path.rpartition(".")
        require(all(owner and self.lookup(each) is property for each in node.decorator_list), node)
        for part in ast.walk(node):  # These three change a function even where they never run.
            require(not isinstance(part, ast.Yield | ast.YieldFrom | ast.NamedExpr), part)
        for name in sorted(changed_in(node)):
            require(name not in self.globals and name[:2] != "__", node, f"hides the name `{name}`")
        scope, name = Scope(self), self.name
        type_ = signature(scope, node, *([Type(f"type_{owner}")] if owner else []))
        parameters = self.parameters(type_.parts[:-1])
        self.itself = Value(f"(fuelled_{name} fuel)", type_, parameters)
        binders, body = function(scope, node, type_)
        head, given = (
            f"{binders} : option {in_coq(type_.parts[-1])}",
            [f"v_{x}" for x in parameters],
        )
        if self.itself.code in body:  # Any fuel keeps the promise. We take a sequence's length.
            require(
                type_.parts[0].kind == "sequence", node, "must recur on a sequence, given first"
            )
            body = f"if fuel isn't S fuel then None else\n  {body}"
            self.program.text.append(f"Fixpoint fuelled_{name} (fuel : nat) {head} :=\n  {body}.")
            body = f"fuelled_{name} (size {given[0]}) {' '.join(given)}"
        self.program.text.append(f"Definition py_{name} {head} :=\n  {body}.")
        return Value(f"py_{name}", type_, parameters)

    def define_class(self, node: ast.ClassDef) -> Value:
        """A frozen dataclass or a named tuple becomes a record."""
        match node:
            case ast.ClassDef(_, [], [], _, [ast.Call(maker) as only]):
                known = (
                    self.lookup(maker) is dataclass
                    and ast.unparse(only) == "dataclass(frozen=True)"
                )
            case ast.ClassDef(_, [base], [], _, []):
                known = self.lookup(base) is NamedTuple
            case _:
                known = False
        require(known and self.globals[self.name] is self.thing, node)
        name, body, record = self.name, definitions(node.body), Type(f"type_{self.name}")
        fields = {
            x: self.annotated(each.annotation)
            for x, each in body.items()
            if isinstance(each, ast.AnnAssign)
        }
        require(list(fields) == list(inspect.signature(self.thing).parameters), node)
        require(not any(map(runs_out, fields.values())), node, "holds an iterator")
        self.program.records[record] = self.thing, fields
        listed = "; ".join(f"py_{name}_{x} : {in_coq(type_)}" for x, type_ in fields.items())
        self.program.text.append(f"Record {record} := new_{name} {{ {listed} }}.")
        given = " ".join(f"v_{x}" for x in fields)
        code = f"Some (new_{name} {given})"
        if "__post_init__" in body:
            check = vars(self.thing)["__post_init__"]
            require(
                self.is_ours(check) and self.program.value(check).type.parts == (record, NONE), node
            )
            code = f"do checked <- {self.program.value(check).code} (new_{name} {given}); {code}"
        self.program.text.append(f"Definition py_{name} {given} := {code}.")
        type_ = of("function", *fields.values(), record)
        return Value(f"py_{name}", type_, self.parameters(type_.parts[:-1]))
