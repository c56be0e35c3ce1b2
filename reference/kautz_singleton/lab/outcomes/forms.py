"""Which form an outcome has. The first that fits is taken, as in the table of docs/files.md."""

import re
from dataclasses import replace

from ...basics.errors import InputError, shown
from ...basics.reading import Source
from ..cells import is_bit, is_result, is_whole
from ..names import TEST_WORDS
from ..rows import SPACE, Row, cut, without_margin
from ..separator import read_table
from ..titles import skipped_note
from . import arrays, blocks, lists, plates, tables
from .entries import Found, Remarks
from .options import Options
from .pools import Pools
from .sections import Section, below_titles, with_row_names

# Two ways in which a file says that it is a list: as `ks-ref measure` does, and "Positives: 3 6".
LIST_TITLE = "# Positive tests counted from"
_DECLARED_LIST = re.compile(f"{LIST_TITLE} ([01])")
_TYPED_LIST = re.compile(rf"positives?(?: (?:{TEST_WORDS})s)? *[:=]([0-9 ]+)", re.I)


def find_entries(source: Source, pools: Pools, options: Options) -> Found:
    """Return a file's entries, with remarks on the lines that are skipped."""
    if not options.block and (array := arrays.read_array(source, pools, options)):
        return array
    block = options.block
    table = read_table(source, options.sheet, "--sheet", block.lines if block else None)
    whole, notes = Section([], list(table.rows()), table.separator), []
    if whole.separator == "," and _commas_are_decimal(whole.rows, pools, options):
        whole = Section([], list(cut(source, SPACE)), SPACE)
        notes.append("the commas are read as decimal marks")
    found = _read_rows(whole, pools, options).with_remarks(Remarks(notes=notes))
    return replace(found, separator=whole.separator).with_remarks(_on_skipped(whole, found))


def _commas_are_decimal(rows: list[Row], pools: Pools, options: Options) -> bool:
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


def _read_rows(whole: Section, pools: Pools, options: Options) -> Found:
    """Try every form but the array, in the order of the manual."""
    if options.block:
        return blocks.read_block(whole, options.block, pools, options)
    plate = None if options.layout or options.columns else plates.only_plate(whole.rows)
    whole = Section([], list(without_margin(iter(whole.rows))), whole.separator)
    table = tables.under_a_header(whole, pools, options)
    if plate and table:
        raise InputError(
            f"there is a plate below line {plate.header.line}, and also a table of results: "
            "choose the plate with --cells, or the table with --layout table"
        )
    if plate:
        return plates.read_plate(plate, whole.separator)
    if table:
        return tables.read_down(table, pools, options)
    section = below_titles(whole, pools)
    if not all(map(is_whole, options.columns or ())):
        section = with_row_names(section, pools, options.columns or ())
    return _declared_list(section, pools, options) or _by_shape(section, pools, options)


def _declared_list(section: Section, pools: Pools, options: Options) -> Found | None:
    """Take a file's word that it is a list, as if --layout had said so."""
    rows = section.titles + section.rows
    if len(rows) == 1 and (typed := _TYPED_LIST.fullmatch(rows[0].text)):
        listed = Section([], [Row(rows[0].line, typed[1].split())], section.separator)
        return _by_shape(listed, pools, options.for_a_list())
    for title in section.titles:
        if declared := _DECLARED_LIST.fullmatch(title.text):
            found = _by_shape(section, pools, options.for_a_list())
            return replace(found, counted_from=int(declared[1]))
    return None


def _by_shape(section: Section, pools: Pools, options: Options) -> Found:
    for title in section.titles:
        if not section.rows and not _DECLARED_LIST.fullmatch(title.text):
            raise InputError(f"line {title.line}: {shown(title.text)} holds no test and no result")
    return (
        lists.read_one_column(section, pools, options)
        or tables.read_by_shape(section, pools, options)
        or lists.read_every_cell(section, pools, options)
    )


def _on_skipped(whole: Section, found: Found) -> Remarks:
    """Note the rows above and below those that were read. The last may well be a correction."""
    if (read := found.lines) is None:
        return Remarks()
    above = [row for row in whole.rows if row.line < read.start and not row.text.startswith("# ")]
    below = [row for row in whole.rows if row.line >= read.stop]
    last = [f"the last line is {shown(row.text)}" for row in below[-1:]]
    return Remarks(notes=skipped_note(above, below) + last)
