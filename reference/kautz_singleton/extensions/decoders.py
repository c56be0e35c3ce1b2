"""Three standard decoders: definite defectives, SCOMP and the smallest set.

They follow Aldridge, Baldassini and Johnson, "Group testing algorithms: bounds and simulations"
(2014). All three choose among the `covered` items, those that the cover decoder returns. A set
explains the tests that hold one of its items. On an outcome that no defective set could produce,
some positive test holds no covered item, and stays unexplained.
"""

from collections import Counter
from collections.abc import Iterator, Set
from itertools import combinations

from ..spec.model import Matrix, measure


def definite_defectives(M: Matrix, covered: Set[int]) -> frozenset[int]:
    """Return the covered items that are the only covered item in one of their tests."""
    holders = Counter(test for i in covered for test in M.column(i))
    return frozenset(i for i in covered if any(holders[test] == 1 for test in M.column(i)))


def scomp(M: Matrix, covered: Set[int]) -> frozenset[int]:
    """Start from the definite defectives, and add covered items until none explains a new test.

    Each step adds the item in the most unexplained tests, the lowest item on a tie.
    """
    S = set(definite_defectives(M, covered))
    unexplained = measure(M, covered) - measure(M, S)
    while unexplained:
        best = min(covered, key=lambda i: (-len(M.column(i) & unexplained), i))
        S.add(best)
        unexplained -= M.column(best)
    return frozenset(S)


def explaining_sets(M: Matrix, covered: Set[int]) -> Iterator[frozenset[int]]:
    """Yield the sets of covered items that explain all that those can, the smallest sets first."""
    Y, definite = measure(M, covered), definite_defectives(M, covered)
    others = sorted(covered - definite)  # No such set can do without a definite defective.
    for size in range(len(others) + 1):
        for chosen in combinations(others, size):
            if measure(M, definite.union(chosen)) == Y:
                yield definite.union(chosen)
