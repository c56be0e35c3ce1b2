"""Letting the design check how the files were read.

A misread outcome is seldom one that a set of items could give. So when the answer explains little,
the other ways to read the same files are tried, and one that explains more is named, never taken.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from ..api.decoder_table import DECODERS, decode_by_name
from ..api.measuring import unexplained_tests
from ..basics.errors import InputError
from ..basics.reading import Source
from ..designs.design import Design
from ..designs.levelled import LevelledDesign
from ..designs.matrix import MatrixDesign
from ..protocol.design_files import DesignFile
from .matrices import Origin
from .names import speaks_of_items, speaks_of_tests
from .outcomes import OutcomeFile, outcome_in
from .outcomes.options import CHOICES, Options
from .outcomes.pools import Pools
from .outcomes.sections import MAY_BE_A_HEADER

MAX_RETRIED_ENTRIES = 10**8  # Items times their weight. Each other reading costs a scan of them.


class _Other(NamedTuple):
    """Another reading: the flags that give it, and how well it explains the outcome."""

    flags: list[str]
    positives: int
    unexplained: int

    def rank(self) -> tuple[int, int]:
        return self.unexplained, len(self.flags)


@dataclass(frozen=True)
class CrossCheck:
    """The two files as the user gave them, and the threshold or noise that the decoder has."""

    stored: DesignFile
    origin: Origin | None
    source: Source
    options: Options
    threshold: int | None
    noise: str | None

    def read(self) -> OutcomeFile:
        """Read the outcome. If it is refused but fits the transposed matrix, say that too."""
        try:
            return self._read(self.stored, self.options)
        except InputError as error:
            for flags, turned in self._turned():
                if self._fits(turned):
                    raise type(error)(f"{error}; it fits the design read with {flags[0]}") from None
            raise

    def warnings(self, read: OutcomeFile, unexplained: frozenset[int], decoder: str) -> list[str]:
        """Return a sentence for each reason to doubt the reading."""
        warnings = [*(self.origin.warnings if self.origin else ()), *read.warnings]
        if MAY_BE_A_HEADER in warnings and self._needs_test_0(read.positives):
            warnings.remove(MAY_BE_A_HEADER)
        return warnings + self._doubt_the_answer(read.positives, unexplained, decoder)

    def _needs_test_0(self, positives: frozenset[int]) -> bool:
        """A leading 0 is a test, and no header, if the design explains the outcome only with it."""
        design = self.stored.design
        if self._is_too_large() or self._count_unexplained(design, positives):
            return False
        return self._count_unexplained(design, positives - {0}) > 0

    def _doubt_the_answer(
        self, positives: frozenset[int], unexplained: frozenset[int], decoder: str
    ) -> list[str]:
        design, count = self.stored.design, len(positives)
        if count == design.tests:
            return [
                "Every test is positive, so no item is ruled out. "
                "Check the column of results and the cut-off."
            ]
        left = len(unexplained)
        if not DECODERS[decoder].explains_all and _is_most(left, count):
            left = self._count_unexplained(design, positives)  # The cover decoder has to judge.
        if not _is_most(left, count):
            return self._equally_good_order(positives, left)
        return [
            f"The answer leaves {left} of {count} positive tests unexplained. "
            + self._advice(positives)
        ]

    def _equally_good_order(self, positives: frozenset[int], left: int) -> list[str]:
        """Warn if a block was taken by columns for want of --order, and rows do as well."""
        if not self.options.cells or self.options.order or self._is_too_large():
            return []
        try:
            other = self._read(self.stored, replace(self.options, order="rows")).positives
        except InputError:
            return []
        if other == positives or self._count_unexplained(self.stored.design, other) > left:
            return []
        return [
            "With --order rows other tests are positive, and the design explains them as well. "
            "Give --order rows or --order columns."
        ]

    def _is_too_large(self) -> bool:
        design = self.stored.design
        is_scanned = not isinstance(design, LevelledDesign) or self.threshold or self.noise
        return bool(is_scanned) and design.items * design.weight > MAX_RETRIED_ENTRIES

    def _advice(self, positives: frozenset[int]) -> str:
        if self._is_too_large():
            return "Check --one-based and --order; the design is too large to try them for you."
        others = [o for o in self._others(positives) if not _is_most(o.unexplained, o.positives)]
        if not others:
            cause = "Noise may be the cause" if self.threshold or self.noise else "Check the files"
            tried = "counting, orientation or order of wells"
            return f"{cause}: no other {tried} explains the outcome."
        best = min(others, key=_Other.rank)
        ways = " or ".join(" ".join(other.flags) for other in others if other.rank() == best.rank())
        left = f"only {best.unexplained} of {best.positives}" if best.unexplained else "none"
        return f"Reading the files with {ways} would leave {left}."

    def _others(self, positives: frozenset[int]) -> Iterator[_Other]:
        """Yield each other reading once, under the first flags that give it."""
        seen = {(self.stored.design, positives)}
        ways = product([([], self.stored), *self._turned()], self._option_sets())
        for (turn, stored), (flags, options) in ways:
            try:
                other = self._read(stored, options).positives
                if other and (stored.design, other) not in seen:
                    seen.add((stored.design, other))
                    left = self._count_unexplained(stored.design, other)
                    yield _Other(turn + flags, len(other), left)
            except InputError:
                continue  # The files cannot be read that way.

    def _turned(self) -> list[tuple[list[str], DesignFile]]:
        """Return the design the other way round, with its flag, unless its file rules that out."""
        tests, items = self.stored.test_labels, self.stored.item_labels
        is_labelled = tests and items and speaks_of_tests(tests[0]) and speaks_of_items(items[0])
        if self.origin is None or is_labelled:
            return []
        design = MatrixDesign(self.stored.design.matrix().T)
        return [([self.origin.other_way], DesignFile(design, item_labels=tests, test_labels=items))]

    def _option_sets(self) -> Iterator[tuple[list[str], Options]]:
        """Yield the options as they are, and then with the other counting or another order."""
        given = self.options
        yield [], given
        for flag, one_based in ("--zero-based", False), ("--one-based", True):
            if one_based != given.one_based:
                yield [flag], replace(given, one_based=one_based)
        for order in CHOICES["order"]:
            if order != given.order:
                yield [f"--order {order}"], replace(given, order=order)

    def _read(self, stored: DesignFile, options: Options) -> OutcomeFile:
        were_sorted = self.origin is not None and self.origin.were_sorted
        pools = Pools(stored.design.tests, stored.test_labels or (), were_sorted)
        return outcome_in(self.source, pools, options)

    def _fits(self, stored: DesignFile) -> bool:
        """Say whether the outcome can be read against a design, which then explains most of it."""
        try:
            positives = self._read(stored, self.options).positives
            return not _is_most(self._count_unexplained(stored.design, positives), len(positives))
        except InputError:
            return False

    def _count_unexplained(self, design: Design, positives: frozenset[int]) -> int:
        decoder = "cover" if self.threshold is None and self.noise is None else "threshold"
        answer = decode_by_name(
            design, positives, decoder, threshold=self.threshold, noise=self.noise
        )
        return len(unexplained_tests(design, positives, answer.defectives or ()))


def _is_most(part: int, whole: int) -> bool:
    return 2 * part > whole
