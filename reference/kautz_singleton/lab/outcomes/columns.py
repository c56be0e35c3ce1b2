"""Which columns of a table hold its tests and its results."""

from collections.abc import Iterable, Sequence

from ...basics.errors import InputError, shown
from ..cells import is_number, is_whole
from ..headings import (
    CT,
    NAMES,
    READINGS,
    RESULTS,
    STATISTICS,
    TESTS,
    USUAL_READINGS,
    column_called,
    folded,
    heads,
)
from ..names import wells_in
from ..rows import Row, first_few
from .options import Options
from .pools import Pools
from .sections import Section
from .wrong_column import refuse_negatives


def given_columns(table: Section, names: Sequence[str]) -> list[int]:
    """Return the columns that --columns names, by heading or else by position from 1."""
    header = table.header
    if all(map(is_whole, names)) and not (table.is_under_pool or set(names) <= set(header.cells)):
        header = Row(header.line, [])  # The 2 in "Run,2" is no heading.
    return [column_called(name, header, "--columns", table.width) for name in names]


def found_columns(table: Section, pools: Pools, options: Options) -> tuple[int, int]:
    """Return the column of tests and the column of results, or raise if either is in doubt."""
    tests, results = _by_headings(table, pools, options) or _of_two(table)
    if table.header_spans_columns:
        refuse_negatives(table.header.line, table.header.cell(results))
    return tests, results


def _by_headings(table: Section, pools: Pools, options: Options) -> tuple[int, int] | None:
    if not table.header_spans_columns:
        return None
    results = _readings(table, options) if options.has_cut_off else _results(table)
    if len(results) > 1 and table.width > 2:
        raise InputError(
            f"line {table.header.line}: each of {first_few(map(table.title_of, results))} "
            "may hold the results: choose with --columns TEST,RESULT"
        )
    tests = columns_of_tests(table, table.columns_headed(NAMES), pools)
    tests = tests or table.columns_headed(TESTS)
    return (tests[0], results[0]) if tests and len(results) == 1 else None


def _of_two(table: Section) -> tuple[int, int]:
    """The tests are the first of two columns, unless the second is headed Pool."""
    if table.width > 2:
        widest = max(table.rows, key=lambda row: len(row.cells))
        raise InputError(
            f"line {widest.line} has {table.width} cells, where a test and its result are two: "
            "give --columns TEST,RESULT with their headers or positions"
        )
    is_swapped = table.has_delimited_header and len(table.header.cells) == 2
    return (1, 0) if is_swapped and table.columns_headed(TESTS) == [1] else (0, 1)


def _results(table: Section) -> list[int]:
    """An empty "Status" gives way to readings, which will then ask for their cut-off."""
    results = table.columns_headed(RESULTS)
    if results and not any(table.columns[j] for j in results):
        return [j for j in table.columns_headed(READINGS) if table.columns[j]] or results
    return results


def _readings(table: Section, options: Options) -> list[int]:
    """A "Ct Threshold" is no reading. A plain "OD" beats "Abs", and under --below any Ct does."""
    statistics = set(table.columns_headed(STATISTICS) if len(table.header.cells) > 2 else ())
    readings = [j for j in table.columns_headed(READINGS) if j not in statistics]
    usual = [j for j in table.columns_headed(USUAL_READINGS) if j not in statistics]
    if len(usual) == 1 and folded(table.header.cell(usual[0])).removesuffix(" value").isalpha():
        return usual
    suited = [j for j in readings if heads(CT, table.header.cell(j)) == (options.above is None)]
    return usual if usual == suited != [] else readings


def columns_of_tests(table: Section, among: Iterable[int], pools: Pools) -> list[int]:
    """Return the columns that name the tests, which must agree, or else the only one of wells.

    A column headed Pool comes first, and only the design's own wells can contradict it. Under any
    other heading, bare numbers may just count the rows.
    """
    headed = set(table.columns_headed(TESTS))
    texts = {
        j: [text for text in table.columns[j].values() if j in headed or not is_number(text)]
        for j in among
    }
    named = {j: tests for j in texts if (tests := pools.tests_in_column(texts[j]))}
    wells = [j for j in texts if _are_wells(texts[j], pools)]
    if under_pool := [j for j in named if j in headed]:
        own_wells = [j for j in wells if pools.wells and j in named]
        return _if_they_agree(table, {j: named[j] for j in under_pool + own_wells})
    if named:
        return _if_they_agree(table, named)
    return wells if len(wells) == 1 else []


def _are_wells(texts: list[str], pools: Pools) -> bool:
    """Say whether most tests could have a well here. S1, S2, … in one row are samples."""
    wells = wells_in(texts)
    return 2 * len(wells) > pools.count and len({well.row for well in wells}) > 1


def _if_they_agree(table: Section, named: dict[int, dict[str, int]]) -> list[int]:
    """Return the columns, each given with the tests of its cells, or raise if two differ."""
    test_at: dict[int, int] = {}
    for j, tests in named.items():
        for line, text in table.columns[j].items():
            if text in tests and test_at.setdefault(line, tests[text]) != tests[text]:
                raise InputError(
                    f"{table.title_of(next(iter(named)))} and {table.title_of(j)} disagree "
                    f"about which test {shown(text)} is: choose with --columns TEST,RESULT"
                )
    return list(named)
