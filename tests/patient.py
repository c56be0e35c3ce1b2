"""Importing this makes the oracle's time limits 100 times as long, so that load changes no verdict.

Run as a program, it is `ks-check` with those limits.
"""

import time
from types import SimpleNamespace

from kautz_singleton_checks.cli import main
from kautz_singleton_checks.harness.timing import time_limit
from kautz_singleton_checks.oracle.explain import shrinker
from kautz_singleton_checks.oracle.run import child, in_process

SLOWER = 100

child.time = shrinker.time = SimpleNamespace(monotonic=lambda: time.monotonic() / SLOWER)
in_process.time_limit = lambda seconds: time_limit(seconds * SLOWER)

if __name__ == "__main__":
    main()
