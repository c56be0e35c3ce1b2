"""Calls the public functions on both sides of every limit, in a process with little memory.

A call must end, or else report progress, within a cap on processor time.
With a seed, it draws the calls. Otherwise it evaluates its argument. It prints how each one ends.
"""

import inspect
import random
import resource
import signal
import sys
import time
from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np
import tqdm

import kautz_singleton as ks
from kautz_singleton.basics import progress
from kautz_singleton.basics.errors import shown

MOST_BYTES = 3 * 2**29
SILENT_SECONDS = 10  # Of processor time, so the machine's load does not count.
WATCHED_SECONDS = 0.05  # A call may take hours, so after this its next progress ends it.
WHOLE_SECONDS = 60  # For a call that is given by name, and is to run to its end.
CALLS = 6000

UNPRINTABLE = 10**5000
WRONG = [None, "x", -1, 0, 1.5, True, [], UNPRINTABLE, Fraction(1, UNPRINTABLE), np.int64(3)]


def beside(*limits):
    return [limit + step for limit in limits for step in (-1, 0, 1)]


SMALL = ks.KautzSingleton(5, 2, 3)
BASE = ks.Level(ks.IndividualTesting(5), 1)


def tripling(count):
    """Return a recursive design whose levels grow as slowly as from N to 3N + 1."""
    sizes = [(3 ** (j + 2) - 1) // 2 for j in range(count)]
    above = [ks.Level(ks.KautzSingleton(101, 6, 12, items=size), 11) for size in sizes[1:]]
    return ks.RecursiveDesign(4, [ks.Level(ks.IndividualTesting(4), 1), *above])


DESIGNS = [
    SMALL,
    ks.DesignFile(SMALL),
    ks.MatrixDesign([[1, 0, 1], [0, 1, 0]]),
    ks.RecursiveDesign(2, [BASE, ks.Level(SMALL, 3)]),
    ks.PrefixDesign(2, 5, [(1, 1, 1), (2, 3, 3)]),
    ks.PrefixDesign(10**9, 2**16, [(2, 3, 0), (4, 3, 3)]),
    ks.PrefixDesign(3, 2**32 - 5, [(64, 10**5, 1)]),
    *(ks.PrefixDesign(1, q, [(1, 1, 1)]) for q in (3**15, 2**23, 14348909)),
    *map(tripling, (11, 19)),
    *(ks.KautzSingleton(2048, k, 2048) for k in (2, 727, 728)),
    ks.IndividualTesting(2**53),
    ks.IndividualTesting(100, 10**5),
    ks.KautzSingleton(997, 3, 3),
    ks.KautzSingleton(2, 2, 2),
    ks.KautzSingleton(2**32 - 5, 256, 300),
    ks.KautzSingleton(100003, 2, 10**5),
    *(ks.KautzSingleton(256, 5, 9, items=items) for items in beside(10**5, 10**9, 10**12)[1:]),
]
COUNTS = [1, 2, 3, 100, *beside(2048, 10**5, 10**7, 2**53)]
SIZES = [1, 2, 25, 500, *beside(5 * 10**8, 2**64, 2**900, 2**1024, 2**2000, 2**8192)]
CHANCES = [0, 0.01, 0.25, 0.4999, 0.5, 1, "1/3", "1/0", 1e-300, "1e-4001", float("nan"), "1e4000"]
SETS = [[], [0], {1, 2}, range(15), range(2991), np.arange(3), [0, 1, 1], [2**8191], "12"]
ARGUMENTS = {
    "design": DESIGNS,
    "items": SIZES,
    "item": [0, *SIZES],
    "q": [2, 6, 9, 125, 3**20, *beside(2**32), 2**32 - 5],
    "k": [1, 2, 3, *beside(8192)],
    "given": [ks.Parameters(*[kind(5)] * 5) for kind in (int, np.int64, np.uint8, float, str)]
    + [ks.Parameters(2**8192, 10**9, 2**64, k, n) for k in (0, 1, 10**12) for n in (1, 10**12)],
    "rng": [np.random.default_rng(0), np.random.RandomState(0), random.Random(0)],
    "levels": [[BASE], [BASE, ks.Level(SMALL, 3)], [(1, 1, 1), (3, 2, 2)], [SMALL], [BASE, BASE]],
    "matrix": [[[1]], [[2]], [[1], []], [1], [["1"]], [[None]], np.ones((2, 2))],
    "points": [[0, 1, "inf"], [0], [0, 0], [2**70]],
    "modulus": [[2, 2, 1], [1, 1], [0, 0, 1]],
    "rule": ["paper", "certified", "proved"],
    **dict.fromkeys(["recursive", "prefix"], (True, False)),
    **dict.fromkeys(["positives", "others", "candidates"], SETS),
    **dict.fromkeys(["noise", "error", "epsilon", "density", "tau", "delta"], CHANCES),
    "decode_seconds": CHANCES,
}
# Records check nothing, and files and the protocol have fuzzers of their own.
RECORDS = "Analysis Design DesignFile GaveUp OutcomeFile Parameters Plan SmallestSet".split()
ERRORS = "InputError LimitError Unsupported".split()
OTHERS = "design_from_json read_design read_outcomes serve write_design".split()
NAMES = [name for name in ks.__all__ if name not in RECORDS + ERRORS + OTHERS]
# These only draw their result, one entry after another.
DRAWS = "bernoulli_design near_constant_design random_defectives".split()
# A result must print, unless it is as long as one of these arguments, which does not.
GROWS_WITH = {
    "analyze": "threshold",
    "noisy_threshold": "weight",
    "theorem1_parameters": "delta",
    "theorem2_parameters": "delta",
}


class StillWorking(BaseException):
    pass


def cut_short(*_):
    raise StillWorking


def too_silent(*_):
    raise TimeoutError(f"no progress in {SILENT_SECONDS} s")


def watched(call, seconds, may_be_silent=False):
    """Return how a call ends, or "cut short" if it reports progress after so many seconds."""
    start, silence = time.process_time(), seconds if may_be_silent else SILENT_SECONDS

    def heard(_=None):
        signal.setitimer(signal.ITIMER_VIRTUAL, silence)
        if time.process_time() - start > seconds:
            raise StillWorking

    def bar(steps, **_):
        heard()
        for step in steps:
            yield step
            heard()

    tqdm.tqdm, progress.DELAY_SECONDS = bar, 0
    signal.signal(signal.SIGVTALRM, cut_short if may_be_silent else too_silent)
    signal.setitimer(signal.ITIMER_VIRTUAL, silence)
    try:
        with progress.showing(), progress.listening(heard):
            return ending(call)
    except StillWorking:
        return "cut short"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def drawn(name, rng):
    arguments = {}
    for key, parameter in inspect.signature(getattr(ks, name)).parameters.items():
        if parameter.default is parameter.empty or rng.random() < 0.4:
            is_a_set = key == "defectives" and name in ("measure", "unexplained_tests")
            usual = SETS if is_a_set else ARGUMENTS.get(key, COUNTS)
            arguments[key] = rng.choice(rng.choices([usual[:4], usual, WRONG], [4, 5, 1])[0])
    return arguments


def ending(call):
    try:
        str(call())
    except ks.InputError as error:
        return type(error).__name__
    return "returned"


def called(name, arguments):
    result = getattr(ks, name)(**arguments)
    return None if arguments.get(GROWS_WITH.get(name)) is UNPRINTABLE else result


def fuzz(seed):
    rng, endings = random.Random(seed), Counter()
    for _ in range(CALLS):
        arguments = drawn(name := rng.choice(NAMES), rng)
        try:
            endings[watched(partial(called, name, arguments), WATCHED_SECONDS, name in DRAWS)] += 1
        except Exception as error:
            given = {key: shown(value) for key, value in arguments.items()}
            print(f"{name}({given}) raised {error!r}"[:400], file=sys.stderr)
    return dict(endings)


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    sys.stderr.isatty = lambda: True
    given = sys.argv[1]
    print(fuzz(int(given)) if given.isdigit() else watched(lambda: eval(given), WHOLE_SECONDS))
