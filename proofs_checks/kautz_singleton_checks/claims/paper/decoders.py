"""The decoders for noise (Appendix B)."""

from collections.abc import Iterator, Set
from fractions import Fraction
from itertools import combinations, product

import kautz_singleton as ks
from kautz_singleton.spec.model import Matrix, measure
from kautz_singleton.spec.noisy_decoder import noisy_decode, threshold_decode

from ...solvers.choices import Variable
from ...solvers.process import Model
from ...solvers.translate import run
from ..model import ENUMERATED, PROVED, Goal, Instances, Step, claim, step, twin, unless
from ..tools.counting import subsets, with_columns
from ..tools.unknowns import UnknownMatrix, UnknownSet, written


def margin(tests: int, d: int, slack: int = 0, ignoring_flips: bool = False) -> Goal:
    """The matrix has d + 1 columns: an item, and those that might make it look defective."""
    matrix = UnknownMatrix("M", tests, d + 1)
    defectives, flips = UnknownSet("S", d + 1), UnknownSet("v", tests)
    M, S, v = matrix.unknown, defectives.unknown, flips.unknown
    n, overlap, e, T = numbers = [Variable(name, tests + 1) for name in ("n", "overlap", "e", "T")]
    up = 0 if ignoring_flips else 1

    def premises(M: Matrix, S: Set[int], v: Set[int], n: int, overlap: int, e: int, T: int) -> bool:
        columns = [M.column(item) for item in range(M.N)]
        return (
            all(len(column) == n and len(column & v) <= e for column in columns)
            and all(len(one & other) <= overlap for one, other in combinations(columns, 2))
            and len(S) <= d
            and d * overlap + up * e - slack < T <= n - e
        )

    def replay(model: Model) -> str | None:
        M, S, v = matrix.found(model), defectives.found(model), flips.found(model)
        found = threshold_decode(M, measure(M, S, v), T.found(model), range(M.N))
        is_inside = premises(M, S, v, *(number.found(model) for number in numbers))
        said = f"S = {sorted(S)}, v = {sorted(v)} and T = {T.found(model)} give {sorted(found)}"
        return unless(found == S or not is_inside, f"with {written(M)}, {said}")

    found = run(threshold_decode, M, run(measure, M, S, v), T, range(M.N))
    given = [run(premises, M, S, v, n, overlap, e, T)]
    return Goal("QF_BV", given, found.equals(S), replay, [overlap.at_least(1), e.at_least(2 - d)])


@claim("Appendix B (the margin is ours)", PROVED, runs="measure threshold_decode")
def claim_threshold_margin(deep: bool) -> Iterator[Step]:
    """Suppose that each column has n tests, of which at most e flip, and that two columns share at
    most λ tests. The threshold decoder is then exact on d defectives if dλ + e < T ≤ n − e.

    Method: z3, on the translated source, with the matrix, the flips, n, λ, e and T unknown.
    Range: Every 7 × 2 matrix at d = 1. Every 6 × 3 matrix at d = 2, which is too small for the
        condition to allow a flip. Deep: one more test in each.
    Twin: T may equal dλ + e; dλ < T ≤ n − e is enough.
    """
    yield from (step(margin, 8 if deep else 7, 1), step(margin, 7 if deep else 6, 2))
    yield from (twin(margin, 7, 1, slack=1), twin(margin, 7, 1, ignoring_flips=True))


def follows_the_rule(tests: int, p: Fraction, tau: Fraction, strictly: bool = False) -> Instances:
    """Each item is judged by itself, so one matrix with every possible column stands for all."""
    columns = subsets(tests)
    (M, design), items = with_columns(tests, columns), range(len(columns))
    for Y in subsets(tests):
        hits = [sum(test in Y for test in column) for column in columns]
        gaps = [hits[i] - len(columns[i]) * (1 - p * (1 + tau)) for i in items]
        expected = {i for i in items if (gaps[i] > 0 if strictly and i else gaps[i] >= 0)}
        for found in noisy_decode(M, Y, p, tau, items), ks.noisy_decode(design, Y, p, tau=tau):
            wrong = [sorted(columns[i]) for i in found ^ expected]
            said = f"at p = {p} and τ = {tau}, Y = {sorted(Y)} misjudges the columns {wrong}"
            yield unless(not wrong, said)
        for least in range(tests + 2):
            both = threshold_decode(M, Y, least, items), ks.threshold_decode(design, Y, least)
            expected = {i for i in items if hits[i] >= least}
            yield unless(
                all(found == expected for found in both), f"Y = {sorted(Y)} fails at T = {least}"
            )


@claim(
    "Appendix B",
    ENUMERATED,
    runs="noisy_decode noisy_threshold threshold_decode ks.noisy_decode ks.threshold_decode",
)
def claim_noisy_decoder(deep: bool) -> Iterator[Step]:
    """An item is declared just when ŵ ≥ w(1 − p(1 + τ)), or ŵ ≥ T for a threshold T.

    Method: The inequality is evaluated in fractions, for every column and every outcome.
    Range: 5 tests (deep: 7), 12 pairs of p and τ, and every T.
    Twin: The rule has > in place of ≥.
    """
    taus = Fraction(0), Fraction(1), Fraction(3, 2), Fraction(20)
    for p, tau in product((Fraction(0), Fraction(1, 10), Fraction(1, 4)), taus):
        yield step(follows_the_rule, 7 if deep else 5, p, tau)
    yield twin(follows_the_rule, 4, Fraction(1, 4), Fraction(1), strictly=True)
