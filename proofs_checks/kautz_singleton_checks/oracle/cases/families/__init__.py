"""The families of cases, from the smallest inputs up, so that the first failure is a small one."""

import random
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from inspect import getdoc

from kautz_singleton.protocol.capabilities import Capabilities

from ..case import Case
from ..space import draws
from ..suite import Suite
from . import (
    arithmetic,
    at_size,
    decoding,
    invalid,
    other_designs,
    prefix_designs,
    recursive_designs,
    reductions,
    sequences,
    sweeps,
)

DEEP_EFFORT = 10

# A family adds its cases to the suite, or else yields them as they are needed.
FAMILIES: dict[str, Callable[[Suite], Iterable[Case] | None]] = {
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
    "reduction": reductions.reductions,
    "limits": decoding.all_limits,
    "size": at_size.planned_designs,
    "as-matrix": other_designs.codes_as_matrices,
    "pairs": draws.pairs,
    "triples": draws.triples,
    "invalid": invalid.invalid,
}


def note(name: str) -> str:
    """Say what a family is for. The vectors hold these words, so they must not change."""
    return getdoc(FAMILIES[name]) or ""


def run_of(declared: Capabilities, seed: int, deep: bool, triples: bool) -> Iterator[Case]:
    """Yield the cases of a run. Only the vectors have `random`, since `pairs` covers it."""
    for name in FAMILIES:
        if name == "pairs" or (name == "triples" and triples):
            yield from _built(name, declared, seed, deep)  # As they are drawn, which takes a while.
        elif name not in ("triples", "random"):
            yield from family(name, declared, seed, deep)


@lru_cache(maxsize=2 * len(FAMILIES))
def family(name: str, declared: Capabilities, seed: int, deep: bool) -> tuple[Case, ...]:
    """Return one family's cases, which depend on these arguments alone."""
    return tuple(_built(name, declared, seed, deep))


def _built(name: str, declared: Capabilities, seed: int, deep: bool) -> Iterable[Case]:
    suite = Suite(declared, name, random.Random(f"{seed} {name}"), DEEP_EFFORT if deep else 1)
    return (
        (FAMILIES[name](suite) or suite.cases) if declared.max_items and declared.max_layers else ()
    )
