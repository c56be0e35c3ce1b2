"""Cases for the decoders: crowded outcomes, narrow counters, and the edges of a scan."""

from kautz_singleton.spec.construction import INFINITY, Point, dimension

from ....catalog.fields import field_kind, order_at_most
from ..answers import MAX_SCANNED_ENTRIES
from ..scope import LEAST_UNSCANNED_ITEMS, MOST_INTERPOLATIONS, interpolates
from ..suite import Suite, edges


def near_misses(suite: Suite) -> None:
    """An item that lacks exactly one test, for a decoder that skips a layer."""
    for q in suite.smallest_orders(2, least=9) + suite.smallest_orders(1, least=67):
        for k in (1, 2, 3):
            design = suite.scannable(suite.design(q, k, q), q**3 if q < 20 else 150)
            (item,) = suite.sample(design.items, 1)
            for test in sorted(design.column(item)) if k < 3 or q < 20 else ():
                suite.decode(design, [item], [test], thresholds=[design.n, design.n - 1])

    # One item is just at each threshold and one just below, in case it passes through a ratio.
    for q in suite.smallest_orders(1, least=49) if "threshold" in suite.declared.decoders else ():
        for design in (suite.design(q, 1, n, 2) for n in (22, 25, 49)):
            for least in range(1, design.n):
                tests = [layer * q + item for item in (0, 1) for layer in range(least - item)]
                suite.decode(design, (), tests, thresholds=[least])


