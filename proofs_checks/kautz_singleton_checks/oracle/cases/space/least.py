"""The least request that has some wished classes, for a given q and decoder.

For the classes of a design this is exact. For those of an outcome, it is the least design in which
planted items, with further positive tests, can be expected to give them.
"""

from math import ceil
from typing import NamedTuple

from kautz_singleton.designs.design import MAX_LAYERS

from ..answers import LONGEST_ANSWER
from ..scope import MAX_LEVELLED_ITEMS, MOST_INTERPOLATIONS, MOST_UNSCANNED_DEFECTIVES
from . import axes as on
from .axes import AXES, UNBOUNDED, Class, digit_count
from .kinds import Kind, Sketch

MOST_DEFECTIVES = 5000
MOST_DIGITS = 257
# The least and the greatest share of the tests that is positive.
SHARES = {
    on.NO_POSITIVES: (0, 0),
    on.SPARSE: (0, 1 / 4),
    on.HALF_FULL: (1 / 3, 3 / 4),
    on.DENSE: (4 / 5, 1),
    on.ALL_POSITIVE: (1, 1),
}

Classes = tuple[Class, ...]


class Wish(NamedTuple):
    """Some classes that a request is to have, and the range that this leaves to each size."""

    classes: Classes = ()
    low: dict[str, int] = dict.fromkeys(AXES, 0)
    high: dict[str, int] = dict.fromkeys(AXES, UNBOUNDED)
    shares: tuple[float, float] = (0, 1)

    def having(self, *more: Class) -> "Wish":
        classes, low, high, shares = self
        for each in more:
            if each.low is not None:
                low = low | {each.axis: max(each.low, low[each.axis])}
                high = high | {each.axis: each.high}
            shares = SHARES.get(each, shares)
        return Wish(classes + more, low, high, shares)

    def at_least(self, axis: str, size: int) -> "Wish":
        return self._replace(low=self.low | {axis: max(size, self.low[axis])})

    @property
    def passes_all(self) -> bool:
        """Whether every item is in the answer."""
        is_full = on.ALL_POSITIVE in self.classes and on.NO_ITEM_PASSES not in self.classes
        return is_full or on.ANY_ITEM_PASSES in self.classes

    def found(self, sketch: Sketch) -> int:
        """Return how many items, at least, are measured or found."""
        return sketch.items if self.passes_all else max(sketch.defectives, self.low["answer"])


def least(wish: Wish, kind: Kind, sketch: Sketch, unscanned: range) -> Sketch | None:
    """Raise each number of a sketch as far as the wish and the other numbers ask, until all rest.

    A decoding skips the sizes in `unscanned`. Above them it may be sent only sparse outcomes.
    """
    blocks = {each for each in wish.classes if each.axis == "last block"}
    if on.EVERY_WORD in wish.classes and blocks - {on.WHOLE_BLOCK}:
        return None  # N and k would chase each other up to their limits.
    while True:
        before, d = sketch, _defectives(wish, kind, sketch)
        items = _items(wish, kind, sketch, d)
        items = unscanned.stop if items in unscanned else items
        k, n = _code(wish, kind, sketch, d, items)
        sketch = Sketch(sketch.decoder, sketch.q, k, n, items, d, items >= unscanned.stop)
        if not _is_within(wish, kind, sketch):
            return None
        if sketch == before:
            shapes = {each for each in wish.classes if each.axis in ("top digit", "length")}
            has_shape = shapes.issubset(on.shape_classes(sketch.q, k, n, items))
            return sketch if has_shape and _has_an_outcome(wish, kind, sketch) else None


def _defectives(wish: Wish, kind: Kind, sketch: Sketch) -> int:
    wanted, low, _, (least_share, _) = wish
    d = max(sketch.defectives, low["defectives"], low["sharing"], 2 if on.GIVES_UP in wanted else 0)
    if sketch.is_clean or kind.decodes_itself(sketch) or sketch.row.choose:
        d = max(d, low["answer"])  # Only planted items make such an answer long.
    if sketch.is_clean and (least_share or on.SPARSE in wanted):
        d = max(d, 1, ceil(least_share * sketch.q))
    return d


