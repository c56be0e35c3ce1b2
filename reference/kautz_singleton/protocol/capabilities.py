"""What an implementation says that it can do, in its reply to `hello`."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, fields

from ..basics.arguments import integer
from ..basics.errors import InputError, shown
from ..designs.design import MAX_LAYERS
from .design_json import KINDS
from .json_values import JsonObject, decimal_string, json_list
from .requests import OPS, PROTOCOL, WIRE_DECODERS

FIELDS = ("prime", "binary", "extension")
POINTS = ("default", "any", "any-with-infinity")
MODULI = ("conway", "any")
OUTCOMES = ("any", "possible")
ITEM_LIMITS = ("max_items", "max_decode_items", "max_recursive_decode_items", "max_scan_items")
DEFAULT_DECODE_ITEMS = 10_000
DEFAULT_SCAN_ITEMS = 250_000


@dataclass(frozen=True)
class Capabilities:
    """The limits within which an implementation is asked. docs/protocol.md explains each.

    A limit that is None was not declared.
    """

    name: str
    ops: tuple[str, ...]
    designs: tuple[str, ...]
    decoders: tuple[str, ...]
    fields: tuple[str, ...]
    points: str
    moduli: str
    max_order: int
    max_layers: int
    max_items: int
    max_decode_items: int
    max_recursive_decode_items: int
    max_scan_items: int | None
    min_k: int | None
    max_k: int | None
    max_defectives: int | None
    max_tests: int | None
    max_cells: int | None
    validates: bool
    adjusts: bool
    outcomes: str
    empty_columns: bool

    @property
    def scan_limit(self) -> int:
        """The largest N at which any outcome may be sent."""
        scanned = DEFAULT_SCAN_ITEMS if self.max_scan_items is None else self.max_scan_items
        return min(scanned, self.max_decode_items, self.max_items)

    def to_json(self) -> JsonObject:
        """Return the result of `hello`, with every default spelled out."""
        body: JsonObject = {"protocol": PROTOCOL}
        for key, value in asdict(self).items():
            if value is not None:
                plain = list(value) if isinstance(value, tuple) else value
                body[key] = str(value) if key in ITEM_LIMITS else plain
        return body


KEYS = ("protocol", *(field.name for field in fields(Capabilities)))


def capabilities_from_json(body: Mapping[str, object]) -> Capabilities:
    """Read the result of `hello`. Keys that are not in KEYS are the caller's to report."""
    check_protocol(body.get("protocol"))
    if not isinstance(name := body.get("name"), str):
        raise InputError(f'"name" must be a string, not {shown(name)}')

    def flag(key: str, default: bool) -> bool:
        if not isinstance(value := body.get(key, default), bool):
            raise InputError(f'"{key}" must be true or false, not {shown(value)}')
        return value

    def some(key: str, known: Collection[str], default: Collection[str]) -> tuple[str, ...]:
        values = json_list(f'"{key}"', body.get(key, list(default)))
        return tuple(dict.fromkeys(_one(key, value, known) for value in values))

    def items(key: str, default: int) -> int:
        return decimal_string(f'"{key}"', body.get(key, str(default)))

    def limit(key: str) -> int | None:
        """Either form will do, since a limit on cells can be above 2^53."""
        if isinstance(value := body.get(key), str):
            return decimal_string(f'"{key}"', value)
        return None if value is None else integer(f'"{key}"', value, 0)

    scanned = limit("max_scan_items")
    decoded = items("max_decode_items", max(DEFAULT_DECODE_ITEMS, scanned or 0))
    return Capabilities(
        name=name,
        ops=some("ops", OPS, OPS),
        designs=some("designs", KINDS, ["kautz-singleton"]),
        decoders=some("decoders", WIRE_DECODERS, ["cover"]),
        fields=some("fields", FIELDS, FIELDS),
        points=_one("points", body.get("points", "any"), POINTS),
        moduli=_one("moduli", body.get("moduli", "any"), MODULI),
        max_order=integer('"max_order"', body.get("max_order", 2**16), 0),
        max_layers=integer('"max_layers"', body.get("max_layers", MAX_LAYERS), 0),
        max_items=items("max_items", 2**32),
        max_decode_items=decoded,
        max_recursive_decode_items=items("max_recursive_decode_items", decoded),
        max_scan_items=scanned,
        min_k=limit("min_k"),
        max_k=limit("max_k"),
        max_defectives=limit("max_defectives"),
        max_tests=limit("max_tests"),
        max_cells=limit("max_cells"),
        validates=flag("validates", False),
        adjusts=flag("adjusts", False),
        outcomes=_one("outcomes", body.get("outcomes", "any"), OUTCOMES),
        empty_columns=flag("empty_columns", True),
    )


def capabilities_from_python(given: Mapping[str, object]) -> Capabilities:
    """Read capabilities as a Python caller gives them, with integers and tuples."""
    body: JsonObject = {"protocol": PROTOCOL}
    for key, value in given.items():
        if key not in KEYS:
            raise InputError(f"unknown capability {shown(key)}: choose from {', '.join(KEYS)}")
        plain = list(value) if isinstance(value, tuple | set | frozenset) else value
        body[key] = str(value) if key in ITEM_LIMITS and value is not None else plain
    return capabilities_from_json(body)


def check_protocol(version: object) -> None:
    """Raise unless the other side speaks our version."""
    if type(version) is not int or version != PROTOCOL:
        raise InputError(f'"protocol" must be {PROTOCOL}, not {shown(version)}')


def _one(key: str, value: object, known: Collection[str]) -> str:
    if not isinstance(value, str) or value not in known:
        raise InputError(f'"{key}" takes {", ".join(known)}, not {shown(value)}')
    return value
