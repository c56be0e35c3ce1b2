"""The prefix design of `extensions/prefix.py`, which is not in the paper, decoded by the sieve."""

from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..basics.arguments import MAX_ITEM_BITS, integer, item_count
from ..basics.errors import InputError, shown
from ..basics.limits import ENTRY_BYTES, MEMBER_BYTES, within_limit, within_memory
from ..basics.progress import part
from ..extensions import prefix as plain
from ..extensions.prefix import PrefixLevel, prefix
from ..fast.arithmetic import Integers
from ..fast.prefixes import LevelSieve, Prefixes, prefix_columns
from ..fast.sieve import positive_share, sieve_steps
from ..spec.model import Matrix
from ..spec.recursion import GaveUp
from .design import MAX_LAYERS, MAX_TESTS, MAX_WEIGHT, Code, checked, size_in_words
from .field import CheckedField
from .kautz_singleton import MAX_SIEVED_SCAN
from .levelled import LevelledDesign
from .scan import outcome

MAX_ADDED_DIGITS = 64  # No decoder could try the q^b extensions of more.


@dataclass(frozen=True, init=False, repr=False)
class PrefixDesign(LevelledDesign):
    """Kautz-Singleton tests on longer and longer prefixes of an item. It is not in the paper.

    Each level is a triple (k, n, threshold), with attributes of those names. It tests the k highest
    of an item's base-q digits in n layers, at the points 0, ..., n - 1, and keeps a prefix that has
    `threshold` positive tests. Each k is above the one before, and the last counts all digits.

    `items` defaults to all that those digits spell, and the modulus to the Conway polynomial.

    >>> design = PrefixDesign(2, q=5, levels=[(1, 1, 1), (2, 3, 3)])
    >>> design.tests, sorted(design.column(7))  # 7 has the prefix 1, then the codeword (2, 3, 4).
    (20, [1, 7, 13, 19])
    """

    kind = "prefix"
    max_defectives: int  # d
    q: int
    levels: tuple[PrefixLevel, ...]
    items: int
    modulus: tuple[int, ...] | None

    def __init__(
        self,
        max_defectives: int,
        q: int,
        levels: Sequence[tuple[int, int, int]],
        *,
        items: int | None = None,
        modulus: Sequence[int] | None = None,
    ) -> None:
        d, field = integer("max_defectives", max_defectives, 1), CheckedField(q, modulus)
        q, own = field.q, _levels(field.q, levels)
        spelled = q ** own[-1].k
        items = item_count(spelled if items is None else items)
        if items > spelled:
            raise InputError(
                f"N = {shown(items)} is above q^k = {shown(spelled)}: raise q or the last level's k"
            )
        weight = within_limit("the column weight", sum(level.n for level in own), MAX_WEIGHT)
        tests = within_limit("the number of tests", weight * q, MAX_TESTS)
        vars(self).update(max_defectives=d, q=q, levels=own, items=items, modulus=field.modulus)
        vars(self).update(tests=tests, weight=weight, _field=field)

    @property
    def field(self) -> CheckedField:
        """GF(q)."""
        field: CheckedField = vars(self)["_field"]
        return field

    def _supports(self, items: Sequence[int]) -> Integers:
        return prefix_columns(self.field.specified, self.levels, items)

    def decode(self, positives: Iterable[int]) -> frozenset[int] | GaveUp:
        return prefix_decode(self, positives)

    def plain_matrix(self) -> Matrix:
        return plain.prefix_matrix(self.field.specified, self.items, self.levels)

    def plain_decode(self, Y: Set[int]) -> frozenset[int] | GaveUp:
        F = self.field.specified
        return plain.prefix_decode(F, self.items, self.levels, self.max_defectives, Y)

    def codes(self) -> list[Code]:
        return [Code(self.field, level.k, range(level.n)) for level in self.levels]

    def describe(self) -> str:
        levels = "".join(
            f"\n  level {number}: k = {k}, n = {n}, threshold {threshold}"
            for number, (k, n, threshold) in enumerate(self.levels)
        )
        said = f"prefix with q = {self.q}, for d ≤ {self.max_defectives}"
        return f"{said}: {size_in_words(self)}{levels}"

    def decoding_steps(self, d: int, p: Fraction) -> int:
        q, characteristic, share = self.q, self.field.characteristic, positive_share(self.q, d, p)
        steps, parents = 0, 1
        for (_, n, threshold), b, size in stages(self):
            ways = min(q**b, size)
            steps += sieve_steps(q, characteristic, n, ways, n - threshold, share, parents)
            parents = min(d, size)
        return steps

    def _constructor_arguments(self) -> dict[str, object]:
        return super()._constructor_arguments() | {"levels": [*map(tuple, self.levels)]}


