"""Python's operators and built-in functions, on unknowns. Each refuses what it does not model."""

import itertools
import math
import operator as op
from collections.abc import Callable, Iterable
from dataclasses import dataclass, is_dataclass
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from .choices import Either, equal, is_known, is_specified, is_unbounded, joined, tabulated
from .sets import Collection, Member, collection, everything
from .terms import (
    FALSE,
    TRUE,
    Sort,
    Term,
    Unknown,
    Untranslatable,
    every,
    for_all,
    function,
    needs,
    some,
    truth,
)

# True, but not the object TRUE, which marks the members that may be put in a sequence.
_IN_NO_ORDER = Term(TRUE.raw)


@dataclass(eq=False)
class OneUseIterator(Unknown):
    """An iterator. Python may leave one part used, so a second use is refused."""

    members: Iterable[Member]
    is_used: bool = False


@dataclass(frozen=True, eq=False)
class CountOf(Unknown):
    """The number of values of a sort, which may be any from 1 up. Only `range` can use it."""

    sort: Sort


def members_of(values: Any) -> Iterable[Member]:
    """Return what a loop goes through."""
    if isinstance(values, Collection):
        return [m._replace(guard=m.guard & _IN_NO_ORDER) for m in values.members()]
    if isinstance(values, OneUseIterator) and not values.is_used:
        values.is_used = True
        return values.members
    if type(values) in (tuple, list, range, set, frozenset):
        return map(Member, values)
    raise Untranslatable(f"a loop over this {type(values).__name__} has no formula")


def listed(values: Any) -> list[Any] | Collection:
    """Return `list(values)`, as a collection if its length or its order is unknown."""
    members = list(members_of(values))
    if all(member.guard is TRUE for member in members):
        return [member.value for member in members]
    return Collection(members, list)


def sequence(values: Any, at_once: bool = True) -> list[Any]:
    """Return the values of a sequence. A generator's would change if Python took them later."""
    if not at_once and isinstance(values, OneUseIterator) and not isinstance(values.members, list):
        raise Untranslatable("a generator is used step by step: make it a list")
    if isinstance(found := listed(values), Collection):
        raise Untranslatable("a sequence's length or order depends on an unknown")
    return found


def truthy(value: Any) -> Term:
    """Return `bool(value)`."""
    if isinstance(value, Either):
        return some(condition & truthy(own) for condition, own in value.cases)
    if isinstance(value, Collection):
        return value.any(lambda _: True)
    if isinstance(value, Term):
        return truth(value)
    return truth(bool(value) if type(value) in (tuple, list) else tabulated(bool, value))


_ON_NUMBERS = {op.add, op.sub, op.mul, op.truediv, op.pow, op.lt, op.le, op.gt, op.ge}
_ON_SETS = {op.and_, op.or_, op.xor, op.sub, op.le, op.ge, op.eq}


