"""The threshold decoder on a Kautz-Singleton design, up to 64 items at a time.

The code is linear. So if start + i has no carry in base p, the codeword of that item is the sum of
the codewords of start and of i. A *run* is a range of items start + 0, start + 1, ... without one.

Which items of a run have a positive test in a layer then depends only on the symbol s of its start.
One word holds the answer, with a bit for each item, and each layer has a table of these q words.
The cover decoder is the AND of one word from each layer. A threshold adds the words up, bit by bit.
Either way, a run is dropped once all of its items have missed too many layers.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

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
) -> Iterator[tuple[range, Integers]]:
    """Yield each block of items, with those in it that have `threshold` positive tests.

    A block is a long run, so every block is cut into short runs in the same way as the first.
    """
    if threshold > code.n:
        return
    p, longest = code.F.p, WORD * max(1, min(BLOCK_RUNS, BLOCK_SYMBOLS // code.n))
    span = len(next(runs(p, longest, items)))
    starts = np.array([run.start for run in runs(p, WORD, span)])
    lengths = np.diff(starts, append=span)
    members = ~np.uint64(0) >> (WORD - lengths).astype(np.uint64)
    messages = code.messages(starts.tolist())
    symbols = np.array([Encoder(code.F, code.k, [x]).encode(messages)[:, 0] for x in code.points])
    tables = _tables(code, positives, int(lengths[0]))
    for block in runs(p, longest, items):
        count = int(np.searchsorted(starts, len(block)))
        shifts = code.encode(code.messages([block.start])).T
        kept, words = _sift(
            code, tables, symbols[:, :count], shifts, members[:count], code.n - threshold
        )
        found = _items(block.start + starts[kept], words)
        yield block, found[found < block.stop]


def _tables(code: Encoder, positives: Integers, length: int) -> Words:
    """Return the words for runs of some length: bit i of [layer, s] says whether s + f_i is hit."""
    tables = np.zeros((code.n, code.q), dtype=np.uint64)
    tables.ravel()[positives] = 1
    field, labels, done = arithmetic(code.F), np.arange(code.q).reshape(1, -1), 1
    while done < length:  # The items from `done` on are a run too, so their bits are known.
        more = min(done, length - done, code.F.p * _place(code.F.p, done) - done)
        shifts = code.encode(code.messages([done])).T
        for layer in range(code.n):
            shifted = tables[layer].take(field.add(labels, shifts[layer : layer + 1])[0])
            tables[layer] |= (shifted & (2**more - 1)) << done
        done += more
    return tables


def _sift(
    code: Encoder, tables: Words, symbols: Integers, shifts: Integers, alive: Words, misses: int
) -> tuple[Integers, Words]:
    """Return the runs of a block, and the items of each, that miss at most `misses` layers.

    The start of run r has the symbol symbols[layer, r] + shifts[layer].
    """
    field, labels = arithmetic(code.F), np.arange(code.q).reshape(1, -1)
    kept, alive = np.arange(len(alive)), alive.copy()
    # Each item's remaining misses, in binary: one array of words for each binary digit.
    left = [alive * (misses >> j & 1) for j in range(misses.bit_length())]
    for layer in range(code.n):
        s = symbols[layer] if len(kept) == symbols.shape[1] else symbols[layer].take(kept)
        shift = shifts[layer : layer + 1]
        if len(s) > code.q:  # Shift whichever is shorter: the table, or the symbols.
            hit = tables[layer].take(field.add(labels, shift)[0]).take(s)
        else:
            hit = tables[layer].take(field.add(s[np.newaxis], shift)[0])
        for digit in left:  # Subtract 1 where `hit` is 0. What stays 0 has had to borrow.
            before = digit.copy()
            digit ^= ~hit
            hit |= before
        alive &= hit
        if 4 * np.count_nonzero(live := alive != 0) <= len(alive):  # Dropping has its own cost.
            (rest,) = live.nonzero()
            kept, alive, left = kept[rest], alive[rest], [digit[rest] for digit in left]
            if not len(rest):
                break
    return kept, alive


def _items(starts: Integers, words: Words) -> Integers:
    """Return the items whose bits are set."""
    run, bit = np.nonzero(words[:, np.newaxis] >> np.arange(WORD, dtype=np.uint64) & 1)
    return starts[run] + bit
