"""How many tests two columns share."""

from typing import Any

import numpy as np

from kautz_singleton.basics.limits import within_limit
from kautz_singleton.basics.progress import counted
from kautz_singleton.fast.arithmetic import Integers
from kautz_singleton.fast.columns import Bits

MAX_STEPS = 10**12
DENSE_ADVANTAGE = 200  # A dense product does this many steps in the time of a sparse one's step.
BLOCK_CELLS = 2**23


def largest_overlaps(matrix: Bits) -> Integers:
    """Return, for each column, the most tests that it shares with another."""
    from scipy import sparse

    tests, items = matrix.shape
    sparse_steps, dense_steps = (
        int((matrix.sum(axis=1) ** 2).sum()),
        tests * items**2 // DENSE_ADVANTAGE,
    )
    within_limit(
        "the work of comparing all columns, in steps,",
        min(sparse_steps, dense_steps) + items**2,
        MAX_STEPS,
    )
    is_sparse = sparse_steps < dense_steps
    number = np.float32 if tests < 2**24 else np.float64  # Either counts these exactly.
    rows: Any = (sparse.csr_array(matrix) if is_sparse else matrix).astype(number)
    columns = rows.T.tocsr() if is_sparse else rows.T
    largest, step = np.zeros(items, dtype=np.int64), max(1, BLOCK_CELLS // items)
    for first in counted(range(0, items, step), "blocks"):
        product = columns[first : first + step] @ rows
        shared = product.toarray() if is_sparse else product
        np.fill_diagonal(shared[:, first:], 0)
        largest[first : first + step] = shared.max(axis=1)
    return largest


def repeated_columns(matrix: Bits) -> list[list[int]]:
    """Return each group of equal columns."""
    groups: dict[bytes, list[int]] = {}
    for item, column in enumerate(np.packbits(matrix, axis=0).T):
        groups.setdefault(column.tobytes(), []).append(item)
    return [group for group in groups.values() if len(group) > 1]