def operate(operator: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    """Apply a binary operator."""
    if is_known((a, b)):
        return operator(a, b)
    if operator is op.ne:
        return ~operate(op.eq, a, b)
    if _is_set(a) and _is_set(b) and operator in _ON_SETS:
        return (Collection.equals if operator is op.eq else operator)(collection(a), collection(b))
    if operator is op.eq:
        return equal(a, b)
    if (is_unbounded(a) or is_unbounded(b)) and operator in _ON_NUMBERS:
        return operator(a, b)
    if type(a) in (tuple, list) and (operator, type(b)) in [(op.add, type(a)), (op.mul, int)]:
        return operator(a, b)
    return tabulated(operator, a, b)


def _is_set(value: Any) -> bool:
    return value.kind is set if isinstance(value, Collection) else type(value) in (set, frozenset)


def contains(values: Any, value: Any) -> Term:
    """Return `value in values`."""
    if _is_set(values):
        if not is_unbounded(value):
            collection([value])  # Python raises if no set can hold it.
        return collection(values).has(value)
    return _any(values, partial(operate, op.eq, value))


def _any(values: Any, holds: Callable[[Any], Any] = truthy) -> Term:
    members = members_of(values)
    return ~every(for_all(m.bound, ~(m.guard & truth(holds(m.value)))) for m in members)


def _sum(values: Any) -> Any:
    total: Any = 0
    for value, guard, bound in members_of(values):
        if bound:
            raise Untranslatable("only a finite sum has a formula")
        more = operate(op.add, total, value)
        total = more if guard is TRUE else joined([(guard, more), (~guard, total)])
    return total


def _extreme(is_better: Callable[[Any, Any], Any], *args: Any) -> Any:
    """Return `min` or `max`."""

    def better(best: Any, value: Any) -> Any:
        wins = truth(operate(is_better, value, best))
        return joined([(wins, value), (~wins, best)])

    if isinstance(values := listed(args[0] if len(args) == 1 else args), list):
        return reduce(better, values)
    if (when := Collection(values.members()).when) is None:
        raise Untranslatable("only a finite collection has a formula for its least or greatest")
    cases, earlier = [], FALSE
    for value in sorted(when, reverse=is_better is op.gt):
        cases.append((when[value] & ~earlier, value))
        earlier |= when[value]
    needs(earlier)
    return joined(cases)


def _len(value: Any) -> Any:
    if isinstance(value, Collection):
        return value.size()
    return len(value) if type(value) in (tuple, list) else tabulated(len, value)


def _isinstance(value: Any, kind: Any) -> Any:
    if isinstance(value, Collection) and is_specified(kind) and is_dataclass(kind):
        return False
    return isinstance(value, kind) if is_specified(value) else tabulated(isinstance, value, kind)


def _range(stop: Any) -> Collection:
    if isinstance(stop, CountOf):
        return Collection(everything(stop.sort).members(), range)
    if not (isinstance(stop, Term) and stop.sort == "Int"):
        raise Untranslatable("this range's length is unknown")
    return Collection(everything("Int").where(lambda j: (j >= 0) & (j < stop)).members(), range)


# `itertools.combinations` ranges over the sort Set. A proof uses nothing of it but these two
# functions, so it holds for the real sets of items, whatever their number.
holds_item, set_size = function("holds", "Set", "Item", "Bool"), function("size", "Set", "Int")


def items_in(chosen: Term) -> Collection:
    """Return the members of a value of the sort Set."""
    return everything("Item").where(lambda item: holds_item(chosen, item))


def _combinations(items: Any, size: Any) -> OneUseIterator:
    if not isinstance(items, Collection):
        return _rearranged(partial(itertools.combinations, r=size), items)
    if items.kind is list:  # It may repeat a member.
        raise Untranslatable("the combinations of a list of unknown length have no formula")
    needs(truth(size >= 0))
    sets = everything("Set").where(lambda s: set_size(s).equals(size) & (items_in(s) <= items))
    (each,) = sets.members()
    return OneUseIterator([each._replace(value=Collection(items_in(each.value).members(), list))])


def _rearranged(
    arrange: Callable[..., Iterable[Any]], *args: Any, **options: Any
) -> OneUseIterator:
    """Call a function such as `zip`, which moves values about and never looks at them."""
    if arrange is reversed and type(args[0]) not in (tuple, list):
        raise Untranslatable("only a sequence can be reversed")
    found = arrange(*(sequence(each, at_once=False) for each in args), **options)
    return OneUseIterator(list(map(Member, found)))


# What these functions do with unknowns.
MODELS: dict[object, Callable[..., Any]] = {
    all: lambda values: ~_any(values, lambda value: ~truthy(value)),
    any: lambda values: _any(values),
    bool: truthy,
    frozenset: lambda values: Collection(members_of(values)),
    isinstance: _isinstance,
    itertools.combinations: _combinations,
    len: _len,
    list: listed,
    math.ceil: lambda x: x.ceiling() if is_unbounded(x) else tabulated(math.ceil, x),
    max: partial(_extreme, op.gt),
    min: partial(_extreme, op.lt),
    range: _range,
    set: lambda values: Collection(members_of(values)),
    sorted: lambda values: tabulated(sorted, sequence(values)),
    sum: _sum,
    tuple: lambda values: tuple(sequence(values)),
    **{f: partial(_rearranged, f) for f in (enumerate, itertools.product, reversed, zip)},
    **{f: partial(tabulated, f) for f in (abs, divmod, int, pow, math.comb, math.factorial)},
    Fraction: partial(tabulated, Fraction),
}
