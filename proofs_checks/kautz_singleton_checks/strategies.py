"""Hypothesis strategies for designs, defective sets and outcomes."""

from collections.abc import Collection
from functools import cache
from itertools import islice
from math import isqrt

from hypothesis import strategies as st

from kautz_singleton import (
    Design,
    IndividualTesting,
    InputError,
    KautzSingleton,
    Level,
    MatrixDesign,
    PrefixDesign,
    RecursiveDesign,
    measure,
)
from kautz_singleton.protocol.capabilities import FIELDS, MODULI, POINTS
from kautz_singleton.spec.construction import INFINITY, Point, dimension

from .catalog.fields import order_at_most, orders_up_to, other_moduli

__all__ = ["any_designs", "defective_sets", "designs", "outcomes"]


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


def any_designs(
    *,
    kinds: Collection[str] = ("kautz-singleton", "matrix", "individual", "recursive", "prefix"),
    max_items: int = 1000,
) -> st.SearchStrategy[Design]:
    """Draw designs of all five kinds, or of some.

    Fields have at most 64 elements. An explicit matrix has at most 8 tests and 8 items, and
    individual testing at most 8 items. Most levels have their weight as their threshold.
    """
    if max_items < 1:
        raise InputError("no design lies within these limits")
    order = max(3, min(64, isqrt(max_items)))  # In a larger field, few items would share a test.
    codes = designs(max_order=order, max_items=max_items, points="any-with-infinity")
    by_kind: dict[str, st.SearchStrategy[Design]] = {
        "kautz-singleton": codes,
        "matrix": _matrices(min(8, max_items)),
        "individual": _individual_designs(st.integers(1, min(8, max_items))),
        "recursive": _recursive_designs(order, max_items),
        "prefix": _prefix_designs(order, max_items),
    }
    if not kinds or not set(kinds) <= set(by_kind):
        raise InputError(f"kinds must be some of {tuple(by_kind)}")
    return st.one_of([by_kind[kind] for kind in by_kind if kind in kinds])


@st.composite
def _matrices(draw: st.DrawFn, max_items: int) -> MatrixDesign:
    items = 1 + draw(_below(max_items))
    row = st.lists(st.booleans(), min_size=items, max_size=items)
    return MatrixDesign(draw(st.lists(row, min_size=1, max_size=8)))


def _individual_designs(items: st.SearchStrategy[int]) -> st.SearchStrategy[IndividualTesting]:
    return st.builds(IndividualTesting, items, st.integers(1, 3))


@st.composite
def _recursive_designs(draw: st.DrawFn, max_order: int, max_items: int) -> RecursiveDesign:
    base = draw(_individual_designs(st.integers(min(2, max_items), min(6, max_items))))
    levels, items = [Level(base, draw(_thresholds(base.weight)))], base.items
    most = draw(_down_from(max_items, 1))
    while items < most and len(levels) < 6:
        items = draw(_down_from(min(items**2, most), min(2 * items, most)))
        q = draw(st.sampled_from([q for q in orders_up_to(max_order) if q**q >= items]))
        k = dimension(q, items)
        code = KautzSingleton(q, k, draw(st.integers(k, min(q, k + 4))), items=items)
        levels.append(Level(code, draw(_thresholds(code.weight))))
    return RecursiveDesign(draw(st.integers(1, 4)), levels)


@st.composite
def _prefix_designs(draw: st.DrawFn, max_order: int, max_items: int) -> PrefixDesign:
    q = draw(st.sampled_from(orders_up_to(max_order)))
    items = draw(_down_from(max_items, 1))
    digits, levels, k = dimension(q, items), [], 0
    while k < digits:  # A level adds few digits, so that even a plain decoder can try them all.
        k = min(digits, k + draw(st.integers(1, dimension(q, 16))))
        n = draw(st.integers(1, min(q, 5)))
        levels.append((k, n, draw(_thresholds(n))))
    modulus = draw(st.sampled_from(_moduli(q)))
    return PrefixDesign(draw(st.integers(1, 4)), q, levels, items=items, modulus=modulus)


def _thresholds(weight: int) -> st.SearchStrategy[int]:
    """A low threshold in any one level makes the decoder give up, so draw few of those."""
    return st.sampled_from([weight] * 6 + [weight - 1, weight // 2])


@cache
def _moduli(q: int) -> list[tuple[int, ...] | None]:
    return [None, *islice(other_moduli(q), 2)]


def _below(count: int) -> st.SearchStrategy[int]:
    """Hypothesis favours small numbers, so count down from the top as well."""
    numbers = st.integers(0, count - 1)
    return numbers | numbers.map(lambda number: count - 1 - number)


def _down_from(most: int, least: int) -> st.SearchStrategy[int]:
    """Favour the large numbers."""
    return st.integers(0, most - least).map(lambda less: most - less)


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
