"""Formulas. z3 has no type information, so only this module and `bits` build with it."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any, Literal, NoReturn, TypeAlias

import z3

Operand: TypeAlias = "Term | int | Fraction"
Sort: TypeAlias = Literal["Bool", "Int", "Real"] | str  # Any other is uninterpreted.


class Untranslatable(TypeError):
    """Some Python has no formula here that is sure to mean the same."""


class Unknown:
    """A value that depends on the solver's variables, so that Python must decide nothing by it."""

    def __bool__(self) -> NoReturn:
        raise Untranslatable("an unknown has no truth value in Python")

    def __eq__(self, other: object) -> NoReturn:
        raise Untranslatable("== would compare two objects, and not their values: use `equals`")


@dataclass(frozen=True, eq=False)
class Term(Unknown):
    """A truth value, an int, a Fraction, or an element of a sort that has only equality."""

    raw: Any

    @property
    def sort(self) -> str:
        return str(self.raw.sort().name())

    def __add__(self, other: Operand) -> "Term":
        return Term(_arithmetic(self) + _arithmetic(other))

    def __sub__(self, other: Operand) -> "Term":
        return Term(_arithmetic(self) - _arithmetic(other))

    def __rsub__(self, other: Operand) -> "Term":
        return Term(_arithmetic(other) - _arithmetic(self))

    def __mul__(self, other: Operand) -> "Term":
        return Term(_arithmetic(self) * _arithmetic(other))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Operand) -> "Term":
        if "Real" not in (self.sort, number(other).sort):
            raise Untranslatable("/ is for fractions: of two integers it makes a float")
        needs(~other.equals(0) if isinstance(other, Term) else truth(other != 0))
        return Term(_arithmetic(self) / _arithmetic(other))

    def __rtruediv__(self, other: Operand) -> "Term":
        if type(other) is int and self.sort == "Real":
            other = Fraction(other)
        return number(other) / self

    def __pow__(self, exponent: int) -> "Term":
        if type(exponent) is not int or exponent < 1:
            raise Untranslatable("a power needs a known whole exponent of at least 1")
        return Term(reduce(operator.mul, [_arithmetic(self)] * exponent))

    def ceiling(self) -> "Term":
        return self if self.sort == "Int" else Term(-z3.ToInt(-_arithmetic(self)))

    def __lt__(self, other: Operand) -> "Term":
        return Term(_arithmetic(self) < _arithmetic(other))

    def __le__(self, other: Operand) -> "Term":
        return Term(_arithmetic(self) <= _arithmetic(other))

    def __gt__(self, other: Operand) -> "Term":
        return ~(self <= other)

    def __ge__(self, other: Operand) -> "Term":
        return ~(self < other)

    def __and__(self, other: "Term") -> "Term":
        return every([self, other])

    def __or__(self, other: "Term") -> "Term":
        return some([self, other])

    def __invert__(self) -> "Term":
        return truth(self is FALSE) if self is TRUE or self is FALSE else Term(z3.Not(self.raw))

    def equals(self, other: Operand) -> "Term":
        other = truth(other) if isinstance(other, bool) else other
        if isinstance(other, Term) and other.sort == self.sort:
            return Term(self.raw == other.raw)
        return Term(_arithmetic(self) == _arithmetic(other))

    def implies(self, other: "Term") -> "Term":
        return ~self | other

    def choose(self, yes: "Term", no: "Term") -> "Term":
        return Term(z3.If(self.raw, yes.raw, no.raw))

    def replacing(self, old: Sequence["Term"], new: Sequence["Term"]) -> "Term":
        pairs = [(a.raw, b.raw) for a, b in zip(old, new, strict=True)]
        return Term(z3.substitute(self.raw, pairs))


TRUE, FALSE = Term(z3.BoolVal(True)), Term(z3.BoolVal(False))


def _arithmetic(value: object) -> Any:
    """z3 would also take a float, a text or a truth value for a number."""
    if isinstance(value, Term) and z3.is_arith(value.raw):
        return value.raw
    if type(value) is Fraction:
        return z3.Q(value.numerator, value.denominator)
    if type(value) is int:
        return value
    kind = value.sort if isinstance(value, Term) else type(value).__name__
    raise Untranslatable(f"arithmetic on an unknown takes integers and fractions, not {kind}")


