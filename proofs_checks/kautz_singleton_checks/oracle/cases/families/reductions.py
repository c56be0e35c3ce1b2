"""Operands at the edges of fast arithmetic mod a prime, such as folds and late reduction."""

from math import isqrt

from kautz_singleton import KautzSingleton
from kautz_singleton.spec.field import digits, from_digits

from ....catalog.fields import order_at_most, prime_above
from ....catalog.rings import evaluate
from ..scope import LEAST_UNSCANNED_ITEMS, interpolates, largest_order
from ..space.axes import digit_count
from ..suite import SCAN_BUDGET, Suite


def reductions(suite: Suite) -> None:
    """Products and sums that lie just at a multiple of a prime q, and long sums in a decoder."""
    # The primes beside a power of two, such as Mersenne's and Fermat's, get their own reductions.
    words = [2**bits for bits in range(3, 33)]
    special = suite.orders([*map(prime_above, words), *(order_at_most(w, "prime") for w in words)])
    for q in special * 2 * suite.effort:
        _at_an_edge(suite, q, suite.spread(2, 40))
    for _ in range(200 * suite.effort):
        k = suite.spread(2, 40)
        for q in suite.orders([_filling_a_word(suite, k)]):
            _at_an_edge(suite, q, k)
    for _ in range(30 * suite.effort if suite.declared.decoders else 0):
        _long_sums(suite)


def _filling_a_word(suite: Suite, k: int) -> int | None:
    """Return a prime near a word, or near where one product or a sum of several fills one."""
    rng = suite.rng
    word = 2 ** rng.choice([15, 16, 24, 31, 32, 32, 53, 63, 64, 64])
    limits = [word, isqrt(word), isqrt(word // k), isqrt(word // rng.choice([2, 4, 8, 16]))]
    limit = rng.choice(limits) * rng.choice([1, 1, 2])
    return suite.prime_below(min(limit, largest_order(suite.declared)))


def _at_an_edge(suite: Suite, q: int, k: int) -> None:
    rng, declared = suite.rng, suite.declared
    items = min(declared.max_items, q**k)
    k = digit_count(q, items)
    n = k + (20 if "column" in declared.ops else 2)
    design = suite.design(q, k, suite.points(q, n), items)
    points = [x for x in design.points if isinstance(x, int) and x]
    aimed = [_aimed(suite, design, rng.choice(points)) for _ in range(5)] if points else []
    if declared.ops != ("decode",):
        suite.columns(design, [design.items - 1, *aimed])
    if interpolates(declared) and items > max(LEAST_UNSCANNED_ITEMS, declared.scan_limit):
        shorter = suite.design(q, k, design.points[: k + 2], items)
        suite.decode(shorter, aimed[:1], thresholds=[shorter.n])


def _aimed(suite: Suite, design: KautzSingleton, x: int) -> int:
    """Return an item on which Horner's rule at x meets the edge of a product, and then of a sum."""
    q, rng = design.q, suite.rng
    end = design.items - design.items % q  # In the whole blocks, any constant term makes an item.
    item = rng.choice([end - 1, rng.randrange(q, end)]) if end > q else design.items - 1
    message = [*digits(item, q, digit_count(q, design.items))]
    j = rng.choice([0, rng.randrange(len(message))])
    remainders = rng.sample(range(-3, 30), rng.choice([1, 30]))
    factor = max(remainder * pow(x, -1, q) % q for remainder in remainders)
    free = len(message) if design.items == q**design.k else len(message) - 1
    for place, value in ((j + 1, factor), (j, rng.choice([0, 0, 1, -1]))):
        if place < free:
            message[place] = (message[place] + value - evaluate(message[place:], x)) % q
    return from_digits(message, q)


def _long_sums(suite: Suite) -> None:
    """A decoder's own sums over k symbols grow only if those vary, which takes N well above q."""
    rng, declared = suite.rng, suite.declared
    longest = max(2, min(32, declared.max_k or 32))
    k = rng.choice([longest, longest, suite.spread(2, longest)])
    n = k + suite.spread(1, k)
    for q in suite.orders([suite.prime_below(5 * n)]):
        design = suite.design(q, k, suite.points(q, n), declared.scan_limit)
        design = suite.scannable(design, 10**4, 12 * SCAN_BUDGET)
        planted = suite.sample(design.items, 1)
        suite.only(rng.choice(declared.decoders)).decode(design, planted, (), [design.n])
