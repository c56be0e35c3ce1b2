"""`ks-check simulate`."""

from contextlib import suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN
from fractions import Fraction

import click

from kautz_singleton import DesignFile, InputError, analyze
from kautz_singleton.basics.arguments import flip_probability
from kautz_singleton.basics.printing import four_digits, json_number, rate_digits
from kautz_singleton.basics.progress import counted
from kautz_singleton.cli.bounds import best_bound
from kautz_singleton.cli.frame import json_option, print_json
from kautz_singleton.cli.numbers import COUNT
from kautz_singleton.cli.sources import chosen_threshold, design_argument

from ...harness.parallel import workers
from ..options import jobs_option, scheduler_option

FEW_CHUNKS = 8  # Fewer than this take less time than starting workers does.


@click.command("simulate")
@design_argument()
@click.option("--defectives", metavar="D", type=COUNT, required=True, help="How many defectives.")
@click.option("--trials", type=COUNT, help="Draw this many defective sets.")
@click.option("--seed", type=COUNT, default=0, show_default=True, help="Seed for the trials.")
@click.option("--exhaustive", is_flag=True, help="Go through every defective set.")
@click.option("--noise", metavar="P", default="0", help="The probability that a test flips.")
@click.option(
    "--threshold",
    type=COUNT,
    help="Declare items with this many positive tests.  [default: the design file's, else the "
    "paper's]",
)
@jobs_option
@scheduler_option
@json_option
def command(
    stored: DesignFile,
    defectives: int,
    trials: int | None,
    seed: int,
    exhaustive: bool,
    noise: str,
    threshold: int | None,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Measure how often a design's defectives are recovered exactly."""
    if exhaustive == (trials is not None):
        raise InputError("give either --trials or --exhaustive")
    from ...experiments.engine import Tally
    from ...experiments.simulation import CONFIDENCE, Experiment, clopper_pearson

    design, p, threshold = (
        stored.design,
        flip_probability(noise),
        chosen_threshold(stored, threshold),
    )
    experiment = Experiment(design, defectives, trials, p, threshold, seed)
    chunks = experiment.chunks()
    if exhaustive:
        click.echo(f"Going through {experiment.size:,} defective sets.", err=True)
    alone = (jobs, scheduler) == (None, None) and len(chunks) < FEW_CHUNKS
    with workers(1 if alone else jobs, scheduler) as pool:
        total = sum(
            counted(pool.results(experiment.run_chunk, chunks), "chunks", len(chunks)), Tally()
        )

    share, bound, proved = Fraction(total.successes, total.trials), None, None
    low, high = (
        (float(share),) * 2 if exhaustive else clopper_pearson(total.successes, total.trials)
    )
    with suppress(
        InputError
    ):  # A matrix has no formula, and a large design may be past its limits.
        found = analyze(design, defectives, noise=p, threshold=threshold)
        bound, proved = found.error_bound, found.proved_bound
    if as_json:
        known = {"error_bound": None if bound is None else json_number(bound, True)}
        more = {"interval": [low, high], "exhaustive": exhaustive, "error": float(1 - share)}
        print_json({**vars(total), **more, **known})
        return
    click.echo(f"Design: {design.describe()}")
    recovered = f"{total.successes:,} of {total.trials:,}"
    click.echo(f"Exact recovery: {recovered} = {rate_digits(share, ROUND_HALF_EVEN)}")
    if exhaustive:
        click.echo(
            f"Probability of error: {1 - share} = {four_digits(1 - share, False)} (enumerated)"
        )
    else:
        ends = f"{rate_digits(low, ROUND_FLOOR)} to {rate_digits(high, ROUND_CEILING)}"
        click.echo(f"{CONFIDENCE:.0%} Clopper-Pearson interval: {ends}")
    click.echo(
        f"False positives: {total.false_positives:,}. False negatives: {total.false_negatives:,}."
    )
    if total.gave_up:
        click.echo(
            f"The decoder gave up {total.gave_up:,} times, each of which misses every defective."
        )
    if bound is not None:
        click.echo(f"Certified probability of error: {best_bound(bound, proved)}")
