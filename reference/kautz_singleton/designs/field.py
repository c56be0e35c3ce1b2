"""Field orders and moduli, checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import gmpy2

from ..basics.arguments import indices, integer
from ..basics.errors import InputError
from ..basics.limits import within_limit
from ..spec.field import Field
from .moduli import conway_polynomial, is_irreducible

MAX_ORDER = 2**32 - 1


@dataclass(frozen=True, init=False)
class CheckedField:
    """GF(q) for q = p^m: the polynomials over GF(p), modulo one of degree m (Definition 1).

    `modulus` lists coefficients from the constant term up, and defaults to the Conway polynomial.
    A prime field has none.

    >>> CheckedField(16)
    CheckedField(q=16, characteristic=2, modulus=(1, 1, 0, 0, 1))
    """

    q: int
    characteristic: int
    modulus: tuple[int, ...] | None

    def __init__(self, q: int, modulus: Sequence[int] | None = None) -> None:
        q = within_limit("the field order q", integer("q =", q, 2), MAX_ORDER)
        if (power := prime_power(q)) is None:
            raise InputError(f"q = {q} is not a prime power; the next is {next_prime_power(q)}")
        vars(self).update(q=q, characteristic=power[0], modulus=_checked_modulus(*power, modulus))

    @property
    def specified(self) -> Field:
        """The same field in `spec/`, which has its arithmetic."""
        p = self.characteristic
        return Field(p, self.modulus) if self.modulus else Field(p)


def finite_field(q: int, modulus: Sequence[int] | None = None) -> Field:
    """Return GF(q) as the functions of `kautz_singleton.spec` take it, for any prime power q.

    `modulus` lists coefficients from the constant term up, and defaults to the Conway polynomial.

    >>> finite_field(8), finite_field(8).multiply(2, 4)  # X·X² = 1 + X
    (Field(p=2, modulus=(1, 1, 0, 1)), 3)
    """
    return CheckedField(q, modulus).specified


def prime_power(q: int) -> tuple[int, int] | None:
    """Return (p, m) with p prime and p^m = q, if there are such."""
    for m in range(1, q.bit_length() if gmpy2.is_power(q) else 2):
        p, is_root = gmpy2.iroot(q, m)
        if is_root and gmpy2.is_prime(p):  # GMP's test makes no error below 2^64.
            return int(p), m
    return None


def next_prime_power(least: int) -> int:
    """Return the smallest field order from `least` up: q = c₁d in Theorems 1 and 2, rounded."""
    return next(q for q in count(max(least, 2)) if prime_power(q))


def _checked_modulus(p: int, m: int, given: Sequence[int] | None) -> tuple[int, ...] | None:
    if given is None:
        return conway_polynomial(p, m) if m > 1 else None
    if m == 1:
        raise InputError(f"q = {p} is prime, so it takes no modulus")
    modulus = tuple(indices("modulus coefficient", given, p))
    if len(modulus) != m + 1 or modulus[-1] != 1:
        raise InputError(
            f"the modulus of GF({p**m}) must be monic of degree {m}: "
            f"{m + 1} coefficients from the constant term up, the last of them 1"
        )
    if not is_irreducible(p, modulus):
        raise InputError(f"the modulus {list(modulus)} is reducible over GF({p})")
    return modulus
