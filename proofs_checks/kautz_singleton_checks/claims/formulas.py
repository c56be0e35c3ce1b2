"""Our own formulas for the error, against enumeration."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import comb

import numpy as np

import kautz_singleton as ks
from kautz_singleton.spec.construction import INFINITY

from .counting import positives_among
from .model import Claim, Instances, Step, step, twin, unless

NOISES = (Fraction(0), Fraction(1, 10), Fraction(2, 5))


def _shared_tests(design: ks.Design, d: int) -> list[Fraction]:
    """Return the mean number of non-defective items that share 0, 1, ... tests with a d-set."""
    columns = design.matrix().T
    sets = np.array(list(combinations(range(design.items), d)), dtype=np.int64)
    shared = columns[sets].any(axis=1).astype(np.int64) @ columns.T
    counts = np.bincount(shared.ravel(), minlength=design.weight + 1).tolist()
    counts[-1] -= d * len(sets)  # The defectives themselves.
    return [Fraction(count, comb(design.items, d)) for count in counts]


def against_enumeration(
    q: int, k: int, n: int, items: int, d: int, infinity: bool = False, exact: bool = True
) -> Instances:
    """`exact` asks for equality. Without it, `analyze` must say which it gives, and be right."""
    design = ks.KautzSingleton(
        q, k, n, items=items, points=[*range(q - n + 1, q), INFINITY if infinity else 0]
    )
    sharing = _shared_tests(design, d)
    for p in NOISES:
        given = [positives_among(n, shared, p) for shared in range(n + 1)]
        for threshold in range(n, -1, -1):
            found = ks.analyze(design, d, noise=p, threshold=threshold)
            positives = sum(mean * sum(given[s][threshold:]) for s, mean in enumerate(sharing))
            claimed = found.expected_false_positives
            said = f"q = {q}, k = {k}, n = {n}, N = {items}, d = {d}, p = {p}, T = {threshold}"
            holds = claimed == positives if exact or found.exact else claimed >= positives
            yield unless(
                holds, f"{said}: the false positives are {positives}, not {float(claimed):.4g}"
            )
            yield unless(found.exact or not exact, f"{said}: the figure is not called exact")
            negatives = d * sum(given[n][:threshold])
            yield unless(
                found.expected_false_negatives == negatives, f"{said}: the false negatives differ"
            )
            yield unless(
                found.error_bound >= min(1, positives + negatives), f"{said}: the bound is too low"
            )
    if found.shared_tests is not None:
        yield unless(
            [c * (items - d) for c in found.shared_tests] == sharing, "the shared tests differ"
        )
    for s, tail in enumerate(found.shared_at_least or ()):
        yield unless(
            tail * (items - d) >= sum(sharing[s:]), f"the tail at {s} shared tests is too low"
        )


def _exact(deep: bool) -> Iterator[Step]:
    rows = [
        (3, 1, 3, 2, 1),
        (3, 2, 3, 9, 3),
        (4, 2, 4, 12, 4),
        (4, 3, 4, 32, 3),
        (4, 3, 3, 8, 3),
        (5, 2, 4, 25, 2),
    ]
    rows += [
        (5, 2, 3, 15, 4),
        (5, 3, 5, 75, 2),
        (8, 2, 3, 24, 3),
        (9, 2, 4, 27, 3),
        (3, 3, 3, 27, 26),
    ]
    rows += [(5, 4, 5, 250, 2), (7, 2, 5, 42, 4), (16, 2, 4, 64, 3)] * deep
    yield from (step(against_enumeration, *row) for row in rows)
    yield from (
        step(against_enumeration, *row, infinity=True)
        for row in [(3, 2, 4, 9, 4), (4, 3, 5, 64, 2)]
    )
    yield twin(against_enumeration, 5, 2, 3, 17, 4)


def every_truncation(q: int, k: int, n: int, most: int, infinity: bool) -> Instances:
    for items in range(2, min(q**k, most) + 1):
        for d in range(1, min(items, 4)):
            yield from against_enumeration(q, k, n, items, d, infinity, exact=False)


def padding_alone_is_enough(q: int, k: int, n: int, d: int) -> Instances:
    for items in range(d + 1, q**k):
        padded = -(-items // q ** (k - 1)) * q ** (k - 1)
        real, bound = (
            _shared_tests(ks.KautzSingleton(q, k, n, items=size), d)[n] / (size - d)
            for size in (items, padded)
        )
        yield unless(
            real <= bound,
            f"an item is covered with chance {real} at N = {items}, but {bound} at N = {padded}",
        )


def _truncated(deep: bool) -> Iterator[Step]:
    for row in [(3, 2, 3), (3, 3, 3), (4, 2, 3), (5, 2, 3)] + [
        (4, 3, 4),
        (7, 2, 4),
        (8, 2, 3),
    ] * deep:
        yield from (
            step(every_truncation, *row, 64 if deep else 20, infinity) for infinity in (False, True)
        )
    yield twin(padding_alone_is_enough, 5, 2, 3, 3)


CLAIMS = [
    Claim(
        name="exact-error",
        place="Ours, from Claim 1",
        statement="Where q^(k−1) divides N, the closed form gives the shared tests and the "
        "expected "
        "false positives and negatives exactly.",
        code="analyze",
        strength="enumerated on these instances",
        method="Every d-set against every item, with the noise summed exactly, at every threshold.",
        range="13 designs with q ≤ 9 (deep: 16, with q ≤ 16), among them extension fields, "
        "truncations "
        "and infinity; p = 0, 1/10 and 2/5.",
        twin="It is exact at q = 5, k = 2, N = 17.",
        steps=_exact,
    ),
    Claim(
        name="truncation-bound",
        place="Ours",
        statement="For any N, with or without infinity, the bound is never below the true value, "
        "and equals it wherever it is called exact.",
        code="analyze",
        strength="enumerated on these instances",
        method="As for `exact-error`.",
        range="Four codes with q ≤ 5, at every N ≤ 20 and d ≤ 3 (deep: seven with q ≤ 8, "
        "and N ≤ 64).",
        twin="The padded design's figure is a bound, without extra defectives.",
        steps=_truncated,
    ),
]
