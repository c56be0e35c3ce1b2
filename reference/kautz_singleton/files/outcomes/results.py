"""From a test's results to its verdict: words, 0s and 1s, readings, and replicates."""

from collections.abc import Sequence
from fractions import Fraction

from ...api.inputs import InputError, shown
from ..cells import (
    bit,
    is_bit,
    is_blank,
    is_no_amplification,
    is_number,
    is_over_range,
    is_result,
    is_whole,
    plain,
    without_bound,
    word,
)
from .decimals import decimal_mark, value_of
from .numbering import tests_of_list, tests_of_table, tests_of_vector
from .options import Options
from .reading import Cell, Found, Reading

FEWEST_COUNTED = 5  # Fewer readings than this may well be 1, 2, 3 by chance.


def positive_tests(found: Found, reading: Reading) -> list[int]:
    """Return the tests that are listed, or whose results are positive."""
    if found.results is None:
        return tests_of_list(found.names or [], reading)
    if found.names is None:
        verdicts = _verdicts(found.results, reading)
        tests = tests_of_vector(found.results, reading)
    else:
        tests = tests_of_table(found.names, reading)
        verdicts = _verdicts(found.results, reading)

    replicates: dict[int, list[tuple[Cell, bool]]] = {}
    for test, cell, verdict in zip(tests, found.results, verdicts, strict=True):
        replicates.setdefault(test, []).append((cell, verdict))
    if repeated := sum(len(each) > 1 for each in replicates.values()):
        split = sum(len({verdict for _, verdict in each}) > 1 for each in replicates.values())
        settled = f"{split} settled by --replicates {reading.options.replicates}"
        reading.notes.append(
            f"replicates in {repeated} of the tests ({settled if split else 'all agree'})"
        )
    return [test for test, each in replicates.items() if _combined(each, reading.options)]


def _combined(replicates: list[tuple[Cell, bool]], options: Options) -> bool:
    yes = [cell for cell, verdict in replicates if verdict]
    no = [cell for cell, verdict in replicates if not verdict]
    if not yes or not no:
        return bool(yes)
    if options.replicates in ("any", "all"):
        return options.replicates == "any"
    if options.replicates == "majority" and len(yes) != len(no):
        return len(yes) > len(no)
    cause = f"{yes[0].where} is positive and {no[0].where} is negative, for the same test"
    if options.replicates == "majority":
        raise InputError(f"{cause}, and neither has a majority: give --replicates any or all")
    raise InputError(
        f"{cause}: give --replicates any, all or majority, or if the lines measure different "
        "things, leave out one kind with --ignore PATTERN"
    )


def _verdicts(cells: Sequence[Cell], reading: Reading) -> list[bool]:
    """Return whether each cell is positive. A cell that does not say is an error."""
    options = reading.options
    blanks = _blanks(cells, options)
    if blanks and options.blank is None:
        written = f" ({shown(blanks[0].text)})" * bool(blanks[0].text)
        raise InputError(
            f"{blanks[0].where}: the result is missing{written}; "
            "if that means negative, give --blank negative"
        )
    if blanks:
        reading.notes.append(f"blank is read as negative in {len(blanks)} of the results")
    if len(blanks) == len(cells) > 0:
        reading.warnings.append("Every result is blank. Check that this is the column of results.")
    mark = "."
    if options.numeric:
        _refuse_a_count(cells, reading)
        mark = decimal_mark(cells, reading)
        side = f"below {options.below}" if options.above is None else f"above {options.above}"
        reading.how.append(f"positive {side}")
    return [not is_blank(cell.text) and _verdict(cell, mark, options) for cell in cells]


def _blanks(cells: Sequence[Cell], options: Options) -> list[Cell]:
    """A dash is a blank too, where no result is a "+" and negatives are spelled otherwise."""
    texts = {plain(text) for text in {cell.text for cell in cells}}
    other_negatives = any(word(text) is False or text == "0" for text in texts - {"-"})
    dash_is_blank = "+" not in texts and (options.numeric or other_negatives)
    return [c for c in cells if is_blank(c.text) or (dash_is_blank and plain(c.text) == "-")]


def _refuse_a_count(cells: Sequence[Cell], reading: Reading) -> None:
    """Refuse readings that are the numbers of the tests, unless the user has insisted."""
    if reading.options.layout or reading.options.columns or reading.tests < FEWEST_COUNTED:
        return
    if not all(is_whole(cell.text) for cell in cells):
        return
    numbers = sorted({int(cell.text) for cell in cells})
    if len(numbers) == reading.tests == numbers[-1] - numbers[0] + 1:
        raise InputError(
            f"{cells[0].where}: these are the numbers {numbers[0]} to {numbers[-1]}, which look "
            "like tests and not readings; if they are readings, give --layout vector or --columns"
        )


def _verdict(cell: Cell, mark: str, options: Options) -> bool:
    text = cell.text
    if (said := word(text)) is not None:
        return said
    if options.below is not None and is_no_amplification(text):
        return False
    if options.above is not None and is_over_range(text):
        return True
    if options.cut_off is not None and is_number(without_bound(text)):
        return _compared(cell, value_of(cell, mark), options.cut_off, options.above is not None)
    if is_bit(text):
        return bool(bit(text))
    hint = "; readings need --above X, or --below X for Ct values" * is_result(text)
    raise InputError(f"{cell.where}: cannot read the result {shown(text)}{hint}")


def _compared(cell: Cell, value: Fraction, cut_off: Fraction, high_is_positive: bool) -> bool:
    if cell.text.startswith(("<", ">")):
        is_high = cell.text.startswith(">")
        if value < cut_off if is_high else value > cut_off:
            raise InputError(
                f"{cell.where}: {shown(cell.text)} may lie on either side of the cut-off"
            )
        return is_high == high_is_positive
    if high_is_positive:
        return value > cut_off
    if value < 0:
        raise InputError(f"{cell.where}: with --below, the reading {cell.text} is not a Ct")
    return 0 < value < cut_off
