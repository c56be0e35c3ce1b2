"""The random defective set, and the outcome of the tests (Section II, Eq. 1)."""

import random
from collections.abc import Iterable

import numpy as np

from ..basics.arguments import (
    Number,
    flip_probability,
    generator,
    indices,
    integer,
    item_count,
    subset,
)
from ..basics.errors import InputError
from ..basics.limits import MEMBER_BYTES, within_limit, within_memory
from ..designs.design import Design, blocks, checked, union
from ..spec import model

MAX_DRAWS = 10_000_000


def random_defectives(items: int, defectives: int, rng: np.random.Generator) -> frozenset[int]:
    """Return a set S drawn uniformly from the C(N, d) sets of d items among N (Section II).

    >>> len(random_defectives(2**200, 3, np.random.default_rng(0)))
    3
    """
    items = item_count(items)
    d = within_limit("d", integer("d =", defectives, 0, items), MAX_DRAWS)
    within_memory("d", d, MEMBER_BYTES + items.bit_length() // 7)
    return model.random_defectives(items, d, _below(rng))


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
    held = union(design, subset("item", defectives, checked(design).items))
    if (p := flip_probability(noise)) == 0:
        return held
    if rng is None:
        raise InputError("a noisy measurement needs rng, such as numpy.random.default_rng(seed)")
    within_limit("the number of noisy tests", design.tests, MAX_DRAWS)
    return held ^ model.random_noise(design.tests, p, _below(rng))


def unexplained_tests(
    design: Design, positives: Iterable[int], defectives: Iterable[int]
) -> frozenset[int]:
    """Return the positive tests that hold none of `defectives`. Eq. 1 allows none without noise.

    >>> from kautz_singleton import KautzSingleton
    >>> sorted(unexplained_tests(KautzSingleton(q=5, k=2, n=3), {2, 3, 8, 14}, {7}))
    [3]
    """
    unexplained = frozenset(subset("test", positives, checked(design).tests))
    for block in blocks(design, indices("item", defectives, design.items)):
        unexplained -= measure(design, block)
    return unexplained


def _below(rng: np.random.Generator) -> model.Below:
    # numpy's own integers stop at 2^63.
    return random.Random(generator(rng).bytes(32)).randrange
