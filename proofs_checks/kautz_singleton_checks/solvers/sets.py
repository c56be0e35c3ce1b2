"""Sets whose members are unknown, with the operators of Python's sets."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from .choices import FewValued, cases_of, equal, how_many, is_unbounded
from .terms import TRUE, Sort, Term, Unknown, Untranslatable, every, for_all, fresh, some, truth


class Member(NamedTuple):
    """`value` is a member, for all values of the `bound` variables at which `guard` holds."""

    value: Any
    guard: Term = TRUE
    bound: tuple[Term, ...] = ()


class Collection(Unknown):
    """A finite set lists each possible member once. Any other has members with bound variables.

    A range or a list whose length is unknown is a collection too, of another `kind`.
    """

    def __init__(self, members: Iterable[Member], kind: type = set) -> None:
        self._members, self.kind = list(members), kind
        self.when: dict[Any, Term] | None = None  # In a finite set, each member's condition.
        if any(member.bound for member in self._members):
            if not all(is_unbounded(m.value) or _is_plain(m.value) for m in self._members):
                raise Untranslatable("a collection of any size may hold only numbers or elements")
        elif kind is set:
            ways = defaultdict(list)
            for member in self._members:
                for condition, value in cases_of(member.value):
                    if not _is_plain(value):
                        raise Untranslatable("a set may hold only integers, or tuples of them")
                    ways[value].append(member.guard & condition)
            self.when = {value: some(guards) for value, guards in ways.items()}
            self._members = [Member(value, guard) for value, guard in self.when.items()]

    def members(self) -> Iterator[Member]:
        """Rename the bound variables, so that a use of a set inside itself cannot capture them."""
        for value, guard, bound in self._members:
            new = tuple(fresh(old.sort) for old in bound)
            own = value.replacing(bound, new) if bound and isinstance(value, Term) else value
            yield Member(own, guard.replacing(bound, new) if bound else guard, new)

    def all(self, holds: Callable[[Any], Term | bool]) -> Term:
        return every(
            for_all(m.bound, m.guard.implies(truth(holds(m.value)))) for m in self.members()
        )

    def any(self, holds: Callable[[Any], Term | bool]) -> Term:
        return ~self.all(lambda value: ~truth(holds(value)))

    def has(self, value: Any) -> Term:
        if self.when is None or is_unbounded(value):
            return self.any(lambda own: equal(own, value))
        return some(c & self.when[own] for c, own in cases_of(value) if own in self.when)

    def where(self, holds: Callable[[Any], Term]) -> "Collection":
        members = (m._replace(guard=m.guard & holds(m.value)) for m in self.members())
        return Collection(members, self.kind)

    def size(self) -> FewValued:
        if any(member.bound for member in self._members):
            raise Untranslatable("only a finite collection has a formula for its size")
        return how_many(member.guard for member in self._members)

    def equals(self, other: "Collection") -> Term:
        return (self <= other) & (other <= self)

    def __le__(self, other: "Collection") -> Term:
        return self.all(other.has)

    def __and__(self, other: "Collection") -> "Collection":
        return self.where(other.has)

    def __or__(self, other: "Collection") -> "Collection":
        return Collection([*self.members(), *other.members()])

    def __sub__(self, other: "Collection") -> "Collection":
        return self.where(lambda value: ~other.has(value))

    def __xor__(self, other: "Collection") -> "Collection":
        return (self - other) | (other - self)


def _is_plain(value: Any) -> bool:
    """A set would take True for 1, and keep whichever came first."""
    return type(value) is int or (type(value) is tuple and all(map(_is_plain, value)))


def collection(values: Collection | Iterable[Any]) -> Collection:
    """Return the set of some values."""
    return values if isinstance(values, Collection) else Collection(map(Member, values))


def everything(sort: Sort) -> Collection:
    """Return the set of all the values of a sort."""
    return Collection([Member(x := fresh(sort), bound=(x,))])
