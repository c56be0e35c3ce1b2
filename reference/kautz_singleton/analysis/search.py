"""The code with the fewest tests whose risk meets a target.

Floats guide the search. They are sums of positive terms, each rounded from an exact value, so they
are good to many more digits than MARGIN. Within MARGIN of the target, exact arithmetic decides.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import log2

import gmpy2
import numpy as np
from numpy.typing import NDArray

from ..basics.progress import counted
from ..designs.field import MAX_ORDER, next_prime_power
from ..spec.construction import dimension
from .counts import Distribution, Rational, binomial, positive_tests
from .exposure import Exposure, Shape, draws, is_nearly_full, paddings
from .risk import Risk

MAX_PLANNED_LAYERS = 1024
EVERY_ORDER_UP_TO = 4096
GRID = 256  # Above that, each order is at least 1/GRID larger than the last.
MARGIN = 1e-9

Floats = NDArray[np.float64]


@dataclass(frozen=True, order=True)
class Choice:
    """A code and its threshold. The smaller choice has fewer tests, or as many and less risk."""

    tests: int
    estimate: float
    code: Shape = field(compare=False)
    threshold: int = field(compare=False)


@dataclass(frozen=True)
class Space:
    """The codes that may be chosen."""

    most_tests: int
    most_layers: int = MAX_PLANNED_LAYERS
    most_in_pool: int | None = None
    information: float = 0  # Bits that the outcome must be able to carry.
    fewest_layers: int = 1
    proved: bool = False  # Only those that `proved_bound` speaks of.


# Given the risk, the target, q, k and some numbers of layers: the shortest code that meets it.
Shortest = Callable[[Risk, Fraction, int, int, range], Choice | None]


def orders(least: int, most: int) -> Iterator[int]:
    """Yield the field orders that are searched."""
    q = least
    while (q := next_prime_power(q)) <= min(most, MAX_ORDER):
        yield q
        q += 1 if q < EVERY_ORDER_UP_TO else q // GRID


def smallest_disjunct(items: int, d: int, space: Space) -> Choice | None:
    """Return the smallest code with k ≥ 2 and n > d(k - 1), over every field order."""
    found = []
    for k in range(2, items.bit_length() + 1):
        n, root = d * (k - 1) + 1, int(gmpy2.iroot(items - 1, k)[0]) + 1
        least = max(root, n - 1, _least_order(items, space))
        if least > MAX_ORDER or n > space.most_layers:
            continue
        q = next_prime_power(least)
        if q < n and not _infinity_fits(items, q, k, space):
            q = next_prime_power(n)
        if q <= MAX_ORDER and n * q <= space.most_tests:
            found.append(Choice(n * q, 0, Shape(q, k, n, has_infinity=q < n), n))
    return min(found, default=None)


def fewest_certified_layers(
    risk: Risk, error: Fraction, q: int, k: int, layers: range
) -> Choice | None:
    """Return the shortest of these codes that `risk.bounds` certifies. Layer q + 1 is infinity."""
    found = fewest_layers(risk, error, q, k, range(layers.start, min(layers.stop, q + 1)))
    return found or (_with_infinity(risk, error, q, k) if q + 1 in layers else None)


def smallest_code(
    risk: Risk, error: Fraction, space: Space, shortest: Shortest = fewest_certified_layers
) -> Choice | None:
    """Return the best code with k ≥ 2, and its best threshold."""
    d, least = risk.defectives, _least_order(risk.items, space)
    best: Choice | None = None
    done, budget = 0, max(4 * d, 2 * least, int(2 * space.information))
    # The work grows with n², so the budget of tests is raised only as far as is needed.
    while best is None and done < min(space.most_tests, MAX_ORDER * space.most_layers):
        budget = min(budget, space.most_tests)
        fields = list(orders(least, min(budget // 2, risk.items - 1)))
        fields.sort(key=lambda q: abs(log2(q / d) - 1))  # The best q is usually near 2d.
        for q in counted(fields, "fields"):
            k = dimension(q, risk.items)
            fewest = max(
                k,
                space.fewest_layers,
                done // q + 1,
                int(space.information / _layer_capacity(q, d)),
            )
            points = q + 1 if _infinity_fits(risk.items, q, k, space) else q
            most = min(points, space.most_layers, (best.tests if best else budget) // q)
            if found := shortest(risk, error, q, k, range(fewest, most + 1)):
                best = min(best or found, found)
        done, budget = budget, budget * 3 // 2
    return best


def fewest_repeats(risk: Risk, error: Fraction, most: int, majority: bool) -> Choice | None:
    """Return the fewest rounds of individual testing, with the best threshold or a majority."""
    if risk.p == 0:  # One round makes no error, at sizes past both floats and exact sums.
        return Choice(risk.items, 0, Shape(max(2, risk.items), 1, 1), 1)
    suspects = sum(
        group.number * min(count for count, _ in group.arguments) for group in risk.groups
    )
    for n in counted(range(1, most + 1, 2 if majority else 1), "repeats"):
        estimates = suspects * tails_of(binomial_chances(n, risk.p)) + false_negatives(risk, n)
        code = Shape(max(2, risk.items), 1, n)
        threshold = n // 2 + 1 if majority else _best_threshold(estimates)
        if _meets(risk, error, code, threshold, estimates[threshold]):
            return Choice(n * risk.items, estimates[threshold], code, threshold)
    return None


def _least_order(items: int, space: Space) -> int:
    # Any q items in a row fill each test of a layer once, so the largest pool is ⌈N/q⌉.
    return 2 if space.most_in_pool is None else -(-items // space.most_in_pool)


def _infinity_fits(items: int, q: int, k: int, space: Space) -> bool:
    if space.proved and items < q**k:
        return False
    # The layer at infinity has pools of q^(k-1).
    return space.most_in_pool is None or q ** (k - 1) <= space.most_in_pool


def _with_infinity(risk: Risk, error: Fraction, q: int, k: int) -> Choice | None:
    code = Shape(q, k, q + 1, has_infinity=True)
    if not is_nearly_full(code, risk.items):
        return None  # Its bound would assume that the extra layer is hit.
    bounds = risk.bounds(code)
    threshold = min(range(code.n, -1, -1), key=lambda t: bounds[t])
    meets = bounds[threshold] <= Rational(error)
    return Choice(code.n * q, float(bounds[threshold]), code, threshold) if meets else None


def _layer_capacity(q: int, d: int) -> float:
    """Bound the bits in a layer's outcome, which has at most d of its q tests positive."""
    return q if 2 * d >= q else d * log2(q / d) + (q - d) * log2(q / (q - d))


