"""From a test's results to its verdict: blanks, words, 0s and 1s, readings, and replicates."""

import re
from collections import Counter, defaultdict
from fractions import Fraction

from ...basics.arguments import exact
from ...basics.errors import InputError, shown
from .. import cells
from ..cells import is_number, without_bound
from .entries import Entry, Found, Remarks
from .options import Options

_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}([.,][0-9]{3})+")


def read_results(found: Found, options: Options) -> tuple[list[bool], Remarks]:
    """Return whether each entry is positive. A result that does not say is an error."""
    on_blanks = _check_blanks(found.entries, options)
    mark = _decimal_mark(found, options) if options.has_cut_off else "."
    verdicts = [_is_positive(entry, mark, options) for entry in found.entries]
    side = f"below {options.below}" if options.above is None else f"above {options.above}"
    return verdicts, on_blanks + Remarks([f"positive {side}"] if options.has_cut_off else [])


def _check_blanks(entries: list[Entry], options: Options) -> Remarks:
    """Refuse blanks, unless --blank says that they are negative."""
    texts = {entry.result for entry in entries}
    blank_texts = set(filter(cells.is_blank, texts)) | _dashes_for_blanks(texts, options)
    if not (blanks := [entry for entry in entries if entry.result in blank_texts]):
        return Remarks()
    if options.blank is None:
        written = f" ({shown(blanks[0].result)})" if blanks[0].result else ""
        raise InputError(
            f"{blanks[0].where}: the result is missing{written}; "
            "if that means negative, give --blank negative"
        )
    doubt = "Every result is blank. Check that this is the column of results."
    return Remarks(
        notes=[f"blank is read as negative in {len(blanks)} of the results"],
        warnings=[doubt] if len(blanks) == len(entries) else [],
    )


def _dashes_for_blanks(texts: set[str], options: Options) -> set[str]:
    """A dash is a blank where no result is a "+", and negatives are spelled otherwise."""
    dashes = {text for text in texts if cells.plain(text) == "-"}
    others = set(map(cells.plain, texts - dashes))
    has_other_negatives = options.has_cut_off or "0" in others or False in map(cells.word, others)
    return dashes if has_other_negatives and "+" not in others else set()


def _decimal_mark(found: Found, options: Options) -> str:
    """Return the readings' decimal mark, or raise if they leave it in doubt."""
    if options.decimal is not None:
        return {"point": ".", "comma": ","}[options.decimal]
    numbers = [entry for entry in found.entries if is_number(without_bound(entry.result))]
    points, commas = ([entry for entry in numbers if mark in entry.result] for mark in ".,")
    # The mark that does not belong with the separator may be grouping thousands.
    foreign = points if found.separator == ";" else commas
    may_group = all(_GROUPED.fullmatch(without_bound(entry.result)) for entry in foreign)
    if foreign and ((points and commas) or may_group):
        raise InputError(
            f"{foreign[0].where}: the decimal mark in {shown(foreign[0].result)} is ambiguous: "
            "give --decimal point or --decimal comma"
        )
    return "," if commas else "."


def _value_of(entry: Entry, mark: str) -> Fraction:
    """Return a reading exactly."""
    text, group = without_bound(entry.result).replace("−", "-"), "," if mark == "." else "."
    if _GROUPED.fullmatch(whole := text.removeprefix("+").partition(mark)[0]):
        text = text.replace(whole, whole.replace(group, ""), 1)
    if group in text:
        raise InputError(f"{entry.where}: {shown(entry.result)} lacks the decimal mark {mark!r}")
    return exact(f"{entry.where}: the reading", text.replace(mark, "."))


def _is_positive(entry: Entry, mark: str, options: Options) -> bool:
    text = entry.result
    if (said := cells.word(text)) is not None:
        return said
    if cells.is_blank(text) or (options.below is not None and cells.is_no_amplification(text)):
        return False
    if options.above is not None and cells.is_over_range(text):
        return True
    if options.cut_off is not None and is_number(without_bound(text)):
        return _passes(entry, _value_of(entry, mark), options.cut_off, options)
    if cells.is_bit(text):
        return bool(cells.bit(text))
    hint = "; readings need --above X, or --below X for Ct values" if cells.is_result(text) else ""
    raise InputError(f"{entry.where}: cannot read the result {shown(text)}{hint}")


def _passes(entry: Entry, value: Fraction, cut_off: Fraction, options: Options) -> bool:
    """Compare a reading with the cut-off. One such as ">4.0" must lie wholly on one side."""
    where, text = entry.where, entry.result
    if text.startswith(">") and value >= cut_off:
        return options.above is not None
    if text.startswith("<") and value <= cut_off:
        return options.below is not None
    if text.startswith(("<", ">")):
        raise InputError(f"{where}: {shown(text)} may lie on either side of the cut-off")
    if options.above is not None:
        return value > cut_off
    if value < 0 and options.blank is None:
        advice = "if it means no amplification, give --blank negative"
        raise InputError(f"{where}: with --below, the reading {text} is not a Ct; {advice}")
    return 0 < value < cut_off


def combine_replicates(
    entries: list[Entry], tests: list[int], verdicts: list[bool], options: Options
) -> tuple[list[int], Remarks]:
    """Return the positive tests. Several results for one test must agree, or be settled."""
    yes: dict[int, list[Entry]] = defaultdict(list)
    no: dict[int, list[Entry]] = defaultdict(list)
    for entry, test, is_positive in zip(entries, tests, verdicts, strict=True):
        (yes if is_positive else no)[test].append(entry)
    positives = [test for test in yes if test not in no or _settle(yes[test], no[test], options)]
    if not (repeated := sum(count > 1 for count in Counter(tests).values())):
        return positives, Remarks()
    split = len(yes.keys() & no.keys())
    state = f"{split} settled by --replicates {options.replicates}" if split else "all agree"
    return positives, Remarks(notes=[f"replicates in {repeated} of the tests ({state})"])


def _settle(yes: list[Entry], no: list[Entry], options: Options) -> bool:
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
