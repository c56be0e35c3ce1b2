"""What a name says: "Pool 7" is test 7, "B03" is a well, and "Sample 2" is an item."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .cells import as_whole, is_number

TEST_WORDS = "pool|test"
ITEM_WORDS = "sample|item|specimen|patient|subject|individual"

_TEST = re.compile(rf"(?:(?:{TEST_WORDS}|[pt])[\s_#]*-?)?([0-9]{{1,18}})(?:[.,]0)?", re.I)
_WELL = re.compile(r"(?:well[\s_]*)?([A-Z]|A[A-F])[:_-]?0?([1-9][0-9]?)", re.I | re.ASCII)


class Well(NamedTuple):
    """A place on a plate, with row A and column 1 as (1, 1)."""

    row: int
    column: int


def speaks_of_tests(text: str) -> bool:
    """Say whether a label or a heading has a word such as "pool"."""
    return re.search(rf"(?<![a-z])(?:{TEST_WORDS})s?(?![a-z])", text, re.I) is not None


def speaks_of_items(text: str) -> bool:
    """Say whether a label or a heading has a word such as "sample"."""
    return re.search(rf"(?<![a-z])(?:{ITEM_WORDS})s?(?![a-z])", text, re.I) is not None


def is_a_sample(name: str) -> bool:
    """Say whether a name is like "Sample 7" or "S7"."""
    return re.fullmatch(rf"(?:{ITEM_WORDS}|s)[\s_#-]*[0-9]+", name, re.I) is not None


def number_in(name: str) -> int | None:
    """Return the number in a test's name such as "7", "Pool 7" or "T07"."""
    match = _TEST.fullmatch(as_whole(name))
    return int(match[1]) if match else None


def count_up(texts: Sequence[str]) -> bool:
    """Say whether cells run 0, 1, 2, … or 1, 2, 3, …, perhaps with full stops."""
    numbers = [number_in(text) if is_number(text) else None for text in texts]
    return any(numbers == list(range(first, first + len(texts))) for first in (0, 1))


def well_in(name: str) -> Well | None:
    """Return the well that a name such as "B3" or "B03" stands for."""
    if (match := _WELL.fullmatch(name)) is None:
        return None
    letters = match[1].upper()
    return Well(26 * (len(letters) - 1) + ord(letters[-1]) - ord("A") + 1, int(match[2]))


def wells_in(names: Sequence[str]) -> list[Well]:
    """Return the wells among some names. P1, P2, P3 alone are pools, and not row P of a plate."""
    wells = {j: well for j, name in enumerate(names) if (well := well_in(name))}
    return [] if all(number_in(names[j]) is not None for j in wells) else list(wells.values())


def in_order(wells: Iterable[Well], order: str) -> list[Well]:
    """Sort wells by "rows" (A1, A2, …) or by "columns" (A1, B1, …)."""
    return sorted(wells, key=lambda well: well if order == "rows" else well[::-1])


def spelling(name: str) -> str:
    """Return what two ways to write a name have in common.

    >>> spelling("Pool_03") == spelling("pool 3"), spelling("A01") == spelling("Well A1")
    (True, True)
    """
    joined = re.sub(r"(?<=[^\W\d_])[\s_#:-]+(?=[^\W_])", "", name.casefold())
    return re.sub(r"(?<![0-9.,])0+(?=[0-9])", "", joined).removeprefix("well")


def stem(name: str) -> str:
    """Return a name's letters, which "Pool 3" and "pool_10" have in common."""
    return re.sub(r"[\d\W_]", "", name.casefold())
