"""The public prefix design, against its definition."""

import random
from collections.abc import Iterator, Sequence

import kautz_singleton as ks
from kautz_singleton.extensions.prefix import PrefixLevel, prefix_decode, prefix_matrix
from kautz_singleton.spec.model import measure

from ..model import SAMPLED, Instances, Step, claim, require, step, twin, unless
from ..tools.polynomials import remembering


def public_design(
    q: int, N: int, levels: Sequence[tuple[int, int, int]], forgiven: int = 0
) -> Instances:
    d, rng, endings = 3, random.Random(q), set[object]()
    design = ks.PrefixDesign(d, q, levels, items=N)
    plain = [PrefixLevel(k, n, threshold - forgiven) for k, n, threshold in levels]
    M = prefix_matrix(F := remembering(design.field.specified), N, plain)
    yield unless((design.tests, design.items) == (M.t, M.N), "the design has another size")
    for trial in range(40):
        S = {rng.choice([N - 1, rng.randrange(N)]) for _ in range(trial % 6)}
        Y = measure(M, S, set(rng.sample(range(M.t), trial % 4)))
        yield unless(ks.measure(design, S) == measure(M, S), f"the tests of {sorted(S)} differ")
        found, expected = ks.prefix_decode(design, Y), prefix_decode(F, N, plain, d, Y)
        yield unless(found == expected, f"{sorted(Y)} gives {found}, not {expected}")
        endings.add("gave up" if isinstance(expected, ks.GaveUp) else bool(expected))
    require(endings == {"gave up", True, False}, "the outcomes do not reach every way to end")


@claim("Ours", SAMPLED, runs="prefix_matrix prefix_decode ks.PrefixDesign ks.prefix_decode")
def claim_public_prefix(deep: bool) -> Iterator[Step]:
    """The public prefix design measures, decodes and gives up as its definition does.

    Method: Seeded sets of up to 5 defectives with up to 3 flips. The results must include some
        items, no items, and giving up.
    Range: 40 outcomes of each of four padded designs, over each kind of field, with N up to 2^64 +
        1.
    Twin: The thresholds may be one lower.
    """
    rows = [
        (7, 1000, [(1, 3, 2), (3, 6, 5), (4, 5, 5)]),
        (8, 3000, [(2, 5, 5), (3, 4, 4), (4, 7, 6)]),
        (9, 500, [(1, 1, 1), (2, 4, 4), (3, 5, 4)]),
        (13, 2**64 + 1, [(k, 6, 6) for k in range(1, 19)]),
    ]
    yield from (step(public_design, *row) for row in rows)
    yield twin(public_design, *rows[0], forgiven=1)
