"""How a design of each kind is built from drawn numbers. A new kind needs only a row of KINDS."""

from collections.abc import Callable
from math import isqrt
from typing import NamedTuple

import numpy as np

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import Decoder
from kautz_singleton.designs.design import Code
from kautz_singleton.protocol.requests import WIRE_DECODERS
from kautz_singleton.spec.construction import dimension

from ..suite import Suite


class Sketch(NamedTuple):
    """The numbers of a request. In a kind with no field, q is about how many tests a layer has."""

    decoder: str  # Or "", in another operation.
    q: int
    k: int = 1
    n: int = 1
    items: int = 1
    defectives: int = 0
    is_unscanned: bool = False  # N is so large that only sparse outcomes may be sent.

    @property
    def row(self) -> Decoder:
        return WIRE_DECODERS[self.decoder or "cover"]

    @property
    def is_clean(self) -> bool:
        """Whether the outcome is that of the planted items alone, and they are the answer."""
        return self.is_unscanned or self.row.option == "max_defectives"


class Kind(NamedTuple):
    """`build` returns a design of `sketch.items` items, whose last code is the given one."""

    build: Callable[[Suite, Sketch, Code], ks.Design]
    axes: frozenset[str]
    codes: Callable[[Sketch], int] = lambda _: 1  # About how many codes make up one column.
    # How many candidates its own decoder tries in each of them, given the declared min_k.
    candidates: Callable[[Sketch, int], int] | None = None
    tests_a_layer: Callable[[Sketch], int] = lambda sketch: sketch.q
    least_items: int = 1
    is_disjunct: bool = False  # By its parameters alone.
    is_linear: bool = False  # It can be sieved, or decoded by interpolation.
    is_written_out: bool = False  # Every request then holds every column.

    def tests(self, sketch: Sketch) -> int:
        return self.codes(sketch) * sketch.n * self.tests_a_layer(sketch)

    def decodes_itself(self, sketch: Sketch) -> bool:
        return bool(
            self.candidates and sketch.decoder and not (sketch.row.option or sketch.row.choose)
        )


EVERY_KIND = frozenset({"decoder", "N", "n", "defectives", "misses", "answer"})
WITH_A_FIELD = EVERY_KIND | {"field", "q", "p", "degree", "modulus", "k", "digits", "top digit"}
WITH_A_CODE = WITH_A_FIELD | {"length", "points"}


def _kautz_singleton(suite: Suite, sketch: Sketch, code: Code) -> ks.KautzSingleton:
    modulus = code.field.modulus if code.field else None
    q, k, n = sketch.q, sketch.k, sketch.n
    return ks.KautzSingleton(q, k, n, items=sketch.items, points=code.points, modulus=modulus)


def _individual(suite: Suite, sketch: Sketch, code: Code) -> ks.Design:
    return ks.IndividualTesting(sketch.items, sketch.n)


def _matrix(suite: Suite, sketch: Sketch, code: Code) -> ks.Design:
    """Columns may be disjoint, lighter, empty or repeated, and one test may hold most items."""
    rng, n, items = np.random.default_rng(suite.rng.getrandbits(64)), sketch.n, sketch.items
    tests = suite.spread(n * sketch.q, 2 * n * sketch.q)
    supports = np.arange(n) * sketch.q + rng.integers(sketch.q, size=(items, n))
    if rng.random() < 0.4:
        supports = np.arange(n) * sketch.q + np.arange(items)[:, np.newaxis] % sketch.q
    supports[rng.random(items) < rng.choice([0, 0, 0, 0, 1, rng.random() ** 2]), 0] = 0
    repeated = rng.random(items) < rng.choice([0, 0, 0, 0.1])
    supports[repeated] = supports[rng.integers(items)]
    cells = np.zeros((items, tests), dtype=np.bool_)
    kept = rng.random((items, n)) < rng.choice([1, 1, 1, 0.7])
    kept[rng.integers(items)] = True
    np.put_along_axis(cells, supports, kept, axis=1)
    return suite.matrix(cells.T[rng.permutation(tests)])


