"""The random defective set, and the outcome of the tests (Section II, Eq. 1)."""

import random
from collections.abc import Iterable

import numpy as np

from ..spec import model
from .design import Design, checked, union
from .inputs import (
    InputError,
    Number,
    flip_probability,
    integer,
    item_count,
    shown,
    subset,
    within_limit,
)
from .memory import MEMBER_BYTES, within_memory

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


def generator(rng: np.random.Generator, method: str = "bytes") -> np.random.Generator:
    """Return an argument that must be a generator of numpy's. Its older kind lacks some methods."""
    if not hasattr(rng, method):
        raise InputError(f"rng must be like numpy.random.default_rng(seed), not {shown(rng)}")
    return rng


def _below(rng: np.random.Generator) -> model.Below:
    # numpy's own integers stop at 2^63.
    return random.Random(generator(rng).bytes(32)).randrange
