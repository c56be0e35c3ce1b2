"""The random designs as arrays of tests by items. They draw in the same order as `spec/` does."""

import numpy as np

from .columns import Bits


def bernoulli_cells(items: int, tests: int, density: float, rng: np.random.Generator) -> Bits:
    return np.transpose([rng.random(tests) < density for _ in range(items)])


def near_constant_cells(items: int, tests: int, draws: int, rng: np.random.Generator) -> Bits:
    columns = np.zeros((items, tests), dtype=np.bool_)
    for _ in range(draws):
        columns[np.arange(items), rng.integers(tests, size=items)] = True
    return columns.T
