"""What the user has said about an outcome file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...basics.arguments import Number, exact
from ...basics.errors import InputError, shown

CHOICES = {
    "layout": ("list", "vector", "table"),
    "decimal": ("point", "comma"),
    "order": ("rows", "columns"),
    "blank": ("negative",),
    "replicates": ("any", "all", "majority"),
}

_CORNER = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,8})"


class Block(NamedTuple):
    """A rectangle of cells. Lines count from 1, and columns from 0."""

    lines: range
    columns: range

    @property
    def size(self) -> int:
        return len(self.lines) * len(self.columns)


@dataclass(frozen=True)
class Options:
    """The flags of `ks-ref decode`. Where one is None, the file has to tell."""

    layout: str | None = None
    one_based: bool | None = None
    above: Number | None = None
    below: Number | None = None
    decimal: str | None = None
    cells: str | None = None
    columns: Sequence[str] | None = None
    sheet: str | None = None
    order: str | None = None
    blank: str | None = None
    ignore: Sequence[str] = ()
    replicates: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"--{name} is one of {', '.join(choices)}, not {shown(value)}")
        if self.above is not None and self.below is not None:
            raise InputError("give --above or --below, not both")
        if self.columns is not None and len(set(self.columns)) != len(self.columns) > 0:
            raise InputError("--columns names a column twice")
        block_conflicts = self.cells and (self.columns or self.layout in ("list", "table"))
        table_conflicts = self.names_a_table and self.layout in ("list", "vector")
        if block_conflicts or table_conflicts:
            raise InputError("the layouts conflict: --cells is for a vector, --columns for a table")
        _ = self.cut_off  # One that is no number is refused before the file is opened.

    @cached_property
    def cut_off(self) -> Fraction | None:
        """Return the X of --above X or --below X, if the results are readings."""
        if self.above is not None:
            return exact("--above", self.above)
        return None if self.below is None else exact("--below", self.below)

    @cached_property
    def block(self) -> Block | None:
        """Return the cells that --cells names."""
        if not self.cells:
            return None
        from openpyxl.utils import column_index_from_string

        if (match := re.fullmatch(f"{_CORNER}:{_CORNER}", self.cells.strip().upper())) is None:
            raise InputError(f"--cells takes a block such as B48:M55, not {shown(self.cells)}")
        left, right = sorted(column_index_from_string(match[j]) for j in (1, 3))
        top, bottom = sorted(int(match[j]) for j in (2, 4))
        return Block(range(top, bottom + 1), range(left - 1, right))

    @property
    def has_cut_off(self) -> bool:
        return self.cut_off is not None

    @property
    def names_a_table(self) -> bool:
        """Say whether --columns gives tests and results."""
        return len(self.columns or ()) > 1

    @property
    def names_a_list(self) -> bool:
        """Say whether --columns gives just one column, which lists the positive tests."""
        return len(self.columns or ()) == 1

    @property
    def requested_form(self) -> str | None:
        """Return "list", "vector" or "table", if --layout or --columns says which."""
        return "table" if self.names_a_table else self.layout

    def for_a_list(self) -> "Options":
        """Take a file's word that it is a list, unless the user has said otherwise."""
        return replace(self, layout=self.requested_form or "list")
