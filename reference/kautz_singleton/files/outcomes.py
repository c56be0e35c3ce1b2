"""Outcome files: a list of positive tests, a vector of results, or a table of test and result.

A result that is not there is never taken as negative, so a vector or a table must be complete.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..api.inputs import InputError, Number, exact, integer, shown
from . import layouts
from .design_json import check_keys, json_list, json_object, parse_json
from .grid import NOT_A_BIT, bit
from .matrices import NPY_MAGIC, is_binary, read_npy
from .numbering import Numbering, number_in
from .results import Cell, Rule, is_result, word
from .source import MAX_OTHER_BYTES, FilePath, Source, opened
from .table import SPACE, Row, place, read_table, without_margin

LAYOUTS = ("list", "vector", "table")
LIST_TITLE = "# Positive tests counted from"


@dataclass(frozen=True)
class OutcomeFile:
    """The positive tests, counted from 0, and notes on how the file was read."""

    positives: frozenset[int]
    notes: tuple[str, ...] = ()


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
) -> OutcomeFile:
    """Read the outcome of `tests` tests from a file, or from standard input for "-".

    The options are those of `ks-ref decode`. Where one is None, the file has to tell.
    """
    if above is not None and below is not None:
        raise InputError("give --above or --below, not both")
    if layout not in (None, *LAYOUTS) or decimal not in (None, "point", "comma"):
        raise InputError(f"--layout is one of {', '.join(LAYOUTS)}, and --decimal point or comma")
    if columns is not None and len(columns) != 2:
        raise InputError("--columns takes two names: the tests' column, then the results'")
    rule = Rule(
        None if above is None else exact("--above", above),
        None if below is None else exact("--below", below),
        decimal,
    )
    if (cells and (columns or layout in ("list", "table"))) or (columns and layout in LAYOUTS[:2]):
        raise InputError("--cells is for a vector and --columns for a table: the layouts conflict")
    numbering = Numbering(integer("t =", tests, 1), test_labels, one_based)
    with opened(path, MAX_OTHER_BYTES, encoding) as source:
        reader = _Reader(source, numbering, rule, "table" if columns else layout, columns)
        positives = reader.block(cells, sheet) if cells else reader.whole(sheet)
        return OutcomeFile(frozenset(positives), tuple(dict.fromkeys(source.notes)))


@dataclass
class _Reader:
    source: Source
    numbering: Numbering
    rule: Rule
    layout: str | None
    columns: Sequence[str] | None
    separator: str = ""

    def block(self, cells: str, sheet: str | None) -> list[int]:
        """Read a block such as B48:M55, column by column."""
        from openpyxl.utils import column_index_from_string, get_column_letter

        corner = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,8})"
        if (match := re.fullmatch(f"{corner}:{corner}", cells.strip().upper())) is None:
            raise InputError(f"--cells takes a block such as B48:M55, not {shown(cells)}")
        left, right = sorted(column_index_from_string(match[j]) for j in (1, 3))
        top, bottom = sorted(int(match[j]) for j in (2, 4))
        if (size := (right - left + 1) * (bottom - top + 1)) != self.numbering.tests:
            raise InputError(f"{cells} has {size} cells, for {self.numbering.tests} tests")
        table = read_table(self.source, sheet, "--sheet")
        rows, self.separator = dict(table.rows), table.separator
        return self.vector(
            [
                Cell(f"cell {get_column_letter(x)}{y}", "".join(rows.get(y, [])[x - 1 : x]))
                for x in range(left, right + 1)
                for y in range(top, bottom + 1)
            ]
        )

    def whole(self, sheet: str | None) -> list[int]:
        """Read all of a file."""
        if self.source.data.startswith(NPY_MAGIC):
            if (array := read_npy(self.source)).ndim != 1:
                raise InputError("an array of outcomes must have one dimension")
            return self.flat([Cell(f"entry {j}", str(v)) for j, v in enumerate(array.tolist(), 1)])
        if not is_binary(self.source) and self.source.first_character() in ("{", "["):
            return self.json(parse_json(self.source.whole_text()))
        table = read_table(self.source, sheet, "--sheet")
        rows = list(table.rows)
        if table.separator == "," and layouts.commas_are_decimal(
            rows, self.layout, self.rule.numeric
        ):
            self.source.notes.append("the commas are read as decimal marks")
            table = read_table(self.source, sheet, "--sheet", SPACE)
            rows = list(table.rows)
        self.separator = table.separator
        return self.rows(list(without_margin(iter(rows))))

    def json(self, value: object) -> list[int]:
        """Read an array, or what `ks-ref measure --json` prints."""
        if not isinstance(value, list):
            body = json_object("the outcome", value)
            check_keys("the outcome", body, ["positives"], ["counted_from", "positive_labels"])
            first = body.get("counted_from")
            self.declared_list(None if first is None else integer("counted_from", first, 0, 1))
            value = body["positives"]
        entries = json_list('"positives"', value)
        return self.flat([Cell(f"entry {j}", str(v)) for j, v in enumerate(entries, 1)])

    def declared_list(self, first: int | None) -> None:
        """Take the file's own word that it lists positive tests, and for where they start."""
        self.layout = self.layout or "list"
        if first is not None:
            if self.numbering.one_based not in (None, bool(first)):
                self.source.notes.append(f"the file says that it counts tests from {first}")
            self.numbering.one_based = bool(first)

    def rows(self, rows: list[Row]) -> list[int]:
        """Drop what stands above the results, and read them in the layout that they have."""
        if len(rows) == 1 and (typed := layouts.TYPED_LIST.fullmatch(" ".join(rows[0].cells))):
            self.declared_list(None)
            rows = [Row(rows[0].line, typed[1].split())]
        tests, start = (
            self.numbering.tests,
            layouts.first_result(rows, self.numbering, self.columns),
        )
        headings, rows = rows[:start], rows[start:]
        for row in headings:
            title = " ".join(row.cells)
            if match := re.fullmatch(rf"{LIST_TITLE} ([01])", title):
                self.declared_list(int(match[1]))
            elif not rows:
                raise InputError(f"line {row.line}: {shown(title)} holds no test and no result")
            elif re.search(r"\d", title) and not title.startswith("# "):
                self.source.notes.append(f"line {row.line} is skipped as a title")

        titles = headings[-1].cells if headings else []
        if len(rows) == 2 and len(rows[0].cells) >= tests > 2 and self.layout in (None, "table"):
            return self.table_in_rows(*rows)
        shape = layouts.Shape(titles, rows, tests, self.separator, self.rule.numeric)
        if self.layout == "table" or (self.layout is None and shape.is_table()):
            columns = shape.columns(self.columns)
            if headings and not self.columns and len(titles) >= shape.width > 1:
                self.check_title(headings[-1].line, titles[columns[1]], noted=True)
            return self.table(rows, columns)
        for row in headings[-1:] if self.layout is None else ():
            self.check_title(row.line, " ".join(row.cells), noted=False)
        for row in headings if self.layout != "vector" and not self.rule.numeric else ():
            if layouts.MISTYPED_TEST.match(title := " ".join(row.cells)):
                raise InputError(f"line {row.line}: {shown(title)} is neither a title nor a test")
        if self.layout is None and shape.lacks_its_results():
            raise InputError(
                f"line {rows[0].line}: every test is named and none has a result; "
                "if they are all positive, give --layout list"
            )
        cells = [Cell(place(r.line, j), text) for r in rows for j, text in enumerate(r.cells)]
        if len(rows) == 1 and len(cells) == tests + 1 and layouts.RESULT.fullmatch(cells[0].text):
            del cells[0]
        return self.flat(cells, is_grid=1 < len(rows) < len(cells))

    def check_title(self, line: int, title: str, noted: bool) -> None:
        """Refuse results whose heading says that they are something else."""
        if layouts.NEGATIVE.match(title):
            raise InputError(
                f"line {line}: the heading {shown(title)} speaks of negatives; if what is below it "
                "does mark the positives, give --layout list or --columns"
            )
        if layouts.CT.fullmatch(title) and not self.rule.numeric and not noted:
            raise InputError(f"line {line}: Ct values need --below X")
        if layouts.CT.fullmatch(title) and self.rule.above is not None:
            self.source.notes.append("--above takes a high Ct as positive; --below is usual")
        elif noted and not (layouts.RESULT.fullmatch(title) or layouts.READING.fullmatch(title)):
            self.source.notes.append(f"the column {shown(title)} is read as the results")

    def flat(self, cells: list[Cell], is_grid: bool = False) -> list[int]:
        """Read cells that are either a list or a vector."""
        tests = self.numbering.tests
        bare = len(cells) == 1 and re.fullmatch("[01]+", cells[0].text) and self.layout != "list"
        if bare and (len(cells[0].text) == tests or len(cells[0].text) > len(str(tests)) + 1):
            cells = [Cell(cells[0].where, character) for character in cells[0].text]
        texts = [cell.text for cell in cells]
        layout = self.layout or ("vector" if self.rule.numeric else None)
        if layout is None:
            bits = [bit(text) for text in texts if bit(text) != NOT_A_BIT]
            repeats = len(bits) > len(set(bits))
            said = any(word(text) is not None for text in texts)
            layout = "vector" if said or (repeats and 2 * len(bits) > len(texts)) else "list"
            if layout == "list" and len(bits) == len(texts) == tests:
                if {number_in(text) for text in texts} == set(
                    range(tests)
                ) and not self.numbering.one_based:
                    raise InputError(
                        f"{cells[0].where}: this may list the positive tests or give each test's "
                        "result: give --layout list or --layout vector"
                    )
                layout = "vector"
        if layout == "list":
            if self.rule.numeric:
                raise InputError("a list of positive tests has no readings for --above or --below")
            if not cells and self.layout is None:
                self.source.notes.append("it is empty, which is read as no positive test")
            return self.listed(cells)
        if is_grid:
            raise InputError(
                f"{cells[0].where}: the results fill several rows and columns, in an unknown "
                "order: give --cells for a block, or --columns for a table"
            )
        return self.vector(cells)

    def listed(self, cells: list[Cell]) -> list[int]:
        """Read a list, in which commas and spaces may be mixed."""
        names = [
            Cell(cell.where, text)
            for cell in cells
            for text in (
                re.findall("[0-9]+", cell.text)
                if re.fullmatch("[0-9 ,;]+", cell.text)
                and not self.numbering.names_a_test(cell.text)
                else [cell.text]
            )
        ]
        return self.numbering.of_list(names)

    def vector(self, cells: list[Cell]) -> list[int]:
        """Read one result for each test, in order."""
        results = self.rule.read(cells, self.separator)
        if len(cells) != self.numbering.tests:
            where = cells[-1].where if cells else "line 1"
            raise InputError(
                f"{where}: the vector ends with {len(cells)} results, "
                f"and the design has {self.numbering.tests} tests"
            )
        return [test for test, positive in enumerate(results) if positive]

    def table(self, rows: list[Row], columns: list[int]) -> list[int]:
        """Read a row for each test."""
        names, results = (
            [Cell(f"line {row.line}", "".join(row.cells[j : j + 1])) for row in rows]
            for j in columns
        )
        return self.pairs(names, results)

    def table_in_rows(self, names: Row, results: Row) -> list[int]:
        """Read a row of tests above a row of results."""
        skip = len(names.cells) == self.numbering.tests + 1 and not is_result(results.cells[0])
        columns = range(skip, max(len(names.cells), len(results.cells)))
        upper, lower = (
            [Cell(place(row.line, j), "".join(row.cells[j : j + 1])) for j in columns]
            for row in (names, results)
        )
        return self.pairs(upper, lower)

    def pairs(self, names: list[Cell], results: list[Cell]) -> list[int]:
        said = self.rule.read(results, self.separator)
        tests = self.numbering.of_table(names, self.source.notes)
        return [test for test, positive in zip(tests, said, strict=True) if positive]
