"""Measuring and decoding many defective sets at once. The oracle judges this in the tests."""

from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import comb

import numpy as np

from kautz_singleton import Design, noisy_threshold
from kautz_singleton.basics.limits import within_limit
from kautz_singleton.designs.design import blocks
from kautz_singleton.fast.columns import NO_TEST

from . import kernels
from .kernels import Indices, Words

MAX_ENTRIES = 2**27
MAX_SIMULATED_TESTS = 2**24
DRAWS_AT_ONCE = 64


@dataclass(frozen=True)
class Tally:
    """Counts over some trials. Only a recursive or a prefix design can give up."""

    trials: int = 0
    successes: int = 0
    false_positives: int = 0
    false_negatives: int = 0
    gave_up: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(**{name: count + vars(other)[name] for name, count in vars(self).items()})


def check_size(design: Design) -> None:
    """Refuse a design whose columns would not fit in memory."""
    within_limit(
        "the number of items times their weight", design.items * max(4, design.weight), MAX_ENTRIES
    )
    within_limit("the number of tests to simulate", design.tests, MAX_SIMULATED_TESTS)


class Engine:
    """A design's columns as a table, which the reference fills in."""

    def __init__(self, design: Design) -> None:
        check_size(design)
        self.items, self.tests = design.items, design.tests
        self.supports: Indices = np.empty((design.items, design.weight), dtype=np.int32)
        for block in blocks(design, range(design.items)):
            self.supports[block] = design.supports(block)
        self.weights: Indices = (self.supports != NO_TEST).sum(axis=1).astype(np.int32)

    def thresholds(self, threshold: int | None, p: Fraction = Fraction(0)) -> Indices:
        """Return each item's threshold: the given one, or else the paper's for its weight."""
        weights = range(self.supports.shape[1] + 1)
        if threshold is not None:
            return np.full(self.items, min(threshold, len(weights)), dtype=np.int32)
        return np.array([noisy_threshold(w, p) for w in weights], dtype=np.int32)[self.weights]

    def measure(self, members: Words) -> Words:
        outcomes = np.zeros((self.tests, members.shape[1]), dtype=np.uint64)
        kernels.measure(self.supports, self.weights, members, outcomes)
        return outcomes

    def decode(self, outcomes: Words, thresholds: Indices) -> Words:
        declared = np.empty((self.items, outcomes.shape[1]), dtype=np.uint64)
        kernels.decode(self.supports, self.weights, thresholds, outcomes, declared)
        return declared

    def run(
        self, d: int, trials: int, p: Fraction, thresholds: Indices, rng: np.random.Generator
    ) -> Tally:
        """Draw, measure and decode one block of trials."""
        members = random_members(self.items, d, trials, rng)
        outcomes = self.measure(members)
        if p:
            outcomes ^= random_flips(outcomes.shape, p, rng)
        return tally(members, self.decode(outcomes, thresholds), trials)


def no_members(items: int, trials: int) -> Words:
    return np.zeros((items, -(-trials // 64)), dtype=np.uint64)


def random_members(items: int, d: int, trials: int, rng: np.random.Generator) -> Words:
    """Return a uniform d-set for each trial."""
    columns = np.zeros((-(-trials // 64), items), dtype=np.uint64)
    for first in range(items - d, items, DRAWS_AT_ONCE):
        draws = np.empty((min(DRAWS_AT_ONCE, items - first), trials), dtype=np.int32)
        kernels.draw(draws, first, rng)
        kernels.add_by_floyd(columns, draws, first)
    return np.ascontiguousarray(columns.T)


def set_of_rank(rank: int, d: int) -> Indices:
    """Return the d-set c_1 < ... < c_d with Σ C(c_j, j) = rank, its colexicographic rank."""
    chosen = []
    for size in range(d, 0, -1):
        high = size
        while comb(high, size) <= rank:
            high = size + 2 * (high - size) + 1
        chosen.append(bisect_right(range(high), rank, lo=size - 1, key=partial(_choose, size)) - 1)
        rank -= comb(chosen[-1], size)
    return np.array(chosen[::-1], dtype=np.int32)


def _choose(size: int, among: int) -> int:
    return comb(among, size)


def random_flips(shape: tuple[int, ...], p: Fraction, rng: np.random.Generator) -> Words:
    """Return words whose bits are 1 with probability exactly p.

    Each bit compares a uniform number with p, one binary digit at a time, until they differ.
    """
    flips, undecided = np.zeros(shape, np.uint64), np.full(shape, kernels.ALL)
    while p and undecided.any():
        differs = undecided & rng.integers(2**64, size=shape, dtype=np.uint64)
        digit, p = divmod(2 * p, 1)
        if digit:
            flips |= differs
        undecided ^= differs
    return flips


def tally(members: Words, declared: Words, trials: int) -> Tally:
    """Compare the first `trials` answers with the truth. `declared` is overwritten."""
    wrong = np.bitwise_xor(declared, members, out=declared)
    wrong[:, -1] &= kernels.ALL >> np.uint64(-trials % 64)
    failures, errors, missed = (
        int(np.bitwise_count(words).sum(dtype=np.int64))
        for words in (np.bitwise_or.reduce(wrong, axis=0), wrong, wrong & members)
    )
    return Tally(trials, trials - failures, errors - missed, missed)
