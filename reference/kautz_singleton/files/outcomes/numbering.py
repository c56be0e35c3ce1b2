"""Which test each entry stands for. Names beat positions, and a position that is in doubt warns."""

import re
from collections.abc import Sequence

from ...api.inputs import InputError, shown
from ..cells import is_number
from ..names import Well, in_order, number_in, well_in, wells_in
from ..rows import first_few
from .options import CHOICES
from .reading import Cell, Reading

_IGNORE = "--ignore PATTERN leaves out controls"
_ORDER = "give --order rows if they run A1, A2, …, or --order columns if they run A1, B1, …"


def tests_of_list(cells: Sequence[Cell], reading: Reading) -> list[int]:
    """Return the tests that a list names, each once."""
    tests = _listed_by_name(cells, reading)
    if tests is None:
        _check_that_counting_is_known(cells[0], reading)
        first = int(bool(reading.one_based))
        tests = _by_position(cells, first, reading)
        reading.how.append(f"counted from {first}")
    seen: dict[int, Cell] = {}
    for cell, test in zip(cells, tests, strict=True):
        if seen.setdefault(test, cell) is not cell:
            raise InputError(
                f"{cell.where}: test {cell.text} is repeated, after {seen[test].where}"
            )
    return tests


def tests_of_table(cells: Sequence[Cell], reading: Reading) -> list[int]:
    """Return the test of each row of a table, which must have every test at least once."""
    if not cells:
        raise InputError("the table has no rows")
    _refuse_strays(cells, reading)
    tests = _by_label(cells, reading) or _by_label_number(cells, reading)
    first = int(bool(reading.one_based))
    if tests is None and len(wells := wells_in([cell.text for cell in cells])) == len(cells):
        return _by_wells(cells, wells, reading)
    if tests is None:
        numbers = {number_in(cell.text) for cell in cells}
        if reading.one_based is None and 0 not in numbers and reading.tests in numbers:
            first = 1
            reading.notes.append("the table numbers its tests from 1")
        reading.how.append("matched by number")
        tests = _by_position(cells, first, reading)
    if len(present := set(tests)) < reading.tests:
        raise InputError(
            f"{cells[-1].where}: the table ends with {len(present)} of {reading.tests} results, "
            f"and the result of test {_missing(present, first, reading)} is missing"
        )
    return tests


def tests_of_vector(cells: Sequence[Cell], reading: Reading) -> list[int]:
    """Return the tests of results that have no names: every test, in order."""
    if len(cells) != reading.tests:
        raise InputError(
            f"{cells[-1].where if cells else 'line 1'}: the vector ends with {len(cells)} results, "
            f"and the design has {reading.tests} tests"
        )
    if reading.wells and (order := reading.options.order):
        reading.note_order("matched with the design's wells, ", order)
        test_of = {well: test for test, well in enumerate(reading.wells)}
        return [test_of[well] for well in in_order(reading.wells, order)]
    if reading.wells and reading.options.design_is_listed:
        raise InputError(f"the design's lists do not put its wells in an order: {_ORDER}")
    reading.how.append("matched by position")
    _warn_of_a_doubtful_order(reading)
    return list(range(reading.tests))


# By name


def _by_label(cells: Sequence[Cell], reading: Reading) -> list[int] | None:
    return _all_matched([reading.labelled(cell.text) for cell in cells], reading)


def _by_label_number(cells: Sequence[Cell], reading: Reading) -> list[int] | None:
    """Match "3" or "P3" with the label "Pool 3"."""
    numbers = (number_in(cell.text) for cell in cells)
    return _all_matched([n if n is None else reading.by_number.get(n) for n in numbers], reading)


def _all_matched(tests: list[int | None], reading: Reading) -> list[int] | None:
    matched = [test for test in tests if test is not None]
    if len(matched) < len(tests):
        return None
    reading.how += ["matched with the design's labels"] * bool(matched)
    return matched


def _listed_by_name(cells: Sequence[Cell], reading: Reading) -> list[int] | None:
    """In a list a bare number is a position, since `ks-ref measure` prints positions."""
    if any(is_number(cell.text) for cell in cells):
        return None
    first_label = min(reading.by_number, default=None)
    flag_overrules = reading.one_based is not None and int(reading.one_based) != first_label
    if all(cell.text in reading.exact_labels for cell in cells):
        return _by_label(cells, reading)
    if flag_overrules and reading.by_number:
        return None
    return _by_label(cells, reading) or _by_label_number(cells, reading)


