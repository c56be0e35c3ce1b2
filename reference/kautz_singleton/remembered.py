"""A design that computes its columns once, for those who ask about it again and again."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from .spec.design import Design, Integers

MAX_ENTRIES = 2**21


class Remembered(Design):
    """The same matrix as `design`, whose own code computes every column."""

    def __init__(self, design: Design) -> None:
        self.design, self.rows = design, dict[int, Integers]()
        self.table: Integers | None = None
        self.items, self.tests, self.weight = design.items, design.tests, design.weight

    def tabulate(self) -> bool:
        """Compute every column for the scans to come, and say whether they were few enough."""
        if self.table is None and self.items * (1 + self.weight) <= MAX_ENTRIES:
            self.table = self.design.supports(range(self.items))
        return self.table is not None

    def _supports(self, items: Sequence[int]) -> Integers:
        if self.table is not None:
            return self.table[np.array(items, dtype=np.int64)]
        if (len(self.rows) + len(items)) * (32 + self.weight) > MAX_ENTRIES:
            return self.design.supports(items)
        if new := [item for item in items if item not in self.rows]:
            self.rows.update(zip(new, self.design.supports(new), strict=True))
        rows = np.array([self.rows[item] for item in items], dtype=np.int64)
        return rows.reshape(len(items), self.weight)


remembered = lru_cache(maxsize=16)(Remembered)
