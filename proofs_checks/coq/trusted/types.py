"""The types that the translator knows, and how Coq holds a value of each."""

from typing import NamedTuple


class Type(NamedTuple):
    """The parts are the type of the members, or a function's parameters and then its result."""

    kind: str
    parts: tuple["Type", ...] = ()

    def __str__(self) -> str:
        return f"{self.kind}[{', '.join(map(str, self.parts))}]" if self.parts else self.kind


INT, BOOL, FRACTION, NONE = Type("int"), Type("bool"), Type("Fraction"), Type("None")
SET, POINT, OBJECT = Type("set", (INT,)), Type("Point"), Type("object")

# Each kind of collection is a list in Coq. Its value may be given where these kinds are wanted,
# of which "ordered" is only ever wanted. A variable that may change has the further kind "list".
SERVES_AS = {
    "sequence": ("ordered", "iterable"),
    "iterator": ("ordered", "iterable"),  # It runs out, so it may be read only once.
    "set": ("iterable",),
    "iterable": (),  # It may come from a set, so Coq's list may have another order, and repeats.
}
IN_COQ = dict.fromkeys(SERVES_AS, "(seq {})") | {
    "int": "Z",
    "bool": "bool",
    "Fraction": "Q",
    "None": "unit",
    "Point": "(option Z)",  # Coq's None is INFINITY.
    "object": "(option (seq Z))",  # A set, or None for any value that equals no set.
    "pair": "({} * {})",
    "union": "({} + {})",
}


def of(kind: str, *parts: Type) -> Type:
    return Type(kind, parts)


def in_coq(type_: Type) -> str:
    parts = [in_coq(part) for part in type_.parts]
    if type_.kind == "function":
        return f"({' -> '.join([*parts[:-1], f'option {parts[-1]}'])})"
    return IN_COQ.get(type_.kind, type_.kind).format(*parts)  # A class is its own kind.


def fits(found: Type, wanted: Type) -> bool:
    looser = wanted.kind in SERVES_AS.get(found.kind, ())
    return found == wanted or (looser and found.parts == wanted.parts)


def runs_out(type_: Type) -> bool:
    holds_one = type_.kind != "function" and any(map(runs_out, type_.parts))
    return type_.kind in ("iterator", "iterable") or holds_one


def is_data(type_: Type) -> bool:
    """Say whether no function or generator can hide in a value of this type."""
    plain = type_.kind in ("int", "bool", "Fraction", "set", "sequence", "pair")
    return plain and all(map(is_data, type_.parts))
