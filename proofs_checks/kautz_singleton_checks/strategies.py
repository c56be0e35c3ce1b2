"""Hypothesis strategies for designs, defective sets and outcomes."""

from collections.abc import Collection
from functools import cache
from itertools import islice

from hypothesis import strategies as st

from kautz_singleton import Design, InputError, KautzSingleton, measure
from kautz_singleton.protocol.capabilities import FIELDS, MODULI, POINTS
from kautz_singleton.spec.construction import INFINITY, Point

from .catalog.fields import order_at_most, orders_up_to, other_moduli

__all__ = ["defective_sets", "designs", "outcomes"]


def designs(
    *,
    max_order: int = 64,
    max_items: int = 1000,
    max_layers: int = 12,
    fields: Collection[str] = FIELDS,
    points: str = "any",
    moduli: str = "any",
) -> st.SearchStrategy[KautzSingleton]:
    """Draw Kautz-Singleton designs. The arguments mean what the protocol's capabilities do."""
    if points not in POINTS or moduli not in MODULI or not set(fields) <= set(FIELDS):
        raise InputError(f"fields come from {FIELDS}, points from {POINTS}, moduli from {MODULI}")
    limits = [min(max_order, 2**bits) for bits in range(7, 33)]
    large = {order_at_most(limit, kind) or 0 for limit in limits for kind in fields} - {0}
    small = orders_up_to(min(max_order, 64), fields)
    if not (small or large) or min(max_items, max_layers) < 1:
        raise InputError("no design lies within these limits")
    orders = st.sampled_from(small or sorted(large)) | st.sampled_from(sorted({*small, *large}))
    return _designs(orders, max_items, max_layers, points, moduli)


@st.composite
def _designs(
    draw: st.DrawFn,
    orders: st.SearchStrategy[int],
    max_items: int,
    max_layers: int,
    points: str,
    moduli: str,
) -> KautzSingleton:
    q = draw(orders)
    n = draw(st.integers(1, min(q, max_layers)))
    k = draw(st.integers(1, n) | st.integers(min(n, 2), min(n, 4)))
    alphas: list[Point] = [*range(n)]
    if points != "default" and draw(st.booleans()):
        alphas = [*draw(st.lists(_below(q), min_size=n, max_size=n, unique=True))]
    if points == "any-with-infinity" and n < max_layers and draw(st.booleans()):
        alphas.insert(draw(st.integers(0, n)), INFINITY)
    modulus = draw(st.sampled_from(_moduli(q))) if moduli == "any" and q <= 2**10 else None
    items = 1 + draw(_below(min(q**k, max_items)))
    return KautzSingleton(q, k, len(alphas), items=items, points=alphas, modulus=modulus)


@cache
def _moduli(q: int) -> list[tuple[int, ...] | None]:
    return [None, *islice(other_moduli(q), 2)]


def _below(count: int) -> st.SearchStrategy[int]:
    """Hypothesis favours small numbers, so count down from the top as well."""
    numbers = st.integers(0, count - 1)
    return numbers | numbers.map(lambda number: count - 1 - number)


def defective_sets(design: Design, *, max_size: int = 8) -> st.SearchStrategy[frozenset[int]]:
    """Draw sets of a design's items, the empty one among them."""
    return st.frozensets(_below(design.items), max_size=max_size)


def outcomes(design: Design, *, max_defectives: int = 8) -> st.SearchStrategy[frozenset[int]]:
    """Draw sets of positive tests: noiseless, with some flips, or with hardly any negative."""
    clean = defective_sets(design, max_size=max_defectives).map(lambda s: measure(design, s))
    flips = st.frozensets(_below(design.tests), max_size=8)
    noisy = st.builds(frozenset.symmetric_difference, clean, flips)
    if design.tests > 10_000:
        return clean | noisy
    return clean | noisy | flips.map(frozenset(range(design.tests)).difference)
