"""Which pairs of classes the compared cases reached, and what a run therefore cannot speak for."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import product
from math import log2
from typing import NamedTuple

from kautz_singleton.designs.design import MAX_LAYERS
from kautz_singleton.designs.field import MAX_ORDER
from kautz_singleton.protocol.capabilities import FIELDS, Capabilities
from kautz_singleton.protocol.design_json import KINDS
from kautz_singleton.protocol.requests import OPS, WIRE_DECODERS

from ...catalog.fields import order_at_most
from ..cases.space.axes import AXES, UNBOUNDED, Class
from ..cases.space.feasible import Region, spaces
from ..cases.space.least import Classes
from ..run.findings import Report

ACTS = {"column": "columns", "measure": "measuring", "decode": "decoding"}
LIMITED = {
    "max_k": "k",
    "max_layers": "n",
    "max_defectives": "d",
    "max_tests": "t",
    "max_cells": "t·q^k",
}


class Coverage(NamedTuple):
    pairs: int
    reached: int
    missing: list[str]


def coverage(report: Report) -> Coverage:
    """Count the pairs of each space. One that was reached is feasible, whatever was foreseen."""
    pairs, reached, missing = 0, 0, []
    for space in spaces(report.declared) if report.declared else ():
        seen = report.classes[space.op, space.name]
        met = {pair for classes in seen for pair in space.among(classes, 2)}
        unmet = [pair for pair in space.feasible if pair not in met]
        pairs, reached = pairs + len(met) + len(unmet), reached + len(met)
        if unmet:
            gaps = [f" with {gap}" for gap in _in_words(unmet, met)] if met else [""]
            missing += [f"{_act(space)}{gap}" for gap in gaps]
    return Coverage(pairs, reached, missing)


def undeclared(declared: Capabilities) -> Iterator[str]:
    """Name what the protocol has, and the declaration does not."""
    decoders = declared.decoders if "decode" in declared.ops else WIRE_DECODERS
    has_larger_fields = declared.max_order < (order_at_most(MAX_ORDER, "prime") or 0)
    lists = [
        ("ops", OPS, declared.ops),
        ("designs", KINDS, declared.designs),
        ("decoders", WIRE_DECODERS, decoders),
        ("fields", FIELDS, declared.fields),
    ]
    for key, known, given in lists:
        if others := [name for name in known if name not in given]:
            yield f"{key}: {', '.join(others)}"
    said = {
        "points other than 0, ..., n - 1": declared.points == "default",
        "the point at infinity": declared.points != "any-with-infinity",
        "moduli other than Conway's": declared.moduli != "any" and {*declared.fields} - {"prime"},
        "invalid requests": not declared.validates,
        "designs that it does not build": declared.adjusts,
        "outcomes that no set gives": declared.outcomes == "possible",
        "matrices with an empty column": not declared.empty_columns,
        f"k below {declared.min_k}": (declared.min_k or 1) > 1,
        f"q above {declared.max_order}: raise max_order": has_larger_fields,
    }
    is_own = ("points", "the point", "moduli") if declared.adjusts else ()
    yield from (what for what in said if said[what] and not what.startswith(is_own))


def ruled_out(declared: Capabilities) -> Iterator[str]:
    """Say what each limit keeps from being asked, in the first space where it does."""
    said = set[tuple[str, int | None]]()
    for space in spaces(declared):
        for key, example in _obstacles(space).items():
            value = space.most_layers if key == "max_layers" else getattr(declared, key)
            if (key, value) not in said:
                said.add((key, value))
                gaps = [] if value is None else [f"{LIMITED.get(key, 'N')} above {written(value)}"]
                if len(example) == 2 or not gaps:
                    gaps += [" and ".join(_named(each, UNBOUNDED) for each in example)]
                is_usual = key == "max_layers" and declared.max_layers == MAX_LAYERS
                advice = "declare" if value is None or is_usual else "raise"
                yield f"{_act(space)} with {', or with '.join(gaps)}: {advice} {key}"


def _obstacles(space: Region) -> dict[str, Classes]:
    """Return each limit that rules out some sizes, with its smallest example: a pair, if any."""
    large = {axis: AXES[axis][1:] for axis in space.axes}
    examples: list[Classes] = [
        (a, b)
        for first, second in [("q", "digits"), ("N", "n"), ("N", "k")]
        for b, a in product(large.get(second, ()), large.get(first, ()))
        if a in space.classes and b in space.classes and (a, b) not in space.feasible
    ]
    for axis in ("N", "k", "n", "defectives"):
        examples += [(each,) for each in large.get(axis, ()) if each not in space.classes]
    found: dict[str, Classes] = {}
    for classes in examples:
        if key := space.obstacle(classes):
            found.setdefault(key, classes)
    return found


def written(size: int) -> str:
    """Return a size in digits, or as a power of two if those are too many to take in."""
    if size.bit_count() == 1 and size > 2**16:
        return f"2^{size.bit_length() - 1}"
    if size > 10**12 and (size + 1).bit_count() == 1:
        return f"2^{size.bit_length()} - 1"
    return str(size) if size < 10**12 else f"about 2^{round(log2(size))}"


def _act(space: Region) -> str:
    return ACTS[space.op] + ("" if space.name == "kautz-singleton" else f" ({space.name})")


def _in_words(unmet: Collection[Classes], met: Iterable[Classes]) -> list[str]:
    """Name each class that was never met, and then the pairs of other classes, in runs."""
    known = {each for pair in met for each in pair}
    never = {each for pair in unmet for each in pair} - known
    partners: dict[tuple[Class, str], list[Class]] = defaultdict(list)
    for first, second in unmet:
        if first in known and second in known:
            partners[first, second.axis].append(second)
    firsts: dict[str, list[Class]] = defaultdict(list)
    for (first, _), seconds in partners.items():
        for run in _runs(seconds):
            firsts[run].append(first)
    both = [f"{first} and {second}" for second in firsts for first in _runs(firsts[second])]
    return _runs(never) + both


def _runs(classes: Iterable[Class]) -> list[str]:
    """Name some classes, and neighbouring sizes as one."""
    runs: list[list[Class]] = []
    for each in sorted(classes, key=lambda each: each.rank):
        if runs and (runs[-1][-1].axis, runs[-1][-1].high + 1) == (each.axis, each.low):
            runs[-1].append(each)
        else:
            runs.append([each])
    return [_named(run[0], run[-1].high) for run in runs]


def _named(first: Class, high: int) -> str:
    """Name a class, or the sizes from its least up to `high`."""
    low, size = first.low or 0, _power_of_q if first.axis == "digits" else written
    if high == UNBOUNDED:
        return first.words.format(f"above {size(low - 1)}")
    if low == high and first.axis != "digits":
        return first.words.format(f"equal to {low}")
    start = f"above {size(low - 1)} and " if low > 1 else ""
    return first.words.format(f"{start}at most {size(high)}")


def _power_of_q(exponent: int) -> str:
    return "q" if exponent == 1 else f"q^{exponent}"
