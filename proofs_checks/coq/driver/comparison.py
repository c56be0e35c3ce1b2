"""The Python's answers, as claims about the definitions in Statements.v that Coq must verify.

Each topic yields its claims, and becomes a file with one claim a line. Coq's natural numbers are
unary, so the cases are small.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from functools import partial
from itertools import product
from math import ceil
from pathlib import Path
from random import Random
from unittest.mock import patch

from kautz_singleton import KautzSingleton, analyze
from kautz_singleton.analysis import counts, exposure
from kautz_singleton.basics.printing import fraction
from kautz_singleton.extensions import closed_form, prefix
from kautz_singleton.extensions.prefix import PrefixLevel
from kautz_singleton.spec import (
    construction,
    disjunctness,
    model,
    noisy_decoder,
    reals,
    recursion,
    theorems,
)
from kautz_singleton.spec.construction import INFINITY, Point
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.model import Matrix
from kautz_singleton.spec.recursion import GaveUp, Level

from .terms import Both, close, equal, outcome, term
from .tools import build

Claims = Iterator[str]

# Coq is told only the prime and the modulus. Those marked b are not Conway's polynomials.
FIELDS = {
    **{f"GF{p}": Field(p) for p in (2, 3, 5, 7)},
    "GF4": Field(2, (1, 1, 1)),
    "GF8": Field(2, (1, 1, 0, 1)),
    "GF8b": Field(2, (1, 0, 1, 1)),
    "GF9": Field(3, (2, 2, 1)),
    "GF9b": Field(3, (1, 0, 1)),
}
NOISES = (Fraction(1, 20), Fraction(1, 10), Fraction(2, 5))
NONE = Fraction(0)


def design(name: str, k: int, points: Iterable[Point], N: int) -> Both[Matrix]:
    points = list(points)
    written = ["INFINITY" if x == INFINITY else f"Some {x}" for x in points]
    M = construction.kautz_singleton(FIELDS[name], k, points, N)
    return Both(M, term(("kautz_singleton", name, k, written, N)))


def individual_testing(N: int, repeats: int) -> Both[Matrix]:
    return Both(recursion.individual_testing(N, repeats), term(("individual_testing", N, repeats)))


def same_matrix(M: Both[Matrix], items: Iterable[int]) -> Claims:
    yield equal(("tests", M), M.python.t)
    yield equal(("items", M), M.python.N)
    for i in items:
        yield equal(("column", M, i), M.python.column(i))


def draw(M: Matrix, d: int, p: Fraction, random: Random) -> tuple[frozenset[int], frozenset[int]]:
    """Return some defectives and some flips."""
    S = model.random_defectives(M.N, d, random.randrange)
    return S, model.random_noise(M.t, p, random.randrange)


def fields() -> Claims:
    """The whole of both tables."""
    for (name, F), (operation, python) in product(
        FIELDS.items(), [("GRing.add", Field.add), ("GRing.mul", Field.multiply)]
    ):
        for a in range(F.q):
            entry = f"(fun b => label ({operation} (element {name} {a}) (element {name} b)))"
            yield equal(("map", entry, ("iota", 0, F.q)), [python(F, a, b) for b in range(F.q)])


def columns() -> Claims:
    """Every column for k ≤ 2 at all q + 1 points, and a sample for k = 3 with fewer items."""
    random = Random(0)
    for name, F in FIELDS.items():
        points: list[Point] = [*range(F.q), INFINITY]
        for k in (1, 2):
            yield from same_matrix(design(name, k, points, F.q**k), range(F.q**k))
        N = F.q**3 - F.q + 1
        M = design(name, 3, random.sample(points, max(3, F.q - 1)), N)
        yield from same_matrix(M, [*random.sample(range(N - 1), min(N - 1, 15)), N - 1])
    for q, k, step in product((2, 3, 9), range(4), (0, 1)):
        yield equal(("dimension", q, q**k + step), construction.dimension(q, q**k + step))


def decoding() -> Claims:
    """Outcomes, and the three decoders on them, with too many defectives as well as few."""
    random = Random(0)
    for M in (
        design("GF4", 2, [0, 1, 2, 3, INFINITY], 16),
        design("GF5", 3, [4, 0, 2, 1], 60),
        design("GF7", 2, range(5), 49),
        design("GF8", 2, [INFINITY, 7, 2, 5, 1, 4], 50),
        design("GF9", 2, range(3, 9), 81),
    ):
        n = len(M.python.column(0))
        for d, p in product((0, 1, 3, 8), (NONE, NOISES[1])):
            S, v = draw(M.python, d, p, random)
            Y = model.measure(M.python, S, v)
            yield equal(("filter", ("measure", M, S, v), ("iota", 0, M.python.t)), Y)
            candidates = sorted({*S, *random.sample(range(M.python.N), M.python.N // 2)})
            found = disjunctness.cover_decode(M.python, Y, range(M.python.N))
            yield equal(("cover_decode", M, ("all_items", M), outcome(Y)), found)
            for threshold in (random.randrange(n + 2), n - 1):
                found = noisy_decoder.threshold_decode(M.python, Y, threshold, candidates)
                yield equal(("threshold_decode", M, threshold, candidates, outcome(Y)), found)
            for tau in (noisy_decoder.paper_tau(p), Fraction(1, 2)) if p else [NONE]:
                found = noisy_decoder.noisy_decode(M.python, Y, p, tau, candidates)
                yield equal(("noisy_decode", M, p, tau, candidates, outcome(Y)), found)


def disjunct() -> Claims:
    """On both sides of d (k - 1) < n, with all the columns and with too few to reach that limit."""
    for name, k, n, N in (
        ("GF2", 2, 3, 4),
        ("GF3", 2, 3, 9),
        ("GF3", 3, 3, 27),
        ("GF4", 2, 3, 10),
        ("GF4", 2, 2, 5),
        ("GF5", 2, 2, 25),
        ("GF8", 2, 2, 18),
        ("GF9", 2, 2, 20),
    ):
        M = design(name, k, [*range(n - 1), INFINITY], N)
        for d in range(n // (k - 1) + 1):
            yield equal(("is_disjunct", M, d), disjunctness.is_disjunct(M.python, d))


def stacked(*levels: tuple[Both[Matrix], int]) -> Both[list[Level]]:
    (base, threshold), *above = levels
    written = term(("Base", base, threshold))
    for M, threshold in above:
        written = term(("Above", written, M, threshold))
    return Both([Level(M.python, threshold) for M, threshold in levels], written)


def theorem3_design(name: str, d: int, N: int, e: int, K: int, repeats: int) -> Both[list[Level]]:
    """Give each level K log2(its items / its share of the error) layers, and allow it one flip."""
    F = FIELDS[name]
    (base, _), *above = recursion.theorem3_levels(N, d, Fraction(1, 2**e))
    levels = [Level(recursion.individual_testing(base, repeats), repeats - 1)]
    for size, share in above:
        n, k = K * ceil(reals.log2(size / share)), construction.dimension(F.q, size)
        levels.append(Level(construction.kautz_singleton(F, k, range(n), min(size, N)), n - 1))
    return Both(levels, term(("theorem3_design", name, K, repeats, "predn", d, len(above), N, e)))


def decoded(found: frozenset[int] | GaveUp, tried: int) -> str:
    return f"({'None' if isinstance(found, GaveUp) else term(('Some', found))}, {tried})"


def counted_decode(levels: Sequence[Level], d: int, Y: frozenset[int]) -> str:
    """Return Algorithm 1's answer and the number of columns that it asked for, as a Coq pair."""
    tried = []

    def column(M: Matrix, i: int) -> frozenset[int]:
        tried.append(i)
        return M.column(i)

    watched = [Level(Matrix(x.M.t, x.M.N, partial(column, x.M)), x.threshold) for x in levels]
    return decoded(recursion.recursive_decode(watched, d, Y), len(tried))


