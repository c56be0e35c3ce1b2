"""`ks-check impl`."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import click

import kautz_singleton as ks
from kautz_singleton import InputError
from kautz_singleton.basics.progress import counted
from kautz_singleton.cli.frame import json_option, print_json
from kautz_singleton.cli.numbers import COUNT

from ...harness.junit import write_junit
from ...harness.timing import checked_timeout
from ...oracle.cases.case import Case
from ...oracle.explain.replays import replays
from ...oracle.explain.report import Replay, junit_entries, text
from ...oracle.explain.report import as_json as report_json
from ...oracle.run.child import Child
from ...oracle.run.choosing import Run
from ...oracle.run.confirm import OracleFault
from ...oracle.run.findings import Report
from ...oracle.run.judge import DEFAULT_REPLY_SECONDS
from ...oracle.run.stored import read_replay, read_vectors
from ..options import junit_option
from ..verdicts import end_with, note_unknown, until_interrupted

SAVING_SECONDS = 5
NOT_ASKED = (
    "The reference was not asked: the stored answers were taken as right. "
    "To check answers that your own code gave, use `ks-check log`."
)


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
@click.option(
    "--within",
    metavar="SECONDS",
    type=float,
    help="Share this time among the families, and cut the run short when it is up.",
)
@click.option(
    "--only",
    metavar="PATTERN",
    multiple=True,
    help="Ask only this operation, decoder or family. It takes * and can be repeated.",
)
@click.option(
    "--design",
    "designs",
    metavar="FILE",
    multiple=True,
    help="Spend the whole run on this design. It can be repeated.",
)
@click.option("--vectors", metavar="DIR", help="Ask these stored vectors, and nothing else.")
@click.option(
    "--replay",
    metavar="JSON",
    help="Ask only these requests: your own, or those that a report gives. It may name a file.",
)
@junit_option
@json_option
def command(
    words: tuple[str, ...],
    seed: int,
    timeout: float,
    deep: bool,
    seconds: float | None,
    within: float | None,
    only: tuple[str, ...],
    designs: tuple[str, ...],
    vectors: str | None,
    replay: str | None,
    junit: str | None,
    as_json: bool,
) -> None:
    """Run COMMAND, which speaks the protocol, and compare its answers with the reference."""
    chosen = {"--design": designs, "--vectors": [vectors], "--replay": [replay], "--only": only}
    flags = [(flag, value) for flag in chosen for value in chosen[flag] if value is not None]
    others = {"--deep": deep or None, "--for": seconds, "--within": within}
    _refuse_clashes({flag for flag, _ in flags} | {f for f in others if others[f] is not None})
    seconds = 0 if seconds is None else checked_timeout(seconds, "--for")
    within = None if within is None else checked_timeout(within, "--within")
    stored = None if vectors is None else list(read_vectors(Path(vectors)))
    replayed, is_on_trust = ([], stored is not None) if replay is None else read_replay(replay)
    run = Run(seed, deep, only, within, list(map(_design, designs)), stored, replayed)
    report = run.report
    report.caveats += [NOT_ASKED] if is_on_trust else []

    def whole_run() -> list[str]:
        drawn = ["--seed", str(report.seeds[-1])] if report.seeds else []
        return [*drawn, *(["--deep"] if deep else []), *(word for pair in flags for word in pair)]

    waiting = [] if timeout == DEFAULT_REPLY_SECONDS else ["--timeout", f"{timeout:g}"]
    replay_command = replays(whole_run, [*waiting, "--", *words])

    child, save = Child(words, checked_timeout(timeout)), _keeps_up(junit, report, replay_command)

    def watched(cases: Iterable[Case]) -> Iterator[Case]:
        for case in counted(cases, "cases"):
            save()
            yield case

    save()  # The file of an earlier run may be green.
    with until_interrupted(report), child:
        try:
            run.judge(child, seconds, watched)
        except OracleFault as fault:
            if not is_on_trust:
                raise
            raise InputError(f"a stored answer is wrong: {fault.details}") from None
    note_unknown(child.keys)
    try:
        if as_json:
            seed = (report.seeds or [seed])[-1] if report.failures else seed
            print_json({**report_json(report, replay_command), "seed": seed, "seeds": report.seeds})
        else:
            click.echo(text(report, replay_command))
    finally:  # Ctrl-C may have ended the reader of our output too.
        if junit is not None:
            _write_junit(junit, report, replay_command)
    end_with(report)


def _refuse_clashes(given: set[str]) -> None:
    clashes = {
        "--replay": ["--vectors", "--design", "--deep", "--for", "--within", "--only"],
        "--vectors": ["--design", "--deep", "--for"],
        "--within": ["--for"],
    }
    for flag in given & clashes.keys():
        for other in given.intersection(clashes[flag]):
            raise InputError(f"{other} cannot go with {flag}")


def _design(path: str) -> ks.DesignFile:
    from kautz_singleton.cli.sources import show_notes  # It loads the readers of files.

    given = ks.read_design(path)
    show_notes(path, given.notes)
    return given


def _write_junit(path: str, report: Report, replay: Replay) -> None:
    properties = {"complete": str(report.complete).lower()}
    entries = junit_entries(report, replay)
    write_junit(path, "ks-check impl", entries, properties, text(report, replay))


def _keeps_up(path: str | None, report: Report, replay: Replay) -> Callable[[], None]:
    """Return what keeps an ordinary JUnit file up to date: SIGKILL leaves no time to write one."""
    if path is None or os.path.islink(path) or (os.path.exists(path) and not os.path.isfile(path)):
        return lambda: None
    due, failures = 0.0, 0

    def save() -> None:
        nonlocal due, failures
        if time.monotonic() > due or len(report.failures) > failures:
            with suppress(InputError):  # The last write will say what is wrong.
                _write_junit(path, replace(report, interrupted=True), replay)
            due, failures = time.monotonic() + SAVING_SECONDS, len(report.failures)

    return save
