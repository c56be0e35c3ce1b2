"""What the baselines that scan share: a stored matrix, and the matrix of any linear code."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

from kautz_singleton import Design, LimitError
from kautz_singleton.basics.errors import shown
from kautz_singleton.basics.limits import within_limit
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.fast.arithmetic import Arithmetic, Integers, arithmetic
from kautz_singleton.fast.columns import Bits

from ..engine import MAX_ENTRIES, Engine
from ..kernels import Indices

MAX_SCANNED = 10**11  # Items, over all the trials of one scheme.


def check_scan(items: int, trials: int) -> None:
    """Refuse scans that would take many minutes."""
    if items * trials > MAX_SCANNED:
        fitting = MAX_SCANNED // items
        cause = f"allows at most --trials {fitting}" if fitting else "is too many"
        raise LimitError(f"its decoder scans every item, and N = {shown(items)} {cause}")


def check_table(items: int, weight: int, trials: int) -> None:
    """Refuse a `Table` that would be too slow to scan, or too large to store."""
    if items <= MAX_SCANNED:  # Past that, the scan is the plainer reason.
        within_limit("the number of ones to store in its matrix", items * weight, MAX_ENTRIES)
    check_scan(items, trials)


@dataclass(frozen=True)
class Table:
    """Row j has the j-th test of each item. A light column is filled up with the number `tests`."""

    tests: int
    rows: Sequence[Indices]

    @staticmethod
    def of(code: "LinearCode") -> "Table":
        return Table(code.tests, list(np.ascontiguousarray(Engine(code).supports.T)))

    def measure(self, defectives: Set[int]) -> Bits:
        outcome, items = np.zeros(self.tests + 1, dtype=np.bool_), np.array(list(defectives))
        for row in self.rows:
            outcome[row[items]] = True
        return outcome[:-1]

    def decode(self, outcome: Bits) -> set[int]:
        """Run the cover decoder, which drops an item at its first negative test."""
        positive = np.append(outcome, True)
        covered = np.flatnonzero(positive.take(self.rows[0]))
        for row in self.rows[1:]:
            covered = covered.compress(positive.take(row.take(covered)))
        return set(covered.tolist())


def field_of(q: int) -> Arithmetic:
    return arithmetic(CheckedField(q).specified)


class LinearCode(Design):
    """Kautz and Singleton's identity mapping, of the code with this k × n generator matrix."""

    def __init__(self, q: int, generator: Integers, items: int) -> None:
        self.q, self.generator, self.items = q, generator, items
        self.weight = generator.shape[1]
        self.tests = self.weight * q

    def _supports(self, items: Sequence[int]) -> Integers:
        field, rest = field_of(self.q), np.array(items, dtype=np.int64).reshape(-1, 1)
        symbols = np.zeros((len(items), self.weight), dtype=np.int64)
        for row in self.generator:
            rest, digit = np.divmod(rest, self.q)
            symbols = field.add(symbols, field.multiply(digit, row[np.newaxis]))
        return symbols + self.q * np.arange(self.weight)
