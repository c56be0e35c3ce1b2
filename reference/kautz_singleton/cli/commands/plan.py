"""`ks-ref plan`."""

import click

from ...analysis.planner import RULES, plan
from ...analysis.prefix_model import STEP
from ...analysis.proved import bound_of_design
from ...basics.arguments import flip_probability, probability
from ...basics.printing import exact_or_bound, json_number
from ...designs.individual import IndividualTesting
from ...designs.prefix import PrefixDesign
from ...protocol.design_files import write_design
from ...protocol.design_json import design_to_json
from ..bounds import BY_THEOREM, best_bound, paper_line
from ..frame import json_option, print_json
from ..numbers import COUNT


@click.command("plan")
@click.option("--items", metavar="N", type=COUNT, required=True, help="Such as 500, 1e9 or 2^64.")
@click.option("--defectives", metavar="D", type=COUNT, required=True, help="How many defectives.")
@click.option("--error", metavar="E", required=True, help="The error probability to allow.")
@click.option("--noise", metavar="P", default="0", help="The probability that a test flips.")
@click.option(
    "--recursive", is_flag=True, help="Plan the paper's design that decodes without a scan."
)
@click.option(
    "--prefix", is_flag=True, help="Plan our design that decodes without a scan, in fewer tests."
)
@click.option(
    "--decode-seconds",
    metavar="S",
    help="With --prefix, the time to allow for a decoding. A longer time needs fewer tests.  "
    "[default: 0.1]",
)
@click.option(
    "--rule",
    type=click.Choice(RULES),
    default="certified",
    show_default=True,
    help="Search for the smallest design under the certified bound, or under the one that Coq "
    "proves, which we recommend; or take the parameters in the paper's theorems.",
)
@click.option("--max-pool-size", type=COUNT, help="The most items in one test.")
@click.option("--max-tests-per-item", type=COUNT, help="The most tests that one item joins.")
@click.option("-o", "--output", metavar="FILE", help="Save the design, with its threshold.")
@json_option
def command(
    items: int,
    defectives: int,
    error: str,
    noise: str,
    recursive: bool,
    prefix: bool,
    decode_seconds: str | None,
    rule: str,
    max_pool_size: int | None,
    max_tests_per_item: int | None,
    output: str | None,
    as_json: bool,
) -> None:
    """Choose the design with the fewest tests that provably meets an error target."""
    found = plan(
        items,
        defectives,
        error,
        noise=noise,
        recursive=recursive,
        rule=rule,
        max_pool_size=max_pool_size,
        max_tests_per_item=max_tests_per_item,
        prefix=prefix,
        decode_seconds=decode_seconds,
    )
    design, p = found.design, flip_probability(noise)
    if output is not None:
        cover = found.threshold == design.weight
        write_design(design, output, threshold=None if cover and not p else found.threshold)
    if as_json:
        print_json(
            {
                "design": design_to_json(design),
                "tests": design.tests,
                "threshold": found.threshold,
                "error_bound": json_number(found.error_bound, True),
                "failed_hypotheses": list(found.failed_hypotheses),
            }
        )
        return
    click.echo(f"Design: {design.describe()}")
    if isinstance(design, IndividualTesting):
        click.echo("Testing each item alone is no dearer than any pooled design that was searched.")
    if found.threshold is not None:
        click.echo(f"Threshold: {found.threshold} of an item's {design.weight} tests")
    if rule == "proved":
        click.echo(f"Probability of error: {exact_or_bound(found.error_bound, True)}, {BY_THEOREM}")
        return
    proved = bound_of_design(design, defectives, p, found.threshold)
    click.echo(f"Probability of error: {best_bound(found.error_bound, proved)}")
    if isinstance(design, PrefixDesign):
        seconds = float(design.decoding_steps(defectives, p) * STEP)
        click.echo(f"Time to decode: about {float(f'{seconds:.1g}'):g} s, by a model of the work")
    if rule == "paper":
        bounds = (bound for bound in (found.error_bound, proved) if bound is not None)
        if min(bounds) > probability("error", error):
            click.echo(
                "The target is not certified: the design misses it, or is too large to analyze."
            )
        click.echo(paper_line(design, defectives, p, found.threshold), nl=False)
        failed = "; ".join(found.failed_hypotheses) or "none"
        click.echo(f"Hypotheses that the theorem's parameters fail: {failed}")
        if "n ≤ q" in failed:
            click.echo("Where n ≤ q fails, q is raised until it holds.")
