"""The random defective set, and the outcome of the tests (Section II, Eq. 1)."""

import random
from collections.abc import Iterable

import numpy as np

from .design import Design, tests_in
from .inputs import InputError, Number, flip_probability, integer, item_count, subset, within_limit

MAX_DRAWS = 10_000_000


def random_defectives(items: int, defectives: int, rng: np.random.Generator) -> frozenset[int]:
    """Return a set S drawn uniformly from the C(N, d) sets of d items among N (Section II).

    >>> len(random_defectives(2**200, 3, np.random.default_rng(0)))
    3
    """
    items = item_count(items)
    d = within_limit("d", integer("d =", defectives, 0, items), MAX_DRAWS)
    source = _integers_of_any_size(rng)
    chosen: set[int] = set()
    # Floyd's algorithm: after each step, `chosen` is uniform among the subsets of 0, ..., last.
    for last in range(items - d, items):
        item = source.randint(0, last)
        chosen.add(last if item in chosen else item)
    return frozenset(chosen)


def random_flips(tests: int, noise: Number, rng: np.random.Generator) -> frozenset[int]:
    """Return the support of v: each test, independently, with probability exactly p (Eq. 1)."""
    p = flip_probability(noise)
    within_limit("the number of noisy tests", tests, MAX_DRAWS)
    source = _integers_of_any_size(rng)
    return frozenset(test for test in range(tests) if source.randrange(p.denominator) < p.numerator)


def measure(
    design: Design,
    defectives: Iterable[int],
    *,
    noise: Number = 0,
    rng: np.random.Generator | None = None,
) -> frozenset[int]:
    """Return the positive tests: the support of Y = (the OR of the columns in S) ⊕ v (Eq. 1).

    Without noise, v = 0. With noise, v is drawn from `rng`.

    >>> from kautz_singleton import KautzSingleton
    >>> sorted(measure(KautzSingleton(q=5, k=2, n=3), {0, 7}))
    [0, 2, 5, 8, 10, 14]
    """
    union = tests_in(design.supports(subset("item", defectives, design.items)))
    if flip_probability(noise) == 0:
        return union
    if rng is None:
        raise InputError("a noisy measurement needs rng, such as numpy.random.default_rng(seed)")
    return union ^ random_flips(design.tests, noise, rng)


def _integers_of_any_size(rng: np.random.Generator) -> random.Random:
    # numpy's own integers stop at 2^63.
    return random.Random(rng.bytes(32))
