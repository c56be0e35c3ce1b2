"""The headings that are understood, and which columns of a table hold its tests and its results."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...api.inputs import InputError, shown
from ..cells import is_number, is_whole
from ..names import (
    ITEM_HEADING,
    NAMING,
    TEST_HEADING,
    TEST_WORDS,
    folded,
    heads,
    number_in,
    wells_in,
)
from ..rows import SPACE, Row, first_few
from .reading import Cell, Reading

FEWEST_COUNTED = 5  # Fewer readings than this may well be 1, 2, 3 by chance.

# Each is matched against the whole of a heading, by `heads`.
NAMES = rf"{TEST_HEADING}|{ITEM_HEADING}|(?:well|pos|position|name){NAMING}"
ROW_NUMBERS = r"|#|(?:no|nr|id|index|row|rank|unnamed: 0)\.?"
RESULT = r"(?:test[\W_]*)?(?:results?|outcomes?|call|status|positive)"
USUAL_READING = r"(?:c[tq]|od|value|reading|signal)(?:[\W_].*)?"
READING = rf"{USUAL_READING}|(?:cp|crt|od[0-9]+|abs|absorbance)(?:[\W_].*)?"
CT = r"(?:c[tqp]|crt)(?:[\W_].*)?"
STATISTIC = r".*[\W_](?:threshold|conf|confidence|sd|std|stdev|dev|error|cv)\W*"
NEGATIVES = rf"(?:(?:{TEST_WORDS})s?\W+)?(?:neg(?:atives?)?|not.?detected)\b.*"


@dataclass(frozen=True)
class Section:
    """A table's rows, and the row above them, which may be its header."""

    above: Row | None
    rows: list[Row]

    @property
    def headings(self) -> list[str]:
        return self.above.cells if self.above else []

    @cached_property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    @property
    def is_headed(self) -> bool:
        """Say whether the row above has a heading for each column, and so is no mere title."""
        return len(self.headings) >= max(2, self.width)

    @cached_property
    def columns(self) -> defaultdict[int, dict[int, str]]:
        """Return each column's cells that are not empty, by their lines."""
        columns: defaultdict[int, dict[int, str]] = defaultdict(dict)
        for row in self.rows:
            for j, cell in enumerate(row.cells):
                if cell:
                    columns[j][row.line] = cell
        return columns

    def heading(self, column: int) -> str:
        return self.above.cell(column) if self.above else ""

    def headed(self, kind: str) -> list[int]:
        """Return the columns that have a heading of this kind."""
        return [j for j, heading in enumerate(self.headings) if heads(kind, heading)]

    def title_of(self, column: int) -> str:
        """Name a column for the user."""
        heading = self.heading(column) if self.is_headed else ""
        return shown(heading) if heading else f"column {column + 1}"


def given_columns(section: Section, names: Sequence[str]) -> list[int]:
    """Return the columns that --columns names, by heading or else by position from 1."""
    counted = {n: int(n) - 1 for n in names if is_whole(n) and 0 < int(n) <= section.width}
    if len(counted) == len(names) and not set(names) <= set(section.headings):
        return list(counted.values())  # The 2 in a title such as "Run 2" is no heading.
    columns = []
    for name in names:
        exact = [j for j, heading in enumerate(section.headings) if heading == name]
        alike = [j for j, heading in enumerate(section.headings) if folded(heading) == folded(name)]
        if len(found := exact or alike or ([counted[name]] if name in counted else [])) != 1:
            raise InputError(f"--columns: {shown(name)} does not name one column")
        columns += found
    return columns


def found_columns(section: Section, reading: Reading) -> list[int]:
    """Return the column of tests and the column of results, or raise if either is in doubt."""
    if section.above and section.is_headed:
        results = _columns_of_results(section, reading)
        if len(results) > 1 and section.width > 2:
            raise InputError(
                f"line {section.above.line}: each of {first_few([*map(section.title_of, results)])}"
                " may hold the results: choose with --columns TEST,RESULT"
            )
        names = columns_of_tests(section, section.headed(NAMES), reading)
        if (names := names or section.headed(TEST_HEADING)) and len(results) == 1:
            return [names[0], *results]
    if section.width <= 2:
        is_swapped = section.headed(TEST_HEADING) == [1] and len(section.headings) == 2
        return [1, 0] if is_swapped and reading.separator != SPACE else [0, 1]
    widest = max(section.rows, key=lambda row: len(row.cells))
    raise InputError(
        f"line {widest.line} has {len(widest.cells)} cells, where a test and its result are two: "
        "give --columns TEST,RESULT with their headers or positions"
    )


