"""Other ways to lay out the same construction, in which published tools differ from ours."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate, chain, islice, product
from math import isqrt

import numpy as np

from kautz_singleton import Design, InputError, KautzSingleton
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.designs.moduli import power
from kautz_singleton.fast.arithmetic import Integers, arithmetic
from kautz_singleton.fast.interpolation import inverse
from kautz_singleton.spec.construction import INFINITY, Point
from kautz_singleton.spec.field import digits, from_digits

from .fields import field_kind, other_moduli
from .rings import evaluate

MODULI_TRIED = 30  # All of them, in every binary field up to GF(256).


@dataclass(frozen=True)
class Layout:
    """How items and tests are numbered. The defaults are our conventions."""

    first_item: int = 0
    first_test: int = 0
    reversed_digits: bool = False
    interleaved: bool = False
    systematic: bool = False
    first_row: int = 0  # The first test, in the columns of an explicit matrix.

    def differences(self) -> list[str]:
        """Say how this differs from our conventions."""
        first = "its first symbol" if self.systematic else "the constant term"
        said = {
            "counting from 1: items": self.first_item == 1,
            "counting from 1: the first item has the polynomial 1, not 0": self.first_item == -1,
            "counting from 1: tests": self.first_test == 1,
            "counting from 1: the tests in a matrix's columns": self.first_row == 1,
            "systematic numbering: an item's digits are its first k symbols": self.systematic,
            f"reversed digits: an item's highest digit is {first}": self.reversed_digits,
            "interleaved rows: the test is symbol·n + layer": self.interleaved,
        }
        return [difference for difference in said if said[difference]]


LAYOUTS = sorted(
    (
        Layout(first_item, first_test, backwards, interleaved, systematic)
        for first_item, first_test in product((0, 1, -1), (0, 1))
        for systematic, backwards, interleaved in product((False, True), repeat=3)
    ),
    key=lambda layout: len(layout.differences()),
)


class Variant(Design):
    """A design under another layout, perhaps with the integers mod q for its field.

    Items and tests count from 0 here whatever the layout says: the caller shifts them.
    """

    def __init__(self, design: KautzSingleton, layout: Layout, mod_q: bool = False) -> None:
        self.design, self.layout, self.mod_q = design, layout, mod_q
        self.items, self.tests, self.weight = design.items, design.tests, design.weight

    def with_items(self, items: int) -> "Variant":
        """Return the same code with another number of columns."""
        other = copy(self)
        other.items = items
        return other

    def _supports(self, items: Sequence[int]) -> Integers:
        q, k, n = self.design.q, self.design.k, self.design.n
        order = -1 if self.layout.reversed_digits else 1
        rows = [digits(item + (self.layout.first_item < 0), q, k)[::order] for item in items]
        if self.mod_q:
            points = self.design.points
            values = [
                [m[-1] if x == INFINITY else evaluate(m, x) % q for x in points] for m in rows
            ]
            symbols = np.array(values, dtype=np.int64).reshape(-1, n)
        else:
            symbols = self._encode(np.array(rows, dtype=np.int64).reshape(-1, k))
        if self.layout.interleaved:
            return np.sort(symbols * n + np.arange(n), axis=1)
        return np.arange(n) * q + symbols

    def _encode(self, rows: Integers) -> Integers:
        """Return the codewords of these messages, or those that begin with these symbols."""
        if self.layout.systematic:
            field = arithmetic(self.design.code.field.specified)
            terms = (field.multiply(rows[:, [j]], self._basis[[j]]) for j in range(self.design.k))
            rows = reduce(field.add, terms)
        return self.design.code.encode(rows)

    @cached_property
    def _basis(self) -> Integers:
        """Row j is the message whose j-th symbol is 1, and whose others among the first k are 0."""
        code, k = self.design.code, self.design.k
        return inverse(code.field.specified, code.encode(np.eye(k, dtype=np.int64))[:, :k])

    def differences(self, ours: KautzSingleton) -> list[str]:
        """Say how this design's arithmetic and points differ from those of `ours`."""
        theirs, found = self.design, []
        if self.mod_q:
            found.append(f"arithmetic mod q: the integers mod {ours.q} in place of GF({ours.q})")
        elif theirs.modulus != ours.modulus:
            moduli = f"{list(theirs.modulus or ())} in place of {list(ours.modulus or ())}"
            found.append(f"another modulus: {moduli} for GF({ours.q})")
        if theirs.points != ours.points:
            same = set(theirs.points) == set(ours.points)
            name = "reordered points" if same else "other points"
            name = "infinity first" if theirs.points[0] == INFINITY != ours.points[0] else name
            points = f"{list(theirs.points[:12])} in place of {list(ours.points[:12])}"
            found.append(f"{name}: {points} for GF({ours.q})")
        return found


