"""Which claims a run checks: by name or place, by the parameters that they take, and by shard."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from inspect import signature

from kautz_singleton.basics.errors import InputError, shown

from . import CLAIMS
from .model import Claim
from .runner import Parameters, steps_of


def named(patterns: Sequence[str]) -> list[str]:
    """Return the claims that match some pattern, or all if there is none."""
    for pattern in patterns:
        if not any(_matches(claim, pattern) for claim in CLAIMS.values()):
            raise InputError(f"no claim has the name or place {shown(pattern)}: --list shows them")
    return [c.name for c in CLAIMS.values() if any(_matches(c, p) for p in patterns or ["*"])]


def _matches(claim: Claim, pattern: str) -> bool:
    """The place "Theorems 1 and 2" has Theorem 2, and "Section II-A" has not Section II."""
    place = re.sub(r"(Theorem|Section|Appendi)\w* (\S+) and (\S+)$", _both_places, claim.place)
    is_there = re.search(rf"(?<!\w){re.escape(pattern)}(?![\w-])", place, re.IGNORECASE)
    is_whole = " " in pattern.strip() or pattern.lower() == "ours"  # Not "1", or "and".
    return fnmatchcase(claim.name, pattern) or bool(is_there and is_whole)


def _both_places(match: re.Match[str]) -> str:
    kind = match[1].replace("Appendi", "Appendix")
    return f"{match[0]}, {kind} {match[2]}, {kind} {match[3]}"


def taking(names: list[str], parameters: Parameters) -> list[str]:
    """Return the claims that take these parameters, and refuse values that are out of reach."""
    if not parameters:
        return names
    refusals = {name: _refusal(CLAIMS[name], parameters) for name in names}
    if not (kept := [name for name in names if refusals[name] is None]):
        raise InputError(refusals[min(names, key=lambda name: CLAIMS[name].at is None)])
    for name in kept:
        try:
            steps_of(name, False, parameters)
        except InputError as error:
            raise type(error)(f"{name}: {error}") from None
    return kept


def _refusal(claim: Claim, parameters: Parameters) -> str | None:
    if claim.at is None:
        others = ", ".join(name for name, other in CLAIMS.items() if other.at)
        return f"{claim.name} takes no parameters; these do: {others}"
    given, known = dict(parameters), signature(claim.at).parameters
    if "q" not in given or "k" not in given:
        return "--at needs q and k, as in q=7,k=3"
    if unknown := [name for name in given if name not in known]:
        return f"{claim.name} takes no parameter {shown(unknown[0])}, only {', '.join(known)}"
    return None


def in_shard(names: list[str], shard: str) -> list[str]:
    """Return part I of N."""
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", shard)
    if match is None or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"--shard takes I/N with I from 1 to N, not {shown(shard)}")
    if int(match[1]) > len(names):
        raise InputError(f"shard {shard} would check nothing: there are {len(names)} claims")
    return names[int(match[1]) - 1 :: int(match[2])]