def _levels(q: int, given: Sequence[tuple[int, int, int]]) -> tuple[PrefixLevel, ...]:
    if not (isinstance(given, Collection) and len(given) and all(map(_is_a_triple, given))):
        raise InputError(f"levels must be a list of (k, n, threshold), not {shown(given)}")
    levels, length = [], 0
    for number, (k, n, threshold) in enumerate(given):
        where = f"in level {number},"
        k = within_limit(f"{where} k", integer(f"{where} k =", k, length + 1), MAX_ITEM_BITS)
        within_limit(f"the number of digits that level {number} adds", k - length, MAX_ADDED_DIGITS)
        n = within_limit(f"{where} n", integer(f"{where} n =", n, 1, q), MAX_LAYERS)
        levels.append(PrefixLevel(k, n, integer(f"{where} the threshold", threshold, 0, n)))
        length = k
    return tuple(levels)


def _is_a_triple(level: object) -> bool:
    return isinstance(level, tuple | list | np.ndarray) and len(level) == 3


def stages(design: PrefixDesign) -> Iterator[tuple[PrefixLevel, int, int]]:
    """Yield each level, with the number of digits that it adds and the number of its prefixes."""
    length, K = 0, design.levels[-1].k
    for level in design.levels:
        yield level, level.k - length, prefix(design.items - 1, design.q, K, level.k) + 1
        length = level.k


def prefix_decode(design: PrefixDesign, positives: Iterable[int]) -> frozenset[int] | GaveUp:
    """Find the defectives of a prefix design from their highest digits down, without a scan.

    It gives up, as Algorithm 1 does, rather than extend more than `max_defectives` prefixes.

    >>> design = PrefixDesign(2, q=5, levels=[(1, 1, 1), (2, 3, 3)])
    >>> sorted(prefix_decode(design, design.column(7) | design.column(20)))
    [7, 20]
    >>> prefix_decode(design, range(design.tests))
    GaveUp(level=1, found=5)
    """
    if not isinstance(checked(design), PrefixDesign):
        raise InputError(f"the prefix decoder needs a PrefixDesign, not {type(design).__name__}")
    y, q, d = outcome(design, positives), design.q, design.max_defectives
    layers, last = max(level.n for level in design.levels), len(design.levels) - 1
    within_memory("the number of tests in a level", layers * q, ENTRY_BYTES)
    each = MEMBER_BYTES + design.items.bit_length() // 7
    parents = Prefixes([0], np.zeros((1, layers), dtype=np.int64))
    for number, (level, b, size) in enumerate(stages(design)):
        candidates, tests = min(size, len(parents.numbers) * q**b), level.n * q
        within_limit(f"the number of candidates in level {number}", candidates, MAX_SIEVED_SCAN)
        sieve = LevelSieve(design.field.specified, level, b, size, parents)
        blocks, y = sieve.declared(y[y < tests]), y[y >= tests] - tests
        with part(design.items // len(design.levels), sieve.tries):
            if number == last:
                _, rows, added = _gathered(blocks, candidates, each)
            else:
                found, rows, added = _gathered(blocks, d, each + layers * ENTRY_BYTES)
                if found > d:
                    return GaveUp(level=number + 1, found=found)
                parents = sieve.prefixes(rows, added)
    return frozenset(sieve.numbers(rows, added))


def _gathered(
    blocks: Iterable[tuple[Integers, Integers]], most: int, each: int
) -> tuple[int, Integers, Integers]:
    """Count a level's extensions, and keep them while they are few enough to be of use."""
    found, kept = 0, []
    for block in blocks:
        if (found := found + len(block[0])) <= most:
            within_memory("the number of prefixes found so far", found, each)
            kept.append(block)
    rows, added = np.hstack([np.empty((2, 0), dtype=np.int64), *kept])
    return found, rows, added
