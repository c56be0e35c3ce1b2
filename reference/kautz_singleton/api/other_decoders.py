"""The three decoders of `extensions/decoders.py`, which are not in the paper."""

from collections.abc import Iterable, Set
from dataclasses import dataclass

from ..basics.errors import LimitError
from ..basics.limits import within_limit
from ..designs.design import Design
from ..designs.scan import every_test, scan
from ..extensions.decoders import definite_defectives, scomp
from ..fast.columns import tests_in
from ..fast.searches import smallest_sets
from ..spec.model import Matrix

MAX_COVERED_ENTRIES = 5_000_000
MAX_SEARCH_STEPS = 20_000_000


def definite_decode(
    design: Design, positives: Iterable[int], *, candidates: Iterable[int] | None = None
) -> frozenset[int]:
    """Return the covered items that are the only covered item in one of their tests.

    Without noise, every one of them is defective.

    >>> from kautz_singleton import MatrixDesign
    >>> sorted(definite_decode(MatrixDesign([[1, 0, 0], [1, 1, 1]]), {0, 1}))
    [0]
    """
    return definite_defectives(*covered_columns(design, positives, candidates))


def scomp_decode(
    design: Design, positives: Iterable[int], *, candidates: Iterable[int] | None = None
) -> frozenset[int]:
    """Start from the definite defectives, and add covered items until none explains a new test.

    Each step adds the item in the most unexplained tests, the lowest item on a tie.

    >>> from kautz_singleton import MatrixDesign
    >>> sorted(scomp_decode(MatrixDesign([[1, 0, 0], [0, 1, 1]]), {0, 1}))
    [0, 1]
    """
    return scomp(*covered_columns(design, positives, candidates))


@dataclass(frozen=True)
class SmallestSet:
    """What `smallest_decode` finds: a smallest set, and another of that size if there is one."""

    defectives: frozenset[int]
    alternative: frozenset[int] | None


def smallest_decode(
    design: Design, positives: Iterable[int], *, candidates: Iterable[int] | None = None
) -> SmallestSet:
    """Return a smallest set of covered items whose tests include those of all covered items.

    This is set cover, so a search past MAX_SEARCH_STEPS is refused with a `LimitError`.

    >>> from kautz_singleton import MatrixDesign
    >>> smallest_decode(MatrixDesign([[1, 0, 0], [0, 1, 1]]), {0, 1})
    SmallestSet(defectives=frozenset({0, 1}), alternative=frozenset({0, 2}))
    """
    return smallest_set(*covered_columns(design, positives, candidates))


def smallest_set(M: Matrix, covered: Set[int]) -> SmallestSet:
    """Do the work of `smallest_decode`, once the covered items are known."""

    def limit(steps: int) -> None:
        if steps > MAX_SEARCH_STEPS:
            raise LimitError(
                f"the search for a smallest set among {len(covered)} covered items is past "
                f"the limit of {MAX_SEARCH_STEPS} steps; the scomp decoder gives a small set"
            )

    first, *others = smallest_sets(M, covered, limit)
    return SmallestSet(first, others[0] if others else None)


def covered_columns(
    design: Design, positives: Iterable[int], candidates: Iterable[int] | None = None
) -> tuple[Matrix, frozenset[int]]:
    """Return a matrix that knows the columns of the covered items, and those items."""

    def limit(found: int) -> None:
        entries = found * design.weight
        within_limit("the number of covered items times their weight", entries, MAX_COVERED_ENTRIES)

    covered = scan(design, positives, every_test, candidates, limit)
    columns = dict(zip(covered, map(tests_in, design.supports(covered)), strict=True))
    return Matrix(design.tests, design.items, columns.__getitem__), covered