def _columns_of_results(section: Section, reading: Reading) -> list[int]:
    """Return the columns that are headed as results, or with a cut-off as readings."""
    if not reading.options.numeric:
        results = section.headed(RESULT)
        if results and not any(section.columns[j] for j in results):
            # An empty "Status" is no answer where there are readings: they need their cut-off.
            return [j for j in section.headed(READING) if section.columns[j]] or results
        return results
    statistics = set(section.headed(STATISTIC) if len(section.headings) > 2 else ())
    usual = [j for j in section.headed(USUAL_READING) if j not in statistics]
    if len(usual) == 1 and section.heading(usual[0]).isalpha():  # "OD" beats "Abs".
        return usual
    return [j for j in section.headed(READING) if j not in statistics]


def tests_named(texts: Collection[str], reading: Reading) -> dict[str, int]:
    """Return the test of each text that names one, or nothing unless they name most of the tests.

    This only finds a column of tests. `numbering` then reads it strictly.
    """
    numbers = {text: number for text in texts if (number := number_in(text)) is not None}
    first = int(0 not in numbers.values())
    if reading.by_number and reading.by_number.keys() <= set(numbers.values()):
        named = {
            text: reading.by_number[n] for text, n in numbers.items() if n in reading.by_number
        }
    else:
        named = {text: n - first for text, n in numbers.items() if n - first < reading.tests}
        named |= {text: test for text in texts if (test := reading.labelled(text)) is not None}
    return named if 2 * len(set(named.values())) > reading.tests else {}


def columns_of_tests(section: Section, among: Iterable[int], reading: Reading) -> list[int]:
    """Return the columns that name the tests, which must agree, or else the only one of wells.

    A column headed Pool comes first, and only the design's own wells can contradict it. Under any
    other heading, bare numbers may just count the rows.
    """
    headed = set(section.headed(TEST_HEADING))
    texts = {
        j: [text for text in section.columns[j].values() if j in headed or not is_number(text)]
        for j in among
    }
    named = {j: tests for j in texts if (tests := tests_named(texts[j], reading))}
    wells = [j for j in texts if _are_wells(texts[j], reading)]
    columns = list(named)
    if pools := [j for j in named if j in headed]:
        columns = pools + [j for j in wells if reading.wells and j in named]
    _refuse_disagreement(section, {j: named[j] for j in columns})
    return columns or (wells if len(wells) == 1 else [])


def _refuse_disagreement(section: Section, named: dict[int, dict[str, int]]) -> None:
    """Raise if two columns, each given with its `tests_named`, put different tests in one line."""
    test_at: dict[int, int] = {}
    for j, tests in named.items():
        for line, text in section.columns[j].items():
            if text in tests and test_at.setdefault(line, tests[text]) != tests[text]:
                raise InputError(
                    f"{section.title_of(next(iter(named)))} and {section.title_of(j)} disagree "
                    f"about which test {shown(text)} is: choose with --columns TEST,RESULT"
                )


def _are_wells(texts: list[str], reading: Reading) -> bool:
    """Say whether most tests could have a well here. S1, S2, … in one row are samples."""
    wells = wells_in(texts)
    return 2 * len(wells) > reading.tests and len({well.row for well in wells}) > 1


def check_heading(row: Row, heading: str, reading: Reading) -> None:
    """Refuse results whose heading says that they are the opposite, and note a likely slip."""
    if heads(NEGATIVES, heading):
        raise InputError(
            f"line {row.line}: the heading {shown(heading)} speaks of negatives; if what is below "
            "it does mark the positives, give --layout list or --columns"
        )
    if heads(CT, heading) and reading.options.above is not None:
        reading.notes.append("--above takes a high Ct as positive; --below is usual")


def refuse_tests_alone(heading: str, cells: Sequence[Cell], reading: Reading) -> None:
    """Refuse a column that has every test, since it may be a table whose results are gone."""
    texts = list(dict.fromkeys(cell.text for cell in cells))
    if reading.layout or reading.options.columns or not len(texts) == reading.tests > 2:
        return
    if not reading.options.numeric:
        was_a_table = bool(heading) or reading.separator != SPACE
        if was_a_table and "positive" not in heading.lower():
            raise InputError(
                f"{cells[0].where}: every test is named and none has a result; "
                "if they are all positive, give --layout list"
            )
    elif _are_test_numbers(heading, texts):
        raise InputError(
            f"{cells[0].where}: these are the numbers {texts[0]} to {texts[-1]}, which look like "
            "tests and not readings; if they are readings, give --layout vector or --columns"
        )


def _are_test_numbers(heading: str, texts: list[str]) -> bool:
    """Say whether whole numbers are headed Pool, or count the rows and are not headed Ct."""
    are_a_count = counts_rows(texts) and len(texts) >= FEWEST_COUNTED
    if heads(TEST_HEADING, heading):
        return all(map(is_whole, texts))
    return are_a_count and not heads(READING, heading)


def counts_rows(texts: Sequence[str]) -> bool:
    """Say whether cells run 0, 1, 2, … or 1, 2, 3, …, perhaps with full stops."""
    numbers = [number_in(text) if is_number(text) else None for text in texts]
    return any(numbers == list(range(first, first + len(texts))) for first in (0, 1))
