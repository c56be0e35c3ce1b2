"""Making a failing case smaller, and the requests before it fewer."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeVar

import kautz_singleton as ks
from kautz_singleton.fast.columns import NO_TEST
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.spec.construction import INFINITY, Point, dimension
from kautz_singleton.spec.field import digits, from_digits

from ...catalog.fields import field_kind, order_at_most
from ..cases.answers import LONGEST_ANSWER, Unanswerable, answer, made_possible, only_planted
from ..cases.case import Case
from ..cases.scope import allows, allows_answer, allows_outcome, nearest, wants_possible

T = TypeVar("T")
Found = TypeVar("Found")

COARSE_TRIES = 15  # A whole, its halves, its quarters and its eighths.


class OutOfTime(Exception):
    """Raised by a test of failure, to end shrinking with the best that was found."""


@dataclass(frozen=True)
class PlantedCase:
    """A case as defectives and flipped tests, so that it survives a change of design."""

    design: ks.Design
    items: tuple[int, ...]
    flips: tuple[int, ...]
    threshold: int | None

    def size(self) -> tuple[object, ...]:
        d = self.design
        code = (d.q, d.k, d.n) if isinstance(d, ks.KautzSingleton) else (d.tests,)
        usual = d.points == tuple(range(d.n)) if isinstance(d, ks.KautzSingleton) else True
        count = len(self.items) + len(self.flips)
        return (
            code,
            count,
            d.items,
            not usual,
            sum(self.items),
            sum(self.flips),
            self.threshold or 0,
        )

    def on(self, design: ks.Design) -> "PlantedCase":
        """Return what is left of this case in a design that was named in the place of its own."""
        if design is self.design:
            return self
        items = tuple(dict.fromkeys(min(item, design.items - 1) for item in self.items))
        flips = tuple(test for test in self.flips if test < design.tests)
        threshold = self.threshold and min(self.threshold, design.weight + 1)
        return PlantedCase(design, items, flips, threshold)

    def build(self, like: Case, declared: Capabilities) -> Case:
        """Return the case that asks of these items and flips what `like` asked."""
        request = replace(like.request, design=self.design, numbers=self.items)
        if request.op == "column" and len(self.items) != 1:
            raise Unanswerable
        if request.op != "decode":
            return Case(like.family, request, answer(request))
        y = sorted(ks.measure(self.design, self.items) ^ set(self.flips))
        most = request.max_defectives and max(1, len(self.items))
        request = replace(request, numbers=tuple(y), threshold=self.threshold, max_defectives=most)
        was_scanned = not (like.request.max_defectives or only_planted(like.request, like.planted))
        longest = LONGEST_ANSWER if was_scanned else 0
        if wants_possible(declared, request):
            request = made_possible(request, self.items, longest)
        return Case(like.family, request, answer(request, self.items, longest), self.items)


def shrink(
    case: Case, declared: Capabilities, fails: Callable[[Case], Found | None]
) -> Found | None:
    """Return what `fails` found for the smallest case that it accepted, if it accepted any.

    Each kind of step is repeated while it helps, and all of them until none does.
    """
    if case.invalid:
        return None
    request = case.request
    best = PlantedCase(request.design, request.numbers, (), None)
    if request.op == "decode":
        flips = ks.measure(request.design, case.planted) ^ set(request.numbers)
        best = PlantedCase(request.design, case.planted, tuple(sorted(flips)), request.threshold)
    tried, found = set[PlantedCase](), None

    def improved_by(step: Callable[[PlantedCase], Iterator[PlantedCase]]) -> bool:
        nonlocal best, found
        for proposed in step(best):
            planted = proposed.on(nearest(declared, proposed.design))
            if planted.size() < best.size() and planted not in tried:
                tried.add(planted)
                smaller = _allowed_case(planted, case, declared)
                if smaller and (failure := fails(smaller)):
                    best, found = planted, failure
                    return True
        return False

    with suppress(OutOfTime):
        before = None
        while before != best:
            before = best
            for step in (_much_less_input, _smaller_design, _less_input, _lower_numbers):
                while improved_by(step):
                    pass
    return found


def _allowed_case(planted: PlantedCase, like: Case, declared: Capabilities) -> Case | None:
    with suppress(Unanswerable, ks.InputError):
        if allows(declared, replace(like.request, design=planted.design)):
            case = planted.build(like, declared)
            # A short request with a far longer answer is no easier to read.
            readable = len(case.expected or ()) <= max(1000, 2 * len(like.expected or ()))
            within = allows(declared, case.request) and allows_answer(declared, case)
            return case if readable and within and allows_outcome(declared, case) else None
    return None


def fewest(values: Sequence[T], fails: Callable[[Sequence[T]], Found | None]) -> Found | None:
    """Return what `fails` found for a short subsequence. The end is the likeliest to matter."""
    found = None

    def shortened_to(candidates: Iterator[Sequence[T]]) -> bool:
        nonlocal values, found
        for shorter in filter(None, candidates):
            if failure := fails(shorter):
                values, found = shorter, failure
                return True
        return False

    with suppress(OutOfTime):
        shortened_to(values[-(2**j) :] for j in range(len(values).bit_length()))
        while shortened_to(_without_a_part(values)):
            pass
    return found


def _without_a_part(values: Sequence[T]) -> Iterator[tuple[T, ...]]:
    size = len(values)
    while size:
        for start in range(0, len(values), size):
            yield (*values[:start], *values[start + size :])
        size = (size + 1) // 2 if size > 1 else 0


def _lower(number: int) -> Iterator[int]:
    """Yield smaller numbers, so that taking the first that fails is a binary search."""
    yield from range(min(number, 3))
    for bits in (8, 16, 24, 31, 32, 53, 63, 64):
        yield from (edge for edge in (2**bits, 2**bits + 1) if edge < number)
    yield from (number - (number >> j) for j in range(1, number.bit_length()))


def _much_less_input(planted: PlantedCase) -> Iterator[PlantedCase]:
    if planted.flips and planted.design.items * planted.design.weight < 10**5:
        covered = ks.cover_decode(planted.design, planted.flips)
        for item in sorted(covered)[:3] + sorted(covered)[-3:]:  # One item in place of its tests.
            flips = sorted(set(planted.flips) - planted.design.column(item))
            yield replace(planted, items=tuple({*planted.items, item}), flips=tuple(flips))
    yield from _less_input(planted, COARSE_TRIES)


def _less_input(planted: PlantedCase, tries: int | None = None) -> Iterator[PlantedCase]:
    for flips in islice(_without_a_part(planted.flips), tries):
        yield replace(planted, flips=flips)
    for items in islice(_without_a_part(planted.items), tries):
        yield replace(planted, items=items)


def _lower_numbers(planted: PlantedCase) -> Iterator[PlantedCase]:
    for item in planted.items[:8]:
        for lower in (lower for lower in _lower(item) if lower not in planted.items):
            moved = replace(planted, items=tuple(lower if i == item else i for i in planted.items))
            yield moved
            if planted.flips:  # A flip of one of the item's own tests goes with the item.
                follow = dict(zip(*planted.design.supports([item, lower]).tolist(), strict=True))
                carried = {follow.get(test, test) for test in planted.flips} - {NO_TEST}
                yield replace(moved, flips=tuple(sorted(carried)))
    yield from (replace(planted, threshold=lower) for lower in _lower(planted.threshold or 0))


def _smaller_design(planted: PlantedCase) -> Iterator[PlantedCase]:
    if isinstance(planted.design, ks.KautzSingleton):
        yield from _smaller_codes(planted, planted.design)
    elif isinstance(planted.design, ks.MatrixDesign):
        yield from _smaller_matrices(planted)


def _smaller_matrices(planted: PlantedCase) -> Iterator[PlantedCase]:
    def renumbered(numbers: tuple[int, ...], kept: Sequence[int]) -> tuple[int, ...]:
        place = {number: j for j, number in enumerate(kept)}
        return tuple(place[number] for number in numbers if number in place)

    matrix, design = planted.design.matrix(), planted.design
    for items in islice(filter(None, _without_a_part(range(design.items))), 4 * COARSE_TRIES):
        narrower = ks.MatrixDesign(matrix[:, items])
        yield replace(planted, design=narrower, items=renumbered(planted.items, items))
    for tests in islice(filter(None, _without_a_part(range(design.tests))), 4 * COARSE_TRIES):
        shorter = ks.MatrixDesign(matrix[tests, :])
        threshold = planted.threshold and min(planted.threshold, shorter.weight + 1)
        yield PlantedCase(shorter, planted.items, renumbered(planted.flips, tests), threshold)


def _smaller_codes(planted: PlantedCase, design: ks.KautzSingleton) -> Iterator[PlantedCase]:
    q, k, n, size = design.q, design.k, design.n, design.items

    def moved(
        new_q: int, new_k: int, layers: Sequence[int], items: int, usual: bool = False
    ) -> Iterator[PlantedCase]:
        def symbol(x: int) -> int:  # Large symbols stay large.
            return max(0, new_q - (q - x)) if 2 * x > q else x % new_q

        kept = (design.points[layer] for layer in layers)
        points: list[Point] = [INFINITY if x == INFINITY else symbol(x) for x in kept]
        try:
            smaller = ks.KautzSingleton(
                new_q,
                new_k,
                len(layers),
                items=min(items, new_q**new_k),
                points=None if usual else points,
                modulus=design.modulus if new_q == q else None,
            )
        except ks.InputError:
            return
        place = {layer: j for j, layer in enumerate(layers)}
        flips = {place[t // q] * new_q + symbol(t % q) for t in planted.flips if t // q in place}
        by_digits = [from_digits([*map(symbol, digits(i, q, new_k))], new_q) for i in planted.items]
        lowered = planted.threshold and max(0, planted.threshold - n + len(layers))
        for chosen in (planted.items, by_digits):
            within = tuple(dict.fromkeys(min(item, smaller.items - 1) for item in chosen))
            for threshold in (
                planted.threshold and min(planted.threshold, len(layers) + 1),
                lowered,
            ):
                yield PlantedCase(smaller, within, tuple(sorted(flips)), threshold)

    every = range(n)
    # First bring a long design down, since every other try on it is slow.
    for length in _lower(n):
        for layers in (every[:length], every[n - length :]):
            yield from moved(q, min(k, length), layers, size)
    nearer = (order_at_most(limit, field_kind(q) or "") for limit in _lower(q))
    for lower in dict.fromkeys([2, 3, 4, 5, 7, 8, 9, 16, *filter(None, nearer)]):
        for new_k in {k, dimension(lower, size)} if lower < q else ():
            layers = every[: min(n, lower + 1)]
            yield from moved(lower, new_k, layers, size)
            yield from moved(lower, new_k, layers[:lower], size, usual=True)
    for lower in _lower(k):
        yield from moved(q, lower, every, size)
    for fewer in _without_a_part(every) if n <= 64 else ():
        yield from moved(q, k, fewer, size)
    for items in (max(planted.items, default=0) + 1, *_lower(size)):
        yield from moved(q, k, every, min(items, size))
    yield from moved(q, k, every, size, usual=True)
