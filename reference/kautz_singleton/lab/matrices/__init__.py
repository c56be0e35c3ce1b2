"""Designs that are given as a matrix, or as lists of members.

forms         the file -> its form, and so its reader
grid          a table of 0s and 1s -> its entries
labels        its first row and first column -> labels, or entries
members       any other table -> each owner's members
roster        their names -> positions
orientation   the labels -> whether the rows are tests or items
"""

from dataclasses import dataclass, replace

from ..titles import doubt_skipped, skipped_note
from .grid import Grid
from .members import describe_members, refuse_unpooled
from .orientation import notes_on_odd_labels, rows_are_items


@dataclass(frozen=True)
class Origin:
    """How a matrix lay in its file."""

    transposed: bool  # Its rows were items.
    were_sorted: bool  # Its tests had no order in the file, so they were sorted by name.
    warnings: tuple[str, ...]

    @property
    def other_way(self) -> str:
        """Return the flag that reads the file the other way round."""
        return "--no-transpose" if self.transposed else "--transpose"


def as_tests_by_items(grid: Grid, transpose: bool | None) -> tuple[Grid, Origin]:
    """Turn a matrix if the flag, or else its labels, say so, and finish its notes."""
    notes, warnings = [*skipped_note(grid.titles), *grid.notes], doubt_skipped(grid.titles)
    if transpose is None:
        transpose, doubts = rows_are_items(grid)
        notes += notes_on_odd_labels(grid)
        if transpose:
            notes.append("by its labels, the rows are items and the columns are tests")
        notes += [doubt.rstrip(".") for doubt in doubts]  # Only `decode` shows the warnings.
        warnings += doubts
    turned = Grid(grid.cells.T, grid.column_labels, grid.row_labels) if transpose else grid
    if grid.lists_members:
        refuse_unpooled(turned)
        notes.append(describe_members(turned, transpose))
    origin = Origin(bool(transpose), grid.lists_members, tuple(warnings))
    return replace(turned, notes=tuple(notes)), origin
