"""A section of a file: some titles, of which the last may be a header, and the rows below them."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from ...basics.errors import shown
from ..cells import is_bit, is_number, is_result, is_whole
from ..headings import NAMES, RESULTS, TESTS, folded, heads
from ..names import well_in
from ..rows import SPACE, Row
from ..titles import is_title
from .pools import Pools

SECTION_TITLE = re.compile(r"\[[^\W\d][^\[\]]*\]")
MAY_BE_A_HEADER = (
    "The first line may be the header that pandas writes, and it is read as data. "
    "Delete it if it is a header, or give --layout list if it lists tests."
)


@dataclass(frozen=True)
class Section:
    """Rows of data, with the titles above them. A whole file is one that has no titles yet."""

    titles: list[Row]
    rows: list[Row]
    separator: str

    @cached_property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    @cached_property
    def columns(self) -> defaultdict[int, dict[int, str]]:
        """Return each column's cells that are not empty, by their lines."""
        columns: defaultdict[int, dict[int, str]] = defaultdict(dict)
        for row in self.rows:
            for j, cell in enumerate(row.cells):
                if cell:
                    columns[j][row.line] = cell
        return columns

    @property
    def header(self) -> Row:
        """Return the last title, which is empty if there is none."""
        return self.titles[-1] if self.titles else Row(0, [])

    @property
    def header_spans_columns(self) -> bool:
        """Say whether the last title has a heading for each column."""
        return len(self.header.cells) >= max(2, self.width)

    @property
    def has_delimited_header(self) -> bool:
        """Spaces cut any title into several cells, so only another separator shows a header."""
        return self.header_spans_columns and self.separator != SPACE

    @property
    def is_under_pool(self) -> bool:
        """Say whether a header surely has a column of tests."""
        return self.has_delimited_header and bool(self.columns_headed(TESTS))

    @property
    def lines(self) -> range | None:
        """Return the lines of the rows and their header, if there are rows."""
        rows = [self.header, *self.rows] if self.header_spans_columns else self.rows
        return range(rows[0].line, rows[-1].line + 1) if self.rows else None

    def row(self, line: int) -> Row:
        """Return the row at a line of the file, which may be empty."""
        j = bisect_left(self.rows, line, key=lambda row: row.line)
        return self.rows[j] if j < len(self.rows) and self.rows[j].line == line else Row(line, [])

    def columns_headed(self, kind: str) -> list[int]:
        """Return the columns that have a heading of this kind."""
        return [j for j, heading in enumerate(self.header.cells) if heads(kind, heading)]

    def title_of(self, column: int) -> str:
        """Name a column for the user."""
        heading = self.header.cell(column) if self.header_spans_columns else ""
        return shown(heading) if heading else f"column {column + 1}"


def below_titles(whole: Section, pools: Pools) -> Section:
    """Part the titles at the top of a file from the rows below them."""
    start = len(list(takewhile(lambda row: is_title(row, pools.is_data), whole.rows)))
    if start < len(whole.rows) and _is_a_header_like_data(whole.rows[start:], pools):
        start += 1
    return Section(whole.rows[:start], whole.rows[start:], whole.separator)


def _is_a_header_like_data(rows: list[Row], pools: Pools) -> bool:
    """Say whether the first row is a header: "positive", or the 0 that pandas gives a column."""
    first, below = rows[0].cells, [cell for row in rows[1:] for cell in row.cells]
    if first == ["0"] and len(below) == len(rows) - 1:
        # It is no test above names such as "Pool 3", nor above a list that has a 0 of its own.
        is_a_list = all(map(pools.could_name_a_test, below)) and not all(map(is_bit, below))
        return is_a_list and (below.count("0") == 1 or not any(map(is_result, below)))
    if heads(RESULTS, ",".join(first)) and below:
        completes_a_vector = len(below) + 1 == pools.count
        return not completes_a_vector and all(map(is_number, below))
    return first == ["", "0"]


def doubt_a_pandas_header(section: Section) -> list[str]:
    """Warn of any other first row 0, 1, 2, …. The design may dispel this, in `cli.cross_check`."""
    if section.titles or len(section.rows) < 2:
        return []
    is_like_a_header = section.rows[0].cells == [str(j) for j in range(section.width)]
    return [MAY_BE_A_HEADER] if is_like_a_header else []


def with_row_names(section: Section, pools: Pools, given: Sequence[str]) -> Section:
    """A header that is one cell short is R's, which leaves the column of row names unheaded.

    But if its tests would then be readings, or too few, it is the last column that has no heading.
    """
    if (header := section.header.with_corner(section.rows)) == section.header:
        return section
    shifted = replace(section, titles=[*section.titles[:-1], header])
    named = [j for j, cell in enumerate(header.cells) if folded(cell) in map(folded, given[:1])]
    for j in (named or shifted.columns_headed(TESTS) or shifted.columns_headed(NAMES))[:1]:
        names = {c for c in section.columns[j].values() if is_whole(c) or not is_result(c)}
        if 2 * len(names) <= pools.count and pools.tests_in_column(section.columns[j - 1].values()):
            return section
    return shifted


def without_footer(section: Section, pools: Pools) -> Section:
    """Cut a section at a title in square brackets, and then at its footer."""
    rows = list(takewhile(lambda row: not SECTION_TITLE.fullmatch(row.text), section.rows))
    return replace(section, rows=rows[: _start_of_footer(rows, pools)])


def _start_of_footer(rows: list[Row], pools: Pools) -> int:
    """A footer starts at text that is set apart, and has no data before its end or its own header.

    So a last line "End of run" is one, and so is "Summary" above "Mean,SD" and more rows. A lone
    "Repeats" between two rows of results is none.
    """
    start = None
    for j, row in enumerate(rows):
        is_wide = len(row.cells) > 1
        is_set_apart = not is_wide or (j > 0 and row.line > rows[j - 1].line + 1)
        if names_a_test(row, pools) or any(map(is_result, row.cells)):
            start = None
        elif start is None and is_set_apart:
            start = j
        if start is not None and (is_wide or j == len(rows) - 1):
            return start
    return len(rows)


def names_a_test(row: Row, pools: Pools) -> bool:
    """Say whether a row has the name of a test or a well, which a bare number need not be."""
    texts = (cell for cell in row.cells if not is_number(cell))
    return any(pools.could_name_a_test(text) or well_in(text) for text in texts)