def algorithm1() -> Claims:
    """Every column of one to three levels, and decodings of which some give up."""
    random = Random(0)
    base = individual_testing(3, 1), 1
    for levels, d in (
        (stacked((individual_testing(4, 3), 2)), 2),
        (stacked((individual_testing(4, 1), 1), (design("GF4", 2, range(3), 16), 3)), 2),
        (stacked((individual_testing(5, 3), 2), (design("GF5", 2, range(5), 22), 4)), 3),
        (stacked(base, (design("GF3", 2, range(3), 9), 3), (design("GF9", 2, range(4), 70), 4)), 2),
        (theorem3_design("GF8", d=2, N=16, e=1, K=1, repeats=2), 2),
        (theorem3_design("GF7", d=2, N=3, e=0, K=2, repeats=3), 2),
        (theorem3_design("GF9", d=3, N=20, e=0, K=1, repeats=2), 3),
    ):
        M = Both(recursion.recursive_matrix(levels.python), term(("recursive_matrix", levels)))
        yield from same_matrix(M, range(M.python.N))
        for size, p in product(range(min(d + 2, M.python.N) + 1), (NONE, NOISES[0])):
            Y = model.measure(M.python, *draw(M.python, size, p, random))
            answer = counted_decode(levels.python, d, Y)
            yield equal(("recursive_decode", levels, d, outcome(Y)), answer)


