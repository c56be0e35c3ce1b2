"""Many trials, or every defective set, in chunks that any worker can take.

How the work is cut, and each chunk's random numbers, depend on the experiment alone. So the result
is the same for any number of workers.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import comb, sqrt

import numpy as np

import kautz_singleton as ks
from kautz_singleton.api.measuring import MAX_DRAWS
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.limits import within_limit
from kautz_singleton.designs.levelled import LevelledDesign

from . import kernels
from .engine import Engine, Tally, check_size, no_members, set_of_rank, tally

CONFIDENCE = 0.95
MAX_TRIALS = 10**12
MAX_EXHAUSTIVE_STEPS = 10**13
CHUNK_STEPS = 2**27
BLOCK_WORDS = 2**15  # Small enough for a block's matrices to stay in the processor's cache.


@dataclass(frozen=True)
class Experiment:
    """No `trials` means every defective set, and no threshold means the paper's."""

    design: ks.Design
    defectives: int
    trials: int | None
    noise: Fraction = Fraction(0)
    threshold: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        design = self.design
        within_limit("d", integer("d =", self.defectives, 0, design.items), MAX_DRAWS)
        if not isinstance(design, LevelledDesign):
            check_size(design)
        elif self.threshold is not None:
            raise ks.InputError(
                f"a {design.kind} design has its own thresholds, so it takes no other"
            )
        if self.trials is not None:
            integer("--trials", self.trials, 1, MAX_TRIALS)
        elif self.noise:
            raise ks.InputError("--exhaustive cannot go through the noise too: give --trials")
        else:
            smaller = min(self.defectives, design.items - self.defectives)
            what = "the size of an exhaustive run, in steps,"
            # C(N, j) grows with j up to N/2, so a hopeless size shows before it is computed in
            # full.
            within_limit(
                what, comb(design.items, min(smaller, 50)) * self.steps, MAX_EXHAUSTIVE_STEPS
            )

    @property
    def size(self) -> int:
        """The number of trials."""
        return comb(self.design.items, self.defectives) if self.trials is None else self.trials

    @property
    def steps(self) -> int:
        """Roughly, the word operations in one trial."""
        design, d = self.design, self.defectives
        if isinstance(design, LevelledDesign):
            return design.decoding_steps(d, self.noise)
        return 4 * d + (design.items * (design.weight + 4) + design.tests) // 64 + 1

    @property
    def block(self) -> int:
        """The trials that are in memory at once."""
        if isinstance(self.design, LevelledDesign):
            return 1
        rows = self.design.items + self.design.tests
        return 64 * max(1, min(16, 2**22 // rows), min(256, BLOCK_WORDS // rows))

    def chunks(self) -> range:
        """Return the first trial of each chunk."""
        return range(0, self.size, self.block * max(1, CHUNK_STEPS // (self.steps * self.block)))

    def run_chunk(self, first: int) -> Tally:
        """Run the chunk that starts at this trial."""
        design, d, total = self.design, self.defectives, Tally()
        count, rng = (
            min(self.chunks().step, self.size - first),
            np.random.default_rng([self.seed, first]),
        )
        if isinstance(design, LevelledDesign):
            return sum(self._one_by_one(design, range(first, first + count), rng), total)
        engine = _engine(design)
        thresholds = engine.thresholds(self.threshold, self.noise)
        chosen = set_of_rank(first, d if self.trials is None else 0)
        for done in range(0, count, self.block):
            trials = min(self.block, count - done)
            if self.trials is None:
                kernels.add_in_order(members := no_members(design.items, trials), chosen, trials)
                total += tally(members, engine.decode(engine.measure(members), thresholds), trials)
            else:
                total += engine.run(d, trials, self.noise, thresholds, rng)
        return total

    def _one_by_one(
        self, design: LevelledDesign, ranks: range, rng: np.random.Generator
    ) -> Iterator[Tally]:
        """These decoders branch on each outcome, so the reference itself runs these trials."""
        for rank in ranks:
            if self.trials is None:
                defectives = frozenset(set_of_rank(rank, self.defectives).tolist())
            else:
                defectives = ks.random_defectives(design.items, self.defectives, rng)
            found = design.decode(ks.measure(design, defectives, noise=self.noise, rng=rng))
            if isinstance(found, ks.GaveUp):
                yield Tally(1, 0, 0, len(defectives), gave_up=1)
            else:
                yield Tally(
                    1, int(found == defectives), len(found - defectives), len(defectives - found)
                )


_engine = lru_cache(maxsize=1)(Engine)


def clopper_pearson(successes: int, trials: int) -> tuple[float, float]:
    """Return the exact two-sided interval for a rate of success, rounded outwards."""
    from scipy.special import betainc  # Its inverse in scipy is wrong for some large counts.

    tail, failures = (1 - CONFIDENCE) / 2, trials - successes
    low, _ = _crossing(lambda x: successes and betainc(successes, failures + 1, x) < tail)
    _, high = _crossing(lambda x: not failures or betainc(successes + 1, failures, x) < 1 - tail)
    return low, high


def batched_interval(tallies: Sequence[Tally]) -> tuple[float, float]:
    """Return the interval for trials with a new random matrix for each tally.

    Trials on one matrix are not independent, so Clopper and Pearson's is widened to Student's.
    """
    from scipy.special import stdtrit

    total = sum(tallies, Tally())
    rate, (low, high) = (
        total.successes / total.trials,
        clopper_pearson(total.successes, total.trials),
    )
    if len(tallies) == 1:
        return low, high
    spread = float(np.std([each.successes / each.trials for each in tallies], ddof=1))
    half = float(stdtrit(len(tallies) - 1, (1 + CONFIDENCE) / 2)) * spread / sqrt(len(tallies))
    return max(0, min(low, rate - half)), min(1, max(high, rate + half))


def _crossing(is_below: Callable[[float], object]) -> tuple[float, float]:
    """Return the two neighbouring floats from 0 to 1 between which a condition stops holding."""
    low, high = 0.0, 1.0
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if is_below(middle) else (low, middle)
    return low, high
