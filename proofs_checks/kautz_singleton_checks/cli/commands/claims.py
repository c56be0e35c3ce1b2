"""`ks-check claims`."""

import re
from importlib.util import find_spec

import click

from kautz_singleton import InputError
from kautz_singleton.basics.errors import missing_extra, shown
from kautz_singleton.basics.progress import counted
from kautz_singleton.basics.writing import make_folder, write_text
from kautz_singleton.cli.frame import json_option, print_json

from ...harness.junit import write_junit
from ...harness.parallel import WorkerLost, workers
from ...harness.timing import checked_timeout
from ..options import jobs_option, junit_option, scheduler_option


@click.command("claims")
@click.option("--deep", is_flag=True, help="Check larger ranges.")
@click.option(
    "--only",
    metavar="NAME",
    multiple=True,
    help="Check only this claim, or those of a place such as 'Lemma 1'. * is a wildcard.",
)
@click.option(
    "--at",
    metavar="q=Q,k=K",
    help="Check the four families at your parameters, and print the numbers. Some take n and d.",
)
@click.option("--list", "listing", is_flag=True, help="List the claims, and check nothing.")
@click.option(
    "--shard", metavar="I/N", default="1/1", help="Split the claims N ways, and check part I."
)
@click.option("--smt2", metavar="DIR", help="Export every solver query as SMT-LIB.")
@click.option("--second-solver", is_flag=True, help="Have cvc5 confirm every query.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    default=300.0,
    show_default=True,
    help="The time limit for each solver query.",
)
@jobs_option
@scheduler_option
@junit_option
@json_option
def command(
    deep: bool,
    only: tuple[str, ...],
    at: str | None,
    listing: bool,
    shard: str,
    smt2: str | None,
    second_solver: bool,
    timeout: float,
    jobs: int | None,
    scheduler: str | None,
    junit: str | None,
    as_json: bool,
) -> None:
    """Check the paper's proofs step by step, and refute each claim's false twin."""
    from ...claims import CLAIMS, choosing, report, runner

    parameters = () if at is None else _parameters(at)
    named = choosing.named(only)
    kept = choosing.taking(named, parameters)
    names = choosing.in_shard(kept, shard)
    if only and (left_out := [name for name in named if name not in kept]):
        click.echo(f"Left out, as they take no such parameters: {', '.join(left_out)}", err=True)
    if listing:
        if as_json:
            print_json({"claims": [report.claim_json(CLAIMS[name]) for name in names]})
        else:
            click.echo("\n".join(f"{name:<28}{CLAIMS[name].statement}" for name in names))
        return
    if second_solver and scheduler is None and find_spec("cvc5") is None:
        raise missing_extra("--second-solver", "cvc5")
    if deep and parameters:
        raise InputError("--deep and --at both choose the range: give only one of them")
    folder = None if smt2 is None else make_folder(smt2)
    tasks = [
        runner.Task(name, number, deep, checked_timeout(timeout), second_solver, parameters)
        for name in names
        for number in range(len(runner.steps_of(name, deep, parameters)))
    ]
    done = []
    with workers(jobs, scheduler) as pool:
        try:
            for result in counted(pool.results(runner.run_step, tasks), "steps", len(tasks)):
                done.append(result)
                for name, script in result.scripts.items() if folder else ():
                    write_text(f"{folder}/{name}", script)
        except WorkerLost as lost:
            lost.show()
    results, versions = runner.collect(tasks, done), report.versions(second_solver)
    if as_json:
        claims = [report.result_json(result) for result in results]
        print_json(
            {"deep": deep, "at": dict(parameters) or None, "versions": versions, "claims": claims}
        )
    else:
        click.echo(report.text(results, second_solver))
    if junit is not None:
        write_junit(junit, "ks-check claims", report.junit_entries(results), versions)
    if any(result.status != "holds" for result in results):
        raise SystemExit(1)


def _parameters(text: str) -> tuple[tuple[str, int], ...]:
    matches = [re.fullmatch(r" *([a-zA-Z]+) *= *([0-9]{1,9}) *", part) for part in text.split(",")]
    found = {match[1]: int(match[2]) for match in matches if match}
    if len(found) < len(matches):
        raise InputError(
            f"--at takes each name once, with a whole number, as in q=7,k=3: not {shown(text)}"
        )
    return tuple(found.items())
