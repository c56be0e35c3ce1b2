"""The public functions against `spec/`, at the sizes where they take their fast paths."""

import random
from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np

import kautz_singleton as ks
from kautz_singleton.designs.design import block_size
from kautz_singleton.designs.field import prime_power
from kautz_singleton.designs.moduli import conway_polynomial
from kautz_singleton.fast.interpolation import Interpolation
from kautz_singleton.fast.sieve import sieve
from kautz_singleton.spec import field, recursion
from kautz_singleton.spec.construction import Point, dimension, kautz_singleton
from kautz_singleton.spec.disjunctness import cover_decode
from kautz_singleton.spec.model import Matrix, measure
from kautz_singleton.spec.noisy_decoder import noisy_decode, paper_tau, threshold_decode

from ...catalog.fields import other_moduli
from ..model import SAMPLED, Instances, Step, claim, require, step, twin, unless

# One order for each kind of arithmetic in `fast/`, and the largest of each kind.
ORDERS = (5, 8, 9, 256, 343, 512, 65537, 2**31, 3**20, 2**32 - 5)


def _both(
    q: int, N: int, points: Sequence[Point], default_modulus: bool = False
) -> tuple[ks.KautzSingleton, Matrix]:
    """Build a design twice from the same numbers, so that neither can inherit a mistake."""
    k, modulus = dimension(q, N), next(other_moduli(q), None)
    p, degree = prime_power(q) or (q, 1)
    plain = field.Field(p)
    if degree > 1:
        usual = conway_polynomial(p, degree)
        plain = field.Field(p, usual if default_modulus or modulus is None else modulus)
    M = kautz_singleton(plain, k, points, N)
    design = ks.KautzSingleton(q, k, len(points), items=N, points=points, modulus=modulus)
    return design, replace(M, column=cache(M.column))


def _points(q: int, n: int) -> list[Point]:
    """Return n points in no order, with infinity among them as a user spells it."""
    first, *rest = random.Random(q).sample(range(q), n - 1)
    return [first, "inf", *rest]


def columns(q: int, default_modulus: bool = False) -> Instances:
    N = min(q ** min(q, 70), 2**70)
    design, M = _both(q, N, _points(q, dimension(q, N) + 1), default_modulus)
    edges = {2**bits + j for bits in (0, 8, 31, 32, 53, 63, 64) for j in (-1, 0)} | {N - 1}
    items = sorted(item for item in edges if item < N)
    yield unless((design.tests, design.items) == (M.t, M.N), f"{design} has another size")
    for item, in_bulk in zip(items, design.supports(items).tolist(), strict=True):
        found = [sorted(design.column(item)), sorted(ks.measure(design, [item])), in_bulk]
        said = f"in GF({q}), item {item} is in {found[0]}, and by spec/ in {sorted(M.column(item))}"
        yield unless(found == [sorted(M.column(item))] * 3, said)
    yield unless(ks.measure(design, items) == measure(M, set(items)), f"{items} differ together")


@claim("Section II-B", SAMPLED, runs="kautz_singleton dimension ks.KautzSingleton ks.measure")
def claim_public_columns(deep: bool) -> Iterator[Step]:
    """The public design has the specification's columns for any modulus, points and size of item,
    whether they come from `column`, `supports` or `measure`.

    Method: Both are built from the same numbers, with a modulus that is not the default, and
        shuffled points that include infinity.
    Range: Ten fields from 5 to 2^32 − 5, with every kind of arithmetic. Items next to 2^8, 2^31,
        2^32, 2^53, 2^63 and 2^64, and the last of N = 2^70 or q^q.
    Twin: The modulus makes no difference.
    """
    yield from (step(columns, q) for q in ORDERS)
    yield twin(columns, 9, default_modulus=True)


def _by_method(method: str, design: ks.KautzSingleton, Y: Set[int], threshold: int) -> set[int]:
    """Decode by the sieve or by interpolation, even where the public functions would not."""
    given = design.code.encoder, design.items, np.array(sorted(Y), dtype=np.int64), threshold
    blocks = sieve(*given) if method == "sieve" else Interpolation(*given).blocks()
    return {int(item) for _, found in blocks for item in found}


def decoders(q: int, N: int, n: int, forgiven: int = 0) -> Instances:
    """Each item is declared on some of these outcomes, and not on others."""
    (design, M), rng, p = _both(q, N, _points(q, n)), random.Random(N), Fraction(1, 20)
    matrix, items = ks.MatrixDesign(design.matrix()), range(N)
    for share in (1, 0.9, 0.5, 0):
        Y = {test for test in range(M.t) if rng.random() < share}
        covered = (
            threshold_decode(M, Y, n - forgiven, items) if forgiven else cover_decode(M, Y, items)
        )
        pairs: list[tuple[str, Set[int], Set[int]]] = []
        for own in design, matrix:
            pairs += [
                ("cover", ks.cover_decode(own, Y), covered),
                ("threshold", ks.threshold_decode(own, Y, 2), threshold_decode(M, Y, 2, items)),
                ("noisy", ks.noisy_decode(own, Y, p), noisy_decode(M, Y, p, paper_tau(p), items)),
            ]
        for method, least in product(("sieve", "interpolation"), {n, max(design.k, n - 1)}):
            expected = threshold_decode(M, Y, least, items)
            pairs += [(method, _by_method(method, design, Y, least), expected)]
        for name, found, wanted in pairs:
            said = f"the {name} decoder differs on item {min(found ^ wanted, default=0)}"
            yield unless(found == wanted, f"with q = {q}, N = {N} and n = {n}, {said}")


