"""`ks-ref design`."""

import re

import click

from ...designs.kautz_singleton import KautzSingleton
from ...protocol.design_files import design_document, write_design
from ...spec.construction import INFINITY, Point
from ..frame import print_json
from ..numbers import COUNT


@click.command("design")
@click.option("--q", type=COUNT, required=True, help="The field order, a prime power.")
@click.option("--k", type=COUNT, required=True, help="The code's dimension: N is at most q^k.")
@click.option("--n", type=COUNT, metavar="LAYERS", help="Tests per item. The design has nq tests.")
@click.option("--items", type=COUNT, help="N, such as 480 or 2^200.  [default: q^k]")
@click.option(
    "--points", metavar="LIST", help="The evaluation points, such as 0,2,inf.  [default: 0 to n-1]"
)
@click.option(
    "--modulus",
    metavar="LIST",
    help="The coefficients of the field's modulus, from the constant term up.  [default: Conway]",
)
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@click.option("--json", is_flag=True, expose_value=False, help="A design is always JSON.")
def command(
    q: int,
    k: int,
    n: int | None,
    items: int | None,
    points: str | None,
    modulus: str | None,
    output: str | None,
) -> None:
    """Write a Kautz-Singleton design as JSON."""
    alphas: list[Point] | None = None
    if points is not None:
        alphas = [
            INFINITY if word.lower() == INFINITY else _number("--points", word)
            for word in _words(points)
        ]
        n = len(_words(points)) if n is None else n
    if n is None:
        raise click.UsageError("Missing option '--n', or '--points' in its place.")
    coefficients = None if modulus is None else [_number("--modulus", w) for w in _words(modulus)]
    design = KautzSingleton(q, k, n, items=items, points=alphas, modulus=coefficients)
    if output in (None, "-"):
        print_json(design_document(design))
    else:
        write_design(design, str(output))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,\[\]\"']+", text)


def _number(option: str, word: str) -> int:
    try:
        return COUNT.convert(word, None, None)
    except click.BadParameter as error:
        raise click.BadParameter(error.message, param_hint=option) from None
