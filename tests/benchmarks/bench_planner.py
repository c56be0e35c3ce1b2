"""Plans, as whole processes."""

import json

from harness import KS_REF, Figure, median_run


def figures():
    for items, d, noise, tests, seconds in [
        ("10^9", 100, 0, 5430, 3),
        ("2^64", 200, 0, 20_514, 10),
        ("10^6", 100, 0.05, 10_229, 10),
    ]:
        flags = f"--items {items} --defectives {d} --noise {noise} --error 0.01 --json"
        found = median_run(KS_REF, "plan", *flags.split())
        assert json.loads(found.stdout)["tests"] <= tests
        yield Figure(f"Plan N = {items}, d = {d}, p = {noise}", found.seconds, "s", at_most=seconds)
    for items, d, noise, tests in [
        ("10^4", 10, 0, 289),
        ("10^6", 10, 0, 414),
        ("10^6", 100, 0, 3836),
        ("10^4", 10, 0.05, 702),
    ]:
        flags = f"--rule proved --items {items} --defectives {d} --noise {noise} --error 0.01"
        found = median_run(KS_REF, "plan", *flags.split(), "--json")
        assert json.loads(found.stdout)["tests"] <= tests
        yield Figure(
            f"Proved plan N = {items}, d = {d}, p = {noise}", found.seconds, "s", at_most=5
        )
    flags = "--prefix --items 2^128 --defectives 32 --error 0.01"
    found = median_run(KS_REF, "plan", *flags.split())
    yield Figure("Plan a prefix design, N = 2^128, d = 32", found.seconds, "s", at_most=10)
    refusal = median_run(
        KS_REF, *"plan --items 2^64 --defectives 1e6 --error 0.01".split(), status=2
    )
    yield Figure("Refuse a plan with d = 10^6", refusal.seconds, "s", at_most=1)
