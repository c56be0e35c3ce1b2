"""Finding out what a failure depends on, and cutting that down."""

import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from math import inf

from kautz_singleton import Design
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import Request

from ..cases.case import Case
from ..cases.scope import restricted
from ..run.adjusting import adjusting
from ..run.findings import Failure
from ..run.replies import Reply, Target, difference
from .shrink import OutOfTime, fewest, shrink

STEP_SECONDS = 15  # For one search.
RUN_SECONDS = 90  # For all the searches of a run.
BRIEF_WAIT = 0.25
FEW_RETRIES, MOST_RETRIES = 4, 30


class Shrinker:
    """Asks a target again about the cases on which it has failed."""

    def __init__(
        self,
        target: Target,
        declared: Capabilities,
        designs: Collection[Design] = (),
        seconds: float = RUN_SECONDS,
    ) -> None:
        """If `designs` are given, it asks about no others."""
        self.target, self.timeout = target, target.timeout
        self.seconds_left, self.deadline, self.running = seconds, inf, False
        self.probing_seconds = min(seconds, STEP_SECONDS)
        self.declared = adjusting(declared, self._ask_when_ready, lambda _: None)
        if designs:
            self.declared = restricted(declared, lambda each: each if each in designs else None)

    def examples(self, first: Failure, case: Case, only_ordinary: bool) -> list[Failure]:
        """Return the smallest form of a failure, and an ordinary one too if that is degenerate."""
        # A race comes first: shrinking would make it rarer, and earlier requests get the blame.
        found = self._replay(case, first)
        alone = self._counted(replace(first, earlier=(), retries=1, recurrences=int(bool(found))))
        if alone.recurrences and not alone.reproducible:
            return [alone]
        if not (found := found or self._with_fewest_earlier(case, first)):
            return [replace(alone, earlier=first.earlier[-3:])]
        examples = [self._shrunk(found, ordinary=not case.degenerate)]
        if not (case.degenerate or only_ordinary):
            smallest = self._shrunk(examples[0], ordinary=False)
            is_degenerate = smallest.case and smallest.case.degenerate
            examples = [smallest, *examples] if is_degenerate else [smallest]
        return [self._counted(replace(each, retries=1, recurrences=1)) for each in examples]

    def _counted(self, failure: Failure) -> Failure:
        """Retry a failure: a few times if it comes back each time, and else enough for a rate."""
        case, retries, recurrences = failure.case, failure.retries, failure.recurrences
        enough = 1 if failure.reply.trouble == "silent" else FEW_RETRIES  # A hang is dear.
        with self._time_for(STEP_SECONDS / 3), suppress(OutOfTime):
            while case and retries < (enough if recurrences == retries else MOST_RETRIES):
                recurrences += self._replay(case, failure, failure.earlier) is not None
                retries += 1
        return replace(failure, retries=retries, recurrences=recurrences)

    def prober(self) -> Callable[[Request], Reply]:
        """Return a function that asks any request, and raises `OutOfTime` when it must stop."""
        self.running, self.deadline = False, time.monotonic() + self.probing_seconds

        @cache
        def reply(request: Request) -> Reply:
            return self._ask_when_ready(Case("probe", request, None))

        def probe(request: Request) -> Reply:
            self._check_time()
            return reply(request)

        return probe

    def _with_fewest_earlier(self, case: Case, first: Failure) -> Failure | None:
        if not first.earlier or not (found := self._replay(case, first, first.earlier)):
            return None
        with self._time_for(STEP_SECONDS):
            return fewest(first.earlier, lambda cases: self._replay(case, first, cases)) or found

    def _shrunk(self, found: Failure, ordinary: bool) -> Failure:
        if (start := found.case) is None:
            return found

        def search(attempt: Callable[[Case], Failure | None], seconds: float) -> Failure | None:
            def fails(case: Case) -> Failure | None:
                return None if ordinary and case.degenerate else attempt(case)

            with self._time_for(seconds):
                return shrink(start, self.declared, fails)

        if not found.earlier:
            quick = search(lambda case: self._on_the_running_target(case, found), STEP_SECONDS)
            if not quick or not quick.case:
                return found
            if confirmed := self._on_a_fresh_target(quick.case, found):
                return confirmed
        # Earlier tries or the brief wait can mislead, so give each try a fresh start and its time.
        seconds = STEP_SECONDS + (4 * self.timeout if found.reply.trouble == "silent" else 0)
        return search(lambda case: self._on_a_fresh_target(case, found), seconds) or found

    @contextmanager
    def _time_for(self, seconds: float) -> Iterator[None]:
        start = time.monotonic()
        self.deadline = start + min(seconds, self.seconds_left)
        yield
        self.seconds_left, self.deadline = self.seconds_left - (time.monotonic() - start), inf

    def _replay(self, case: Case, like: Failure, earlier: Sequence[Case] = ()) -> Failure | None:
        """Return the failure that a fresh target shows, if it is of the same kind as `like`."""
        self._check_time()
        self.running = not isinstance(self.target.start(), Reply)
        for before in earlier:
            if self.running:
                self._ask(before)
        failure = self._failure(case, like) if self.running else None
        return failure and replace(failure, earlier=earlier)

    def _on_the_running_target(self, case: Case, like: Failure) -> Failure | None:
        """Try a case on the running target, and wait only briefly for one that is known to hang."""
        self._ready()
        with self._waiting(min(BRIEF_WAIT, self.timeout), like):
            return self._failure(case, like)

    def _on_a_fresh_target(self, case: Case, like: Failure) -> Failure | None:
        """Wait longer than usual, or a slow case would shrink until it is only just too slow."""
        with self._waiting(1.5 * self.timeout, like):
            failure = self._replay(case, like, like.earlier)
        if failure and like.reply.trouble == "silent":  # Its words must name the usual limit.
            return replace(like, case=case, errors=failure.errors)
        return failure

    @contextmanager
    def _waiting(self, seconds: float, like: Failure) -> Iterator[None]:
        """Change the time limit, if the failure is a timeout."""
        self.target.timeout = seconds if like.reply.trouble == "silent" else self.timeout
        try:
            yield
        finally:
            self.target.timeout = self.timeout

    def _failure(self, case: Case, like: Failure) -> Failure | None:
        reply = self._ask(case)
        if reply.trouble == like.reply.trouble and (wrong := difference(case, reply)):
            return Failure(wrong, case, reply, (), self.target.errors())
        return None

    def _ask(self, case: Case) -> Reply:
        reply = self.target.ask(case) or Reply(trouble="declined")
        self.running = reply.trouble not in ("silent", "broken")
        return reply

    def _ask_when_ready(self, case: Case) -> Reply:
        self._ready()
        return self._ask(case)

    def _ready(self) -> None:
        self._check_time()
        if not self.running and isinstance(self.target.start(), Reply):
            raise OutOfTime
        self.running = True

    def _check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime
