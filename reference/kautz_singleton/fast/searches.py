"""Searches through sets of columns."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Set
from itertools import combinations, count, islice

from ..basics.progress import counted
from ..extensions.decoders import definite_defectives
from ..spec.model import Matrix, measure

GLANCE = 16  # So many of its tests nearly always show that a column is not covered.


def coverings(
    column: Callable[[int], frozenset[int]], items: int, d: int
) -> Iterator[tuple[tuple[int, ...], list[int]]]:
    """Yield every set of d columns, with the other columns that it covers."""
    glances = [frozenset(islice(column(i), GLANCE)) for i in counted(range(items), "columns")]
    for chosen in counted(combinations(range(items), d), "sets"):
        union = frozenset[int]().union(*map(column, chosen))
        likely = (i for i, tests in enumerate(glances) if tests <= union and i not in chosen)
        yield chosen, [i for i in likely if column(i) <= union]


def smallest_sets(
    M: Matrix, covered: Set[int], limit: Callable[[int], None]
) -> list[frozenset[int]]:
    """Return a smallest explaining set, and a second if there is one.

    `limit` is told the number of steps so far, and may end the search by raising.
    """
    definite = definite_defectives(M, covered)
    unexplained = measure(M, covered) - measure(M, definite)
    search = _Search({item: M.column(item) for item in sorted(covered)}, limit)
    by_size = (list(islice(search.covers(unexplained, size), 2)) for size in count())
    return [definite | chosen for chosen in next(found for found in by_size if found)]


class _Search:
    """Branch and bound over the ways to explain some tests."""

    def __init__(self, columns: dict[int, frozenset[int]], limit: Callable[[int], None]) -> None:
        self.columns, self.limit = columns, limit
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
        self.limit(self.steps)
        options = [[i for i in self.holders[t] if i not in barred] for t in sorted(unexplained)]
        gains = Counter(item for items in options for item in items)
        if sum(gain for _, gain in gains.most_common(room)) < len(unexplained):
            return
        for item in min(options, key=len):
            yield chosen | {item}, barred, unexplained - self.columns[item]
            barred |= {item}
