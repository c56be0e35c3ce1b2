"""The numbers behind the figures. Each function here is one independent, seeded task."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

import numpy as np

import kautz_singleton as ks
from kautz_singleton.analysis.exposure import Shape
from kautz_singleton.analysis.planner import counting_bound
from kautz_singleton.analysis.risk import plain_risk
from kautz_singleton.basics.printing import json_number
from kautz_singleton.spec.construction import dimension

from ..catalog.fields import orders_up_to
from .engine import Engine, Tally
from .kernels import Indices
from .schemes import SCHEMES
from .schemes.model import Problem
from .simulation import Experiment, batched_interval

Row = dict[str, float | int | str]

KAUTZ_SINGLETON_TRIALS = 5000
MATRICES, TRIALS_A_MATRIX, PILOT_MATRICES = 100, 100, 5
SHARES = [Fraction(twentieths, 20) for twentieths in range(12, 21)]
RANDOM_DESIGNS: dict[str, Callable[[int, int, int, np.random.Generator], ks.Design]] = {
    "near-constant": ks.near_constant_design,
    "Bernoulli": ks.bernoulli_design,
}


@dataclass(frozen=True)
class Setting:
    """One figure of success against tests, with a point for each budget of tests."""

    name: str
    items: int
    defectives: int
    noise: Fraction
    budgets: range


SETTINGS = [
    Setting("success-500", 500, 10, Fraction(0), range(80, 261, 20)),
    Setting("success-2000", 2000, 100, Fraction(0), range(1200, 2401, 200)),
    Setting("success-500-noisy", 500, 10, Fraction(1, 20), range(200, 801, 75)),
    Setting("success-2000-noisy", 2000, 100, Fraction(1, 20), range(3000, 6001, 1000)),
]


def best_code(setting: Setting, budget: int) -> tuple[Shape, int]:
    """Return the code and threshold, within a budget, whose certified bound is the lowest."""
    risk, found = plain_risk(setting.items, setting.defectives, setting.noise), []
    for q in orders_up_to(min(budget // 2, 4 * setting.defectives)):
        code = Shape(q, dimension(q, setting.items), min(q, budget // q))
        if code.k <= code.n and q >= setting.defectives:
            bounds, lowest = risk.bounds(code), 1 if setting.noise else code.n
            found += [(bounds[t], -t, q, code) for t in range(lowest, code.n + 1)]
    _, threshold, _, code = min(found)
    return code, -threshold


def success_rows(setting: Setting, budget: int, seed: int) -> list[Row]:
    """Return the three designs' rates of success, at one number of tests."""
    (code, threshold), d, p = best_code(setting, budget), setting.defectives, setting.noise
    design = ks.KautzSingleton(code.q, code.k, code.n, items=setting.items)
    experiment = Experiment(design, d, KAUTZ_SINGLETON_TRIALS, p, threshold, seed * 10**4 + budget)
    total = sum(map(experiment.run_chunk, experiment.chunks()), Tally())
    bound = ks.analyze(design, d, noise=p, threshold=threshold).error_bound
    own: Row = {"q": code.q, "k": code.k, "n": code.n, "threshold": threshold}
    own["certified"] = -json_number(bound - 1, bound=True) + 0.0
    rows = [_row("Kautz-Singleton", design.tests, [total]) | own]
    for number_of_design, name in enumerate(RANDOM_DESIGNS):
        rng = np.random.default_rng([seed, budget, setting.items, number_of_design])
        share = _best_share(
            setting, _engines(setting, name, design.tests, PILOT_MATRICES, rng), rng
        )
        engines = _engines(setting, name, design.tests, MATRICES, rng)
        tallies = [e.run(d, TRIALS_A_MATRIX, p, _at_share(e, share), rng) for e in engines]
        rows.append(_row(name, design.tests, tallies) | {"threshold": f"{float(share):g}w"})
    return rows


def _engines(
    setting: Setting, name: str, tests: int, count: int, rng: np.random.Generator
) -> Iterator[Engine]:
    for _ in range(count):
        yield Engine(RANDOM_DESIGNS[name](setting.items, tests, setting.defectives, rng))


def _at_share(engine: Engine, share: Fraction) -> Indices:
    return (-(-engine.weights * share.numerator // share.denominator)).astype(np.int32)


def _best_share(setting: Setting, pilots: Iterator[Engine], rng: np.random.Generator) -> Fraction:
    """With noise, tune the rule ŵ ≥ share·w on other matrices than those that are reported."""
    errors = dict.fromkeys(SHARES[::-1], 0)
    for engine in pilots if setting.noise else ():
        for share in SHARES:
            found = engine.run(
                setting.defectives, 128, setting.noise, _at_share(engine, share), rng
            )
            errors[share] += found.false_positives + found.false_negatives
    return min(errors, key=lambda share: errors[share])


def _row(name: str, tests: int, tallies: list[Tally]) -> Row:
    total, (low, high) = sum(tallies, Tally()), batched_interval(tallies)
    return {
        "design": name,
        "tests": tests,
        "trials": total.trials,
        "success": total.successes / total.trials,
        "low": floor(low * 10**5) / 10**5,
        "high": ceil(high * 10**5) / 10**5,
    }


GROWTH_DEFECTIVES, GROWTH_ERROR = 10, Fraction(1, 100)
GROWTH_BITS = (8, 12, 16, 20, 24, 32, 48, 64)


def growth_rows(bits: int, seed: int) -> list[Row]:
    """Return the tests that each scheme needs for 2^bits items, and three yardsticks."""
    items, d = 2**bits, GROWTH_DEFECTIVES
    problem, row = Problem(items, d, GROWTH_ERROR, seed), Row(log2_items=bits)
    for name, size in SCHEMES.items():
        with suppress(ks.LimitError):
            row[name] = size(problem).tests
    theorem = ks.theorem1_parameters(items, d, error=GROWTH_ERROR)
    row["theorem"] = theorem.q * theorem.n
    row["disjunct"] = ks.plan(items, d, 0).design.tests
    row["counting"] = floor(10 * counting_bound(items, d)) / 10
    row["certified"] = row["kautz-singleton"]  # Readers of the data know it by this name too.
    return [row]
