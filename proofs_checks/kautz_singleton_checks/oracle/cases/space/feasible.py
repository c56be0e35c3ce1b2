"""Which classes can go together, within a declaration.

Every limit but min_k is an upper one. So some classes can go together just when, for some q and
decoder, the least request that has them all is within the limits, and is quick enough to ask.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import combinations, product
from math import ceil

from kautz_singleton.designs.design import MAX_TESTS
from kautz_singleton.protocol.capabilities import Capabilities

from ....catalog.fields import order_at_most, prime_above, product_steps
from ..scope import (
    FULLY_PROBED_ITEMS,
    LEAST_UNSCANNED_ITEMS,
    allows_order,
    interpolates,
    largest_order,
    most_layers,
    unrestricted,
    within,
)
from . import axes as on
from .axes import AXES, UNBOUNDED, Class
from .kinds import KINDS, Sketch
from .least import MOST_DIGITS, Classes, Wish, least

PLAIN_STEPS = 10**6  # A loop in a slow language takes about a second for these.
STEPS_A_SCANNED_ITEM = 256  # What a declared max_scan_items adds to that.
MOST_POSITIVES = 2**18
LAYER_SIZES = [2, 5, 16, 64, 512, 4096]  # They stand in for q, in a kind with no field.

OUTCOME_AXES = {"decoder", "defectives", "sharing", "fullness", "misses", "answer"}
NOT_OF = {
    "column": OUTCOME_AXES,
    "measure": OUTCOME_AXES - {"defectives", "sharing"},
    "decode": {"item"},
}

Base = tuple[int, str]  # A q, and a decoder or else "".


class Region:
    """The requests of one operation on one kind of design."""

    def __init__(self, declared: Capabilities, op: str, name: str) -> None:
        self.declared, self.op, self.name, self.kind = declared, op, name, KINDS[name]
        self.axes = [axis for axis in AXES if axis in self.kind.axes - NOT_OF[op]]
        self.most_layers = most_layers(declared, op)
        self.most_scanned, self.most_steps = (
            min(declared.scan_limit, FULLY_PROBED_ITEMS),
            PLAIN_STEPS,
        )
        self._unscanned = range(UNBOUNDED + 1, UNBOUNDED + 1)
        if self.kind.is_linear and op == "decode":
            if declared.max_scan_items is not None:
                self.most_steps = max(PLAIN_STEPS, STEPS_A_SCANNED_ITEM * self.most_scanned)
            scanned = self.most_scanned if interpolates(declared) else FULLY_PROBED_ITEMS
            sparse = max(LEAST_UNSCANNED_ITEMS, scanned + 1, min(declared.scan_limit, 10**12) + 1)
            self._unscanned = range(scanned + 1, sparse)

        orders = _orders(declared) if "q" in self.axes else LAYER_SIZES
        self._bases = list(product(orders, declared.decoders if op == "decode" else [""]))
        wishes = {each: Wish().having(each) for axis in self.axes for each in AXES[axis]}
        self._suiting = {
            each: {base for base in self._bases if self.allowed(wish, *base)}
            for each, wish in wishes.items()
        }
        self.classes = [each for each in wishes if self._suiting[each]]

    @cached_property
    def feasible(self) -> dict[Classes, None]:
        """The pairs that may be asked, as an ordered set."""
        pairs = (pair for pair in combinations(self.classes, 2) if pair[0].axis != pair[1].axis)
        return dict.fromkeys(
            wish.classes
            for wish in (Wish().having(*pair) for pair in pairs)
            if any(self.allowed(wish, *base) for base in self.suiting(wish.classes))
        )

    def among(self, classes: Iterable[Class], size: int) -> Iterator[Classes]:
        """Yield the pairs, or the triples, of those classes that lie on this space's axes."""
        own = sorted((each for each in classes if each in self._suiting), key=lambda c: c.rank)
        return combinations(own, size)

    def suiting(self, classes: Classes) -> list[Base]:
        """Return the orders and decoders with which each of the classes can be had by itself."""
        return sorted(set.intersection(*map(self._suiting.__getitem__, classes)))

    def allowed(self, wish: Wish, q: int, decoder: str) -> Sketch | None:
        """Return the least request that fulfils a wish, if that may be asked."""
        sketch = self._least(wish, q, decoder)
        return sketch if sketch and self._limit_passed(wish, sketch) is None else None

    def obstacle(self, classes: Classes) -> str | None:
        """Name the capability that rules out the smallest request with these classes, if any."""
        wish = Wish().having(*classes)
        sketch = next(filter(None, (self._least(wish, *base) for base in self._bases)), None)
        return sketch and self._limit_passed(wish, sketch)

    def _least(self, wish: Wish, q: int, decoder: str) -> Sketch | None:
        start = Sketch(decoder, q, (self.declared.min_k or 1) if "k" in self.axes else 1)
        if start.k > MOST_DIGITS or (start.is_clean and not self.kind.is_disjunct):
            return None
        if self.declared.outcomes == "possible" and (wish.shares[0] or on.SPARSE in wish.classes):
            # Items must explain the positive tests, and most decoders then return them.
            returns_them = start.row.explains_all and start.row.option != "threshold"
            wish = wish.at_least(
                "answer" if returns_them else "N", max(1, ceil(wish.shares[0] * q))
            )
        suits = all(self._suits(each, start) for each in wish.classes)
        return least(wish, self.kind, start, self._unscanned) if suits else None

    def _suits(self, wanted: Class, sketch: Sketch) -> bool:
        """Say whether the decoder, the field and the declaration leave room for a class."""
        match wanted.axis:
            case "decoder":
                return wanted is on.DECODER[sketch.decoder]
            case "field" | "q" | "p" | "degree":
                return wanted in on.field_classes(sketch.q)
            case "modulus":  # GF(4) has one modulus, and GF(8) no dense one.
                exists = sketch.q >= {on.CONWAY: 4, on.FEW_TERMS: 8, on.MANY_TERMS: 9}[wanted]
                is_declared = wanted is on.CONWAY or self.declared.moduli == "any"
                return exists and is_declared and on.PRIME not in on.field_classes(sketch.q)
            case "points" if wanted is on.AT_INFINITY:
                return self.declared.points == "any-with-infinity"
            case "points":
                return wanted is on.DEFAULT_POINTS or self.declared.points != "default"
            case "misses":
                return sketch.row.option == "threshold"
            case "sharing":
                return self.op == "measure" or sketch.row.choose is not None
        return wanted is not on.GIVES_UP or self.kind.decodes_itself(sketch)

    def _limit_passed(self, wish: Wish, sketch: Sketch) -> str | None:
        """Name a capability that rules a request out. "" says that it is too slow to ask anyone."""
        steps, tests, is_scan = self.steps(sketch), self.kind.tests(sketch), self.scans(sketch)
        is_sieved = is_scan and self.kind.is_linear
        if steps > (STEPS_A_SCANNED_ITEM * FULLY_PROBED_ITEMS if is_sieved else PLAIN_STEPS):
            return ""
        if tests > MAX_TESTS or self.positives(wish, sketch) > MOST_POSITIVES:
            return ""
        is_own = self.kind.decodes_itself(sketch)
        sizes = {
            "max_recursive_decode_items": sketch.items if is_own else 0,
            "max_decode_items": sketch.items if sketch.decoder and not is_own else 0,
            "max_items": sketch.items,
            "max_k": sketch.k if "k" in self.axes else 0,
            "max_defectives": max(wish.found(sketch), 1 if self.kind.candidates else 0),
            "max_tests": tests,
            "max_cells": tests * (sketch.q**sketch.k if self.kind.is_linear else sketch.items),
        }
        for key, size in sizes.items():
            if not within(size, getattr(self.declared, key)):
                return key
        if sketch.n > self.most_layers:
            return "max_layers"
        if is_scan and (sketch.items > self.most_scanned or steps > self.most_steps):
            return "max_scan_items"
        return None

    def scans(self, sketch: Sketch) -> bool:
        return self.op == "decode" and not (sketch.is_unscanned or self.kind.decodes_itself(sketch))

    def positives(self, wish: Wish, sketch: Sketch) -> int:
        tests = self.kind.tests(sketch)
        planted = sketch.defectives if wish.passes_all else wish.found(sketch)
        return max(ceil(wish.shares[0] * tests), min(tests, planted * sketch.n))

    def steps(self, sketch: Sketch) -> int:
        """Return about how many integer operations a plain implementation needs."""
        kind, columns = self.kind, max(1, sketch.defectives)
        if kind.is_written_out:
            return sketch.items * (16 + sketch.n * (4 + sketch.q // 16))
        if kind.candidates and kind.decodes_itself(sketch):
            columns = kind.candidates(sketch, self.declared.min_k or 1)
        elif sketch.decoder:
            columns = sketch.k if sketch.is_unscanned else sketch.items
            if sketch.is_clean:  # It may try every polynomial through the positive tests.
                columns += sketch.defectives**sketch.k
        each_product = product_steps(sketch.q) if "q" in self.axes else 1
        return columns * kind.codes(sketch) * sketch.n * sketch.k * each_product


def spaces(declared: Capabilities) -> list[Region]:
    """Return a space for each declared operation on each declared kind of design."""
    return _spaces(replace(unrestricted(declared), name=""))


@lru_cache(maxsize=4)
def _spaces(declared: Capabilities) -> list[Region]:
    names = [name for name in KINDS if name in declared.designs]
    return [Region(declared, op, name) for name in names for op in declared.ops]


def _orders(declared: Capabilities) -> list[int]:
    """Return the declared orders at the ends of each class: near powers of two, and powers."""
    most = min(largest_order(declared), 2**32)
    limits = [2**bits for bits in range(1, most.bit_length())]
    primes = {*map(prime_above, limits), *(order_at_most(limit, "prime") or 2 for limit in limits)}
    powers = {p**m for p in primes | {1291} for m in range(1, 32) if p**m < 2**32}
    largest = {order_at_most(most, kind) or 2 for kind in declared.fields}
    return sorted(q for q in powers | largest if allows_order(declared, q))
