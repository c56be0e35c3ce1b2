"""Which test a name in an outcome file stands for."""

import re
from collections.abc import Sequence

from ..api.inputs import InputError, shown
from .results import Cell
from .table import TEST_WORDS

_NAME = re.compile(rf"(?:(?:{TEST_WORDS}|[pt])[\s_#]*-?)?([0-9]{{1,18}})(?:[.,]0)?", re.IGNORECASE)


def number_in(name: str) -> int | None:
    """Return the number in a name such as "7", "Pool 7" or "T07"."""
    match = _NAME.fullmatch(name)
    return int(match[1]) if match else None


class Numbering:
    """The tests of a design: their count, their labels, and where the user says that they start."""

    def __init__(self, tests: int, labels: Sequence[str] | None, one_based: bool | None) -> None:
        self.tests, self.one_based = tests, one_based
        self.by_label = {label: test for test, label in enumerate(labels or ())}
        numbers = {number_in(label): test for label, test in self.by_label.items()}
        self.by_number = numbers if len(numbers) == tests and None not in numbers else {}

    def names_a_test(self, text: str) -> bool:
        """Say whether a cell has the form of a test's name."""
        return text in self.by_label or number_in(text) is not None

    def of_list(self, cells: Sequence[Cell]) -> list[int]:
        """Return the tests that a list names."""
        if all(cell.text in self.by_label and not cell.text.isdigit() for cell in cells):
            return _distinct(cells, [self.by_label[cell.text] for cell in cells])
        if self.one_based is None and any(n != test for n, test in self.by_number.items()):
            raise InputError(
                f"{cells[0].where}: the matrix's labels number its tests otherwise than by "
                "position from 0: list the labels, or give --one-based or --zero-based"
            )
        return self._by_position(cells, int(bool(self.one_based)))

    def of_table(self, cells: Sequence[Cell], notes: list[str]) -> list[int]:
        """Return the test of each row of a table, which must have every test once."""
        numbers = [number_in(cell.text) for cell in cells]
        first = int(bool(self.one_based))
        if all(cell.text in self.by_label for cell in cells) and (
            len(cells) == self.tests or None in numbers
        ):
            tests = _distinct(cells, [self.by_label[cell.text] for cell in cells])
        elif self.by_number and set(numbers) == set(self.by_number):
            tests = _distinct(cells, [self.by_number[number] for number in numbers])
        else:
            if self.one_based is None and 0 not in numbers and self.tests in numbers:
                first = 1
                notes.append("the table numbers its tests from 1")
            tests = self._by_position(cells, first)
        if len(tests) < self.tests:
            missing = min(set(range(len(tests) + 1)) - set(tests))
            name = shown(list(self.by_label)[missing]) if self.by_label else missing + first
            if missing == first == 0 and self.one_based is None and not self.by_label:
                name = f"0 (or {self.tests}, with --one-based)"
            raise InputError(
                f"{cells[-1].where}: the table ends with {len(tests)} of {self.tests} results, and "
                f"the result of test {name} is missing"
            )
        return tests

    def _by_position(self, cells: Sequence[Cell], first: int) -> list[int]:
        tests = []
        for cell in cells:
            if (number := number_in(cell.text)) is None:
                hint = "; readings need --above X or --below X" * bool(
                    re.search(r"\d\.\d", cell.text)
                )
                raise InputError(f"{cell.where}: {shown(cell.text)} names no test{hint}")
            if not first <= number < first + self.tests:
                hint = "; --one-based counts from 1" * (number == self.tests)
                raise InputError(
                    f"{cell.where}: test {number} is out of range: "
                    f"it must be from {first} to {first + self.tests - 1}{hint}"
                )
            tests.append(number - first)
        return _distinct(cells, tests)


def _distinct(cells: Sequence[Cell], tests: list[int]) -> list[int]:
    seen: dict[int, Cell] = {}
    for cell, test in zip(cells, tests, strict=True):
        if test in seen:
            raise InputError(
                f"{cell.where}: test {cell.text} is repeated, after {seen[test].where}"
            )
        seen[test] = cell
    return tests
