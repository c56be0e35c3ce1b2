"""What an implementation may be asked, by its own declaration, and what is left out."""

import kautz_singleton as ks
from kautz_singleton.api.field import Field
from kautz_singleton.api.inputs import shown
from kautz_singleton.files.design_json import KINDS
from kautz_singleton.protocol.capabilities import FIELDS, Capabilities
from kautz_singleton.protocol.requests import OPS, WIRE_DECODERS, Request
from kautz_singleton.spec.construction import INFINITY

from ..catalog.fields import field_kind

MAX_RECURSIVE_ITEMS = 2**300


def kind_of(design: ks.Design) -> str:
    """Return a design's "kind" on the wire."""
    classes = (ks.KautzSingleton, ks.IndividualTesting, ks.RecursiveDesign, ks.Design)
    return next(kind for kind, cls in zip(KINDS, classes, strict=True) if isinstance(design, cls))


def allows(declared: Capabilities, request: Request) -> bool:
    """Say whether a request lies within what was declared."""
    design, most = request.design, declared.max_items
    if request.op == "decode":
        recursion = request.decoder == "cover" and isinstance(design, ks.RecursiveDesign)
        most = min(
            most, declared.max_recursive_decode_items if recursion else declared.max_decode_items
        )
    return (
        request.op in declared.ops
        and request.decoder in (None, *declared.decoders)
        and kind_of(design) in declared.designs
        and design.items <= most
        and _allows_code(declared, design)
    )


def allows_order(declared: Capabilities, q: int) -> bool:
    """Say whether GF(q) is a field, and was declared."""
    return 2 <= q <= declared.max_order and field_kind(q) in declared.fields


def _allows_code(declared: Capabilities, design: ks.Design) -> bool:
    if isinstance(design, ks.RecursiveDesign):
        return all(_allows_code(declared, level.design) for level in design.levels)
    if not isinstance(design, ks.KautzSingleton):
        return not isinstance(design, ks.IndividualTesting) or design.repeats <= declared.max_layers
    return (
        allows_order(declared, design.q)
        and design.n <= declared.max_layers
        and (declared.points != "default" or design.points == tuple(range(design.n)))
        and (declared.points == "any-with-infinity" or INFINITY not in design.points)
        and (declared.moduli == "any" or design.modulus == Field(design.q).modulus)
    )


def left_out(declared: Capabilities) -> list[str]:
    """Say what a run cannot speak for."""
    lists = [
        ("ops", OPS, declared.ops),
        ("designs", KINDS, declared.designs),
        ("decoders", WIRE_DECODERS, declared.decoders if "decode" in declared.ops else ()),
        ("fields", FIELDS, declared.fields),
    ]
    missing = [(key, [v for v in known if v not in given]) for key, known, given in lists]
    scanned = min(declared.max_items, declared.max_decode_items)
    halved = min(declared.max_items, declared.max_recursive_decode_items, MAX_RECURSIVE_ITEMS)
    decodes = "decode" in declared.ops
    recursive = "recursive" in declared.designs and "cover" in declared.decoders
    but = f", or {shown(halved)} by Algorithm 1" if recursive and halved != scanned else ""
    said = {
        "points other than 0, ..., n - 1": declared.points == "default",
        "the point at infinity": declared.points != "any-with-infinity",
        "moduli other than Conway's": declared.moduli == "conway",
        "invalid requests": not declared.validates,
        f"q above {shown(declared.max_order)}": True,
        f"n above {min(declared.max_layers, 70_000)}": True,
        "measuring with n above 1291": "measure" in declared.ops and declared.max_layers > 1291,
        "decoding with n above 300": decodes and declared.max_layers > 300,
        f"N above {shown(declared.max_items)}": True,
        f"decoding with N above {shown(scanned)}{but}": decodes,
    }
    named = [f"{key}: {', '.join(values)}" for key, values in missing if values]
    return named + [what for what in said if said[what]]
