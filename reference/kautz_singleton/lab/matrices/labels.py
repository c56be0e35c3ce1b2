"""Whether a matrix has a header and row labels.

Labels are distinct. That is enough where they are announced: by --labels, or by the corner cell.
Elsewhere they must also be unlike mistyped entries.
"""

import re
from collections.abc import Sequence

from ...basics.errors import InputError, shown
from ..cells import has_a_digit, is_bit
from ..rows import SPACE, Row, first_repeat, place
from ..titles import is_comment

# What --labels says: whether there is a header, and whether the rows have labels.
DECLARED: dict[str | None, tuple[bool | None, bool | None]] = {
    None: (None, None),
    "none": (False, False),
    "header": (True, False),
    "rows": (False, True),
    "both": (True, True),
}
LABEL_CHOICES = tuple(filter(None, DECLARED))
FEWEST_UNANNOUNCED_NUMBERS = 4


def header_in(row: Row, width: int, separator: str, is_declared: bool) -> tuple[str, ...] | None:
    """Return the row above the entries if it is a header, or None if it may be a title."""
    cells = row.cells
    if separator == SPACE and are_numbers(cells[1:]):
        cells = [*cells[0].split(), *cells[1:]]  # "test 0 1 2" is a corner and three labels.
    is_short = len(cells) == width - 1 > 1 and cells[0] != "#"  # As R writes it.
    has_a_corner = len(cells) == width > 1 and not is_bit(cells[0])
    names = cells[1:] if has_a_corner else cells if is_short or len(cells) == width else []
    if names and _are_distinct(names) and (is_declared or _is_no_damaged_row(cells[0], names)):
        return ("", *cells) if is_short else tuple(cells)
    if is_comment(row) and not is_declared:
        return None
    is_too_wide_for_a_title = separator != SPACE and len(cells) > max(2, width // 2)
    _refuse_a_repeat([Row(row.line, [name]) for name in names if name and not is_bit(name)])
    if is_declared or is_too_wide_for_a_title:
        raise fault_in(row, width, may_be_a_header=True)
    return None


def _is_no_damaged_row(first: str, names: list[str]) -> bool:
    """Tell the headers ",1,2" and "id,1,2,3" from the row "P1,1,2,0"."""
    heads_numbers = len(names) > 2 and are_numbers(names) and not has_a_digit(first)
    return not first or (heads_numbers and not is_bit(first)) or _are_unlike_entries(names)


def has_row_labels(
    firsts: list[Row], header: Sequence[str] | None, width: int, declared: bool | None
) -> bool:
    """Say whether the rows' first cells are labels."""
    names = [first.text for first in firsts]
    if declared is False or width == 1 or not _are_distinct(names):
        return False
    if declared or (header and not header[0]):
        return True
    is_headed_without_entries = bool(header) and len(names) > 1 and not any(map(is_bit, names))
    return is_headed_without_entries or _are_unlike_entries(names)


def refuse_unless_bits(
    firsts: list[Row], header: Sequence[str] | None, width: int, declared: bool | None
) -> None:
    """First cells that are no labels have to be 0s and 1s, of which nothing says otherwise."""
    strays = [first for first in firsts if not is_bit(first.text)]
    if width > 1 and declared is not False and 2 * len(strays) > len(firsts) + 1:
        _refuse_a_repeat(firsts)
    if strays:
        raise InputError(
            f"{place(strays[0].line, 0)}: expected 0 or 1, found {shown(strays[0].text)}; "
            "if the column holds labels, give --labels rows, or both with a header"
        )
    if declared or (declared is None and header and not header[0]):
        raise InputError(f"the header does not name each of the {width} columns of 0s and 1s")


def are_numbers(names: Sequence[str]) -> bool:
    """Say whether labels are bare numbers, which could be taken for entries."""
    return bool(names) and all(re.fullmatch("[0-9]+", name) for name in names)


def _are_distinct(names: Sequence[str]) -> bool:
    return len(set(names)) == len(names) and all(names)


def _are_unlike_entries(names: Sequence[str]) -> bool:
    """Say whether every name has a letter, or there are several and none is a fraction."""
    if all(re.search(r"[^\W\d_]", name) and not is_bit(name) for name in names):
        return True
    has_fractions = any(re.fullmatch(r"-?[0-9]*[.,][0-9]+", name) for name in names)
    return len(names) >= FEWEST_UNANNOUNCED_NUMBERS and not has_fractions


def _refuse_a_repeat(labels: list[Row]) -> None:
    if j := first_repeat(["", *(label.text for label in labels)]):
        line, (text,) = labels[j - 1]
        fault = "repeated" if text else "empty"
        raise InputError(f"line {line}: the label {shown(text)} is {fault}")


def fault_in(row: Row, width: int, may_be_a_header: bool = False) -> InputError:
    """Name what keeps a row from being one of the matrix. Its first cell may be a label."""
    strays = [j for j, cell in enumerate(row.cells) if not is_bit(cell) and (j or width == 1)]
    if may_be_a_header and not is_bit(row.cells[0]):
        strays.append(0)
    if len(row.cells) != width and (may_be_a_header or not strays):
        return InputError(f"line {row.line} has {len(row.cells)} cells, where others have {width}")
    advice = "; if it is a header, make its labels distinct and give --labels header or both"
    hint = advice if may_be_a_header else ""
    if not strays:
        return InputError(f"line {row.line} is neither a title nor a row of the matrix{hint}")
    found = shown(row.cells[strays[0]]) if row.cells[strays[0]] else "an empty cell"
    return InputError(f"{place(row.line, strays[0])}: expected 0 or 1, found {found}{hint}")
