"""Finding field orders and moduli to try."""

from collections.abc import Collection, Iterator
from functools import cache
from itertools import count, islice
from random import Random

from kautz_singleton.designs.field import MAX_ORDER, CheckedField, prime_power
from kautz_singleton.designs.moduli import is_irreducible


@cache
def field_kind(q: int) -> str | None:
    """Return "prime", "binary" or "extension", as the protocol calls them, or None for no field."""
    if (power := prime_power(q)) is None:
        return None
    return "prime" if power[1] == 1 else "binary" if power[0] == 2 else "extension"


def orders_up_to(most: int, kinds: Collection[str] = ("prime", "binary", "extension")) -> list[int]:
    """Return every order of these kinds up to a small limit."""
    return [q for q in range(2, most + 1) if field_kind(q) in kinds]


@cache
def order_at_most(limit: int, kind: str) -> int | None:
    """Return the largest order of a kind that is no more than `limit`."""
    limit = min(limit, MAX_ORDER)
    if kind == "prime":
        return next((q for q in range(limit, 1, -1) if field_kind(q) == "prime"), None)
    powers: list[int] = []
    for m in range(2, limit.bit_length()):
        bases = [2] if kind == "binary" else range(int(limit ** (1 / m)) + 1, 2, -1)
        powers += islice((p**m for p in bases if p**m <= limit and field_kind(p) == "prime"), 1)
    return max(powers, default=None)


def prime_above(limit: int) -> int:
    """Return the smallest prime that is more than `limit`."""
    return next(q for q in count(limit + 1) if field_kind(q) == "prime")


@cache
def product_steps(q: int) -> int:
    """Return about how many integer operations a product in GF(q) takes, without tables."""
    p, m = prime_power(q) or (2, 1)
    return m if p == 2 or m == 1 else 4 * m * m


def random_modulus(q: int, density: float, rng: Random) -> tuple[int, ...]:
    """Return an irreducible modulus, of whose middle coefficients about this share is not 0."""
    p, m = prime_power(q) or (2, 1)
    while True:
        middle = (rng.randrange(1, p) if rng.random() < density else 0 for _ in range(m - 1))
        if is_irreducible(p, modulus := (rng.randrange(1, p), *middle, 1)):
            return modulus


def other_moduli(q: int) -> Iterator[tuple[int, ...]]:
    """Yield the monic irreducible polynomials for GF(q) but Conway's, by ascending label."""
    field = CheckedField(q).specified
    for label in range(1, q if field.degree > 1 else 0):
        modulus = (*field.polynomial(label), 1)
        if modulus != field.modulus and is_irreducible(field.p, modulus):
            yield modulus
