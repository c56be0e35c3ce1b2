"""The finite field GF(q), which the paper takes as known (Section II-B).

For a prime q, it is the integers mod q. For a power of a prime p, its elements are the polynomials
in X with coefficients mod p, taken modulo an irreducible polynomial. Here p is not the noise.

A polynomial is the tuple of its coefficients, the constant term first. An element is known by its
label, the number from 0 to q - 1 whose base-p digits are those coefficients.
"""

from collections.abc import Sequence
from dataclasses import dataclass


def digits(number: int, base: int, length: int) -> tuple[int, ...]:
    """Return a number's digits, the lowest first."""
    return tuple(number // base**j % base for j in range(length))


def from_digits(values: Sequence[int], base: int) -> int:
    """Return the number with these digits, the lowest first."""
    return sum(value * base**j for j, value in enumerate(values))


def product(f: Sequence[int], g: Sequence[int]) -> tuple[int, ...]:
    """Return the product of two polynomials."""
    h = [0] * (len(f) + len(g) - 1)
    for i in range(len(f)):
        for j in range(len(g)):
            h[i + j] += f[i] * g[j]
    return tuple(h)


def remainder(f: Sequence[int], g: Sequence[int]) -> tuple[int, ...]:
    """Return f modulo g, by long division. The leading coefficient of g must be 1."""
    h = list(f)
    degree = len(g) - 1
    for shift in reversed(range(len(f) - degree)):
        top = h[shift + degree]
        for j in range(len(g)):  # Subtract top·X^shift·g, which clears that coefficient.
            h[shift + j] -= top * g[j]
    return tuple(h[:degree])


@dataclass(frozen=True)
class Field:
    """GF(p^degree), which Definition 1 assumes. The default modulus, X, gives GF(p).

    >>> F = Field(p=2, modulus=(1, 1, 1))  # GF(4), in which 2 is X and 3 is 1 + X.
    >>> F.add(2, 3), F.multiply(2, 2)  # X² = 1 + X, since 1 + X + X² = 0.
    (1, 3)
    """

    p: int
    modulus: tuple[int, ...] = (0, 1)

    def __post_init__(self) -> None:
        if not _is_prime(int(self.p)):
            raise ValueError(
                f"p = {self.p} is not prime, so the integers mod p are no field: "
                "kautz_singleton.finite_field(q) gives GF(q) for any prime power"
            )

    @property
    def degree(self) -> int:
        return len(self.modulus) - 1

    @property
    def q(self) -> int:
        return int(self.p**self.degree)

    def polynomial(self, label: int) -> tuple[int, ...]:
        return digits(label, self.p, self.degree)

    def label(self, f: Sequence[int]) -> int:
        return from_digits([c % self.p for c in remainder(f, self.modulus)], self.p)

    def add(self, a: int, b: int) -> int:
        f, g = self.polynomial(a), self.polynomial(b)
        return self.label([f[j] + g[j] for j in range(self.degree)])

    def multiply(self, a: int, b: int) -> int:
        return self.label(product(self.polynomial(a), self.polynomial(b)))


def _is_prime(p: int) -> bool:
    """Apply Miller's test. It accepts every prime, and with these bases no more below 2^78."""
    bases = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
    if p <= bases[-1]:
        return p in bases
    # Mod a prime, a^(p-1) = 1, and the only square roots of 1 are ±1. So halve the exponent.
    exponents = [(p - 1) // 2**j for j in range(p.bit_length()) if (p - 1) % 2**j == 0]
    return all(
        pow(a, exponents[-1], p) == 1 or any(pow(a, e, p) == p - 1 for e in exponents[1:])
        for a in bases
    )
