"""Writing Python's values as Coq's terms."""

from collections.abc import Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Both(Generic[T]):
    """One thing, as the Python builds it and as Model.v does."""

    python: T
    coq: str


def term(x: object) -> str:
    """A tuple is a function's name and its arguments, and a string is a term already.

    >>> term(("measure", "M", {3, 1}, [])), term(("paper_tau", Fraction(1, 10)))
    ('(measure M [:: 1; 3] [::])', '(paper_tau (1 / 10)%R)')
    """
    match x:
        case int() | str():
            return str(x)
        case Fraction():
            return f"({x.numerator} / {x.denominator})%R"
        case Both():
            return x.coq
        case Set():
            return term(sorted(x))
        case list() | range():
            return f"[:: {'; '.join(map(term, x))}]" if x else "[::]"
        case tuple():
            return f"({' '.join(map(term, x))})"
    raise TypeError(f"no term for {x!r}")


def outcome(Y: Set[int]) -> str:
    return f"(fun test => test \\in {term(Y)})"


def equal(call: object, answer: object) -> str:
    """Claim that a call in Coq has the Python's answer."""
    if isinstance(answer, Fraction):
        return f"value {term(call)} {_rational(answer)}"
    return f"{term(call)} = {term(answer)}"


def close(call: object, answer: Fraction) -> str:
    """Claim that a call in Coq is within one part in 10^8 of the Python's positive answer."""
    margin = answer / 10**8
    return f"between {term(call)} {_rational(answer - margin)} {_rational(answer + margin)}"


def _rational(x: Fraction) -> str:
    return f"({x.numerator} # {x.denominator})"
