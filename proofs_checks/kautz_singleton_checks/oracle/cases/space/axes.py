"""The axes of a request, each cut into classes. A size is cut on a logarithmic scale."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import count
from math import log

import kautz_singleton as ks
from kautz_singleton.basics.arguments import MAX_ITEMS
from kautz_singleton.designs.field import prime_power
from kautz_singleton.fast.columns import NO_TEST
from kautz_singleton.protocol.requests import WIRE_DECODERS
from kautz_singleton.spec.construction import INFINITY

from ..case import Case
from ..scope import has_conway_modulus, has_default_points

UNBOUNDED = MAX_ITEMS


@dataclass(frozen=True, eq=False)
class Class:
    """A part of an axis. If it is the sizes from `low` to `high`, its words have a {} for those."""

    axis: str
    words: str
    low: int | None = None
    high: int = UNBOUNDED
    rank: int = field(default_factory=count().__next__)


AXES: dict[str, list[Class]] = defaultdict(list)
_SIZES: dict[str, tuple[list[Class], Sequence[int]]] = {}


def _named(axis: str, *words: str) -> list[Class]:
    classes = [Class(axis, each) for each in words]
    AXES[axis] += classes
    return classes


def _sizes(axis: str, words: str, low: int, *cuts: int) -> None:
    """Each cut is the largest size in its class, and one more class holds all larger sizes."""
    lows, highs = [low, *(cut + 1 for cut in cuts)], [*cuts, UNBOUNDED]
    classes = [Class(axis, words, *ends) for ends in zip(lows, highs, strict=True)]
    AXES[axis] += classes
    _SIZES[axis] = classes, cuts


DECODER = {name: _named("decoder", f"the decoder {name}")[0] for name in WIRE_DECODERS}

PRIME, BINARY, EXTENSION = _named("field", "a prime field", "a binary field", "an extension field")
_sizes("q", "q {}", 2, 2**4, 2**6, 2**8, 2**12, 2**15, 2**16, 2**24, 2**31)
_sizes("p", "an odd extension with p {}", 3, 3, 2**4, 2**8)
_sizes("degree", "a field of degree {}", 2, 2, 8, 16)
CONWAY, FEW_TERMS, MANY_TERMS = _named(
    "modulus", "Conway's modulus", "another sparse modulus", "another dense modulus"
)

_sizes("digits", "N {}", 1, 1, 2, 4, 8, 16)  # These sizes are exponents of q.
_sizes("N", "N {}", 1, 2**6, 2**12, 2**16, 2**20, 2**24, 2**32, 2**53, 2**64, 2**128)
_sizes("k", "k {}", 1, 1, 2, 4, 8, 16, 32, 64)
_sizes("n", "n {}", 1, 1, 8, 32, 64, 256, 300, 1291)
EVERY_WORD, TRUNCATED, SPARE_DIGITS = _named(
    "top digit", "N = q^k", "N between q^(k-1) and q^k", "k larger than N needs"
)
WHOLE_BLOCK, ONE_MORE, WHOLE_WORDS, RAGGED = _named(
    "last block", "N mod q = 0", "N mod q = 1", "N mod q a multiple of 64", "any other N mod q"
)
SHORTEST, LONGER, EVERY_POINT = _named("length", "n = k", "n between k and q", "n at least q")
DEFAULT_POINTS, OTHER_POINTS, AT_INFINITY = _named(
    "points", "the points 0, ..., n - 1", "other finite points", "the point at infinity"
)

_sizes("item", "an item whose number of digits is {}", 1, 1, 2, 4, 16)
_sizes("defectives", "a number of defectives {}", 1, 1, 3, 16, 255)
_sizes("sharing", "a number of items in one test {}", 1, 1, 16, 255)
NO_POSITIVES, SPARSE, HALF_FULL, DENSE, ALL_POSITIVE = _named(
    "fullness",
    "no positive test",
    "up to a quarter of the tests positive",
    "about half of the tests positive",
    "over three quarters of the tests positive",
    "every test positive",
)
ANY_ITEM_PASSES, NO_ITEM_PASSES = _named("misses", "a threshold of 0", "a threshold above n")
_sizes("misses", "n minus the threshold {}", 0, 0, 1, 7, 63)
(GIVES_UP,) = _named("answer", "a decoder that gives up")
_sizes("answer", "an answer of length {}", 0, 0, 1, 16, 255, 4095)


def digit_count(q: int, items: int) -> int:
    """Return the specification's `dimension`, without trying each smaller k."""
    k = max(1, int(log(max(1, items), q)))
    while q**k < items:
        k += 1
    return k


