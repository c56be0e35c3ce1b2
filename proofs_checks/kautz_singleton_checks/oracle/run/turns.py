"""Spreading a budget of time over the parts of a run."""

import random
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..cases.case import Case
from .findings import Report

TURNS = 100  # A budget is handed out in so many parts.
BLOCK = 50  # So many cases stay in their order, for the faults that need a history.

Parts = dict[str, Callable[[], Iterable[Case]]]


def in_turns(parts: Parts, seconds: float, report: Report) -> Iterator[Case]:
    """Give each part a short turn, again and again, until all are done or the time is up."""
    deadline = time.monotonic() + seconds
    waiting = deque((name, _shuffled(part)) for name, part in parts.items())
    while waiting:
        turn_began, (_, cases) = 0.0, waiting[0]
        for case in cases:
            turn_began = turn_began or time.monotonic()  # Making the cases is no part of a turn.
            yield case
            if (now := time.monotonic()) > deadline:
                report.unfinished = [name for name in parts if name in dict(waiting)]
                return
            if now > turn_began + seconds / TURNS:
                waiting.rotate(-1)
                break
        else:
            waiting.popleft()


def _shuffled(part: Callable[[], Iterable[Case]]) -> Iterator[Case]:
    """A family grows from small to large, and a run that is cut short should see both."""
    if isinstance(cases := part(), Sequence):
        starts = list(range(0, len(cases), BLOCK))
        random.Random(0).shuffle(starts)
        cases = [case for start in starts for case in cases[start : start + BLOCK]]
    yield from cases
