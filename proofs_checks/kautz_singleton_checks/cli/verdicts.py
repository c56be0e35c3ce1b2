"""What the oracle's commands share. One that is stopped still reports what it found."""

import signal
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NoReturn

import click

from kautz_singleton.basics.errors import shown
from kautz_singleton.cli.statuses import OUR_FAULT, STOPS, end
from kautz_singleton.protocol.capabilities import KEYS

from ..oracle.run.confirm import OracleFault
from ..oracle.run.findings import Report


@contextmanager
def until_interrupted(report: Report) -> Iterator[None]:
    """Let the first signal end the block. `timeout` sends two, and the second must not matter."""
    stops = [stop for stop in (signal.SIGINT, *STOPS) if signal.getsignal(stop) != signal.SIG_IGN]

    def interrupt(*_: object) -> NoReturn:
        for stop in stops:
            signal.signal(stop, lambda *_: None)
        raise KeyboardInterrupt

    previous = {stop: signal.signal(stop, interrupt) for stop in stops}
    restore = click.get_current_context().call_on_close
    restore(lambda: [signal.signal(stop, handler) for stop, handler in previous.items()])
    try:
        yield
    except KeyboardInterrupt:
        report.interrupted = True
    except OracleFault as fault:
        end(OUR_FAULT, f"Error: {fault}")


def note_unknown(keys: Iterable[str]) -> None:
    """Tell the user of each key in a declaration that is no capability."""
    for key in (key for key in keys if key not in KEYS):
        click.echo(f"Note: the capability {shown(key)} is unknown, and is ignored.", err=True)


def end_with(report: Report) -> None:
    """End with the status that a report calls for."""
    if report.interrupted:
        raise KeyboardInterrupt
    if report.failures:
        raise SystemExit(1)
