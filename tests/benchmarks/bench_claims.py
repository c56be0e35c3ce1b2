"""Both tiers of the claims, on two cores."""

from harness import KS_CHECK, Figure, run


def figures():
    yield Figure(
        "Claims, default tier", run(KS_CHECK, "claims", "--jobs", 2).seconds, "s", at_most=60
    )
    deep = run(KS_CHECK, "claims", "--jobs", 2, "--deep")
    yield Figure("Claims, `--deep`", deep.seconds, "s", at_most=1200)
