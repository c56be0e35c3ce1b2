"""Sizing a code by trials, where no formula gives its error."""

from fractions import Fraction
from math import ceil

from kautz_singleton import LimitError
from kautz_singleton.basics.errors import shown
from kautz_singleton.basics.progress import counted

from ..engine import Engine, Tally
from ..simulation import clopper_pearson
from .model import Problem, Stream
from .scanning import LinearCode

FAILURES = 100  # A code whose error is just the target fails about this many of the trials.
MAX_TRIALS, MAX_SCANNED = 2**18, 2**34
FIRST_BLOCK, BLOCK = 64, 512


def tuning_trials(problem: Problem) -> int:
    """Return how many trials a code must pass, unless they would take many minutes."""
    trials = ceil(FAILURES / problem.allowance())
    if trials > MAX_TRIALS or trials * problem.items > MAX_SCANNED:
        scans = f"{shown(trials)} scans of {shown(problem.items)} items"
        raise LimitError(f"it is sized by trials, and {scans} are too many")
    return trials


def fewest_layers(code: LinearCode, fewest: int, problem: Problem) -> int | None:
    """Return the fewest of a code's first layers whose whole interval meets the target."""
    engine, trials = Engine(code), tuning_trials(problem)
    ends = [FIRST_BLOCK, *range(BLOCK, trials, BLOCK), trials]

    def passes(n: int) -> bool:
        engine.weights[:], total, rng = n, Tally(), Stream.TUNING.rng(problem.seed)
        for end in counted(ends, "sizing steps"):
            total += engine.run(
                problem.defectives, end - total.trials, Fraction(0), engine.weights, rng
            )
            failures = total.trials - total.successes
            clearly_above = clopper_pearson(failures, total.trials)[0] > problem.error
            if clearly_above or clopper_pearson(failures, trials)[1] > problem.error:
                return False
        return True

    return next(filter(passes, counted(range(fewest, code.weight + 1), "sizing steps")), None)
