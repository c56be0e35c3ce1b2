"""The reference, as an implementation like any other."""

from collections.abc import Iterable
from typing import ClassVar

from ..api.measuring import measure
from ..designs.design import Design
from ..designs.field import MAX_ORDER
from ..designs.scan import every_test, fixed_threshold
from .design_json import KINDS
from .requests import WIRE_DECODERS


class Reference:
    """It answers past these item limits too: they keep an oracle's run against it short."""

    capabilities: ClassVar[dict[str, object]] = {
        "name": "kautz-singleton reference",
        "designs": tuple(KINDS),
        "decoders": tuple(WIRE_DECODERS),
        "points": "any-with-infinity",
        "max_order": MAX_ORDER,
        "max_items": 2**256,
        "max_scan_items": 10**6,
        "max_recursive_decode_items": 2**256,
        "validates": True,
    }

    def column(self, design: Design, item: int) -> frozenset[int]:
        return design.column(item)

    def measure(self, design: Design, defectives: Iterable[int]) -> frozenset[int]:
        return measure(design, defectives)

    def decode(
        self,
        design: Design,
        positives: Iterable[int],
        decoder: str = "cover",
        threshold: int | None = None,
        max_defectives: int | None = None,
    ) -> frozenset[int] | None:
        least = every_test if threshold is None else fixed_threshold(threshold)
        return WIRE_DECODERS[decoder].decode(design, positives, least).defectives
