"""What the benchmarks share. Each `bench_*.py` offers `figures()`, which yields `Figure`s."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

KS_REF = str(Path(sys.executable).with_name("ks-ref"))
KS_CHECK = str(Path(sys.executable).with_name("ks-check"))


@dataclass
class Figure:
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None


@dataclass
class Run:
    seconds: float
    megabytes: float
    stdout: str


def run(*command, status=0, stdin=""):
    """Time a whole process, which must end with `status`, and take its peak memory."""
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as printed:
        given.write(stdin)
        given.seek(0)
        errors = subprocess.DEVNULL if status else None
        start = time.perf_counter()
        child = subprocess.Popen(map(str, command), stdin=given, stdout=printed, stderr=errors)
        _, code, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(code)
        assert child.returncode == status, f"{command} ended with {child.returncode}"
        printed.seek(0)
        bytes_per_unit = 1 if sys.platform == "darwin" else 1024
        return Run(seconds, usage.ru_maxrss * bytes_per_unit / 1e6, printed.read())


def median_run(*command, times=3, **options):
    """Return the run of median duration."""
    runs = sorted((run(*command, **options) for _ in range(times)), key=lambda r: r.seconds)
    return runs[times // 2]
