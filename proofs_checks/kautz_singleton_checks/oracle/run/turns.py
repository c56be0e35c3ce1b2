"""Spreading a budget of time over the parts of a run."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from ..cases.case import Case
from .findings import Report

TURNS = 100  # A budget is handed out in so many parts.

Parts = dict[str, Callable[[], Iterable[Case]]]


def in_turns(parts: Parts, seconds: float, report: Report) -> Iterator[Case]:
    """Give each part a short turn, again and again, until all are done or the time is up."""
    deadline = time.monotonic() + seconds
    waiting = deque((name, iter(part())) for name, part in parts.items())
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