def overloads(suite: Suite) -> None:
    """Outcomes beyond the disjunct regime: crowded, noisy or inconsistent."""
    for q in suite.smallest_orders(6, least=5) + suite.orders([16, 31, 32, 37, 64, 67]):
        for _ in range(2 * suite.effort):
            k = suite.rng.choice([2, 3])
            points = suite.points(q, suite.rng.randint(k, 9))
            design = suite.scannable(suite.design(q, k, points), suite.rng.randint(20, 700))
            t, n = design.tests, design.n
            for d in sorted({1, 2, (n - 1) // (k - 1), (n - 1) // (k - 1) + 1, q // 2, q, 2 * q}):
                planted = suite.sample(design.items, d)
                suite.measure(design, planted)
                suite.decode(design, planted)
                suite.decode(design, planted, suite.sample(t, suite.rng.choice([1, 2, t // 10])))
            for share in (2, 5, 8, 9):
                suite.decode(design, (), suite.sample(t, t * share // 10))
            for layer in (0, n - 1):  # One layer has no positive test, or only one.
                others = [test for test in range(t) if test // q != layer]
                suite.decode(design, (), others)
                suite.decode(design, (), [*others, layer * q + q - 1])
            for test in (0, t - 1):
                suite.decode(design, (), set(range(t)) - {test})


def many_layers(suite: Suite) -> None:
    """Large n: narrow counters, masks of layers, test numbers past a word."""
    lengths = [2**bits + step for bits in (3, 4, 5, 6, 7, 8) for step in (-1, 0, 1)] + [300]
    for n in sorted({*lengths, min(suite.declared.max_layers, 300)}):
        fitting = suite.smallest_orders(20, least=n)
        for q in [q for q in fitting if field_kind(q) != "extension"][:1] or fitting[:1]:
            design = suite.design(q, 2, n)
            suite.columns(design, [design.items - 1, *suite.sample(design.items, 2)])
            suite.measure(design, [design.items - 1, 0])
            small = suite.scannable(design, q + 20)
            item, w = small.items - 1, small.n
            tests = sorted(small.column(item))
            suite.decode(small, [item, 0], thresholds=[w, w // 2, 1])
            for flips in (tests[-1:], tests[:1], tests[1:], tests[:256]):
                suite.decode(small, [item], flips, thresholds=[w - 1])

    # Only the last of many layers has a default point, or a test number, that outgrows a word.
    for q in suite.orders([1291, 2**10, 4099, 46349, order_at_most(2**16, "prime")]):
        if q < 5000 or "column" in suite.declared.ops:
            design = suite.design(q, 3 if q < 5000 else 2, q)
            suite.columns(design, [design.items - 1])
            if q < 2000:
                suite.measure(design, [design.items - 1, 1])
    if "column" in suite.declared.ops:
        for q in suite.orders([order_at_most(suite.declared.max_order, "prime")]):
            design = suite.design(q, 2, min(q, suite.declared.max_layers, 70_000))
            suite.columns(design, [design.items - 1])

    # Test numbers past 2^24, and more than 2^16 positive tests.
    for q in suite.orders([order_at_most(min(2**16, suite.declared.max_order), "prime")]):
        design = suite.design(q, 1, 300, 257)
        suite.measure(design, [1, 2])
        suite.decode(suite.scannable(design, 4), [1, 2], thresholds=[design.n])
    for q in suite.smallest_orders(1, least=257):
        design = suite.design(q, 1, 257, min(257, max(1, suite.max_scanned)))
        suite.measure(design, range(257))
        suite.decode(design, range(257), thresholds=[design.n])


def all_limits(suite: Suite) -> None:
    """Every declared limit at once, for buffers that are one entry too short."""
    # The longest code of each largest field, in which the last item takes the last test.
    declared = suite.declared
    for q in suite.largest_orders(1290):
        points: list[Point] = [*range(q)]
        if declared.points == "any-with-infinity":
            points.append(INFINITY)
        design = suite.design(q, min(declared.max_k or 3, 64), points)
        suite.columns(design, [design.items - 1, q - 1])
        suite.measure(design, [design.items - 1, q - 1, *suite.sample(design.items, 3)])
        small = suite.scannable(suite.design(q, 2, points[:300]), 2 * q)
        suite.decode(small, [small.items - 1], thresholds=[0, 1, small.n])


def many_defectives(suite: Suite) -> None:
    """So many defectives that a narrow count of them wraps."""
    for q in suite.orders([17, 32, 257]) or suite.largest_orders(400):
        design = suite.design(q, 3, 3)
        for d in (15, 16, 17, 33, 65, 127, 128, 129, 255, 256, 257, 512, 1025, 4097):
            suite.measure(design, suite.sample(design.items, d))
            suite.measure(design, range(0, d * q, q))  # All of these share test 0.
        if q > 256:
            suite.measure(design, range(0, 2**16 * q, q))
            # Here the last few defectives still add tests, so none may be dropped.
            for d in (17, 65, 256):
                suite.measure(design, range(d))
        small = suite.scannable(suite.design(q, 2, q if q < 100 else 40), 1000)
        for d in (8, 9, 16, 17, 31, 33):
            suite.decode(small, suite.sample(small.items, d))
    for q in suite.largest_orders(2**13)[:1]:
        design = suite.design(q, 1, 2)
        for d in (255, 256, 257, 1025, 4097):
            suite.measure(design, suite.sample(design.items, d))
            small = suite.scannable(design, d + 9)
            suite.decode(small, suite.sample(small.items, d))


def scans(suite: Suite) -> None:
    """Defectives at the edges of a scan, of its blocks, and of their decimal order."""
    most = min(suite.max_scanned, MAX_SCANNED_ENTRIES // 9, 70_000 * suite.effort)
    sizes = {2**bits + step for bits in range(3, 18) for step in (0, 1)} | {63, 100, 1001, 10_000}
    for q in suite.smallest_orders(1, least=41) or suite.largest_orders(400):
        for items in sorted({size for size in sizes if size < most} | {most} - {0}):
            k = dimension(q, items)
            design = suite.design(q, k, max(2, 2 * k - 1), items)
            last = design.items - 1
            suite.decode(design, [0, last])
            suite.decode(design, (), range(design.tests), thresholds=[design.n])
            if items < 2000:
                suite.decode(design, [9, 10, 99, 100, last - 1])
                suite.decode(design, (), (), thresholds=[0])
        if most:
            for item in (2**bits for bits in range(6, most.bit_length())):
                suite.decode(design, [item - 1, item])


def unscannable(suite: Suite) -> None:
    """N too large to scan, where the distance of the code fixes the answer."""
    most = suite.max_scanned
    large = [
        q
        for q in suite.largest_orders() + suite.largest_orders(2**16)
        if field_kind(q) != "extension"
    ]
    fields = suite.orders([251, 256, 1291, 46349, *large]) or suite.largest_orders(400)
    if not interpolates(suite.declared):  # It may scan: ask little.
        for q in fields[:1] if most > 70_000 else ():
            k = dimension(q, most)
            suite.decode(design := suite.design(q, k, k, most), [design.items - 1], (), [design.n])
        return
    for q in fields:
        for items in sorted({min(most, size) for size in (q**2, q**3, 2**54, 2**65, 2**130, most)}):
            k = dimension(q, items)
            if items < LEAST_UNSCANNED_ITEMS or k > min(q, 300):
                continue
            d = max(d for d in (1, 2, 3) if d == 1 or d**k <= MOST_INTERPOLATIONS)
            design = suite.design(q, k, suite.points(q, d * (k - 1) + 2), items)
            n, last = design.n, design.items - 1
            for item in [number for number in edges(design.items) if number > 2**30] or [last]:
                suite.decode(design, [item, *suite.sample(design.items, d - 1)], (), [n])
            suite.decode(design, [last, 0, last // 11][:d], (), [n, n - 1])
            suite.decode(design, [], (), [n])
            suite.decode(design, [last], [min(design.column(last))], [n, n - 1])
            suite.decode(design, [last], suite.sample(design.tests, 1), [n])
