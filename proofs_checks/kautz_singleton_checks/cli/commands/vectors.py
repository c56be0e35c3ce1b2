"""`ks-check vectors`."""

import click

from kautz_singleton.basics.progress import counted
from kautz_singleton.basics.writing import make_folder
from kautz_singleton.cli.frame import json_option, print_json

from ...oracle.run.vectors import FORMAT, STATIC_FAMILIES, write_vectors


@click.command("vectors")
@click.argument("folder", metavar="DIR")
@json_option
def command(folder: str, as_json: bool) -> None:
    """Write the static test vectors, as one JSON file for each kind of bug."""
    count = write_vectors(make_folder(folder), counted(STATIC_FAMILIES, "files"))
    if as_json:
        files = [f"{name}.json" for name in STATIC_FAMILIES]
        print_json({"format": FORMAT, "vectors": count, "files": files})
    else:
        click.echo(f"Wrote {count} vectors in {len(STATIC_FAMILIES)} files to {folder}.")
