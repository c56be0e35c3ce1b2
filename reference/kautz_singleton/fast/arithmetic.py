"""Sums and products in GF(q), on two-dimensional arrays of labels that broadcast together."""

import itertools
from collections.abc import Callable
from functools import lru_cache
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..spec.field import Field, from_digits

Integers: TypeAlias = NDArray[np.int64]

MAX_TABLED_ORDER = 256
BLOCK_LABELS = 2**13  # So that their coefficients stay in the processor's cache.


class Arithmetic(Protocol):
    steps: int  # Roughly, the nanoseconds that one product takes.

    def add(self, a: Integers, b: Integers, /) -> Integers: ...
    def multiply(self, a: Integers, b: Integers, /) -> Integers: ...


@lru_cache(maxsize=64)
def arithmetic(F: Field) -> Arithmetic:
    """Return the quickest arithmetic for a field of order below 2^32."""
    if F.degree == 1:
        return Prime(F)
    computed = Binary(F) if F.p == 2 else Digits(F)
    return Tabled(computed, F.q) if F.q <= MAX_TABLED_ORDER else computed


class Prime:
    """The integers mod p. numpy divides several times faster than it takes a remainder."""

    def __init__(self, F: Field) -> None:
        self.p, self.steps = F.p, 3

    def add(self, a: Integers, b: Integers) -> Integers:
        total: Integers = a + b
        total -= total // self.p * self.p
        return total

    def multiply(self, a: Integers, b: Integers) -> Integers:
        product = (a * b).view(np.uint64)  # It can pass 2^63, but not 2^64.
        reduced: Integers = (product - product // self.p * self.p).view(np.int64)
        return reduced


class Binary:
    """GF(2^m), in which a label's bits are the coefficients."""

    def __init__(self, F: Field) -> None:
        self.degree, self.modulus = F.degree, from_digits(F.modulus, 2)
        self.steps = 3 * F.degree

    def add(self, a: Integers, b: Integers) -> Integers:
        return a ^ b

    def multiply(self, a: Integers, b: Integers) -> Integers:
        product = (a & 1) * b
        for j in range(1, self.degree):
            b = (b << 1) ^ (b >> (self.degree - 1)) * self.modulus  # Now it is b·X^j.
            product ^= (a >> j & 1) * b
        return product


class Digits:
    """Any GF(p^m), with the coefficients along a new first axis."""

    def __init__(self, F: Field) -> None:
        self.p, self.steps = F.p, 8 * F.degree**2
        self.places = F.p ** np.arange(F.degree).reshape(-1, 1, 1)
        self.lower_modulus = np.reshape(F.modulus[:-1], (-1, 1, 1))

    def add(self, a: Integers, b: Integers) -> Integers:
        return _in_blocks(self._add, a, b)

    def multiply(self, a: Integers, b: Integers) -> Integers:
        return _in_blocks(self._multiply, a, b)

    def _add(self, a: Integers, b: Integers) -> Integers:
        return self._label(a // self.places + b // self.places)  # It drops the higher digits.

    def _multiply(self, a: Integers, b: Integers) -> Integers:
        lowest, *higher = self._digits(a)
        shifted = self._digits(b)
        product = lowest * shifted
        for digit in higher:
            shifted = self._times_x(shifted)
            product += digit * shifted
        return self._label(product)

    def _times_x(self, f: Integers) -> Integers:
        raised = -f[-1] * self.lower_modulus
        raised[1:] += f[:-1]
        reduced: Integers = raised % self.p
        return reduced

    def _digits(self, labels: Integers) -> Integers:
        return labels // self.places % self.p

    def _label(self, f: Integers) -> Integers:
        labels: Integers = (f % self.p * self.places).sum(axis=0)
        return labels


def _in_blocks(
    operation: Callable[[Integers, Integers], Integers], a: Integers, b: Integers
) -> Integers:
    """Work on a block at a time, since the coefficients take many times the labels' memory."""
    rows, columns = np.broadcast(a, b).shape
    result = np.empty((rows, columns), dtype=np.int64)
    width = max(1, min(columns, BLOCK_LABELS))
    height = BLOCK_LABELS // width
    for top, left in itertools.product(range(0, rows, height), range(0, columns, width)):
        block = slice(top, top + height), slice(left, left + width)
        result[block] = operation(_cut(a, *block), _cut(b, *block))
    return result


def _cut(labels: Integers, rows: slice, columns: slice) -> Integers:
    """Take a block, but leave a side of length 1 to broadcast."""
    labels = labels[rows] if labels.shape[0] > 1 else labels
    return labels[:, columns] if labels.shape[1] > 1 else labels


class Tabled:
    """A small field, with every sum and product looked up."""

    def __init__(self, computed: Arithmetic, q: int) -> None:
        self.steps, labels = 5, np.arange(q).reshape(1, q)
        self.sums = computed.add(labels.T, labels)
        self.products = computed.multiply(labels.T, labels)

    def add(self, a: Integers, b: Integers) -> Integers:
        return self.sums[a, b]

    def multiply(self, a: Integers, b: Integers) -> Integers:
        return self.products[a, b]
