"""Lists and vectors as programs write them: .npy, JSON, or brackets."""

from dataclasses import replace

from ...basics.arguments import integer
from ...basics.errors import InputError
from ...basics.reading import Source
from ...protocol.json_values import check_keys, json_list, json_object, parse_json
from ..formats import is_binary
from ..formats.brackets import Array, find_array
from ..formats.npy import is_npy, read_npy
from ..rows import Row
from ..titles import is_title, skipped_note
from .entries import Found, Remarks
from .lists import cell_entry, cells_of, list_or_vector
from .options import Options
from .pools import Pools
from .wrong_column import refuse_misleading_titles


def read_array(source: Source, pools: Pools, options: Options) -> Found | None:
    """Read the file if it is an array."""
    if is_npy(source):
        if (numbers := read_npy(source)).ndim != 1:
            raise InputError("an array of outcomes must have one dimension")
        return _of_values(numbers.tolist(), pools, options)
    if is_binary(source):
        return None
    if source.text().read(4096).lstrip("\ufeff \t\n\xa0").startswith(("{", "[")):
        text = source.whole_text()
        try:
            value = parse_json(text)
        except InputError:
            if text.lstrip("{ \t\n").startswith('"'):  # Only JSON starts so.
                raise
        else:
            return _of_json(value, pools, options)
    array = find_array(source)
    if array and all(is_title(row, pools.is_data) for row in array.titles):
        return _of_brackets(array, pools, options)
    return None


def _of_json(value: object, pools: Pools, options: Options) -> Found:
    """Read an array, or what `ks-ref measure --json` prints."""
    if isinstance(value, list):
        return _of_values(value, pools, options)
    body = json_object("the outcome", value)
    check_keys("the outcome", body, ["positives"], ["counted_from", "positive_labels"])
    declared = body.get("counted_from")
    first = None if declared is None else integer("counted_from", declared, 0, 1)
    positives = json_list('"positives"', body["positives"])
    return replace(_of_values(positives, pools, options.for_a_list()), counted_from=first)


def _of_values(values: list[object], pools: Pools, options: Options) -> Found:
    """Each value may be an array of one, as in [[0], [3]]."""
    alone = (each[0] if isinstance(each, list) and len(each) == 1 else each for each in values)
    cells = [cell_entry(f"entry {j}", str(value)) for j, value in enumerate(alone, 1)]
    return list_or_vector(cells, pools, options)


def _of_brackets(array: Array, pools: Pools, options: Options) -> Found:
    """The name in "x = […]" counts as the last title."""
    rows = list(array.table.rows())
    name = [Row(row.line, [array.name]) for row in rows[:1] if array.name]
    refuse_misleading_titles(array.titles + name, options)
    if not array.is_flat and len(rows) > 1 and any(len(row.cells) > 1 for row in rows):
        raise InputError(f"line {rows[0].line}: an array of outcomes must have one dimension")
    found = list_or_vector([cell for cell in cells_of(rows) if cell.name], pools, options)
    return found.with_remarks(Remarks(notes=skipped_note(array.titles)))
