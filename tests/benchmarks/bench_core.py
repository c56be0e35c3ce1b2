"""Start-up, the real plate, and scans."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import KS_CHECK, KS_REF, Figure, median_run, run

PLATE = Path(__file__).parents[2] / "docs" / "examples" / "erlich_plate.txt"


def figures():
    for name, program in [("ks-ref", KS_REF), ("ks-check", KS_CHECK)]:
        yield Figure(f"`{name} --help`", median_run(program, "--help").seconds, "s", at_most=0.3)
    with TemporaryDirectory() as folder:
        design, outcome = Path(folder, "design.json"), Path(folder, "outcome.txt")
        run(KS_REF, *"design --q 16 --k 3 --n 6 --items 480 -o".split(), design)
        plate = median_run(KS_REF, "decode", design, PLATE)
        assert "64 201 334" in plate.stdout
        yield Figure("Decode the real plate", plate.seconds, "s", at_most=2)

        scans = []
        for items, k, times in [(10**6, 3, 3), (10**7, 4, 1)]:
            run(KS_REF, *f"design --q 125 --k {k} --n 31 --items {items} -o".split(), design)
            defectives = [str(pow(j, 5, items - 3)) for j in range(100, 200)]
            outcome.write_text(run(KS_REF, "measure", design, *defectives).stdout)
            scans.append(median_run(KS_REF, "decode", design, outcome, "--json", times=times))
            assert set(defectives) <= set(json.loads(scans[-1].stdout)["defectives"])
        yield Figure("Cover decode, N = 10^6, (125, 3, 31)", scans[0].seconds, "s", at_most=5)
        yield Figure("Its memory", scans[0].megabytes, "MB", at_most=500)
        growth = scans[1].megabytes / scans[0].megabytes
        yield Figure("Memory at N = 10^7, (125, 4, 31), over that", growth, "×", at_most=1.1)

        run(KS_REF, *"design --q 256 --k 8 --n 30 -o".split(), design)
        refusal = median_run(KS_REF, "decode", design, PLATE, status=2)
        yield Figure("Refuse a scan of N = 2^64", refusal.seconds, "s", at_most=2)
