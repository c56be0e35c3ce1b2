"""`ks-ref decode`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import click

from ...api.decoder_table import DECODERS, Decoding, decode_by_name
from ...api.decoders import noisy_threshold
from ...api.measuring import unexplained_tests
from ...basics.arguments import flip_probability
from ...basics.errors import InputError
from ...basics.printing import listing
from ...basics.progress import bar
from ...basics.reading import MAX_OTHER_BYTES, opened
from ...designs.levelled import LevelledDesign
from ...designs.matrix import MatrixDesign
from ...lab import CHOICES, CrossCheck, Options, Origin
from ...protocol.design_files import DesignFile
from ..frame import json_option, print_json
from ..numbers import COUNT
from ..sources import Command, design_argument, names_in, show_notes


def _choice(name: str, meaning: str) -> Callable[[Command], Command]:
    return click.option(f"--{name}", type=click.Choice(CHOICES[name]), help=meaning)


@click.command("decode")
@design_argument(counts=True)
@click.argument("outcomes")
@click.option(
    "--decoder",
    type=click.Choice(list(DECODERS)),
    help="[default: cover, but threshold with --threshold, --noise or a saved threshold]",
)
@click.option("--threshold", type=COUNT, help="Declare items with this many positive tests.")
@click.option("--noise", metavar="P", help="Use the paper's threshold for this flip probability.")
@click.option("--above", metavar="X", help="A reading above X is positive.")
@click.option(
    "--below", metavar="X", help="A qPCR Ct below X is positive; 0 and Undetermined are not."
)
@click.option("--cells", metavar="B48:M55", help="Read this block of cells.")
@_choice(
    "order",
    "The order of cells or wells that the design does not name.  [default for --cells: columns]",
)
@click.option("--sheet", metavar="NAME", help="The sheet that holds the outcomes.")
@click.option("--columns", metavar="TEST,RESULT", help="The columns to read, by heading or number.")
@_choice("blank", "Read an empty, NaN or N/A result as this.  [default: an error]")
@click.option(
    "--ignore",
    metavar="PATTERN",
    multiple=True,
    help="Leave out the rows in which a cell matches a pattern such as NTC*.",
)
@_choice(
    "replicates", "How many of a test's replicates must be positive.  [default: they must agree]"
)
@_choice("layout", "The layout of OUTCOMES, if it is ambiguous.")
@_choice("decimal", "The decimal mark in the readings.")
@json_option
@click.pass_obj
def command(
    origin: Origin | None,
    /,
    stored: DesignFile,
    outcomes: str,
    decoder: str | None,
    threshold: int | None,
    noise: str | None,
    columns: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Find the defectives, and the positive tests that they do not explain.

    OUTCOMES lists the positive tests, or gives every test's result. "-" is standard input.
    """
    given = click.get_current_context().params
    if outcomes == given["design_path"] == "-":
        raise InputError("the design and the outcomes cannot both be standard input")
    decoder, threshold, noise = _choose(stored, decoder, threshold, noise)
    options = Options(columns=names_in(columns) or None, **flags)
    with opened(outcomes, MAX_OTHER_BYTES, given["encoding"]) as source:
        cross_check = CrossCheck(stored, origin, source, options, threshold, noise)
        read = cross_check.read()
    show_notes(outcomes, [f"read as {read.read_as}", *read.notes])
    with bar("items", stored.design.items):
        answer = decode_by_name(
            stored.design, read.positives, decoder, threshold=threshold, noise=noise
        )
    unexplained = unexplained_tests(stored.design, read.positives, answer.defectives or ())
    warnings = cross_check.warnings(read, unexplained, decoder)
    first = 1 if options.one_based else 0
    report = _Report(stored, decoder, threshold, read.positives, answer, unexplained, first)
    if as_json:
        print_json(report.as_json() | {"warnings": warnings})
    else:
        click.echo("\n".join(report.lines()))
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
    if answer.gave_up:
        raise SystemExit(1)


def _choose(
    stored: DesignFile, decoder: str | None, threshold: int | None, noise: str | None
) -> tuple[str, int | None, str | None]:
    """Settle the decoder, and its threshold or else the noise that gives each item its own."""
    design = stored.design
    if threshold is not None and noise is not None:
        raise InputError("give --threshold or --noise, not both")
    if isinstance(design, LevelledDesign) and decoder in (None, "cover"):
        if threshold is not None:
            raise InputError(
                f"a {design.kind} design has its own thresholds, so it takes no --threshold"
            )
        if noise is not None and flip_probability(noise):
            note = f"Note: a {design.kind} design uses its own thresholds, not --noise."
            click.echo(note, err=True)
        return "cover", None, None
    if threshold is None and stored.threshold is not None and decoder in (None, "threshold"):
        if noise is not None and flip_probability(noise):
            click.echo("Note: the plan's own threshold is used, not the paper's.", err=True)
        threshold, noise = stored.threshold, None
    if noise is not None and not isinstance(design, MatrixDesign):
        threshold, noise = noisy_threshold(design.weight, noise), None
    usual = "cover" if threshold is None and noise is None else "threshold"
    return decoder or usual, threshold, noise


@dataclass(frozen=True)
class _Report:
    """A decoding, with items and tests shown as counted from `first`."""

    stored: DesignFile
    decoder: str
    threshold: int | None
    positives: frozenset[int]
    answer: Decoding
    unexplained: frozenset[int]
    first: int

    def as_json(self) -> dict[str, object]:
        answer, labels = self.answer, self.stored.item_labels

        def strings(items: frozenset[int] | None) -> list[str] | None:
            return None if items is None else [str(item + self.first) for item in sorted(items)]

        result: dict[str, object] = {
            "defectives": strings(answer.defectives),
            "unexplained_tests": [test + self.first for test in sorted(self.unexplained)],
            "positives": [test + self.first for test in sorted(self.positives)],
            "counted_from": self.first,
            "decoder": self.decoder,
            "threshold": self.threshold,
        }
        if labels:
            result["labels"] = [labels[item] for item in sorted(answer.defectives or ())]
        if not DECODERS[self.decoder].one_answer:
            result["unique"] = answer.alternative is None
            result["alternative"] = strings(answer.alternative)
        if answer.gave_up:
            result["gave_up"] = {"level": answer.gave_up.level, "found": answer.gave_up.found}
        return result

    def lines(self) -> Iterator[str]:
        stored, answer, first = self.stored, self.answer, self.first
        name = self.decoder if self.threshold is None else f"threshold {self.threshold}"
        yield (
            f"{len(self.positives)} of {stored.design.tests} tests are positive. Decoder: {name}. "
            f"Items and tests count from {first}."
        )
        if answer.gave_up:
            yield (
                f"Gave up at level {answer.gave_up.level}: the level before it found "
                f"{answer.gave_up.found} values, more than the design's max_defectives."
            )
            return
        yield f"Defectives: {listing(answer.defectives or (), first, stored.item_labels)}"
        if answer.alternative is not None:
            other = listing(answer.alternative, first, stored.item_labels)
            yield f"This smallest set is not unique. Another: {other}"
        elif not DECODERS[self.decoder].one_answer:
            yield "This smallest set is unique."
        yield f"Unexplained positive tests: {listing(self.unexplained, first, stored.test_labels)}"
