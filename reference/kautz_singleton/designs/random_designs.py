"""The two random designs that the paper's simulations compare with (Section III)."""

import numpy as np

from ..basics.arguments import Number, generator, integer, item_count, probability
from ..basics.limits import within_limit
from ..fast.random_designs import bernoulli_cells, near_constant_cells
from ..spec.random_designs import bernoulli_density, near_constant_draws
from .design import MAX_CELLS
from .matrix import MatrixDesign


def bernoulli_design(
    items: int,
    tests: int,
    defectives: int,
    rng: np.random.Generator,
    *,
    density: Number | None = None,
) -> MatrixDesign:
    """Put each item in each test independently, by default with probability 1/(d + 1).

    This is the Bernoulli design of Section III, after Aldridge, Baldassini and Johnson (2014).
    """
    items, tests, d = _checked(items, tests, defectives)
    chance = bernoulli_density(d) if density is None else float(probability("density", density))
    return MatrixDesign(bernoulli_cells(items, tests, chance, generator(rng)))


def near_constant_design(
    items: int,
    tests: int,
    defectives: int,
    rng: np.random.Generator,
    *,
    draws: int | None = None,
) -> MatrixDesign:
    """Draw each item's tests with replacement, by default round(t ln 2 / d) ≥ 1 times.

    This is the near-constant column weight design of Section III, after Johnson, Aldridge and
    Scarlett (2019).
    """
    items, tests, d = _checked(items, tests, defectives)
    count = near_constant_draws(tests, d) if draws is None else integer("draws", draws, 1, tests)
    return MatrixDesign(near_constant_cells(items, tests, count, generator(rng, "integers")))


def _checked(items: int, tests: int, defectives: int) -> tuple[int, int, int]:
    items, tests = item_count(items), integer("t =", tests, 1)
    within_limit("the number of cells in the matrix", items * tests, MAX_CELLS)
    return items, tests, integer("d =", defectives, 1, items)
