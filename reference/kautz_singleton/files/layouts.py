"""Telling where an outcome file's results begin, and whether they form a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..api.inputs import InputError, shown
from .grid import NOT_A_BIT, bit
from .numbering import Numbering
from .results import is_number, is_result, word
from .table import SPACE, TEST_WORDS, Row

# The headers that are understood.
TEST = re.compile(rf"(?:{TEST_WORDS})s?[\W_]*(?:id|no|number|name|index)?\W*", re.I)
RESULT = re.compile(r"(?:test[\W_]*)?(?:results?|outcomes?|call|status|positive)", re.I)
READING = re.compile(r"(?:c[tq]|od|value|reading|signal)(?:[\W_].*)?", re.I)
CT = re.compile(r"c[tq](?:[\W_].*)?", re.I)
NEGATIVE = re.compile(rf"(?:(?:{TEST_WORDS})s?\W+)?(?:neg(?:atives?)?|not.?detected)\b", re.I)
TYPED_LIST = re.compile(rf"positives?(?: (?:{TEST_WORDS})s)? *[:=]([0-9 ]+)", re.I)
MISTYPED_TEST = re.compile(rf"(?:(?:{TEST_WORDS})s?\W*|#)[0-9]", re.I)

_FAILED_VALUE = re.compile(r"nan?|null|none|inf|#[A-Z/0]+[!?]?|invalid|inconclusive", re.I)


def commas_are_decimal(rows: list[Row], layout: str | None, numeric: bool) -> bool:
    """Tell a column of readings such as 35,2 from a table, whose tests would all differ."""
    body = [row.cells for row in rows if is_result(row.cells[0])]
    header = [row.cells for row in rows if not is_result(row.cells[0])][-1:]
    if len(body) < 2 or layout in ("list", "table") or max(map(len, body)) > 2:
        return False
    if any(len(cells) == 2 and not re.fullmatch("[0-9]+", cells[1]) for cells in body):
        return False
    if not numeric:
        return len(body) > 2 and all(bit(",".join(cells)) != NOT_A_BIT for cells in body)
    few_tests = 2 * len({cells[0] for cells in body if len(cells) == 2}) <= len(body)
    return layout == "vector" or (few_tests and max(map(len, header), default=1) < 2)


def first_result(rows: list[Row], numbering: Numbering, columns: Sequence[str] | None) -> int:
    """Return the number of rows that are titles or a header."""
    if columns and (named := [j for j, row in enumerate(rows) if {*columns} <= {*row.cells}]):
        return named[0] + 1
    start = next((j for j, row in enumerate(rows) if not _is_heading(row, numbering)), len(rows))
    if headers := [j for j in range(start) if _is_header(rows[j].cells)]:
        return headers[-1] + 1
    rest = [text for row in rows[start + 1 :] for text in row.cells]
    if rest and len(rest) != numbering.tests - 1 and all(map(is_number, rest)):
        return start + bool(RESULT.fullmatch(",".join(rows[start].cells)))  # Just "positive".
    return start


def _is_header(cells: list[str]) -> bool:
    results = any(RESULT.fullmatch(cell) or READING.fullmatch(cell) for cell in cells[1:])
    return results and bool(TEST.fullmatch(cells[0])) and not any(map(is_number, cells))


def _is_heading(row: Row, numbering: Numbering) -> bool:
    """A mistyped result must not pass for a title or a header."""
    first, text = next(filter(None, row.cells)), " ".join(row.cells)
    if _FAILED_VALUE.fullmatch(first) or is_number(first) or numbering.names_a_test(first):
        return row == (1, ["", "0"])  # The header that pandas gives a column with no name.
    if first.startswith("#"):
        return True
    if re.match(r"(?i)positive[\w ]*[:=] *[0-9]", text):
        return False
    words = [c for c in row.cells if not is_result(c) and not numbering.names_a_test(c)]
    lettered = re.search(r"[^\W\d_]{2}", text) or (len(words) > 1 and not re.search(r"\d", text))
    has_result = word(row.cells[-1]) is not None and bool(re.search(r"\d", first))
    return bool(lettered) and 2 * len(words) >= len(row.cells) and not has_result


@dataclass(frozen=True)
class Shape:
    """The rows of results, and the row of `titles` just above them."""

    titles: list[str]
    rows: list[Row]
    tests: int
    separator: str
    numeric: bool

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    def is_table(self) -> bool:
        """Say whether the header says so, or most rows hold a test's name and then a result."""
        titled = any(map(TEST.fullmatch, self.titles)) and len(self.titles) > 1
        if titled and self.separator != SPACE and self.width <= len(self.titles):
            return True
        if _is_header(self.titles) and self.width == 2:
            return True
        if len(self.rows) == 1 and self.tests > 1 and word(self.rows[0].cells[-1]) is None:
            return False
        return 2 * sum(self._is_pair(row.cells) for row in self.rows) >= len(self.rows) > 0

    def _is_pair(self, cells: list[str]) -> bool:
        if len(cells) < 2 or word(cells[0]) is not None:
            return False
        if len(cells) > 2:
            return len(self.rows) > 1 and word(cells[-1]) is not None
        said = word(cells[1]) is not None or bit(cells[1]) != NOT_A_BIT
        return said or self.numeric or bool(re.search(r"\d[.,]\d", cells[1]))

    def lacks_its_results(self) -> bool:
        """Say whether this may be a table whose column of results is blank or gone."""
        names = {row.cells[0] for row in self.rows}
        if self.width != 1 or len(names) != self.tests or self.tests < 3 or self.numeric:
            return False
        title = " ".join(self.titles).lower()
        return "positive" not in title and (bool(title) or self.separator != SPACE)

    def columns(self, given: Sequence[str] | None) -> list[int]:
        """Return the positions of the tests' column and the results' column."""
        titles, width = self.titles, self.width
        if not self.rows:
            raise InputError("the table has no rows")
        if given:
            known = {str(j + 1): j for j in range(width)} | {t: j for j, t in enumerate(titles)}
            for name in given:
                if name not in known or titles.count(name) > 1:
                    raise InputError(f"--columns: {shown(name)} does not name one column")
            return [known[name] for name in given]
        patterns = TEST, READING if self.numeric else RESULT
        found = [[j for j, title in enumerate(titles) if p.fullmatch(title)] for p in patterns]
        if width <= len(titles) and [len(places) for places in found] == [1, 1]:
            return [places[0] for places in found]
        if width > 2:
            line = next(row.line for row in self.rows if len(row.cells) == width)
            raise InputError(
                f"line {line} has {width} cells, where a test and its result are two: "
                "give --columns TEST,RESULT with their headers or positions"
            )
        swapped = found[0] == [1] and len(titles) == 2 and self.separator != SPACE
        return [1, 0] if swapped else [0, 1]
