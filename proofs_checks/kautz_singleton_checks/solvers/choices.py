"""Unknown integers that have few possible values, such as a field's elements and a set's size.

Python itself computes each operation on every possible value, and the formula is that table. So
nothing wraps around, and `Field.multiply` or a negative divisor means what it does in Python.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, is_dataclass
from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod
from typing import Any, TypeAlias

from .bits import Bits
from .process import Model
from .terms import FALSE, TRUE, Term, Unknown, Untranslatable, every, number, some, truth

MOST_ROWS = 20_000

Cases: TypeAlias = Sequence[tuple[Term, Any]]  # Each value with its condition. Just one holds.


@dataclass(eq=False)
class FewValued(Unknown):
    """An integer, as the condition under which it has each of its possible values."""

    when: Mapping[int, Term]

    def at_least(self, other: "FewValued | int") -> Term:
        return truth(tabulated(operator.ge, self, other))


class Variable(FewValued):
    """An unknown below `count`. Any larger value of its bits stands for the last."""

    def __init__(self, name: str, count: int) -> None:
        self.name, self.width = name, max(1, (count - 1).bit_length())
        bits = Bits.variable(name, self.width)
        when = {value: bits.equals(value) for value in range(count - 1)}
        self.when = when | {count - 1: ~some(when.values())}
        self.in_range = bits.is_at_most(count - 1)  # Needed only to list each value once.

    def found(self, model: Model) -> int:
        return min(model.integer(self.name), len(self.when) - 1)


@dataclass(frozen=True, eq=False)
class Either(Unknown):
    """One of several values of different kinds."""

    cases: Cases


def is_known(value: Any) -> bool:
    """Say whether a value is plain data, with no unknown, no float, and no code but `spec/`'s."""
    if type(value) in (int, bool, Fraction, str, range, type, type(None)):
        return True
    if type(value) in (tuple, list, set, frozenset):
        return all(map(is_known, value))
    return is_specified(value) and (not is_dataclass(value) or is_known([*vars(value).values()]))


def is_specified(value: object) -> bool:
    """Say whether a function, a class or an object is from `spec/`, and so has no state."""
    return str(getattr(value, "__module__", "")).startswith("kautz_singleton.spec.")


def cases_of(value: Any) -> Cases:
    """Return the plain values that a value may have."""
    if isinstance(value, FewValued):
        return [(condition, own) for own, condition in value.when.items()]
    if isinstance(value, Either):
        return [(c & inner, own) for c, part in value.cases for inner, own in cases_of(part)]
    if isinstance(value, Term) and value.sort == "Bool":
        return [case for case in [(value, True), (~value, False)] if case[0] is not FALSE]
    if is_known(value):
        return [(TRUE, value)]
    if type(value) not in (tuple, list):
        raise Untranslatable(f"this use of a value of type {type(value).__name__} has no formula")
    parts = [cases_of(part) for part in value]
    if prod(map(len, parts)) > MOST_ROWS:
        raise Untranslatable(f"one operation would have more than {MOST_ROWS} cases")
    return [
        (every(condition for condition, _ in row), type(value)(own for _, own in row))
        for row in product(*parts)
    ]


def tabulated(function: Callable[..., Any], *args: Any) -> Any:
    """Call a function that has no state on every possible value of its arguments."""
    return joined([(condition, function(*values)) for condition, values in cases_of(args)])


def joined(cases: Cases) -> Any:
    """Return the one value that is each of these under its condition."""
    values = [value for _, value in cases]
    kinds = {_kind(value) for value in values}
    if len(values) == 1:
        return values[0]
    if kinds == {"Bool"}:
        return some(condition & truth(value) for condition, value in cases)
    if kinds <= {int, FewValued, Variable}:
        ways = defaultdict(list)
        for condition, value in cases:
            for inner, own in cases_of(value):
                ways[own].append(condition & inner)
        return FewValued({own: some(conditions) for own, conditions in ways.items()})
    if kinds in ({tuple}, {list}) and len(set(map(len, values))) == 1:
        places = range(len(values[0]))
        return type(values[0])(joined([(c, value[j]) for c, value in cases]) for j in places)
    if kinds - {int} == {"Int"} or kinds - {Fraction} == {"Real"}:
        return reduce(lambda rest, c: c[0].choose(number(c[1]), rest), cases[1:], number(values[0]))
    return Either(cases)


def _kind(value: object) -> object:
    return value.sort if isinstance(value, Term) else "Bool" if type(value) is bool else type(value)


def is_unbounded(value: object) -> bool:
    """Say whether a value is a term with too many possible values to list."""
    return isinstance(value, Term) and value.sort != "Bool"


def equal(a: Any, b: Any) -> Term:
    """Return Python's `a == b`, for anything but unknown sets."""
    if is_unbounded(a) or is_unbounded(b):
        return truth(a.equals(b) if is_unbounded(a) else b.equals(a))
    if type(a) is type(b) and type(a) in (tuple, list):
        return every(map(equal, a, b)) & truth(len(a) == len(b))
    if isinstance(a, FewValued) and isinstance(b, FewValued):  # Only the table's diagonal matters.
        return some(a.when[value] & b.when[value] for value in a.when if value in b.when)
    return truth(tabulated(operator.eq, a, b))


def how_many(terms: Iterable[Term]) -> FewValued:
    """Return the number of true terms."""
    total: Any = reduce(lambda total, term: tabulated(operator.add, total, term), terms, 0)
    return FewValued({value: condition for condition, value in cases_of(total)})
