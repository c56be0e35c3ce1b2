"""Decoding in process. Run by itself, this prints the table against the plain design."""

import time
from statistics import median

import numpy as np
from harness import Figure

import kautz_singleton as ks

DEFECTIVES, ERROR = 32, 0.01


def timed(bits, recursive):
    """Return a plan's tests, and the median time of seven decodings, or None past a scan."""
    design = ks.plan(2**bits, DEFECTIVES, ERROR, recursive=recursive).design
    if not recursive and bits > 32:
        return design.tests, None
    rng, seconds, right = np.random.default_rng(bits), [], 0
    for _ in range(7):
        defectives = ks.random_defectives(design.items, DEFECTIVES, rng)
        positives, start = ks.measure(design, defectives), time.perf_counter()
        right += (ks.recursive_decode if recursive else ks.cover_decode)(
            design, positives
        ) == defectives
        seconds.append(time.perf_counter() - start)
    assert right >= 6
    return design.tests, median(seconds)


def figures():
    yield Figure("Algorithm 1 at N = 2^64, d = 32", timed(64, True)[1], "s", at_most=1)
    yield Figure("Algorithm 1 at N = 2^128, d = 32", timed(128, True)[1], "s")


if __name__ == "__main__":
    print("| N | Plain: tests | Decoding | Recursive: tests | Decoding |\n|---|---|---|---|---|")
    crossing = None
    for bits in (8, 10, 12, 16, 20, 24, 28, 32, 64, 128):
        plain, recursive = timed(bits, False), timed(bits, True)
        cells = [
            f"{t:,} | {'not run' if s is None else f'{1000 * s:,.1f} ms'}"
            for t, s in (plain, recursive)
        ]
        print(f"| 2^{bits} | {' | '.join(cells)} |", flush=True)
        faster = plain[1] is None or 1.5 * recursive[1] < plain[1]  # By more than the noise.
        crossing = (crossing or bits) if faster else None
    print(f"\nThe recursive design decodes faster from N = 2^{crossing} on.")
