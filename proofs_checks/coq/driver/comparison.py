"""Samples of the Python that is not translated, as claims that Coq must verify.

Each topic yields its claims, and becomes a file with one claim a line. Coq's natural numbers are
unary, so the cases are small.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path
from random import Random
from unittest.mock import patch

from kautz_singleton import KautzSingleton, analyze
from kautz_singleton.analysis import counts, exposure
from kautz_singleton.basics.printing import fraction
from kautz_singleton.extensions import prefix
from kautz_singleton.extensions.prefix import PrefixLevel
from kautz_singleton.spec import construction, model, noisy_decoder, recursion, theorems
from kautz_singleton.spec.field import Field
from kautz_singleton.spec.model import Matrix
from kautz_singleton.spec.recursion import GaveUp, Level

from .terms import Both, close, equal, outcome, term
from .tools import build

Claims = Iterator[str]

NOISES = (Fraction(1, 20), Fraction(1, 10), Fraction(2, 5))
NONE = Fraction(0)


def design(q: int, k: int, n: int, N: int) -> Both[Matrix]:
    M = construction.kautz_singleton(Field(q), k, range(n), N)
    return Both(M, term(("kautz_singleton", ("GF", q), k, ("default_points", n), N)))


def individual_testing(N: int, repeats: int) -> Both[Matrix]:
    return Both(recursion.individual_testing(N, repeats), term(("individual_testing", N, repeats)))


def draw(M: Matrix, d: int, p: Fraction, random: Random) -> tuple[frozenset[int], frozenset[int]]:
    """Return some defectives and some flips."""
    S = model.random_defectives(M.N, d, random.randrange)
    return S, model.random_noise(M.t, p, random.randrange)


def stacked(*levels: tuple[Both[Matrix], int]) -> Both[list[Level]]:
    (base, threshold), *above = levels
    written = term(("Base", base, threshold))
    for M, threshold in above:
        written = term(("Above", written, M, threshold))
    return Both([Level(M.python, threshold) for M, threshold in levels], written)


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


def algorithm1_work() -> Claims:
    """The columns that it tries in one to three levels, in decodings of which some give up."""
    random = Random(0)
    base = individual_testing(3, 1), 1
    for levels, d in (
        (stacked((individual_testing(4, 3), 2)), 2),
        (stacked((individual_testing(5, 3), 2), (design(5, 2, 5, 22), 4)), 3),
        (stacked(base, (design(3, 2, 3, 9), 3), (design(11, 2, 4, 70), 4)), 2),
    ):
        M = recursion.recursive_matrix(levels.python)
        for size, p in product(range(d + 3), (NONE, NOISES[0])):
            Y = model.measure(M, *draw(M, size, p, random))
            answer = counted_decode(levels.python, d, Y)
            yield equal(("recursive_decode", levels, d, outcome(Y)), answer)


def rounded_bounds() -> Claims:
    """The bounds of Theorems 1 and 2, and through them `spec/reals.py`."""
    # Each term of each bound is the largest in one of these.
    for sizes, p in (
        ((25, 3, 2, 5), NOISES[0]),
        ((1000, 900, 3, 7), NOISES[1]),
        ((729, 800, 2, 250), NOISES[0]),
        ((64, 600, 1, 301), NOISES[2]),
        ((512, 40, 3, 900), NOISES[1]),
    ):
        yield close(("Statements.theorem1_bound", *sizes), theorems.theorem1_bound(*sizes))
        yield close(("Statements.theorem2_bound", *sizes, p), theorems.theorem2_bound(*sizes, p))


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
        M = design(q, 2, n, N)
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


def prefix_work() -> Claims:
    """The columns that it tries in one to four levels, in decodings of which some give up."""
    random = Random(0)
    for q, N, levels, d in (
        (5, 25, prefix_levels((2, 3, 3)), 2),
        (2, 16, prefix_levels((1, 1, 1), (2, 2, 2), (3, 1, 1), (4, 2, 2)), 1),
        (3, 81, prefix_levels((1, 2, 2), (3, 3, 3), (4, 2, 2)), 2),
        (5, 68, prefix_levels((1, 3, 2), (2, 4, 3), (3, 5, 4)), 2),
    ):
        M = prefix.prefix_matrix(Field(q), N, levels.python)
        for size, p in product(range(d + 3), (NONE, NOISES[0])):
            Y = model.measure(M, *draw(M, size, p, random))
            answer = counted_prefix_decode(Field(q), N, levels.python, d, Y)
            yield equal(("prefix_decode", ("GF", q), N, levels, d, outcome(Y)), answer)


TOPICS: tuple[Callable[[], Claims], ...] = (rounded_bounds, exact, algorithm1_work, prefix_work)
HEADER = """\
From Coq Require Import QArith Reals.
From mathcomp Require Import all_ssreflect ssralg.
From KS Require Statements.
From KS Require Import Model Evaluation.
Close Scope Q_scope.
"""


def compare(folder: Path, topics: Mapping[str, Sequence[str]]) -> None:
    """Have Coq verify each topic's claims, in a folder that has our files."""
    for name, claims in topics.items():
        goals = "".join(f"Goal {claim}. Proof. agree. Qed.\n" for claim in claims)
        (folder / f"Compare_{name}.v").write_text(HEADER + goals)
    build(folder)
