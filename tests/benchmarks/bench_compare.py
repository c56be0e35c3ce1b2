"""Table I by running it, at a size that every scheme reaches and at one that no scan does."""

import json

from harness import KS_CHECK, Figure, run


def compare(items, running):
    found = run(
        KS_CHECK, "compare", "--items", items, *"--defectives 10 --error 0.01 --json".split()
    )
    rows = [row for row in json.loads(found.stdout)["schemes"] if row["trials"]]
    assert len(rows) == running
    assert all(row["interval"][1] >= 0.985 for row in rows)
    return found.seconds


def figures():
    yield Figure("Compare ten schemes, N = 10^4, d = 10", compare("1e4", 10), "s", at_most=60)
    yield Figure("The four that never scan, N = 2^64", compare("2^64", 4), "s", at_most=120)
