"""Which form a design has. The first that fits is taken, as in the table of docs/files.md."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...basics.errors import InputError, LimitError, shown
from ...basics.reading import Source
from ...protocol.json_values import JsonObject, json_object, parse_json
from ..formats import is_binary
from ..formats.brackets import find_array
from ..formats.market import is_market, read_market
from ..formats.matlab import is_matlab, read_matlab
from ..formats.npy import as_bits, is_npy, read_npy
from ..rows import Row, Table, spaced_rows
from ..separator import read_table
from .grid import Grid, read_grid, refuse_unless_title
from .labels import LABEL_CHOICES
from .members import lists_members, read_members

_JSON_START = re.compile(r"^[\ufeff\s]*(\{.*)", re.MULTILINE)  # Lines above it are a title.


@dataclass(frozen=True)
class MatrixOptions:
    """What the user has said about a matrix file. Where one is None, the file has to tell."""

    transpose: bool | None = None
    labels: str | None = None
    sheet: str | None = None
    one_based: bool | None = None
    columns: Sequence[str] = ()  # Of the pools and the samples, or only of a matrix's row labels.

    def __post_init__(self) -> None:
        if self.labels not in (None, *LABEL_CHOICES):
            choices = ", ".join(LABEL_CHOICES)
            raise InputError(f"labels must be one of {choices}, not {shown(self.labels)}")
        if len(self.columns) > 2 or "" in self.columns:
            raise InputError(f"--matrix-columns takes POOL,SAMPLE, not {shown(self.columns)}")


def find_design(source: Source, options: MatrixOptions) -> Grid | JsonObject:
    """Return a matrix as it lies in its file, or the object of a design file."""
    is_text = not is_binary(source)
    if is_text and (start := _JSON_START.search(source.text().read(4096))):
        title, brace, rest = source.whole_text().partition(start[1])
        blank_lines = re.sub("[^\n]", "", title)  # So that an error names the right line.
        body = json_object("a design file", parse_json(blank_lines + brace + rest))
        arrays = {key: value for key, value in body.items() if isinstance(value, list)}
        if not body or len(arrays) < len(body):
            return body
        return replace(_of_object(arrays, options), titles=[*spaced_rows(title.split("\n"))])
    if is_npy(source):
        return Grid(as_bits(read_npy(source)))
    if is_matlab(source):
        name, cells = read_matlab(source, options.sheet)
        return Grid(cells, notes=(f"the variable {shown(name)} is read as the matrix",))
    if is_text and is_market(source):
        return Grid(read_market(source))
    if is_text and (array := find_array(source)):
        for row in array.titles:
            refuse_unless_title(row, len(row.cells), first_label="0")
        grid = _of_array(array.table, options)
        return replace(grid, titles=[*array.titles, *grid.titles])
    return _of_table(read_table(source, options.sheet, "--matrix-sheet"), options)


def _of_object(arrays: dict[str, list[object]], options: MatrixOptions) -> Grid:
    """Read a lone key as the name of the whole matrix, or else each key as the label of a row."""
    first, *others = arrays.values()
    inner = [row for row in first if isinstance(row, list)]
    if first and not others and inner == first:
        return _of_array(_as_table(inner), options)
    rows = [[key, *value] for key, value in arrays.items()]
    return _of_table(_as_table(rows), replace(options, labels="rows"))


def _as_table(rows: list[list[object]]) -> Table:
    numbered = [Row(line, list(map(str, row)) or [""]) for line, row in enumerate(rows, 1)]
    return Table(partial(iter, numbered))


def _of_array(table: Table, options: MatrixOptions) -> Grid:
    """An array has no labels, but rows of two may be pairs, whose first entry is one."""
    if options.labels is None and any(len(row.cells) != 2 for row in table.rows()):
        options = replace(options, labels="none")
    return _of_table(table, options)


def _of_table(table: Table, options: MatrixOptions) -> Grid:
    """A table is a matrix if it can be read as one. Only if that is refused are lists tried."""
    if len(options.columns) < 2:
        try:
            return read_grid(table, options.labels, next(iter(options.columns), None))
        except InputError as error:
            if isinstance(error, LimitError) or options.columns or not lists_members(table):
                raise
    return read_members(table, options.labels, options.one_based, options.columns)