def long_scan(q: int, N: int, n: int, sieved: bool, lost: int | None = None) -> Instances:
    """The scan has several blocks. `spec/` judges what it finds, and the items beside those."""
    (design, M), rng = _both(q, N, _points(q, n)), random.Random(N)
    require((2**22 if sieved else block_size(design)) < N, "the scan has only one block")
    powers = {base**j for base in (2, 10, q) for j in range(N.bit_length())}
    S = {i for i in {0, N - 1, *powers, *(i - 1 for i in powers)} if i < N}
    S |= {rng.randrange(N) for _ in range(20)}
    Y = measure(M, S)
    for least in n, n - 1:
        found = (
            _by_method("sieve", design, Y, least)
            if sieved
            else ks.threshold_decode(design, Y, least, candidates=range(N))
        )
        near = {i + j for i in S | found for j in (-1, 0, 1) if 0 <= i + j < N}
        wrong = found ^ (threshold_decode(M, Y, least, near) - {lost})
        yield unless(not wrong, f"with q = {q}, N = {N} and T = {least}, {wrong} are misjudged")


@claim(
    "Section II-A and Appendix B",
    SAMPLED,
    runs="ks.cover_decode ks.threshold_decode ks.noisy_decode sieve Interpolation",
)
def claim_public_decoders(deep: bool) -> Iterator[Step]:
    """The public decoders give the specification's answers, by the sieve, by interpolation and by
    blocks of columns.

    Method: In short scans `spec/` judges every item, on four seeded outcomes from all positive to
        all negative. In long ones it judges the defectives, all that are found, and their
        neighbours.
    Range: Each kind of field. Short: N = 2,100 or 5,000. Long: N up to 10^7, with defectives next
        to the powers of 2, 10 and q.
    Twin: The cover decoder forgives one negative test; a long scan leaves out the last item.
    """
    yield from (step(decoders, *row) for row in [(71, 5000, 4), (16, 2100, 4), (25, 2100, 3)])
    for q, N in [(211, 10**7), (256, 10**7), (343, 6 * 10**6), (512, 5 * 10**6)]:
        yield step(long_scan, q, N, 16, sieved=True)
    yield step(long_scan, 211, 20_000, 16, sieved=False)
    yield twin(decoders, 7, 49, 4, forgiven=1)
    yield twin(long_scan, 211, 10**7, 16, sieved=True, lost=10**7 - 1)


def _with_a_stack(
    levels: Sequence[recursion.Level], d: int, Y: set[int]
) -> frozenset[int] | ks.GaveUp:
    """Algorithm 1 again, without recursion: the copies lie in post-order, so use a stack."""
    order, offset, found = [0], 0, list[frozenset[int]]()
    for number in range(1, len(levels)):
        order = [*order, *order, number]
    for number in order:
        M, candidates = levels[number].M, range(levels[number].M.N)
        if number:
            lasts, firsts, B = found.pop(), found.pop(), levels[number - 1].M.N
            if (most := max(len(firsts), len(lasts))) > d:
                return ks.GaveUp(number, most)
        hits = {i: sum(offset + test in Y for test in M.column(i)) for i in candidates}
        spelled = (i for i in hits if not number or (i // B in firsts and i % B in lasts))
        found.append(frozenset(i for i in spelled if hits[i] >= levels[number].threshold))
        offset += M.t
    return found[0]


def algorithm_1(trials: int, d: int, noiseless_thresholds: bool = False) -> Instances:
    parts: list[tuple[ks.IndividualTesting | ks.KautzSingleton, Matrix]]
    parts = [(ks.IndividualTesting(4, 3), recursion.individual_testing(4, 3))]
    parts += [_both(q, N, _points(q, n)) for q, N, n in [(4, 14, 3), (9, 60, 4)]]
    design = ks.RecursiveDesign(d, [ks.Level(own, own.weight - 1) for own, _ in parts])
    levels = [recursion.Level(M, own.weight - 1 + noiseless_thresholds) for own, M in parts]
    M, rng, kinds = recursion.recursive_matrix(levels), random.Random(d), set[object]()
    yield unless((design.tests, design.items) == (M.t, M.N), "the design has another size")
    yield from (unless(design.column(i) == M.column(i), f"column {i} differs") for i in range(M.N))
    for _ in range(trials):
        S, v = (set(rng.sample(range(size), rng.randrange(6))) for size in (M.N, M.t))
        Y = set(measure(M, S, v))
        expected = _with_a_stack(levels, d, Y)
        for found in recursion.recursive_decode(levels, d, Y), ks.recursive_decode(design, Y):
            said = f"S = {sorted(S)} and v = {sorted(v)} give {found}, not {expected}"
            yield unless(found == expected, said)
        kinds.add(expected.level if isinstance(expected, ks.GaveUp) else None)
    require(kinds == {None, 1, 2}, "the outcomes do not reach every way to end")


@claim(
    "Section IV and Algorithm 1",
    SAMPLED,
    runs="individual_testing recursive_matrix recursive_decode ks.IndividualTesting "
    "ks.RecursiveDesign ks.recursive_decode",
)
def claim_public_recursion(deep: bool) -> Iterator[Step]:
    """The public recursive design has the specification's columns. The public Algorithm 1 and that
    in `spec/` both agree with a third version, written without recursion, on what they return and
    when they give up.

    Method: Seeded sets of up to 5 defectives with up to 5 flips. Some must decode, and some must
        give up at each level above the lowest.
    Range: 600 outcomes of a padded design with three levels, N = 60 and thresholds below the
        weights, at d = 2 and 3.
    Twin: The thresholds make no difference.
    """
    yield from (step(algorithm_1, 300, d) for d in (2, 3))
    yield twin(algorithm_1, 300, 2, noiseless_thresholds=True)
