"""Reading large matrices, and auditing the published one."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import KS_CHECK, KS_REF, Figure, median_run, run


def write_csv(path, tests, items):
    with path.open("w") as file:
        for test in range(tests):
            cells = ["0"] * items
            cells[test % 97 :: 97] = ["1"] * len(cells[test % 97 :: 97])
            file.write(",".join(cells) + "\n")


def figures():
    with TemporaryDirectory() as folder:
        path, loads = Path(folder, "matrix.csv"), []
        for items in (10_000, 100_000):
            write_csv(path, 2000, items)
            loads.append(run(KS_REF, "measure", path, 96, "--json"))
            assert json.loads(loads[-1].stdout)["positives"] == list(range(96, 2000, 97))
        yield Figure("Read a 2,000 × 100,000 CSV (400 MB)", loads[1].seconds, "s")
        yield Figure("Its memory", loads[1].megabytes, "MB")
        yield Figure(
            "Its time, over a tenth of the file",
            loads[1].seconds / loads[0].seconds,
            "×",
            at_most=12,
        )
        yield Figure(
            "Its memory, over a tenth of the file",
            loads[1].megabytes / loads[0].megabytes,
            "×",
            at_most=12,
        )
        with path.open("wb") as file:
            file.truncate(2**30 + 1)
        yield Figure(
            "Refuse a file past the limit",
            median_run(KS_REF, "matrix", path, status=2).seconds,
            "s",
            at_most=1,
        )

        design = run(KS_REF, *"design --q 16 --k 3 --n 6 --items 480".split()).stdout
        run(KS_REF, "matrix", "-", "-o", path, stdin=design)
        audit = median_run(KS_CHECK, "matrix", path)
        assert "exactly 2" in audit.stdout
        assert "q = 16, k = 3, n = 6" in audit.stdout
        yield Figure("Audit the published 96 × 480 matrix", audit.seconds, "s", at_most=10)
