"""Numbers as people type them on a command line."""

import re
from typing import TYPE_CHECKING

import click

from ..basics.arguments import MAX_ITEM_BITS
from ..basics.errors import shown
from ..protocol.json_values import MAX_DIGITS

if TYPE_CHECKING:
    _Base = click.ParamType[int]
else:
    _Base = click.ParamType  # Not generic at run time in older releases of click.


class Count(_Base):
    """A whole number of any size: 480, 1_000_000, 1e9, 10^9 or 2**64."""

    name = "integer"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> int:
        text = str(value).strip().replace("_", "")
        match = re.fullmatch(r"([0-9]+)(?:(\^|\*\*|[eE])([0-9]+))?", text)
        if match is None:
            self.fail(f"{shown(value)} is not a whole number such as 480, 1e9 or 2^64", param, ctx)
        if len(text) <= MAX_DIGITS:
            number, power = int(match[1]), int(match[3] or 1)
            factor, base = (number, 10) if match[2] in ("e", "E") else (1, number)
            if (base.bit_length() - 1) * power <= MAX_ITEM_BITS:
                result: int = factor * base**power
                if result.bit_length() <= MAX_ITEM_BITS + 1:
                    return result
        self.fail(f"{shown(value)} is past the limit of 2^{MAX_ITEM_BITS}", param, ctx)


COUNT = Count()
