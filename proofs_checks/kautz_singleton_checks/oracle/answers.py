"""The right answer to a request. It comes from our fast code, which `confirm` checks."""

from collections.abc import Sequence

import kautz_singleton as ks
from kautz_singleton.api.by_name import decode_by_name
from kautz_singleton.protocol.requests import Answer, Request
from kautz_singleton.spec.construction import INFINITY, dimension

MOST_COVERED = {"definite": 2000, "scomp": 300, "smallest": 24}
MAX_SCANNED_ENTRIES = 2**21


class Unanswerable(Exception):
    """The contract promises no answer, or finding it would take too long."""


def overlap(design: ks.Design) -> int:
    """Bound the number of tests that two items share."""
    if isinstance(design, ks.KautzSingleton):
        k = dimension(design.q, design.items)
        return k - 1 + (k < design.k and INFINITY in design.points)
    return 0 if isinstance(design, ks.IndividualTesting) else design.weight


def disjunctness(design: ks.Design) -> int:
    """Return a d for which a design is d-disjunct by its parameters alone."""
    if isinstance(design, ks.KautzSingleton) and design.k > 1:
        return (design.n - 1) // (design.k - 1)
    return design.items if overlap(design) == 0 < design.weight else 0


def can_scan(design: ks.Design) -> bool:
    """Say whether a design is small enough to be asked about any outcome."""
    return design.items * (1 + design.weight) <= MAX_SCANNED_ENTRIES


def answer(request: Request, planted: Sequence[int] = ()) -> Answer:
    """Return the reference's answer. `planted` spares a scan where no other item can qualify."""
    design, y = request.design, frozenset(request.numbers)
    if request.op == "column":
        return sorted(design.column(request.numbers[0]))
    if request.op == "measure":
        return sorted(ks.measure(design, request.numbers))
    decoder, clean = request.decoder or "cover", ks.measure(design, planted)
    if decoder == "disjunct":
        most = request.max_defectives or 0
        if y != clean or not len(planted) <= most <= disjunctness(design) or not most:
            raise Unanswerable
        return sorted(planted)
    if decoder == "cover" and isinstance(design, ks.RecursiveDesign):
        return _sorted(decode_by_name(design, y).defectives)

    # Another item meets each planted one in `overlap` tests at most, and else only stray positives.
    needed = design.weight if request.threshold is None else request.threshold
    only_planted = len(planted) * overlap(design) + len(y - clean) < needed
    scanned: Sequence[int] | None = None
    if only_planted and isinstance(design, ks.KautzSingleton | ks.IndividualTesting):
        scanned = planted
    elif not can_scan(design):
        raise Unanswerable
    if request.threshold is not None:
        return sorted(ks.threshold_decode(design, y, request.threshold, candidates=scanned))
    covered = ks.cover_decode(design, y, candidates=scanned)
    if decoder == "cover":
        return sorted(covered)
    if len(covered) > MOST_COVERED[decoder]:
        raise Unanswerable
    if decoder == "smallest":
        return sorted(ks.smallest_decode(design, y, candidates=covered).defectives)
    run = ks.definite_decode if decoder == "definite" else ks.scomp_decode
    return sorted(run(design, y, candidates=covered))


def is_a_smallest_set(request: Request, one: list[int], other: list[int]) -> bool:
    """Say whether `other` explains the same tests as the smallest set `one`, with as few items."""
    design = request.design
    in_range = len(other) == len(one) and all(item < design.items for item in other)
    return in_range and ks.measure(design, other) == ks.measure(design, one)


def _sorted(items: frozenset[int] | None) -> Answer:
    return None if items is None else sorted(items)
