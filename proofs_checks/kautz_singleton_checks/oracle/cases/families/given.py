"""Cases about a design that the user gives. They come one by one, the most varied first."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from math import ceil, log, log1p

import kautz_singleton as ks
from kautz_singleton.designs.levelled import LevelledDesign
from kautz_singleton.protocol.capabilities import Capabilities

from ..answers import LONGEST_ANSWER, disjunctness
from ..case import Case
from ..scope import interpolates
from ..space import inputs
from ..space.feasible import MOST_POSITIVES
from ..space.least import MOST_DEFECTIVES, Wish
from ..suite import Suite, edges
from .at_size import MOST_ITEMS, LargeOutcomes

NUMBERS = 4 * 10**6  # About how many are sent and received for one operation.
SCANNED_ENTRIES = 3 * 10**8  # The same for scans, where max_scan_items promises that they are fast.
MOST_COLUMNS, MOST_MEASUREMENTS, MOST_ROUNDS = 10_000, 500, 25
SHARES = (0.1, 0.25, 0.5, 0.75, 0.9, 0.99)  # Of the tests, that are positive.
USUAL_ANSWER = 20_000


def cases_about(
    given: ks.DesignFile, name: str, op: str, declared: Capabilities, seed: int, deep: bool
) -> Iterator[Case]:
    """Yield the cases of one operation."""
    # The user has chosen this design, so none of our own caps on its length may hold it back.
    layers = max((len(code.points) for code in given.design.codes()), default=1)
    suite = Suite.seeded(replace(declared, max_layers=layers, adjusts=False), name, seed, deep)
    for _ in {"column": _columns, "measure": _measurements, "decode": _decodings}[op](suite, given):
        yield from suite.cases
        suite.cases.clear()


def _affordable(suite: Suite, design: ks.Design, numbers: int, least: int, most: int) -> int:
    """Return how often to exchange so many numbers. Each request repeats an explicit matrix."""
    repeated = design.items * (5 + design.weight) if design.kind == "matrix" else 0
    return suite.effort * max(least, min(most, NUMBERS // (1 + numbers + repeated)))


def _items(suite: Suite, design: ks.Design, count: int) -> list[int]:
    """Return all items if `count` allows, and else the edges and a sample."""
    if design.items <= count:
        return list(range(design.items))
    ends = edges(design.items)
    for code in design.codes()[-1:]:
        powers = [code.field.q**j for j in range(1, min(code.k, 300))] if code.field else []
        ends += [power + step for power in powers for step in (-1, 0) if power < design.items]
    sample = [suite.spread(0, design.items - 1) for _ in range(count // 4)]
    return list(dict.fromkeys([*ends, *sample, *suite.sample(design.items, count)]))[:count]


def _columns(suite: Suite, given: ks.DesignFile) -> Iterator[None]:
    design = given.design
    for item in _items(suite, design, _affordable(suite, design, design.weight, 50, MOST_COLUMNS)):
        suite.columns(design, [item])
        yield


def _filling(design: ks.Design, share: float) -> int:
    """Return about how many defectives make this share of the tests positive, within reason."""
    count = ceil(log(1 - share) / log1p(-min(0.5, (design.weight or 1) / design.tests)))
    return max(1, min(count, MOST_DEFECTIVES, MOST_POSITIVES // (1 + design.weight)))


def _measurements(suite: Suite, given: ks.DesignFile) -> Iterator[None]:
    design, most = given.design, _filling(given.design, 0.9999)
    count = _affordable(suite, design, most * design.weight // 4, 20, MOST_MEASUREMENTS)
    for d in [0, *(suite.spread(1, most) for _ in range(count)), most]:
        suite.measure(design, inputs.items(suite, design, Wish(), d))
        yield
    if "column" not in suite.declared.ops:
        yield from _columns(suite, given)


def _decodings(suite: Suite, given: ks.DesignFile) -> Iterator[None]:
    design, declared, w = given.design, suite.declared, given.design.weight
    is_scanned = design.items <= min(declared.scan_limit, MOST_ITEMS)
    never_scans = isinstance(design, LevelledDesign) or interpolates(declared)
    work = w * (100 if never_scans and not is_scanned else design.items)
    if declared.max_scan_items is not None and is_scanned:
        work = work * NUMBERS // SCANNED_ENTRIES
    usual = list(dict.fromkeys([w, w if given.threshold is None else given.threshold]))
    others = cycle(suite.sample(w + 2, 1000))

    for number in range(_affordable(suite, design, work * 4, 2, MOST_ROUNDS)):
        if is_scanned:  # Long answers are slow, so only the first round has them.
            suite.longest_scan = USUAL_ANSWER if number else LONGEST_ANSWER
        for planted, flips in _outcomes(suite, design, is_scanned):
            thresholds = [*usual, next(others) if is_scanned else w - 1] if number else usual
            suite.decode(design, planted, flips, dict.fromkeys(thresholds))
            yield
        if is_scanned and isinstance(design, ks.KautzSingleton) and design.tests <= MOST_POSITIVES:
            for ask in LargeOutcomes(suite, design, design.q).outcomes():
                ask()
                yield

    # Where nothing else shows a column, each item is decoded from its own.
    singles = MOST_COLUMNS if declared.ops == ("decode",) else 20
    for item in _items(suite, design, _affordable(suite, design, work // 4, 4, singles)):
        suite.decode(design, [item], thresholds=usual)
        yield


def _outcomes(
    suite: Suite, design: ks.Design, is_scanned: bool
) -> Iterator[tuple[tuple[int, ...], set[int]]]:
    """Yield defectives with flipped tests, from no positive test to all."""
    most = design.max_defectives if isinstance(design, LevelledDesign) else disjunctness(design)
    most, t = min(most, _filling(design, 0.99)), design.tests
    takes_any = is_scanned or isinstance(design, LevelledDesign)
    crowds = [most, most + 1, *(_filling(design, share) for share in SHARES)] if takes_any else []
    for d in sorted({0, 1, 2, 3, *crowds}):
        planted = suite.defectives(design, inputs.items(suite, design, Wish(), d))
        yield planted, set()
        yield planted, set(inputs.telling_tests(suite, design, planted)[-1:])
        if takes_any:
            clean = ks.measure(design, planted)
            noise = suite.sample(t, suite.spread(0, min(t // 10, MOST_DEFECTIVES)))
            yield planted, inputs.outcome(suite, design, Wish(), planted, clean) ^ clean ^ {*noise}
    if takes_any and t <= MOST_POSITIVES:
        yield (), set(range(t // (design.weight or 1), t))  # With layers, all but the first.
        yield (), set(range(t)) - {suite.rng.randrange(t)}
        yield (), set(range(t))
