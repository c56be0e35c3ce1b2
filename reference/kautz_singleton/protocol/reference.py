"""The reference, as an implementation like any other."""

from collections.abc import Iterable
from typing import ClassVar

from ..decoding import decode_by_name
from ..design_json import KINDS
from ..remembered import remembered
from ..spec.channel import measure
from ..spec.design import Design
from ..spec.field import MAX_ORDER
from ..spec.recursion import RecursiveDesign
from .requests import WIRE_DECODERS


class Reference:
    """It answers past these item limits too: they keep an oracle's run against it short."""

    capabilities: ClassVar[dict[str, object]] = {
        "name": "kautz-singleton reference",
        "designs": KINDS,
        "decoders": WIRE_DECODERS,
        "points": "any-with-infinity",
        "max_order": MAX_ORDER,
        "max_items": 2**256,
        "max_decode_items": 20_000,
        "max_recursive_decode_items": 2**256,
        "validates": True,
    }

    def column(self, design: Design, item: int) -> frozenset[int]:
        return remembered(design).column(item)

    def measure(self, design: Design, defectives: Iterable[int]) -> frozenset[int]:
        return measure(remembered(design), defectives)

    def decode(
        self,
        design: Design,
        positives: Iterable[int],
        decoder: str = "cover",
        threshold: int | None = None,
        max_defectives: int | None = None,
    ) -> frozenset[int] | None:
        # Wherever the disjunct decoder promises an answer, it is the cover decoder's.
        name = "cover" if decoder == "disjunct" else decoder
        scans = name != "cover" or not isinstance(design, RecursiveDesign)
        if scans and remembered(design).tabulate():
            design = remembered(design)
        return decode_by_name(design, positives, name, threshold=threshold).defectives
