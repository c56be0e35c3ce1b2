"""How GMP and galois are driven. The choices here are about time, not results.

galois is imported on first use, because that takes a second. It can interpret a field's arithmetic
or compile it, which pays only for long work. Its field classes are shared with the caller's own
code, so each is handed back in the mode that it was found in.
"""

import random
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import RLock
from typing import TYPE_CHECKING, Literal, TypeAlias

import gmpy2

if TYPE_CHECKING:
    import galois

FieldClass: TypeAlias = "type[galois.FieldArray]"
Mode = Literal["jit-lookup", "jit-calculate", "python-calculate"]

COMPILE_AFTER = 500_000  # Interpreted steps of about 0.5 µs: what compiling one field costs.
_steps: Counter[FieldClass] = Counter()
# galois keeps the current field in module globals. This cannot guard against a caller's own use.
_lock = RLock()


def prime_power(q: int) -> tuple[int, int] | None:
    """Return (p, m) with p prime and p^m = q, if there are such."""
    for m in range(1, q.bit_length() if gmpy2.is_power(q) else 2):
        p, is_root = gmpy2.iroot(q, m)
        if is_root and gmpy2.is_prime(p):  # GMP's test makes no error below 2^64.
            return int(p), m
    return None


@cache
def conway_polynomial(p: int, m: int) -> tuple[int, ...]:
    """Return the Conway polynomial of degree m over GF(p), constant term first."""
    import galois

    with _interpreted(p):
        return tuple(galois.conway_poly(p, m).coefficients(order="asc").tolist())


@cache
def is_irreducible(p: int, polynomial: tuple[int, ...]) -> bool:
    """Say whether a polynomial over GF(p), constant term first, is irreducible."""
    import galois

    with _interpreted(p) as prime_field:
        return bool(galois.Poly(polynomial, field=prime_field, order="asc").is_irreducible())


@contextmanager
def field_class(p: int, modulus: tuple[int, ...] | None, operations: int) -> Iterator[FieldClass]:
    """Lend the array class of GF(p)[X] / modulus, for about so many multiplications."""
    with _lock:
        field = _build(p, modulus)
        _steps[field] += operations * field.degree * (10 if p > 2 and modulus else 1)
        found = field.ufunc_mode
        compiled = _compiled(field, table_limit=2**16 if modulus else 0)
        field.compile(compiled if _steps[field] > COMPILE_AFTER else "python-calculate")
        try:
            yield field
        finally:
            field.compile(found)


@cache
def _build(p: int, modulus: tuple[int, ...] | None) -> FieldClass:
    import galois

    with _interpreted(p) as prime_field:
        if modulus is None:
            return prime_field
        m = len(modulus) - 1
        if modulus == conway_polynomial(p, m):  # Spares the search for a primitive element.
            return galois.GF(p, m, compile="python-calculate")
        polynomial = galois.Poly(modulus, field=prime_field, order="asc")
        return galois.GF(p, m, irreducible_poly=polynomial, compile="python-calculate")


@contextmanager
def _interpreted(p: int) -> Iterator[FieldClass]:
    import galois

    with _random_state_kept():
        found = {field: field.ufunc_mode for field in galois.FieldArray.__subclasses__()}
        try:
            yield galois.GF(p, compile="python-calculate")
        finally:
            for field in galois.FieldArray.__subclasses__():
                field.compile(found.get(field) or _compiled(field, table_limit=512))


@contextmanager
def _random_state_kept() -> Iterator[None]:
    """galois's primality tests draw from the `random` module, whose state is the caller's."""
    with _lock:
        state = random.getstate()
        try:
            yield
        finally:
            random.setstate(state)


def _compiled(field: FieldClass, table_limit: int) -> Mode:
    if field.order <= table_limit and "jit-lookup" in field.ufunc_modes:
        return "jit-lookup"
    return "jit-calculate" if "jit-calculate" in field.ufunc_modes else "python-calculate"
