"""From a test's results to its verdict: words, 0s and 1s, readings, and replicates."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import compress, zip_longest

from ...api.inputs import InputError, shown
from ..cells import (
    bit,
    is_bit,
    is_blank,
    is_no_amplification,
    is_number,
    is_over_range,
    is_result,
    plain,
    without_bound,
    word,
)
from ..names import well_in
from ..rows import first_few
from .decimals import decimal_mark, value_of
from .numbering import tests_of_list, tests_of_table, tests_of_vector
from .options import Options
from .reading import Cell, Found, Reading

NEARLY_ALL = Fraction(3, 4)


def without_spare_entries(found: Found, reading: Reading) -> Found:
    """Drop the entries that --ignore matches, with a note, and those of empty wells."""
    names, options = found.names or [], reading.options
    ignored = [
        options.ignores([name.text, *filter(None, beside or ())])
        for name, beside in zip_longest(names, found.beside)
    ]
    if options.ignore:
        texts = dict.fromkeys(shown(name.text) for name in compress(names, ignored))
        count = f"{sum(ignored)} ({first_few([*texts])})" if texts else "nothing"
        reading.notes.append(f"--ignore leaves out {count}")
    if found.names is None:
        return found
    if found.results is None:
        return found._replace(names=[n for n, out in zip(names, ignored, strict=True) if not out])
    kept = [
        not out and not _is_an_empty_well(name.text, result.text, reading)
        for out, name, result in zip(ignored, names, found.results, strict=True)
    ]
    return found._replace(names=[*compress(names, kept)], results=[*compress(found.results, kept)])


def _is_an_empty_well(name: str, result: str, reading: Reading) -> bool:
    """A blank with no name, or in a well that the design does not use, is no missing result."""
    is_spare = bool(reading.wells and well_in(name)) and reading.labelled(name) is None
    return is_blank(result) and (not name or is_spare)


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
    _refuse_a_control(found, verdicts)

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


def _refuse_a_control(found: Found, verdicts: list[bool]) -> None:
    """A column that is nearly all positive, beside one with more negatives, may be a control."""
    positives = sum(verdicts)
    is_nearly_all = positives > NEARLY_ALL * len(verdicts)
    if is_nearly_all and found.rival and found.rival.negatives > len(verdicts) - positives:
        raise InputError(
            f"each of {found.rival.titles} may hold the results, and the second is positive nearly "
            "everywhere, as a control is: choose with --columns TEST,RESULT"
        )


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
