"""The random designs as arrays of tests by items. They draw in the same order as `spec/` does."""

import numpy as np

from .columns import Bits

BLOCK_DRAWS = 2**20  # A draw takes eight times the memory of a cell.


def bernoulli_cells(items: int, tests: int, density: float, rng: np.random.Generator) -> Bits:
    cells = np.empty(items * tests, dtype=np.bool_)
    for first in range(0, len(cells), BLOCK_DRAWS):
        block = cells[first : first + BLOCK_DRAWS]
        block[:] = rng.random(len(block)) < density
    return cells.reshape(items, tests).T


def near_constant_cells(items: int, tests: int, draws: int, rng: np.random.Generator) -> Bits:
    columns = np.zeros((items, tests), dtype=np.bool_)
    for first in range(0, draws * items, BLOCK_DRAWS):
        drawing = np.arange(first, min(first + BLOCK_DRAWS, draws * items)) % items
        columns[drawing, rng.integers(tests, size=len(drawing))] = True
    return columns.T
