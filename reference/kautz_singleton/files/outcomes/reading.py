"""One reading of one outcome file: what is known, what is found, and what to tell the user."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..names import number_in, spelling, wells_in
from ..rows import Row
from .options import Options


class Cell(NamedTuple):
    """A cell's text, and where it is, for messages."""

    where: str
    text: str


class Rival(NamedTuple):
    """A column that was not read, though it has negative results."""

    negatives: int
    titles: str  # Its own, and that of the column that was read.


class Found(NamedTuple):
    """What a layout finds. A list has only names, a vector only results, and a table both."""

    layout: str  # In words, such as "a list of positive tests".
    names: list[Cell] | None = None
    results: list[Cell] | None = None
    beside: Sequence[Sequence[str]] = ()  # The other cells in each name's line, for --ignore.
    rival: Rival | None = None


class Reading:
    """The design's tests, the user's options, and what there is to say about the file so far."""

    def __init__(self, tests: int, labels: Sequence[str] | None, options: Options) -> None:
        self.tests, self.labels, self.options = tests, list(labels or ()), options
        wells = wells_in(self.labels)
        self.wells = wells if len(set(wells)) == tests else []  # If each test has its own.

        # The file may settle these.
        self.layout = "table" if options.names_a_table else options.layout
        self.one_based = options.one_based
        self.declares_counting = False
        self.separator = ""

        self.how: list[str] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.skipped: list[Sequence[Row]] = []
        self.used_order = False

        self.exact_labels = {label: test for test, label in enumerate(self.labels)}
        spelt = Counter(map(spelling, self.labels))
        self._by_spelling = {
            key: test for test, key in enumerate(map(spelling, self.labels)) if spelt[key] == 1
        }
        numbers = {number_in(label): test for test, label in enumerate(self.labels)}
        # Empty unless every label has a number of its own, as "Pool 1", "Pool 2", … do.
        self.by_number = {n: test for n, test in numbers.items() if n is not None}
        if len(self.by_number) < tests:
            self.by_number = {}

    def labelled(self, name: str) -> int | None:
        """Return the test with this label, in any letter case and with any leading zeros."""
        if name in self.exact_labels or not self.labels:
            return self.exact_labels.get(name)
        return self._by_spelling.get(spelling(name))

    def names_a_test(self, text: str) -> bool:
        """Say whether a cell is a label, or has the form of a test's name."""
        return number_in(text) is not None or self.labelled(text) is not None

    def declare_list(self, first: int | None) -> None:
        """Take the file's own word that it lists positive tests, and for where they start."""
        self.layout = self.layout or "list"
        if first is not None:
            if self.one_based not in (None, bool(first)):
                self.notes.append(f"the file says that it counts tests from {first}")
            self.one_based, self.declares_counting = bool(first), True

    def note_order(self, what: str, order: str) -> None:
        """Record that cells or wells were counted off by rows or by columns."""
        self.how.append(f"{what}taken by {order}")
        self.used_order = True
