"""The decoders for noise (Appendix B), and three that are not in the paper."""

from collections.abc import Iterator, Set
from fractions import Fraction
from itertools import combinations, product

import kautz_singleton as ks
from kautz_singleton.spec.model import Matrix, measure
from kautz_singleton.spec.noisy_decoder import noisy_decode, threshold_decode

from ..solvers.choices import Variable
from ..solvers.process import Model
from ..solvers.translate import run
from .counting import all_matrices, subsets, with_columns
from .model import Claim, Goal, Instances, Step, step, twin, unless
from .unknowns import UnknownMatrix, UnknownSet, written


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


def _margins(deep: bool) -> Iterator[Step]:
    yield from (step(margin, 7 + deep, 1), step(margin, 6 + deep, 2))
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


def _rules(deep: bool) -> Iterator[Step]:
    taus = Fraction(0), Fraction(1), Fraction(3, 2), Fraction(20)
    for p, tau in product((Fraction(0), Fraction(1, 10), Fraction(1, 4)), taus):
        yield step(follows_the_rule, 5 + 2 * deep, p, tau)
    yield twin(follows_the_rule, 4, Fraction(1, 4), Fraction(1), strictly=True)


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


CLAIMS = [
    Claim(
        name="threshold-margin",
        place="Appendix B (the margin is ours)",
        statement="Suppose that each column has n tests, of which at most e flip, and that two "
        "columns share at most λ tests. The threshold decoder is then exact on d defectives if dλ "
        "+ e < T ≤ n − e.",
        code="measure threshold_decode",
        strength="proved on these instances",
        method="z3, on the translated source, with the matrix, the flips, n, λ, e and T unknown.",
        range="Every 7 × 2 matrix at d = 1. Every 6 × 3 matrix at d = 2, which is too small for "
        "the condition to allow a flip. Deep: one more test in each.",
        twin="T may equal dλ + e; dλ < T ≤ n − e is enough.",
        steps=_margins,
    ),
    Claim(
        name="noisy-decoder",
        place="Appendix B",
        statement="An item is declared just when ŵ ≥ w(1 − p(1 + τ)), or ŵ ≥ T for a threshold T.",
        code="noisy_decode noisy_threshold threshold_decode ks.noisy_decode ks.threshold_decode",
        strength="enumerated on these instances",
        method="The inequality is evaluated in fractions, for every column and every outcome.",
        range="5 tests (deep: 7), 12 pairs of p and τ, and every T.",
        twin="The rule has > in place of ≥.",
        steps=_rules,
    ),
    Claim(
        name="other-decoders",
        place="Not in the paper",
        statement="Without noise, the definite defectives are the items in every set that explains "
        "the outcome. SCOMP gives such a set, and `smallest_decode` a smallest one.",
        code="ks.definite_decode ks.scomp_decode ks.smallest_decode",
        strength="enumerated on these instances",
        method="Every set of items is measured, to find all that explain each outcome.",
        range="Every 3 × 3 matrix (deep: 3 × 4), and every outcome that some set gives.",
        twin="The definite defectives explain the outcome.",
        steps=lambda deep: [
            step(other_decoders, 3, 3 + deep),
            twin(other_decoders, 3, 3, definite_are_all=True),
        ],
    ),
]
