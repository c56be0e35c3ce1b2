"""One test's result, as a word, a 0 or 1, or a reading with a cut-off."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..api.inputs import InputError, exact, shown
from .grid import NOT_A_BIT, bit

_POSITIVE = {"+", "+ve", "pos", "positive", "yes", "y", "detected", "reactive"}
_NEGATIVE = {"-", "-ve", "neg", "negative", "no", "n", "notdetected", "undetected", "nonreactive"}
_NO_AMPLIFICATION = {"undetermined", "undet", "noct", "nocq"}
_NUMBER = re.compile(r"[+\-−]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][+\-−]?[0-9]{1,3})?")


class Cell(NamedTuple):
    """A cell's text, and where it is, for messages."""

    where: str
    text: str


def word(text: str) -> bool | None:
    """Return what a word such as "Pos" or "not detected" says, or None if it is no such word."""
    key = _key(text)
    return True if key in _POSITIVE | {"true"} else False if key in _NEGATIVE | {"false"} else None


def is_number(text: str) -> bool:
    """Say whether a cell is a number, in any of the usual spellings."""
    return _NUMBER.fullmatch(text) is not None


def is_result(text: str) -> bool:
    """Say whether a cell could be a result, with or without a cut-off."""
    return is_number(text) or word(text) is not None or _key(text) in _NO_AMPLIFICATION


def _key(text: str) -> str:
    return re.sub(r"(?<=\w)[\s_-]+|\.$", "", re.sub("[−–]", "-", text.casefold()))


@dataclass(frozen=True)
class Rule:
    """How results are read: as words and bits, or as readings above or below a cut-off."""

    above: Fraction | None
    below: Fraction | None
    decimal: str | None

    @property
    def numeric(self) -> bool:
        return self.above is not None or self.below is not None

    def read(self, cells: Sequence[Cell], separator: str) -> list[bool]:
        """Return whether each cell is positive. A cell that does not say is an error."""
        texts = {_key(cell.text) for cell in cells}
        others = self.numeric or texts & (_NEGATIVE - {"-"} | {"0", "false"})
        for cell in cells:
            dash = _key(cell.text) == "-" and "+" not in texts and others
            if not cell.text or dash:
                raise InputError(f"{cell.where}: the result is missing")
        mark = self._decimal_mark(cells, separator) if self.numeric else "."
        return [self._read(cell, mark) for cell in cells]

    def _read(self, cell: Cell, mark: str) -> bool:
        if (said := word(cell.text)) is not None:
            return said
        if self.below is not None and _key(cell.text) in _NO_AMPLIFICATION:
            return False
        if self.numeric and is_number(cell.text):
            value = _value(cell, mark)
            if self.above is not None:
                return value > self.above
            if value < 0:
                raise InputError(f"{cell.where}: with --below, the reading {cell.text} is not a Ct")
            return self.below is not None and 0 < value < self.below
        if bit(cell.text) != NOT_A_BIT:
            return bool(bit(cell.text))
        hint = "; readings need --above X, or --below X for Ct values" * is_result(cell.text)
        raise InputError(f"{cell.where}: cannot read the result {shown(cell.text)}{hint}")

    def _decimal_mark(self, cells: Sequence[Cell], separator: str) -> str:
        if self.decimal is not None:
            return {"point": ".", "comma": ","}[self.decimal]
        numbers = [cell for cell in cells if is_number(cell.text)]
        points, commas = ([cell for cell in numbers if mark in cell.text] for mark in ".,")
        # The mark that does not belong with the separator may be grouping thousands.
        foreign = points if separator == ";" else commas
        grouped = (re.fullmatch(r"-?[1-9][0-9]{0,2}([.,][0-9]{3})+", c.text) for c in foreign)
        if foreign and ((points and commas) or all(grouped)):
            raise InputError(
                f"{foreign[0].where}: the decimal mark in {shown(foreign[0].text)} is ambiguous: "
                "give --decimal point or --decimal comma"
            )
        return "," if commas else "."


def _value(cell: Cell, mark: str) -> Fraction:
    text, group = cell.text.replace("−", "-"), "," if mark == "." else "."
    if re.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+([{mark}][0-9]*)?", text):
        text = text.replace(group, "")
    if group in text:
        raise InputError(
            f"{cell.where}: {shown(cell.text)} does not have the decimal mark {mark!r}"
        )
    return exact(f"{cell.where}: the reading", text.replace(mark, "."))
