"""The oracle against a quick child with the default capabilities, and against the C sieve."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from bench_scan import outcome, timed
from harness import KS_CHECK, KS_REF, Figure, median_run, run

import kautz_singleton as ks
from kautz_singleton.protocol.requests import Request
from kautz_singleton_checks.oracle.cases.case import Case
from kautz_singleton_checks.oracle.run.child import Child

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
CHILD = f"""
import sys
sys.path.insert(0, {str(EXAMPLES)!r})
import bitsets
bitsets.CAPABILITIES = {{"protocol": 1, "name": "defaults"}}
bitsets.main()
"""
# `ks-check`, followed by its own processor time, which leaves out its child's.
TIMED = """
import time
from kautz_singleton_checks.cli import main
try:
    main()
finally:
    print(time.process_time())
"""


def default_run(name, own_target, *child):
    found = median_run(sys.executable, "-c", TIMED, "impl", "--json", "--", *child)
    report, own_seconds = found.stdout.splitlines()
    yield Figure(f"Oracle, {name}", found.seconds, "s")
    yield Figure("The oracle's own share", float(own_seconds), "s", at_most=own_target)
    yield Figure("Its comparisons", json.loads(report)["cases"], "", at_least=5000)
    coverage = json.loads(report)["coverage"]
    yield Figure("Pairs of classes reached", coverage["reached"], "", at_least=coverage["pairs"])


def against_the_reference(program):
    design = ks.KautzSingleton(181, 4, 30, items=10**9)
    defectives, positives = outcome(design)
    case = Case("", Request("decode", design, tuple(sorted(positives)), "cover"), None)
    with Child([program], 100) as child:
        child.start()
        (ours, theirs), answers = timed(
            lambda: ks.cover_decode(design, positives), lambda: {*map(int, child.ask(case).result)}
        )
    assert answers == [defectives, defectives]
    yield Figure("The reference over `sieve.c`, N = 10^9", ours / theirs, "×", at_least=1)


def figures():
    child = sys.executable, "-c", CHILD
    yield from default_run("with the default capabilities", 10, *child)
    deep = run(KS_CHECK, "impl", "--deep", "--json", "--", *child)
    yield Figure("The same with `--deep`", deep.seconds, "s")
    yield Figure("Its comparisons", json.loads(deep.stdout)["cases"], "")
    everything = run(KS_CHECK, "impl", "--", KS_REF, "serve")
    yield Figure(
        "Oracle against `ks-ref serve`, which declares everything", everything.seconds, "s"
    )
    with TemporaryDirectory() as folder:
        program = str(Path(folder, "sieve"))
        run("cc", "-O2", "-pthread", EXAMPLES / "sieve.c", "-o", program)
        yield from default_run("against `sieve.c`, up to 10^7 items", 20, program)
        yield from against_the_reference(program)
