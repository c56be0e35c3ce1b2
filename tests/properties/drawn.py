"""What the laws draw, beside the public strategies."""

import random
from fractions import Fraction
from math import isqrt

from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.model import Matrix
from kautz_singleton_checks.strategies import any_designs, designs

DESIGNS = any_designs(max_items=64)
TINY_DESIGNS = any_designs(max_items=7)  # Small enough to go through every set of items.
HUGE_CODES = designs(max_order=2**32, max_items=2**200, points="any-with-infinity")

SEEDS = st.integers(0, 2**32)
NOISES = st.integers(1, 49).map(lambda hundredths: Fraction(hundredths, 100))


def field_of(D):
    """Return a design's field as `spec/` has it."""
    if D.modulus is None:
        return Field(D.q)
    return Field(next(p for p in range(2, isqrt(D.q) + 1) if D.q % p == 0), D.modulus)


def tabulated(D):
    """Return a small design's plain matrix, with each column computed once."""
    M = D.plain_matrix()
    return Matrix(M.t, M.N, [M.column(i) for i in range(M.N)].__getitem__)


def below(count):
    """Draw from 0 to count - 1: near either end, or evenly."""
    low = st.integers(0, count - 1)
    even = SEEDS.map(lambda seed: random.Random(seed).randrange(count))
    return low | low.map(lambda number: count - 1 - number) | even


@st.composite
def full_codes(draw, max_items):
    """Draw a design with an item for each of its q^k codewords, as the paper's proofs assume."""
    sizes = [(q, k) for k in (2, 3, 4, 1) for q in (2, 3, 4, 5, 7, 8, 9) if k <= q]
    q, k = draw(st.sampled_from([(q, k) for q, k in sizes if q**k <= max_items]))
    points = draw(st.permutations(range(q)))[: draw(st.integers(k, q))]
    return ks.KautzSingleton(q, k, len(points), points=points)
