"""What both programs share: finding a command, running it, and JSON output."""

import atexit
import gc
import io
import json
import sys
from collections.abc import Mapping
from importlib import import_module
from types import ModuleType

import click

from ..basics.progress import showing
from .statuses import exit_statuses

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


class Program(click.Group):
    """A group whose commands are modules of a package, each imported only when it is used."""

    package: ModuleType

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.package.SUMMARIES)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(self.package.SUMMARIES.items()))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{self.package.__name__}.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        # click takes its suggestions for a mistyped name from `commands`.
        self.commands = {name: click.Command(name) for name in self.list_commands(ctx)}
        return super().resolve_command(ctx, args)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with exit_statuses():  # --help and --version are printed here.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        # Importing numba makes many lasting objects. Collecting among them, then and
        # at exit, would take a third of a short command's time.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
        # Reports use the paper's symbols, which a legacy code page may lack.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        with exit_statuses(), showing():
            return super().invoke(ctx)


def program(name: str, package: ModuleType, summary: str) -> click.Group:
    """Return the command group of a program."""
    group = Program(name, help=summary, context_settings={"help_option_names": ["-h", "--help"]})
    group.package = package
    click.version_option(package_name="kautz-singleton", prog_name=name)(group)
    return group


def print_json(result: Mapping[str, object]) -> None:
    """Print the one object that `--json` promises."""
    click.echo(json.dumps(result, allow_nan=False))
