"""Giving positions to the pools, or to the samples, that lists of members name."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ...basics.errors import InputError, shown
from ..cells import has_a_digit, is_blank, is_number, is_whole
from ..names import spelling

# As in "1/6/11", "S1 S6 and NTC" or "S1-S5".
_JOINED = re.compile(r"[,;|/+&]|\d\s.*\d|^(\D+)\d+[-–]\1\d+$")


class Roster(NamedTuple):
    """One side of a design."""

    names: tuple[str, ...]  # In their natural order, each in its first spelling.
    position: dict[str, int]  # Of each spelling.
    least: int | None  # Of the names, if they are numbers.

    @property
    def labels(self) -> tuple[str, ...] | None:
        """Numbers from 0 are only positions."""
        return None if self.least == 0 else self.names


def kind_of_name(name: str) -> str:
    """Tell 7, S7 and Ann apart, so that a "none" among numbered samples is not one more."""
    return "number" if is_whole(name) else "numbered" if has_a_digit(name) else "word"


def form_of_name(name: str) -> str:
    """Return what is left of a name without its numbers: the same for S1 and s_02, not for 1-3."""
    return re.sub(r"[0-9]+", "#", spelling(name))


def roster_of(line_of: dict[str, int], kind: Callable[[str], str]) -> Roster:
    """Sort names, each given with its first line. They must all be of one `kind`."""
    spelt: dict[str, str] = {}
    for name, line in line_of.items():
        _refuse_unless_a_name(name, line)
        if kind(name) != kind(first := next(iter(line_of))):
            raise InputError(
                f"line {line}: {shown(name)} is not named like {shown(first)}: name them "
                "alike, head the columns Pool and Sample, give --matrix-columns POOL,SAMPLE, "
                "or put # before a title"
            )
        spelt.setdefault(spelling(name), name)
    names = tuple(sorted(spelt.values(), key=_natural))
    least = int(names[0]) if all(map(is_whole, names)) else None
    if least is not None and least <= len(names):  # Larger ones cannot pass for positions.
        _refuse_a_gap(names, min(least, 1))
    place = {name: j for j, name in enumerate(names)}
    return Roster(names, {name: place[spelt[spelling(name)]] for name in line_of}, least)


def _refuse_unless_a_name(name: str, line: int) -> None:
    if is_blank(name) or not re.search(r"\w", name) or (is_number(name) and not is_whole(name)):
        raise InputError(f"line {line}: {shown(name)} names no pool and no sample: delete it")
    if _JOINED.search(name):
        raise InputError(
            f"line {line}: {shown(name)} may be several names: give each a cell of its own, "
            "or if it is one, join its parts with _"
        )


def _refuse_a_gap(numbers: tuple[str, ...], first: int) -> None:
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
