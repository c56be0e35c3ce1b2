"""The paper's Table I at one size: each scheme is sized, then run on the same defective sets."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from kautz_singleton import InputError, random_defectives

from .engine import Tally
from .schemes import SCHEMES
from .schemes.model import Built, Problem, Scheme, Stream
from .simulation import batched_interval

FEWEST_BATCHES, LARGEST_BATCH = 20, 100


@dataclass
class Entry:
    """A line of the table. With a `reason` it is not run, and with no `scheme` it has no size."""

    name: str
    scheme: Scheme | None = None
    reason: str | None = None
    tallies: list[Tally] = field(default_factory=list)
    seconds: float = 0

    @property
    def total(self) -> Tally:
        return sum(self.tallies, Tally())

    @property
    def interval(self) -> tuple[float, float]:
        is_random = self.scheme is not None and self.scheme.is_random
        return batched_interval(self.tallies if is_random else [self.total])


def sized(name: str, problem: Problem, trials: int) -> Entry:
    """Size a scheme, and see whether it can run so many trials."""
    entry = Entry(name)
    try:
        entry.scheme = SCHEMES[name](problem)
        entry.scheme.check(trials)
    except InputError as refusal:
        entry.reason = str(refusal)
    return entry


@dataclass(frozen=True)
class Batch:
    """Some trials on one matrix, which any worker can run."""

    name: str
    scheme: Scheme
    problem: Problem
    number: int
    trials: int

    def run(self) -> tuple["Batch", Tally, float]:
        """Return the tally, and the processor time that decoding took."""
        problem, successes, seconds = self.problem, 0, 0.0
        matrix = _built(self.scheme, problem.seed, self.number if self.scheme.is_random else 0)
        rng = Stream.REPORTED_SETS.rng(problem.seed, self.number)
        for _ in range(self.trials):
            defectives = random_defectives(problem.items, problem.defectives, rng)
            outcome = matrix.measure(defectives)
            start = time.process_time()
            found = matrix.decode(outcome)
            seconds += time.process_time() - start
            successes += found == defectives
        return self, Tally(self.trials, successes), seconds


@lru_cache(maxsize=1)
def _built(scheme: Scheme, seed: int, number: int) -> Built:
    matrix = scheme.build(Stream.MATRICES.rng(seed, number))
    matrix.decode(matrix.measure({0}))  # What a decoder sets up on first use is not timed.
    return matrix


def batches(entries: Iterable[Entry], problem: Problem, trials: int) -> Iterator[Batch]:
    """Cut the trials up in a way that depends on their number alone."""
    step = min(LARGEST_BATCH, -(-trials // FEWEST_BATCHES))
    for entry in entries:
        if entry.scheme is not None and entry.reason is None:
            for number, first in enumerate(range(0, trials, step)):
                yield Batch(entry.name, entry.scheme, problem, number, min(step, trials - first))


def record(entries: Iterable[Entry], results: Iterable[tuple[Batch, Tally, float]]) -> None:
    """Add the batches' results to their entries, in an order that no worker's speed affects."""
    named = {entry.name: entry for entry in entries}
    for batch, tally, seconds in sorted(results, key=lambda result: result[0].number):
        named[batch.name].tallies.append(tally)
        named[batch.name].seconds += seconds
