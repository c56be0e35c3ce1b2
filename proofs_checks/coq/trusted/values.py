"""What an expression becomes: a term of Coq with its type, or a refusal."""

import ast
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .types import FRACTION, INT, POINT, SET, Type, fits, of


class Refused(Exception):
    def __init__(self, node: ast.AST, why: str = "has no translation") -> None:
        line, text = getattr(node, "lineno", "?"), ast.unparse(node).splitlines()[0]
        super().__init__(f"line {line}: `{text}` {why}")


def require(condition: object, node: ast.AST, why: str = "has no translation") -> None:
    if not condition:
        raise Refused(node, why)


class Value(NamedTuple):
    """A term of Coq. A global function or a method also knows its parameters and their defaults."""

    code: str
    type: Type
    parameters: Mapping[str, str | None] = {}


def converted(value: Value, wanted: Type, node: ast.AST) -> str:
    """An int never serves as a Fraction, since `/` would make a float of two."""
    if wanted.kind == "union" and value.type in wanted.parts:
        return f"({'inl' if value.type == wanted.parts[0] else 'inr'} {value.code})"
    if (value.type, wanted) == (of("sequence", INT), of("sequence", POINT)):
        return f"(map Some {value.code})"
    require(fits(value.type, wanted), node, f"is {value.type}, where {wanted} is wanted")
    return value.code


def constant(value: object, node: ast.AST) -> Value:
    if type(value) is int:
        return Value(f"({value})", INT)
    if type(value) is Fraction:
        return Value(f"(Qmake ({value.numerator}) {value.denominator})", FRACTION)
    if type(value) is tuple or type(value) is frozenset:
        members = "; ".join(converted(constant(each, node), INT, node) for each in value)
        return Value(f"[:: {members}]", of("sequence", INT) if type(value) is tuple else SET)
    raise Refused(node)
