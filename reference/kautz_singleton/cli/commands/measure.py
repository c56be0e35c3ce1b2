"""`ks-ref measure`."""

import secrets

import click
import numpy as np

from ...api.measuring import measure
from ...basics.arguments import flip_probability, integer
from ...basics.errors import InputError, shown
from ...basics.printing import listing
from ...lab import LIST_TITLE
from ...protocol.design_files import DesignFile
from ..frame import json_option, print_json
from ..numbers import COUNT
from ..sources import design_argument


@click.command("measure")
@design_argument(counts=True)
@click.argument("items", metavar="[ITEM]...", nargs=-1)
@click.option("--noise", metavar="P", default="0", help="Flip each test with this probability.")
@click.option(
    "--seed", type=COUNT, help="Seed for the noise.  [default: a new one, which is printed]"
)
@json_option
def command(
    stored: DesignFile,
    items: tuple[str, ...],
    noise: str,
    seed: int | None,
    one_based: bool | None,
    as_json: bool,
) -> None:
    """Print the tests that are positive when the given items are defective.

    An item is a number, or a label of the matrix. The output is an outcome file for `decode`.
    """
    first = int(bool(one_based))
    defectives = [_item(stored, text, one_based) for text in items]
    if stored.item_labels:
        named = listing(defectives, first, stored.item_labels)
        click.echo(f"Note: counting from {first}, the defectives are {named}.", err=True)
    if seed is None and flip_probability(noise):
        seed = secrets.randbits(32)
        click.echo(f"Note: --seed {seed} repeats this noise.", err=True)
    rng = None if seed is None else np.random.default_rng(seed)
    positives = sorted(measure(stored.design, defectives, noise=noise, rng=rng))
    if as_json:
        result = {"positives": [test + first for test in positives], "counted_from": first}
        if stored.test_labels:
            result["positive_labels"] = [stored.test_labels[test] for test in positives]
        print_json(result)
    else:
        click.echo(f"{LIST_TITLE} {first}\n{' '.join(str(test + first) for test in positives)}")


def _item(stored: DesignFile, text: str, one_based: bool | None) -> int:
    first = int(bool(one_based))
    if stored.item_labels and text in stored.item_labels:
        position = stored.item_labels.index(text)
        if not text.isdigit():
            return position
        if one_based is None and text != str(position):
            raise InputError(
                f"{text} is both a number and the label of item {position}: "
                "give items by position, with --zero-based or --one-based"
            )
    try:
        number = COUNT.convert(text.rstrip(","), None, None)
    except click.BadParameter:
        raise InputError(
            f"the item {shown(text)} is neither a label nor a number in range"
        ) from None
    return integer("item", number, first, first + stored.design.items - 1) - first
