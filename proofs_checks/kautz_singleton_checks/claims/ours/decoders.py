"""Three decoders that are not in the paper."""

from collections.abc import Iterator

import kautz_singleton as ks
from kautz_singleton.spec.model import measure

from ..model import ENUMERATED, Instances, Step, claim, step, twin, unless
from ..tools.counting import all_matrices, subsets
from ..tools.unknowns import written


def other_decoders(tests: int, items: int, definite_are_all: bool = False) -> Instances:
    for M, design in all_matrices(tests, items):
        outcomes = {S: measure(M, S) for S in subsets(items)}
        for Y in set(outcomes.values()):
            explaining = [S for S in outcomes if outcomes[S] == Y]
            said = f"with {written(M)} and Y = {sorted(Y)}"
            definite, greedy = ks.definite_decode(design, Y), ks.scomp_decode(design, Y)
            yield unless(
                definite == frozenset.intersection(*explaining)
                and (not definite_are_all or definite in explaining),
                f"{said}, the definite defectives are {sorted(definite)}",
            )
            yield unless(greedy in explaining, f"{said}, SCOMP gives {sorted(greedy)}")
            smallest = ks.smallest_decode(design, Y).defectives
            yield unless(
                smallest in explaining and len(smallest) == min(map(len, explaining)),
                f"{said}, the smallest set is {sorted(smallest)}",
            )


@claim("Not in the paper", ENUMERATED, runs="ks.definite_decode ks.scomp_decode ks.smallest_decode")
def claim_other_decoders(deep: bool) -> Iterator[Step]:
    """Without noise, the definite defectives are the items in every set that explains the outcome.
    SCOMP gives such a set, and `smallest_decode` a smallest one.

    Method: Every set of items is measured, to find all that explain each outcome.
    Range: Every 3 × 3 matrix (deep: 3 × 4), and every outcome that some set gives.
    Twin: The definite defectives explain the outcome.
    """
    yield step(other_decoders, 3, 4 if deep else 3)
    yield twin(other_decoders, 3, 3, definite_are_all=True)
