"""Covering and disjunctness (Section II-A)."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import comb

from ..fast import searches
from ..fast.columns import tests_in
from .channel import measure
from .design import Design
from .inputs import Number, integer, probability, within_limit

MAX_COMPARISONS = 3_000_000_000
MAX_ENUMERATED_ITEMS = 100_000


def covers(design: Design, others: Iterable[int], item: int) -> bool:
    """Say whether an item's support lies in the union of the others' supports (Section II-A).

    >>> from kautz_singleton import KautzSingleton
    >>> covers(KautzSingleton(q=3, k=2, n=2), {1, 5}, 7)
    True
    """
    return design.column(item) <= measure(design, others)


def coverings(design: Design, d: int) -> Iterator[tuple[tuple[int, ...], list[int]]]:
    """Yield every set of d items, with the other items that it covers (Section II-A)."""
    items = within_limit("the number of items to enumerate", design.items, MAX_ENUMERATED_ITEMS)
    d = integer("d =", d, 0, items)
    within_limit("the number of comparisons, N·C(N, d),", items * comb(items, d), MAX_COMPARISONS)
    return searches.coverings([tests_in(row) for row in design.supports(range(items))], d)


def is_disjunct(design: Design, d: int) -> bool:
    """Say whether no column is covered by d others, or by all if there are fewer (Section II-A).

    >>> from kautz_singleton import KautzSingleton
    >>> [is_disjunct(KautzSingleton(q=3, k=2, n=3), d) for d in (2, 3)]
    [True, False]
    """
    d = min(integer("d =", d, 0), design.items - 1)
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
    return covering_fraction(design, min(integer("d =", d, 0), design.items)) <= allowed