def _items(wish: Wish, kind: Kind, sketch: Sketch, d: int) -> int:
    (wanted, low, _, (_, most_share)), q = wish, sketch.q
    items = max(sketch.items, kind.least_items, d, low["N"], low["answer"], _to_share(wish, q))
    digits = max(low["digits"], low["item"], 2 if on.GIVES_UP in wanted else 1)
    if on.TRUNCATED in wanted:
        digits, items = max(digits, sketch.k), items + 1 if items == q**sketch.k else items
    if digits > 1:
        items = max(items, q ** (digits - 1) + 1)
    if on.EVERY_WORD in wanted:
        items = max(items, q**sketch.k)
    if 0 < most_share < 1 and low["answer"] > most_share * q:  # Each layer thins the answer out.
        items = max(items, low["answer"] * ceil(2 / most_share) ** sketch.n)
    for block in (each for each in wanted if each.axis == "last block"):
        nearby = [items, items + 1, items + 2, items + -(items % q) % 64]
        nearby += [items + -items % q + more for more in (0, 1, 2, 64)]
        items = min((N for N in nearby if on.block_class(q, N) is block), default=UNBOUNDED + 1)
    return items


def _to_share(wish: Wish, q: int) -> int:
    """One test holds one item of each block of q."""
    return (wish.low["sharing"] - 1) * q + 1


def _code(wish: Wish, kind: Kind, sketch: Sketch, d: int, items: int) -> tuple[int, int]:
    (wanted, low, _, _), q, k = wish, sketch.q, sketch.k
    n = max(sketch.n, low["n"], low["misses"] + 1, q if on.EVERY_POINT in wanted else 1)
    if on.SPARSE in wanted or on.HALF_FULL in wanted or on.DENSE in wanted:
        n = max(n, ceil(8 / q))
    if "k" in kind.axes:
        spare = 1 if on.SPARE_DIGITS in wanted else 0
        k = max(k, low["k"], digit_count(q, items) + spare, n if on.SHORTEST in wanted else 1)
    if "length" in kind.axes:
        n = max(n, k + 1 if on.LONGER in wanted else k)
    if kind.decodes_itself(sketch) and low["answer"] > 1 and k > 2:  # With fewer it would give up.
        n = max(n, 8)
    if sketch.is_clean:  # The code's distance must rule out every other item.
        n = max(n, d * (k - 1) + 1 + low["misses"])
    return k, n


def _is_within(wish: Wish, kind: Kind, sketch: Sketch) -> bool:
    q, high = sketch.q, wish.high
    points = q + 1 if on.AT_INFINITY in wish.classes else q
    return (
        sketch.k <= min(high["k"], MOST_DIGITS)
        and sketch.n <= min(high["n"], points if "q" in kind.axes else MAX_LAYERS)
        and sketch.defectives <= min(high["defectives"], MOST_DEFECTIVES)
        and sketch.items <= high["N"]
        and (kind.candidates is None or sketch.items <= MAX_LEVELLED_ITEMS // 2)
        and digit_count(q, sketch.items) <= high["digits"]
        and digit_count(q, max(sketch.defectives, _to_share(wish, q))) <= high["item"]
    )


def _has_an_outcome(wish: Wish, kind: Kind, sketch: Sketch) -> bool:
    (wanted, low, high, (_, most_share)), q, d = wish, sketch.q, sketch.defectives
    found = 0 if on.NO_ITEM_PASSES in wanted else wish.found(sketch)
    if sketch.is_unscanned and (d > MOST_UNSCANNED_DEFECTIVES or found != d or low["misses"] > 1):
        return False
    if sketch.is_clean and (d**sketch.k > MOST_INTERPOLATIONS or (on.DENSE in wanted and d >= q)):
        return False
    if sketch.row.choose and (found > sketch.row.most_covered or low["answer"] > q):
        return False
    if kind.decodes_itself(sketch) and sketch.k > 2 and 2 * low["answer"] > q:
        return False
    return (
        low["answer"] <= found <= min(high["answer"], LONGEST_ANSWER)
        and (most_share == 1 or d <= most_share * q)
        and (most_share > 0 or found == 0 or wish.passes_all)
        and (high["sharing"] > 1 or found <= q)
        and not (sketch.is_unscanned and on.NO_ITEM_PASSES in wanted)
    )
