"""Options that several commands of `ks-check` share."""

import os

import click

from kautz_singleton.basics.errors import InputError
from kautz_singleton.cli.numbers import COUNT


def _in_a_folder(_: click.Context, __: click.Parameter, path: str | None) -> str | None:
    """Refuse before the work what could not be written after it."""
    if path is not None and (
        os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or ".")
    ):
        trouble = "it is a folder" if os.path.isdir(path) else "its folder does not exist"
        raise InputError(f"cannot write {path}: {trouble}")
    return path


jobs_option = click.option("--jobs", type=COUNT, help="Local processes.  [default: one per core]")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
junit_option = click.option(
    "--junit", metavar="FILE", callback=_in_a_folder, help="Also write JUnit XML."
)