def class_of(axis: str, size: int) -> Class:
    classes, cuts = _SIZES[axis]
    return classes[bisect_left(cuts, size)]


def classes_of(case: Case) -> frozenset[Class]:
    """Return a valid case's class on each axis that applies to it."""
    return frozenset([*_design_classes(case.request.design), *_input_classes(case)])


@cache
def field_classes(q: int) -> tuple[Class, ...]:
    p, degree = prime_power(q) or (q, 1)
    if degree == 1:
        return PRIME, class_of("q", q)
    sizes = class_of("q", q), class_of("degree", degree)
    return (BINARY, *sizes) if p == 2 else (EXTENSION, class_of("p", p), *sizes)


def modulus_class(modulus: Sequence[int]) -> Class:
    """Tell apart the moduli that are not Conway's, by whether most coefficients are 0."""
    return FEW_TERMS if 2 * sum(map(bool, modulus[:-1])) <= len(modulus) else MANY_TERMS


def block_class(q: int, items: int) -> Class:
    if (rest := items % q) <= 1:
        return ONE_MORE if rest else WHOLE_BLOCK
    return RAGGED if rest % 64 else WHOLE_WORDS


def shape_classes(q: int, k: int, n: int, items: int) -> Iterator[Class]:
    """Yield the classes of a code's numbers against one another."""
    yield class_of("k", k)
    yield class_of("digits", digits := digit_count(q, items))
    yield SPARE_DIGITS if digits < k else EVERY_WORD if items == q**k else TRUNCATED
    yield block_class(q, items)
    yield EVERY_POINT if n >= q else LONGER if n > k else SHORTEST


@lru_cache(maxsize=4)  # A design is asked about many times in a row.
def _design_classes(design: ks.Design) -> list[Class]:
    """A design with levels has the classes of its last code."""
    code = design.codes()[-1] if design.codes() else None
    n = len(code.points) if code else design.weight
    found = [class_of("N", design.items), class_of("n", n)]
    if code and code.field:
        q, modulus = code.field.q, code.field.modulus
        found += [*field_classes(q), *shape_classes(q, code.k, n, design.items)]
        finite = DEFAULT_POINTS if has_default_points(code) else OTHER_POINTS
        found += [AT_INFINITY if INFINITY in code.points else finite]
        if modulus:
            found += [CONWAY if has_conway_modulus(code.field) else modulus_class(modulus)]
    return found


def _input_classes(case: Case) -> Iterator[Class]:
    request, design = case.request, case.request.design
    defectives = case.planted if request.op == "decode" else request.numbers
    if defectives:
        yield class_of("defectives", len(defectives))
        if isinstance(design, ks.KautzSingleton):
            yield class_of("item", digit_count(design.q, max(defectives) + 1))
    if together := request.numbers if request.op == "measure" else case.covered:
        counts = Counter(design.supports(together).ravel().tolist())
        del counts[NO_TEST]
        yield class_of("sharing", max(counts.values(), default=1))
    if request.decoder:
        yield DECODER[request.decoder]
        yield _fullness(len(request.numbers), design.tests)
        yield GIVES_UP if case.expected is None else class_of("answer", len(case.expected))
    if request.threshold == 0:
        yield ANY_ITEM_PASSES
    elif request.threshold:
        misses = design.weight - request.threshold
        yield NO_ITEM_PASSES if misses < 0 else class_of("misses", misses)


def _fullness(positives: int, tests: int) -> Class:
    if positives in (0, tests):
        return ALL_POSITIVE if positives else NO_POSITIVES
    return SPARSE if 4 * positives <= tests else HALF_FULL if 4 * positives <= 3 * tests else DENSE