def probabilities() -> Claims:
    """P_e by enumeration of every set and every pattern of flips, so with at most 8 tests."""
    p = NOISES[1]
    for M, d in (
        (design("GF2", 2, [0, 1, INFINITY], 4), 1),
        (design("GF2", 2, [0, 1, INFINITY], 4), 3),
        (design("GF3", 2, [2, 0], 6), 2),
    ):
        items = range(M.python.N)
        cover = partial(disjunctness.cover_decode, M.python, candidates=items)
        yield equal(("cover_error", M, d), model.error_probability(M.python, d, NONE, cover))
        tau = noisy_decoder.paper_tau(p)
        noisy = partial(noisy_decoder.noisy_decode, M.python, p=p, tau=tau, candidates=items)
        yield equal(("noisy_error", M, d, p), model.error_probability(M.python, d, p, noisy))
    levels = stacked((individual_testing(2, 1), 1), (design("GF2", 2, range(2), 4), 2))
    matrix = recursion.recursive_matrix(levels.python)
    for d, p in ((1, NOISES[1]), (2, NONE)):
        decode = partial(recursion.recursive_decode, levels.python, d)
        yield equal(
            ("recursive_error", levels, d, p), model.error_probability(matrix, d, p, decode)
        )


def bounds() -> Claims:
    """The thresholds and the closed form exactly, and the bounds of Theorems 1 and 2 closely."""
    for p in NOISES:
        yield equal(("paper_tau", p), noisy_decoder.paper_tau(p))
        yield equal(("theorem2_c2", p), theorems.theorem2_c2(p))
        for w, tau in product((0, 1, 7, 40), (noisy_decoder.paper_tau(p), NONE, Fraction(12))):
            yield equal(("noisy_threshold", w, p, tau), noisy_decoder.noisy_threshold(w, p, tau))
    for chance, least in product((NONE, Fraction(1, 3), Fraction(1), Fraction(3, 2)), range(8)):
        yield equal(("chernoff", 6, chance, least), closed_form.chernoff(6, chance, least))
    for N, d, q, n in (
        (16, 1, 4, 5),
        (60, 2, 8, 8),
        (81, 3, 9, 6),
        (500, 10, 23, 14),
        (5, 5, 5, 3),
    ):
        if d < N:
            yield equal(("rho", N, d, q), closed_form.rho(N, d, q))
        for p, threshold in product((NONE, NOISES[0]), (0, n - 1, n, n + 1)):
            arguments = N, d, q, n, p, threshold
            yield equal(
                ("closed_form_bound", *arguments), closed_form.closed_form_bound(*arguments)
            )
    # Each term of each bound is the largest in one of these.
    for sizes, p in (
        ((25, 3, 2, 5), NOISES[0]),
        ((1000, 900, 3, 7), NOISES[1]),
        ((729, 800, 2, 250), NOISES[0]),
        ((64, 600, 1, 301), NOISES[2]),
        ((512, 40, 3, 900), NOISES[1]),
    ):
        yield close(("theorem1_bound", *sizes), theorems.theorem1_bound(*sizes))
        yield close(("theorem2_bound", *sizes, p), theorems.theorem2_bound(*sizes, p))


def exact() -> Claims:
    """The exact formula and the padded bound's Pr(H ≥ d), as analysis/ computes them."""
    for q, k, a, d, n in (
        (5, 1, 4, 2, 3),
        (4, 2, 3, 4, 4),
        (8, 2, 8, 2, 4),
        (9, 2, 5, 2, 4),
        (3, 3, 2, 4, 3),
        (4, 3, 4, 2, 5),
    ):
        N = a * q ** (k - 1)
        for j in range(n + 1):
            yield equal(("strangers", q, k, a, j), int(counts.sharing_no_test(q, k, N, j)[j]))
        for p in (NONE, NOISES[1]):
            chances = counts.positive_tests(q, k, N, d, n, p)
            for s, weight in enumerate(chances.weights):
                chance = Fraction(int(weight), int(chances.total))
                yield equal(("positive_tests", q, k, a, d, n, p, s), chance)
    for N, padded, d in ((18, 20, 2), (10, 16, 3), (13, 18, 2), (12, 12, 4)):
        real = exposure.Exposure(N, pool=N - 1, random=d)
        for m, contained in exposure.draws(real, exposure.Padding(2, padded, assumed_hit=0)):
            yield equal(("enough_real", N, padded, m, d), fraction(contained))
    for q, N, n, d, p, threshold in ((3, 6, 2, 2, NOISES[1], 1), (2, 4, 2, 2, NOISES[0], 2)):
        found = analyze(KautzSingleton(q, 2, n, items=N), d, noise=p, threshold=threshold)
        M = design(f"GF{q}", 2, range(n), N)
        call = "expected_false_positives", M, d, p, threshold
        yield equal(call, found.expected_false_positives)


def prefix_levels(*levels: tuple[int, int, int]) -> Both[list[PrefixLevel]]:
    written = term([("PrefixLevel", *level) for level in levels])
    return Both([PrefixLevel(*level) for level in levels], written)


