"""A request with its right answer."""

from dataclasses import dataclass
from functools import lru_cache

from kautz_singleton import Design, KautzSingleton, MatrixDesign
from kautz_singleton.fast.columns import NO_TEST
from kautz_singleton.protocol.json_values import JsonObject
from kautz_singleton.protocol.requests import Answer, Request


@dataclass(frozen=True)
class Case:
    """A request and its answer. `planted` holds the defectives that an outcome was made from.

    An `invalid` case says what is wrong with it. If `wire` is given, it is sent in the place of
    `request`, which cannot hold every fault.
    """

    family: str
    request: Request
    expected: Answer
    planted: tuple[int, ...] = ()
    invalid: str | None = None
    wire: JsonObject | None = None
    covered: tuple[int, ...] = ()  # What the decoder chooses among, if it is one that does.

    @property
    def subject(self) -> str:
        """The operation, with its decoder if it has one."""
        if self.invalid:
            return "validation"
        return f"{self.request.op} {self.request.decoder or ''}".strip()

    @property
    def degenerate(self) -> bool:
        """Whether it is a corner that real use never meets, such as k = 1 or an empty input."""
        design, threshold = self.request.design, self.request.threshold
        if self.invalid:
            return False
        if not self.request.numbers or not (threshold is None or 0 < threshold <= design.weight):
            return True
        if isinstance(design, KautzSingleton):
            return design.items <= design.q  # Every polynomial is then a constant.
        return design.items == 1 or has_an_empty_column(design)

    def wire_request(self) -> JsonObject:
        return self.wire or self.request.to_json()

    def wire_expected(self) -> object:
        return {"error": self.invalid} if self.invalid else self.request.result(self.expected)


@lru_cache(maxsize=1)
def has_an_empty_column(design: Design) -> bool:
    if not isinstance(design, MatrixDesign):
        return False
    return not design.weight or bool((design.supports(range(design.items))[:, 0] == NO_TEST).any())
