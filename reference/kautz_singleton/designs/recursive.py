"""The efficiently decodable design (Section IV, Algorithm 1), with its levels scanned in bulk."""

from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from ..basics.arguments import integer, subset
from ..basics.errors import InputError, shown
from ..basics.limits import within_limit
from ..basics.progress import part
from ..fast.arithmetic import Integers
from ..spec import recursion as plain
from ..spec.model import Matrix
from ..spec.recursion import GaveUp
from .design import MAX_SCAN, MAX_TESTS, MAX_WEIGHT, Code, checked, size_in_words
from .individual import IndividualTesting
from .kautz_singleton import KautzSingleton
from .levelled import LevelledDesign
from .pickling import PickledByName
from .scan import fixed_threshold, scan


@dataclass(frozen=True)
class Level(PickledByName):
    """One level of a recursive design, and how many positive tests declare an item (Section IV).

    With the column weight as its threshold, a level is decoded by the cover decoder.
    """

    design: KautzSingleton | IndividualTesting
    threshold: int

    def __post_init__(self) -> None:
        if not isinstance(self.design, KautzSingleton | IndividualTesting):
            raise InputError("a level must be a Kautz-Singleton design or individual testing")
        vars(self).update(threshold=integer("threshold", self.threshold, 0, self.design.weight))


@dataclass(frozen=True, init=False, repr=False)
class RecursiveDesign(LevelledDesign):
    """The design of Algorithm 1: M^(F), M^(L) and M^(2), stacked in that order (Section IV).

    `levels` runs from level 0, which is individual testing, up to the M^(2) for all N items. The
    levels below the top make up M^(1), whose columns M^(F) and M^(L) repeat. The paper's level 0
    has d items; here any number will do.

    >>> base, top = IndividualTesting(items=4), KautzSingleton(q=4, k=2, n=3)
    >>> design = RecursiveDesign(2, [Level(base, threshold=1), Level(top, threshold=3)])
    >>> design.tests, sorted(design.column(6))  # 6 has the halves 1 and 2.
    (20, [1, 6, 10, 15, 16])
    """

    kind = "recursive"
    max_defectives: int  # d
    levels: tuple[Level, ...]

    def __init__(self, max_defectives: int, levels: Sequence[Level]) -> None:
        d = integer("max_defectives", max_defectives, 1)
        if not (isinstance(levels, Collection) and all(isinstance(own, Level) for own in levels)):
            raise InputError(f"levels must be a list of Level, not {shown(levels)}")
        if not len(levels) or not isinstance(levels[0].design, IndividualTesting):
            raise InputError("level 0 of a recursive design must be individual testing")
        tests, weight = levels[0].design.tests, levels[0].design.weight
        for number, (lower, upper) in enumerate(pairwise(level.design for level in levels), 1):
            if not lower.items < upper.items <= lower.items**2:
                raise InputError(
                    f"level {number} has {shown(upper.items)} items: it must have more than the "
                    f"{shown(lower.items)} of the level below, and at most the square of that"
                )
            tests = within_limit("the number of tests", 2 * tests + upper.tests, MAX_TESTS)
            weight = within_limit("the column weight", 2 * weight + upper.weight, MAX_WEIGHT)
        vars(self).update(max_defectives=d, levels=tuple(levels))
        vars(self).update(items=levels[-1].design.items, tests=tests, weight=weight)

    @property
    def half(self) -> "RecursiveDesign":
        """M^(1), the design for half an item (Section IV)."""
        if len(self.levels) == 1:
            raise InputError("the base case of a recursive design has no halves")
        return RecursiveDesign(self.max_defectives, self.levels[:-1])

    def _supports(self, items: Sequence[int]) -> Integers:
        m_2 = self.levels[-1].design.supports(items)
        if len(self.levels) == 1:
            return m_2
        half = self.half
        halves = [i // half.items for i in items] + [i % half.items for i in items]
        m_first, m_last = np.split(half.supports(halves), 2)  # One call a level, not 2^level.
        return np.hstack([m_first, half.tests + m_last, 2 * half.tests + m_2])

    def decode(self, positives: Iterable[int]) -> frozenset[int] | GaveUp:
        return recursive_decode(self, positives)

    def plain_matrix(self) -> Matrix:
        return plain.recursive_matrix(self.plain_levels())

    def plain_decode(self, Y: Set[int]) -> frozenset[int] | GaveUp:
        return plain.recursive_decode(self.plain_levels(), self.max_defectives, Y)

    def plain_levels(self) -> list[plain.Level]:
        return [plain.Level(level.design.plain_matrix(), level.threshold) for level in self.levels]

    def codes(self) -> list[Code]:
        return [code for level in self.levels for code in level.design.codes()]

    def describe(self) -> str:
        levels = "".join(
            f"\n  level {number}: {level.design.describe()}, threshold {level.threshold}"
            for number, level in enumerate(self.levels)
        )
        return f"recursive, for d ≤ {self.max_defectives}: {size_in_words(self)}{levels}"


def recursive_decode(design: RecursiveDesign, positives: Iterable[int]) -> frozenset[int] | GaveUp:
    """Decode both halves, then try only the at most d² items made of them (Algorithm 1).

    >>> base, top = IndividualTesting(items=4), KautzSingleton(q=4, k=2, n=3)
    >>> design = RecursiveDesign(2, [Level(base, threshold=1), Level(top, threshold=3)])
    >>> sorted(recursive_decode(design, design.column(6) | design.column(13)))
    [6, 13]
    >>> recursive_decode(design, range(design.tests))
    GaveUp(level=1, found=4)
    """
    if not isinstance(checked(design), RecursiveDesign):
        raise InputError(f"Algorithm 1 needs a RecursiveDesign, not {type(design).__name__}")
    y, top = subset("test", positives, design.tests), design.levels[-1]
    if len(design.levels) == 1:
        return scan(top.design, y, fixed_threshold(top.threshold))

    half, quarter = design.half, design.items // 4  # A half's share of the progress.
    y_first = [test for test in y if test < half.tests]
    y_last = [test - half.tests for test in y if half.tests <= test < 2 * half.tests]
    y_2 = [test - 2 * half.tests for test in y if 2 * half.tests <= test]

    with part(quarter, half.items):
        s_first = recursive_decode(half, y_first)
    if isinstance(s_first, GaveUp):
        return s_first
    with part(quarter, half.items):
        s_last = recursive_decode(half, y_last)
    if isinstance(s_last, GaveUp):
        return s_last
    if (found := max(len(s_first), len(s_last))) > design.max_defectives:
        return GaveUp(level=len(design.levels) - 1, found=found)

    pairs = within_limit("the number of candidates", len(s_first) * len(s_last), MAX_SCAN)
    s_prime = (first * half.items + last for first, last in product(s_first, s_last))
    candidates = (item for item in s_prime if item < design.items)
    with part(design.items - 2 * quarter, pairs):
        return scan(top.design, y_2, fixed_threshold(top.threshold), candidates)
