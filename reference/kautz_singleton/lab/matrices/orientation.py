"""Whether a matrix's rows are its tests or its items, as far as its labels tell."""

import re
from collections.abc import Sequence

from ...basics.errors import InputError, shown
from ..cells import mostly
from ..names import speaks_of_items, speaks_of_tests
from .grid import Grid

_SHORT_ITEM = r"s[\s_-]?[0-9]+"
_SHORT_POOL = r"p[\s_-]?[0-9]+"
_SHORT_TEST_OR_WELL = r"[a-pt][\s_-]?[0-9]+"
_ROWS_BY_COLUMNS = re.compile(r"[/\\|×]| (?:x|by|vs\.?) ", re.IGNORECASE)  # As in "Pool/Sample".


def rows_are_items(grid: Grid) -> tuple[bool, list[str]]:
    """Ask the labels' words, then the corner, then the short labels. Return any warning too."""
    rows, columns, corner = grid.row_labels or (), grid.column_labels or (), grid.corner
    say_items = mostly(map(speaks_of_items, rows)) or mostly(map(speaks_of_tests, columns))
    say_tests = mostly(map(speaks_of_tests, rows)) or mostly(map(speaks_of_items, columns))
    if say_items and say_tests:
        raise InputError(
            "the labels do not tell items from tests: "
            "give --transpose if the rows are items, or --no-transpose if they are tests"
        )
    if say_items or say_tests:
        return say_items, []
    first = _ROWS_BY_COLUMNS.split(corner)[0]
    if speaks_of_items(corner) and speaks_of_tests(first) and not speaks_of_items(first):
        return _under_pool_by_sample(rows, columns, corner)
    if speaks_of_items(corner) or speaks_of_tests(corner):
        return speaks_of_items(corner), []
    # One letter says little, since P may be a patient. So the shape has to agree as well.
    is_s_by_p = _all_match(_SHORT_ITEM, rows) and _all_match(_SHORT_POOL, columns)
    return is_s_by_p and len(rows) > len(columns), []


def _under_pool_by_sample(
    rows: Sequence[str], columns: Sequence[str], corner: str
) -> tuple[bool, list[str]]:
    """People write the corner "Pool/Sample" either way round."""
    if _all_match(_SHORT_TEST_OR_WELL, columns) and not _all_match(_SHORT_TEST_OR_WELL, rows):
        return True, []
    if len(rows) <= len(columns):
        return False, []
    return True, [
        "The matrix has more rows than columns, so they are read as items despite the corner "
        f"{shown(corner)}. Give --transpose if they are, or --no-transpose if they are tests."
    ]


def notes_on_odd_labels(grid: Grid) -> list[str]:
    """Name the labels that lack the word of most, as "Total" does."""
    return [
        f"{shown(label)} is part of the matrix too"
        for labels in (grid.row_labels or (), grid.column_labels or ())
        for speaks in (speaks_of_items, speaks_of_tests)
        if mostly(map(speaks, labels))
        for label in [label for label in labels if not speaks(label)][:3]
    ]


def _all_match(pattern: str, labels: Sequence[str]) -> bool:
    return bool(labels) and all(re.fullmatch(pattern, label, re.IGNORECASE) for label in labels)
