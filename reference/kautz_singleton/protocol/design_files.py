"""Design files: a design's JSON, with a format number and perhaps a threshold."""

import json
from dataclasses import dataclass

from ..basics.arguments import integer
from ..basics.errors import InputError
from ..basics.writing import FilePath, write_text
from ..designs.design import Design
from ..designs.levelled import LevelledDesign
from .design_json import design_from_json, design_to_json
from .json_values import JsonObject

FORMAT = 1


@dataclass(frozen=True)
class DesignFile:
    """A design, with what else its file held, and notes on how the file was read."""

    design: Design
    threshold: int | None = None
    item_labels: tuple[str, ...] | None = None
    test_labels: tuple[str, ...] | None = None
    notes: tuple[str, ...] = ()


def design_document(design: Design, threshold: int | None = None) -> JsonObject:
    """Return the object that a design file holds."""
    body = design_to_json(design)
    planned = {} if threshold is None else {"threshold": _threshold(design, threshold)}
    return {"format": FORMAT, **body, **planned}


def write_design(design: Design, path: FilePath, *, threshold: int | None = None) -> None:
    """Write a design file, atomically. `ks-ref decode` uses its threshold, if it has one."""
    write_text(path, json.dumps(design_document(design, threshold)) + "\n")


def from_document(body: JsonObject) -> DesignFile:
    """Return what a design file's object holds."""
    if (version := integer('"format"', body.pop("format", FORMAT), 1)) > FORMAT:
        raise InputError(
            f"the file has format {version}, and this release reads format {FORMAT}: "
            "it needs a newer kautz-singleton"
        )
    design = design_from_json({key: body[key] for key in body if key != "threshold"})
    return DesignFile(
        design, _threshold(design, body["threshold"]) if "threshold" in body else None
    )


def _threshold(design: Design, threshold: object) -> int:
    if isinstance(design, LevelledDesign):
        raise InputError(f"a {design.kind} design has a threshold in each level, and no other")
    return integer("threshold", threshold, 0, design.weight)
