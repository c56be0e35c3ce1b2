"""The design's tests, and the names by which an outcome file may call them."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..cells import is_failure, is_result
from ..names import Well, number_in, spelling, wells_in


@dataclass(frozen=True)
class Pools:
    """How many tests the design has, and their labels if it has any.

    >>> pools = Pools(3, ["Pool 1", "Pool 2", "Pool 3"])
    >>> for ask in pools.test_by_label, pools.test_by_label_or_number, pools.could_name_a_test:
    ...     print(*map(ask, ["3", "P3", "Pool 03", "Pool 9", "NTC"]))
    None None 2 None None
    2 2 2 None None
    True True True True False
    """

    count: int
    labels: Sequence[str] = ()
    were_sorted: bool = False  # By us, since lists of members give the tests no order.

    @cached_property
    def wells(self) -> list[Well]:
        """Return each test's well, or nothing unless every label is a well of its own."""
        wells = wells_in(self.labels)
        return wells if len(set(wells)) == self.count else []

    @cached_property
    def label_numbers(self) -> dict[int, int]:
        """Return the test of each number, or nothing unless every label has its own: "Pool 7"."""
        numbers = enumerate(map(number_in, self.labels))
        tests = {number: test for test, number in numbers if number is not None}
        return tests if len(tests) >= self.count else {}

    @cached_property
    def exact_labels(self) -> dict[str, int]:
        return {label: test for test, label in enumerate(self.labels)}

    @cached_property
    def _by_spelling(self) -> dict[str, int]:
        spellings = list(map(spelling, self.labels))
        uses = Counter(spellings)
        return {spelt: test for test, spelt in enumerate(spellings) if uses[spelt] == 1}

    def test_by_label(self, name: str) -> int | None:
        """Return the test with this label, in any letter case and with any leading zeros."""
        if name in self.exact_labels or not self.labels:
            return self.exact_labels.get(name)
        return self._by_spelling.get(spelling(name))

    def test_by_label_or_number(self, name: str) -> int | None:
        """Return the test with this label, or with its number: "3" and "P3" name "Pool 3"."""
        test, number = self.test_by_label(name), number_in(name)
        return self.label_numbers.get(number) if test is None and number is not None else test

    def could_name_a_test(self, text: str) -> bool:
        """Say whether a cell is a label, or has the form of a test's name."""
        return number_in(text) is not None or self.test_by_label(text) is not None

    def is_data(self, text: str) -> bool:
        """Say whether a cell belongs in an outcome, and so is no part of a title."""
        return is_result(text) or is_failure(text) or self.could_name_a_test(text)

    def tests_in_column(self, texts: Collection[str]) -> dict[str, int]:
        """Return the test of each text that names one, or nothing unless they name most tests.

        This only recognises a column of tests. `matching` then reads it strictly.
        """
        numbers = {text: number for text in texts if (number := number_in(text)) is not None}
        if (test_of := self.label_numbers) and test_of.keys() <= set(numbers.values()):
            tests = {text: test_of[n] for text, n in numbers.items() if n in test_of}
        else:
            first = 0 if 0 in numbers.values() else 1
            tests = {text: n - first for text, n in numbers.items() if n - first < self.count}
            labelled = {text: self.test_by_label(text) for text in texts}
            tests |= {text: test for text, test in labelled.items() if test is not None}
        return tests if 2 * len(set(tests.values())) > self.count else {}
