"""`ks-ref decode`."""

from typing import Any

import click

from ...decoding import DECODERS, Decoding, decode_by_name, unexplained_tests
from ...files.designs import DesignFile
from ...files.outcomes import LAYOUTS, read_outcomes
from ...spec.decoders import noisy_threshold
from ...spec.design import MatrixDesign
from ...spec.inputs import InputError, flip_probability
from ...spec.recursion import RecursiveDesign
from ..frame import json_option, print_json, progress
from ..numbers import COUNT
from ..sources import counting_option, design_argument, listing, show_notes


@click.command("decode")
@design_argument()
@click.argument("outcomes")
@click.option("--decoder", type=click.Choice(DECODERS), help="[default: cover, or as planned]")
@click.option("--threshold", type=COUNT, help="Declare items with this many positive tests.")
@click.option("--noise", metavar="P", help="Use the paper's threshold for this flip probability.")
@click.option("--above", metavar="X", help="A reading above X is positive.")
@click.option("--below", metavar="X", help="A Ct below X is positive; 0 and Undetermined are not.")
@click.option("--cells", metavar="B48:M55", help="Read this block, column by column.")
@click.option("--sheet", metavar="NAME", help="The sheet that holds the outcomes.")
@click.option("--columns", metavar="TEST,RESULT", help="Two columns of a wider table.")
@click.option("--layout", type=click.Choice(LAYOUTS), help="Of the outcomes, if it is ambiguous.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The readings' mark.")
@counting_option
@json_option
def command(
    stored: DesignFile,
    outcomes: str,
    decoder: str | None,
    threshold: int | None,
    noise: str | None,
    columns: str | None,
    one_based: bool | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Find the defectives, and the positive tests that they do not explain.

    OUTCOMES lists the positive tests, or gives every test's result. "-" is standard input.
    """
    given = click.get_current_context().params
    if outcomes == given["design_path"] == "-":
        raise InputError("the design and the outcomes cannot both be standard input")
    decoder, threshold, noise = _choose(stored, decoder, threshold, noise)
    read = read_outcomes(
        outcomes,
        stored.design.tests,
        test_labels=stored.test_labels,
        one_based=one_based,
        columns=None if columns is None else [name.strip() for name in columns.split(",")],
        encoding=given["encoding"],
        **reading,
    )
    show_notes(outcomes, read.notes)
    answer = decode_by_name(
        stored.design,
        read.positives,
        decoder,
        threshold=threshold,
        noise=noise,
        watch=lambda items: progress(items, "items", len(items)),
    )
    unexplained = unexplained_tests(stored.design, read.positives, answer.defectives or ())
    report = _print_json if as_json else _print_text
    report(stored, decoder, threshold, read.positives, answer, unexplained, int(bool(one_based)))
    if answer.gave_up:
        raise SystemExit(1)


def _choose(
    stored: DesignFile, decoder: str | None, threshold: int | None, noise: str | None
) -> tuple[str, int | None, str | None]:
    """Settle the decoder, and its threshold or else the noise that gives each item its own."""
    design = stored.design
    if threshold is not None and noise is not None:
        raise InputError("give --threshold or --noise, not both")
    if isinstance(design, RecursiveDesign) and decoder in (None, "cover"):
        if threshold is not None:
            raise InputError(
                "a recursive design has its own thresholds, so it takes no --threshold"
            )
        if noise is not None and flip_probability(noise):
            click.echo("Note: a recursive design uses its own thresholds, not --noise.", err=True)
        return "cover", None, None
    if threshold is None and stored.threshold is not None and decoder in (None, "threshold"):
        if noise is not None and flip_probability(noise):
            click.echo("Note: the plan's own threshold is used, not the paper's.", err=True)
        threshold, noise = stored.threshold, None
    if noise is not None and not isinstance(design, MatrixDesign):
        threshold, noise = noisy_threshold(design.weight, noise), None
    usual = "cover" if threshold is None and noise is None else "threshold"
    return decoder or usual, threshold, noise


def _print_json(
    stored: DesignFile,
    decoder: str,
    threshold: int | None,
    positives: frozenset[int],
    answer: Decoding,
    unexplained: frozenset[int],
    first: int,
) -> None:
    def strings(items: frozenset[int] | None) -> list[str] | None:
        return None if items is None else [str(item + first) for item in sorted(items)]

    result: dict[str, object] = {
        "defectives": strings(answer.defectives),
        "unexplained_tests": [test + first for test in sorted(unexplained)],
        "positives": [test + first for test in sorted(positives)],
        "counted_from": first,
        "decoder": decoder,
        "threshold": threshold,
    }
    if stored.item_labels:
        result["labels"] = [stored.item_labels[i] for i in sorted(answer.defectives or ())]
    if decoder == "smallest":
        result |= {"unique": answer.alternative is None, "alternative": strings(answer.alternative)}
    if answer.gave_up:
        result["gave_up"] = {"level": answer.gave_up.level, "found": answer.gave_up.found}
    print_json(result)


def _print_text(
    stored: DesignFile,
    decoder: str,
    threshold: int | None,
    positives: frozenset[int],
    answer: Decoding,
    unexplained: frozenset[int],
    first: int,
) -> None:
    name = decoder if threshold is None else f"threshold {threshold}"
    click.echo(
        f"{len(positives)} of {stored.design.tests} tests are positive. Decoder: {name}. "
        f"Items and tests count from {first}."
    )
    if answer.gave_up:
        click.echo(
            f"Gave up at level {answer.gave_up.level}: a half decoded to {answer.gave_up.found} "
            "values, more than the design's max_defectives."
        )
        return
    click.echo(f"Defectives: {listing(answer.defectives or (), first, stored.item_labels)}")
    if answer.alternative is not None:
        other = listing(answer.alternative, first, stored.item_labels)
        click.echo(f"This smallest set is not unique. Another: {other}")
    elif decoder == "smallest":
        click.echo("This smallest set is unique.")
    click.echo(f"Unexplained positive tests: {listing(unexplained, first, stored.test_labels)}")
