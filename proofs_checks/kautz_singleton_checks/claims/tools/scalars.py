"""Statements about a few numbers, written once and run both on unknowns and on a counterexample."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from inspect import signature
from typing import Any

from ...solvers.process import Model
from ...solvers.terms import Term, variable
from ...solvers.translate import run
from ..model import Goal

# A statement's arguments are solver terms in a proof, and Fractions in a replay.
Scalar = Any
Statement = tuple[Sequence[Scalar], Scalar]


def same(a: Scalar, b: Scalar) -> Scalar:
    return a.equals(b) if isinstance(a, Term) else a == b


def call(function: Callable[..., Scalar], *args: Scalar) -> Scalar:
    """Call a function of `spec/`: translated in a proof, and as it is in a replay."""
    return run(function, *args) if isinstance(args[0], Term) else function(*args)


def for_all_numbers(
    statement: Callable[..., Statement],
    small: Callable[..., Sequence[Scalar]] = lambda *_: (),
    logic: str = "QF_NRA",
) -> Goal:
    """Return the goal that a function's premises imply its conclusion, for all real arguments."""
    names = list(signature(statement).parameters)

    def replay(model: Model) -> str | None:
        values: list[Fraction] = [model.number(name) for name in names]
        premises, conclusion = statement(*values)
        shown = ", ".join(f"{name} = {value}" for name, value in zip(names, values, strict=True))
        real = all(premises) and all(small(*values))
        return f"it is false at {shown}" if real and not conclusion else None

    unknowns = [variable(name, "Real") for name in names]
    return Goal(logic, *statement(*unknowns), replay, small(*unknowns))
