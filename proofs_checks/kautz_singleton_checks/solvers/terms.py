"""Formulas. z3 has no type information, so this is the only module that builds with it."""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any, Literal, NoReturn, TypeAlias

import z3

Operand: TypeAlias = "Term | int | Fraction"
Operation: TypeAlias = Callable[[Any, Any], Any]
Sort: TypeAlias = Literal["Bool", "Int", "Real"] | str | int


@dataclass(frozen=True, eq=False)
class Term:
    """A truth value, a number, a bit-vector, or an element of an uninterpreted sort."""

    raw: Any

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value in Python: use &, | and ~")

    def __eq__(self, other: object) -> NoReturn:
        raise TypeError("== would give z3 a Python truth value: use `equals`")

    def __add__(self, other: Operand) -> "Term":
        return Term(self.raw + self._beside(other))

    def __sub__(self, other: Operand) -> "Term":
        return Term(self.raw - self._beside(other))

    def __rsub__(self, other: Operand) -> "Term":
        return Term(self._beside(other) - self.raw)

    def __mul__(self, other: Operand) -> "Term":
        return Term(self.raw * self._beside(other))

    # z3 has one division, whose meaning depends on the sort.

    def __truediv__(self, other: Operand) -> "Term":
        if not z3.is_real(self.raw):
            raise TypeError("/ is for reals")
        return Term(self.raw / self._beside(other))

    def __rtruediv__(self, other: Operand) -> "Term":
        return number(other) / self

    def __pow__(self, exponent: int) -> "Term":
        if exponent < 1:
            raise ValueError("a power needs an exponent of at least 1")
        return reduce(operator.mul, [self] * exponent)

    def ceiling(self) -> "Term":
        return Term(z3.ToReal(-z3.ToInt(-self.raw)))

    def __floordiv__(self, other: Operand) -> "Term":
        if not z3.is_int(quotient := self.raw / self._beside(other)):
            raise TypeError("// is for integers")
        return Term(quotient)

    def __mod__(self, other: Operand) -> "Term":
        return self._unsigned(operator.mod, z3.URem, other)

    def __lt__(self, other: Operand) -> "Term":
        return self._unsigned(operator.lt, z3.ULT, other)

    def __le__(self, other: Operand) -> "Term":
        return self._unsigned(operator.le, z3.ULE, other)

    def __gt__(self, other: Operand) -> "Term":
        return ~(self <= other)

    def __ge__(self, other: Operand) -> "Term":
        return ~(self < other)

    def __and__(self, other: "Term") -> "Term":
        return Term(z3.And(self.raw, other.raw))

    def __or__(self, other: "Term") -> "Term":
        return Term(z3.Or(self.raw, other.raw))

    def __invert__(self) -> "Term":
        return Term(z3.Not(self.raw))

    __radd__, __rmul__ = __add__, __mul__

    def equals(self, other: Operand) -> "Term":
        return Term(self.raw == self._beside(other))

    def implies(self, other: "Term") -> "Term":
        return Term(z3.Implies(self.raw, other.raw))

    def choose(self, yes: "Term", no: "Term") -> "Term":
        return Term(z3.If(self.raw, yes.raw, no.raw))

    def _unsigned(self, on_numbers: Operation, on_bits: Operation, other: Operand) -> "Term":
        """z3's own operators read a bit-vector as signed."""
        return Term((on_bits if z3.is_bv(self.raw) else on_numbers)(self.raw, self._beside(other)))

    def _beside(self, other: Operand) -> Any:
        """z3 would silently wrap a number that does not fit in a bit-vector."""
        if z3.is_bv(self.raw) and isinstance(other, int) and not 0 <= other < 2 ** self.raw.size():
            raise OverflowError(f"{other} does not fit in {self.raw.size()} bits")
        return _raw(other)


def _raw(value: Operand) -> Any:
    if isinstance(value, Fraction):
        return z3.Q(value.numerator, value.denominator)
    return value.raw if isinstance(value, Term) else value


def _sort(sort: Sort) -> Any:
    """A number is the width of a bit-vector, and an unknown name is an uninterpreted sort."""
    if isinstance(sort, int):
        return z3.BitVecSort(sort)
    builtin = {"Bool": z3.BoolSort, "Int": z3.IntSort, "Real": z3.RealSort}
    return builtin[sort]() if sort in builtin else z3.DeclareSort(sort)


def variable(name: str, sort: Sort) -> Term:
    return Term(z3.Const(name, _sort(sort)))


def variables(names: str, sort: Sort) -> list[Term]:
    return [variable(name, sort) for name in names.split()]


def constant(value: int, sort: Sort) -> Term:
    return Term(_sort(sort).cast(bool(value) if sort == "Bool" else value))


def fresh(sort: Sort) -> Term:
    """Return a variable that no other formula has."""
    return Term(z3.FreshConst(_sort(sort), "x"))


def truth(value: Term | bool) -> Term:
    """Return a truth value as a term. Python would take any other value as one too."""
    if isinstance(value, bool):
        return constant(value, "Bool")
    if not z3.is_bool(value.raw):
        raise TypeError(f"{value.raw} is no truth value")
    return value


def number(value: Operand) -> Term:
    """Return a known number as a real term."""
    return value if isinstance(value, Term) else Term(_raw(Fraction(value)))


def function(name: str, *signature: Sort) -> Callable[..., Term]:
    """Return an uninterpreted function. The last sort is that of its result."""
    declared = z3.Function(name, *map(_sort, signature))
    return lambda *arguments: Term(declared(*map(_raw, arguments)))


def every(terms: Iterable[Term]) -> Term:
    raws = [term.raw for term in terms] or [z3.BoolVal(True)]  # cvc5 rejects an empty `and`.
    return Term(z3.And(raws) if len(raws) > 1 else raws[0])


def some(terms: Iterable[Term]) -> Term:
    return ~every(~term for term in terms)


def distinct(terms: Sequence[Term]) -> Term:
    return every(~a.equals(b) for j, a in enumerate(terms) for b in terms[:j])


def how_many(terms: Sequence[Term]) -> Term:
    """Return the number of true terms, as a bit-vector with room for one more."""
    one, zero = (constant(bit, (len(terms) + 1).bit_length()) for bit in (1, 0))
    return sum((term.choose(one, zero) for term in terms), zero)


def at_most(count: int, terms: Sequence[Term]) -> Term:
    """Return a cardinality constraint. It is z3's own extension, which cvc5 does not read."""
    return Term(z3.AtMost(*(term.raw for term in terms), count))


def for_all(bound: Sequence[Term], body: Term) -> Term:
    return Term(z3.ForAll([each.raw for each in bound], body.raw)) if bound else body


def values_at(terms: Sequence[Term], assignment: Iterable[tuple[Term, int]]) -> list[int]:
    """Return the values of bit-vectors of one width, once their variables are given."""
    pairs = [(name.raw, name.raw.sort().cast(value)) for name, value in assignment]
    joined = z3.Concat([term.raw for term in terms]) if len(terms) > 1 else terms[0].raw
    number, width = z3.simplify(z3.substitute(joined, pairs)).as_long(), terms[0].raw.size()
    return [number >> width * j & (1 << width) - 1 for j in reversed(range(len(terms)))]


def smt2(logic: str, assertions: Iterable[Term]) -> str:
    """Return a whole SMT-LIB script that asks whether the assertions can all hold."""
    solver = z3.Solver()
    solver.add([term.raw for term in assertions])
    lines = solver.to_smt2().splitlines()
    body = [line for line in lines if not line.startswith((";", "(set-info"))]
    return "\n".join([f"(set-logic {logic})", *body, ""])
