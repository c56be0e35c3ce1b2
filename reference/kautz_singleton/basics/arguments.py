"""Checks on arguments."""

import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import TypeVar

from .errors import InputError, LimitError, shown
from .limits import ENTRY_BYTES, within_limit, within_memory

T = TypeVar("T")
Number = Fraction | int | float | str

# Every item then has under 2,500 digits, and Python converts up to 4,300 to and from text.
MAX_ITEM_BITS = 8192
MAX_ITEMS = 2**MAX_ITEM_BITS
MAX_DECIMAL_EXPONENT = 4000


def as_typed(value: Number) -> str:
    """Return a number as `shown` does, but without its type or quotation marks."""
    try:
        return str(value)[:60]
    except ValueError:
        return shown(value)


def integer(name: str, value: object, low: int, high: int | None = None) -> int:
    """Return `value` as a Python integer, which must lie between `low` and `high` inclusive."""
    if isinstance(value, bool) or not isinstance(value, int | Integral):
        raise InputError(f"{name} must be an integer, not {shown(value)}")
    number = int(value)
    if number < low or (high is not None and number > high):
        allowed = f"at least {low}" if high is None else f"from {low} to {shown(high)}"
        raise InputError(f"{name} {shown(number)} is out of range: it must be {allowed}")
    return number


def collection(name: str, values: Iterable[T]) -> Iterable[T]:
    """Return an argument that must be a collection."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"expected a collection of {name} numbers, not {shown(values)}")
    return values


def indices(name: str, values: Iterable[object], count: int) -> list[int]:
    """Return `values` as a list of Python integers from 0 to `count` - 1."""
    if isinstance(values, range):  # Any other collection is in memory already.
        within_memory(f"the number of {name}s", len(values[: sys.maxsize]), 2 * ENTRY_BYTES)
    return [
        value if type(value) is int and 0 <= value < count else integer(name, value, 0, count - 1)
        for value in collection(name, values)
    ]


def subset(name: str, values: Iterable[object], count: int) -> list[int]:
    """Return the members of a set of items or tests, which must not be given as a 0/1 vector."""
    members = indices(name, values, count)
    if len(members) == count > 2 and max(members) <= 1:
        raise InputError(f"expected {name} numbers, not a 0/1 vector: pass numpy.flatnonzero of it")
    return members


def generator(rng: T, method: str = "bytes") -> T:
    """Return an argument that must be a generator of numpy's. Its older kind lacks some methods."""
    if not hasattr(rng, method):
        raise InputError(f"rng must be like numpy.random.default_rng(seed), not {shown(rng)}")
    return rng


def item_count(items: object) -> int:
    """Return a valid number of items N."""
    return within_limit("the number of items N", integer("N =", items, 1), MAX_ITEMS)


def exact(name: str, value: Number) -> Fraction:
    """Return a number as it was typed: 0.1, "0.1" and "1/10" all give 1/10."""
    if isinstance(value, Fraction) or type(value) is int:
        return Fraction(value)
    try:
        text = str(value)
        if "/" in text or abs(Decimal(text).adjusted()) <= MAX_DECIMAL_EXPONENT:
            return Fraction(text)
    except (ValueError, ArithmeticError):
        raise InputError(f"{name} must be a number, not {shown(value)}") from None
    raise LimitError(f"the exponent of {name} is past the limit of ±{MAX_DECIMAL_EXPONENT}")


def probability(name: str, value: Number) -> Fraction:
    """Return an exact number in [0, 1]."""
    if not 0 <= (number := exact(name, value)) <= 1:
        raise InputError(f"{name} must be between 0 and 1, not {as_typed(value)}")
    return number


def flip_probability(noise: Number) -> Fraction:
    """Return the noise parameter p, an exact number in [0, 1/2)."""
    if not 0 <= (p := exact("the noise p", noise)) < Fraction(1, 2):
        raise InputError(f"the noise p must be at least 0 and below 1/2, not {as_typed(noise)}")
    return p
