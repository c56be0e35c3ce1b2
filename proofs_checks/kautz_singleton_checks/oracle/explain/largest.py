"""How far the compared cases went, and so what a run cannot speak for."""

from collections.abc import Iterable, Iterator, Set
from dataclasses import astuple, dataclass
from functools import lru_cache
from math import log2
from typing import NamedTuple

import kautz_singleton as ks
from kautz_singleton.basics.errors import shown
from kautz_singleton.protocol.capabilities import FIELDS, Capabilities
from kautz_singleton.protocol.design_json import KINDS
from kautz_singleton.protocol.requests import OPS, WIRE_DECODERS
from kautz_singleton.spec.construction import INFINITY

from ...catalog.fields import field_kind
from ..cases.answers import scans
from ..cases.case import Case
from ..cases.scope import MOST_UNSCANNED_DEFECTIVES, has_conway_modulus, has_default_points

ACTS = {"column": "columns", "measure": "measuring", "decode": "decoding"}
OTHER_POINTS = "points other than 0, ..., n - 1"
AT_INFINITY = "the point at infinity"
OTHER_MODULI = "moduli other than Conway's"


class Operation(NamedTuple):
    op: str
    subject: str
    kind: str


@dataclass
class LargestSizes:
    """The largest values among some cases. `crowded_items` is N in a scan for many defectives."""

    items: int = 0
    crowded_items: int = 0
    q: int = 0
    k: int = 0
    n: int = 0

    def extend(self, case: Case) -> None:
        design = case.request.design
        self.items = max(self.items, design.items)
        if len(case.planted) > MOST_UNSCANNED_DEFECTIVES and scans(case.request):
            self.crowded_items = max(self.crowded_items, design.items)
        if isinstance(design, ks.KautzSingleton):
            self.q, self.k = max(self.q, design.q), max(self.k, design.k)
            self.n = max(self.n, design.n)


LargestByOperation = dict[Operation, LargestSizes]


def operation(case: Case) -> Operation:
    return Operation(case.request.op, case.subject, case.request.design.kind)


def furthest(reached: LargestByOperation, **wanted: str) -> LargestSizes:
    """Return the largest values over the operations that have the wanted op, subject or kind."""
    chosen = [reach for t, reach in reached.items() if wanted.items() <= t._asdict().items()]
    return LargestSizes(*map(max, zip(*map(astuple, chosen), strict=True)))


@lru_cache(maxsize=1)  # A design is asked about many times in a row.
def features(design: ks.Design) -> set[str]:
    """Return a design's kind, the kind of its field, and what is unusual about its code."""
    found = {design.kind}
    for code in design.codes():
        if code.field:
            found.add(field_kind(code.field.q) or "")
            if not has_conway_modulus(code.field):
                found.add(OTHER_MODULI)
        if not has_default_points(code):
            found.add(OTHER_POINTS)
        if INFINITY in code.points:
            found.add(AT_INFINITY)
    return found


def untried(declared: Capabilities, compared: Set[str]) -> list[str]:
    """Name what the protocol has, but was not declared or is not among the compared features."""
    lists = [
        ("ops", OPS, declared.ops),
        ("designs", KINDS, compared),
        ("decoders", WIRE_DECODERS, declared.decoders if "decode" in declared.ops else ()),
        ("fields", FIELDS, compared),
    ]
    missing = [(key, [v for v in known if v not in given]) for key, known, given in lists]
    said = {
        **{what: what not in compared for what in (OTHER_POINTS, AT_INFINITY, OTHER_MODULI)},
        f"k below {declared.min_k}": (declared.min_k or 1) > 1,
        f"more than {declared.max_defectives} defectives": declared.max_defectives is not None,
        f"more than {declared.max_tests} tests": declared.max_tests is not None,
        f"t·q^k above {shown(declared.max_cells)}": declared.max_cells is not None,
        "invalid requests": not declared.validates,
    }
    named = [f"{key}: {', '.join(values)}" for key, values in missing if values]
    return named + [what for what in said if said[what]]


def unreached(declared: Capabilities, reached: LargestByOperation) -> Iterator[str]:
    """Name the sizes above those of every compared case."""
    whole = furthest(reached)
    for letter, size in [("q", whole.q), ("k", whole.k), ("n", whole.n), ("N", whole.items)]:
        if size:
            yield f"{letter} above {written(size)}"
    for op, kind in _in_order((t.op, t.kind) for t in reached):
        reach = furthest(reached, op=op, kind=kind)
        act = ACTS[op] + (f" ({kind})" if kind != "kautz-singleton" else "")
        if 0 < reach.n < whole.n:
            yield f"{act} with n above {reach.n}"
        if reach.items < whole.items:
            yield f"{act} with N above {written(reach.items)}"
    decoding = furthest(reached, op="decode", kind="kautz-singleton")
    for (op, subject, kind), reach in reached.items():
        if op == "decode" and kind == "kautz-singleton":
            if reach.items < decoding.items:
                yield f"{subject} with N above {written(reach.items)}"
            if reach.crowded_items < min(reach.items, decoding.crowded_items):
                yield f"{subject} of many defectives with N above {written(reach.crowded_items)}"
    if decoding.items:
        crowded = f"decoding many defectives with N above {written(decoding.crowded_items)}"
        if declared.max_scan_items is None:
            yield f"{crowded}: declare max_scan_items to be tested at the sizes that you decode"
        elif decoding.crowded_items < decoding.items:
            yield crowded


def written(size: int) -> str:
    """Return a size in digits, or as a power of two if those are too many to take in."""
    if size < 10**12:
        return str(size)
    return f"2^{round(log2(size))}" if size.bit_count() == 1 else f"about 2^{round(log2(size))}"


def _in_order(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    return sorted(set(pairs), key=lambda pair: (list(KINDS).index(pair[1]), OPS.index(pair[0])))
