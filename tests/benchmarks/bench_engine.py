"""The engine on one core against a plain loop, an exhaustive run, and the figures."""

import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from harness import KS_CHECK, KS_REF, Figure, run


def baseline(design, d):
    rows, rng, trials = design.supports(range(design.items)), np.random.default_rng(0), 10_000
    start, successes = time.perf_counter(), 0
    for _ in range(trials):
        y = np.zeros(design.tests, dtype=bool)
        y[rows[rng.choice(design.items, d, replace=False)]] = True
        successes += y[rows].all(axis=1).sum() == d
    return trials / (time.perf_counter() - start), successes / trials


def engine(design, d, trials):
    from kautz_singleton_checks.experiments.simulation import Experiment

    experiment = Experiment(design, d, trials)
    experiment.run_chunk(0)  # Compiles.
    start = time.perf_counter()
    successes = sum(experiment.run_chunk(first).successes for first in experiment.chunks())
    return trials / (time.perf_counter() - start), successes / trials


def figures():
    # Whole processes come first, while this one is still small.
    with TemporaryDirectory() as folder:
        design = Path(folder, "design.json")
        run(KS_REF, *"design --q 11 --k 2 --n 5 -o".split(), design)
        found = run(KS_CHECK, "simulate", design, *"--defectives 5 --exhaustive --json".split())
        assert json.loads(found.stdout)["successes"] == 198_792_594 - 11_689_689
        yield Figure("Exact P_e over 199 million sets", found.seconds, "s", at_most=30)
        few, many = (
            run(KS_CHECK, "simulate", design, "--defectives", 5, "--jobs", 1, "--trials", trials)
            for trials in ("1e6", "1e8")
        )
        yield Figure(
            "Memory for 10^8 trials, over 10^6", many.megabytes / few.megabytes, "×", at_most=1.1
        )
        yield Figure("All figures", run(KS_CHECK, "figures", folder).seconds, "s", at_most=120)

    import kautz_singleton as ks

    for items, d, code, trials, target in [
        (500, 10, (23, 2, 8), 10**7, 25),
        (2000, 100, (149, 2, 13), 2 * 10**6, 12),
    ]:
        design = ks.KautzSingleton(*code, items=items)
        (slow, expected), (fast, rate) = baseline(design, d), engine(design, d, trials)
        assert abs(rate - expected) < 0.015
        yield Figure(f"Engine at N = {items}, d = {d}, {code}", fast, "trials/s")
        yield Figure("Over a numpy loop (the goal is 100)", fast / slow, "×", at_least=target)
