"""`ks-check figures`."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import TypeVar

import click

from kautz_singleton.basics.errors import missing_extra
from kautz_singleton.basics.progress import counted
from kautz_singleton.basics.writing import make_folder
from kautz_singleton.cli.frame import json_option, print_json
from kautz_singleton.cli.numbers import COUNT

from ...harness.parallel import workers
from ..options import jobs_option

T = TypeVar("T")


@click.command("figures")
@click.argument("folder", metavar="DIR")
@click.option(
    "--seed", type=COUNT, default=0, show_default=True, help="Seed for the trials and matrices."
)
@jobs_option
@json_option
def command(folder: str, seed: int, jobs: int | None, as_json: bool) -> None:
    """Draw the paper's experiments and ours as PNG files, each with its data as CSV."""
    if find_spec("matplotlib") is None:
        raise missing_extra("drawing figures", "figures")
    from ...experiments.figures import draw_all, tasks

    path, work = make_folder(folder), tasks(seed)
    with workers(jobs) as pool:
        names = draw_all(path, counted(pool.results(_run, work), "points", len(work)))
    if as_json:
        print_json({"files": [f"{name}.{suffix}" for name in names for suffix in ("png", "csv")]})
    else:
        click.echo(f"Wrote {', '.join(names)} to {folder}.")


def _run(task: tuple[str, Callable[[], T]]) -> tuple[str, T]:
    return task[0], task[1]()
