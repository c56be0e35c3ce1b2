"""Which lines are titles, and what is said of skipped lines. A damaged row is never a title.

`is_title` is the rule. A form's reader adds to it only what it knows of its own data.
"""

from collections.abc import Callable, Sequence

from ..basics.errors import shown
from .cells import has_a_digit, has_a_word, is_failure, is_result_in_words
from .rows import Row, first_few

FEW_TITLES = 3  # So many may outnumber the rows of a short table.


def is_title(row: Row, is_data: Callable[[str], bool]) -> bool:
    """Say whether a row is a comment, or text of which at most half is data. A header is one too.

    `is_data` knows the cells of the table in question: for a matrix, they are 0 and 1.
    """
    first, last = next(filter(None, row.cells), ""), row.cells[-1]
    if is_data(first) and not is_result_in_words(first):  # But "Positive pools" is a title.
        return False
    if is_comment(row):
        return True
    if has_a_digit(first) and is_data(last) and is_result_in_words(last):  # "Pol 3,negative".
        return False
    others = sum(not is_data(cell) or is_failure(cell) for cell in row.cells)
    return is_text(row, others) and 2 * others >= len(row.cells)


def is_text(row: Row, other_cells: int) -> bool:
    """Say whether a row has a word, or is like "a,b": no digit, and several cells of no data."""
    return has_a_word(row.text) or (other_cells > 1 and not has_a_digit(row.text))


def is_comment(row: Row) -> bool:
    """Say whether a row starts with #."""
    return row.text.lstrip().startswith("#")


def skipped_note(*runs: Sequence[Row]) -> list[str]:
    """Return one note for all the runs of rows that were not read, or none if they are empty."""
    filled = [run for run in runs if run]
    count = sum(map(len, filled))
    if count < 2:
        return [f"line {run[0].line} is skipped" for run in filled]
    spans = (f"{run[0].line} to {run[-1].line}" if run[1:] else f"{run[0].line}" for run in filled)
    return [f"{count} lines are skipped ({first_few(spans)})"]


def skipped_columns(header: Row, columns: Sequence[int]) -> list[str]:
    """Return one note for the columns that were not read, or none if there are none."""
    titles = (f"column {shown(header.cell(j)) if header.cell(j) else j + 1}" for j in columns)
    return [f"skipped: {first_few(titles)}"] if columns else []
