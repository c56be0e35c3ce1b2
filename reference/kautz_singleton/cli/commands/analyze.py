"""`ks-ref analyze`."""

from math import floor

import click

from ...analysis.analyze import Analysis, analyze
from ...analysis.planner import counting_bound
from ...basics.arguments import flip_probability
from ...basics.printing import exact_or_bound, four_digits, json_number
from ...protocol.design_files import DesignFile
from ..bounds import best_bound, maybe_vacuous, paper_line
from ..frame import json_option, print_json
from ..numbers import COUNT
from ..sources import chosen_threshold, design_argument


@click.command("analyze")
@design_argument()
@click.option("--defectives", metavar="D", type=COUNT, required=True, help="How many defectives.")
@click.option("--noise", metavar="P", default="0", help="The probability that a test flips.")
@click.option(
    "--threshold",
    type=COUNT,
    help="Declare items with this many positive tests.  [default: the design file's, else the "
    "paper's]",
)
@json_option
def command(
    stored: DesignFile, defectives: int, noise: str, threshold: int | None, as_json: bool
) -> None:
    """Compute a design's expected false positives and negatives, and bound its error."""
    design, p = stored.design, flip_probability(noise)
    found = analyze(design, defectives, noise=p, threshold=chosen_threshold(stored, threshold))
    negatives_exact = found.exact or found.threshold is not None
    proved, closed_form = found.proved_bound, found.closed_form_bound
    if as_json:
        shared, tails = found.shared_tests, found.shared_at_least
        print_json(
            {
                "expected_false_positives": json_number(
                    found.expected_false_positives, not found.exact
                ),
                "expected_false_negatives": json_number(
                    found.expected_false_negatives, not negatives_exact
                ),
                "error_bound": json_number(found.error_bound, True),
                "proved_bound": None if proved is None else json_number(proved, True),
                "closed_form_bound": None
                if closed_form is None
                else json_number(closed_form, True),
                "exact": found.exact,
                "false_negatives_exact": negatives_exact,
                "threshold": found.threshold,
                "best_threshold": found.best_threshold,
                "shared_tests": shared and [json_number(chance, False) for chance in shared],
                "shared_at_least": tails and [json_number(chance, not shared) for chance in tails],
            }
        )
        return
    at = "" if found.threshold is None else f", threshold {found.threshold}"
    click.echo(f"Design: {design.describe()}\nWith d = {defectives}, noise p = {noise}{at}:")
    positives = exact_or_bound(found.expected_false_positives, not found.exact)
    negatives = exact_or_bound(found.expected_false_negatives, not negatives_exact)
    click.echo(f"  Expected false positives: {positives}\n  Expected false negatives: {negatives}")
    click.echo(f"  Probability of error: {best_bound(found.error_bound, proved)}")
    if found.best_threshold != found.threshold:
        click.echo(f"  The threshold with the fewest expected errors is {found.best_threshold}.")
    if proved is not None and proved > found.error_bound:
        click.echo(f"The proved bound: {maybe_vacuous(proved)}")
    if closed_form is not None:
        click.echo(f"The closed-form bound: {maybe_vacuous(closed_form)}")
    click.echo(paper_line(design, defectives, p, found.threshold), nl=False)
    whole, tenths = divmod(floor(10 * counting_bound(design.items, defectives)), 10)
    click.echo(f"Counting bound: log₂ C(N, d) = {whole}.{tenths} tests")
    _print_shared_tests(found)


def _print_shared_tests(found: Analysis) -> None:
    chances = found.shared_tests or found.shared_at_least
    if chances is None:
        return
    heading = "exactly s (exact)" if found.shared_tests else "s or more (upper bounds)"
    click.echo(f"Probability that a non-defective item shares with the defectives {heading}:")
    for count, chance in enumerate(chances):
        if chance:
            click.echo(f"  s = {count:<4} {four_digits(chance, not found.shared_tests)}")
