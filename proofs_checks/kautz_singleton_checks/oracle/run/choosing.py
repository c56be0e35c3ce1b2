"""What one run asks, by the user's choice, and in what order."""

import random
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial
from itertools import chain, groupby

import kautz_singleton as ks
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.errors import shown
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import OPS, WIRE_DECODERS, Request

from ..cases.answers import scans
from ..cases.case import Case
from ..cases.families import FAMILIES, cases_of, names_in_a_run
from ..cases.families.given import cases_about
from ..cases.scope import in_words, limit_on_design, limit_passed, nearest, unrestricted
from ..explain.shrinker import RUN_SECONDS, Shrinker
from .findings import Report
from .judge import Cases, judge, judge_for, subjects
from .replies import Target, shortened
from .stored import limit_on_stored

TURNS = 100  # A budget is handed out in so many parts.
BLOCK = 50  # So many cases stay in their order, for the faults that need a history.

Parts = dict[str, Callable[[], Iterable[Case]]]


@dataclass
class Run:
    """The usual families, or else the given `designs`, or else `stored` vectors or a replay."""

    seed: int = 0
    deep: bool = False
    only: Sequence[str] = ()
    designs: Sequence[ks.DesignFile] = ()
    stored: Sequence[Case] | None = None
    within: float | None = None
    report: Report = field(default_factory=Report)
    _began: float = field(default_factory=lambda: time.monotonic())

    def __post_init__(self) -> None:
        self.seed = integer("the seed", self.seed, 0)
        families = dict.fromkeys(
            FAMILIES if self.stored is None else (c.family for c in self.stored)
        )
        known = [*OPS, *WIRE_DECODERS, *(() if self.designs else families)]
        for pattern in self.only:
            if not any(_matches(name, [pattern]) for name in known):
                raise ks.InputError(f"--only {shown(pattern)} matches none of {', '.join(known)}")
        chosen = ["the given designs"] if self.designs else []
        if self.stored is not None:
            is_replay = "replay" in families
            chosen += ["the replayed requests" if is_replay else "the vectors that it declares"]
        if self.only:
            chosen += [f"what matches {' or '.join(self.only)}"]
        self.report.only = ", and of those ".join(chosen) or None

    def judge(
        self,
        target: Target,
        seconds: float = 0,
        watched: Callable[[Iterable[Case]], Iterable[Case]] = iter,
    ) -> Report:
        """Judge a target, and go on with fresh seeds for so many seconds."""

        def cases(seed: int) -> Cases:
            return lambda declared: watched(self.cases(declared, seed))

        if self.stored is not None:
            judge(target, cases(self.seed), None, self.report)
        else:
            budget = RUN_SECONDS if self.within is None else min(RUN_SECONDS, 1 + self.within / 4)
            kept = [given.design for given in self.designs]
            self.report.seeds = [self.seed]
            explain = partial(Shrinker, designs=kept, seconds=budget)
            judge_for(seconds, target, cases, self.report, explain)
        if self.report.complete and not self.report.failures:
            self._warn_of_the_unasked()
        return self.report

    def cases(self, declared: Capabilities, seed: int | None = None) -> Iterable[Case]:
        """Return the cases for the run's own seed, or for a later one."""
        seed = self.seed if seed is None else seed
        if self.stored is not None:
            parts = self._stored(declared, self.stored)
        else:
            parts = (self._given if self.designs else self._families)(declared, seed)
        if self.within is None:
            return chain.from_iterable(part() for part in parts.values())
        return self._in_turns(parts, self.within)

    def _picked(self, declared: Capabilities, family: str) -> Capabilities:
        """Return as much of a declaration as `only` picks in a family."""
        if not self.only or _matches(family, self.only):
            return declared
        is_decode = _matches("decode", self.only)
        decoders = tuple(d for d in declared.decoders if is_decode or _matches(d, self.only))
        ops = [
            op for op in declared.ops if (decoders if op == "decode" else _matches(op, self.only))
        ]
        return replace(declared, ops=tuple(ops), decoders=decoders, validates=False)

    def _families(self, declared: Capabilities, seed: int) -> Parts:
        usual = names_in_a_run(triples=self.deep or seed != self.seed)
        picked = {n: self._picked(declared, n) for n in FAMILIES if n in usual or n in self.only}
        return {
            name: partial(cases_of, name, own, seed, self.deep)
            for name, own in picked.items()
            if own.ops
        }

    def _given(self, declared: Capabilities, seed: int) -> Parts:
        declared, parts = self._picked(declared, ""), Parts()
        for number, given in enumerate(self.designs, 1):
            name = f"design {number}" if len(self.designs) > 1 else "the design"
            for op in self._ops_on(given.design, name, declared):
                parts[f"{op} on {name}"] = partial(
                    cases_about, given, op, declared, seed, self.deep
                )
        return parts

    def _ops_on(self, design: ks.Design, name: str, declared: Capabilities) -> list[str]:
        """Return the operations that may be asked about a design, and say why no others may."""
        requests = [Request(op, design, ()) for op in declared.ops if op != "decode"]
        if "decode" in declared.ops:
            requests += [Request("decode", design, (), name) for name in declared.decoders]
        limits = {request: limit_passed(declared, request) for request in requests}
        if (limit := limit_on_design(declared, design)) == "adjusts":
            other = nearest(declared, design)
            instead = "declines it" if other == design else shortened(ks.design_to_json(other))
            raise ks.InputError(f"it does not build {name}. Its reply to adjust: {instead}")
        if limit := limit or (limits[requests[0]] if limits and all(limits.values()) else None):
            raise ks.InputError(f"{name} is outside its declaration: {in_words(declared, limit)}")
        for request, limit in limits.items():
            if limit:
                subject = f"{request.op} {request.decoder or ''}".strip()
                self._warn(f"Not tested: {subject} on {name}, since {in_words(declared, limit)}.")
            elif scans(request) and design.items > declared.scan_limit:
                why = in_words(declared, "max_scan_items")
                self._warn(f"Not tested: scans of crowded outcomes of {name}, since {why}.")
        return list(dict.fromkeys(request.op for request in requests if not limits[request]))

    def _stored(self, declared: Capabilities, stored: Sequence[Case]) -> Parts:
        def allowed(cases: list[Case], picked: Capabilities) -> list[Case]:
            return [case for case in cases if limit_on_stored(picked, case) is None]

        if any(case.family == "replay" for case in stored):
            _refuse_undeclared(stored, unrestricted(declared))
            return {"replay": lambda: stored}
        return {
            name: partial(allowed, list(cases), self._picked(declared, name))
            for name, cases in groupby(stored, lambda case: case.family)
        }

    def _in_turns(self, parts: Parts, seconds: float) -> Iterator[Case]:
        """Give each part a short turn, again and again, until all are done or the time is up."""
        waiting = deque((name, _shuffled(part)) for name, part in parts.items())
        while waiting:
            turn_began, (_, cases) = 0.0, waiting[0]
            for case in cases:
                turn_began = turn_began or time.monotonic()  # Making the cases is no part of it.
                yield case
                if (now := time.monotonic()) > self._began + seconds:
                    self.report.unfinished = [name for name in parts if name in dict(waiting)]
                    return
                if now > turn_began + seconds / TURNS:
                    waiting.rotate(-1)
                    break
            else:
                waiting.popleft()

    def _warn_of_the_unasked(self) -> None:
        """Whatever the user has asked for by name must not pass in silence."""
        compared, declared = self.report.by_subject, self.report.declared
        names = [*self.report.by_family, *(word for each in compared for word in each.split())]
        for pattern in self.only:
            if not any(_matches(name, [pattern]) for name in names):
                self._warn(f"Nothing that matches {pattern} was compared.")
        for subject in subjects(self._picked(declared, "")) if declared and self.designs else ():
            is_explained = any(f"{subject} on" in caveat for caveat in self.report.caveats)
            if subject not in (*compared, "validation") and not is_explained:
                self._warn(f"Nothing was compared for {subject}.")

    def _warn(self, caveat: str) -> None:
        if caveat not in self.report.caveats:
            self.report.caveats.append(caveat)


def _refuse_undeclared(replay: Sequence[Case], declared: Capabilities) -> None:
    if declared.adjusts:  # The points and the modulus may be its own.
        declared = replace(declared, points="any-with-infinity", moduli="any")
    for number, case in enumerate(replay, 1):
        if limit := limit_on_stored(declared, case):
            why = in_words(declared, limit)
            raise ks.InputError(f"request {number} is outside its declaration: {why}")


def _matches(name: str, patterns: Iterable[str]) -> bool:
    """A report calls a decoder "decode scomp", and the invalid requests "validation"."""
    names = [name, "validation"] if name == "invalid" else [name]
    names += [f"decode {name}"] if name in WIRE_DECODERS else []
    return any(fnmatchcase(each, pattern) for each in names for pattern in patterns)


def _shuffled(part: Callable[[], Iterable[Case]]) -> Iterator[Case]:
    """A family grows from small to large, and a run that is cut short should see both."""
    if isinstance(cases := part(), Sequence):
        starts = list(range(0, len(cases), BLOCK))
        random.Random(0).shuffle(starts)
        cases = [case for start in starts for case in cases[start : start + BLOCK]]
    yield from cases
