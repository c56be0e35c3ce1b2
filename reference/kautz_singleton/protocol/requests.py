"""A request for a column, a measurement or a decoding."""

import json
from dataclasses import dataclass
from functools import lru_cache

from ..api.decoder_table import DECODERS, Decoder
from ..basics.arguments import indices, integer
from ..basics.errors import InputError, shown
from ..designs.design import Design
from .design_json import design_from_json, design_to_json
from .json_values import JsonObject, check_keys, decimal_string, json_list

PROTOCOL = 1
OPS = ("column", "measure", "decode")
# Wherever the disjunct decoder promises an answer, it is the cover decoder's.
WIRE_DECODERS = DECODERS | {"disjunct": Decoder(option="max_defectives")}
MAX_LINE_BYTES = 2**26

Answer = list[int] | None


@dataclass(frozen=True)
class Request:
    """`numbers` holds a column's one item, a measurement's defectives or a decoding's positives.

    The op "adjust" has none, and is no operation: it only asks which design to ask about.
    """

    op: str
    design: Design
    numbers: tuple[int, ...]
    decoder: str | None = None
    threshold: int | None = None
    max_defectives: int | None = None

    def options(self) -> dict[str, str | int]:
        """Return the keys of a decoding that apply."""
        given = {
            "decoder": self.decoder,
            "threshold": self.threshold,
            "max_defectives": self.max_defectives,
        }
        return {key: value for key, value in given.items() if value is not None}

    def to_json(self) -> JsonObject:
        """Return the request as it goes on the wire, but for its id."""
        body: JsonObject = {"op": self.op, "design": design_to_json(self.design)}
        if self.op == "adjust":
            return body
        if self.op == "column":
            return body | {"item": str(self.numbers[0])}
        if self.op == "measure":
            return body | {"defectives": [str(item) for item in self.numbers]}
        return {**body, "positives": list(self.numbers), **self.options()}

    def result(self, answer: Answer) -> object:
        """Return an answer as it goes on the wire: items are strings, and tests are numbers."""
        return [str(item) for item in answer] if answer and self.op == "decode" else answer


def request_from_json(body: JsonObject, adjusts: bool = False) -> Request:
    """Return the request in a parsed line, or raise `InputError`."""
    op = body.get("op")
    if op == "adjust" and adjusts:
        check_keys("the request", body, ("op", "design"), ("id",))
        return Request("adjust", design_from_json(body["design"]), ())
    if op not in OPS:
        raise InputError(f'"op" must be one of hello, {", ".join(OPS)}, not {shown(op)}')
    subject = {"column": "item", "measure": "defectives", "decode": "positives"}[str(op)]
    options = ("decoder", "threshold", "max_defectives") if op == "decode" else ()
    check_keys("the request", body, ("op", "design", subject), ("id", *options))
    text = json.dumps(body["design"])
    design = _last_design(text) if '"matrix"' in text else _recent_design(text)
    values = [body[subject]] if op == "column" else json_list(f'"{subject}"', body[subject])
    if op != "decode":
        items = indices("item", [decimal_string("an item", v) for v in values], design.items)
        return Request(str(op), design, tuple(items))

    positives, decoder = tuple(indices("test", values, design.tests)), body.get("decoder", "cover")
    if not isinstance(decoder, str) or decoder not in WIRE_DECODERS:
        raise InputError(
            f'"decoder" must be one of {", ".join(WIRE_DECODERS)}, not {shown(decoder)}'
        )
    key = WIRE_DECODERS[decoder].option
    option = {key: integer(key, body.get(key), 0)} if key else {}
    return Request("decode", design, positives, decoder, **option)


def _design(text: str) -> Design:
    return design_from_json(json.loads(text))


_last_design = lru_cache(maxsize=1)(_design)  # A short line can describe a matrix of 500 MB.
_recent_design = lru_cache(maxsize=32)(_design)
