"""Which form an outcome has. The first that fits is taken, as in the table of docs/files.md.

Form                Recognised by                               Reader
1 Block             --cells                                     `blocks.read_block`
2 Array             .npy, JSON, or brackets                     `arrays.read_array`, then as 8 or 9
3 Plate             rows A, B, … under 1, 2, …, anywhere        `plates.read_plate`
4 Headed table      headings of tests and results, anywhere     `tables.read_down`
5 Declared list     "Positives:", or the title of `measure`     `_declared_list`
6 List in a column  row numbers, or one name in --columns       `lists.read_one_column`
7 Table by shape    two long rows, or mostly name and result    `tables.read_by_shape`
8 Vector            cells that are results                      `lists.read_every_cell`
9 List              anything else                               `lists.read_every_cell`
"""

import re
from dataclasses import replace

from ...basics.errors import InputError, shown
from ...basics.reading import Source
from ..names import TEST_WORDS
from ..rows import SPACE, Row, cut, without_margin
from ..separator import read_table
from ..titles import doubt_skipped, skipped_note
from . import arrays, blocks, lists, plates, tables
from .decimals import commas_are_decimal
from .entries import Found, Remarks
from .options import Options
from .pools import Pools
from .sections import Section, WholeFile, below_titles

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
    whole, notes = WholeFile(list(table.rows()), table.separator), []
    if whole.separator == "," and commas_are_decimal(whole.rows, pools, options):
        whole = WholeFile(list(cut(source, SPACE)), SPACE)
        notes.append("the commas are read as decimal marks")
    found = _read_rows(whole, pools, options).with_remarks(Remarks(notes=notes))
    return replace(found, separator=whole.separator).with_remarks(_on_skipped(whole, found, pools))


def _read_rows(whole: WholeFile, pools: Pools, options: Options) -> Found:
    """Try every form but the array, in the order of the table above."""
    if options.block:
        return blocks.read_block(whole, options.block, pools, options)
    plate = None if options.layout or options.columns else plates.only_plate(whole.rows)
    whole = WholeFile(list(without_margin(iter(whole.rows))), whole.separator)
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
    return _declared_list(section, pools, options) or _forms_6_to_9(section, pools, options)


def _declared_list(section: Section, pools: Pools, options: Options) -> Found | None:
    """Take a file's word that it is a list, as if --layout had said so."""
    rows = section.titles + section.rows
    if len(rows) == 1 and (typed := _TYPED_LIST.fullmatch(rows[0].text)):
        listed = Section([], [Row(rows[0].line, typed[1].split())], section.separator)
        return _forms_6_to_9(listed, pools, options.for_a_list())
    for title in section.titles:
        if declared := _DECLARED_LIST.fullmatch(title.text):
            found = _forms_6_to_9(section, pools, options.for_a_list())
            return replace(found, counted_from=int(declared[1]))
    return None


def _forms_6_to_9(section: Section, pools: Pools, options: Options) -> Found:
    for title in section.titles:
        if not section.rows and not _DECLARED_LIST.fullmatch(title.text):
            raise InputError(f"line {title.line}: {shown(title.text)} holds no test and no result")
    return (
        lists.read_one_column(section, pools, options)
        or tables.read_by_shape(section, pools, options)
        or lists.read_every_cell(section, pools, options)
    )


def _on_skipped(whole: WholeFile, found: Found, pools: Pools) -> Remarks:
    """Note the rows above and below those that were read, but for comments, and doubt them all."""
    if (read := found.lines) is None:
        return Remarks()
    titles = (row for row in whole.rows if row.line < read.start)
    above = [row for row in titles if not _DECLARED_LIST.fullmatch(row.text)]
    below = [row for row in whole.rows if row.line >= read.stop]
    names = {*pools.labels, *(entry.name for entry in found.entries)}
    notes = skipped_note([row for row in above if not row.text.startswith("# ")], below)
    return Remarks(notes=notes, warnings=doubt_skipped(above, below, names))
