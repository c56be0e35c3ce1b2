"""A rough model of a prefix design's tests and decoding time. It guides, and certifies nothing.

No clock is read, so a plan does not depend on the machine's speed or load.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import ceil, log

from ..designs.field import next_prime_power, prime_power
from ..designs.kautz_singleton import MAX_SIEVED_SCAN
from ..fast.sieve import positive_share, sieve_steps
from ..spec.construction import dimension
from .search import MAX_PLANNED_LAYERS, orders

STEP = Fraction(1, 10**9)  # In seconds, on the machine of docs/benchmarks.md.
SLACK = 2  # The model may ask for so many layers more than a design needs.


@dataclass(frozen=True)
class Requirements:
    """What a design must do."""

    items: int
    d: int
    error: Fraction
    p: Fraction


@dataclass(frozen=True, order=True)
class Outline:
    """A field and the digits that each level adds, with what the model expects of them."""

    tests: int
    steps: int
    q: int
    digits: tuple[tuple[int, int], ...]  # So many digits, in each of so many levels.
    most_layers: int

    def lengths(self) -> list[int]:
        """Return each level's k."""
        return list(accumulate(b for b, levels in self.digits for _ in range(levels)))


def outlines(goal: Requirements) -> Iterator[Outline]:
    """Yield the outlines for every field from d up to 4d, or to twice the first that has any."""
    most = max(4 * goal.d, 2 * MAX_PLANNED_LAYERS)
    for q in orders(goal.d, most):
        if q > most:
            break
        for outline in outlines_in(goal, q):
            most = min(most, max(4 * goal.d, 2 * q))
            yield outline
    if most < goal.items <= most * MAX_PLANNED_LAYERS:  # Testing each item alone may be cheaper.
        yield from outlines_in(goal, next_prime_power(goal.items))


def outlines_in(goal: Requirements, q: int) -> Iterator[Outline]:
    """Give the first level any length, and share the other digits out as evenly as they go."""
    K, most_digits = dimension(q, goal.items), dimension(q, MAX_SIEVED_SCAN)
    top = -(-goal.items // q ** (K - 1))
    crowd = goal.d * (top * q ** (K - 1) / goal.items)  # The bound pads N, and adds defectives.
    characteristic, _ = prime_power(q) or (q, 1)

    @cache
    def level(levels: int, b: int, is_first: bool) -> tuple[float, int]:
        parents, ways = (1, top * q ** (b - 1)) if is_first else (goal.d, q**b)
        if parents * ways > MAX_SIEVED_SCAN:
            return 2 * q + SLACK, 0  # The decoder would refuse it.
        chance = positive_share(q, crowd * (b > 1) if is_first else crowd - 1, goal.p)
        n, misses = layers_needed(goal, goal.error / levels, parents * ways, chance)
        n += 0 if is_first else b - 1
        if not goal.p:  # With so many layers, no d prefixes cover another.
            n = min(n, goal.d * ((b if is_first else K) - 1) + 1)
        return n, sieve_steps(q, characteristic, ceil(n), ways, round(misses), chance, parents)

    for first in range(1, min(K, most_digits) + 1):
        for later in range(ceil((K - first) / most_digits), K - first + 1):
            b, longer = divmod(K - first, max(1, later))
            digits = (first, 1), (b, later - longer), (b + 1, longer)
            own = [(m, *level(later + 1, b, j == 0)) for j, (b, m) in enumerate(digits) if m]
            if (most := ceil(max(n for _, n, _ in own))) <= min(q, MAX_PLANNED_LAYERS) + SLACK:
                tests = round(q * sum(m * n for m, n, _ in own))
                yield Outline(tests, sum(m * steps for m, _, steps in own), q, digits, most)


def layers_needed(
    goal: Requirements, error: Fraction, suspects: int, chance: float
) -> tuple[float, float]:
    """Return a level's n and the misses to allow, if a wrong candidate's tests have this chance."""
    if not goal.p:
        return max(1, log(suspects / error) / -log(chance) if chance else 0), 0
    # Chernoff's bound for each kind of error is a few times too large, which pays for having two.
    wrong, missed = (max(0.1, log(count / error / 4)) for count in (suspects, goal.d))
    low, high = float(goal.p), 1 - chance
    for _ in range(16):  # Find the share of misses at which both kinds need the same n.
        share = (low + high) / 2
        against_wrong = wrong / _divergence(1 - share, chance)
        against_missed = missed / _divergence(share, float(goal.p))
        low, high = (share, high) if against_missed > against_wrong else (low, share)
    return max(1, against_wrong), share * against_wrong


def _divergence(a: float, b: float) -> float:
    """Return Kullback and Leibler's, which rounding must not take to 0 or below."""
    return max(1e-30, a * log(a / b) + (1 - a) * log((1 - a) / (1 - b)))
