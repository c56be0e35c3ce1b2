"""The right answer to a request. It always comes from the reference."""

from collections.abc import Iterable, Sequence

import kautz_singleton as ks
from kautz_singleton.decoding import decode_by_name
from kautz_singleton.protocol.requests import Answer, Request
from kautz_singleton.remembered import remembered
from kautz_singleton.spec.code import INFINITY, dimension

MOST_COVERED = {"definite": 2000, "scomp": 300, "smallest": 24}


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


def answer(request: Request, planted: Sequence[int] = ()) -> Answer:
    """Return the reference's answer. `planted` spares a scan where no other item can qualify."""
    known, y = remembered(request.design), frozenset(request.numbers)
    if request.op != "decode":
        return sorted(ks.measure(known, request.numbers))
    decoder, clean = request.decoder or "cover", ks.measure(known, planted)
    if decoder == "disjunct":
        most = request.max_defectives or 0
        if y != clean or not len(planted) <= most <= disjunctness(request.design) or not most:
            raise Unanswerable
        return sorted(planted)
    if decoder == "cover" and isinstance(request.design, ks.RecursiveDesign):
        return _sorted(decode_by_name(request.design, y).defectives)

    # Another item meets each planted one in `overlap` tests at most, and else only stray positives.
    needed = known.weight if request.threshold is None else request.threshold
    only_planted = len(planted) * overlap(request.design) + len(y - clean) < needed
    scanned: Iterable[int] = range(known.items)
    if only_planted and isinstance(request.design, ks.KautzSingleton | ks.IndividualTesting):
        scanned = planted
    elif not known.tabulate():
        raise Unanswerable
    if request.threshold is not None:
        return sorted(ks.threshold_decode(known, y, request.threshold, candidates=scanned))
    covered = ks.cover_decode(known, y, candidates=scanned)
    if decoder == "cover":
        return sorted(covered)
    if len(covered) > MOST_COVERED[decoder]:
        raise Unanswerable
    if decoder == "smallest":
        return sorted(ks.smallest_decode(known, y, candidates=covered).defectives)
    run = ks.definite_decode if decoder == "definite" else ks.scomp_decode
    return sorted(run(known, y, candidates=covered))


def is_a_smallest_set(request: Request, one: list[int], other: list[int]) -> bool:
    """Say whether `other` explains the same tests as the smallest set `one`, with as few items."""
    known = remembered(request.design)
    in_range = len(other) == len(one) and all(item < known.items for item in other)
    return in_range and ks.measure(known, other) == ks.measure(known, one)


def _sorted(items: frozenset[int] | None) -> Answer:
    return None if items is None else sorted(items)
