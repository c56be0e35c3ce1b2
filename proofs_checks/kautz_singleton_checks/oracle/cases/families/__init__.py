"""The families of cases, from the smallest inputs up, so that the first failure is a small one."""

import random
from collections.abc import Callable
from functools import lru_cache
from inspect import getdoc

from kautz_singleton.protocol.capabilities import Capabilities

from ..case import AT_SIZE, Case
from ..suite import Suite
from . import (
    arithmetic,
    at_size,
    decoding,
    generated,
    invalid,
    other_designs,
    prefix_designs,
    recursive_designs,
    sequences,
    sweeps,
)

DEEP_EFFORT = 10

FAMILIES: dict[str, Callable[[Suite], None]] = {
    "small": sweeps.small,
    "truncation": sweeps.truncation,
    "state": sequences.state,
    "points": arithmetic.points,
    "modulus": arithmetic.moduli,
    "field": arithmetic.every_field,
    "near-miss": decoding.near_misses,
    "overload": decoding.overloads,
    "wide-item": arithmetic.wide_items,
    "wide-field": arithmetic.wide_fields,
    "long-message": arithmetic.long_messages,
    "table": arithmetic.tables,
    "many-layers": decoding.many_layers,
    "many-defectives": decoding.many_defectives,
    "scan": decoding.scans,
    "unscannable": decoding.unscannable,
    "other-design": other_designs.matrices,
    "recursive": recursive_designs.recursive,
    "prefix": prefix_designs.prefix,
    "random": sequences.at_random,
    "generated": generated.generated,
    "limits": decoding.all_limits,
    AT_SIZE: at_size.planned_designs,
    "as-matrix": other_designs.codes_as_matrices,
    "invalid": invalid.invalid,
}


def note(name: str) -> str:
    """Say what a family is for. The vectors hold these words, so they must not change."""
    return getdoc(FAMILIES[name]) or ""


@lru_cache(maxsize=2 * len(FAMILIES))
def family(name: str, declared: Capabilities, seed: int, deep: bool) -> tuple[Case, ...]:
    """Return one family's cases. All but the `generated` depend on these arguments alone."""
    suite = Suite(declared, name, random.Random(f"{seed} {name}"), DEEP_EFFORT if deep else 1)
    if declared.max_items and declared.max_layers:
        FAMILIES[name](suite)
    return tuple(suite.cases)
