"""Strict JSON, and checks on the values in it."""

import json
import math
from collections.abc import Collection, Mapping

from ..basics.arguments import MAX_ITEMS
from ..basics.errors import InputError, LimitError, shown
from ..basics.limits import within_limit

JsonObject = dict[str, object]

MAX_DIGITS = len(str(MAX_ITEMS))


def parse_json(text: str | bytes) -> object:
    """Parse strict JSON: no NaN, and no key twice in an object."""
    try:
        return json.loads(
            text, object_pairs_hook=_without_repeats, parse_constant=_finite, parse_float=_finite
        )
    except InputError:
        raise
    except RecursionError:
        raise LimitError("the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"not valid JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> JsonObject:
    body: JsonObject = {}
    for key, value in pairs:
        if key in body:
            raise InputError(f"the JSON key {shown(key)} is repeated")
        body[key] = value
    return body


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise InputError(f"not valid JSON: {shown(text)} is not a number, or is too large")
    return int(number) if number.is_integer() and abs(number) < 2**53 else number  # 5.0 is 5.


def json_object(name: str, value: object) -> JsonObject:
    """Return `value`, which must be a JSON object."""
    if not isinstance(value, dict):
        raise InputError(f"{name} must be a JSON object, not {shown(value)}")
    return value


def json_list(name: str, value: object) -> list[object]:
    """Return `value`, which must be a JSON array."""
    if not isinstance(value, list):
        raise InputError(f"{name} must be a JSON array, not {shown(value)}")
    return value


def decimal_string(name: str, value: object) -> int:
    """Return the number in a string of decimal digits, the JSON form of items and item counts."""
    if not (isinstance(value, str) and value.isascii() and value.isdigit()):
        raise InputError(f'{name} must be a decimal string such as "480", not {shown(value)}')
    within_limit(f"the number of digits in {name}", len(value), MAX_DIGITS)
    return int(value)


def check_keys(
    name: str, body: Mapping[str, object], required: Collection[str], optional: Collection[str] = ()
) -> None:
    """Raise unless an object has all the required keys, and no others but the optional ones."""
    for key in body:
        if key not in required and key not in optional:
            raise InputError(f"{name} has the unknown key {shown(key)}")
    for key in required:
        if key not in body:
            raise InputError(f'{name} lacks the key "{key}"')
