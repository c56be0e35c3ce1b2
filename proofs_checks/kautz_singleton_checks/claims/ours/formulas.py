"""Our own formulas for the error, against enumeration."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import kautz_singleton as ks
from kautz_singleton.extensions.closed_form import closed_form_bound
from kautz_singleton.extensions.proved_bound import proved_bound
from kautz_singleton.spec.construction import INFINITY, Point

from ..model import ENUMERATED, Instances, Step, claim, step, twin, unless
from ..tools.counting import expected_errors, shared_tests

NOISES = (Fraction(0), Fraction(1, 10), Fraction(2, 5))


def against_enumeration(
    q: int, k: int, n: int, items: int, d: int, infinity: bool = False, exact: bool = True
) -> Instances:
    """`exact` asks for equality. Without it, `analyze` must say which it gives, and be right."""
    design = ks.KautzSingleton(
        q, k, n, items=items, points=[*range(q - n + 1, q), INFINITY if infinity else 0]
    )
    sharing = shared_tests(design, d)
    for p in NOISES:
        for threshold in range(n, -1, -1):
            found = ks.analyze(design, d, noise=p, threshold=threshold)
            positives, negatives = expected_errors(design, d, p, threshold)
            claimed = found.expected_false_positives
            said = f"q = {q}, k = {k}, n = {n}, N = {items}, d = {d}, p = {p}, T = {threshold}"
            holds = claimed == positives if exact or found.exact else claimed >= positives
            yield unless(
                holds, f"{said}: the false positives are {positives}, not {float(claimed):.4g}"
            )
            yield unless(found.exact or not exact, f"{said}: the figure is not called exact")
            yield unless(
                found.expected_false_negatives == negatives, f"{said}: the false negatives differ"
            )
            yield unless(
                found.error_bound >= min(Fraction(1), positives + negatives),
                f"{said}: the bound is too low",
            )
    if found.exact or found.shared_tests is not None:
        shared = [chance * (items - d) for chance in found.shared_tests or ()]
        yield unless(shared == sharing, "the shared tests differ")
    for s, tail in enumerate(found.shared_at_least or ()):
        yield unless(
            tail * (items - d) >= sum(sharing[s:]), f"the tail at {s} shared tests is too low"
        )


@claim("Ours, from Claim 1", ENUMERATED, runs="ks.analyze", coq="exact_false_positives")
def claim_exact_error(deep: bool) -> Iterator[Step]:
    """Where N = q^k, or the points are finite and q^(k−1) divides N, the exact formula gives the
    shared tests and the expected false positives and negatives.

    Method: Every item is checked against every d-set, at every threshold. The chances of the flips
        are summed exactly.
    Range: 13 designs with q ≤ 9 (deep: 16, with q ≤ 16), among them extension fields, truncations
        and infinity; p = 0, 1/10 and 2/5.
    Twin: It is exact at q = 5, k = 2, N = 17.
    """
    rows = [(3, 1, 3, 2, 1), (3, 2, 3, 9, 3), (4, 2, 4, 12, 4), (4, 3, 4, 32, 3), (4, 3, 3, 8, 3)]
    rows += [(5, 2, 4, 25, 2), (5, 2, 3, 15, 4), (5, 3, 5, 75, 2), (8, 2, 3, 24, 3)]
    rows += [(9, 2, 4, 27, 3), (3, 3, 3, 27, 26)]
    rows += [(5, 4, 5, 250, 2), (7, 2, 5, 42, 4), (16, 2, 4, 64, 3)] if deep else []
    yield from (step(against_enumeration, *row) for row in rows)
    yield from (
        step(against_enumeration, *row, infinity=True)
        for row in [(3, 2, 4, 9, 4), (4, 3, 5, 64, 2)]
    )
    yield twin(against_enumeration, 5, 2, 3, 17, 4)


def every_truncation(
    q: int, k: int, n: int, most: int, infinity: bool, exact: bool = False
) -> Instances:
    for items in range(2, min(q**k, most) + 1):
        for d in range(1, min(items, 4)):
            yield from against_enumeration(q, k, n, items, d, infinity, exact)


@claim("Ours", ENUMERATED, runs="ks.analyze", coq="padded_bound")
def claim_truncation_bound(deep: bool) -> Iterator[Step]:
    """For any N, with or without the point at infinity, `analyze` never gives fewer expected false
    positives than the true number, and gives that number whenever it says "exact".

    Method: As for `exact-error`.
    Range: Four codes with q ≤ 5, at every N ≤ 20 and d ≤ 3 (deep: seven with q ≤ 8, and N ≤ 64).
    Twin: It is exact at every N.
    """
    rows = [(3, 2, 3), (3, 3, 3), (4, 2, 3), (5, 2, 3)]
    rows += [(4, 3, 4), (7, 2, 4), (8, 2, 3)] if deep else []
    for row, infinity in product(rows, (False, True)):
        yield step(every_truncation, *row, 64 if deep else 20, infinity)
    yield twin(every_truncation, 5, 2, 3, 20, False, exact=True)


def closed_form(q: int, k: int, n: int, infinity: bool = False, larger_q: int = 0) -> Instances:
    points: list[Point] = [*range(n - 1), INFINITY if infinity else n - 1]
    for items in [q**k] if infinity else range(2, min(q**k, 20) + 1):
        design = ks.KautzSingleton(q, k, n, items=items, points=points)
        for d, p, threshold in product(range(1, min(items, 3) + 1), NOISES[:2], range(1, n + 1)):
            errors = sum(expected_errors(design, d, p, threshold))
            bound = closed_form_bound(items, d, q + larger_q, n, p, threshold)
            said = f"at q = {q}, k = {k}, n = {n}, N = {items}, d = {d}, p = {p}, T = {threshold}"
            yield unless(errors <= bound, f"{said}, {errors} errors are above {float(bound):.4g}")
            rounded = ks.analyze(design, d, noise=p, threshold=threshold).closed_form_bound or 0
            close = 0 <= rounded - bound <= bound / 10**25
            yield unless(close or larger_q, f"{said}, `analyze` gives {float(rounded):.4g}")


@claim(
    "Ours",
    ENUMERATED,
    runs="closed_form_bound ks.analyze",
    coq="closed_form closed_form_with_noise",
)
def claim_closed_form(deep: bool) -> Iterator[Step]:
    """Where N = q^k or the points are finite, the expected number of wrong items, and so P_e, is at
    most the closed-form bound, which `analyze` rounds up.

    Method: As for `exact-error`.
    Range: Three codes with q ≤ 5 and k ≤ 3 (deep: six, with q ≤ 9), at every N ≤ 20, and with
        infinity at N = q^k; d ≤ 3, and p = 0 and 1/10.
    Twin: The bound for a field of twice the order also holds.
    """
    rows = [(3, 3, 3), (4, 2, 2), (5, 2, 3)]
    rows += [(4, 3, 4), (7, 2, 4), (9, 2, 2)] if deep else []
    yield from (step(closed_form, *row, infinity) for row in rows for infinity in (False, True))
    yield twin(closed_form, 4, 2, 2, larger_q=4)


def proved(q: int, k: int, n: int, infinity: bool = False, fewer_draws: int = 0) -> Instances:
    points: list[Point] = [*range(n - 1), INFINITY if infinity else n - 1]
    for items in [q**k] if infinity else range(1, min(q**k, 20) + 1):
        design = ks.KautzSingleton(q, k, n, items=items, points=points)
        for d, p, threshold in product(range(1, min(items, 3) + 1), NOISES, range(n + 1)):
            errors = sum(expected_errors(design, d, p, threshold))
            bound = proved_bound(items, d - fewer_draws, q, n, p, threshold)
            said = f"at q = {q}, k = {k}, n = {n}, N = {items}, d = {d}, p = {p}, T = {threshold}"
            yield unless(errors <= bound, f"{said}, {errors} errors are above {bound}")
            if items <= q * q and items % q == 0:
                yield unless(errors == bound, f"{said}, {errors} errors are not {bound}")
            given = ks.analyze(design, d, noise=p, threshold=threshold).proved_bound
            yield unless(given == bound or fewer_draws, f"{said}, `analyze` gives {given}")


@claim("Ours", ENUMERATED, runs="proved_bound ks.analyze", coq="proved_bound")
def claim_proved_bound(deep: bool) -> Iterator[Step]:
    """Where N = q^k or the points are finite, the expected number of wrong items, and so P_e, is at
    most the proved bound, which `analyze` gives. They are equal if q divides N ≤ q².

    Method: As for `exact-error`.
    Range: Three codes with q ≤ 5 and k ≤ 3 (deep: six, with q ≤ 9), at every N ≤ 20, and with
        infinity at N = q^k; d ≤ 3, and p = 0, 1/10 and 2/5.
    Twin: The bound for one defective fewer also holds.
    """
    rows = [(3, 3, 3), (4, 2, 4), (5, 2, 3)]
    rows += [(4, 3, 4), (7, 2, 4), (9, 2, 2)] if deep else []
    yield from (step(proved, *row, infinity) for row in rows for infinity in (False, True))
    yield twin(proved, 3, 3, 3, infinity=True, fewer_draws=1)
