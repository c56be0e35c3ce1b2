"""What every form of outcome comes down to: entries, and remarks on how they were read."""

import fnmatch
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ...basics.errors import shown
from ..cells import is_blank
from ..names import well_in
from ..rows import first_few
from .options import Options
from .pools import Pools


class Entry(NamedTuple):
    """A list goes by its entries' names, a vector by their results, and a table by both."""

    where: str  # For messages.
    name: str = ""
    result: str = ""
    beside: Sequence[str] = ()  # The other cells of its line, for --ignore.


@dataclass(frozen=True)
class Remarks:
    """What a step has to tell the user. Those of several steps are added up."""

    how: Sequence[str] = ()  # The parts of the line that says how the outcome was read.
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    uses_order: bool = False

    def __add__(self, other: "Remarks") -> "Remarks":
        return Remarks(
            [*self.how, *other.how],
            [*self.notes, *other.notes],
            [*self.warnings, *other.warnings],
            self.uses_order or other.uses_order,
        )


@dataclass(frozen=True)
class Found:
    """The entries of a file."""

    form: Literal["list", "vector", "table"]
    entries: list[Entry]
    remarks: Remarks
    lines: range | None = None  # That were read, if the others are to be noted as skipped.
    heading: str | None = None  # Above the results, if they are a column or a block.
    other_negatives: dict[str, int] = field(default_factory=dict)  # In each column not read.
    separator: str = ""  # Of the file's cells.
    counted_from: int | None = None  # If the file itself says so.

    def with_remarks(self, remarks: Remarks) -> "Found":
        return replace(self, remarks=self.remarks + remarks)


def without_spare_entries(found: Found, pools: Pools, options: Options) -> Found:
    """Leave out the entries that --ignore matches, with a note, and those of empty wells."""
    parts = (part.strip() for pattern in options.ignore for part in pattern.split("|"))
    literal = (part.replace("[", "[[]") for part in parts)  # Only * and ? are special.
    matches = re.compile("|".join(map(fnmatch.translate, literal)), re.IGNORECASE).match
    may_ignore = options.ignore and found.form != "vector"
    kept, ignored = [], []
    for entry in found.entries:
        if may_ignore and any(map(matches, [entry.name, *filter(None, entry.beside)])):
            ignored.append(entry.name)
        elif found.form != "table" or not _is_an_empty_well(entry, pools):
            kept.append(entry)
    names = first_few(map(shown, dict.fromkeys(ignored)))
    count = f"{len(ignored)} ({names})" if ignored else "nothing"
    notes = [f"--ignore leaves out {count}"] if options.ignore else []
    return replace(found, entries=kept).with_remarks(Remarks(notes=notes))


def _is_an_empty_well(entry: Entry, pools: Pools) -> bool:
    """A blank with no name, or in a well that the design does not use, is no missing result."""
    is_spare = bool(pools.wells and well_in(entry.name)) and pools.test_by_label(entry.name) is None
    return is_blank(entry.result) and (not entry.name or is_spare)
