"""`ks-ref serve`."""

import click

from ...protocol.server import serve


@click.command("serve")
def command() -> None:
    """Answer protocol requests, one JSON object a line, until the input ends."""
    serve()
