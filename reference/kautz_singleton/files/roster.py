"""Giving positions to the pools, or to the samples, that lists of members name."""

import re
from array import array
from typing import NamedTuple

from ..api.inputs import InputError, shown
from .cells import is_blank, is_number, is_whole
from .names import spelling, stem


class Positions(NamedTuple):
    """Where each name of a roster goes, among `size` rows or columns of the matrix."""

    of_name: list[int]
    size: int
    labels: tuple[str, ...] | None


class Roster:
    """Each name once, in the order of the file, and the index of the name that each pair uses."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.lines: list[int] = []  # Where each name first stands.
        self.uses = array("i")
        self._known: dict[str, int] = {}

    def index(self, name: str, line: int) -> int:
        """Return a name's index in `names`, to which it is added unless it is only spelled anew."""
        if name not in self._known:
            if is_blank(name) or (is_number(name) and not is_whole(name)):
                raise InputError(f"line {line}: {shown(name)} names no pool and no sample")
            self._known[name] = self._known.setdefault(spelling(name), len(self.names))
            if self._known[name] == len(self.names):
                self.names.append(name)
                self.lines.append(line)
        return self._known[name]

    def positions(self, one_based: bool | None, has_an_order: bool) -> Positions:
        """Numbers are positions, unless they are so far apart that they must be identifiers.

        Other names are sorted, unless the file `has_an_order` for them and no numbers overrule it.
        """
        numbers = [int(name) for name in self.names if is_whole(name)]
        if numbers and max(numbers) <= 2 * len(self.names):
            return self._of_numbers(numbers, one_based)
        keeps_its_order = has_an_order and len(set(map(stem, self.names))) > 1
        labels = self.names if keeps_its_order else sorted(self.names, key=_natural)
        position = {name: j for j, name in enumerate(labels)}
        return Positions([position[name] for name in self.names], len(labels), tuple(labels))

    def _of_numbers(self, numbers: list[int], one_based: bool | None) -> Positions:
        for line, name in zip(self.lines, self.names, strict=True):
            if not is_whole(name):
                raise InputError(
                    f"line {line}: expected a number like the others, found {shown(name)}"
                )
        first, last = _first_number(min(numbers), one_based), max(numbers)
        labels = tuple(map(str, range(1, last + 1))) if first else None
        return Positions([number - first for number in numbers], last + 1 - first, labels)


def _first_number(least: int, one_based: bool | None) -> int:
    if least <= 1:
        return least
    if one_based is None:
        raise InputError(
            f"the numbers start at {least}, which does not tell whether they count from 0 or 1: "
            "give --zero-based or --one-based"
        )
    return int(one_based)


def _natural(name: str) -> list[tuple[str, int, str]]:
    """Sort "Pool 2" before "Pool 10", by taking a shorter number as a smaller one."""
    parts = re.findall("([^0-9]*)([0-9]*)", spelling(name))
    return [(text, len(digits), digits) for text, digits in parts]
