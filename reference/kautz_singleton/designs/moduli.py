"""Which polynomial a field takes by default, and whether another will do.

Neither runs any of galois's code. That keeps its current field in globals and fills shared tables
in place, so a caller's thread or an interrupt can make it answer wrongly. The claim `galois-agrees`
compares both functions with galois's own.
"""

import sqlite3
from contextlib import closing
from functools import cache, lru_cache
from importlib.metadata import distribution
from pathlib import Path

from ..spec.field import Field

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
    """Apply Rabin's test to a monic polynomial of degree m ≥ 2 over GF(p).

    X^(p^j) - X is the product of the irreducible polynomials whose degree divides j. So it is 0 for
    j = m just when the quotient ring is a product of subfields of GF(q). Each of them is all of
    GF(q) just when it is a unit, with the (q - 1)-th power 1, for every smaller j that divides m.
    """
    ring, x = Field(p, modulus), p  # p is the label of X.
    minus_x, m = (p - 1) * x, ring.degree
    differences = (ring.add(power(ring, x, p**j), minus_x) for j in range(1, m) if m % j == 0)
    return power(ring, x, ring.q) == x and all(power(ring, a, ring.q - 1) == 1 for a in differences)


def power(F: Field, a: int, exponent: int) -> int:
    """Return a^exponent, by repeated squaring."""
    result = 1
    for bit in f"{exponent:b}":
        result = F.multiply(result, result)
        if bit == "1":
            result = F.multiply(result, a)
    return result
