"""Whether a matrix's rows are its tests or its items, as far as its labels tell."""

import re
from collections.abc import Callable, Sequence

from ..api.inputs import InputError, shown
from .grid import Grid
from .names import number_in, speaks_of_items, speaks_of_tests, well_in

_SHORT_ITEM = re.compile(r"s[\s_-]?[0-9]+", re.IGNORECASE)
_ROWS_BY_COLUMNS = re.compile(r"[/\\|×]| (?:x|by|vs\.?) ", re.IGNORECASE)  # As in "Pool/Sample".


def rows_are_items(grid: Grid, notes: list[str]) -> bool:
    """Ask the words in the labels, then the corner cell, then short labels such as S1 and P1."""
    rows, columns = grid.row_labels or (), grid.column_labels or ()
    yes = _mostly(speaks_of_items, rows, notes) | _mostly(speaks_of_tests, columns, notes)
    no = _mostly(speaks_of_tests, rows, notes) | _mostly(speaks_of_items, columns, notes)
    if yes and no:
        raise InputError(
            "the labels do not tell items from tests: give --transpose if the rows are items, "
            "or --no-transpose if they are tests"
        )
    if yes or no:
        return yes
    heading = _ROWS_BY_COLUMNS.split(grid.corner)[0]
    if speaks_of_items(heading) or speaks_of_tests(heading):
        return speaks_of_items(heading)
    # One letter says little, since P may be a pool or a patient. So both sides have to agree.
    return _all(_SHORT_ITEM.fullmatch, rows) and _all(_is_short_test, columns)


def _mostly(speaks: Callable[[str], bool], labels: Sequence[str], notes: list[str]) -> bool:
    """Say whether most labels have a word, and note the odd ones, such as a row of totals."""
    odd = [label for label in labels if not speaks(label)]
    if mostly := 2 * len(odd) < len(labels):
        notes.extend(f"{shown(label)} is part of the matrix too" for label in odd[:3])
    return mostly


def _all(holds: Callable[[str], object], labels: Sequence[str]) -> bool:
    return bool(labels) and all(map(holds, labels))


def _is_short_test(label: str) -> bool:
    is_named = number_in(label) is not None or well_in(label) is not None
    return is_named and not label.isdigit() and not _SHORT_ITEM.fullmatch(label)
