"""Statements about a few numbers, written once and run both on unknowns and on a counterexample."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from inspect import signature
from typing import Any, Literal

from ..solvers.process import Model
from ..solvers.terms import Term, variable
from .model import Goal

# A statement's arguments are solver terms in a proof, and Fractions in a replay.
Scalar = Any
Statement = tuple[Sequence[Scalar], Scalar]


def same(a: Scalar, b: Scalar) -> Scalar:
    return a.equals(b) if isinstance(a, Term) else a == b


def for_all_numbers(sort: Literal["Int", "Real"], statement: Callable[..., Statement]) -> Goal:
    """Return the goal that a function's premises imply its conclusion, whatever its arguments."""
    names = list(signature(statement).parameters)

    def replay(model: Model) -> str | None:
        values: list[Fraction] = [model.number(name) for name in names]
        premises, conclusion = statement(*values)
        shown = ", ".join(f"{name} = {value}" for name, value in zip(names, values, strict=True))
        return f"it is false at {shown}" if all(premises) and not conclusion else None

    premises, conclusion = statement(*(variable(name, sort) for name in names))
    return Goal("QF_NIA" if sort == "Int" else "QF_NRA", premises, conclusion, replay)
