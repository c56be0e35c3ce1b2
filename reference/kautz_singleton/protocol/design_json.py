"""A design as JSON, the same on disk and on the wire. Nothing is left to a default."""

from functools import singledispatch

import numpy as np

from ..basics.arguments import indices, integer
from ..basics.errors import InputError, shown
from ..basics.limits import within_limit
from ..designs.design import MAX_CELLS, Design, checked
from ..designs.field import CheckedField
from ..designs.individual import IndividualTesting
from ..designs.kautz_singleton import KautzSingleton
from ..designs.matrix import MatrixDesign
from ..designs.prefix import PrefixDesign
from ..designs.recursive import Level, RecursiveDesign
from ..spec.construction import INFINITY, Point
from .json_values import JsonObject, check_keys, decimal_string, json_list, json_object


def design_to_json(design: Design) -> JsonObject:
    """Return a design as an object for `json.dumps`.

    >>> design_to_json(KautzSingleton(q=5, k=2, n=3))
    {'kind': 'kautz-singleton', 'q': 5, 'k': 2, 'points': [0, 1, 2], 'items': '25'}
    """
    return {**_written(checked(design)), "items": str(design.items)}


def design_from_json(value: object) -> Design:
    """Return the design that a parsed JSON object describes, or raise `InputError`."""
    body = json_object("a design", value)
    kind = body.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        kinds = ", ".join(KINDS)
        raise InputError(f'a design\'s "kind" must be one of {kinds}, not {shown(kind)}')
    design = KINDS[kind](body)
    if design.items != decimal_string('"items"', body["items"]):
        raise InputError(f'"items" is {shown(body["items"])}, but the design has {design.items}')
    return design


@singledispatch
def _written(design: Design) -> JsonObject:
    """Each kind below has its own form. Any other design is written out as a matrix."""
    columns = [np.flatnonzero(column).tolist() for column in design.matrix().T]
    return {"kind": "matrix", "tests": design.tests, "columns": columns}


def _matrix(body: JsonObject) -> Design:
    check_keys("the design", body, ("kind", "tests", "columns", "items"))
    tests, columns = integer("t =", body["tests"], 1), json_list('"columns"', body["columns"])
    within_limit("the number of cells in the matrix", tests * max(1, len(columns)), MAX_CELLS)
    matrix = np.zeros((len(columns), tests), dtype=np.bool_)
    for item, column in enumerate(columns):
        matrix[item, indices("test", json_list(f"column {item}", column), tests)] = True
    return MatrixDesign(matrix.T)


@_written.register
def _(design: KautzSingleton) -> JsonObject:
    field = _written_field(design.code.field)
    return {"kind": "kautz-singleton", **field, "k": design.k, "points": list(design.points)}


def _kautz_singleton(body: JsonObject) -> Design:
    check_keys("the design", body, ("kind", "q", "k", "points", "items"), ("modulus",))
    points: list[Point] = [
        INFINITY if point == INFINITY else integer("evaluation point", point, 0)
        for point in json_list('"points"', body["points"])
    ]
    (q, modulus), k = _field(body), integer("k =", body["k"], 1)
    items = decimal_string('"items"', body["items"])
    return KautzSingleton(q, k, len(points), items=items, points=points, modulus=modulus)


@_written.register
def _(design: IndividualTesting) -> JsonObject:
    return {"kind": "individual", "repeats": design.repeats}


def _individual(body: JsonObject) -> Design:
    check_keys("the design", body, ("kind", "repeats", "items"))
    items = decimal_string('"items"', body["items"])
    return IndividualTesting(items, integer("repeats", body["repeats"], 1))


@_written.register
def _(design: RecursiveDesign) -> JsonObject:
    levels = [
        {"design": design_to_json(level.design), "threshold": level.threshold}
        for level in design.levels
    ]
    return {"kind": "recursive", "max_defectives": design.max_defectives, "levels": levels}


def _recursive(body: JsonObject) -> Design:
    check_keys("the design", body, ("kind", "max_defectives", "levels", "items"))
    levels = []
    for number, value in enumerate(json_list('"levels"', body["levels"])):
        level = json_object(f"level {number}", value)
        check_keys(f"level {number}", level, ("design", "threshold"))
        inner = json_object(f"the design of level {number}", level["design"])
        design = None if inner.get("kind") == "recursive" else design_from_json(inner)
        if not isinstance(design, KautzSingleton | IndividualTesting):
            raise InputError(f"level {number} must be of kind kautz-singleton or individual")
        levels.append(Level(design, integer("threshold", level["threshold"], 0)))
    return RecursiveDesign(integer("max_defectives", body["max_defectives"], 1), levels)


@_written.register
def _(design: PrefixDesign) -> JsonObject:
    field, levels = _written_field(design.field), [level._asdict() for level in design.levels]
    return {"kind": "prefix", "max_defectives": design.max_defectives, **field, "levels": levels}


def _prefix(body: JsonObject) -> Design:
    check_keys("the design", body, ("kind", "max_defectives", "q", "levels", "items"), ("modulus",))
    levels = []
    for number, value in enumerate(json_list('"levels"', body["levels"])):
        level, keys = json_object(f"level {number}", value), ("k", "n", "threshold")
        check_keys(f"level {number}", level, keys)
        k, n, threshold = (integer(f'in level {number}, "{key}"', level[key], 0) for key in keys)
        levels.append((k, n, threshold))
    (q, modulus), d = _field(body), integer("max_defectives", body["max_defectives"], 1)
    items = decimal_string('"items"', body["items"])
    return PrefixDesign(d, q, levels, items=items, modulus=modulus)


def _written_field(field: CheckedField) -> JsonObject:
    return {"q": field.q, **({"modulus": list(field.modulus)} if field.modulus else {})}


def _field(body: JsonObject) -> tuple[int, list[int] | None]:
    """Return q and the modulus, which only a prime field may leave out."""
    q = integer("q =", body["q"], 2)
    if "modulus" in body:
        coefficients = json_list('"modulus"', body["modulus"])
        return q, [integer("modulus coefficient", value, 0) for value in coefficients]
    if usual := CheckedField(q).modulus:
        raise InputError(
            f'the design lacks "modulus", which GF({q}) needs; '
            f"the Conway polynomial is {list(usual)}"
        )
    return q, None


# Each kind's reader.
KINDS = {
    "kautz-singleton": _kautz_singleton,
    "individual": _individual,
    "recursive": _recursive,
    "matrix": _matrix,
    "prefix": _prefix,
}
