"""Design files: a design's JSON, with a format number and perhaps a threshold."""

import json
import re
from dataclasses import dataclass

from ..api.design import Design, MatrixDesign
from ..api.inputs import InputError, integer, shown
from ..api.recursion import RecursiveDesign
from .atomic import write_text
from .design_json import JsonObject, design_from_json, design_to_json, json_object, parse_json
from .grid import LABEL_CHOICES
from .matrices import is_binary, read_matrix
from .source import MAX_MATRIX_BYTES, FilePath, opened

FORMAT = 1
_JSON_START = re.compile(r"^[\ufeff\s]*(\{.*)", re.MULTILINE)  # Lines above it are a title.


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


def read_design(
    path: FilePath,
    *,
    transpose: bool | None = None,
    labels: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> DesignFile:
    """Read a design file or a matrix file, or standard input for "-".

    `transpose` says whether a matrix's rows are items, and `labels` whether it has "none", a
    "header", labelled "rows" or "both". By default the file tells.
    """
    if labels is not None and labels not in LABEL_CHOICES:
        raise InputError(f"labels must be one of {', '.join(LABEL_CHOICES)}, not {shown(labels)}")
    with opened(path, MAX_MATRIX_BYTES, encoding) as source:
        start = None if is_binary(source) else _JSON_START.search(source.text().read(4096))
        if start is None:
            grid = read_matrix(source, transpose, labels, sheet)
            design = MatrixDesign(grid.cells)
            return DesignFile(design, None, grid.column_labels, grid.row_labels, (*source.notes,))
        if transpose or labels or sheet:
            raise InputError("--transpose, --labels and --matrix-sheet are for matrix files only")
        title, brace, rest = source.whole_text().partition(start[1])
        body = parse_json("\n" * title.count("\n") + brace + rest)
        return _from_document(json_object("a design file", body))


def _from_document(body: JsonObject) -> DesignFile:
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
    if isinstance(design, RecursiveDesign):
        raise InputError("a recursive design has a threshold in each level, and no other")
    return integer("threshold", threshold, 0, design.weight)