def counted_prefix_decode(
    F: Field, N: int, levels: Sequence[PrefixLevel], d: int, Y: frozenset[int]
) -> str:
    """Return the prefix decoder's answer and the number of columns that it tried, as a Coq pair."""
    tried: list[int] = []

    def watched(M: Matrix, Y: Set[int], threshold: int, candidates: Iterable[int]) -> Set[int]:
        listed = list(candidates)
        tried.extend(listed)
        return noisy_decoder.threshold_decode(M, Y, threshold, listed)

    with patch.object(prefix, "threshold_decode", watched):
        return decoded(prefix.prefix_decode(F, N, levels, d, Y), len(tried))


def prefix_decoding() -> Claims:
    """Columns of one to four levels, and decodings of real sets and of arbitrary outcomes."""
    random = Random(0)
    for name, N, levels, d in (
        ("GF5", 25, prefix_levels((2, 3, 3)), 2),
        ("GF2", 16, prefix_levels((1, 1, 1), (2, 2, 2), (3, 1, 1), (4, 2, 2)), 1),
        ("GF3", 81, prefix_levels((1, 2, 2), (3, 3, 3), (4, 2, 2)), 2),
        ("GF4", 64, prefix_levels((2, 4, 4), (3, 3, 3)), 3),
        ("GF5", 68, prefix_levels((1, 3, 2), (2, 4, 3), (3, 5, 4)), 2),
        ("GF9", 50, prefix_levels((1, 1, 1), (2, 4, 3)), 3),
    ):
        F = FIELDS[name]
        M = prefix.prefix_matrix(F, N, levels.python)
        both = Both(M, term(("prefix_matrix", name, N, levels)))
        yield from same_matrix(both, [*random.sample(range(N - 1), 15), N - 1])
        outcomes = [
            model.measure(M, *draw(M, size, p, random))
            for size, p in product(range(d + 3), (NONE, NOISES[0]))
        ]
        outcomes += [model.random_noise(M.t, Fraction(x, 6), random.randrange) for x in range(7)]
        for limit, Y in [*product([d], outcomes), (0, outcomes[0])]:
            answer = counted_prefix_decode(F, N, levels.python, limit, Y)
            yield equal(("prefix_decode", name, N, levels, limit, outcome(Y)), answer)


def prefix_errors() -> Claims:
    """P_e by enumeration, and its bound, also where a level has fewer layers than new digits."""
    for name, N, levels, d in (
        ("GF2", 8, prefix_levels((2, 2, 2), (3, 1, 1)), 2),
        ("GF3", 9, prefix_levels((1, 1, 1), (2, 1, 1)), 2),
    ):
        M = prefix.prefix_matrix(FIELDS[name], N, levels.python)
        decode = partial(prefix.prefix_decode, FIELDS[name], N, levels.python, d)
        error = model.error_probability(M, d, NONE, decode)
        yield equal(("prefix_error", name, N, levels, d), error)
    for N, d, q, levels in (
        (49, 2, 7, prefix_levels((2, 5, 5))),
        (729, 2, 9, prefix_levels((1, 3, 3), (2, 6, 6), (3, 7, 7))),
        (1024, 1, 4, prefix_levels((2, 4, 4), (5, 3, 3))),
        (243, 4, 3, prefix_levels((1, 2, 2), (5, 1, 1))),
        (101, 3, 5, prefix_levels((1, 2, 2), (3, 5, 5))),
    ):
        first, *later = (("PrefixLevel", *level) for level in levels.python)
        bound = prefix.prefix_bound(N, d, q, levels.python)
        yield equal(("prefix_bound", N, d, q, first, later), bound)


TOPICS: tuple[Callable[[], Claims], ...] = (
    fields,
    columns,
    decoding,
    disjunct,
    algorithm1,
    probabilities,
    bounds,
    exact,
    prefix_decoding,
    prefix_errors,
)
HEADER = """\
From Coq Require Import QArith Reals.
From mathcomp Require Import all_ssreflect ssralg.
From KS Require Import Statements SmallFields Evaluation.
Close Scope Q_scope.
"""


def script(claims: Iterable[str]) -> str:
    """Return a file that builds the fields that the claims name, and then proves the claims."""
    goals = "".join(f"Goal {claim}. Proof. agree. Qed.\n" for claim in claims)
    used = "".join(
        f"Definition {name} := @galois_field {F.p} {term(list(F.modulus))} ltac:(by vm_compute).\n"
        for name, F in FIELDS.items()
        if f" {name} " in goals
    )
    return HEADER + used + goals


def compare(folder: Path, topics: Mapping[str, Sequence[str]]) -> None:
    """Have Coq verify each topic's claims, in a folder that has our files."""
    for name, claims in topics.items():
        (folder / f"Compare_{name}.v").write_text(script(claims))
    build(folder)
