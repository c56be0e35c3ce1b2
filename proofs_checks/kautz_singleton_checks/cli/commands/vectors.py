"""`ks-check vectors`."""

import click

from kautz_singleton import InputError
from kautz_singleton.basics.progress import counted
from kautz_singleton.basics.reading import MAX_OTHER_BYTES, opened
from kautz_singleton.basics.writing import make_folder
from kautz_singleton.cli.frame import json_option, print_json
from kautz_singleton.protocol.capabilities import Capabilities, capabilities_from_json
from kautz_singleton.protocol.json_values import json_object, parse_json

from ...oracle.run.stored import FORMAT
from ...oracle.run.vectors import STATIC_FAMILIES, static_cases, write_family
from ..verdicts import note_unknown


@click.command("vectors")
@click.argument("folder", metavar="DIR")
@click.option(
    "--capabilities",
    metavar="FILE",
    help="Write only the vectors that this result of hello allows.",
)
@json_option
def command(folder: str, capabilities: str | None, as_json: bool) -> None:
    """Write the static test vectors, as one JSON file for each kind of bug."""
    declared = None if capabilities is None else _declaration(capabilities)
    place = make_folder(folder)
    chosen = {name: static_cases(name, declared) for name in counted(STATIC_FAMILIES, "families")}
    if not (count := sum(map(len, chosen.values()))):
        raise InputError(f"{capabilities} allows none of the vectors")
    for name, cases in counted(chosen.items(), "files"):
        write_family(place, name, cases)  # An empty one too, so that no older file is left.
    if as_json:
        print_json({"format": FORMAT, "vectors": count, "files": [f"{n}.json" for n in chosen]})
    else:
        click.echo(f"Wrote {count} vectors in {len(chosen)} files to {folder}.")


def _declaration(path: str) -> Capabilities:
    """Read the result of hello, or the whole reply."""
    with opened(path, MAX_OTHER_BYTES, None) as source:
        body = json_object("the result of hello", parse_json(source.whole_text()))
        body = json_object('"result"', body.get("result", body))
        declared = capabilities_from_json(body)
    note_unknown(body)
    if declared.adjusts:
        click.echo("Note: vectors cannot be adjusted, so skip the designs that you lack.", err=True)
    return declared
