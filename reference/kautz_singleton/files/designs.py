"""Design files: a design's JSON, with a format number and perhaps a threshold."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from ..design_json import JsonObject, design_from_json, design_to_json, json_object, parse_json
from ..spec.design import Design
from ..spec.inputs import InputError, integer
from .atomic import write_text

FORMAT = 1


@dataclass(frozen=True)
class DesignFile:
    """A design as it was stored, with the threshold that it was planned for, if any."""

    design: Design
    threshold: int | None = None


def design_document(design: Design, threshold: int | None = None) -> JsonObject:
    """Return the object that a design file holds."""
    planned = {} if threshold is None else {"threshold": integer("threshold", threshold, 0)}
    return {"format": FORMAT, **design_to_json(design), **planned}


def write_design(
    design: Design, path: str | os.PathLike[str], *, threshold: int | None = None
) -> None:
    """Write a design file, atomically."""
    write_text(path, json.dumps(design_document(design, threshold)) + "\n")


def read_design(path: str | os.PathLike[str]) -> DesignFile:
    """Read a design file."""
    try:
        body = json_object("a design file", parse_json(Path(path).read_bytes()))
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    if (version := integer('"format"', body.pop("format", FORMAT), 1)) > FORMAT:
        raise InputError(f"the file has format {version}, newer than {FORMAT}: upgrade to read it")
    threshold = integer("threshold", body.pop("threshold"), 0) if "threshold" in body else None
    return DesignFile(design_from_json(body), threshold)
