"""Cases whose order matters, and random ones."""

from itertools import islice

from kautz_singleton import KautzSingleton
from kautz_singleton.spec.construction import INFINITY

from ....catalog.fields import field_kind, orders_up_to, other_moduli
from ..suite import Suite


def state(suite: Suite) -> None:
    """Requests that differ in one thing only, for caches and reused buffers."""

    def visit(design: KautzSingleton) -> None:
        items = [design.q + 3, 2 * design.q + 5, design.items - 1]
        suite.columns(design, items)
        suite.measure(design, items)
        suite.decode(design, items[:1], thresholds=[2, 3])
        suite.decode(design, (), [test for test in range(design.tests) if test % 5], thresholds=[3])

    orders = suite.smallest_orders(3, least=7) + suite.orders([16])
    for q, next_q in zip(orders, orders[1:] + orders[:1], strict=True):
        items = min(q * q, 49, max(1, suite.max_scanned))
        base = suite.design(q, 2, 4, items)
        twins = [
            suite.design(q, 2, 4, items - 9),
            suite.design(q, 3, 4, items),
            suite.design(q, 3, 4, min(2 * q * q, max(1, suite.max_scanned))),
            suite.design(q, 2, 5, items),
            suite.design(next_q, 2, 4, items),
            suite.design(q, 2, [0, 1, 3, 2], items),
            suite.design(q, 2, [0, 1, 2, 4], items),
            suite.design(q, 2, [0, 1, 2, INFINITY], items),
            *(suite.design(q, 2, 4, items, modulus) for modulus in islice(other_moduli(q), 1)),
        ]
        for twin in twins:
            for design in (base, twin, base):
                visit(design)
        for planted in ([1, 8], [1, 8], [1, 9], [], [1, 8, 20], [8], [1, 8]):
            suite.measure(base, planted)
            suite.decode(base, planted)

    # Long lists of points that differ only at the end, or only in the middle.
    for q in suite.smallest_orders(1, least=71):
        for n, place in [(9, 8), (17, 16), (33, 32), (65, 64), (65, 31)]:
            for last in (place, q - 1, place):
                points = [last if layer == place else layer for layer in range(n)]
                suite.columns(suite.design(q, 2, points, 2 * q), [q + 1])

    # More designs than a small cache holds, and then the same ones again.
    for q in suite.smallest_orders(1, least=11):
        crowd = [suite.design(q, 2, n, items) for n in (2, 3, 4, 5) for items in range(90, 108)]
        for design in crowd + crowd[::7]:
            suite.columns(design, [design.items - 1])
            suite.decode(design, [design.items - 1])


def at_random(suite: Suite) -> None:
    """Random inputs in designs of middling size."""
    rng, orders = suite.rng, suite.orders(orders_up_to(130))
    orders = [q for q in orders if q not in (81, 121, 125) or suite.effort > 1]
    for _ in range(40 * suite.effort if orders else 0):
        q = rng.choice(orders)
        n = rng.randint(2, 14)
        design = suite.design(
            q, rng.randint(2, 6), rng.choice([range(min(n, q)), suite.points(q, n)])
        )
        suite.columns(design, suite.sample(design.items, 30))
        small = suite.scannable(design, rng.randint(1, 1500 if field_kind(q) == "prime" else 150))
        for _ in range(6):
            suite.measure(design, suite.sample(design.items, rng.randint(2, 12)))
            flips = suite.sample(small.tests, rng.choice([0, 0, 1, 5]))
            suite.decode(small, suite.sample(small.items, rng.randint(1, q)), flips)