def _recursive(suite: Suite, sketch: Sketch, code: Code) -> ks.Design:
    """A lower level may have items to spare, another field, or each item tested alone."""
    suite = suite.for_levels()
    rng, top, largest_base = suite.rng, _kautz_singleton(suite, sketch, code), suite.spread(2, 300)
    designs: list[ks.KautzSingleton | ks.IndividualTesting] = [top]
    while len(designs) == 1 or designs[0].items > largest_base:
        root = isqrt(designs[0].items - 1) + 1
        items = min(designs[0].items - 1, rng.choice([root, suite.spread(root, 3 * root // 2)]))
        q = rng.choice([sketch.q, sketch.q, *suite.smallest_orders(rng.randint(1, 30))[-1:]])
        k = dimension(q, items)
        lower = suite.design(q, k, suite.points(q, k + rng.randint(sketch.n // 2, sketch.n)), items)
        if items <= largest_base or (items <= 1000 and rng.random() < 0.2):
            designs.insert(0, ks.IndividualTesting(items, rng.randint(1, min(3, sketch.n))))
        elif lower.items == items:
            designs.insert(0, lower)
        else:
            designs.insert(0, _kautz_singleton(suite, sketch._replace(items=items), code))
    thresholds = _thresholds(suite, [design.weight for design in designs])
    return ks.RecursiveDesign(_most(suite, sketch), [*map(ks.Level, designs, thresholds)])


def _prefix(suite: Suite, sketch: Sketch, code: Code) -> ks.Design:
    """A level adds several digits only where their extensions are few, or are never tried."""
    most_added = min(dimension(sketch.q, 300) - 1, sketch.n // 2) if sketch.decoder else 64
    lengths = [sketch.k]
    while (k := lengths[0] - suite.spread(1, max(1, most_added))) >= 1:
        lengths.insert(0, k)
    lengths = sorted({max(k, suite.declared.min_k or 1) for k in lengths})
    fewest = suite.rng.choice([sketch.n, sketch.n - sketch.n // 4, 1])
    layers = [suite.rng.randint(fewest, sketch.n) for _ in lengths[1:]] + [sketch.n]
    levels = list(zip(lengths, layers, _thresholds(suite, layers), strict=True))
    modulus = code.field.modulus if code.field else None
    return ks.PrefixDesign(
        _most(suite, sketch), sketch.q, levels, items=sketch.items, modulus=modulus
    )


def _thresholds(suite: Suite, weights: list[int]) -> list[int]:
    share = suite.rng.choice([0, 0, 0, 0.2, 0.2, 1])  # Of its tests, that an item may miss.
    return [w - suite.spread(0, round(share * w)) for w in weights]


def _most(suite: Suite, sketch: Sketch) -> int:
    """Return a max_defectives at which the decoder may just give up, or just not."""
    d = sketch.defectives
    most = max(1, suite.rng.choice([d - 1, d, d, d + 1, 2 * d, suite.spread(0, d)]))
    return min(most, suite.declared.max_defectives or most)


KINDS = {
    "kautz-singleton": Kind(
        _kautz_singleton,
        WITH_A_CODE | {"last block", "item", "sharing", "fullness"},
        is_disjunct=True,
        is_linear=True,
    ),
    "individual": Kind(
        _individual, EVERY_KIND, tests_a_layer=lambda sketch: sketch.items, is_disjunct=True
    ),
    "matrix": Kind(_matrix, EVERY_KIND | {"sharing", "fullness"}, is_written_out=True),
    "recursive": Kind(
        _recursive,
        WITH_A_CODE,
        codes=lambda sketch: 2 + sketch.items.bit_length() // 4,
        candidates=lambda sketch, _: min(sketch.items, 4 * sketch.defectives**2 + 10),
        least_items=3,
    ),
    "prefix": Kind(
        _prefix,
        WITH_A_FIELD | {"last block"},
        codes=lambda sketch: sketch.k,
        candidates=lambda sketch, min_k: sketch.defectives * sketch.q + sketch.q**min_k,
    ),
}
