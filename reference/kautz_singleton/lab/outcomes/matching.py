"""Which test each entry stands for. Names beat positions, and a position that is in doubt warns."""

import re
from itertools import product

from ...basics.errors import InputError, shown
from ..cells import is_number
from ..names import Well, in_order, number_in, well_in, wells_in
from ..rows import first_few, first_repeat
from .entries import Entry, Found, Remarks
from .options import CHOICES, Options
from .pools import Pools

_IGNORE = "--ignore PATTERN leaves out controls"
_ORDER = "give --order rows if they run A1, A2, …, or --order columns if they run A1, B1, …"
_COUNTED_FROM_0 = (
    "The list is counted from 0, but the design's file starts at {}. "
    "Give --one-based if the list counts from 1, or --zero-based if it does not."
)

Matched = tuple[list[int], Remarks]  # The test of each entry.


def match_tests(found: Found, pools: Pools, options: Options) -> Matched:
    """A list has no test twice, a vector has every test once, and a table at least once."""
    if found.form == "vector":
        return _match_vector(found.entries, pools, options)
    if found.form == "list":
        tests, remarks = _match_list(found, pools, options)
        if j := first_repeat(tests):
            again, first = found.entries[j], found.entries[tests.index(tests[j])]
            raise InputError(f"{again.where}: test {again.name} is repeated, after {first.where}")
    else:
        tests, remarks = _match_table(found.entries, pools, options)
        _refuse_missing(found.entries, tests, pools, options)
    return tests, remarks


def _match_vector(entries: list[Entry], pools: Pools, options: Options) -> Matched:
    """Go by position, among the design's tests or among its wells in the order of --order."""
    if len(entries) != pools.count:
        raise InputError(
            f"{entries[-1].where if entries else 'line 1'}: the vector ends with {len(entries)} "
            f"results, and the design has {pools.count} tests"
        )
    if pools.wells and options.order:
        test_of = {well: test for test, well in enumerate(pools.wells)}
        tests = [test_of[well] for well in in_order(pools.wells, options.order)]
        how = f"matched with the design's wells, taken by {options.order}"
        return tests, Remarks([how], uses_order=True)
    if pools.wells and pools.were_sorted:
        raise InputError(f"the design's lists do not put its wells in an order: {_ORDER}")
    return list(range(pools.count)), Remarks(["matched by position"], warnings=_doubt_order(pools))


def _match_list(found: Found, pools: Pools, options: Options) -> Matched:
    """Go by name, or else by position as the file or the user counts."""
    entries, declared = found.entries, found.counted_from
    one_based = options.one_based if declared is None else bool(declared)
    if not _are_positions(entries, pools, one_based) and (matched := _by_name(entries, pools)):
        return matched
    if declared is not None:
        how = f"counted from {declared} as the file says"
        return _by_position(entries, declared, pools), Remarks([how])
    warnings = []
    if one_based is None and any(number != test for number, test in pools.label_numbers.items()):
        if not pools.were_sorted:  # A listed 3 may be a matrix's "Pool 3", or its position 3.
            raise InputError(
                f"{entries[0].where}: the matrix's labels number its tests otherwise than by "
                "position from 0: list the labels, or give --one-based or --zero-based"
            )
        warnings.append(_COUNTED_FROM_0.format(shown(pools.labels[0])))
    first = 1 if one_based else 0
    tests = _by_position(entries, first, pools)
    warnings += _doubt_positions(entries, tests, pools)
    return tests, Remarks([f"counted from {first}"], warnings=warnings)


def _are_positions(entries: list[Entry], pools: Pools, one_based: bool | None) -> bool:
    """A bare number is a position. So is "P3", if the user counts otherwise than the labels do."""
    if any(is_number(entry.name) for entry in entries):  # As `ks-ref measure` prints them.
        return True
    if one_based is None or not pools.label_numbers or min(pools.label_numbers) == int(one_based):
        return False
    return not all(entry.name in pools.exact_labels for entry in entries)


def _match_table(entries: list[Entry], pools: Pools, options: Options) -> Matched:
    """Go by name, then by counting off wells, then by number from 0 or from 1."""
    if not entries:
        raise InputError("the table has no rows")
    _refuse_strays(entries, pools)
    if matched := _by_name(entries, pools) or _by_counting_wells(entries, pools, options):
        return matched
    numbers = {number_in(entry.name) for entry in entries}
    runs_from_1 = 0 not in numbers and pools.count in numbers
    first = int(runs_from_1 if options.one_based is None else options.one_based)
    tests = _by_position(entries, first, pools)
    warnings = _doubt_positions(entries, tests, pools)
    return tests, Remarks([f"matched by number from {first}"], warnings=warnings)


# The three ways to match


def _by_name(entries: list[Entry], pools: Pools) -> Matched | None:
    named = (pools.test_by_label_or_number(entry.name) for entry in entries)
    tests = [test for test in named if test is not None]
    if len(tests) < len(entries):
        return None
    return tests, Remarks(["matched with the design's labels"] if tests else [])


