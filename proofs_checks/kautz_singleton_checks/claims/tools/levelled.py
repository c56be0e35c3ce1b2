"""The error of a levelled design, by running its plain decoder on every d-set."""

from collections.abc import Callable, Set
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import combinations

import kautz_singleton as ks
from kautz_singleton.basics.printing import four_digits
from kautz_singleton.designs.levelled import LevelledDesign
from kautz_singleton.extensions.prefix import prefix_decode
from kautz_singleton.spec.recursion import recursive_decode

from ..model import Instances, Remark, require, unless
from .counting import outcomes
from .polynomials import remembering

MOST_FLIPS = 1


def _plain_decoder(design: LevelledDesign) -> Callable[[Set[int]], object]:
    """Return `design.plain_decode`. Remembering the arithmetic makes it ten times as fast."""
    d = design.max_defectives
    if isinstance(design, ks.PrefixDesign):
        field = remembering(design.field.specified)
        return partial(prefix_decode, field, design.items, design.levels, d)
    if isinstance(design, ks.RecursiveDesign):
        levels = design.plain_levels()
        levels = [replace(own, M=replace(own.M, column=cache(own.M.column))) for own in levels]
        return partial(recursive_decode, levels, d)
    return design.plain_decode


def error_between(design: LevelledDesign, d: int, p: Fraction) -> tuple[Fraction, Fraction]:
    """Enclose P_e. Outcomes with more than MOST_FLIPS flips count as right, and then as wrong."""
    decode, sets = _plain_decoder(design), list(outcomes(design, d))
    error, tried = Fraction(0), Fraction(0)
    for flips in range(MOST_FLIPS + 1 if p else 1):
        chance = p**flips * (1 - p) ** (design.tests - flips)
        for v in combinations(range(design.tests), flips):
            wrong = sum(decode(y ^ set(v)) != S for S, y in sets)
            error, tried = error + chance * Fraction(wrong, len(sets)), tried + chance
    return error, error + 1 - tried


def errs_at_most(
    bound: Fraction, design: LevelledDesign, d: int, p: Fraction, name: str
) -> Instances:
    """A design that never errs would show nothing, and nor would a bound of 1."""
    low, high = error_between(design, d, p)
    said = f"with {name} and p = {p}, P_e is about {float(low):.3g}"
    yield unless(low <= bound, f"{said}, but the bound is {float(bound):.3g}")
    require(0 < low <= high <= bound < 1, f"{said}, which settles nothing of {float(bound):.3g}")
    yield Remark(f"{said}, and the bound is {four_digits(bound, True)}")
