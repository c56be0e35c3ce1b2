"""`ks-check log`. This file imports nothing large, since a child's memory starts from ours."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import KS_CHECK, Figure, median_run, run

WRITE = """
import json, random, sys
import kautz_singleton as ks
design, rng = ks.KautzSingleton(125, 3, 31), random.Random(0)
with open(sys.argv[1], "w") as log:
    for item in (rng.randrange(design.items) for _ in range(int(sys.argv[2]))):
        request = {"op": "column", "design": ks.design_to_json(design), "item": str(item)}
        print(json.dumps({"request": request, "result": sorted(design.column(item))}), file=log)
"""


def checked(columns):
    with TemporaryDirectory() as folder:
        run(sys.executable, "-c", WRITE, path := Path(folder, "log.jsonl"), columns)
        return median_run(KS_CHECK, "log", path)


def figures():
    tenth, whole = checked(10**4), checked(10**5)
    yield Figure("`ks-check log`, 10^5 columns of (125, 3, 31)", whole.seconds, "s", at_most=10)
    growth = whole.megabytes / tenth.megabytes
    yield Figure("Its memory, over a tenth of the log", growth, "×", at_most=1.1)