def fewest_layers(risk: Risk, error: Fraction, q: int, k: int, layers: range) -> Choice | None:
    """Return the shortest code on finite points that meets the target, if one of these does."""
    # Most fields fail even without padding's extra defectives, which is far cheaper to see.
    for optimistic in (True, False):
        if not layers:
            return None
        estimates = _estimates(risk, Shape(q, k, layers[-1]), layers, optimistic)
        hopeful = [n for n in layers if estimates[n].min() <= float(error) * (1 + MARGIN)]
        layers = range(hopeful[0], hopeful[-1] + 1) if hopeful else range(0)
    for n in hopeful:
        threshold = _best_threshold(estimates[n])
        if _meets(risk, error, Shape(q, k, n), threshold, estimates[n][threshold]):
            return Choice(n * q, estimates[n][threshold], Shape(q, k, n), threshold)
    return None


def _best_threshold(estimates: Floats) -> int:
    return len(estimates) - 1 - int(estimates[::-1].argmin())


def _meets(risk: Risk, error: Fraction, code: Shape, threshold: int, estimate: float) -> bool:
    if abs(estimate - float(error)) > MARGIN * float(error):
        return bool(estimate < float(error))
    return bool(risk.bounds(code)[threshold] <= Rational(error))


def _estimates(risk: Risk, longest: Shape, layers: range, optimistic: bool) -> dict[int, Floats]:
    """Return `risk.bounds` in floats, for each number of layers and each threshold up to it."""
    totals = {n: false_negatives(risk, n) for n in layers}
    for group in risk.groups:
        least = {n: np.full(n + 1, np.inf) for n in layers}
        for suspects, exposure in group.arguments:
            for n, tails in _tail_estimates(longest, exposure, risk.p, layers, optimistic):
                least[n] = np.minimum(least[n], suspects * tails)
        totals = {n: totals[n] + group.number * least[n] for n in layers}
    return totals


def _tail_estimates(
    longest: Shape, exposure: Exposure, p: Fraction, layers: range, optimistic: bool
) -> Iterator[tuple[int, Floats]]:
    (padding,) = paddings(longest, exposure)
    unpadded = [(min(exposure.random, padding.items - 1), Rational(1))]
    free = max(0, longest.n - padding.assumed_hit)
    for m, contained in unpadded if optimistic else draws(exposure, padding):
        if (chance := float(contained)) < 1e-12:
            continue
        rest = (
            _floats(positive_tests(longest.q, padding.k, padding.items, m, free, p))
            if m
            else binomial_chances(free, p)
        )
        for n in reversed(layers):
            assumed_hit = min(n, padding.assumed_hit)
            while len(rest) > n - assumed_hit + 1:
                rest = _without_one_layer(rest)
            tails = tails_of(np.convolve(rest, binomial_chances(assumed_hit, 1 - p)))
            yield n, tails / chance
    yield from ((n, np.ones(n + 1)) for n in layers)  # No chance is above 1.


def _without_one_layer(chances: Floats) -> Floats:
    """Layers are exchangeable, so the one dropped is positive with probability s/n."""
    share = np.arange(len(chances)) / (len(chances) - 1)
    return np.asarray((chances * share[::-1])[:-1] + (chances * share)[1:])


def false_negatives(risk: Risk, n: int) -> Floats:
    defectives = risk.defectives * sum(group.number for group in risk.groups)
    return np.concatenate([[0], np.cumsum(defectives * binomial_chances(n, 1 - risk.p))[:-1]])


@lru_cache(maxsize=4 * MAX_PLANNED_LAYERS)
def binomial_chances(trials: int, chance: Fraction) -> Floats:
    return _floats(binomial(trials, chance))


def _floats(distribution: Distribution) -> Floats:
    with gmpy2.context():  # 53 bits, whatever precision the caller has set.
        total = gmpy2.mpfr(distribution.total)
        return np.array([float(gmpy2.mpfr(weight) / total) for weight in distribution.weights])


def tails_of(chances: Floats) -> Floats:
    return np.cumsum(chances[::-1])[::-1]
