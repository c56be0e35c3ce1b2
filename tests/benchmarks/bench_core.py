"""Start-up, the real plate, and the demo."""

from pathlib import Path
from tempfile import TemporaryDirectory

from harness import KS_CHECK, KS_REF, Figure, median_run, run

ROOT = Path(__file__).parents[2]
PLATE = ROOT / "docs" / "examples" / "erlich_plate.txt"


def figures():
    for name, program in [("ks-ref", KS_REF), ("ks-check", KS_CHECK)]:
        yield Figure(f"`{name} --help`", median_run(program, "--help").seconds, "s", at_most=0.3)
    with TemporaryDirectory() as folder:
        design = Path(folder, "design.json")
        run(KS_REF, *"design --q 16 --k 3 --n 6 --items 480 -o".split(), design)
        plate = median_run(KS_REF, "decode", design, PLATE)
        assert "64 201 334" in plate.stdout
        yield Figure("Decode the real plate", plate.seconds, "s", at_most=2)

        run(KS_REF, *"design --q 256 --k 8 --n 30 -o".split(), design)
        crowded = run(KS_REF, "measure", design, *range(100)).stdout
        refusal = median_run(KS_REF, "decode", design, "-", stdin=crowded, status=2)
        yield Figure("Refuse a scan of N = 2^64", refusal.seconds, "s", at_most=2)
    yield Figure(
        "`make demo`, once installed", run("make", "-C", ROOT, "demo").seconds, "s", at_most=45
    )
