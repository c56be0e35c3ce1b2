"""The right answer to a request. It comes from our fast code, which `confirm` checks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import Decoder
from kautz_singleton.designs.scan import every_test, fixed_threshold, scan
from kautz_singleton.protocol.reference import Reference
from kautz_singleton.protocol.requests import WIRE_DECODERS, Answer, Request
from kautz_singleton.protocol.server import call
from kautz_singleton.spec.construction import INFINITY, dimension

MAX_SCANNED_ENTRIES = 2**21
LONGEST_ANSWER = 2**21


class Unanswerable(Exception):
    """The contract promises no answer, or finding it would take too long."""


class WrittenOut(ks.MatrixDesign):
    """A Kautz-Singleton design that goes on the wire as an explicit matrix."""

    def __init__(self, design: ks.KautzSingleton) -> None:
        super().__init__(design.matrix())
        self.design = design


def decoder_of(request: Request) -> Decoder:
    """Return the row of a request's decoder. Any other operation has that of `cover`."""
    return WIRE_DECODERS[request.decoder or "cover"]


def scans(request: Request) -> bool:
    """Say whether a request is a decoding whose definition goes through all N items."""
    return request.op == "decode" and not decoder_of(request).is_designs_own(request.design)


def overlap(design: ks.Design) -> int:
    """Bound the number of tests that two items share."""
    if isinstance(design, ks.KautzSingleton):
        k = dimension(design.q, design.items)
        return k - 1 + (k < design.k and INFINITY in design.points)
    return 0 if isinstance(design, ks.IndividualTesting) else design.weight


def disjunctness(design: ks.Design) -> int:
    """Return a d for which a design is d-disjunct by its parameters alone."""
    if isinstance(design, WrittenOut):
        return disjunctness(design.design)
    if isinstance(design, ks.KautzSingleton) and design.k > 1:
        return (design.n - 1) // (design.k - 1)
    return design.items if overlap(design) == 0 < design.weight else 0


def can_scan(design: ks.Design) -> bool:
    """Say whether a design is so small that even the specification scans it in seconds."""
    return design.items * (1 + design.weight) <= MAX_SCANNED_ENTRIES


def only_planted(request: Request, planted: Sequence[int]) -> bool:
    """Say whether the code's distance keeps every other item out of the answer to a decoding."""
    design = request.design
    if not isinstance(design, ks.KautzSingleton | ks.IndividualTesting):
        return False
    # Another item meets each planted one in `overlap` tests at most, and else only stray positives.
    needed = design.weight if request.threshold is None else request.threshold
    spare = needed - len(planted) * overlap(design)
    return spare > 0 and len(set(request.numbers) - ks.measure(design, planted)) < spare


def answer(request: Request, planted: Sequence[int] = (), longest: int = 0) -> Answer:
    """Return the reference's answer. `planted` spares a scan where no other item can qualify.

    A large design is scanned only if `longest` says how many items the scan may find.
    """
    design, y = request.design, frozenset(request.numbers)
    if request.op == "column":
        return sorted(design.column(request.numbers[0]))
    if request.op == "measure":
        return sorted(ks.measure(design, request.numbers))
    decoder = decoder_of(request)
    if (most := request.max_defectives) is not None:
        in_range = most and len(planted) <= most <= disjunctness(design)
        if not in_range or y != ks.measure(design, planted):
            raise Unanswerable
        return sorted(planted)
    if not scans(request):
        return _sorted(decoder.decode(design, y).defectives)

    covered = passing_items(request, planted, longest)
    if decoder.choose is None:
        return covered
    if len(covered) > decoder.most_covered:
        raise Unanswerable
    return _sorted(decoder.decode(design, y, candidates=covered).defectives)


def answer_unaided(request: Request) -> Answer:
    """Return the answer to a user's request, which does not say what was planted."""
    found = call(Reference(), request)
    return found if request.max_defectives is None else answer(request, found or ())


def made_possible(request: Request, planted: Sequence[int], longest: int) -> Request:
    """Return a decoding without those positive tests that hold no covered item.

    Some set gives an outcome just when the covered items do, so a possible one stays as it is.
    """
    if set(request.numbers) == ks.measure(request.design, planted):
        return request
    covered = passing_items(replace(request, threshold=None), planted, longest)
    return replace(request, numbers=tuple(sorted(ks.measure(request.design, covered))))


def passing_items(request: Request, planted: Sequence[int], longest: int) -> list[int]:
    """Return the items that reach a decoding's threshold, or without one, the covered items."""
    design, threshold = request.design, request.threshold
    candidates = tuple(planted) if only_planted(request, planted) else None
    if candidates is None and not (longest or can_scan(design)):
        raise Unanswerable
    if isinstance(design, ks.KautzSingleton) and threshold == design.n:
        threshold = None  # The cover decoder has just made this very scan.
    y = frozenset(request.numbers)
    return _scanned(design, y, threshold, candidates, longest or LONGEST_ANSWER)


@lru_cache(maxsize=1)  # Several decoders are asked about one outcome in turn.
def _scanned(
    design: ks.Design,
    y: frozenset[int],
    threshold: int | None,
    candidates: tuple[int, ...] | None,
    longest: int,
) -> list[int]:
    def limit(found: int) -> None:
        if found > longest:
            raise Unanswerable

    needed = every_test if threshold is None else fixed_threshold(threshold)
    return sorted(scan(design, y, needed, candidates, limit=limit))


def is_a_smallest_set(request: Request, one: list[int], other: list[int]) -> bool:
    """Say whether `other` explains the same tests as the smallest set `one`, with as few items."""
    design = request.design
    in_range = len(other) == len(one) and all(0 <= item < design.items for item in other)
    return in_range and ks.measure(design, other) == ks.measure(design, one)


def _sorted(items: frozenset[int] | None) -> Answer:
    return None if items is None else sorted(items)