def telling_items(design: KautzSingleton, layout: Layout) -> list[int]:
    """Return the items whose polynomials are 1 and X: their columns spell out the points."""
    messages = [digits(number, design.q, design.k) for number in (1, design.q)]
    order = -1 if layout.reversed_digits else 1
    return [from_digits(m[::order], design.q) - (layout.first_item < 0) for m in messages]


def variants(
    design: KautzSingleton, layout: Layout, columns: Mapping[int, Sequence[int]]
) -> Iterator[Variant]:
    """Yield the variants worth trying, the nearest first, given some columns that were seen."""
    seen, points = _telling_symbols(design, layout, columns), list[tuple[Point, ...]]()
    if seen and not layout.systematic:
        points = [tuple(INFINITY if one == 0 else x for one, x in zip(*seen, strict=True))]
    elif seen and [symbols[: design.k] for symbols in seen] != np.eye(2, design.k).tolist():
        return
    for modulus in chain([design.modulus, None], islice(other_moduli(design.q), MODULI_TRIED)):
        for alphas in dict.fromkeys(points or _usual_points(design, modulus)):
            with suppress(InputError):  # What was seen need not be a set of points.
                q, k, n = design.q, design.k, design.n
                other = KautzSingleton(q, k, n, items=design.items, points=alphas, modulus=modulus)
                yield Variant(other, layout)
                if modulus is not None and modulus == design.modulus and not layout.systematic:
                    yield Variant(other, layout, mod_q=True)


def _telling_symbols(
    design: KautzSingleton, layout: Layout, columns: Mapping[int, Sequence[int]]
) -> list[list[int]] | None:
    q, n, symbols = design.q, design.n, []
    for item in telling_items(design, layout):
        if design.k == 1 or item not in columns:
            return None
        tests = columns[item]
        by_layer = (
            {t % n: t // n for t in tests}
            if layout.interleaved
            else dict(divmod(t, q) for t in tests)
        )
        symbols.append([by_layer.get(layer, -1) for layer in range(n)])
    return symbols


def _usual_points(
    design: KautzSingleton, modulus: tuple[int, ...] | None
) -> Iterator[tuple[Point, ...]]:
    q, n, given = design.q, design.n, design.points
    finite = [point for point in given if point != INFINITY]
    infinity: list[Point] = [INFINITY] * (n - len(finite))
    yield from (given, tuple(range(n)), tuple((x + 1) % q for x in range(n)), given[::-1])
    yield (*sorted(finite), *infinity)
    yield (*infinity, *finite)
    yield (INFINITY, *finite[: n - 1])
    yield (*finite[: n - 1], INFINITY)
    powers = _powers_of_a_generator(q, modulus, n + 1)
    yield from (powers[:n], powers[1:], (0, *powers[: n - 1]))
    if (q - 1) % n == 0:  # The n-th roots of unity, which make the code cyclic.
        yield _powers_of_a_generator(q, modulus, n, step=(q - 1) // n)


def _powers_of_a_generator(
    q: int, modulus: tuple[int, ...] | None, count: int, step: int = 1
) -> tuple[int, ...]:
    """Take the generator with the lowest label, as most libraries do."""
    field, order = CheckedField(q, modulus).specified, q - 1
    divisors = {f for j in range(1, isqrt(order) + 1) if order % j == 0 for f in (j, order // j)}
    primes = [r for r in divisors if field_kind(r) == "prime"]
    # Below p lies only the prime field, which generates no larger one.
    labels = range(1 if q == field.p else field.p, q)
    g = next(g for g in labels if all(power(field, g, order // r) != 1 for r in primes))
    return tuple(accumulate([power(field, g, step)] * (count - 1), field.multiply, initial=1))
