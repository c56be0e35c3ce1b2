"""The engine's inner loops, compiled by numba.

A matrix of words has a row for each item or test, and a bit for each trial: trial j is bit j % 64
of column j // 64. The loops over columns are the ones that the compiler turns into vector code.
"""

from collections.abc import Callable
from typing import TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Words: TypeAlias = NDArray[np.uint64]
Indices: TypeAlias = NDArray[np.int32]
F = TypeVar("F", bound=Callable[..., None])

# numba takes a plain 0 as signed, and makes a float of a choice between that and a word.
NONE, ONE, ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)


def compiled(function: F) -> F:
    return cast(F, numba.njit(nogil=True)(function))


@compiled
def draw(draws: Indices, first: int, rng: np.random.Generator) -> None:
    """Fill row j with numbers up to `first` + j. numba's stream is numpy's, with less overhead."""
    for j in range(len(draws)):
        row = rng.integers(0, first + j + 1, draws.shape[1], np.int32)
        for trial in range(len(row)):
            draws[j, trial] = row[trial]


@compiled
def add_by_floyd(columns: Words, draws: Indices, first: int) -> None:
    """Give each trial the item that it drew in row j or, if it has that already, `first` + j.

    `columns` is the matrix transposed, so that the items of 64 trials stay in the fastest cache.
    """
    for word in range(len(columns)):
        column = columns[word]
        for j in range(len(draws)):
            last, row = np.uint64(first + j), draws[j, 64 * word : 64 * word + 64]
            for trial in range(len(row)):
                bit, item = ONE << np.uint64(trial), np.uint64(row[trial])
                column[last if column[item] & bit else item] |= bit


@compiled
def add_in_order(members: Words, chosen: Indices, trials: int) -> None:
    """Give the trials successive sets in colexicographic order, and leave the next in `chosen`."""
    d = len(chosen)
    for trial in range(trials):
        word, bit = trial >> 6, ONE << np.uint64(trial & 63)
        for j in range(d):
            members[chosen[j], word] |= bit
        for j in range(d):
            if j == d - 1 or chosen[j] + 1 < chosen[j + 1]:
                chosen[j] += 1
                break
            chosen[j] = j


@compiled
def measure(supports: Indices, weights: Indices, members: Words, outcomes: Words) -> None:
    width = members.shape[1]
    for item in range(len(supports)):
        row, anywhere = members[item], NONE
        for word in range(width):
            anywhere |= row[word]
        for place in range(weights[item] if anywhere else 0):
            outcome = outcomes[supports[item, place]]
            for word in range(width):
                outcome[word] |= row[word]


@compiled
def decode(
    supports: Indices, weights: Indices, thresholds: Indices, outcomes: Words, declared: Words
) -> None:
    width = outcomes.shape[1]
    counter, carry = np.empty((32, width), np.uint64), np.empty(width, np.uint64)
    for item in range(len(supports)):
        row, weight, threshold = declared[item], weights[item], thresholds[item]
        for word in range(width):
            row[word] = ALL if threshold == weight or threshold == 0 else NONE
        if threshold == weight:
            for place in range(weight):
                outcome = outcomes[supports[item, place]]
                for word in range(width):
                    row[word] &= outcome[word]
        elif 0 < threshold < weight:
            # A binary counter for each trial, started so that it overflows at the threshold.
            planes = 1
            while 1 << planes < threshold:
                planes += 1
            for plane in range(planes):
                for word in range(width):
                    counter[plane, word] = ALL if ((1 << planes) - threshold) >> plane & 1 else NONE
            for place in range(weight):
                outcome = outcomes[supports[item, place]]
                for word in range(width):
                    carry[word] = outcome[word]
                for plane in range(planes):
                    digit = counter[plane]
                    for word in range(width):
                        digit[word], carry[word] = (
                            digit[word] ^ carry[word],
                            digit[word] & carry[word],
                        )
                for word in range(width):
                    row[word] |= carry[word]
