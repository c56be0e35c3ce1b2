"""The error of a recursive or a prefix design, by running its plain decoder on every d-set."""

from collections.abc import Callable, Set
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import combinations

import kautz_singleton as ks
from kautz_singleton.extensions.prefix import prefix_decode
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.recursion import recursive_decode

from .recursion import outcomes

MOST_FLIPS = 1


def remembering(F: Field) -> Field:
    """Return the same field, which works each sum and product out only once."""
    same = replace(F)
    vars(same).update(add=cache(F.add), multiply=cache(F.multiply))
    return same


def _plain_decoder(design: ks.RecursiveDesign | ks.PrefixDesign) -> Callable[[Set[int]], object]:
    d = design.max_defectives
    if isinstance(design, ks.PrefixDesign):
        field = remembering(design.field.specified)
        return partial(prefix_decode, field, design.items, design.levels, d)
    levels = design.plain_levels()
    levels = [replace(own, M=replace(own.M, column=cache(own.M.column))) for own in levels]
    return partial(recursive_decode, levels, d)


def error_between(
    design: ks.RecursiveDesign | ks.PrefixDesign, d: int, p: Fraction
) -> tuple[Fraction, Fraction]:
    """Enclose P_e. Outcomes with more than MOST_FLIPS flips count as right, and then as wrong."""
    decode, sets = _plain_decoder(design), list(outcomes(design, d))
    error, tried = Fraction(0), Fraction(0)
    for flips in range(MOST_FLIPS + 1 if p else 1):
        chance = p**flips * (1 - p) ** (design.tests - flips)
        for v in combinations(range(design.tests), flips):
            wrong = sum(decode(y ^ set(v)) != S for S, y in sets)
            error, tried = error + chance * Fraction(wrong, len(sets)), tried + chance
    return error, error + 1 - tried
