"""`ks-check impl`."""

import json
import tempfile
from collections.abc import Iterable
from pathlib import Path

import click

from kautz_singleton import InputError
from kautz_singleton.api.inputs import shown
from kautz_singleton.cli.frame import json_option, print_json, progress
from kautz_singleton.cli.numbers import COUNT
from kautz_singleton.cli.statuses import OUR_FAULT, end
from kautz_singleton.files.design_json import json_list, parse_json
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.requests import OPS

from ...harness.junit import write_junit
from ...harness.timing import checked_timeout
from ...oracle.cases import Case
from ...oracle.child import Child
from ...oracle.confirm import OracleFault
from ...oracle.judge import DEFAULT_TIMEOUT, Failure, families, judge
from ...oracle.report import as_json as report_json
from ...oracle.report import junit_entries, text
from ...oracle.scope import allows
from ...oracle.vectors import case_from_json, case_to_json, read_vectors
from ..options import junit_option

LONGEST_REPLAY = 20_000


@click.command("impl", context_settings={"allow_interspersed_args": False})
@click.argument("words", metavar="-- COMMAND...", nargs=-1, required=True)
@click.option("--seed", type=COUNT, default=0, show_default=True, help="For the random cases.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=float,
    default=DEFAULT_TIMEOUT,
    show_default=True,
    help="For each reply.",
)
@click.option("--deep", is_flag=True, help="Larger sweeps, and ten times the random cases.")
@click.option("--vectors", metavar="DIR", help="Ask these stored vectors, and nothing else.")
@click.option("--replay", metavar="JSON", help="Ask only this, as printed with a failure.")
@junit_option
@json_option
def command(
    words: tuple[str, ...],
    seed: int,
    timeout: float,
    deep: bool,
    vectors: str | None,
    replay: str | None,
    junit: str | None,
    as_json: bool,
) -> None:
    """Run COMMAND, which speaks the protocol, and compare its answers with the reference."""
    if deep + (vectors is not None) + (replay is not None) > 1:
        raise InputError("give at most one of --deep, --vectors and --replay")
    stored = None if vectors is None else list(read_vectors(Path(vectors)))
    if replay is not None:
        stored = [case_from_json(v, "replay") for v in json_list("--replay", parse_json(replay))]

    def cases(declared: Capabilities) -> Iterable[Case]:
        if stored is None:
            return progress(families(seed, deep)(declared), "cases")
        return progress((case for case in stored if _askable(declared, case)), "cases")

    def replay_command(failure: Failure) -> list[str]:
        again = (
            ["--seed", str(seed), *["--deep"] * deep] if vectors is None else ["--vectors", vectors]
        )
        if failure.case and failure.reproducible:
            bodies = [case_to_json(case) for case in (*failure.earlier, failure.case)]
            argument = json.dumps(bodies, separators=(",", ":"))
            again = ["--replay", argument] if len(argument) <= LONGEST_REPLAY else again
        again += [] if timeout == DEFAULT_TIMEOUT else ["--timeout", f"{timeout:g}"]
        return ["ks-check", "impl", *again, "--", *words]

    from hypothesis.configuration import set_hypothesis_home_dir

    with tempfile.TemporaryDirectory() as scratch, Child(words, checked_timeout(timeout)) as child:
        set_hypothesis_home_dir(scratch)  # Or it leaves a folder in the user's own.
        try:
            report = judge(child, cases, explain=stored is None)
        except OracleFault as fault:
            if stored is not None:
                raise InputError(f"a stored answer is wrong: {fault.details}") from None
            end(OUR_FAULT, f"Error: {fault}")
        finally:
            set_hypothesis_home_dir(None)
    if stored is not None:
        report.only = "the replayed requests" if vectors is None else "the vectors that it declares"
    for key in child.unknown_keys:
        click.echo(f"Note: the capability {shown(key)} is unknown, and is ignored.", err=True)
    if as_json:
        print_json({**report_json(report, replay_command), "seed": seed})
    else:
        click.echo(text(report, replay_command))
    if junit is not None:
        write_junit(junit, "ks-check impl", junit_entries(report, replay_command))
    if report.failures:
        raise SystemExit(1)


def _askable(declared: Capabilities, case: Case) -> bool:
    if not case.invalid:
        return allows(declared, case.request)
    wire = case.wire_request()
    offered = wire.get("op") in declared.ops or wire.get("op") not in OPS
    return declared.validates and offered and wire.get("decoder") in (None, *declared.decoders)
