"""Drawing what a request holds besides its numbers: a code, items, and an outcome."""

from collections.abc import Sequence, Set
from math import ceil

import numpy as np

import kautz_singleton as ks
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.fast.arithmetic import arithmetic
from kautz_singleton.fast.columns import NO_TEST
from kautz_singleton.spec.construction import INFINITY, Point
from kautz_singleton.spec.field import from_digits

from ....catalog.fields import random_modulus
from ..suite import Suite, edges
from . import axes as on
from .feasible import MOST_POSITIVES
from .least import Wish

USUAL_POSITIVES = 3000


def field(suite: Suite, wish: Wish, q: int) -> CheckedField:
    usual = CheckedField(q)
    wanted = next((each for each in wish.classes if each.axis == "modulus"), on.CONWAY)
    while wanted is not on.CONWAY:
        modulus = random_modulus(q, 0.25 if wanted is on.FEW_TERMS else 0.75, suite.rng)
        if modulus != usual.modulus and on.modulus_class(modulus) is wanted:
            return CheckedField(q, modulus)
    return usual


def points(suite: Suite, wish: Wish, q: int, n: int) -> list[Point]:
    """Other points lie anywhere, or in a run, or are the default ones but for one change."""
    rng, usual = suite.rng, list[Point](range(n))
    if on.AT_INFINITY in wish.classes:
        others = rng.choice([Wish(), Wish().having(on.OTHER_POINTS)])
        chosen = points(suite, others, q, n - 1) if n > 1 else []
        chosen.insert(rng.choice([0, n, rng.randrange(n)]), INFINITY)
        return chosen
    chosen = usual
    while chosen == usual and on.OTHER_POINTS in wish.classes:
        start, step, way = suite.spread(0, q - 1), rng.choice([1, -1]), rng.randrange(4)
        if way == 0:
            chosen = [(start + step * j) % q for j in range(n)]
        elif way == 1:
            layer = rng.randrange(n)
            chosen = [start if j == layer else layer if j == start else j for j in range(n)]
        else:
            chosen = [*rng.sample(range(q), n)]
    return chosen


def items(suite: Suite, design: ks.Design, wish: Wish, count: int) -> list[int]:
    """Return distinct items: at the ends of words, blocks and threads' shares, and anywhere."""
    rng, end, first, special = suite.rng, design.items, [], []
    if isinstance(design, ks.KautzSingleton):
        end = min(end, design.q ** min(wish.high["item"], design.k))
        ends = [0, 1, design.q - 2, design.q - 1, design.q - 1]
        pattern = rng.choices(rng.sample(ends, rng.randint(1, 5)), k=on.digit_count(design.q, end))
        special += [from_digits(pattern, design.q) % end]
        if together := wish.low["sharing"] or rng.choice([0, 0, 1, 2]):
            first = _in_one_test(suite, design, end, together)
    threads, start = rng.choice([2, 3, 4, 6, 8, 16]), rng.randrange(end)
    share = end * rng.randrange(1, threads) // threads
    special += [end - 1, end - 1, share, max(0, share - 1), rng.choice(edges(end))]
    special += [suite.spread(0, end - 1) for _ in range(3)] + suite.sample(end, 4)
    rng.shuffle(special)
    run = range(start, min(end, start + count)) if rng.random() < 0.2 else ()
    chosen = list(dict.fromkeys([*first, *run, *special, *suite.sample(end, count)]))[:count]
    return rng.sample(chosen, len(chosen))


def _in_one_test(suite: Suite, design: ks.KautzSingleton, end: int, count: int) -> list[int]:
    """Return items that have one symbol in some layer, often a symbol at a reduction's edge."""
    rng, q, F = suite.rng, design.q, design.code.field.specified
    starts = [q * block for block in suite.sample(max(count, end // q), count) if q * block < end]
    symbols = design.supports(starts)[:, [rng.randrange(design.n)]] % q
    wanted, minus_one = np.array([[[rng.choice([0, 0, 1, q - 1, rng.randrange(q)])]], [[F.p - 1]]])
    # The lowest digit is the constant term, so it can make up the difference.
    digits = arithmetic(F).add(wanted, arithmetic(F).multiply(symbols, minus_one))[:, 0].tolist()
    return [item for item in map(sum, zip(starts, digits, strict=True)) if item < end]


def telling_tests(suite: Suite, design: ks.Design, planted: Sequence[int]) -> list[int]:
    """Return some tests of a planted item: in layers that code may treat apart, and in any one."""
    if not planted or not (tests := sorted(design.column(suite.rng.choice(planted)))):
        return []
    points = design.codes()[-1].points if design.codes() else ()
    at_infinity = [tests[points.index(INFINITY) - len(points)]] if INFINITY in points else []
    return list(dict.fromkeys([*at_infinity, tests[0], tests[-1], suite.rng.choice(tests)]))


def outcome(
    suite: Suite, design: ks.Design, wish: Wish, planted: Sequence[int], clean: Set[int]
) -> set[int]:
    """Add to a clean outcome near misses and noise, and as many tests as the wish needs."""
    rng, positive, (least, most) = suite.rng, set(clean), wish.shares
    if most == 0:
        return set()
    for column in design.supports(items(suite, design, Wish(), rng.randrange(4))).tolist():
        tests = [test for test in column if test != NO_TEST]
        tests = rng.choice([tests, tests[::-1], rng.sample(tests, len(tests))])
        positive.update(tests[wish.low["misses"] + rng.choice([0, 1, 1]) :])
    if any(code.field for code in design.codes()) and rng.random() < 0.3:
        positive |= _of_an_absent_item(suite, design)
    if rng.random() < 0.3 and (telling := telling_tests(suite, design, planted)):
        positive ^= {rng.choice(telling), *suite.sample(design.tests, rng.randrange(4))}

    if (length := wish.low["answer"]) and not wish.passes_all:
        length = min(design.items, suite.spread(length, min(wish.high["answer"], 3 * length // 2)))
        if length * design.weight < design.tests or (length < 1000 and rng.random() < 0.6):
            more = suite.sample(design.items, max(0, length - len(planted)))
            positive |= ks.measure(design, more)
        else:
            least = most = max(least, min(most, (length / design.items) ** (1 / design.weight)))
    elif (least, most) == (0, 1):
        most = rng.choice([0, 0, 0.6])
    share = rng.uniform(least, min(most, max(least, USUAL_POSITIVES / design.tests)))
    count = min(ceil(share * design.tests), MOST_POSITIVES)
    if on.DENSE in wish.classes:
        count = min(count, design.tests - 1)
    return positive | _filling(suite, design.tests, count, positive)


def _of_an_absent_item(suite: Suite, design: ks.Design) -> frozenset[int]:
    """Return the tests that an item from N on would have, if the design can hold one."""
    item = design.items + suite.rng.choice([0, suite.spread(0, design.items)])
    try:
        return ks.design_from_json(ks.design_to_json(design) | {"items": str(item + 1)}).column(
            item
        )
    except ks.InputError:
        return frozenset()


def _filling(suite: Suite, tests: int, count: int, positive: set[int]) -> set[int]:
    """Return what makes `count` tests positive. It may spare a run, so that layers differ."""
    rng = np.random.default_rng(suite.rng.getrandbits(64))
    spared = suite.rng.choice([0, 0, tests - count])
    drawn = rng.choice(tests - spared, count, replace=False)
    drawn[drawn >= suite.rng.choice([0, tests, suite.rng.randint(0, tests - spared)])] += spared
    others = [test for test in drawn.tolist() if test not in positive]
    return set(others[: max(0, count - len(positive))])
