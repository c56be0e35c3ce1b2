"""A run of the oracle: ask, compare, and explain the first failure of each operation."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from kautz_singleton.api.inputs import integer
from kautz_singleton.protocol.capabilities import Capabilities

from .cases import Case, Reply, Target, difference
from .confirm import confirm
from .diagnosis import diagnose
from .families import FAMILIES, family
from .shrink import OutOfTime, fewest, shrink

DEFAULT_TIMEOUT = 10.0
SHRINK_SECONDS = 15
MOST_FAILURES = 4

Cases = Callable[[Capabilities], Iterable[Case]]


@dataclass(frozen=True)
class Failure:
    """A wrong reply, after the `earlier` requests that it needs. Without a case, a broken run."""

    difference: str
    case: Case | None = None
    reply: Reply = field(default_factory=Reply)
    earlier: Sequence[Case] = ()
    errors: str = ""
    reproducible: bool = True


@dataclass
class Report:
    """What a run compared, and what it found."""

    declared: Capabilities | None = None
    by_flag: Counter[str] = field(default_factory=Counter)
    by_subject: Counter[str] = field(default_factory=Counter)
    failures: list[Failure] = field(default_factory=list)
    diagnosis: str | None = None
    stopped_in: str | None = None  # The family in which a failure ended the whole run.
    only: str | None = None  # What was asked in the place of the usual families.

    @property
    def cases(self) -> int:
        return self.by_flag.total()


def families(seed: int, deep: bool) -> Cases:
    """Return the cases of a whole run."""
    seed = integer("the seed", seed, 0)

    def cases(declared: Capabilities) -> Iterator[Case]:
        nameless = replace(declared, name="")
        for flag in FAMILIES:
            yield from family(flag, nameless, seed, deep)

    return cases


def judge(target: Target, cases: Cases, explain: bool = True) -> Report:
    """Put the cases to a target. Once an operation has failed, it is asked no more.

    Raises `OracleFault` if the specification does not confirm a failure.
    """
    declared = target.start()
    if isinstance(declared, Reply):
        problem = f"in answer to hello, {declared.message}"
        return Report(failures=[Failure(problem, reply=declared, errors=target.errors())])
    report, history, failed = Report(declared), list[Case](), set[str]()
    for case in cases(declared):
        if case.subject in failed or (reply := target.ask(case)) is None:
            continue
        report.by_flag[case.flag] += 1
        report.by_subject[case.subject] += 1
        if (wrong := difference(case, reply)) is None:
            history.append(case)
            continue
        failure = Failure(wrong, case, reply, tuple(history), target.errors())
        if explain:
            failure = _Inquiry(target, declared, failure, case).run()
        confirm(failure.case or case, failure.reply)
        report.failures.append(failure)
        failed.add(case.subject)
        history.clear()
        # A target that hangs or breaks the protocol would mostly do so again, and slowly.
        done = reply.trouble in ("silent", "broken") or len(failed) == MOST_FAILURES
        if done or isinstance(target.start(), Reply):
            report.stopped_in = case.flag
            break
    if not report.failures:
        last = target.finish() if report.cases else "it declares nothing that can be tested"
        report.failures += [Failure(last, errors=target.errors())] if last else []
    elif explain:
        report.diagnosis = _diagnosis(target, declared, report.failures)
    return report


def _diagnosis(target: Target, declared: Capabilities, failures: list[Failure]) -> str | None:
    def ask(case: Case) -> Reply:
        reply = target.ask(case) or Reply()
        if reply.trouble == "silent" or time.monotonic() > deadline:
            raise OutOfTime
        if reply.trouble == "broken":
            target.start()
        return reply

    if any(f.earlier or not f.reproducible or f.reply.trouble == "silent" for f in failures):
        return None
    deadline = time.monotonic() + SHRINK_SECONDS
    target.start()
    with suppress(OutOfTime):
        return diagnose(declared, [(f.case, f.reply) for f in failures if f.case], ask)
    return None


class _Inquiry:
    """Finds out what a failure depends on, and cuts that down."""

    def __init__(self, target: Target, declared: Capabilities, first: Failure, case: Case) -> None:
        self.target, self.declared, self.first, self.case = target, declared, first, case
        self.timeout, self.deadline, self.running = target.timeout, float("inf"), False

    def run(self) -> Failure:
        if alone := self.replay(self.case):
            self.deadline = time.monotonic() + SHRINK_SECONDS
            if shrunk := self.confirmed(
                shrink(self.case, self.declared, self.fails_quickly), alone
            ):
                return shrunk
            # State from the tries before misled the shrinker, so give each try a fresh start.
            self.deadline = time.monotonic() + SHRINK_SECONDS
            smaller = shrink(self.case, self.declared, lambda case: bool(self.replay(case)))
            return self.confirmed(smaller, alone) or alone
        if not (found := self.replay(self.case, self.first.earlier)):
            return replace(self.first, earlier=self.first.earlier[-3:], reproducible=False)
        self.deadline = time.monotonic() + SHRINK_SECONDS
        earlier = fewest(found.earlier, lambda cases: bool(self.replay(self.case, cases)))
        smaller = shrink(self.case, self.declared, lambda case: bool(self.replay(case, earlier)))
        self.deadline = float("inf")
        return self.replay(smaller, earlier) or found

    def confirmed(self, smaller: Case, alone: Failure) -> Failure | None:
        self.deadline = float("inf")
        return alone if smaller is self.case else self.replay(smaller)

    def replay(self, case: Case, earlier: Sequence[Case] = ()) -> Failure | None:
        """Return the failure that a fresh target shows, if it is of the first one's kind."""
        self.check_time()
        self.running = False
        if isinstance(self.target.start(), Reply):
            return None
        for before in earlier:
            if (reply := self.target.ask(before)) and reply.trouble in ("silent", "broken"):
                return None
        if failure := self.ask(case):
            return replace(failure, earlier=earlier)
        return None

    def fails_quickly(self, case: Case) -> bool:
        """Try a case on the running target, and wait only briefly for one that is known to hang."""
        self.check_time()
        if not self.running and isinstance(self.target.start(), Reply):
            raise OutOfTime
        if self.first.reply.trouble == "silent":
            self.target.timeout = min(1, self.timeout)
        try:
            return self.ask(case) is not None
        finally:
            self.target.timeout = self.timeout

    def ask(self, case: Case) -> Failure | None:
        reply = self.target.ask(case) or Reply()
        self.running = reply.trouble in (None, "error")
        if reply.trouble == self.first.reply.trouble and (wrong := difference(case, reply)):
            return Failure(wrong, case, reply, (), self.target.errors())
        return None

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime
