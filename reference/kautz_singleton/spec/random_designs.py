"""The two random designs that the paper's simulations compare with (Section III).

The paper cites them without their parameters, so these come from the papers that it cites.
"""

from collections.abc import Callable
from math import log

from .model import Below, Matrix


def bernoulli_design(N: int, t: int, density: float, uniform: Callable[[], float]) -> Matrix:
    """Put each item in each test independently (Section III). `uniform` draws from [0, 1)."""
    columns = [frozenset(test for test in range(t) if uniform() < density) for _ in range(N)]
    return Matrix(t, N, lambda i: columns[i])


def bernoulli_density(d: int) -> float:
    """Return the usual density (Section III; Aldridge, Baldassini and Johnson, 2014)."""
    return 1 / (d + 1)


def near_constant_design(N: int, t: int, draws: int, below: Below) -> Matrix:
    """Let each item draw so many tests, with replacement (Section III)."""
    rounds = [[below(t) for _ in range(N)] for _ in range(draws)]
    return Matrix(t, N, lambda i: frozenset(drawn[i] for drawn in rounds))


def near_constant_draws(t: int, d: int) -> int:
    """Return the usual number of draws (Section III; Johnson, Aldridge and Scarlett, 2019)."""
    return max(1, round(t * log(2) / d))
