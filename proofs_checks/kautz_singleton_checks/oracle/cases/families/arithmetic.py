"""Cases for the encoder: fields, points, and numbers that outgrow a machine word."""

from itertools import islice
from math import isqrt

from kautz_singleton.spec.construction import INFINITY, Point, dimension

from ....catalog.fields import field_kind, order_at_most, orders_up_to, other_moduli, prime_above
from ..suite import WORD_BITS, Suite, edges


def points(suite: Suite) -> None:
    """Evaluation points out of order, far from 0, or at infinity."""
    for q in suite.smallest_orders(3 * suite.effort, least=5) + suite.orders([16, 257]):
        shuffled: list[Point] = [*suite.sample(q, 4)]
        choices: list[list[Point]] = [
            [1, 2, 3],
            [3, 2, 1, 0],
            [0, 2, 4],
            [0, 2, 1, 3],
            [0, 1, 4, 3],
            shuffled,
        ]
        choices += [[*shuffled[:j], INFINITY, *shuffled[j:]] for j in (0, 2, 4)]
        choices = [[INFINITY], [q - 1], *choices]
        for k in (1, 2, 3):
            for alphas in choices:
                suite.exercise(suite.design(q, k, alphas), columns=2, scanned=60)
        # The top digit is 0 here, so a polynomial's leading coefficient is not its m_(k-1).
        suite.exercise(suite.design(q, 4, choices[-1], items=q * q + 1), columns=2)


def moduli(suite: Suite) -> None:
    """Moduli other than Conway's, among them ones for which X is no generator."""
    if suite.declared.moduli == "any":
        for q in suite.orders([8, 9, 16, 25, 27, 32, 64, 81, 256, 2**12, 2**16, 2**20]):
            for modulus in islice(other_moduli(q), (2 if q <= 256 else 1) * suite.effort):
                design = suite.design(q, 3, suite.points(q, 5), modulus=modulus)
                suite.exercise(design, scanned=q + 20 if q < 32 else 12)


def every_field(suite: Suite) -> None:
    """Each field by itself: a wrong modulus or table, or the integers mod q."""
    extensions = [p**m for p in (2, 3, 5, 7, 11, 13) for m in range(2, 32)]
    larger = [q for q in extensions if q <= 2**16 or q % 2 == 0 or suite.effort > 1]
    for q in suite.orders([*orders_up_to(260 * suite.effort), *larger, 17**2, 19**2, 31**3]):
        # Default points must reach past the prime field, or the modulus would not matter.
        design = suite.design(
            q, 3, suite.points(q, 4) if suite.declared.points != "default" else 20
        )
        suite.columns(design, [design.items - 1, *suite.sample(design.items, 3)])
        if field_kind(q) != "prime":
            suite.measure(design, suite.sample(design.items, 2))
        if q < 400 and (field_kind(q) != "prime" or q < 40):
            small = suite.design(
                q, 2, design.points[:8], min(suite.max_scanned, _past_the_prime_field(q))
            )
            suite.decode(small, [small.items - 1])


def _past_the_prime_field(q: int) -> int:
    """Return enough items to multiply by elements outside the prime field, and not many more."""
    p = next(p for p in range(2, q + 1) if q % p == 0)
    return q * min(p + 1, 8)


def tables(suite: Suite) -> None:
    """Every product in a field, for a table with one wrong entry."""
    most = 32 if suite.effort == 1 else 256
    for q in suite.orders([*orders_up_to(most), 49, 64, 128, 256]):
        # Item b·q + a has the polynomial a + bX, so its column holds b times every element.
        suite.columns(suite.design(q, 2, q), [b * q + suite.rng.randrange(q) for b in range(q)])


def wide_items(suite: Suite) -> None:
    """Items on either side of 2^15, 2^24, 2^31, 2^53, 2^64 and the like."""
    most = suite.max_items
    fields = suite.largest_orders(2**16) + suite.largest_orders(256) + [1291, 1297, 101, 31]
    for q in suite.orders(fields) or suite.largest_orders():
        if field_kind(q) == "extension" and q > 256 and len(suite.declared.fields) > 1:
            continue
        for items in sorted(
            {min(most, 2**bits) for bits in (32, 65, 130, 300)} | {min(most, 2**1100)}
        ):
            k = dimension(q, items)
            if k > q or (k > 20 and field_kind(q) == "extension") or (k > 40 and q < 2**15):
                continue
            design = suite.design(q, k, k + 1, items)
            powers = [q**j + step for j in {1, 2, k // 2, k - 1} for step in (-1, 0)]
            tens = [10**digits + step for digits in (9, 15, 18, 19, 21) for step in (-1, 1)]
            chosen = [*edges(design.items), *sorted(powers), *tens, *suite.sample(design.items, 6)]
            suite.columns(design, chosen)
            for bits in WORD_BITS:
                if 2**bits < design.items:  # These collide when rounded, or when cut to a word.
                    suite.measure(design, [2**bits + 1, 2**bits, 1])
            suite.measure(design, [design.items - 1, *suite.sample(design.items, 2)])
    if most > 2**1100:
        for q in suite.largest_orders(2**16)[:1]:
            k = dimension(q, most)
            suite.columns(suite.design(q, k, k, most), [most - 1])


def wide_fields(suite: Suite) -> None:
    """Symbols, sums and products on either side of each machine word."""
    # Where a symbol, a sum of two, a product of two or a product of three outgrows each word.
    limits = {2**bits for bits in (7, 8, 14, 15, 16, 24, 30, 31, 32)} | {1290, 1625, 2**21}
    limits |= {isqrt(2**bits) for bits in (15, 16, 24, 31, 53, 63)}
    primes = [q for limit in limits for q in (order_at_most(limit, "prime"), prime_above(limit))]
    for q in suite.orders([*primes, *suite.largest_orders(), 2**8, 2**15, 2**16]):
        for k in (1, 2, 3, 5):
            design = suite.design(q, k, suite.points(q, 6))
            top = [min(q - 1, x) * q ** (design.k - 1) + q - 1 for x in (1, q // 2 + 1, q - 2)]
            items = [design.items - 1, *top, q - 1, q * q - 1, *suite.sample(design.items, 4)]
            suite.columns(design, items)
            suite.measure(design, items[:3])
        small = suite.scannable(suite.design(q, 2, suite.points(q, 3)), 10_000)
        suite.decode(small, [small.items - 1, *suite.sample(small.items, 1)])


def long_messages(suite: Suite) -> None:
    """Large k: delayed reduction, powers of q that overflow, fixed buffers."""
    for q in suite.orders([9, 16, 17, 32, 37, 67, 251, 256, 65521]) or suite.largest_orders(400):
        for k in (4, 5, 8, 9, 16, 17, 33, 65):
            if k <= q and (k < 20 or q % 2):
                design = suite.design(q, k, suite.points(q, k + 1))
                suite.exercise(design, columns=3, scanned=20 if field_kind(q) != "prime" else 100)
                full = q ** (dimension(q, design.items + 1) - 1)  # Below it, all digits are q - 1.
                suite.columns(design, [full - 1])
    for q in suite.smallest_orders(1, least=257):
        if "column" in suite.declared.ops:
            design = suite.design(q, 257, 257)
            suite.columns(design, [q, design.items - 1])
