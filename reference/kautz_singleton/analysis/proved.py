"""`extensions/proved_bound.py` on a design: where Coq's theorem applies, and at what size."""

from fractions import Fraction

from ..basics.errors import LimitError
from ..basics.limits import within_limit
from ..basics.printing import fraction
from ..designs.design import Design
from ..designs.individual import IndividualTesting
from ..designs.kautz_singleton import KautzSingleton
from ..extensions.proved_bound import proved_bound
from ..spec.construction import dimension
from .exposure import Shape, bits, shape_of

MAX_PROVED_LAYERS = 320
MAX_PROVED_BITS = 2**17
MAX_PROVED_WORK = 2**41
MAX_UNASKED_WORK = 2**38  # About a second, where the bound is only one figure among others.


def bound_of_code(
    items: int, d: int, code: Shape, p: Fraction, threshold: int, most_work: int = MAX_PROVED_WORK
) -> Fraction:
    """Return what `proved_bound` returns, unless that would take more than a few seconds."""
    within_limit("the number of layers for the proved bound", code.n, MAX_PROVED_LAYERS)
    length = d * bits(items) + code.n * bits(p.denominator)
    within_limit("the length of the proved bound's numbers", length, MAX_PROVED_BITS)
    work = code.n * dimension(code.q, items) * length**2
    within_limit("the proved bound's work, n·k·(d·log₂ N)²,", work, most_work)
    return fraction(proved_bound(items, d, code.q, code.n, p, threshold))


def bound_of_design(design: Design, d: int, p: Fraction, threshold: int | None) -> Fraction | None:
    """Return the proved bound, or None where the theorem does not apply or a limit is passed."""
    if threshold is None or not isinstance(design, KautzSingleton | IndividualTesting):
        return None
    code = shape_of(design)
    if code.has_infinity and design.items < code.q**code.k:
        return None
    try:
        return bound_of_code(design.items, d, code, p, threshold, MAX_UNASKED_WORK)
    except LimitError:
        return None
