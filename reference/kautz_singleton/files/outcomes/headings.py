"""The headings that are understood, and which columns of a table they pick."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ...api.inputs import InputError, shown
from ..cells import is_blank, is_no_amplification, is_number, is_result, is_whole, word
from ..names import ITEM_WORDS, TEST_WORDS, number_in, well_in
from ..rows import SPACE, Row, first_few
from .reading import Reading

LONGEST_HEADING = 1000

_ID = r"s?[\W_]*(?:id|no|number|name|index|position)?\W*"
_CT = "c[tqp]|crt"
_READING = rf"{_CT}|od[0-9]*|abs|absorbance|value|reading|signal"

# Each is matched against the whole of a heading, by `heads`.
TESTS = rf"(?:{TEST_WORDS}){_ID}"
NAMES = rf"(?:{TEST_WORDS}|{ITEM_WORDS}|well|pos|position|name){_ID}"
ROW_NUMBERS = r"|#|(?:no|nr|id|index|row|rank|unnamed: 0)\.?"
PLAIN_RESULT = r"(?:test[\W_]*)?(?:results?|outcomes?|call|positive)"
RESULT = rf"{PLAIN_RESULT}|(?:test[\W_]*)?status"
PLAIN_READING = rf"(?:{_READING})(?:[\W_]+(?:values?|[0-9]+ ?(?:nm)?))?\W*"
READING = rf"(?:{_READING})(?:[\W_].*)?"
CT = rf"(?:{_CT})(?:[\W_].*)?"
MEAN = r".*[\W_](?:mean|avg|average)\W*"
STATISTIC = r".*[\W_](?:threshold|conf|confidence|sd|std|dev|error|score|cv)(?:[\W_].*)?"
NEGATIVES = rf"(?:(?:{TEST_WORDS})s?\W+)?(?:neg(?:atives?)?|not.?detected)\b.*"

_CYRILLIC = str.maketrans("ст", "ct")  # Some qPCR machines write the small T of Ct as т.


@lru_cache(maxsize=256)
def folded(heading: str) -> str:
    """Return a heading in plain lower-case letters, on one line."""
    return " ".join(unicodedata.normalize("NFKC", heading).casefold().translate(_CYRILLIC).split())


def heads(kind: str, heading: str) -> bool:
    """Say whether a heading is of one of the kinds above."""
    return len(heading) <= LONGEST_HEADING and re.fullmatch(kind, folded(heading)) is not None


def check_heading(row: Row, heading: str, reading: Reading) -> None:
    """Refuse results whose heading says that they are something else."""
    if heads(NEGATIVES, heading):
        raise InputError(
            f"line {row.line}: the heading {shown(heading)} speaks of negatives; if what is below "
            "it does mark the positives, give --layout list or --columns"
        )
    if heads(READING, heading) and heads(STATISTIC, heading):
        raise InputError(
            f"line {row.line}: {shown(heading)} is about the readings, and does not hold them; "
            "--columns names the right column"
        )
    if heads(CT, heading) and reading.options.above is not None:
        reading.notes.append("--above takes a high Ct as positive; --below is usual")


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
    def columns(self) -> defaultdict[int, list[str]]:
        """Return the cells of each column, without those past the end of their row."""
        columns = defaultdict(list)
        for row in self.rows:
            for j, cell in enumerate(row.cells):
                columns[j].append(cell)
        return columns

    def headed(self, kind: str) -> list[int]:
        """Return the columns that have a heading of this kind."""
        return [j for j, heading in enumerate(self.headings) if heads(kind, heading)]

    def title_of(self, column: int) -> str:
        """Name a column for the user."""
        heading = self.above.cell(column) if self.above and self.is_headed else ""
        return shown(heading) if heading else f"column {column + 1}"


def given_columns(section: Section, names: Sequence[str]) -> list[int]:
    """Return the columns that --columns names, by heading or else by position from 1."""
    columns = []
    for name in names:
        exact = [j for j, heading in enumerate(section.headings) if heading == name]
        alike = [j for j, heading in enumerate(section.headings) if folded(heading) == folded(name)]
        counted = [int(name) - 1] if is_whole(name) and 0 < int(name) <= section.width else []
        if len(found := exact or alike or counted) != 1:
            raise InputError(f"--columns: {shown(name)} does not name one column")
        columns += found
    return columns


def found_columns(section: Section, reading: Reading) -> list[int]:
    """Return the column of tests and the column of results, or raise if either is in doubt."""
    names = _name_columns(section, reading)
    results = _result_columns(section, names, reading)
    if section.is_headed and len(names) == len(results) == 1:
        return names + results
    if section.width <= 2:
        is_swapped = section.headed(TESTS) == [1] and len(section.headings) == 2
        return [1, 0] if is_swapped and reading.separator != SPACE else [0, 1]
    if section.above and section.is_headed and len(results) > 1:
        raise InputError(
            f"line {section.above.line}: each of {first_few([*map(section.title_of, results)])} "
            "may hold the results: choose with --columns TEST,RESULT"
        )
    widest = max(section.rows, key=lambda row: len(row.cells))
    raise InputError(
        f"line {widest.line} has {len(widest.cells)} cells, where a test and its result are two: "
        "give --columns TEST,RESULT with their headers or positions"
    )


def _name_columns(section: Section, reading: Reading) -> list[int]:
    """Return the columns that name the tests best."""
    evidence = {
        column: _evidence_of_names(section.headings[column], section.columns[column], reading)
        for column in section.headed(NAMES)
    }
    best = max(evidence.values(), default=())
    return [column for column in evidence if evidence[column] == best and any(best)]


def _evidence_of_names(heading: str, cells: list[str], reading: Reading) -> tuple[bool, ...]:
    """Return, strongest first: the design's labels, a heading, names such as "Pool 3", wells."""
    is_headed = heads(TESTS, heading)
    # Under another heading, bare numbers may count rows or wells.
    names = {cell for cell in cells if is_headed or not is_number(cell)}
    counts = (
        sum(reading.labelled(n) is not None or number_in(n) in reading.by_number for n in names),
        is_headed * reading.tests,
        sum(number_in(name) is not None for name in names),
        sum(well_in(name) is not None for name in names),
    )
    return tuple(2 * count > min(reading.tests, len(set(cells))) for count in counts)


