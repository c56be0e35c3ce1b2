"""What the public functions draw at random."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import comb

import numpy as np

import kautz_singleton as ks
from kautz_singleton.spec import random_designs

from ..model import SAMPLED, Instances, Step, claim, step, twin, unless
from ..tools.counting import subsets

TRIALS = 4000


def _frequency(event: str, seen: int, chance: Fraction) -> str | None:
    within = (seen - TRIALS * chance) ** 2 <= 25 * TRIALS * chance * (1 - chance)
    return unless(within, f"{event} in {seen} of {TRIALS} trials, against a chance of {chance}")


def flips_are_bernoulli(p: Fraction, claimed: Fraction) -> Instances:
    design, rng = ks.KautzSingleton(3, 2, 3), np.random.default_rng(0)
    clean = ks.measure(design, [1, 5])
    flips = [ks.measure(design, [1, 5], noise=p, rng=rng) ^ clean for _ in range(TRIALS)]
    for tests in (tests for tests in subsets(design.tests) if 1 <= len(tests) <= 2):
        seen = sum(tests <= v for v in flips)
        yield _frequency(f"the tests {sorted(tests)} flipped", seen, claimed ** len(tests))


@claim("Eq. 1", SAMPLED, runs="ks.measure")
def claim_noise_model(deep: bool) -> Iterator[Step]:
    """In a noisy measurement, positive and negative tests flip with probability p, and any two
    independently.

    Method: 4,000 seeded outcomes; each frequency lies within five standard deviations.
    Range: The 9 tests of the [3, 2]_3 design, at p = 1/4.
    Twin: They flip with probability 1/5.
    """
    yield step(flips_are_bernoulli, Fraction(1, 4), Fraction(1, 4))
    yield twin(flips_are_bernoulli, Fraction(1, 4), Fraction(1, 5))


def sets_are_uniform(N: int, d: int, but_the_last: bool = False) -> Instances:
    rng, among = np.random.default_rng(0), N - but_the_last
    seen = Counter(ks.random_defectives(N, d, rng) for _ in range(TRIALS))
    for S in reversed(list(combinations(range(N), d))):
        chance = Fraction(max(S) < among, comb(among, d))
        yield _frequency(f"S = {list(S)}", seen[frozenset(S)], chance)


def bits_are_uniform(bits: int) -> Instances:
    rng = np.random.default_rng(0)
    items = [min(ks.random_defectives(2**bits, 1, rng)) for _ in range(TRIALS)]
    for j in range(bits):
        yield _frequency(f"bit {j} was set", sum(i >> j & 1 for i in items), Fraction(1, 2))


def public_designs(N: int, t: int, d: int) -> Instances:
    ours, theirs = np.random.default_rng(N), np.random.default_rng(N)
    density, draws = random_designs.bernoulli_density(d), random_designs.near_constant_draws(t, d)
    public = [ks.bernoulli_design(N, t, d, ours), ks.near_constant_design(N, t, d, ours)]
    plain = [
        random_designs.bernoulli_design(N, t, density, theirs.random),
        random_designs.near_constant_design(N, t, draws, lambda n: int(theirs.integers(n))),
    ]
    for design, M in zip(public, plain, strict=True):
        for item in range(N):
            yield unless(design.column(item) == M.column(item), f"item {item} of {N} differs")


@claim(
    "Sections II and III",
    SAMPLED,
    runs="ks.random_defectives ks.bernoulli_design ks.near_constant_design",
)
def claim_public_draws(deep: bool) -> Iterator[Step]:
    """The public functions draw every defective set equally often, and the same random designs as
    the specification.

    Method: In 4,000 seeded sets, each frequency lies within five standard deviations. The designs
        are drawn twice from one seed.
    Range: Each of the 10 pairs among 5 items; each bit of one item among 2^80; designs of 180 tests
        and 500 items.
    Twin: The last item is never drawn.
    """
    yield step(sets_are_uniform, 5, 2)
    yield step(bits_are_uniform, 80)
    yield step(public_designs, 500, 180, 10)
    yield twin(sets_are_uniform, 5, 2, but_the_last=True)