def number(value: Operand) -> Term:
    """Return an int, a Fraction or an unknown one as a term."""
    return Term(z3.IntVal(value) if type(value) is int else _arithmetic(value))


def truth(value: Term | bool) -> Term:
    """Return a truth value as a term. Python would take any other value as one too."""
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if not z3.is_bool(value.raw):
        raise Untranslatable(f"an unknown {value.sort} is no truth value")
    return value


def _sort(sort: Sort) -> Any:
    builtin = {"Bool": z3.BoolSort, "Int": z3.IntSort, "Real": z3.RealSort}
    return builtin[sort]() if sort in builtin else z3.DeclareSort(sort)


def variable(name: str, sort: Sort) -> Term:
    return Term(z3.Const(name, _sort(sort)))


def fresh(sort: Sort) -> Term:
    """Return a variable that no other formula has."""
    return Term(z3.FreshConst(_sort(sort), "x"))


def function(name: str, *signature: Sort) -> Callable[..., Term]:
    """Return an uninterpreted function. The last sort is that of its result."""
    declared = z3.Function(name, *map(_sort, signature))
    return lambda *arguments: Term(declared(*(each.raw for each in arguments)))


def every(terms: Iterable[Term]) -> Term:
    return _connected(z3.Z3_mk_and, terms, neutral=TRUE, deciding=FALSE)


def some(terms: Iterable[Term]) -> Term:
    return _connected(z3.Z3_mk_or, terms, neutral=FALSE, deciding=TRUE)


def _connected(make: Any, terms: Iterable[Term], neutral: Term, deciding: Term) -> Term:
    """Call z3's C function, since its `And` and `Or` take several times as long."""
    left = [term for term in terms if term is not neutral]
    if any(term is deciding for term in left):
        return deciding
    if len(left) < 2:  # cvc5 rejects an `and` of fewer.
        return left[0] if left else neutral
    parts, context = (z3.Ast * len(left))(*(term.raw.ast for term in left)), neutral.raw.ctx
    return Term(z3.BoolRef(make(context.ref(), len(left), parts), context))


def distinct(terms: Sequence[Term]) -> Term:
    return every(~a.equals(b) for j, a in enumerate(terms) for b in terms[:j])


def at_most(count: int, terms: Sequence[Term]) -> Term:
    """Return a cardinality constraint. It is z3's own extension, which cvc5 does not read."""
    return Term(z3.AtMost(*(term.raw for term in terms), count))


def for_all(bound: Sequence[Term], body: Term) -> Term:
    return Term(z3.ForAll([each.raw for each in bound], body.raw)) if bound else body


# z3 gives x/0 a value, where Python raises. So a proof must also show that Python does not raise.
_needed: ContextVar[list[Term] | None] = ContextVar("needed", default=None)
_assumed: ContextVar[Term] = ContextVar("assumed", default=TRUE)


@contextmanager
def _setting(where: ContextVar[Any], value: Any) -> Iterator[Any]:
    token = where.set(value)
    try:
        yield value
    finally:
        where.reset(token)


def obligations() -> AbstractContextManager[list[Term]]:
    """Collect the conditions under which Python would not have raised in this block."""
    return _setting(_needed, [])


def assuming(condition: Term) -> AbstractContextManager[Term]:
    """Mark a block that Python would run only under some condition."""
    return _setting(_assumed, _assumed.get() & condition)


def needs(condition: Term) -> None:
    """Note that Python raises here unless the condition holds."""
    if condition is not TRUE:
        if (needed := _needed.get()) is None:
            raise Untranslatable("Python may raise here, and no proof is there to rule that out")
        needed.append(_assumed.get().implies(condition))


def smt2(logic: str, assertions: Iterable[Term]) -> str:
    """Return a whole SMT-LIB script that asks whether the assertions can all hold."""
    solver = z3.Solver()
    solver.add([term.raw for term in assertions])
    lines = solver.to_smt2().splitlines()
    body = [line for line in lines if not line.startswith((";", "(set-info"))]
    return "\n".join([f"(set-logic {logic})", *body, ""])
