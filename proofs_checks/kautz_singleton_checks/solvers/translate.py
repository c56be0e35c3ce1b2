"""Running Python's source on unknowns.

Python needs a truth value for `if`, `in` and `any`, and a list of members for a loop, so it cannot
run such code on a solver's terms. This module reads a function's source and evaluates it itself.

If `run` returns, then wherever its `terms.obligations` hold, Python returns the same value. All
else raises, and an unknown never reaches code that is not read here or modelled in `operations`.
"""

import ast
import builtins
import inspect
import operator as op
from collections import ChainMap, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from types import FunctionType, ModuleType
from typing import Any, TypeAlias

from .choices import Either, cases_of, is_known, is_specified, joined, tabulated
from .operations import (
    MODELS,
    OneUseIterator,
    contains,
    listed,
    members_of,
    operate,
    sequence,
    truthy,
)
from .sets import Collection, Member, collection
from .source import Definition, definition_of, local_names, refusal, stored
from .terms import FALSE, TRUE, Term, Unknown, Untranslatable, assuming, every

Scope: TypeAlias = ChainMap[str, Any]
_UNSET = object()


@dataclass(frozen=True, eq=False)
class Native(Unknown):
    """A function that is written for unknowns, so that `run` calls it as it is."""

    call: Callable[..., Any]


def run(called: Any, /, *args: Any, **kwargs: Any) -> Any:
    """Return what a function returns on arguments that may be unknown."""
    if isinstance(called, Native):
        return called.call(*args, **kwargs)
    is_pure = is_specified(called) or (not isinstance(called, Unknown) and called in MODELS)
    if is_pure and is_known([*args, *kwargs.values()]):
        result = called(*args, **kwargs)
        return OneUseIterator(list(map(Member, result))) if isinstance(result, Iterator) else result
    if isinstance(called, FunctionType):
        given = inspect.signature(called, follow_wrapped=False).bind(*args, **kwargs)
        given.apply_defaults()
        cells = zip(called.__code__.co_freevars, called.__closure__ or (), strict=True)
        outer = {name: cell.cell_contents for name, cell in cells}
        scope = ChainMap(outer, called.__globals__, vars(builtins))
        return _call(definition_of(called.__code__), given.arguments, scope)
    if is_specified(called):  # A class only stores its arguments, and a method is one of `Field`.
        return (called if inspect.isclass(called) else partial(tabulated, called))(*args, **kwargs)
    if is_pure and is_known([*kwargs.values()]):
        return MODELS[called](*args, **kwargs)
    raise Untranslatable(f"a call of {getattr(called, '__name__', 'this value')} has no formula")


def _call(definition: Definition, arguments: dict[str, Any], outer: Scope) -> Any:
    scope = outer.new_child(dict.fromkeys(local_names(definition), _UNSET) | arguments)
    body = definition.body
    return _block(body, scope) if isinstance(body, list) else _value(body, scope)


def _closure(definition: Definition, scope: Scope) -> Native:
    names = [parameter.arg for parameter in definition.args.args]
    if any(value for key, value in ast.iter_fields(definition.args) if key != "args"):
        raise refusal(definition, "has more than plain parameters")
    return Native(lambda *args: _call(definition, dict(zip(names, args, strict=True)), scope))


def _either(condition: Term, yes: Callable[[], Any], no: Callable[[], Any]) -> Any:
    if condition is TRUE or condition is FALSE:
        return yes() if condition is TRUE else no()
    with assuming(condition):
        first = yes()
    with assuming(~condition):
        return joined([(condition, first), (~condition, no())])


def _block(statements: Sequence[ast.stmt], scope: Scope) -> Any:
    rest = deque(statements)
    while rest:
        match statement := rest.popleft():
            case ast.Return(value):
                return _value(value, scope)
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                _assign(target, _value(value, scope), scope)
            case ast.AugAssign(target, sign, value):
                if type(_value(target, scope)) in (list, set, Collection, Either):
                    raise refusal(statement, "may change a value that has a second name")
                _assign(target, _value(ast.BinOp(target, sign, value), scope), scope)
            case ast.FunctionDef(name, decorator_list=[]):
                scope[name] = _closure(statement, scope)
            case ast.For(target, values, body, []):
                for value in reversed(sequence(_value(values, scope), at_once=False)):
                    rest.extendleft(reversed([ast.Assign([target], ast.Constant(value)), *body]))
            case ast.If(test, yes, no):
                condition = truthy(_value(test, scope))
                if condition is TRUE or condition is FALSE:
                    rest.extendleft(reversed(yes if condition is TRUE else no))
                elif any(isinstance(node, ast.Return) for node in ast.walk(statement)):
                    (a, _), (b, _) = _both(condition, [*yes, *rest], [*no, *rest], scope)
                    return joined([(condition, a), (~condition, b)])
                else:
                    (_, a), (_, b) = _both(condition, yes, no, scope)
                    scope.update({name: _merged(condition, a[name], b[name]) for name in a})
            case ast.Expr(ast.Constant()) | ast.Pass():
                pass
            case _:
                raise refusal(statement)
    return None


