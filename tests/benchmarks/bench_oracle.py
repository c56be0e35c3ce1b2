"""The oracle against a quick child that declares the default capabilities."""

import json
import sys
from pathlib import Path

from harness import KS_CHECK, KS_REF, Figure, median_run, run

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
CHILD = f"""
import sys
sys.path.insert(0, {str(EXAMPLES)!r})
import bitsets
bitsets.CAPABILITIES = {{"protocol": 1, "name": "defaults"}}
bitsets.main()
"""


def figures():
    child = "--json", "--", sys.executable, "-c", CHILD
    found = median_run(KS_CHECK, "impl", *child)
    yield Figure("Oracle, default run", found.seconds, "s", at_most=20)
    yield Figure("Its comparisons", json.loads(found.stdout)["cases"], "", at_least=5000)
    deep = run(KS_CHECK, "impl", "--deep", *child)
    yield Figure("Oracle, `--deep`", deep.seconds, "s")
    yield Figure("Its comparisons", json.loads(deep.stdout)["cases"], "")
    everything = run(KS_CHECK, "impl", "--", KS_REF, "serve")
    yield Figure(
        "Oracle against `ks-ref serve`, which declares everything", everything.seconds, "s"
    )
