"""Covering and disjunctness (Section II-A)."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import comb

from ..basics.arguments import Number, integer, probability
from ..basics.limits import within_limit, within_memory
from ..designs.design import Design, block_size, checked
from ..fast import searches
from .measuring import measure

MAX_COMPARISONS = 3_000_000_000
MAX_ENUMERATED_ITEMS = 100_000
KEPT_BLOCKS = 32  # Of columns. Any others are computed again when they are needed.


def covers(design: Design, others: Iterable[int], item: int) -> bool:
    """Say whether an item's support lies in the union of the others' supports (Section II-A).

    >>> from kautz_singleton import KautzSingleton
    >>> covers(KautzSingleton(q=3, k=2, n=2), {1, 5}, 7)
    True
    """
    return checked(design).column(item) <= measure(design, others)


def coverings(design: Design, d: int) -> Iterator[tuple[tuple[int, ...], list[int]]]:
    """Yield every set of d items, with the other items that it covers (Section II-A)."""
    items = within_limit(
        "the number of items to enumerate", checked(design).items, MAX_ENUMERATED_ITEMS
    )
    d = integer("d =", d, 0, items)
    within_limit("the number of comparisons, N·C(N, d),", items * comb(items, d), MAX_COMPARISONS)
    kept = min(items, KEPT_BLOCKS * block_size(design))
    in_union = min(design.tests, d * design.weight)
    within_memory("the number of tests to hold at once", in_union + kept * design.weight)
    column = lru_cache(maxsize=kept)(design.column)
    return searches.coverings(column, items, d)


def is_disjunct(design: Design, d: int) -> bool:
    """Say whether no column is covered by d others, or by all if there are fewer (Section II-A).

    >>> from kautz_singleton import KautzSingleton
    >>> [is_disjunct(KautzSingleton(q=3, k=2, n=3), d) for d in (2, 3)]
    [True, False]
    """
    d = min(integer("d =", d, 0), checked(design).items - 1)
    return not any(covered for _, covered in coverings(design, d))


def covering_fraction(design: Design, d: int) -> Fraction:
    """Return the share of d-sets that cover another column (Section II-A).

    This is P_e for the cover decoder without noise.

    >>> from kautz_singleton import KautzSingleton
    >>> covering_fraction(KautzSingleton(q=3, k=2, n=3), 3)
    Fraction(19, 28)
    """
    covering = sum(1 for _, covered in coverings(design, d) if covered)
    return Fraction(covering, comb(design.items, d))


def is_almost_disjunct(design: Design, d: int, epsilon: Number) -> bool:
    """Say whether a share of at least 1 - ε of the d-sets cover no other column (Section II-A)."""
    allowed = probability("epsilon", epsilon)
    return covering_fraction(design, min(integer("d =", d, 0), checked(design).items)) <= allowed
