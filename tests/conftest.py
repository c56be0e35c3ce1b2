import os
import signal

import pytest
from hypothesis import HealthCheck, Phase, settings

import patient  # noqa: F401
from kautz_singleton.basics.progress import listening
from kautz_singleton.designs import moduli
from kautz_singleton.fast import arithmetic, sieve

# No deadline: the first example in a field may pay for compiling it.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
    # A mutant is dead at its first failure, so shrinking that is wasted.
    phases=[Phase.generate] if "MUTATING" in os.environ else list(Phase),
)
settings.register_profile(
    "deep", settings.get_profile("seeded"), derandomize=False, max_examples=1000, print_blob=True
)
settings.load_profile("seeded")

# A background job ignores Ctrl-C, and `nohup` a hang-up. So would the commands that the tests stop.
for stop in (signal.SIGINT, signal.SIGHUP, signal.SIGTERM):
    if signal.getsignal(stop) == signal.SIG_IGN:
        signal.signal(stop, signal.default_int_handler)


@pytest.fixture(autouse="MUTATING" in os.environ)
def no_cached_tables():
    """A mutant is forked after a clean run, whose cached tables would hide it."""
    arithmetic.arithmetic.cache_clear()
    sieve._first_block.cache_clear()
    moduli.is_irreducible.cache_clear()


@pytest.fixture
def steps():
    """The steps of progress that the test's work has reported."""
    reported = []
    with listening(reported.append):
        yield reported
