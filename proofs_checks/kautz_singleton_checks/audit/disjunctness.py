"""The largest d for which a matrix is d-disjunct: one less than its smallest cover of a column.

Overlaps bound each column's smallest cover from below, and a greedy cover bounds it from above.
z3 settles what lies between, one size at a time, so the proved range only narrows.
"""

import time
from dataclasses import dataclass

import numpy as np

from kautz_singleton.basics.progress import counted
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.fast.columns import Bits

from ..solvers.process import solve
from ..solvers.terms import at_most, smt2, some, variable

GREEDY_TRIES = 500


@dataclass(frozen=True)
class Disjunctness:
    """It is `at_least`-disjunct, and `covering` shows that it is no more than `at_most`-disjunct.

    With an empty column it is not even 0-disjunct, which is given as -1. If no column can be
    covered, there is no witness, and the answer is N - 1.
    """

    at_least: int
    at_most: int
    item: int | None = None
    covering: tuple[int, ...] = ()


def disjunctness(matrix: Bits, overlaps: Integers, seconds: float) -> Disjunctness:
    """Return the exact disjunctness, or a proved range if the time runs out."""
    deadline, items = time.monotonic() + seconds, matrix.shape[1]
    has_a_test_alone = matrix[matrix.sum(axis=1) == 1].any(axis=0)
    fewest = -(-matrix.sum(axis=0) // np.maximum(overlaps, 1))
    coverable = sorted(np.flatnonzero(~has_a_test_alone).tolist(), key=lambda item: fewest[item])
    if not coverable:
        return Disjunctness(items - 1, items - 1)

    size, witness, cover = int(fewest[coverable[0]]), coverable[0], _greedy(matrix, coverable[0])
    for item in coverable[1:GREEDY_TRIES]:
        if fewest[item] >= len(cover) or time.monotonic() > deadline:
            break
        if len(found := _greedy(matrix, item)) < len(cover):
            witness, cover = item, found
    while size < len(cover):  # No column has a cover of fewer than `size`.
        for item in counted([item for item in coverable if fewest[item] <= size], "columns"):
            try:
                smaller = _cover(matrix, item, size, deadline - time.monotonic())
            except TimeoutError:
                return Disjunctness(size - 1, len(cover) - 1, witness, tuple(sorted(cover)))
            if smaller is not None:
                witness, cover = item, smaller
                break
        size += 1
    return Disjunctness(len(cover) - 1, len(cover) - 1, witness, tuple(sorted(cover)))


def _shared(matrix: Bits, item: int) -> Bits:
    """Return the rows of an item's tests, without the item itself."""
    rows: Bits = matrix[matrix[:, item]]
    rows[:, item] = False
    return rows


def _greedy(matrix: Bits, item: int) -> list[int]:
    rows, chosen = _shared(matrix, item), []
    while len(rows):
        chosen.append(int(rows.sum(axis=0).argmax()))
        rows = rows[~rows[:, chosen[-1]]]
    return chosen


def _cover(matrix: Bits, item: int, size: int, seconds: float) -> list[int] | None:
    """Return at most `size` other columns that cover this one, or None if there are none."""
    if seconds <= 0:
        raise TimeoutError
    rows = _shared(matrix, item)
    _, others = np.unique(np.packbits(rows, axis=0), axis=1, return_index=True)
    gains = rows[:, others].sum(axis=0)
    if np.sort(gains)[::-1][:size].sum() < len(rows):
        return None
    # A column that adds too little, even beside the best ones, is in no such cover.
    others = others[gains >= max(1, len(rows) - (size - 1) * int(gains.max()))]
    chosen = {other: variable(f"x{other}", "Bool") for other in others.tolist()}
    each_test = [some(chosen[other] for other in others[row[others]].tolist()) for row in rows]
    answer = solve(smt2("QF_FD", [*each_test, at_most(size, list(chosen.values()))]), seconds)
    if answer.verdict == "unknown":
        raise TimeoutError
    found = [other for other in chosen if answer.model.integer(f"x{other}")]
    if answer.verdict == "sat" and (len(found) > size or not rows[:, found].any(axis=1).all()):
        raise RuntimeError(f"z3's cover {found} of column {item} is wrong")
    return found if answer.verdict == "sat" else None
