"""The threshold decoder on a Kautz-Singleton design, up to 64 items at a time.

The code is linear. So if start + i has no carry in base p, the codeword of that item is the sum of
the codewords of start and of i. A *run* is a range of items start + 0, start + 1, ... without one.

Which items of a run have a positive test in a layer then depends only on the symbol s of its start.
One word holds the answer, with a bit for each item, and each layer has a table of these q words.
The cover decoder is the AND of one word from each layer. A threshold adds the words up, bit by bit.
Either way, a run is dropped once all of its items have missed too many layers.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..basics.progress import counted
from ..spec.construction import Point
from ..spec.field import Field
from .arithmetic import Integers, arithmetic
from .columns import Encoder

Words: TypeAlias = NDArray[np.uint64]

WORD = 64
BLOCK_SYMBOLS = 2**21  # The starts of one block's runs have about this many symbols at most.
BLOCK_RUNS = 2**16  # So that a block's words stay in the processor's cache.


def runs(p: int, longest: int, items: int) -> Iterator[range]:
    """Cut the items into runs of at most `longest`. The first is as long as any."""
    place = _place(p, longest)
    length, period = longest // place * place, place * p
    for first in range(0, items, period):
        stop = min(first + period, items)
        for start in range(first, stop, length):
            yield range(start, min(start + length, stop))


def _place(p: int, number: int) -> int:
    """Return the largest power of p that is at most `number`."""
    return 1 if number < p else p * _place(p, number // p)


def sieve(
    code: Encoder, items: int, positives: Integers, threshold: int
) -> Iterator[tuple[int, Integers]]:
    """Yield the length of each block of items, and those with `threshold` positive tests."""
    zero = np.zeros((1, code.n), dtype=np.int64)
    for tried, _, found in sieve_cosets(code, items, positives, threshold, zero):
        yield tried, found


def sieve_cosets(
    code: Encoder, items: int, positives: Integers, threshold: int, origins: Integers
) -> Iterator[tuple[int, Integers, Integers]]:
    """Do the same with each row of `origins` added to every codeword. Yield those rows too.

    A block is a long run, so every block is cut into short runs in the same way as the first.
    """
    if threshold > code.n:
        return
    p, most_runs = code.F.p, max(1, min(BLOCK_RUNS, BLOCK_SYMBOLS // code.n))
    span = len(next(runs(p, WORD * most_runs, items)))
    starts, symbols = _first_block(code.F, code.k, tuple(code.points), span)
    lengths = np.diff(starts, append=span)
    members = ~np.uint64(0) >> (WORD - lengths).astype(np.uint64)
    tables, field = _tables(code, positives, int(lengths[0])), arithmetic(code.F)
    for block in runs(p, WORD * most_runs, items):
        count = int(np.searchsorted(starts, len(block)))
        start, step = code.encode(code.messages([block.start])), max(1, most_runs // count)
        for first in range(0, len(origins), step):
            shifts = field.add(origins[first : first + step], start).T
            row, run, words = _sift(
                code, tables, symbols[:, :count], shifts, members[:count], code.n - threshold
            )
            word, bit = np.nonzero(words[:, np.newaxis] >> np.arange(WORD, dtype=np.uint64) & 1)
            found = block.start + starts[run[word]] + bit
            inside = found < block.stop
            yield len(block) * shifts.shape[1], first + row[word[inside]], found[inside]


@lru_cache(maxsize=1)  # It takes longer than sifting a block, and holds for every outcome.
def _first_block(
    F: Field, k: int, points: tuple[Point, ...], span: int
) -> tuple[Integers, Integers]:
    """Return where the block's short runs start, and the symbols of those starts in each layer."""
    starts = [run.start for run in runs(F.p, WORD, span)]
    messages = Encoder(F, k, points).messages(starts)
    return np.array(starts), np.array([Encoder(F, k, [x]).encode(messages)[:, 0] for x in points])


def sieve_steps(
    q: int, p: int, n: int, items: int, misses: int, share: float, origins: int = 1
) -> int:
    """Return roughly the nanoseconds of a sieve, if this share of the tests is positive."""
    place = _place(p, WORD)
    words = -(-items // (place * p)) * -(-p // (WORD // place))
    tables = n * (100_000 + 40 * q + 30 * min(words, BLOCK_RUNS))
    depth = misses + 1 + 10 * share  # A run is dropped after about this many negative tests.
    layers = depth / (1 - share) if depth < n * (1 - share) else n
    return tables + origins * words * round(layers * (4 + 2 * misses.bit_length()))


def positive_share(q: int, defectives: float, p: Fraction) -> float:
    """Return the chance that a test is positive, if each defective is in it with chance 1/q."""
    held: float = 1 - (1 - 1 / q) ** defectives
    return p + (1 - 2 * p) * held


def _tables(code: Encoder, positives: Integers, length: int) -> Words:
    """Return the words for runs of some length: bit i of [layer, s] says whether s + f_i is hit."""
    tables = np.zeros((code.n, code.q), dtype=np.uint64)
    tables.ravel()[positives] = 1
    field, labels, done = arithmetic(code.F), np.arange(code.q).reshape(1, -1), 1
    while done < length:  # The items from `done` on are a run too, so their bits are known.
        more = min(done, length - done, code.F.p * _place(code.F.p, done) - done)
        shifts = code.encode(code.messages([done])).T
        for layer in counted(range(code.n), "tables"):
            shifted = tables[layer].take(field.add(labels, shifts[layer : layer + 1])[0])
            tables[layer] |= (shifted & (2**more - 1)) << done
        done += more
    return tables


def _sift(
    code: Encoder, tables: Words, symbols: Integers, shifts: Integers, members: Words, misses: int
) -> tuple[Integers, Integers, Words]:
    """Return the rows and runs, and the items of each, that miss at most `misses` layers.

    In a row, the start of a run has the symbol symbols[layer, run] + shifts[layer, row].
    """
    field, labels = arithmetic(code.F), np.arange(code.q).reshape(1, -1)
    rows, count = shifts.shape[1], len(members)
    row, run = np.arange(rows).repeat(count), np.tile(np.arange(count), rows)
    alive = np.tile(members, rows)
    # Each item's remaining misses, in binary: one array of words for each binary digit.
    left = [alive * (misses >> j & 1) for j in range(misses.bit_length())]
    for layer in range(code.n):
        table, s, shift = tables[layer], symbols[layer], shifts[layer]
        if len(run) > rows * code.q:  # Shift whichever is shorter: the table, or the symbols.
            shifted = table.take(field.add(labels, shift[:, np.newaxis]))
            if len(run) == rows * count:
                hit = shifted.take(s, axis=1).ravel()
            else:
                hit = shifted.take(row * code.q + s.take(run))
        else:
            hit = table.take(field.add(s.take(run)[np.newaxis], shift.take(row)[np.newaxis])[0])
        for digit in left:  # Subtract 1 where `hit` is 0. What stays 0 has had to borrow.
            before = digit.copy()
            digit ^= ~hit
            hit |= before
        alive &= hit
        if 4 * np.count_nonzero(live := alive != 0) <= len(alive):  # Dropping has its own cost.
            (rest,) = live.nonzero()
            row, run, alive = row[rest], run[rest], alive[rest]
            left = [digit[rest] for digit in left]
            if not len(rest):
                break
    return row, run, alive
