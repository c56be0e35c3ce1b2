"""Drawing a request's numbers: a field, a class on each axis, and a size within each class."""

from itertools import islice
from math import ceil
from typing import Self

from ....catalog.fields import field_kind
from ..scope import largest_order
from ..suite import Suite
from .axes import AXES
from .feasible import OUTCOME_AXES, PLAIN_STEPS, Region
from .kinds import Sketch
from .least import MOST_DEFECTIVES, MOST_DIGITS, Classes, Wish

CHEAP_STEPS = 30_000
STEPS_A_NUMBER = 50  # To write, read and check one number of a message.
USUAL_ANSWER = 3000
BASE_AXES = {"decoder", "field", "q", "p", "degree"}  # A drawing begins with these.


def bulk(space: Region, wish: Wish, sketch: Sketch) -> int:
    """Add to a plain loop's steps the length of the messages, and the tables of faster code."""
    if space.op == "column":
        return space.steps(sketch) + STEPS_A_NUMBER * sketch.n
    tests, most_tests = space.kind.tests(sketch), max(2**24, 8 * largest_order(space.declared))
    numbers = space.positives(wish, sketch) + wish.found(sketch)
    is_scan = space.op == "decode" and sketch.items <= space.most_scanned
    matrix = sketch.items * sketch.n * min(sketch.q, sketch.items, 2**16) // 2**10 if is_scan else 0
    return (
        space.steps(sketch) + STEPS_A_NUMBER * numbers + CHEAP_STEPS * tests // most_tests + matrix
    )


def _ordinary_steps(space: Region) -> int:
    return max(PLAIN_STEPS, space.most_steps // 64) if space.op == "decode" else PLAIN_STEPS // 4


class Drawing:
    """A wish that grows at random, with the least request that fulfils it, within a budget."""

    def __init__(
        self, suite: Suite, space: Region, wish: Wish, sketch: Sketch, budget: int
    ) -> None:
        self.suite, self.space, self.wish, self.sketch = suite, space, wish, sketch
        self.budget = max(budget, 2 * self.bulk)

    @classmethod
    def of(cls, suite: Suite, space: Region, goal: Classes) -> Self | None:
        """Begin in a field where the goal is cheap, or else in one of the cheaper of a few."""
        rng, wish, bases = suite.rng, Wish().having(*goal), space.suiting(goal)
        kind = rng.choice(["prime", *suite.declared.fields])
        bases = sorted(rng.sample(bases, len(bases)), key=lambda base: field_kind(base[0]) != kind)
        budget = round(CHEAP_STEPS * (_ordinary_steps(space) / CHEAP_STEPS) ** rng.random() ** 1.5)

        def cheapest(wish: Wish) -> Self | None:
            found: list[Self] = []
            for sketch in islice(filter(None, (space.allowed(wish, *base) for base in bases)), 8):
                found.append(cls(suite, space, wish, sketch, budget))
                if found[-1].bulk <= budget:
                    break
            # Always to take the very cheapest would be to try only the least q of a class.
            enough = max(budget, 3 * min((drawing.bulk for drawing in found), default=0))
            return next((drawing for drawing in found if drawing.bulk <= enough), None)

        # Up to q items have constant polynomials, which are the cheapest but show the least.
        if "q" in space.axes and rng.random() < 0.9:
            drawing = cheapest(wish.at_least("digits", 2))
            if drawing and drawing.bulk <= max(budget, PLAIN_STEPS // 2):
                return drawing
        return cheapest(wish)

    @property
    def bulk(self) -> int:
        return bulk(self.space, self.wish, self.sketch)

    @property
    def is_ordinary(self) -> bool:
        """Whether it is far from the dearest that may be asked, in its work and in its length."""
        numbers = self.space.positives(self.wish, self.sketch) + self.wish.found(self.sketch)
        return numbers <= USUAL_ANSWER and self.bulk <= _ordinary_steps(self.space)

    def complete(self, freedom: float) -> None:
        """Make each choice that is still open with this chance. The others stay at their least."""
        rng, q = self.suite.rng, self.sketch.q
        if field_kind(q) == "prime" and rng.random() < 0.6:
            limit = min(rng.choice([q, rng.randint(q, 2 * q)]), largest_order(self.suite.declared))
            self._granted(self.wish, self.suite.prime_below(limit))
        # A scan shows the most if N takes up whatever the other sizes leave of the budget.
        last = {"N", "digits"} if self.space.scans(self.sketch) and rng.random() < 0.6 else set()
        axes = [axis for axis in self.space.axes if axis not in last | BASE_AXES]
        for axis in rng.sample(axes, len(axes)):
            # Most classes of outcomes are extremes, so most outcomes are left as they come.
            chance = freedom / 4 if axis in OUTCOME_AXES - {"misses"} else freedom
            if rng.random() < chance and all(each.axis != axis for each in self.wish.classes):
                classes = rng.sample(AXES[axis], len(AXES[axis]))
                any(self._granted(self.wish.having(each)) for each in classes)
        largest = self._largest_sizes()
        for axis in (axis for axis in rng.sample(axes, len(axes)) if axis in largest):
            low, high = max(1, self.wish.low[axis]), min(self.wish.high[axis], largest[axis])
            while low <= high and rng.random() < freedom:
                size = self.suite.spread(low, high)
                high = 0 if self._granted(self.wish.at_least(axis, size)) else size - 1
        if last and rng.random() < freedom:
            affordable = self.sketch.items * self.budget // self.bulk
            most = min(largest["N"], self.wish.high["N"], affordable)
            sizes = (self.suite.spread(most >> j + 1, most >> j) for j in range(4))
            any(self._granted(self.wish.at_least("N", size)) for size in sizes)
        if self.sketch.decoder and rng.random() < 0.7:
            self._add_layers()

    def _largest_sizes(self) -> dict[str, int]:
        """Fast code often fails at its very limits, so a size is drawn right up to those."""
        space, q, (_, low, high, _) = self.space, self.sketch.q, self.wish
        is_scan = space.scans(self.sketch)
        return {
            "k": min(q + 1, space.declared.max_k or MOST_DIGITS, MOST_DIGITS),
            "n": min(q + 1, space.most_layers) if "q" in space.axes else space.most_layers,
            "N": min(
                space.most_scanned if is_scan else space.declared.max_items,
                q ** min(high["k"], high["digits"], MOST_DIGITS),
            ),
            "defectives": min(MOST_DEFECTIVES, max(q, 2 * low["defectives"])),
            "sharing": 2 * low["sharing"],
            "misses": 4 * low["misses"],
        }

    def _add_layers(self) -> None:
        """In a large design, only about log N layers keep most of the items out of the answer."""
        sketch, wish = self.sketch, self.wish
        if not sketch.is_unscanned and sketch.items > min(USUAL_ANSWER, wish.high["answer"]):
            negative = max(0.3, 1 - sketch.defectives / sketch.q)
            n = ceil((wish.low["misses"] + min(24, sketch.items.bit_length())) / negative)
            self.budget = max(self.budget, min(8 * self.bulk, self.space.most_steps // 2))
            any(self._granted(wish.at_least("n", n // part)) for part in (1, 2, 4))

    def _granted(self, wish: Wish, q: int | None = None) -> bool:
        sketch = self.space.allowed(wish, q or self.sketch.q, self.sketch.decoder)
        if sketch is None or bulk(self.space, wish, sketch) > self.budget:
            return False
        self.wish, self.sketch = wish, sketch
        return True
