"""Which polynomial a field takes by default, and whether another will do.

Neither runs any of galois's code. That keeps its current field in globals and fills shared tables
in place, so a caller's thread or an interrupt can make it answer wrongly. The claim `galois-agrees`
compares both functions with galois's own.
"""

import sqlite3
from collections.abc import Sequence
from contextlib import closing
from functools import cache, lru_cache
from importlib.metadata import distribution
from itertools import zip_longest
from pathlib import Path

from ..spec.field import Field, product

CONWAY_TABLE = "galois/_databases/conway_polys.db"


@cache
def conway_polynomial(p: int, m: int) -> tuple[int, ...]:
    """Look it up in Frank Lübeck's table, which galois ships. The constant term comes first."""
    path = Path(str(distribution("galois").locate_file(CONWAY_TABLE))).absolute()
    query = "SELECT nonzero_degrees, nonzero_coeffs FROM polys WHERE characteristic=? AND degree=?"
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as table:
        degrees, coefficients = table.execute(query, (p, m)).fetchone()
    terms = dict(zip(degrees.split(","), coefficients.split(","), strict=True))
    return tuple(int(terms.get(str(j), 0)) for j in range(m + 1))


@lru_cache(maxsize=4096)
def is_irreducible(p: int, modulus: tuple[int, ...]) -> bool:
    """Apply Ben-Or's test to a monic polynomial of degree m ≥ 2 over GF(p).

    X^(p^j) - X is the product of the irreducible polynomials whose degree divides j. A reducible
    modulus has a factor of some degree j ≤ m/2, and so shares it. Most are found at a small j.
    """
    h = [0, 1]
    for _ in range((len(modulus) - 1) // 2):
        base = h
        for bit in f"{p:b}"[1:]:  # Raise h to the p-th power.
            h = _remainder(product(h, h), modulus, p)
            if bit == "1":
                h = _remainder(product(h, base), modulus, p)
        minus_x = [a - b for a, b in zip_longest(h, [0, 1], fillvalue=0)]
        f, g = list(modulus), _remainder(minus_x, modulus, p)
        while g:  # Euclid's algorithm.
            f, g = g, _remainder(f, g, p)
        if len(f) > 1:
            return False
    return True


def _remainder(f: Sequence[int], g: Sequence[int], p: int) -> list[int]:
    """Return f modulo g over GF(p), with no leading zeros. Nor may g have one."""
    h, inverse = list(f), pow(g[-1], -1, p)
    while h and (len(h) >= len(g) or h[-1] % p == 0):
        if top := h.pop() * inverse % p:
            shift = len(h) + 1 - len(g)
            h[shift:] = [a - top * b for a, b in zip(h[shift:], g, strict=False)]
    return [c % p for c in h]


def power(F: Field, a: int, exponent: int) -> int:
    """Return a^exponent, by repeated squaring."""
    result = 1
    for bit in f"{exponent:b}":
        result = F.multiply(result, result)
        if bit == "1":
            result = F.multiply(result, a)
    return result