def _refuse_strays(cells: Sequence[Cell], reading: Reading) -> None:
    """Refuse rows such as controls, which are not named as most rows are."""
    names = dict.fromkeys(cell.text for cell in cells)
    unlabelled = [name for name in names if reading.labelled(name) is None]
    unnumbered = [name for name in unlabelled if number_in(name) is None]
    no_wells = [name for name in names if well_in(name) is None]
    uses_the_designs_wells = reading.wells and len(unlabelled) < len(names)
    strays = unlabelled if uses_the_designs_wells else min(unnumbered, no_wells, key=len)
    if strays:
        first = next(cell for cell in cells if cell.text == strays[0])
        others = f", nor {first_few([*map(shown, strays[1:])])}" * (len(strays) > 1)
        hint = "--columns names the tests' column" if len(strays) == len(names) else _IGNORE
        raise InputError(f"{first.where}: {shown(first.text)} names no test{others}; {hint}")


def _missing(present: set[int], first: int, reading: Reading) -> str:
    test = min(set(range(len(present) + 1)) - present)
    if reading.labels:
        return shown(reading.labels[test])
    if test == first == 0 and reading.one_based is None:
        return f"0 (or {reading.tests}, with --one-based)"
    return str(test + first)


# By position


def _by_position(cells: Sequence[Cell], first: int, reading: Reading) -> list[int]:
    tests = [_position(cell, first, reading.tests) for cell in cells]
    if reading.declares_counting:
        return tests
    for cell, test in zip(cells, tests, strict=True):
        if not is_number(cell.text) and reading.labelled(cell.text) not in (None, test):
            reading.warnings.append(
                f"{shown(cell.text)} is read by its position, as the test that the design calls "
                f"{shown(reading.labels[test])}. Check that both files number the tests alike."
            )
            return tests
    _warn_of_a_doubtful_order(reading)
    return tests


def _position(cell: Cell, first: int, tests: int) -> int:
    if (number := number_in(cell.text)) is None:
        hint = "; readings need --above X or --below X" * bool(re.search(r"\d\.\d", cell.text))
        raise InputError(f"{cell.where}: {shown(cell.text)} names no test{hint}")
    if not first <= number < first + tests:
        hint = "; --one-based counts from 1" * (number == tests)
        raise InputError(
            f"{cell.where}: test {number} is out of range: "
            f"it must be from {first} to {first + tests - 1}{hint}"
        )
    return number - first


def _check_that_counting_is_known(cell: Cell, reading: Reading) -> None:
    """A listed 3 may be the label "Pool 3" or the test at position 3, unless they are one."""
    if reading.one_based is not None or all(n == test for n, test in reading.by_number.items()):
        return
    if not reading.options.design_is_listed:
        raise InputError(
            f"{cell.where}: the matrix's labels number its tests otherwise than by "
            "position from 0: list the labels, or give --one-based or --zero-based"
        )
    reading.warnings.append(
        f"The list is counted from 0, but the design's file starts at {shown(reading.labels[0])}. "
        "Give --one-based if the list counts from 1, or --zero-based if it does not."
    )


def _by_wells(cells: Sequence[Cell], wells: list[Well], reading: Reading) -> list[int]:
    """Count off wells that the design does not name."""
    if (order := reading.options.order) is None:
        raise InputError(
            f"{cells[0].where}: the design does not name its tests by these wells: {_ORDER}"
        )
    used = in_order(set(wells), order)
    if len(used) != reading.tests:
        raise InputError(
            f"{cells[-1].where}: there are {len(used)} wells, and the design has {reading.tests} "
            "tests" + f"; {_IGNORE} and unused wells" * (len(used) > reading.tests)
        )
    rows, columns = ({*axis} for axis in zip(*used, strict=True))
    if used != in_order((Well(r, c) for r in rows for c in columns), order)[: len(used)]:
        reading.warnings.append(
            f"The wells have gaps when taken by {order}, and the gaps are not counted as tests. "
            "Check --order, and that no test's well is missing."
        )
    reading.note_order("with the wells ", order)
    _warn_of_a_doubtful_order(reading)
    test_of = {well: test for test, well in enumerate(used)}
    return [test_of[well] for well in wells]


def _warn_of_a_doubtful_order(reading: Reading) -> None:
    """Warn that positions may not be those of the design's tests."""
    numbers = list(reading.by_number)
    plate_orders = [in_order(reading.wells, order) for order in CHOICES["order"]]
    if reading.options.design_is_listed and reading.labels and not numbers:
        cause = "were sorted by name"
    elif numbers != sorted(numbers) or reading.wells not in plate_orders:
        cause = "are not in their natural order"  # Sorted as text, they run 1, 10, 11, 2.
    else:
        return
    reading.warnings.append(
        f"The results are matched by position, but the design's tests {cause}: "
        f"{first_few([*map(shown, reading.labels)])}. "
        "Name the tests in the outcome file to match them by label."
    )
