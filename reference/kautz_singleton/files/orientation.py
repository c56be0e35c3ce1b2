"""Whether a matrix's rows are its tests or its items, as far as its labels tell."""

import re
from collections.abc import Callable, Sequence

from ..api.inputs import InputError, shown
from .grid import Grid
from .names import speaks_of_items, speaks_of_tests

_SHORT_ITEM = r"s[\s_-]?[0-9]+"
_SHORT_POOL = r"p[\s_-]?[0-9]+"
_SHORT_TEST_OR_WELL = r"[a-pt][\s_-]?[0-9]+"
_ROWS_BY_COLUMNS = re.compile(r"[/\\|×]| (?:x|by|vs\.?) ", re.IGNORECASE)  # As in "Pool/Sample".
_FLAGS = "give --transpose if the rows are items, or --no-transpose if they are tests"


def rows_are_items(grid: Grid) -> bool:
    """Ask the words in the labels, then the corner cell, then the short labels S1 and P1."""
    rows, columns = grid.row_labels or (), grid.column_labels or ()
    yes = _mostly(speaks_of_items, rows) or _mostly(speaks_of_tests, columns)
    no = _mostly(speaks_of_tests, rows) or _mostly(speaks_of_items, columns)
    if yes and no:
        raise InputError(f"the labels do not tell items from tests: {_FLAGS}")
    if yes or no:
        return yes
    if speaks_of_items(grid.corner):
        return _corner_means_items(grid.corner, rows, columns)
    # One letter says little, since P may be a patient. So the shape has to agree as well.
    is_s_by_p = _all_match(_SHORT_ITEM, rows) and _all_match(_SHORT_POOL, columns)
    return is_s_by_p and len(rows) > len(columns) and not speaks_of_tests(grid.corner)


def odd_labels(grid: Grid) -> list[str]:
    """Return a note on each of the first few labels that lack the word of most, as "Total" does."""
    return [
        f"{shown(label)} is part of the matrix too"
        for labels in (grid.row_labels or (), grid.column_labels or ())
        for speaks in (speaks_of_items, speaks_of_tests)
        if _mostly(speaks, labels)
        for label in [label for label in labels if not speaks(label)][:3]
    ]


def _corner_means_items(corner: str, rows: Sequence[str], columns: Sequence[str]) -> bool:
    """Read "Pool/Sample" as rows by columns, unless only the columns are labelled like tests."""
    names_pools_first = speaks_of_tests(first := _ROWS_BY_COLUMNS.split(corner)[0])
    if speaks_of_items(first) or not names_pools_first:
        return True
    if _all_match(_SHORT_TEST_OR_WELL, columns) and not _all_match(_SHORT_TEST_OR_WELL, rows):
        return True
    if len(rows) > len(columns):
        raise InputError(f"by the corner {shown(corner)}, tests outnumber items: {_FLAGS}")
    return False


def _mostly(speaks: Callable[[str], bool], labels: Sequence[str]) -> bool:
    return 2 * sum(map(speaks, labels)) > len(labels)


def _all_match(pattern: str, labels: Sequence[str]) -> bool:
    return bool(labels) and all(re.fullmatch(pattern, label, re.IGNORECASE) for label in labels)
