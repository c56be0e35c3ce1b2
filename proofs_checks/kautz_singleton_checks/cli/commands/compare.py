"""`ks-check compare`."""

from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import TYPE_CHECKING

import click

from kautz_singleton.basics.arguments import integer, probability
from kautz_singleton.basics.errors import shown
from kautz_singleton.basics.printing import four_digits
from kautz_singleton.basics.progress import counted
from kautz_singleton.cli.frame import json_option, print_json
from kautz_singleton.cli.numbers import COUNT

from ...harness.parallel import workers
from ..options import jobs_option

if TYPE_CHECKING:
    from ...experiments.table import Entry

MAX_COMPARED_TRIALS = 10**6
HEADINGS = "Scheme", "Tests", "Sized by", "Success (95% interval)", "Decoding"


@click.command("compare")
@click.option("--items", metavar="N", type=COUNT, required=True, help="Such as 500, 1e9 or 2^64.")
@click.option("--defectives", metavar="D", type=COUNT, required=True, help="How many defectives.")
@click.option("--error", metavar="E", required=True, help="The error probability to allow.")
@click.option("--trials", type=COUNT, default=1000, show_default=True, help="Trials per scheme.")
@click.option(
    "--seed", type=COUNT, default=0, show_default=True, help="Seed for the trials and matrices."
)
@jobs_option
@json_option
def command(
    items: int, defectives: int, error: str, trials: int, seed: int, jobs: int | None, as_json: bool
) -> None:
    """Size each scheme of the paper's Table I for an error, and run it, without noise."""
    target = probability("the error target", error)
    integer("--trials", trials, 1, MAX_COMPARED_TRIALS)
    from ...experiments.schemes import SCHEMES
    from ...experiments.schemes.model import Problem
    from ...experiments.table import Batch, batches, record, sized

    problem = Problem(items, defectives, target, seed)
    with workers(jobs) as pool:
        entries = [sized(name, problem, trials) for name in counted(SCHEMES, "schemes")]
        work = list(batches(entries, problem, trials))
        record(entries, counted(pool.results(Batch.run, work), "batches", len(work)))
    if as_json:
        print_json({"schemes": [_as_json(entry) for entry in entries]})
        return
    size = f"N = {shown(items)}, d = {defectives}, error at most {four_digits(target, True)}"
    click.echo(f"{size}, {trials:,} trials each, seed {shown(seed)}\n")
    click.echo("\n".join([*_table(entries), *_notes(entries)]))


def _as_json(entry: "Entry") -> dict[str, object]:
    scheme, total = entry.scheme, entry.total
    return {
        "scheme": entry.name,
        "tests": scheme and scheme.tests,
        "sized_by": scheme and scheme.basis.value,
        "parameters": scheme and scheme.parameters,
        "trials": total.trials,
        "successes": total.successes,
        "interval": entry.interval if total.trials else None,
        "decode_seconds": entry.seconds / total.trials if total.trials else None,
        "reason": entry.reason,
    }


def _table(entries: Sequence["Entry"]) -> Iterator[str]:
    rows = [HEADINGS, *map(_cells, entries)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, "<><<>", widths, strict=True)
        yield "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()


def _cells(entry: "Entry") -> tuple[str, ...]:
    if entry.scheme is None:
        return entry.name, "-", "-", "not run", ""
    size, total = (entry.name, f"{entry.scheme.tests:,}", entry.scheme.basis.value), entry.total
    if not total.trials:
        return *size, "not run", ""
    (low, high), places = entry.interval, max(4, len(str(total.trials)))
    unit = 10**places
    rates = total.successes / total.trials, floor(low * unit) / unit, ceil(high * unit) / unit
    success = "{} ({} to {})".format(*(f"{rate:.{places}f}" for rate in rates))
    return *size, success, f"{1000 * entry.seconds / total.trials:,.2f} ms"


def _notes(entries: Sequence["Entry"]) -> Iterator[str]:
    bases = dict.fromkeys(entry.scheme.basis for entry in entries if entry.scheme)
    sections = {
        "Not run": [f"{entry.name}: {entry.reason}" for entry in entries if entry.reason],
        "Parameters": [f"{e.name}: {e.scheme.parameters}" for e in entries if e.scheme],
        "Sized by": [f"{basis.value}: {basis.meaning}" for basis in bases],
    }
    for title, lines in sections.items():
        if lines:
            yield f"\n{title}:"
            yield from (f"  {line}" for line in lines)
    yield "\nDecoding is the mean processor time for one outcome."
