"""Three standard decoders that are not in the paper: definite defectives, SCOMP and smallest set.

They follow Aldridge, Baldassini and Johnson, "Group testing algorithms: bounds and simulations"
(2014). All three choose among the covered items, those that the cover decoder returns. On an
outcome that no defective set could produce, some positive test holds no covered item. Such a test
is left unexplained, and the answer is that for the outcome without it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count, islice

from .spec.decoders import cover_decode
from .spec.design import Design, tests_in
from .spec.inputs import LimitError, within_limit

MAX_COVERED_ENTRIES = 5_000_000
MAX_SEARCH_STEPS = 20_000_000

Columns = dict[int, frozenset[int]]


def definite_decode(
    design: Design, positives: Iterable[int], *, candidates: Iterable[int] | None = None
) -> frozenset[int]:
    """Return the covered items that are the only covered item in one of their tests.

    Without noise, every one of them is defective.

    >>> from kautz_singleton import MatrixDesign
    >>> sorted(definite_decode(MatrixDesign([[1, 0, 0], [1, 1, 1]]), {0, 1}))
    [0]
    """
    return _definite(_covered_columns(design, positives, candidates))


def scomp_decode(
    design: Design, positives: Iterable[int], *, candidates: Iterable[int] | None = None
) -> frozenset[int]:
    """Start from the definite defectives, and add covered items until none explains a new test.

    Each step adds the item in the most unexplained tests, the lowest item on a tie.

    >>> from kautz_singleton import MatrixDesign
    >>> sorted(scomp_decode(MatrixDesign([[1, 0, 0], [0, 1, 1]]), {0, 1}))
    [0, 1]
    """
    columns = _covered_columns(design, positives, candidates)
    chosen = set(_definite(columns))
    unexplained = _union(columns, columns) - _union(columns, chosen)
    while unexplained:
        best = min(columns, key=lambda item: (-len(columns[item] & unexplained), item))
        chosen.add(best)
        unexplained -= columns[best]
    return frozenset(chosen)


@dataclass(frozen=True)
class SmallestSet:
    """A smallest explaining set, and another of the same size if there is one."""

    defectives: frozenset[int]
    alternative: frozenset[int] | None


def smallest_decode(
    design: Design, positives: Iterable[int], *, candidates: Iterable[int] | None = None
) -> SmallestSet:
    """Return a smallest set of covered items that explains every test that covered items can.

    This is set cover, so a search past MAX_SEARCH_STEPS is refused with a `LimitError`.

    >>> from kautz_singleton import MatrixDesign
    >>> smallest_decode(MatrixDesign([[1, 0, 0], [0, 1, 1]]), {0, 1})
    SmallestSet(defectives=frozenset({0, 1}), alternative=frozenset({0, 2}))
    """
    columns = _covered_columns(design, positives, candidates)
    definite = _definite(columns)  # These are in every explaining set.
    unexplained = _union(columns, columns) - _union(columns, definite)
    search = _Search(columns)
    by_size = (list(islice(search.covers(unexplained, size), 2)) for size in count())
    first, *others = next(found for found in by_size if found)
    return SmallestSet(definite | first, definite | others[0] if others else None)


class _Search:
    """Branch and bound over the ways to explain some tests."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.steps = 0
        self.holders: defaultdict[int, list[int]] = defaultdict(list)
        for item, tests in columns.items():
            for test in tests:
                self.holders[test].append(item)

    def covers(self, tests: frozenset[int], size: int) -> Iterator[frozenset[int]]:
        """Yield each explaining set of `size` items once, given that there is no smaller one."""
        stack = [iter([(frozenset[int](), frozenset[int](), tests)])]
        while stack:
            if (node := next(stack[-1], None)) is None:
                stack.pop()
                continue
            chosen, barred, unexplained = node
            if unexplained:
                stack.append(self.branches(chosen, barred, unexplained, size - len(chosen)))
            else:
                yield chosen

    def branches(
        self, chosen: frozenset[int], barred: frozenset[int], unexplained: frozenset[int], room: int
    ) -> Iterator[tuple[frozenset[int], frozenset[int], frozenset[int]]]:
        """Try each item of the test with the fewest, barring the items that were tried before."""
        self.steps += sum(10 + len(self.holders[test]) for test in unexplained)
        if self.steps > MAX_SEARCH_STEPS:
            raise LimitError(
                f"the search for a smallest set among {len(self.columns)} covered items is past "
                f"the limit of {MAX_SEARCH_STEPS} steps; the scomp decoder gives a small set"
            )
        options = [[i for i in self.holders[t] if i not in barred] for t in sorted(unexplained)]
        gains = Counter(item for items in options for item in items)
        if sum(gain for _, gain in gains.most_common(room)) < len(unexplained):
            return
        for item in min(options, key=len):
            yield chosen | {item}, barred, unexplained - self.columns[item]
            barred |= {item}


def _covered_columns(
    design: Design, positives: Iterable[int], candidates: Iterable[int] | None
) -> Columns:
    covered = sorted(cover_decode(design, positives, candidates=candidates))
    entries = len(covered) * design.weight
    within_limit("the number of covered items times their weight", entries, MAX_COVERED_ENTRIES)
    return dict(zip(covered, map(tests_in, design.supports(covered)), strict=True))


def _definite(columns: Columns) -> frozenset[int]:
    holders = Counter(test for tests in columns.values() for test in tests)
    return frozenset(i for i, tests in columns.items() if any(holders[t] == 1 for t in tests))


def _union(columns: Columns, items: Iterable[int]) -> frozenset[int]:
    return frozenset[int]().union(*(columns[item] for item in items))
