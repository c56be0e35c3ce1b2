"""Expected answers come from `fast/`. Before a reply is called wrong, `spec/` must agree."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import IS_RIGHT_CHOICE
from kautz_singleton.designs.levelled import LevelledDesign
from kautz_singleton.protocol.requests import Answer
from kautz_singleton.spec.disjunctness import cover_decode
from kautz_singleton.spec.model import measure
from kautz_singleton.spec.noisy_decoder import threshold_decode

from ..cases.answers import (
    LONGEST_ANSWER,
    Unanswerable,
    can_scan,
    decoder_of,
    passing_items,
    scans,
)
from ..cases.case import Case
from .replies import Reply, parsed, shortened

MOST_CONFIRMED = 1000  # Of the missing items, and of the extra ones.


class OracleFault(RuntimeError):
    """The oracle expected what the specification does not give, so it has no verdict."""

    def __init__(self, case: Case) -> None:
        request, expected = (shortened(v) for v in (case.wire_request(), case.wire_expected()))
        self.details = f"to {request}, the specification does not give the answer {expected}"
        super().__init__(
            "the fault is ours, and says nothing about your implementation. Our fast code and our "
            f"specification disagree: {self.details}. Please report this as a bug in "
            "kautz-singleton."
        )


def confirm(case: Case, reply: Reply) -> None:
    """Raise `OracleFault` unless the specification is on our side wherever the reply differs."""
    actual: Answer = None
    with suppress(ks.InputError):
        actual = None if reply.trouble else parsed(case.request, reply.result)
    if not case.invalid and not _upholds(case, actual):
        raise OracleFault(case)


def _upholds(case: Case, actual: Answer) -> bool:
    request, expected = case.request, case.expected
    design, given = request.design, frozenset(request.numbers)
    if request.op == "decode" and isinstance(design, LevelledDesign) and not scans(request):
        found = design.plain_decode(given)
        return expected == (None if isinstance(found, ks.GaveUp) else sorted(found))
    if expected is None or expected != sorted(set(expected)):
        return False
    plain, ours, theirs = design.plain_matrix(), frozenset(expected), frozenset(actual or ())
    matrix = replace(plain, column=cache(plain.column))
    if request.op != "decode":
        return measure(matrix, given) == ours
    if not all(0 <= item < design.items for item in ours):
        return False
    if request.max_defectives is not None:
        return measure(matrix, ours) == given

    # These two judge each item by itself, so only the items that differ need a look.
    missing = sorted(ours - theirs)[:MOST_CONFIRMED]
    extra = sorted(item for item in theirs - ours if 0 <= item < design.items)[:MOST_CONFIRMED]
    if request.threshold is not None:
        return threshold_decode(matrix, given, request.threshold, missing + extra) == {*missing}
    if decoder_of(request).choose is None:
        return cover_decode(matrix, given, missing + extra) == {*missing}

    # The others depend on every covered item.
    covered = cover_decode(matrix, given, {*_maybe_covered(case), *ours, *extra})
    is_right = IS_RIGHT_CHOICE[str(request.decoder)]
    if decoder_of(request).one_answer or actual != sorted(theirs):
        return is_right(matrix, covered, ours)
    return is_right(matrix, covered, ours) and not is_right(matrix, covered, theirs)


def _maybe_covered(case: Case) -> Sequence[int]:
    """Return all items, or where those are too many for the specification, what fast/ finds."""
    request = case.request
    if can_scan(request.design):
        return range(request.design.items)
    try:
        return passing_items(request, case.planted, LONGEST_ANSWER)
    except Unanswerable:  # No case of ours has so many, so a stored one was edited.
        raise OracleFault(case) from None
