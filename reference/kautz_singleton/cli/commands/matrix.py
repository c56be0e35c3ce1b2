"""`ks-ref matrix`."""

import click

from ...lab import matrix_lines, write_matrix
from ...protocol.design_files import DesignFile
from ..frame import json_option, print_json
from ..sources import design_argument


@click.command("matrix")
@design_argument()
@click.option(
    "-o", "--output", metavar="FILE", help="A .csv, .tsv, .txt, .xlsx, .npy or .mtx file."
)
@json_option
def command(stored: DesignFile, output: str | None, as_json: bool) -> None:
    """Write a design's 0/1 matrix, as tests by items.

    To standard output, it is plain CSV with no header.
    """
    design = stored.design
    result: dict[str, object] = {"tests": design.tests, "items": str(design.items)}
    if output is not None and output != "-":
        write_matrix(stored, output)
    elif as_json:
        result["rows"] = [line[:-1:2].decode() for line in matrix_lines(design.matrix())]
    else:
        for line in matrix_lines(design.matrix()):
            click.echo(line, nl=False)
    if as_json:
        print_json(result)
