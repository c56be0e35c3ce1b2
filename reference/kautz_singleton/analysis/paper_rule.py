"""The designs that Theorems 1, 2 and 3 prescribe for an error target."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, log

from ..api import theorems
from ..api.decoders import noisy_threshold
from ..designs.field import next_prime_power
from ..designs.individual import IndividualTesting
from ..designs.kautz_singleton import KautzSingleton
from ..designs.recursive import Level, RecursiveDesign
from ..spec.construction import dimension
from ..spec.recursion import theorem3_levels
from ..spec.theorems import HALF


@dataclass(frozen=True)
class Verdict:
    """What Theorem 1, or with noise Theorem 2, says of some parameters."""

    theorem: int
    bound: Fraction
    failed_hypotheses: list[str]


def verdict(given: theorems.Parameters, p: Fraction) -> Verdict:
    """Return the paper's bound, and the hypotheses of it that fail."""
    if p == 0:
        return Verdict(
            1, theorems.theorem1_bound(given), theorems.theorem1_failed_hypotheses(given)
        )
    return Verdict(
        2, theorems.theorem2_bound(given, p), theorems.theorem2_failed_hypotheses(given, p)
    )


def parameters(items: int, d: int, error: Fraction, p: Fraction) -> theorems.Parameters:
    """Return the parameters of Theorem 1, or with noise of Theorem 2."""
    if p == 0:
        return theorems.theorem1_parameters(items, d, error=error)
    return theorems.theorem2_parameters(items, d, p, error=error)


def level(given: theorems.Parameters, items: int, p: Fraction) -> Level:
    """Build the first `items` columns. Where n > q we raise q, as "any c₁ ≥ 4" allows."""
    if given.n > given.q:
        q = next_prime_power(given.n)
        given = replace(given, q=q, k=dimension(q, given.items))
    design = KautzSingleton(given.q, given.k, given.n, items=items)
    return Level(design, noisy_threshold(given.n, p))


def recursive(
    items: int, d: int, error: Fraction, p: Fraction
) -> tuple[RecursiveDesign, list[str]]:
    """Return the design of Theorem 3, and the hypotheses that fail in its levels."""
    (size, share), *above = theorem3_levels(items, d, error)
    # By Hoeffding's inequality a majority of r errs with probability exp(-2r(½ - p)²) at most.
    nats = log(size * share.denominator) - log(share.numerator)
    repeats = ceil(Fraction(nats) / (2 * (HALF - p) ** 2)) | 1 if p else 1
    levels = [Level(IndividualTesting(min(size, items), repeats), repeats // 2 + 1)]
    failed = []
    for number, (size, share) in enumerate(above, 1):
        given = parameters(size, d, share, p)
        levels.append(level(given, min(size, items), p))
        failed += [f"level {number}: {name}" for name in verdict(given, p).failed_hypotheses]
    return RecursiveDesign(d, levels), failed
