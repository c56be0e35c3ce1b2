"""Running the source of `spec/` on unknowns.

Python needs a truth value for `if`, `in` and `any`, and a list of members for a loop, so it cannot
run such code on a solver's terms. This module reads a function's source and evaluates it itself.
It knows only a small, pure part of Python, and refuses the rest. It differs from Python in one
way: a generator does not run out, so it could be gone through twice.
"""

import ast
import builtins
import inspect
import math
import operator
from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations
from typing import Any, NoReturn, TypeAlias

from .sets import TRUE, Collection, Member, collection, everything
from .terms import Operand, Sort, Term, every, function, number, some, truth

Scope: TypeAlias = ChainMap[str, Any]


@dataclass(frozen=True)
class Either:
    """What a function returns if it branches on an unknown."""

    condition: Term
    yes: Any
    no: Any

    def __bool__(self) -> NoReturn:
        raise TypeError("a result that depends on an unknown has no truth value in Python")


@dataclass(frozen=True)
class CountOf:
    """The number of values of a sort, which may be any. Only `range` can use it."""

    sort: Sort


def run(called: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
    """Call a function. If it is in `spec/`, evaluate its source, so that it can take unknowns."""
    if not (inspect.isfunction(called) and called.__module__.startswith("kautz_singleton.spec.")):
        return _BUILT_IN.get(called, called)(*args, **kwargs)
    given = inspect.signature(called).bind(*args, **kwargs)
    given.apply_defaults()
    return _block(_body(called), ChainMap(given.arguments, called.__globals__, vars(builtins)))


@cache
def _body(called: Callable[..., Any]) -> list[ast.stmt]:
    (definition,) = ast.parse(inspect.getsource(called)).body
    if not isinstance(definition, ast.FunctionDef) or definition.decorator_list:
        raise _unknown(definition)
    return definition.body


def _block(statements: Sequence[ast.stmt], scope: Scope) -> Any:
    first, *rest = statements
    match first:
        case ast.Return(ast.expr() as value):
            return _value(value, scope)
        case ast.If(test, yes, no):

            def branch(taken: list[ast.stmt]) -> Any:
                return _block([*taken, *rest], scope.new_child())

            if isinstance(condition := _value(test, scope), Term):
                return Either(condition, branch(yes), branch(no))
            return branch(yes if condition else no)
        case ast.Assign([target], value):
            _assign(target, _value(value, scope), scope)
        case ast.FunctionDef(name, parameters, body, decorator_list=[]):
            _assign(ast.Name(name), _closure(parameters, body, scope), scope)
        case ast.Expr(ast.Constant()):  # A docstring.
            pass
        case _:
            raise _unknown(first)
    return _block(rest, scope)


def _assign(target: ast.expr, value: Any, scope: Scope) -> None:
    """Sets are evaluated late, which is safe only because no name is given a second value."""
    match target:
        case ast.Name(name) if not any(name in local for local in scope.maps[:-2]):
            scope[name] = value
        case ast.Tuple(parts):
            for part, its_value in zip(parts, value, strict=True):
                _assign(part, its_value, scope)
        case _:
            raise _unknown(target)


def _closure(parameters: ast.arguments, body: list[ast.stmt], scope: Scope) -> Callable[..., Any]:
    names = [parameter.arg for parameter in parameters.args]
    return lambda *args: _block(body, scope.new_child(dict(zip(names, args, strict=True))))


def _value(node: ast.expr | None, scope: Scope) -> Any:
    def of(part: ast.expr | None) -> Any:
        return _value(part, scope)

    match node:
        case None:
            return None
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return scope[name]
        case ast.Tuple(parts):
            return tuple(map(of, parts))
        case ast.Attribute(owner, name):
            return getattr(of(owner), name)
        case ast.Subscript(owner, index):
            return of(owner)[of(index)]
        case ast.Slice(lower, upper, step):
            return slice(of(lower), of(upper), of(step))
        case ast.Lambda(parameters, body):
            return _closure(parameters, [ast.Return(body)], scope)
        case ast.Call(called, args, keywords):
            return run(of(called), *map(of, args), **{str(k.arg): of(k.value) for k in keywords})
        case ast.UnaryOp(ast.USub(), operand):
            return -of(operand)
        case ast.UnaryOp(ast.Not(), operand):
            return ~truth(of(operand))
        case ast.BoolOp(ast.Or(), operands):
            return some(truth(of(operand)) for operand in operands)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](of(left), of(right))
        case ast.Compare(left, signs, others) if {*map(type, signs)} <= _OPERATORS.keys():
            values = [of(left), *map(of, others)]
            links = zip(signs, values, values[1:], strict=False)
            return reduce(operator.and_, (_OPERATORS[type(sign)](a, b) for sign, a, b in links))
        case ast.GeneratorExp(element, loops) | ast.SetComp(element, loops):
            return Collection(lambda: _members(element, loops, scope, Member(None)))
    raise _unknown(node)


def _members(
    element: ast.expr, loops: Sequence[ast.comprehension], scope: Scope, outer: Member
) -> Iterator[Member]:
    """Yield the members of a comprehension, under the guard of the loops around it."""
    if not loops:
        yield Member(_value(element, scope), outer.guard, outer.bound)
        return
    loop, *inner = loops
    if not isinstance(loop.target, ast.Name):
        raise _unknown(loop.target)
    for member in collection(_value(loop.iter, scope)).members():
        within = scope.new_child({loop.target.id: member.value})
        conditions = [outer.guard, member.guard, *(_value(test, within) for test in loop.ifs)]
        if not any(condition is False for condition in conditions):
            guard = every(truth(condition) for condition in conditions if condition is not TRUE)
            yield from _members(
                element, inner, within, Member(None, guard, outer.bound + member.bound)
            )


def _unknown(node: ast.AST) -> NotImplementedError:
    return NotImplementedError(f"`{ast.unparse(node)}` has no translation")


def _range(stop: int | Term | CountOf) -> Collection:
    if isinstance(stop, CountOf):
        return everything(stop.sort)
    if isinstance(stop, Term):
        return everything("Int").where(lambda j: (j >= 0) & (j < stop))
    return collection(range(stop))


# `itertools.combinations` ranges over the sort Set. A proof uses nothing of it but these two
# functions, so it holds for the real sets of items, whatever their number.
holds_item, set_size = function("holds", "Set", "Item", "Bool"), function("size", "Set", "Int")


def items_in(chosen: Term) -> Collection:
    """Return the members of a value of the sort Set."""
    return everything("Item").where(lambda item: holds_item(chosen, item))


def _combinations(items: Collection, size: Term) -> Collection:
    sets = everything("Set").where(lambda s: set_size(s).equals(size) & (items_in(s) <= items))
    return sets.map(items_in)


def _max(a: Operand, b: Operand) -> Term:
    return (number(a) >= b).choose(number(a), number(b))


_BUILT_IN: dict[object, Callable[..., Any]] = {
    any: lambda truths: truths.any(truth),
    combinations: _combinations,
    frozenset: collection,
    len: lambda sized: sized.size() if isinstance(sized, Collection) else len(sized),
    math.ceil: lambda x: number(x).ceiling(),
    max: _max,
    range: _range,
}

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: operator.pow,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.BitXor: operator.xor,
    ast.Eq: operator.eq,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.NotIn: lambda value, values: ~values.has(value),
}
