"""Decimal commas, which may also separate cells or group thousands."""

import re
from fractions import Fraction

from ...basics.arguments import exact
from ...basics.errors import InputError, shown
from ..cells import is_bit, is_number, is_result, is_whole, without_bound
from ..rows import Row
from .entries import Entry, Found
from .options import Options
from .pools import Pools

_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}([.,][0-9]{3})+")


def commas_are_decimal(rows: list[Row], pools: Pools, options: Options) -> bool:
    """Tell a column of readings such as 35,2 from a table, whose first cells name the tests."""
    block = options.block
    reaches_past_column_a = block is not None and block.columns[-1] > 0
    if options.requested_form in ("list", "table") or reaches_past_column_a:
        return False
    if block:
        rows = [row for row in rows if block.lines.start - 1 <= row.line < block.lines.stop]
    body = [row.cells for row in rows if is_result(row.cells[0])]
    pairs = [cells for cells in body if len(cells) > 1]
    if len(body) < 2 or not all(len(cells) == 2 and is_whole(cells[1]) for cells in pairs):
        return False
    if not options.has_cut_off:  # Then only 1,0 and 0,0 are results.
        return len(body) > 2 and all(is_bit(",".join(cells)) for cells in body)
    return options.requested_form == "vector" or not _is_a_table(rows, pairs, pools, options)


def _is_a_table(rows: list[Row], pairs: list[list[str]], pools: Pools, options: Options) -> bool:
    """It has two headings, or tests before the comma, or under --cells, every test after it."""
    titles = [row for row in rows if not is_result(row.cells[0])]
    has_two_headings = bool(titles) and len(titles[-1].cells) > 1
    before, after = (pools.tests_in_column([pair[j] for pair in pairs]) for j in (0, 1))
    return has_two_headings or bool(before) or bool(options.block and len(after) == pools.count)


def decimal_mark(found: Found, options: Options) -> str:
    """Return the readings' decimal mark, or raise if they leave it in doubt."""
    if options.decimal is not None:
        return {"point": ".", "comma": ","}[options.decimal]
    numbers = [entry for entry in found.entries if is_number(without_bound(entry.result))]
    points, commas = ([entry for entry in numbers if mark in entry.result] for mark in ".,")
    # The mark that does not belong with the separator may be grouping thousands.
    foreign = points if found.separator == ";" else commas
    may_group = all(_GROUPED.fullmatch(without_bound(entry.result)) for entry in foreign)
    if foreign and ((points and commas) or may_group):
        raise InputError(
            f"{foreign[0].where}: the decimal mark in {shown(foreign[0].result)} is ambiguous: "
            "give --decimal point or --decimal comma"
        )
    return "," if commas else "."


def value_of(entry: Entry, mark: str) -> Fraction:
    """Return a reading exactly."""
    text, group = without_bound(entry.result).replace("−", "-"), "," if mark == "." else "."
    if _GROUPED.fullmatch(whole := text.removeprefix("+").partition(mark)[0]):
        text = text.replace(whole, whole.replace(group, ""), 1)
    if group in text:
        raise InputError(
            f"{entry.where}: {shown(entry.result)} does not have the decimal mark {mark!r}"
        )
    return exact(f"{entry.where}: the reading", text.replace(mark, "."))
