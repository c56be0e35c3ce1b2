"""The threshold decoder on a Kautz-Singleton design, in a time that does not depend on N.

A polynomial of degree below k is fixed by its values in any k layers. So every covered item is
among those that pass through one positive test in each of the k sparsest layers. An item that may
miss e layers still hits k of the k + e sparsest, and is found under the first k that it hits.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, pairwise
from math import comb, isqrt

import numpy as np

from ..spec.construction import INFINITY, dimension
from ..spec.field import Field, from_digits
from .arithmetic import Arithmetic, Integers, arithmetic
from .columns import Bits, Encoder

BLOCK_DIGITS = 2**16  # So that a block of messages stays in the processor's cache.
GROUP_SYMBOLS = 2**12  # Fewer symbols than this take numpy less time than starting does.
MAX_TABLED_TESTS = 2**26  # Looking a test up is quicker than searching, but takes a byte for each.


class Interpolation:
    """The items that have `threshold` positive tests. `positives` is ascending, with no repeats."""

    def __init__(self, code: Encoder, items: int, positives: Integers, threshold: int) -> None:
        self.code, self.items, self.k = code, items, dimension(code.q, items)
        self.positives = positives
        self.bounds = np.searchsorted(positives, np.arange(code.n + 1) * code.q)
        sizes = np.diff(self.bounds)
        if self.k < code.k and INFINITY in code.points:  # Every item has the symbol 0 there.
            layer = code.points.index(INFINITY)
            threshold -= 0 in self._positive(layer)
            sizes[layer] = 0
        # The layers that an item can hit, the sparsest first, and how many of them it may miss.
        self.layers: list[int] = np.argsort(sizes, kind="stable")[(sizes == 0).sum() :].tolist()
        self.misses = len(self.layers) - threshold
        self.sizes: list[int] = sizes[self.layers].tolist()

    def is_within(self, steps: int) -> bool:
        """Say whether the method applies, and takes at most so many steps of about a nanosecond."""
        k, e = self.k, self.misses
        if e < 0:
            return True
        if k + e > len(self.layers):  # Fewer than k positive tests do not fix an item.
            return False
        product = arithmetic(self.code.F).steps
        inverses = k * (self.code.q.bit_length() * 4000 * isqrt(3 * product) + 2 * k * k * product)
        if (spare := steps - comb(k + e, k) * inverses) < 0:
            return False
        return self._total() * (20 + product) * k * self._depth() <= spare

    def blocks(self) -> Iterator[tuple[int, list[int]]]:
        """Yield the items in blocks, each with the share of N that stands for its work."""
        if self.misses < 0:
            yield self.items, []
            return
        total, tried, passed = self._total(), 0, 0
        for chosen in combinations(range(self.k + self.misses), self.k):  # Ranks in `layers`.
            for messages in self._through([self.layers[rank] for rank in chosen]):
                tried += len(messages)
                share = self.items * tried // total - passed
                passed += share
                yield share, self._declared(messages, chosen)

    def _total(self) -> int:
        """Count the ways to take a positive test from each of k of the k + e sparsest layers."""
        ways = [1] + [0] * self.k
        for size in self.sizes[: self.k + self.misses]:
            ways = [1, *(same + size * fewer for fewer, same in pairwise(ways))]
        return ways[-1]

    def _depth(self) -> int:
        """Return about how many layers it takes to drop a message. A dense layer drops few."""
        missed = np.cumsum(1 - np.array(self.sizes[self.k :]) / self.code.q)
        return max(self.misses + 1, int(np.searchsorted(missed, self.misses + 1, side="right")))

    def _positive(self, layer: int) -> Integers:
        """Return the symbols that are positive in a layer."""
        return self.positives[self.bounds[layer] : self.bounds[layer + 1]] % self.code.q

    def _encoder(self, layers: Sequence[int]) -> Encoder:
        return Encoder(self.code.F, self.k, [self.code.points[layer] for layer in layers])

    def _through(self, layers: Sequence[int]) -> Iterator[Integers]:
        """Yield, in blocks, every message that has a positive symbol in each of k layers."""
        field = arithmetic(self.code.F)
        # Row j is the message whose symbol is 1 in the j-th of these layers, and 0 in the others.
        basis = inverse(self.code.F, self._encoder(layers).encode(np.eye(self.k, dtype=np.int64)))
        terms = [
            field.multiply(self._positive(layer)[:, np.newaxis], basis[[j]])
            for j, layer in enumerate(layers)
        ]
        return _sums(field, terms)

    def _declared(self, messages: Integers, chosen: Sequence[int]) -> list[int]:
        """Return the items that reach the threshold, and whose first k hits are the chosen."""
        q, after = self.code.q, chosen[-1] + 1
        skipped = [self.layers[rank] for rank in range(after) if rank not in chosen]
        messages = self._thin(messages, self.layers[after:], self.misses - len(skipped))
        messages = messages[messages[:, -1] <= (self.items - 1) // q ** (self.k - 1)]
        while skipped and len(messages):
            messages = messages[self._hits(messages, [skipped.pop()]) == 0]
        items = (from_digits(message, q) for message in messages.tolist())
        return [item for item in items if item < self.items]

    def _thin(self, messages: Integers, layers: list[int], misses: int) -> Integers:
        """Keep the messages that miss at most so many of the layers."""
        spare = np.full(len(messages), misses)
        while layers and len(messages):
            size = 1 + GROUP_SYMBOLS // len(messages)
            group, layers = layers[:size], layers[size:]
            spare += self._hits(messages, group) - len(group)
            (kept,) = (spare >= 0).nonzero()
            messages, spare = messages[kept], spare[kept]
        return messages

    def _hits(self, messages: Integers, layers: Sequence[int]) -> Integers:
        """Return how many of these layers each message hits."""
        tests = np.array(layers) * self.code.q + self._encoder(layers).encode(messages)
        if self.code.n * self.code.q <= MAX_TABLED_TESTS:
            hit = self._table.take(tests)
        else:
            hit = self.positives.take(self.positives.searchsorted(tests), mode="clip") == tests
        hits: Integers = hit.sum(axis=1)
        return hits

    @cached_property
    def _table(self) -> Bits:
        table = np.zeros(self.code.n * self.code.q, dtype=np.bool_)
        table[self.positives] = True
        return table


def _sums(field: Arithmetic, terms: Sequence[Integers]) -> Iterator[Integers]:
    """Yield, in blocks, every sum of one row from each term."""
    if len(terms) == 1:
        yield terms[0]
        return
    half = len(terms) // 2
    for lefts in _sums(field, terms[:half]):
        for rights in _sums(field, terms[half:]):
            step = 1 + BLOCK_DIGITS // rights.size
            for first in range(0, len(lefts), step):
                some = lefts[first : first + step]
                yield field.add(some.repeat(len(rights), axis=0), np.tile(rights, (len(some), 1)))


def inverse(F: Field, matrix: Integers) -> Integers:
    """Invert a matrix by Gauss-Jordan elimination."""
    field, k, minus_one = arithmetic(F), len(matrix), np.array([[F.p - 1]])
    rows = np.hstack([matrix, np.eye(k, dtype=np.int64)])
    for j in range(k):
        pivot = j + int(rows[j:, j].argmax())
        rows[[j, pivot]] = rows[[pivot, j]]
        unit = field.multiply(rows[[j]], _reciprocal(F, rows[[j]][:, [j]]))
        rows = field.add(rows, field.multiply(field.multiply(rows[:, [j]], minus_one), unit))
        rows[j] = unit[0]
    return rows[:, k:]


def _reciprocal(F: Field, a: Integers) -> Integers:
    """Return a^(q - 2), by squaring."""
    field, power = arithmetic(F), np.ones_like(a)
    for bit in f"{F.q - 2:b}":
        power = field.multiply(power, power)
        if bit == "1":
            power = field.multiply(power, a)
    return power
