"""The DESIGN argument, which every command that takes one declares and reads in the same way."""

from collections.abc import Callable
from functools import wraps

import click

from ..files.designs import read_design


def design_argument(function: Callable[..., None]) -> Callable[..., None]:
    """Add DESIGN to a command, whose function receives it as `stored: DesignFile`."""

    @click.argument("design_path", metavar="DESIGN")
    @wraps(function)
    def with_design(design_path: str, **options: object) -> None:
        function(stored=read_design(design_path), **options)

    return with_design
