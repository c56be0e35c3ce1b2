"""Making a failing case smaller, and the requests before it fewer."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeVar

import kautz_singleton as ks
from kautz_singleton.fast.columns import NO_TEST
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.spec.construction import INFINITY, Point, dimension
from kautz_singleton.spec.field import digits, from_digits

from ..catalog.fields import field_kind, order_at_most
from .answers import Unanswerable, answer
from .cases import Case
from .scope import allows

T = TypeVar("T")


class OutOfTime(Exception):
    """Raised by a test of failure, to end shrinking with the best that was found."""


@dataclass(frozen=True)
class Recipe:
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

    def build(self, like: Case) -> Case:
        """Return the case that asks of this recipe what `like` asked."""
        request, planted = replace(like.request, design=self.design, numbers=self.items), ()
        if request.op == "column" and len(self.items) != 1:
            raise Unanswerable
        if request.op != "decode":
            return Case(like.flag, request, answer(request, planted))
        y = sorted(ks.measure(self.design, self.items) ^ set(self.flips))
        most = request.max_defectives and max(1, len(self.items))
        request = replace(request, numbers=tuple(y), threshold=self.threshold, max_defectives=most)
        return Case(like.flag, request, answer(request, self.items), self.items)


def shrink(case: Case, declared: Capabilities, fails: Callable[[Case], bool]) -> Case:
    """Return a case that still fails, and that no single step of ours makes smaller."""
    if case.invalid:
        return case
    request = case.request
    best = Recipe(request.design, request.numbers, (), None)
    if request.op == "decode":
        flips = ks.measure(request.design, case.planted) ^ set(request.numbers)
        best = Recipe(request.design, case.planted, tuple(sorted(flips)), request.threshold)
    tried, improved, original = set[Recipe](), True, case
    with suppress(OutOfTime):
        while improved:
            improved = False
            for recipe in _smaller(best):
                if recipe in tried or not recipe.size() < best.size():
                    continue
                tried.add(recipe)
                with suppress(Unanswerable, ks.InputError):
                    allowed = allows(declared, replace(request, design=recipe.design))
                    if allowed and fails(smaller := recipe.build(original)):
                        best, case, improved = recipe, smaller, True
                        break
    return case


def fewest(values: Sequence[T], fails: Callable[[Sequence[T]], bool]) -> Sequence[T]:
    """Return a short subsequence that still fails. Its end is the likeliest to matter."""
    with suppress(OutOfTime):
        lengths = (2**j for j in range(len(values).bit_length()))
        values = next((values[-length:] for length in lengths if fails(values[-length:])), values)
        while shorter := next(filter(fails, filter(None, _without_a_part(values))), None):
            values = shorter
    return values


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


def _smaller(recipe: Recipe) -> Iterator[Recipe]:
    if recipe.flips and recipe.design.items * recipe.design.weight < 10**5:
        covered = ks.cover_decode(recipe.design, recipe.flips)
        for item in sorted(covered)[:3] + sorted(covered)[-3:]:  # One item in place of its tests.
            flips = sorted(set(recipe.flips) - recipe.design.column(item))
            yield replace(recipe, items=tuple({*recipe.items, item}), flips=tuple(flips))
    if isinstance(recipe.design, ks.KautzSingleton):
        yield from _smaller_designs(recipe, recipe.design)
    yield from (replace(recipe, items=items) for items in _without_a_part(recipe.items))
    yield from (replace(recipe, flips=flips) for flips in _without_a_part(recipe.flips))
    for item in recipe.items[:8]:
        for lower in (lower for lower in _lower(item) if lower not in recipe.items):
            moved = replace(recipe, items=tuple(lower if i == item else i for i in recipe.items))
            yield moved
            if recipe.flips:  # A flip of one of the item's own tests goes with the item.
                follow = dict(zip(*recipe.design.supports([item, lower]).tolist(), strict=True))
                carried = {follow.get(test, test) for test in recipe.flips} - {NO_TEST}
                yield replace(moved, flips=tuple(sorted(carried)))
    yield from (replace(recipe, threshold=lower) for lower in _lower(recipe.threshold or 0))


def _smaller_designs(recipe: Recipe, design: ks.KautzSingleton) -> Iterator[Recipe]:
    q, k, n, size = design.q, design.k, design.n, design.items

    def moved(
        new_q: int, new_k: int, layers: Sequence[int], items: int, usual: bool = False
    ) -> Iterator[Recipe]:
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
        flips = {place[t // q] * new_q + symbol(t % q) for t in recipe.flips if t // q in place}
        by_digits = [from_digits([*map(symbol, digits(i, q, new_k))], new_q) for i in recipe.items]
        lowered = recipe.threshold and max(0, recipe.threshold - n + len(layers))
        for chosen in (recipe.items, by_digits):
            within = tuple(dict.fromkeys(min(item, smaller.items - 1) for item in chosen))
            for threshold in (recipe.threshold and min(recipe.threshold, len(layers) + 1), lowered):
                yield Recipe(smaller, within, tuple(sorted(flips)), threshold)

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
    for items in (max(recipe.items, default=0) + 1, *_lower(size)):
        yield from moved(q, k, every, min(items, size))
    yield from moved(q, k, every, size, usual=True)
