"""Outcome files.

Each layout (`tables`, `plates`, `lists`) finds cells that name tests, cells that hold results, or
both. `numbering` turns names into tests, and `results` turns results into positive or negative.
A result that is not there is never taken as negative, unless the user says so.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...api.inputs import InputError, Number, integer
from ..arrays import is_npy, read_npy
from ..brackets import find_array
from ..design_json import check_keys, json_list, json_object, parse_json
from ..matrices import is_binary
from ..rows import Row, skipped_note, without_margin
from ..source import MAX_OTHER_BYTES, FilePath, Source, opened
from . import lists, plates, tables
from .decimals import rows_of
from .options import Options
from .reading import Cell, Found, Reading
from .results import positive_tests, without_spare_entries
from .titles import LIST_TITLE, is_title, split_titles

__all__ = ["LIST_TITLE", "OutcomeFile", "outcome_in", "read_outcomes"]


@dataclass(frozen=True)
class OutcomeFile:
    """The positive tests, counted from 0, and notes on how the file was read.

    `read_as` names the layout, columns and order that were used. Each of the `warnings` is a reason
    to doubt that the results went to the right tests.
    """

    positives: frozenset[int]
    notes: tuple[str, ...] = ()
    read_as: str = field(default="", compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)


def read_outcomes(
    path: FilePath,
    tests: int,
    *,
    test_labels: Sequence[str] | None = None,
    layout: str | None = None,
    one_based: bool | None = None,
    above: Number | None = None,
    below: Number | None = None,
    decimal: str | None = None,
    cells: str | None = None,
    columns: Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    order: str | None = None,
    blank: str | None = None,
    ignore: Sequence[str] = (),
    replicates: str | None = None,
) -> OutcomeFile:
    """Read the outcome of `tests` tests from a file, or from standard input for "-".

    The options are those of `ks-ref decode`. Where one is None, the file has to tell.
    """
    options = Options(
        layout=layout,
        one_based=one_based,
        above=above,
        below=below,
        decimal=decimal,
        cells=cells,
        columns=columns,
        sheet=sheet,
        order=order,
        blank=blank,
        ignore=[ignore] if isinstance(ignore, str) else ignore,
        replicates=replicates,
    )
    tests = integer("t =", tests, 1)
    with opened(path, MAX_OTHER_BYTES, encoding) as source:
        return outcome_in(source, tests, test_labels, options)


def outcome_in(
    source: Source, tests: int, labels: Sequence[str] | None, options: Options
) -> OutcomeFile:
    """Read an open file, which may be read again with other options."""
    reading = Reading(tests, labels, options)
    found = without_spare_entries(_find(source, reading), reading)
    positives = positive_tests(found, reading)
    skipped = skipped_note(sorted(filter(None, reading.skipped), key=lambda run: run[0].line))
    unused = ["--order has no effect here"] if options.order and not reading.used_order else []
    notes = dict.fromkeys([*source.notes, *reading.notes, *skipped, *unused])
    read_as = ", ".join([found.layout, *reading.how])
    return OutcomeFile(frozenset(positives), tuple(notes), read_as, tuple(reading.warnings))


def _find(source: Source, reading: Reading) -> Found:
    if block := reading.options.block:
        return plates.read_block(rows_of(source, reading), block, reading)
    if is_npy(source):
        if (array := read_npy(source)).ndim != 1:
            raise InputError("an array of outcomes must have one dimension")
        return _of_entries(array.tolist(), reading)
    if not is_binary(source) and (found := _in_brackets(source, reading)):
        return found
    rows = rows_of(source, reading)
    plate = plates.only_plate(rows, reading)
    rows = list(without_margin(iter(rows)))
    table = tables.read_headed(rows, reading)
    if plate and table:
        raise InputError(
            f"there is a plate below line {plate.header.line}, and also a table of results: "
            "choose the plate with --cells, or the table with --layout table"
        )
    return (
        plates.read_plate(plate, rows, reading) if plate else table or _below_titles(rows, reading)
    )


def _below_titles(rows: list[Row], reading: Reading) -> Found:
    """Read a file that has no header that we know, by the shape of its rows."""
    titles, body = split_titles(rows, reading)
    return (
        lists.read_one_column(titles, body, reading)
        or tables.read_unheaded(titles, body, reading)
        or lists.read_rows(titles, body, reading)
    )


def _in_brackets(source: Source, reading: Reading) -> Found | None:
    """Read JSON, or an array as a program prints it."""
    if source.first_character() in ("{", "["):
        text = source.whole_text()
        try:
            value = parse_json(text)
        except InputError:
            if text.lstrip("{ \t\n").startswith('"'):  # Only JSON starts so.
                raise
        else:
            return _of_json(value, reading)
    array = find_array(source, lines_are_rows=False)
    if array is None or not all(is_title(row, reading) for row in array.titles):
        return None
    rows = list(array.table.rows())
    named = [Row(row.line, [array.name]) for row in rows[:1] if array.name]
    return lists.read_array(array.titles, named, rows, reading)


def _of_json(value: object, reading: Reading) -> Found:
    """Read an array, or what `ks-ref measure --json` prints."""
    if not isinstance(value, list):
        body = json_object("the outcome", value)
        check_keys("the outcome", body, ["positives"], ["counted_from", "positive_labels"])
        first = body.get("counted_from")
        reading.declare_list(None if first is None else integer("counted_from", first, 0, 1))
        value = body["positives"]
    return _of_entries(json_list('"positives"', value), reading)


def _of_entries(entries: list[object], reading: Reading) -> Found:
    alone = (each[0] if isinstance(each, list) and len(each) == 1 else each for each in entries)
    cells = [Cell(f"entry {j}", str(value)) for j, value in enumerate(alone, 1)]
    return lists.list_or_vector(cells, reading)
