"""The families of cases, from the smallest inputs up, so that the first failure is a small one."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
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

BLOCK = 50  # So many cases stay in their order, for the faults that need a history.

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


def names_in_a_run(triples: bool) -> list[str]:
    """Return the families of a run. Only the vectors have `random`, since `pairs` covers it."""
    return [name for name in FAMILIES if name != "random" and (name != "triples" or triples)]


def cases_of(name: str, declared: Capabilities, seed: int, deep: bool) -> Iterable[Case]:
    """Return a family's cases. Those that are drawn come one by one, since that takes a while."""
    build = _built if name in ("pairs", "triples") else family
    return build(name, replace(declared, name=""), seed, deep)


@lru_cache(maxsize=2 * len(FAMILIES))
def family(name: str, declared: Capabilities, seed: int, deep: bool) -> tuple[Case, ...]:
    """Return one family's cases, which depend on these arguments alone."""
    return tuple(_built(name, declared, seed, deep))


def sampled(name: str, declared: Capabilities, seed: int, deep: bool) -> Iterator[Case]:
    """Yield a family's cases for a run that may be cut short: large among small, and lazily."""
    postponed: list[Callable[[], list[Case]]] = []
    suite = replace(Suite.seeded(declared, name, seed, deep), postponed=postponed)
    yield from _filled(suite)
    starts = range(0, len(postponed), BLOCK)
    for start in suite.rng.sample(starts, len(starts)):
        for answered in postponed[start : start + BLOCK]:
            yield from answered()


def _built(name: str, declared: Capabilities, seed: int, deep: bool) -> Iterable[Case]:
    return _filled(Suite.seeded(declared, name, seed, deep))


def _filled(suite: Suite) -> Iterable[Case]:
    has_designs = suite.declared.max_items and suite.declared.max_layers
    return (FAMILIES[suite.family](suite) or suite.cases) if has_designs else ()
