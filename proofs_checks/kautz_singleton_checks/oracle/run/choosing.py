"""What one run asks, by the user's choice."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial
from itertools import chain, groupby

import kautz_singleton as ks
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.errors import shown
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import OPS, WIRE_DECODERS

from ..cases.case import Case
from ..cases.families import FAMILIES, cases_of, names_in_a_run, sampled
from ..cases.families.given import cases_about
from ..explain.shrinker import RUN_SECONDS, Shrinker
from .findings import Failure, Report
from .judge import Cases, judge, judge_for, subjects
from .refusals import check_design, checked_replay
from .replies import Target
from .stored import limit_on_stored
from .turns import Parts, in_turns


@dataclass
class Run:
    """It asks the usual families, unless it has `designs`, `vectors` or a `replay`."""

    seed: int = 0
    deep: bool = False
    only: Sequence[str] = ()
    within: float | None = None
    designs: Sequence[ks.DesignFile] = ()
    vectors: Sequence[Case] | None = None
    replay: Sequence[Case] = ()
    report: Report = field(default_factory=Report)

    def __post_init__(self) -> None:
        self.seed = integer("the seed", self.seed, 0)
        families = FAMILIES if self.vectors is None else {case.family: 1 for case in self.vectors}
        known = [*OPS, *WIRE_DECODERS, *(() if self.designs else families)]
        for pattern in self.only:
            if not any(_matches(name, [pattern]) for name in known):
                raise ks.InputError(f"--only {shown(pattern)} matches none of {', '.join(known)}")
        chosen = {
            "the given designs": self.designs,
            "the vectors that it declares": self.vectors is not None,
            "the replayed requests": self.replay,
            f"what matches {' or '.join(self.only)}": self.only,
        }
        self.report.only = ", and of those ".join(what for what in chosen if chosen[what]) or None

    def judge(
        self,
        target: Target,
        seconds: float = 0,
        watched: Callable[[Iterable[Case]], Iterable[Case]] = iter,
    ) -> Report:
        """Judge a target, and go on with fresh seeds for so many seconds."""

        def cases(seed: int) -> Cases:
            return lambda declared: watched(self.cases(declared, seed))

        if self.replay or self.vectors is not None:
            judge(target, cases(self.seed), None, self.report)
        else:
            budget = RUN_SECONDS if self.within is None else min(RUN_SECONDS, 1 + self.within / 4)
            explain = partial(
                Shrinker, designs=[each.design for each in self.designs], seconds=budget
            )
            self.report.seeds = [self.seed]
            judge_for(seconds, target, cases, self.report, explain)
        if self.report.declared and self.report.complete and not self.report.failures:
            self._warn_of_the_unasked(self.report.declared)
        return self.report

    def cases(self, declared: Capabilities, seed: int | None = None) -> Iterable[Case]:
        """Return the cases for the run's own seed, or for a later one."""
        if self.replay:
            return checked_replay(self.replay, declared)
        if self.vectors is not None:
            parts = self._of_vectors(declared, self.vectors)
        else:
            make = self._of_designs if self.designs else self._of_families
            parts = make(declared, self.seed if seed is None else seed)
        if self.within is None:
            return chain.from_iterable(part() for part in parts.values())
        return in_turns(parts, self.within, self.report)

    def _picked(self, declared: Capabilities, family: str = "") -> Capabilities:
        """Return as much of a declaration as `only` picks in a family."""
        if not self.only or _matches(family, self.only):
            return declared
        is_decode = _matches("decode", self.only)
        decoders = tuple(d for d in declared.decoders if is_decode or _matches(d, self.only))
        ops = (
            op for op in declared.ops if _matches(op, self.only) or (op == "decode" and decoders)
        )
        return replace(declared, ops=tuple(ops), decoders=decoders, validates=False)

    def _of_families(self, declared: Capabilities, seed: int) -> Parts:
        usual = names_in_a_run(triples=self.deep or seed != self.seed)
        names = [name for name in FAMILIES if name in usual or _matches(name, self.only)]
        picked = {name: self._picked(declared, name) for name in names}
        make = cases_of if self.within is None else sampled
        return {n: partial(make, n, own, seed, self.deep) for n, own in picked.items() if own.ops}

    def _of_designs(self, declared: Capabilities, seed: int) -> Parts:
        picked = self._picked(declared)
        for name, given in self._named_designs().items():
            check_design(given.design, name, picked, self._warn)
        return {
            f"{op} on {name}": partial(cases_about, given, name, op, picked, seed, self.deep)
            for name, given in self._named_designs().items()
            for op in picked.ops
        }

    def _named_designs(self) -> dict[str, ks.DesignFile]:
        return {f"design {number}": given for number, given in enumerate(self.designs, 1)}

    def _of_vectors(self, declared: Capabilities, vectors: Sequence[Case]) -> Parts:
        def allowed(cases: list[Case], picked: Capabilities) -> Iterable[Case]:
            return (case for case in cases if limit_on_stored(picked, case) is None)

        return {
            name: partial(allowed, list(cases), self._picked(declared, name))
            for name, cases in groupby(vectors, lambda case: case.family)
        }

    def _warn_of_the_unasked(self, declared: Capabilities) -> None:
        """Whatever the user has asked for by name must not pass in silence."""
        compared = [*self.report.by_family, *self.report.by_subject]
        names = [word for each in compared for word in each.split()]
        unasked = [p for p in self.only if not any(_matches(name, [p]) for name in names)]
        if self.designs:
            picked = replace(self._picked(declared), validates=False)
            explained = " ".join(self.report.caveats)
            unasked += [
                s for s in subjects(picked) if s not in compared and f"{s} on" not in explained
            ]
        for name in self._named_designs().keys() - {*compared}:
            self.report.failures += [Failure(f"it declines every request about {name}")]
        for what in unasked:
            self._warn(f"Nothing was compared for {what}.")

    def _warn(self, caveat: str) -> None:
        if caveat not in self.report.caveats:
            self.report.caveats.append(caveat)


def _matches(name: str, patterns: Iterable[str]) -> bool:
    """A report calls a decoder "decode scomp", and the invalid requests "validation"."""
    names = [name, "validation"] if name == "invalid" else [name]
    names += [f"decode {name}"] if name in WIRE_DECODERS else []
    return any(fnmatchcase(each, pattern) for each in names for pattern in patterns)
