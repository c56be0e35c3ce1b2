"""`ks-check matrix`."""

import click

from kautz_singleton import DesignFile, read_design
from kautz_singleton.cli.frame import json_option, print_json
from kautz_singleton.cli.sources import design_argument, show_notes
from kautz_singleton.lab import Origin

from ...harness.timing import checked_timeout


@click.command("matrix")
@design_argument("FILE", counts=True)
@click.option("--against", metavar="DESIGN", help="List the cells that differ from this design.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    default=60.0,
    show_default=True,
    help="The time limit for finding the disjunctness.",
)
@json_option
@click.pass_obj
def command(
    origin: Origin | None,
    /,
    stored: DesignFile,
    against: str | None,
    timeout: float,
    one_based: bool | None,
    as_json: bool,
) -> None:
    """Audit a matrix: its weights, overlaps and disjunctness, and which design it is, if any.

    The status is 1 if the disjunctness is not settled, or a cell differs from --against.
    """
    from ...audit.report import Audit

    other = None if against is None else read_design(against, one_based=one_based)
    if against and other:
        show_notes(against, other.notes)
    audit = Audit(stored, origin.other_way if origin else None, int(bool(one_based)), {}, [])
    audit.run(checked_timeout(timeout), other.design if other else None)
    if as_json:
        print_json(audit.json)
    else:
        click.echo("\n".join(audit.lines))
    if not audit.passed:
        raise SystemExit(1)
