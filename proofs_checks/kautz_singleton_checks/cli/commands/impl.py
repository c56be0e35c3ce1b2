"""`ks-check impl`."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import click

from kautz_singleton import InputError
from kautz_singleton.basics.errors import shown
from kautz_singleton.basics.progress import counted
from kautz_singleton.cli.frame import json_option, print_json
from kautz_singleton.cli.numbers import COUNT
from kautz_singleton.cli.statuses import OUR_FAULT, end

from ...harness.junit import write_junit
from ...harness.timing import checked_timeout
from ...oracle.explain.report import as_json as report_json
from ...oracle.explain.report import junit_entries, text
from ...oracle.run.child import Child
from ...oracle.run.confirm import OracleFault
from ...oracle.run.findings import Failure
from ...oracle.run.judge import DEFAULT_REPLY_SECONDS, Cases, families, judge, judge_for
from ...oracle.run.vectors import is_askable, read_replay, read_vectors, replay_argument
from ..options import junit_option


@click.command("impl", context_settings={"allow_interspersed_args": False})
@click.argument("words", metavar="-- COMMAND...", nargs=-1, required=True)
@click.option("--seed", type=COUNT, default=0, show_default=True, help="Seed for the random cases.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=float,
    default=DEFAULT_REPLY_SECONDS,
    show_default=True,
    help="The time limit for each reply.",
)
@click.option(
    "--deep", is_flag=True, help="Sweep larger designs, and draw ten times as many random cases."
)
@click.option(
    "--for",
    "seconds",
    metavar="SECONDS",
    type=float,
    help="After --seed, go on with fresh seeds until a failure, or until this time is up.",
)
@click.option("--vectors", metavar="DIR", help="Ask these stored vectors, and nothing else.")
@click.option(
    "--replay",
    metavar="JSON",
    help="Only repeat a failure, from the JSON or the file that its report gives.",
)
@junit_option
@json_option
def command(
    words: tuple[str, ...],
    seed: int,
    timeout: float,
    deep: bool,
    seconds: float | None,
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
        stored = read_replay(replay)
    if seconds is not None and stored is not None:
        raise InputError("--for draws new cases, so it cannot go with --vectors or --replay")
    seconds = 0 if seconds is None else checked_timeout(seconds, "--for")

    def cases(drawn: int) -> Cases:
        if stored is None:
            return lambda declared: counted(families(drawn, deep, drawn != seed)(declared), "cases")
        return lambda declared: counted((c for c in stored if is_askable(declared, c)), "cases")

    with Child(words, checked_timeout(timeout)) as child:
        try:
            if stored is None:
                report = judge_for(seconds, child, cases, seed)
            else:
                report = judge(child, cases(seed), explain=False)
        except OracleFault as fault:
            if stored is not None:
                raise InputError(f"a stored answer is wrong: {fault.details}") from None
            end(OUR_FAULT, f"Error: {fault}")
    if stored is not None:
        report.only = "the replayed requests" if vectors is None else "the vectors that it declares"
    seed = (report.seeds or [seed])[-1] if report.failures else seed
    whole_run = ["--seed", str(seed), "--deep"] if deep else ["--seed", str(seed)]
    if stored is not None:
        whole_run = ["--vectors", vectors] if vectors is not None else ["--replay", str(replay)]
    replay_command = _replays(whole_run, timeout, words)
    for key in child.unknown_keys:
        click.echo(f"Note: the capability {shown(key)} is unknown, and is ignored.", err=True)
    if as_json:
        print_json({**report_json(report, replay_command), "seed": seed, "seeds": report.seeds})
    else:
        click.echo(text(report, replay_command))
    if junit is not None:
        write_junit(junit, "ks-check impl", junit_entries(report, replay_command))
    if report.failures:
        raise SystemExit(1)


def _replays(
    whole_run: list[str], timeout: float, words: tuple[str, ...]
) -> Callable[[Failure], list[str]]:
    """Return what gives a failure its command. It remembers each, since that may write a file."""
    waiting = [] if timeout == DEFAULT_REPLY_SECONDS else ["--timeout", f"{timeout:g}"]
    made: dict[int, list[str]] = {}

    def asking_again(failure: Failure) -> list[str]:
        if failure.case and failure.reproducible and whole_run[0] != "--replay":
            with suppress(OSError, InputError):  # A full disk must not lose the report.
                return ["--replay", replay_argument([*failure.earlier, failure.case])]
        return whole_run

    def replay_command(failure: Failure) -> list[str]:
        if id(failure) not in made:
            made[id(failure)] = ["ks-check", "impl", *asking_again(failure), *waiting, "--", *words]
        return made[id(failure)]

    return replay_command
