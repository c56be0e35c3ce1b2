"""Upper bounds on the chance that a non-defective item has at least T positive tests.

Having that many is monotone in the defective set. So where the design or the defectives lack the
symmetry of `counts`, we pad the design until it has it, and draw enough defectives there to
contain the real ones.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import isqrt

from ..basics.limits import within_limit
from ..basics.progress import counted
from ..designs.individual import IndividualTesting
from ..designs.kautz_singleton import KautzSingleton
from ..spec.construction import INFINITY, dimension
from .counts import Rational, binomial, choose, positive_tests

MAX_ANALYZED_LAYERS = 2048
MAX_BITS = 2**20
MAX_WORK = 2**36


@dataclass(frozen=True)
class Shape:
    """All that the analysis needs of a design. With k = 1, no two items share a test."""

    q: int
    k: int
    n: int
    has_infinity: bool = False


def shape_of(design: KautzSingleton | IndividualTesting) -> Shape:
    """Return a design's code. Individual testing is the code of constant polynomials."""
    if isinstance(design, IndividualTesting):
        return Shape(max(2, design.items), 1, design.repeats)
    return Shape(design.q, design.k, design.n, INFINITY in design.points)


@dataclass(frozen=True)
class Exposure:
    """What may make the tests of one non-defective column positive.

    Columns 0 to `size` - 1 are in use, each by at most `per_column` items. Of the items on other
    columns there are at least `pool`, among which `random` defectives are drawn uniformly. A
    further `fixed` defectives may be on any other columns, and `assumed_hit` more layers may hold a
    defective in any case. That last is for finite points only.
    """

    size: int
    pool: int
    random: int
    fixed: int = 0
    per_column: int = 1
    assumed_hit: int = 0


@dataclass(frozen=True)
class Padding:
    """A symmetric design of dimension k, with so many layers assumed to be hit."""

    k: int
    items: int
    assumed_hit: int


def paddings(code: Shape, exposure: Exposure) -> list[Padding]:
    """Return the symmetric designs that contain the columns in use."""
    q, k = code.q, dimension(code.q, exposure.size)
    block = q ** (k - 1)
    # Two columns agree on at most k - 1 finite points. Infinity has symmetry only in a full design.
    assumed_hit = exposure.assumed_hit + exposure.fixed * (k - 1)
    assumed_hit += code.has_infinity and exposure.fixed + exposure.random > 0
    found = [Padding(k, -(-exposure.size // block) * block, assumed_hit)]
    if code.has_infinity and (not exposure.random or is_nearly_full(code, exposure.size)):
        found.append(Padding(code.k, q**code.k, exposure.fixed * (code.k - 1)))
    return found


def is_nearly_full(code: Shape, size: int) -> bool:
    """Say whether padding to all q^k columns is worth its extra defectives."""
    return bool(code.q**code.k <= 4 * size)


def draws(exposure: Exposure, padding: Padding) -> list[tuple[int, Rational]]:
    """Return some numbers m of draws in the padded design, each with Pr(H ≥ d).

    H counts the draws that are real items. Every m ≥ d gives a valid bound, and the best lies
    within a few standard deviations of the m that makes d real on average.
    """
    d, cells = exposure.random, (padding.items - 1) * exposure.per_column
    pool = max(exposure.pool, d)
    if d == 0 or cells <= pool:
        return [(min(d, padding.items - 1), Rational(1))]
    extra = d * (cells - pool) // pool
    spread = 1 + isqrt(extra * cells // pool)
    tried = {0, 1, *(extra + halves * spread // 2 for halves in range(-6, 5))}
    most = min(cells - pool, MAX_BITS // cells.bit_length() - d)
    extras = sorted(max(0, min(more, most)) for more in tried)
    # Once every column is drawn, further draws cost nothing, so only the most of them matter.
    best = {min(d + more, padding.items - 1): more for more in extras}
    return [(m, _at_least_real(cells, pool, d, best[m])) for m in counted(best, "draws")]


def _at_least_real(cells: int, pool: int, d: int, more: int) -> Rational:
    """Return the chance that at least d of d + `more` draws fall in the pool."""
    if more < d:  # Either sum gives it, so take the shorter.
        return _at_most(cells, cells - pool, d + more, more)
    return 1 - _at_most(cells, pool, d + more, d - 1)


def _at_most(cells: int, marked: int, m: int, most: int) -> Rational:
    """Return the chance that at most so many of m draws fall on marked cells."""
    others = cells - marked
    term, ways = choose(marked, most) * choose(others, m - most), 0
    for j in range(most, -1, -1):
        ways += term
        term = term * j * (others - m + j) // ((marked - j + 1) * (m - j + 1))
    return Rational(ways, choose(cells, m))


def tail_bounds(code: Shape, exposure: Exposure, p: Fraction) -> list[Rational]:
    """Return an upper bound on Pr(ŵ ≥ T) for T = 0, ..., n + 1, where ŵ counts positive tests.

    In a symmetric design with only random defectives, each bound is the exact value.
    """
    n = code.n
    check_size(exposure.size, exposure.random, n, p)
    bounds = [Rational(1)] * (n + 1) + [Rational(0)]
    for padding in paddings(code, exposure):
        assumed_hit = min(n, padding.assumed_hit)
        for m, contained in counted(draws(exposure, padding), "draws"):
            rest = positive_tests(code.q, padding.k, padding.items, m, n - assumed_hit, p)
            counts = rest.plus(binomial(assumed_hit, 1 - p))
            for threshold, weight in zip(
                range(n, -1, -1), accumulate(counts.weights[::-1]), strict=True
            ):
                bounds[threshold] = min(
                    bounds[threshold], Rational(weight, counts.total) / contained
                )
    return bounds


def is_exact(code: Shape, items: int) -> bool:
    """Say whether the design of the first N columns is symmetric as it stands."""
    if code.has_infinity:
        return code.k == 1 or items == code.q**code.k
    return bool(items % code.q ** (dimension(code.q, items) - 1) == 0)


def bits(number: int) -> int:
    """Return log₂ of a positive integer, rounded up."""
    return (number - 1).bit_length()


def check_size(items: int, d: int, n: int, p: Fraction, levels: int = 1) -> None:
    """Refuse a calculation whose integers would be too long or too many."""
    within_limit("the number of layers to analyze", n, MAX_ANALYZED_LAYERS)
    length = d * bits(items) + n * bits(p.denominator)
    within_limit(
        "the length of the exact numbers, d·log₂ N + n·log₂(p's denominator),", length, MAX_BITS
    )
    each = " in each level" if levels > 1 else ""
    work = f"the work, n² times the length of the exact numbers{each},"
    within_limit(work, levels * n * n * length, MAX_WORK)
