"""What a run compared, and what it found."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from time import perf_counter

from kautz_singleton import KautzSingleton
from kautz_singleton.protocol.capabilities import Capabilities

from ..cases.case import Case
from ..cases.space.axes import Class, classes_of
from .replies import Reply


@dataclass(frozen=True)
class Failure:
    """A wrong reply, after the `earlier` requests that it needs. Without a case, a broken run."""

    difference: str
    case: Case | None = None
    reply: Reply = field(default_factory=Reply)
    earlier: Sequence[Case] = ()
    errors: str = ""
    retries: int = 0  # How often it was asked again of a fresh target,
    recurrences: int = 0  # and how often it failed there.

    @property
    def reproducible(self) -> bool:
        return self.recurrences == self.retries

    @property
    def subject(self) -> str:
        return self.case.subject if self.case else "protocol"


@dataclass
class Report:
    """The findings of a run, or of several runs on different seeds."""

    declared: Capabilities | None = None
    by_family: Counter[str] = field(default_factory=Counter)
    by_subject: Counter[str] = field(default_factory=Counter)
    declined: Counter[tuple[str, str]] = field(default_factory=Counter)  # By subject and reason.
    largest: dict[str, tuple[int, ...]] = field(default_factory=dict)  # N, q, k and n, by subject.
    # The classes of each compared case, by operation and kind of design.
    classes: dict[tuple[str, str], set[frozenset[Class]]] = field(
        default_factory=lambda: defaultdict(set)
    )
    failures: list[Failure] = field(default_factory=list)
    diagnosis: str | None = None
    conversion: str | None = None  # The lines of code that go with the diagnosis.
    stopped_in: str | None = None  # The family in which the run was given up.
    unfinished: list[str] = field(default_factory=list)  # The families that the time ran out on.
    interrupted: bool = False
    only: str | None = None  # What was asked in the place of the usual families.
    caveats: list[str] = field(default_factory=list)  # What nobody should overlook in a pass.
    seeds: list[int] = field(default_factory=list)
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))  # By subject.
    _clock: float = field(default_factory=perf_counter)

    @property
    def cases(self) -> int:
        """The number of comparisons. A declined request is none."""
        return self.by_family.total()

    @property
    def complete(self) -> bool:
        return not (self.stopped_in or self.unfinished or self.interrupted)

    @property
    def verdict(self) -> str:
        return "fail" if self.failures else "interrupted" if self.interrupted else "pass"

    def charge(self, subject: str) -> None:
        """Count the time since the last charge towards a subject."""
        before, self._clock = self._clock, perf_counter()
        self.seconds[subject] += self._clock - before

    def record(self, case: Case, reply: Reply) -> None:
        """Count a reply, whether it is right or wrong."""
        self.charge(case.subject)
        if reply.trouble == "declined":
            self.declined[case.subject, reply.message] += 1
            return
        self.by_family[case.family] += 1
        self.by_subject[case.subject] += 1
        if not case.invalid:
            design = case.request.design
            if self.declared:  # Without one there is no space to cover.
                self.classes[case.request.op, design.kind].add(classes_of(case))
            code = (
                (design.q, design.k, design.n) if isinstance(design, KautzSingleton) else (0, 0, 0)
            )
            sizes = design.items, *code
            self.largest[case.subject] = tuple(
                map(max, sizes, self.largest.get(case.subject, sizes))
            )
