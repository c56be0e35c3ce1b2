"""What the families of cases are built with: designs and requests, kept within the declaration."""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

import kautz_singleton as ks
from kautz_singleton.basics.arguments import MAX_ITEMS
from kautz_singleton.designs.design import MAX_TESTS
from kautz_singleton.designs.field import MAX_ORDER
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import WIRE_DECODERS, Request
from kautz_singleton.spec.construction import Point

from ...catalog.fields import order_at_most, orders_up_to, product_steps
from .answers import Unanswerable, answer, decoder_of, disjunctness, made_possible, passing_items
from .case import Case
from .scope import (
    allows,
    allows_answer,
    allows_order,
    allows_outcome,
    largest_order,
    most_layers,
    nearest,
    unrestricted,
    wants_possible,
    within,
)

DEEP_EFFORT = 10
SCAN_BUDGET = 250_000  # Integer operations that a plain scan may need for one ordinary request.
WORD_BITS = (7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 127, 128)


@dataclass
class Suite:
    """Collects one family's cases. Whatever lies outside the declaration is silently left out."""

    declared: Capabilities
    family: str
    rng: random.Random
    effort: int  # 1 by default, and more in a deep run.
    cases: list[Case] = field(default_factory=list)
    longest_scan: int = 0  # If set, large designs are scanned too, for up to so many items.
    postponed: list[Callable[[], list[Case]]] | None = None  # If set, it gets the cases unanswered.

    @classmethod
    def seeded(cls, declared: Capabilities, family: str, seed: int, deep: bool) -> "Suite":
        return cls(declared, family, random.Random(f"{seed} {family}"), DEEP_EFFORT if deep else 1)

    @property
    def max_items(self) -> int:
        only_decodes = self.declared.ops == ("decode",)
        return (
            min(self.max_scanned, 3000) if only_decodes else min(self.declared.max_items, MAX_ITEMS)
        )

    @property
    def max_scanned(self) -> int:
        return min(self.declared.max_items, self.declared.max_decode_items, MAX_ITEMS)

    def only(self, *decoders: str) -> "Suite":
        """Return a suite that adds to the same cases, but asks no other decoders."""
        kept = tuple(name for name in self.declared.decoders if name in decoders)
        return replace(self, declared=replace(self.declared, decoders=kept))

    def for_levels(self) -> "Suite":
        """Return a suite whose designs are never adjusted, since a level cannot change its N."""
        return replace(self, declared=unrestricted(self.declared))

    def orders(self, wanted: Iterable[int | None]) -> list[int]:
        """Return those of some numbers that are declared field orders."""
        given = sorted({q for q in wanted if q and q <= MAX_ORDER})
        return [q for q in given if allows_order(self.declared, q)]

    def smallest_orders(self, count: int, least: int = 2) -> list[int]:
        """Return the first declared orders from `least` up."""
        least = max(least, self.declared.min_k or 1)
        return self.orders(q for q in orders_up_to(400) if q >= least)[:count]

    def largest_orders(self, limit: int = MAX_ORDER) -> list[int]:
        """Return the largest declared order of each kind, up to a limit."""
        most = min(limit, largest_order(self.declared))
        return self.orders(order_at_most(most, kind) for kind in self.declared.fields)

    def design(
        self,
        q: int,
        k: int,
        n: int | Sequence[Point],
        items: int | None = None,
        modulus: Sequence[int] | None = None,
    ) -> ks.KautzSingleton:
        """Return the design with n default points or the given ones, or the nearest declared one.

        It has no more items than were asked for, unless the implementation adjusts it.
        """
        declared, least_k = self.declared, self.declared.min_k or 1
        most_layers = min(declared.max_layers, (declared.max_tests or MAX_TESTS) // q)
        given = range(min(max(n, least_k), q)) if isinstance(n, int) else n
        points = list(given[: max(1, most_layers)])
        items = min(q**k, self.max_items if items is None else items, declared.max_items)
        k = min(max(k, least_k), declared.max_k or len(points), len(points))
        while k > least_k and not within(len(points) * q ** (k + 1), declared.max_cells):
            k -= 1
        items = max(1, min(items, q**k))
        design = ks.KautzSingleton(q, k, len(points), items=items, points=points, modulus=modulus)
        return nearest(declared, design)

    def matrix(self, cells: ArrayLike) -> ks.MatrixDesign:
        """Return a matrix, in which each empty column gets a test if none may be empty."""
        cells = np.array(cells, dtype=np.bool_)
        for item in () if self.declared.empty_columns else np.flatnonzero(~cells.any(axis=0)):
            cells[self.rng.randrange(len(cells)), item] = True
        return ks.MatrixDesign(cells)

    def scannable(
        self, design: ks.KautzSingleton, items: int = 2000, budget: int = SCAN_BUDGET
    ) -> ks.KautzSingleton:
        """Return the design cut down to as many items as a plain scan decodes quickly."""
        cost = design.n * design.k * product_steps(design.q)
        items = min(items, design.items, self.max_scanned, budget // cost + 2)
        return self.design(design.q, design.k, design.points, items, design.modulus)

    def points(self, q: int, n: int) -> Sequence[Point]:
        """Return n points with the field's largest among them, if any but the default may be."""
        n = max(n, self.declared.min_k or 1)
        if self.declared.points == "default" or q < 4:
            return range(min(n, q))
        return list(dict.fromkeys([q - 1, q - 2, *self.sample(q, n)]))[:n]

    def sample(self, count: int, size: int) -> list[int]:
        """Return distinct numbers below `count`, in random order."""
        chosen: dict[int, None] = {}
        while len(chosen) < min(size, count):
            chosen[self.rng.randrange(count)] = None
        return list(chosen)

    def spread(self, low: int, high: int) -> int:
        """Return a size on a logarithmic scale, and often one beside a power of two or an end."""
        size = self.rng.getrandbits(self.rng.randint(low.bit_length(), high.bit_length()))
        word = 2 ** self.rng.randint(low.bit_length(), high.bit_length()) // 2
        near = [word + step for step in (-1, 0, 1)] + [size - size % 64, low, high, high]
        inside = [each for each in [*near, size, size, size, size] if low <= each <= high]
        return self.rng.choice([*inside, self.rng.randint(low, high), self.rng.randint(low, high)])

    def prime_below(self, limit: int) -> int | None:
        """Return the last prime up to a limit, which code may treat apart, or a lower one."""
        return order_at_most(limit - self.rng.choice([0, self.spread(0, limit // 2)]), "prime")

    def add(self, request: Request, planted: Iterable[int] = ()) -> None:
        """Add a case, if it may be asked and has an answer."""
        if not _may_ask(self.declared, request):
            return
        answered = partial(self._answered, request, tuple(planted), self.longest_scan)
        if self.postponed is None:
            self.cases += answered()
        else:
            self.postponed.append(answered)

    def _answered(self, request: Request, planted: tuple[int, ...], longest: int) -> list[Case]:
        try:
            if wants_possible(self.declared, request):
                request = made_possible(request, planted, longest)
            expected = answer(request, planted, longest)
            covered = passing_items(request, planted, longest) if decoder_of(request).choose else ()
        except Unanswerable:
            return []
        case = Case(self.family, request, expected, planted, covered=tuple(covered))
        is_allowed = allows_answer(self.declared, case) and allows_outcome(self.declared, case)
        return [case] if is_allowed else []

    def defectives(self, design: ks.Design, items: Iterable[int]) -> tuple[int, ...]:
        """Return those of the items that exist, each once, and no more than were declared."""
        existing = (item for item in dict.fromkeys(items) if 0 <= item < design.items)
        return tuple(existing)[: self.declared.max_defectives]

    def columns(self, design: ks.Design, items: Iterable[int]) -> None:
        """Ask for some columns, by whichever operation can show them."""
        op = next((op for op in ("column", "measure") if op in self.declared.ops), None)
        items = [item for item in dict.fromkeys(items) if 0 <= item < design.items]
        if op is None:
            small = self.scannable(design) if isinstance(design, ks.KautzSingleton) else design
            for item in self.rng.sample(items, min(3, len(items))):
                self.decode(small, [item % small.items])
        else:
            for item in items:
                self.add(Request(op, design, (item,)))

    def measure(self, design: ks.Design, items: Iterable[int]) -> None:
        """Ask for a measurement."""
        self.add(Request("measure", design, self.defectives(design, items)))

    def may_decode(self, design: ks.Design) -> bool:
        """Say whether a design is small enough for it to be worth making an outcome."""
        cover = replace(self.declared, decoders=("cover",))
        return _may_ask(cover, Request("decode", design, (), "cover"))

    def decode(
        self,
        design: ks.Design,
        planted: Iterable[int],
        flips: Iterable[int] = (),
        thresholds: Iterable[int] | None = None,
    ) -> None:
        """Ask each decoder about the outcome of the planted items, with some tests flipped."""
        if not self.may_decode(design):
            return
        items = self.defectives(design, planted)
        y, w = tuple(sorted(ks.measure(design, items) ^ set(flips))), design.weight
        if thresholds is None:
            thresholds = [self.rng.choice([w, max(0, w - 1), self.rng.randint(0, w)])]
        for decoder in self.declared.decoders:
            request, option = Request("decode", design, y, decoder), WIRE_DECODERS[decoder].option
            if option == "threshold":
                for threshold in thresholds:
                    self.add(replace(request, threshold=threshold), items)
            elif option == "max_defectives":
                most = max(1, min(len(items) + self.rng.randrange(2), disjunctness(design)))
                most = min(most, self.declared.max_defectives or most)
                self.add(replace(request, max_defectives=most), items)
            else:
                self.add(request, items)

    def exercise(self, design: ks.KautzSingleton, columns: int = 6, scanned: int = 300) -> None:
        """Try every operation on a design, at its ends and at random."""
        last = design.items - 1
        items = [last, 0, 1, design.q, last - 1, *self.sample(design.items, columns)]
        self.columns(design, items)
        self.measure(design, items[:1] + items[-2:])
        small = self.scannable(design, scanned)
        self.decode(small, [small.items - 1])
        self.decode(small, self.sample(small.items, 3), self.sample(small.tests, 1))


def _may_ask(declared: Capabilities, request: Request) -> bool:
    layers = max((len(code.points) for code in request.design.codes()), default=0)
    is_too_long = layers > most_layers(declared, request.op) or _has_outgrown(declared, request)
    return not is_too_long and allows(declared, request)


def _has_outgrown(declared: Capabilities, request: Request) -> bool:
    """An adjusted design can be far larger than was wanted, and a plain loop must not time out."""
    design, columns = request.design, len(request.numbers)
    if not (declared.adjusts and isinstance(design, ks.KautzSingleton)):
        return False
    if request.op == "decode":
        is_plain = declared.max_scan_items is None and design.items <= declared.scan_limit
        columns = design.items if is_plain else 1
    return columns * design.n * design.k * product_steps(design.q) > 16 * SCAN_BUDGET


def edges(limit: int) -> list[int]:
    """Return the numbers below `limit` that are at its ends, or next to a machine word's."""
    near = [2**bits + step for bits in WORD_BITS for step in (-1, 0, 1)]
    return [number for number in (0, 1, *near, limit - 2, limit - 1) if 0 <= number < limit]
