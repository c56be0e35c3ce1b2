"""Our fields and our encoder, judged by galois, which shares no code with them."""

from collections.abc import Iterator, Sequence
from functools import cache
from importlib import import_module
from itertools import islice, product
from tempfile import TemporaryDirectory
from types import ModuleType
from typing import Any
from unittest.mock import patch

from kautz_singleton import KautzSingleton
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.designs.moduli import is_irreducible
from kautz_singleton.spec.construction import INFINITY, Point

from ...catalog.fields import orders_up_to, other_moduli
from ..model import SAMPLED, Instances, Step, claim, step, twin, unless

LARGE_ORDERS = (243, 256, 343, 2**16, 3**10, 65537, 2**31, 3**20, 65521**2, 2**32 - 5)


@cache
def _galois() -> ModuleType:
    """Import it late, since that takes a second. It needs numba's compiler and a writable cache."""
    import numba

    with (
        TemporaryDirectory() as folder,
        patch.multiple(numba.config, CACHE_DIR=folder, DISABLE_JIT=False),
    ):
        return import_module("galois")


def _judge(q: int, modulus: Sequence[int] | None) -> Any:
    """Return galois's GF(q), which finds its own Conway polynomial. Compiling would not pay."""
    galois = _galois()
    (p,), _ = galois.factors(q)
    prime_field = galois.GF(p, compile="python-calculate")
    given = None if modulus is None else galois.Poly(modulus, field=prime_field, order="asc")
    return galois.GF(q, irreducible_poly=given, compile="python-calculate")


def _moduli(q: int) -> list[tuple[int, ...] | None]:
    """Return the default modulus, and the first other one if there is any."""
    return [None, *islice(other_moduli(q), 1)]


def _elements(q: int) -> list[int]:
    """Return all of a small field. Of a large one, return both ends and an uneven spread."""
    return list(range(q)) if q <= 32 else [0, 1, *(q * j * j // 49 - 1 for j in range(1, 8))]


def arithmetic(q: int, integers_mod_q: bool = False) -> Instances:
    for modulus in _moduli(q):
        theirs = _judge(q, modulus)
        ours = CheckedField(q, modulus).specified
        a, b = theirs(list(product(_elements(q), repeat=2))).T
        for x, y, total, times in zip(*(v.tolist() for v in (a, b, a + b, a * b)), strict=True):
            found = ours.add(x, y), ours.multiply(x, y)
            if integers_mod_q:
                found = (x + y) % q, x * y % q
            said = f"in GF({q}), {x} and {y} have the sum and product {total, times}, not {found}"
            yield unless(found == (total, times), said)


def columns(q: int, k: int, highest_digit_first: bool = False) -> Instances:
    galois = _galois()
    finite = _elements(q)
    points: list[Point] = [*finite, INFINITY]
    items = range(q**k) if q**k <= 128 else [q**k * j // 23 - 1 for j in range(1, 24)]
    for modulus in _moduli(q):
        theirs = _judge(q, modulus)
        design = KautzSingleton(q, k, len(points), points=points, modulus=modulus)
        for item, in_bulk in zip(items, design.supports(items).tolist(), strict=True):
            f = galois.Poly.Int(item, field=theirs)  # Its coefficients are the base-q digits.
            f = f.reverse() if highest_digit_first else f
            symbols = [*f(theirs(finite)).tolist(), int(f.coefficients(k)[0])]
            tests = [layer * q + symbol for layer, symbol in enumerate(symbols)]
            plain = sorted(design.plain_matrix().column(item))
            yield unless(
                tests == plain == in_bulk == sorted(design.column(item)),
                f"in GF({q}), galois puts item {item} in the tests {tests}, and spec/ in {plain}",
            )


def irreducibility(p: int, m: int) -> Instances:
    galois = _galois()
    for lower in product(range(p), repeat=m):
        f = galois.Poly([*lower, 1], field=_judge(p, None), order="asc")
        said = f"galois and we differ on whether {f} is irreducible over GF({p})"
        yield unless(is_irreducible(p, (*lower, 1)) == f.is_irreducible(), said)


@claim(
    "Definition 1",
    SAMPLED,
    runs="Field reed_solomon kautz_singleton ks.KautzSingleton is_irreducible",
    coq="field_laws",
)
def claim_galois_agrees(deep: bool) -> Iterator[Step]:
    """Our sums, products, columns and test of irreducibility agree with the galois library.

    Method: galois computes each value again, under its own Conway polynomial and under another
        modulus if there is one. Columns are compared with `spec/` and `fast/`.
    Range: All pairs of elements for q ≤ 32, and of nine elements in ten larger fields up to 2^32 −
        5. Columns with k = 3 (2 for q = 2): all for q ≤ 5, and 23 in each other field. All monic
        polynomials of ten degrees and primes with p^m ≤ 81.
    Twin: GF(4) is the integers mod 4; the highest digit is the constant term.
    """
    for q in (*orders_up_to(32), *LARGE_ORDERS):
        yield from (step(arithmetic, q), step(columns, q, min(q, 3)))
    degrees = [(2, 2), (2, 3), (2, 4), (2, 5), (2, 6), (3, 2), (3, 3), (3, 4), (5, 2), (7, 2)]
    yield from (step(irreducibility, p, m) for p, m in degrees)
    yield twin(arithmetic, 4, integers_mod_q=True)
    yield twin(columns, 3, 2, highest_digit_first=True)
