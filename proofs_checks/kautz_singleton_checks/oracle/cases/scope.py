"""What an implementation may be asked, by its own declaration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar, cast

import gmpy2

import kautz_singleton as ks
from kautz_singleton.designs.design import MAX_LAYERS, Code
from kautz_singleton.designs.field import CheckedField
from kautz_singleton.designs.levelled import LevelledDesign
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import Request
from kautz_singleton.spec.construction import INFINITY

from ...catalog.fields import field_kind
from .answers import only_planted, scans
from .case import Case, has_an_empty_column

D = TypeVar("D", bound=ks.Design)

ADJUSTABLE = ("moduli", "points")  # A design that the implementation names may pass these.
MOST_UNSCANNED_DEFECTIVES = 3
MOST_INTERPOLATIONS = 4096  # A decoder that does not scan tries d^k polynomials.
USUAL_LAYERS = {"column": 70_000, "measure": 1291, "decode": 300}
MAX_LEVELLED_ITEMS = 2**300
LEAST_UNSCANNED_ITEMS = 10**7
FULLY_PROBED_ITEMS = 2**24  # Beyond this, one design is scanned for one outcome.


@dataclass(frozen=True)
class Restricted(Capabilities):
    """A declaration under which only some designs are asked. `nearest` finds one, if it can."""

    nearest: Callable[[ks.Design], ks.Design | None]


def restricted(
    declared: Capabilities, nearest: Callable[[ks.Design], ks.Design | None]
) -> Restricted:
    return Restricted(**vars(unrestricted(declared)), nearest=nearest)


def unrestricted(declared: Capabilities) -> Capabilities:
    return Capabilities(**{key: value for key, value in vars(declared).items() if key != "nearest"})


def nearest(declared: Capabilities, design: D) -> D:
    """Return the design to ask about in the place of this one. Failing that, `allows` says no."""
    found = declared.nearest(design) if isinstance(declared, Restricted) else None
    return design if found is None else cast(D, found)


def allows(declared: Capabilities, request: Request) -> bool:
    """Say whether a request lies within what was declared, as far as the request alone shows."""
    return limit_passed(declared, request) is None


def limit_passed(declared: Capabilities, request: Request) -> str | None:
    """Name a capability that rules a request out, if one does."""
    decoded = "max_decode_items" if scans(request) else "max_recursive_decode_items"
    is_kept = {
        "ops": request.op in declared.ops,
        "decoders": request.decoder in (None, *declared.decoders),
        "max_defectives": within(_defectives(request), declared.max_defectives),
        decoded: request.op != "decode" or request.design.items <= getattr(declared, decoded),
    }
    return first_broken(is_kept) or limit_on_design(declared, request.design)


def limit_on_design(declared: Capabilities, design: ks.Design) -> str | None:
    """Name a capability that rules out every request about a design, if one does."""
    is_kept = {
        "designs": design.kind in declared.designs,
        "max_items": design.items <= declared.max_items,
        "max_tests": within(design.tests, declared.max_tests),
        "max_cells": declared.max_cells is None or _cells(design) <= declared.max_cells,
        "empty_columns": declared.empty_columns or not has_an_empty_column(design),
    }
    on_codes = (_limit_on_code(declared, code) for code in design.codes())
    limit = first_broken(is_kept) or next(filter(None, on_codes), None)
    if isinstance(declared, Restricted) and limit in (None, *ADJUSTABLE):
        return None if declared.nearest(design) == design else limit or "adjusts"
    return limit


def wants_possible(declared: Capabilities, request: Request) -> bool:
    return request.op == "decode" and declared.outcomes == "possible"


def allows_answer(declared: Capabilities, case: Case) -> bool:
    """Say whether a case's answer has no more items than were declared."""
    return case.request.op != "decode" or within(len(case.expected or ()), declared.max_defectives)


def allows_outcome(declared: Capabilities, case: Case) -> bool:
    """Say whether any outcome may be sent at this size, or else this one is sparse enough."""
    request, design = case.request, case.request.design
    return (
        not scans(request)
        or design.items <= declared.scan_limit
        or (
            isinstance(design, ks.KautzSingleton)
            and len(case.planted) <= MOST_UNSCANNED_DEFECTIVES
            and len(ks.measure(design, case.planted) ^ set(request.numbers)) <= 1
            and request.threshold in (None, design.n, design.n - 1)
            and only_planted(request, case.planted)
        )
    )


def most_layers(declared: Capabilities, op: str) -> int:
    """Return the largest n to ask. `serve` spells out the default, so that declares nothing."""
    is_declared = declared.max_layers != MAX_LAYERS
    return min(declared.max_layers, MAX_LAYERS) if is_declared else USUAL_LAYERS[op]


def interpolates(declared: Capabilities) -> bool:
    """Say whether it decodes so many items that it cannot be trying each of them."""
    most = min(declared.max_items, declared.max_decode_items)
    return most >= LEAST_UNSCANNED_ITEMS and most > min(declared.scan_limit, 10**12)


def allows_order(declared: Capabilities, q: int) -> bool:
    """Say whether GF(q) is a field, and some declared design can be built over it."""
    return 2 <= q <= largest_order(declared) and field_kind(q) in declared.fields


def largest_order(declared: Capabilities) -> int:
    """Return the largest q at which the shortest declared code is within the limits."""
    k, most = declared.min_k or 1, declared.max_order
    if declared.max_tests is not None:
        most = min(most, declared.max_tests // k)
    if declared.max_cells is not None:
        most = min(most, int(gmpy2.iroot(declared.max_cells // k, min(k + 1, 2**20))[0]))
    return most


def within(number: int, limit: int | None) -> bool:
    """Say whether a number is within a limit that may not have been declared."""
    return limit is None or number <= limit


def _defectives(request: Request) -> int:
    measured = len(request.numbers) if request.op == "measure" else 0
    designed = request.design.max_defectives if isinstance(request.design, LevelledDesign) else 0
    return max(measured, designed, request.max_defectives or 0)


def _cells(design: ks.Design) -> int:
    """Those who build the whole matrix build all q^k columns, whatever N is."""
    whole = design.q**design.k if isinstance(design, ks.KautzSingleton) else design.items
    return design.tests * whole


def _limit_on_code(declared: Capabilities, code: Code) -> str | None:
    """What `adjust` can mend comes last."""
    field, k, points = code
    is_kept = {"max_layers": len(points) <= declared.max_layers}
    if field is not None:
        by_size = "max_tests" if declared.max_cells is None else "max_cells"
        is_kept |= {
            "fields": field_kind(field.q) in declared.fields,
            "max_order": field.q <= declared.max_order,
            "min_k": k >= (declared.min_k or 1),
            "max_k": within(k, declared.max_k),
            by_size: field.q <= largest_order(declared),
            "moduli": declared.moduli == "any" or has_conway_modulus(field),
            "points": (declared.points != "default" or has_default_points(code))
            and (declared.points == "any-with-infinity" or INFINITY not in points),
        }
    return first_broken(is_kept)


def first_broken(is_kept: Mapping[str, bool]) -> str | None:
    return None if all(is_kept.values()) else next(key for key in is_kept if not is_kept[key])


@lru_cache(maxsize=64)
def has_conway_modulus(field: CheckedField) -> bool:
    return field == CheckedField(field.q)


def has_default_points(code: Code) -> bool:
    return tuple(code.points) == tuple(range(len(code.points)))
