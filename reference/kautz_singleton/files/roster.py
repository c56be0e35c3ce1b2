"""Giving positions to the pools, or to the samples, that lists of members name."""

import re
from array import array
from collections.abc import Callable

from ..api.inputs import InputError, shown
from .cells import has_a_digit, is_blank, is_number, is_whole
from .names import spelling

# As in "1/6/11", "S1 S6 and NTC" or "S1-S5".
_JOINED = re.compile(r"[,;|/+&]|\d\s.*\d|^(\D+)\d+[-–]\1\d+$")


def kind_of_name(name: str) -> str:
    """Tell 7, S7 and Ann apart, so that a "none" among numbered samples is not one more."""
    return "number" if is_whole(name) else "numbered" if has_a_digit(name) else "word"


def form_of_name(name: str) -> str:
    """Return what is left of a name without its numbers: the same for S1 and s_02, not for 1-3."""
    return re.sub(r"[0-9]+", "#", spelling(name))


class Roster:
    """Each name once, in the order of the file, and the index of the name that each pair uses."""

    def __init__(self, kind: Callable[[str], str]) -> None:
        self.names: list[str] = []
        self.lines: list[int] = []  # Where each name first stands.
        self.uses = array("i")
        self._kind = kind  # Which all the names must share.
        self._known: dict[str, int] = {}

    def add(self, name: str, line: int) -> int:
        """Return a name's index in `names`, to which it is added unless it is only spelled anew."""
        if name not in self._known:
            self._check_name(name, line)
            self._known[name] = self._known.setdefault(spelling(name), len(self.names))
            if self._known[name] == len(self.names):
                self.names.append(name)
                self.lines.append(line)
        return self._known[name]

    def _check_name(self, name: str, line: int) -> None:
        if is_blank(name) or not re.search(r"\w", name) or (is_number(name) and not is_whole(name)):
            raise InputError(f"line {line}: {shown(name)} names no pool and no sample: delete it")
        if _JOINED.search(name):
            raise InputError(
                f"line {line}: {shown(name)} may be several names: give each a cell of its own, "
                "or if it is one, join its parts with _"
            )
        if self.names and self._kind(name) != self._kind(self.names[0]):
            raise InputError(
                f"line {line}: {shown(name)} is not named like {shown(self.names[0])}: name them "
                "alike, head the columns Pool and Sample, or put # before a title"
            )

    def least_number(self) -> int | None:
        """Return the least of the names, if they are numbers."""
        return min(map(int, self.names)) if all(map(is_whole, self.names)) else None

    def positions(self) -> tuple[list[int], tuple[str, ...] | None]:
        """Return each name's place in their natural order, and the labels unless they are those."""
        labels = sorted(self.names, key=_natural)
        least = self.least_number()
        if least is not None and least <= len(labels):  # Larger ones cannot pass for positions.
            _refuse_a_gap(labels, min(least, 1))
        position = {name: j for j, name in enumerate(labels)}
        return [position[name] for name in self.names], None if least == 0 else tuple(labels)


def _refuse_a_gap(numbers: list[str], first: int) -> None:
    """An item in no pool would always be declared, and to close the gap would renumber the rest."""
    for expected, number in enumerate(numbers, first):
        if int(number) != expected:
            raise InputError(
                f"the lists have the number {number} but not {expected}: add what is missing, "
                f"or if the numbers are only names, put a letter before each, as in N{number}"
            )


def _natural(name: str) -> list[tuple[str, int, str]]:
    """Sort "Pool 2" before "Pool 10", by taking a shorter number as a smaller one."""
    parts = re.findall("([^0-9]*)([0-9]*)", spelling(name))
    return [(text, len(digits), digits) for text, digits in parts]
