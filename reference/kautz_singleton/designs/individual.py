"""Individual testing (Appendix C)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..basics.arguments import integer, item_count
from ..basics.limits import within_limit
from ..fast.arithmetic import Integers
from ..spec.model import Matrix
from ..spec.recursion import individual_testing
from .design import MAX_LAYERS, MAX_TESTS, Code, Design, size_in_words


@dataclass(frozen=True, init=False)
class IndividualTesting(Design):
    """Every item is tested alone, `repeats` times over (the base case of Theorem 3).

    In round r, item i takes test r·N + i.

    >>> sorted(IndividualTesting(items=4, repeats=3).column(1))
    [1, 5, 9]
    """

    kind = "individual"
    items: int
    repeats: int

    def __init__(self, items: int, repeats: int = 1) -> None:
        items = item_count(items)
        repeats = within_limit("the number of repeats", integer("repeats", repeats, 1), MAX_LAYERS)
        tests = within_limit("the number of tests", items * repeats, MAX_TESTS)
        # This is how a frozen dataclass sets its own fields.
        vars(self).update(items=items, repeats=repeats, tests=tests, weight=repeats)

    def _supports(self, items: Sequence[int]) -> Integers:
        rounds = np.arange(self.repeats, dtype=np.int64)
        return rounds * self.items + np.array(items, dtype=np.int64)[:, np.newaxis]

    def plain_matrix(self) -> Matrix:
        return individual_testing(self.items, self.repeats)

    def codes(self) -> list[Code]:
        return [Code(None, 1, range(self.repeats))]

    def describe(self) -> str:
        times = "once" if self.repeats == 1 else f"{self.repeats} times"
        return f"each item alone, {times}: {size_in_words(self)}"