def _result_columns(section: Section, names: list[int], reading: Reading) -> list[int]:
    """Return the columns that may hold the results.

    A plain heading such as "Ct" stands by itself. One such as "Ct RNaseP" may be one target of
    several, so every other column that holds readings is its rival. "Value" lies between: its only
    rival is a column that has to be Ct values.
    """
    numeric = reading.options.numeric
    columns = section.headed(READING if numeric else RESULT)
    columns = _without(columns, section.headed(STATISTIC))
    plain = section.headed(PLAIN_READING if numeric else PLAIN_RESULT)
    others = _without(list(range(len(section.headings))), columns + names)
    holds = _holds_readings if numeric else _holds_words
    if plain:
        columns, holds = _without(columns, section.headed(MEAN)), _holds_ct
        if not numeric or set(plain) <= set(section.headed(CT)):
            return columns
    return sorted(columns + [j for j in others if columns and holds(section.columns[j])])


def _without(columns: list[int], others: list[int]) -> list[int]:
    return sorted(set(columns) - set(others))


def _holds_readings(cells: list[str]) -> bool:
    """Whole numbers that are all alike are a setting, and if all differ they are a counter."""
    filled = [cell for cell in cells if not is_blank(cell)]
    if all(map(is_whole, cells)) and len(set(cells)) in (1, len(cells)):
        return False
    return bool(filled) and all(is_result(cell) and word(cell) is None for cell in filled)


def _holds_ct(cells: list[str]) -> bool:
    return any(map(is_no_amplification, cells))


def _holds_words(cells: list[str]) -> bool:
    return {word(cell) for cell in cells} == {True, False}
