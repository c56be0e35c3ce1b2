"""The prefix design in bulk.

Horner's rule takes an item's digits from the highest down, so on its way it passes the symbols of
every prefix. One pass therefore serves all levels, both for a column and in the decoder.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..basics.progress import advance
from ..extensions.prefix import PrefixLevel
from ..spec.field import Field
from .arithmetic import Integers
from .columns import Encoder
from .sieve import sieve_cosets


def prefix_columns(F: Field, levels: Sequence[PrefixLevel], items: Sequence[int]) -> Integers:
    """Return each item's tests."""
    code = Encoder(F, levels[-1].k, range(max(level.n for level in levels)))
    messages, symbols = code.messages(items), np.zeros((len(items), code.n), dtype=np.int64)
    parts, length = [], 0
    for k, n, _ in levels:
        symbols = code.extend(symbols, messages[:, code.k - k : code.k - length])
        parts.append(symbols[:, :n].copy())  # A view would keep all of the symbols in memory.
        length = k
    layers = np.hstack(parts)
    return np.arange(layers.shape[1]) * F.q + layers


class Prefixes(NamedTuple):
    """Some prefixes of one length, with a row of symbols for each."""

    numbers: list[int]
    symbols: Integers


class LevelSieve:
    """A level of the decoder, which adds b digits to reach the prefixes below `size`."""

    def __init__(self, F: Field, level: PrefixLevel, b: int, size: int, parents: Prefixes) -> None:
        self.level, self.parents, self.ways = level, parents, F.q**b
        self.code = Encoder(F, b, range(parents.symbols.shape[1]))
        # How many extensions each parent has. Only the largest prefix can lack some.
        self.rooms = [min(self.ways, size - number * self.ways) for number in parents.numbers]
        self.tries = len(self.rooms) * max(self.rooms, default=0)  # Its steps of progress.

    def declared(self, positives: Integers) -> Iterator[tuple[Integers, Integers]]:
        """Yield blocks of the extensions that pass: the rows of their parents, and what is added.

        An extension's codeword is that of its parent followed by zeros, plus that of what is added.
        """
        code, (numbers, symbols), n = self.code, self.parents, self.level.n
        if not numbers:
            return
        origins = code.extend(symbols, np.zeros((len(numbers), code.k), dtype=np.int64))[:, :n]
        shorter, room = Encoder(code.F, code.k, range(n)), np.array(self.rooms)
        blocks = sieve_cosets(shorter, max(self.rooms), positives, self.level.threshold, origins)
        for tried, rows, added in blocks:
            advance(tried)
            real = added < room[rows]
            yield rows[real], added[real]

    def numbers(self, rows: Integers, added: Integers) -> list[int]:
        """Return some extensions as numbers."""
        pairs = zip(rows.tolist(), added.tolist(), strict=True)
        return [self.parents.numbers[row] * self.ways + digits for row, digits in pairs]

    def prefixes(self, rows: Integers, added: Integers) -> Prefixes:
        """Return some extensions as the parents of the next level."""
        symbols = self.code.extend(self.parents.symbols[rows], self.code.messages(added.tolist()))
        return Prefixes(self.numbers(rows, added), symbols)
