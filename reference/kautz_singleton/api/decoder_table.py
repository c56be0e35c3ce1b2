"""The decoders by name: one table of how we run them, and one of how they are defined."""

from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass

from ..basics.arguments import Number
from ..basics.errors import InputError, shown
from ..designs.design import Design, Threshold
from ..designs.levelled import LevelledDesign
from ..designs.scan import every_test, fixed_threshold, scan
from ..extensions.decoders import definite_defectives, explaining_sets, scomp
from ..spec.model import Matrix, measure
from ..spec.recursion import GaveUp
from .decoders import threshold_for_noise
from .other_decoders import SmallestSet, covered_columns, smallest_set


@dataclass(frozen=True)
class Decoding:
    """A decoder's answer. `defectives` is None exactly when `gave_up` says why."""

    defectives: frozenset[int] | None
    gave_up: GaveUp | None = None
    alternative: frozenset[int] | None = None  # Another smallest set, if there is one.


@dataclass(frozen=True)
class Decoder:
    """A decoder finds the covered items, or those that reach a threshold, and may then choose."""

    option: str | None = None  # The key of a request that it needs.
    choose: Callable[[Matrix, Set[int]], frozenset[int] | SmallestSet] | None = None
    one_answer: bool = True  # If not, any set as small that explains the same tests is right.
    explains_all: bool = True  # If not, even a right answer leaves positive tests unexplained.
    most_covered: int = 300  # Among more items than this, choosing is too slow for the oracle.

    def is_designs_own(self, design: Design) -> bool:
        """Say whether a levelled design's own decoder runs in this one's place."""
        return isinstance(design, LevelledDesign) and not (self.option or self.choose)

    def decode(
        self,
        design: Design,
        positives: Iterable[int],
        threshold: Threshold = every_test,
        candidates: Iterable[int] | None = None,
    ) -> Decoding:
        found: frozenset[int] | SmallestSet | GaveUp
        if self.choose:
            found = self.choose(*covered_columns(design, positives, candidates))
        elif isinstance(design, LevelledDesign) and threshold is every_test:
            found = design.decode(positives)
        else:
            found = scan(design, positives, threshold, candidates)
        if isinstance(found, SmallestSet):
            return Decoding(found.defectives, alternative=found.alternative)
        return Decoding(None, gave_up=found) if isinstance(found, GaveUp) else Decoding(found)


DECODERS = {
    "cover": Decoder(),
    "threshold": Decoder(option="threshold"),
    "definite": Decoder(choose=definite_defectives, explains_all=False, most_covered=2000),
    "scomp": Decoder(choose=scomp, most_covered=300),
    "smallest": Decoder(choose=smallest_set, one_answer=False, most_covered=24),
}


def _is_smallest(M: Matrix, covered: Set[int], chosen: Set[int]) -> bool:
    explains = chosen <= covered and measure(M, chosen) == measure(M, covered)
    return explains and len(chosen) == len(next(explaining_sets(M, covered)))


# For each decoder that chooses: is this choice among the covered items right, by `extensions/`?
IS_RIGHT_CHOICE: dict[str, Callable[[Matrix, Set[int], Set[int]], bool]] = {
    "definite": lambda M, covered, chosen: chosen == definite_defectives(M, covered),
    "scomp": lambda M, covered, chosen: chosen == scomp(M, covered),
    "smallest": _is_smallest,
}


def decode_by_name(
    design: Design,
    positives: Iterable[int],
    decoder: str = "cover",
    *,
    threshold: int | None = None,
    noise: Number | None = None,
) -> Decoding:
    """Run one of DECODERS. On a levelled design, `cover` means its own decoder."""
    if decoder not in DECODERS:
        raise InputError(f"unknown decoder {shown(decoder)}: choose from {', '.join(DECODERS)}")
    row = DECODERS[decoder]
    if row.option is None:
        if threshold is not None or noise is not None:
            raise InputError(f"the {decoder} decoder takes no threshold and no noise level")
        return row.decode(design, positives)
    if threshold is not None and noise is None:
        return row.decode(design, positives, fixed_threshold(threshold))
    if noise is not None and threshold is None:
        return row.decode(design, positives, threshold_for_noise(noise))
    raise InputError(f"the {decoder} decoder needs either a threshold or a noise level")
