"""The arguments that name files and items, declared once for every command that takes them."""

from collections.abc import Callable, Sequence
from functools import wraps

import click

from ..basics.printing import printable
from ..basics.reading import name_of
from ..lab import LABEL_CHOICES, MatrixOptions, read_design_and_origin
from ..protocol.design_files import DesignFile

Command = Callable[..., None]


def design_argument(metavar: str = "DESIGN", counts: bool = False) -> Callable[[Command], Command]:
    """Add a design file or matrix file to a command, which receives `stored: DesignFile`.

    A command that `counts` items or tests receives `one_based` too. One that asks for click's
    object receives the matrix's `Origin`, or None for a design file.
    """
    counted = "tests and items" if counts else "the members in a design's lists"

    def decorate(function: Command) -> Command:
        @click.argument("design_path", metavar=metavar)
        @click.option(
            "--transpose/--no-transpose",
            default=None,
            help="A matrix's rows are items, or tests.  [default: by its labels, else tests]",
        )
        @click.option("--labels", type=click.Choice(LABEL_CHOICES), help="A matrix's labels.")
        @click.option(
            "--matrix-sheet", metavar="NAME", help="The sheet, or MATLAB variable, of the matrix."
        )
        @click.option(
            "--matrix-columns",
            metavar="POOL,SAMPLE",
            help="The columns of the pools and the samples, or that of a matrix's row labels.",
        )
        @click.option("--encoding", metavar="NAME", help="Of text that is not UTF-8 or UTF-16.")
        @click.option(
            "--one-based/--zero-based", default=None, help=f"Count {counted} from 1, or from 0."
        )
        @wraps(function)
        def with_design(
            design_path: str,
            transpose: bool | None,
            labels: str | None,
            matrix_sheet: str | None,
            matrix_columns: str | None,
            encoding: str | None,
            one_based: bool | None,
            **options: object,
        ) -> None:
            columns = names_in(matrix_columns)
            given = MatrixOptions(transpose, labels, matrix_sheet, one_based, columns)
            stored, origin = read_design_and_origin(design_path, given, encoding)
            click.get_current_context().obj = origin
            show_notes(design_path, stored.notes)
            function(stored=stored, **options, **({"one_based": one_based} if counts else {}))

        return with_design

    return decorate


def names_in(columns: str | None) -> list[str]:
    """Return the names in an option such as --columns Pool,Ct."""
    return [] if columns is None else [name.strip() for name in columns.split(",")]


def show_notes(path: str, notes: Sequence[str]) -> None:
    """Tell the user, in one line, how a file was read."""
    if notes:
        click.echo(f"Note: {name_of(path)}: {printable('; '.join(notes))}.", err=True)


def chosen_threshold(stored: DesignFile, threshold: int | None) -> int | None:
    """Return the threshold that was given, or else the one that the design was planned for."""
    return stored.threshold if threshold is None else threshold
