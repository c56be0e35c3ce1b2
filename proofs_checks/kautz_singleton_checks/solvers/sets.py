"""Sets and generators whose members are unknown, with the operators of Python's sets."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

from .terms import Sort, Term, constant, every, for_all, fresh, some, truth

TRUE = constant(True, "Bool")
COUNT = 8  # The bits of a size. Solvers count far more reliably in bit-vectors than in integers.


@dataclass(frozen=True)
class Member:
    """`value` is a member, for all values of the `bound` variables at which `guard` holds."""

    value: Any
    guard: Term = field(default_factory=lambda: TRUE)
    bound: tuple[Term, ...] = ()


class Collection:
    """A finite collection lists each possible member. Any other has members with bound variables.

    `members` makes those variables anew at each call, so that one use of a set inside another
    cannot capture them.
    """

    def __init__(self, members: Callable[[], Iterable[Member]]) -> None:
        listed = list(members())
        self.is_finite = not any(member.bound for member in listed)
        self.members = (lambda: listed) if self.is_finite else members

    def __bool__(self) -> NoReturn:
        raise TypeError("an unknown set has no truth value in Python")

    def __eq__(self, other: object) -> NoReturn:
        raise TypeError("== would compare two objects, and not their members: use `equals`")

    def all(self, holds: Callable[[Any], Term | bool]) -> Term:
        return every(
            for_all(m.bound, m.guard.implies(truth(holds(m.value)))) for m in self.members()
        )

    def any(self, holds: Callable[[Any], Term | bool]) -> Term:
        return ~self.all(lambda value: ~truth(holds(value)))

    def has(self, value: Any) -> Term:
        if self.is_finite and isinstance(value, int):
            return some(m.guard for m in self.members() if m.value == value)
        return self.any(lambda own: own.equals(value))

    def where(self, holds: Callable[[Any], Term]) -> "Collection":
        return Collection(
            lambda: (replace(m, guard=m.guard & holds(m.value)) for m in self.members())
        )

    def map(self, image: Callable[[Any], Any]) -> "Collection":
        return Collection(lambda: (replace(m, value=image(m.value)) for m in self.members()))

    def size(self) -> Term:
        """Count the distinct members."""
        if not self.is_finite or len(list(self.members())) >= 2**COUNT:
            raise TypeError("only a small finite set has a formula for its size")
        guards = defaultdict(list)
        for member in self.members():
            guards[member.value].append(member.guard)
        one, zero = constant(1, COUNT), constant(0, COUNT)
        return sum((some(each).choose(one, zero) for each in guards.values()), zero)

    def equals(self, other: "Collection") -> Term:
        return (self <= other) & (other <= self)

    def __le__(self, other: "Collection") -> Term:
        return self.all(other.has)

    def __and__(self, other: "Collection") -> "Collection":
        return self.where(other.has)

    def __or__(self, other: "Collection") -> "Collection":
        return Collection(lambda: (*self.members(), *other.members()))

    def __sub__(self, other: "Collection") -> "Collection":
        return self.where(lambda value: ~other.has(value))

    def __xor__(self, other: "Collection") -> "Collection":
        return (self - other) | (other - self)


def collection(values: Collection | Iterable[Any]) -> Collection:
    """Return known values as a collection."""
    return values if isinstance(values, Collection) else Collection(lambda: map(Member, values))


def everything(sort: Sort) -> Collection:
    """Return all the values of a sort."""
    return Collection(lambda: [Member(x := fresh(sort), bound=(x,))])
