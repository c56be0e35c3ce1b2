"""Refusing work that is too large. Each limit stands beside the code that it protects."""

import os
import sys
from functools import cache
from pathlib import Path

from .errors import LimitError, shown

MEMBER_BYTES = 160  # An integer and its slots in a set, while that grows or is sorted.
ENTRY_BYTES = 32  # An entry of a list or an array, and its copies.
SURELY_FITS = 2**26
CONTAINER_LIMITS = "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"


def within_limit(what: str, size: int, limit: int) -> int:
    """Return `size`, unless it is past `limit`."""
    if size > limit:
        raise LimitError(f"{what} is {shown(size)}, past the limit of {shown(limit)}")
    return size


def within_memory(what: str, count: int, each: int = MEMBER_BYTES) -> None:
    """Refuse so many things of `each` bytes, if this process could not hold them.

    A fixed limit would refuse what a large machine can do.
    """
    if count * each > SURELY_FITS and count * each > (most := _memory()):
        raise LimitError(
            f"{what} is {shown(count)}, past the limit of {most // each} "
            f"that {most / 10**9:.1f} GB of memory sets"
        )


def _memory() -> int:
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    own, _ = resource.getrlimit(resource.RLIMIT_AS)
    return _machine_memory() if own == resource.RLIM_INFINITY else min(own, _machine_memory())


@cache
def _machine_memory() -> int:
    limits = [
        Path(path).read_text().strip() for path in CONTAINER_LIMITS if os.access(path, os.R_OK)
    ]
    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return min([physical, *(int(limit) for limit in limits if limit.isdecimal())])
