"""The paper's own regime: large planned designs, with far more defectives than disjunctness allows.

Fast code changes its method at such sizes, to chunks, threads, prefilters or fixed buffers. A scan
is dear, so each outcome holds as many probes as it can.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import ceil, log
from typing import NamedTuple

import kautz_singleton as ks
from kautz_singleton.spec.construction import INFINITY, dimension

from ....catalog.fields import order_at_most, other_moduli
from ..answers import LONGEST_ANSWER, disjunctness
from ..scope import FULLY_PROBED_ITEMS, largest_order, within
from ..suite import SCAN_BUDGET, Suite

MOST_ITEMS = 2**32 + 2**20
LONG_ANSWER = 2**20 + 100
# What `ks-ref plan` gives for N = 10^6, d = 100 and an error of 1%, without noise and with 5%.
PLANS = [(125, 3, 31), (193, 3, 53)]


class Aim(NamedTuple):
    """A design to aim for. An unusual one has whatever other points and moduli were declared."""

    share: float  # Of the largest N.
    q: int
    field: str
    more_layers: int = 0
    unusual: bool = False


SHAPES = [
    Aim(1, 131, "prime"),
    Aim(0.99, 256, "binary", unusual=True),
    Aim(0.98, 81, "extension", unusual=True),
    Aim(1 / 2, 300, "prime", more_layers=50, unusual=True),
    Aim(1 / 4, 23, "prime"),
    Aim(1 / 16, 1009, "prime"),
    Aim(1 / 16, 729, "extension"),
    Aim(1 / 32, 1024, "binary"),
    Aim(1 / 32, 16, "binary"),
]


def planned_designs(suite: Suite) -> None:
    """Planned designs up to max_scan_items: many defectives, noise and long answers."""
    declared, suite = suite.declared, replace(suite, longest_scan=LONGEST_ANSWER)
    if "decode" not in declared.ops or "kautz-singleton" not in declared.designs:
        return
    most = min(declared.scan_limit, FULLY_PROBED_ITEMS)
    designs = sorted(dict.fromkeys(_designs(suite, most)), key=lambda design: design.items)
    designs = [design for design in designs if not declared.adjusts or suite.may_decode(design)]
    for design in designs:
        for _ in range(1 + suite.effort // 5):
            for ask in LargeOutcomes(suite, design, design.q).outcomes():
                ask()
    if not designs:
        return
    largest = designs[-1]
    q, k, n = largest.q, largest.k, largest.n
    LargeOutcomes(suite, largest, q).long_answer()
    everything = suite.design(q, k, k, min(largest.items, LONG_ANSWER))
    suite.decode(everything, (), range(everything.tests), thresholds=[k])
    if (items := min(declared.scan_limit, MOST_ITEMS)) > most:
        LargeOutcomes(suite, suite.design(q, dimension(q, items), n + 8, items), q).edges()


def planned_code(q: int, items: int) -> ks.KautzSingleton:
    """Return a design with as many layers as a plan has: each one clears half of the items."""
    k = dimension(q, items)
    return ks.KautzSingleton(q, k, max(k, min(q, items.bit_length() + 4)), items=items)


def _designs(suite: Suite, most: int) -> Iterator[ks.KautzSingleton]:
    """Yield the designs of SHAPES and PLANS, or the nearest that were declared."""
    declared, budget = suite.declared, 40 * SCAN_BUDGET
    designs = [design for shape in SHAPES if (design := _shaped(suite, shape, most))]
    if most >= 10**6:
        designs += [suite.design(q, k, n, 10**6) for q, k, n in PLANS if suite.orders([q])]
    for design in designs:
        if declared.max_scan_items is None:  # It may be a plain scan in a slow language.
            design, budget = suite.scannable(design, design.items, budget), 4 * SCAN_BUDGET
        yield design


def _shaped(suite: Suite, shape: Aim, most: int) -> ks.KautzSingleton | None:
    declared, items = suite.declared, int(most * shape.share)
    if items < most:  # Make it no round number.
        items -= suite.rng.randrange(1 + items // 50)
    kind = shape.field if shape.field in declared.fields else min(declared.fields, default="")
    if not items or not (q := _order(suite, shape.q, kind, items)):
        return None
    code = planned_code(q, min(items, q ** min(q, 64)))
    n, modulus = min(q, code.n + shape.more_layers), None
    points = list(suite.points(q, n) if shape.unusual else range(n))
    if shape.unusual and declared.points == "any-with-infinity":
        points[suite.rng.randrange(len(points))] = INFINITY
    if shape.unusual and declared.moduli == "any":
        modulus = next(other_moduli(q), None)
    return suite.design(q, code.k, points, code.items, modulus)


def _order(suite: Suite, near: int, kind: str, items: int) -> int | None:
    """Return the declared order that is nearest to `near`, of those that reach the most items."""
    most = min(largest_order(suite.declared), 2**16)
    limits = {near, *(int(near * 1.2**j) for j in range(-25, 25))}
    orders = suite.orders(order_at_most(min(limit, most), kind) for limit in limits)

    def fitness(q: int) -> tuple[bool, int, float]:
        code = planned_code(q, max(1, min(items, q ** min(q, 64))))
        design = suite.design(q, code.k, code.n, code.items)
        fits = within(design.tests * q**design.k, suite.declared.max_cells)
        return fits and design.n > design.k, design.items, -abs(log(q / near))

    return max(orders, key=fitness, default=None)


@dataclass
class LargeOutcomes:
    """Outcomes of a design whose layers have q tests each."""

    suite: Suite
    design: ks.Design
    q: int

    @property
    def d(self) -> int:
        """As many defectives as make half of the tests positive, as in a plan."""
        return max(1, min(round(self.q * log(2)), self.design.items // 4))

    def outcomes(self) -> list[Callable[[], None]]:
        return [self.few, self.edges, self.clusters_and_near_misses, self.noise, self.overload]

    def few(self) -> None:
        """Sparse outcomes, for which a decoder may not scan at all."""
        suite, design, n = self.suite, self.design, self.design.weight
        for d in (0, min(self.d, disjunctness(design))):
            suite.decode(design, suite.sample(design.items, d), thresholds=[n, n + 1])
        # One item just reaches a low threshold, and the other lacks one test more.
        pair = suite.sample(design.items, 2)
        columns = [suite.rng.sample(tests, n) for tests in design.supports(pair).tolist()]
        lost = {test for j, tests in enumerate(columns) for test in tests[: n // 2 + j]}
        suite.decode(design, pair, lost, thresholds=[n - n // 2])

    def edges(self) -> None:
        """Defectives on both sides of where a block, or a thread's share, is likely to start."""
        items, rng = self.design.items, self.suite.rng
        blocks = [base**j for base in (2, 10, self.q) for j in range(1, dimension(base, items))]
        starts = [*blocks, *((items - 1) // block * block for block in blocks)]
        for threads in (*range(2, 17), 24, 32, 64):
            starts += [items // threads, -(-items // threads)]
        near = sorted({start + step for start in starts for step in (-1, 0)})
        planted = [items - 1, 0, *rng.sample(near, min(len(near), 3 * self.d // 2))]
        self.suite.measure(self.design, planted)
        self.suite.decode(self.design, planted, thresholds=[self.design.weight])

    def clusters_and_near_misses(self) -> None:
        """Neighbouring defectives, and for each layer an item that lacks its test there alone."""
        suite, design, n = self.suite, self.design, self.design.weight
        first, other = (suite.rng.randrange(design.items) for _ in range(2))
        run = [*range(first, first + self.d // 2), *range(other, design.items, self.q)[:4]]
        planted = suite.defectives(design, run)
        clean = ks.measure(design, planted)
        positive, lacking = set(clean), set[int]()
        for layer in suite.sample(n, self.d):
            for tests in design.supports(suite.sample(design.items, 20)).tolist():
                if tests[layer] not in positive and lacking.isdisjoint(tests):
                    lacking.add(tests.pop(layer))
                    positive.update(tests)
                    break
        suite.decode(design, planted, positive - clean, thresholds=[n - 1])

    def noise(self) -> None:
        """One test in twenty is flipped, and the threshold lets many near misses through."""
        suite, design, n = self.suite, self.design, self.design.weight
        flips = suite.sample(design.tests, design.tests // 20)
        suite.decode(design, suite.sample(design.items, self.d), flips, thresholds=[n - n // 5])

    def overload(self) -> None:
        """So many defectives that thousands of other items are covered."""
        suite, design = self.suite, self.design
        planted = suite.sample(design.items, round(-self.q * log(1 - self._share(3000))))
        suite.decode(design, planted, thresholds=[design.weight])

    def long_answer(self) -> None:
        """Every layer has the same number of positive tests, so the answer is surely long."""
        suite, q, n = self.suite, self.q, self.design.weight
        count = ceil(q * self._share(110_000))
        positives = [layer * q + symbol for layer in range(n) for symbol in suite.sample(q, count)]
        suite.decode(self.design, (), positives, thresholds=[n])

    def _share(self, covered: int) -> float:
        """Return the share of positive tests at which about so many items are covered."""
        return float(min(covered / self.design.items, 1 / 2) ** (1 / self.design.weight))
