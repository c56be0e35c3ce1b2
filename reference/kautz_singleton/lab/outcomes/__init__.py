"""Outcome files. `outcome_in` takes the steps, each of which has its module:

    forms          the file -> its entries, by the module of its form
    entries        the entries -> those that are not left out
    matching       their names or positions -> tests
    results        their results -> positive or negative
    wrong_column   the signs that other cells were meant

Each step is given the design's `pools` and the user's `options`, and returns its `Remarks`.
`sections` and `columns` serve several forms.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...basics.arguments import Number, integer
from ...basics.errors import InputError
from ...basics.reading import MAX_OTHER_BYTES, Source, opened
from ...basics.writing import FilePath
from ..formats import encoding_notes
from .entries import Found, Remarks, without_spare_entries
from .forms import find_entries
from .matching import match_tests
from .options import Options
from .pools import Pools
from .results import combine_replicates, read_results
from .wrong_column import check_column


@dataclass(frozen=True)
class OutcomeFile:
    """The positive tests, counted from 0, and notes on how the file was read.

    `read_as` names the layout, columns and order that were used. Each of the `warnings` is a reason
    to doubt that the results went to the right tests.
    """

    positives: frozenset[int]
    notes: tuple[str, ...] = ()
    read_as: str = field(default="", compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)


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
    order: str | None = None,
    blank: str | None = None,
    ignore: Sequence[str] = (),
    replicates: str | None = None,
) -> OutcomeFile:
    """Read the outcome of `tests` tests from a file, or from standard input for "-".

    The options are those of `ks-ref decode`. Where one is None, the file has to tell. The order
    of `test_labels` is taken as the design's own, even if they were sorted from lists of members.
    """
    ignore = [ignore] if isinstance(ignore, str) else ignore
    flags = layout, one_based, above, below, decimal, cells, columns, sheet, order, blank
    options = Options(*flags, ignore, replicates)
    pools = Pools(integer("t =", tests, 1), tuple(test_labels or ()))
    with opened(path, MAX_OTHER_BYTES, encoding) as source:
        return outcome_in(source, pools, options)


def outcome_in(source: Source, pools: Pools, options: Options) -> OutcomeFile:
    """Read an open file, which may be read again with other options."""
    found = without_spare_entries(find_entries(source, pools, options), pools, options)
    try:
        positives, on_entries = _positive_tests(found, pools, options)
    except InputError as error:  # A doubt about the form may well be the cause.
        doubts = [warning.rstrip(".") for warning in found.remarks.warnings]
        raise type(error)(". ".join([str(error), *doubts])) from None

    remarks = found.remarks + on_entries
    notes = [*encoding_notes(source), *remarks.notes]
    if options.order and not remarks.uses_order:
        notes.append("--order has no effect here")
    read_as = ", ".join(remarks.how)
    return OutcomeFile(frozenset(positives), tuple(notes), read_as, tuple(remarks.warnings))


def _positive_tests(found: Found, pools: Pools, options: Options) -> tuple[list[int], Remarks]:
    tests, on_tests = match_tests(found, pools, options)
    if found.form == "list":
        return tests, on_tests
    verdicts, on_results = read_results(found, options)
    on_column = check_column(found, verdicts, pools, options)
    positives, on_replicates = combine_replicates(found.entries, tests, verdicts, options)
    return positives, on_tests + on_results + on_column + on_replicates