def _both(
    condition: Term, yes: list[ast.stmt], no: list[ast.stmt], scope: Scope
) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Run each branch from the same variables, and yield its result and its variables."""
    before = dict(scope.maps[0])
    for taken, statements in (condition, yes), (~condition, no):
        scope.update(before)
        with assuming(taken):
            result = _block(statements, scope)
        yield result, dict(scope.maps[0])


def _merged(condition: Term, a: Any, b: Any) -> Any:
    if a is _UNSET or b is _UNSET:
        return _UNSET
    return a if a is b else joined([(condition, a), (~condition, b)])


def _assign(target: ast.expr, value: Any, scope: Scope) -> None:
    match target:
        case ast.Name(name):
            scope[name] = value
        case ast.Tuple(parts):
            for part, its_value in zip(parts, sequence(value), strict=True):
                _assign(part, its_value, scope)
        case ast.Subscript(ast.Name(name), index) if type(scope.maps[0].get(name)) is list:
            scope[name] = list(scope[name])  # The other branch of an `if` keeps the old list.
            scope[name][op.index(_value(index, scope))] = value
        case _:
            raise refusal(target)


def _value(node: ast.expr | None, scope: Scope) -> Any:
    of = partial(_value, scope=scope)

    def each(parts: Sequence[ast.expr]) -> Iterator[Any]:
        for part in parts:
            yield from sequence(of(part.value)) if isinstance(part, ast.Starred) else [of(part)]

    match node:
        case None:
            return None
        case ast.Constant(value):
            return value
        case ast.Name(name) if scope.get(name, _UNSET) is not _UNSET:
            return scope[name]
        case ast.Name():
            raise refusal(node, "may have no value")
        case ast.Tuple(parts):
            return tuple(each(parts))
        case ast.List(parts):
            return list(each(parts))
        case ast.Set(parts):
            return collection(each(parts))
        case ast.Attribute(owner, name) if not name.startswith("_"):
            if isinstance(found := of(owner), ModuleType) or is_specified(found) or is_known(found):
                return getattr(found, name)
        case ast.Subscript(owner, index) if type(found := of(owner)) in (tuple, list, range):
            if isinstance(index, ast.Slice):
                return found[of(index.lower) : of(index.upper) : of(index.step)]
            return joined([(condition, found[j]) for condition, j in cases_of(of(index))])
        case ast.Lambda():
            return _closure(node, scope)
        case ast.Call(called, args, keywords) if all(keyword.arg for keyword in keywords):
            return run(of(called), *each(args), **{str(k.arg): of(k.value) for k in keywords})
        case ast.UnaryOp(ast.USub(), operand):
            return operate(op.sub, 0, of(operand))
        case ast.UnaryOp(ast.Not(), operand):
            return ~truthy(of(operand))
        case ast.IfExp(test, yes, no):
            return _either(truthy(of(test)), partial(of, yes), partial(of, no))
        case ast.BoolOp(sign, [first, *others]):
            value, later = of(first), ast.BoolOp(sign, others) if others[1:] else others[0]
            decides = truthy(value) if isinstance(sign, ast.Or) else ~truthy(value)
            return _either(decides, lambda: value, partial(of, later))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return operate(_OPERATORS[type(sign)], of(left), of(right))
        case ast.Compare(left, signs, others) if not {ast.Is, ast.IsNot} & {*map(type, signs)}:
            values = [of(left), *map(of, others)]
            return every(map(_compare, signs, values, values[1:]))
        case ast.GeneratorExp():
            return _comprehension(node, scope)
        case ast.ListComp():
            return listed(_comprehension(node, scope))
        case ast.SetComp():
            return Collection(_comprehension(node, scope).members)
    raise refusal(node)


def _compare(sign: ast.cmpop, a: Any, b: Any) -> Term:
    if isinstance(sign, ast.In | ast.NotIn):
        return contains(b, a) if isinstance(sign, ast.In) else ~contains(b, a)
    return truthy(operate(_OPERATORS[type(sign)], a, b))


def _comprehension(
    node: ast.GeneratorExp | ast.ListComp | ast.SetComp, outer: Scope
) -> OneUseIterator:
    """Yield members only when they are asked for, as Python does."""
    loops = node.generators
    scope = outer.new_child({name: _UNSET for loop in loops for name in stored(loop.target)})

    def each(depth: int, source: Iterable[Member], around: Member) -> Iterator[Member]:
        for value, guard, bound in source:
            member = Member(value, around.guard & guard, around.bound + bound)
            if bound:  # It stands for many rounds, so refuse what cannot be done twice.
                list(one_round(depth, member))
            yield from one_round(depth, member)
        scope.update(dict.fromkeys(stored(loops[depth].target), _UNSET))  # The last is unknown.

    def one_round(depth: int, member: Member) -> Iterator[Member]:
        _assign(loops[depth].target, member.value, scope)
        is_last = depth + 1 == len(loops)
        for test in loops[depth].ifs:
            with assuming(member.guard):
                member = member._replace(guard=member.guard & truthy(_value(test, scope)))
            if member.guard is FALSE:
                return
        with assuming(member.guard):
            value = _value(node.elt if is_last else loops[depth + 1].iter, scope)
        if is_last:
            yield member._replace(value=value)
        else:
            yield from each(depth + 1, members_of(value), member)

    return OneUseIterator(each(0, members_of(_value(loops[0].iter, outer)), Member(None)))


_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: op.add,
    ast.Sub: op.sub,
    ast.Mult: op.mul,
    ast.Div: op.truediv,
    ast.FloorDiv: op.floordiv,
    ast.Mod: op.mod,
    ast.Pow: op.pow,
    ast.BitAnd: op.and_,
    ast.BitOr: op.or_,
    ast.BitXor: op.xor,
    ast.Eq: op.eq,
    ast.NotEq: op.ne,
    ast.Lt: op.lt,
    ast.LtE: op.le,
    ast.Gt: op.gt,
    ast.GtE: op.ge,
}