def _by_counting_wells(entries: list[Entry], pools: Pools, options: Options) -> Matched | None:
    """Count off wells that the design does not name."""
    wells = wells_in([entry.name for entry in entries])
    if len(wells) < len(entries):
        return None
    if (order := options.order) is None:
        cause = "the design does not name its tests by these wells"
        raise InputError(f"{entries[0].where}: {cause}: {_ORDER}")
    used = in_order(set(wells), order)
    if len(used) != pools.count:
        hint = f"; {_IGNORE} and unused wells" if len(used) > pools.count else ""
        raise InputError(
            f"{entries[-1].where}: there are {len(used)} wells, "
            f"and the design has {pools.count} tests{hint}"
        )
    test_of = {well: test for test, well in enumerate(used)}
    warnings = _doubt_gaps(used, order) + _doubt_order(pools)
    remarks = Remarks([f"with the wells taken by {order}"], warnings=warnings, uses_order=True)
    return [test_of[well] for well in wells], remarks


def _by_position(entries: list[Entry], first: int, pools: Pools) -> list[int]:
    tests = []
    for where, name, _, _ in entries:
        if (number := number_in(name)) is None:
            hint = "; readings need --above X or --below X" if re.search(r"\d\.\d", name) else ""
            raise InputError(f"{where}: {shown(name)} names no test{hint}")
        if not first <= number < first + pools.count:
            hint = "; --one-based counts from 1" if number == pools.count else ""
            raise InputError(
                f"{where}: test {number} is out of range: "
                f"it must be from {first} to {first + pools.count - 1}{hint}"
            )
        tests.append(number - first)
    return tests


# Refusals


def _refuse_strays(entries: list[Entry], pools: Pools) -> None:
    """Refuse rows such as controls, which are not named as most rows are."""
    names = dict.fromkeys(entry.name for entry in entries)
    unlabelled = [name for name in names if pools.test_by_label(name) is None]
    unnumbered = [name for name in unlabelled if number_in(name) is None]
    no_wells = [name for name in names if well_in(name) is None]
    uses_the_designs_wells = pools.wells and len(unlabelled) < len(names)
    strays = unlabelled if uses_the_designs_wells else min(unnumbered, no_wells, key=len)
    if strays:
        where = next(entry.where for entry in entries if entry.name == strays[0])
        others = f", nor {first_few(map(shown, strays[1:]))}" if strays[1:] else ""
        hint = "--columns names the tests' column" if len(strays) == len(names) else _IGNORE
        raise InputError(f"{where}: {shown(strays[0])} names no test{others}; {hint}")


def _refuse_missing(entries: list[Entry], tests: list[int], pools: Pools, options: Options) -> None:
    if len(present := set(tests)) >= pools.count:
        return
    test = min(set(range(len(present) + 1)) - present)
    first = (number_in(entries[0].name) or 0) - tests[0]
    name = shown(pools.labels[test]) if test < len(pools.labels) else str(test + first)
    if name == "0" and options.one_based is None:
        name = f"0 (or {pools.count}, with --one-based)"
    raise InputError(
        f"{entries[-1].where}: the table ends with {len(present)} of {pools.count} results, "
        f"and the result of test {name} is missing"
    )


# Doubts about positions


def _doubt_positions(entries: list[Entry], tests: list[int], pools: Pools) -> list[str]:
    """Warn if a name is the label of another test than the one at its position."""
    for entry, test in zip(entries, tests, strict=True):
        is_misplaced = pools.test_by_label(entry.name) not in (None, test)
        if is_misplaced and test < len(pools.labels) and not is_number(entry.name):
            return [
                f"{shown(entry.name)} is read by its position, as the test that the design calls "
                f"{shown(pools.labels[test])}. Check that both files number the tests alike."
            ]
    return _doubt_order(pools)


def _doubt_order(pools: Pools) -> list[str]:
    """Warn if the design's tests may not be in the order that the user counts them in."""
    numbers = list(pools.label_numbers)
    plate_orders = [in_order(pools.wells, order) for order in CHOICES["order"]]
    if pools.were_sorted and pools.labels and not numbers:
        cause = "were sorted by name"
    elif numbers != sorted(numbers) or pools.wells not in plate_orders:
        cause = "are not in their natural order"  # Sorted as text, they run 1, 10, 11, 2.
    else:
        return []
    return [
        f"The results are matched by position, but the design's tests {cause}: "
        f"{first_few(map(shown, pools.labels))}. "
        "Name the tests in the outcome file to match them by label."
    ]


def _doubt_gaps(used: list[Well], order: str) -> list[str]:
    """Warn if the wells are not the first ones of the rectangle that they span."""
    rectangle = product({well.row for well in used}, {well.column for well in used})
    if used == in_order(map(Well._make, rectangle), order)[: len(used)]:
        return []
    return [
        f"The wells have gaps when taken by {order}, and the gaps are not counted as tests. "
        "Check --order, and that no test's well is missing."
    ]
