"""What is drawn at random: the defectives, the noise, and the two random designs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from math import comb, factorial, prod

from kautz_singleton.spec import random_designs
from kautz_singleton.spec.model import Below, Matrix, random_defectives, random_noise

from ..model import ENUMERATED, Instances, Step, claim, step, twin, unless
from ..tools.counting import exp_above, exp_below, subsets

Chances = dict[Hashable, Fraction]


class _OutOfDraws(Exception):
    """The argument says how many values the next draw may have."""


def distribution(draw: Callable[[Below], Hashable], *before: int) -> Chances:
    """Return each result's exact chance, by going through every sequence of draws."""
    given = list(reversed(before))

    def below(n: int) -> int:
        if not given:
            raise _OutOfDraws(n)
        return given.pop()

    try:
        return {draw(below): Fraction(1)}
    except _OutOfDraws as more:
        (n,) = more.args
    total: Chances = defaultdict(Fraction)
    for value in range(n):
        for result, chance in distribution(draw, *before, value).items():
            total[result] += chance / n
    return total


def _agrees(found: Chances, expected: Chances) -> Instances:
    for result in [*found, *expected]:
        ours, theirs = found.get(result, 0), expected.get(result, 0)
        yield unless(ours == theirs, f"{result} has the chance {ours}, not {theirs}")


def uniform_defectives(N: int, d: int, with_replacement: bool = False) -> Instances:
    chance = Fraction(factorial(d), N**d) if with_replacement else Fraction(1, comb(N, d))
    found = distribution(lambda below: tuple(sorted(random_defectives(N, d, below))))
    return _agrees(found, dict.fromkeys(combinations(range(N), d), chance))


def independent_flips(t: int, p: Fraction, together: bool = False) -> Instances:
    expected: Chances = {v: p ** len(v) * (1 - p) ** (t - len(v)) for v in subsets(t)}
    if together:
        expected = {frozenset(): 1 - p, frozenset(range(t)): p}
    return _agrees(distribution(partial(random_noise, t, p)), expected)


@claim("Section II", ENUMERATED, runs="random_defectives random_noise")
def claim_random_choices(deep: bool) -> Iterator[Step]:
    """Given uniform draws, S is uniform among the d-sets, and each test flips independently with
    probability p.

    Method: Every sequence of draws is tried, which gives the exact distribution.
    Range: Every d ≤ N ≤ 6; four tests at p = 0, 1/4 and 2/5.
    Twin: A set is as likely as if its items were drawn with replacement; the tests flip together.
    """
    yield from (step(uniform_defectives, N, d) for N in range(1, 7) for d in range(N + 1))
    yield from (step(independent_flips, 4, Fraction(p)) for p in ("0", "1/4", "2/5"))
    yield twin(uniform_defectives, 4, 2, with_replacement=True)
    yield twin(independent_flips, 2, Fraction(1, 4), together=True)


def _written_out(M: Matrix) -> Hashable:
    return M.t, *(tuple(sorted(M.column(i))) for i in range(M.N))


def _independent_columns(N: int, t: int, chances: Mapping[frozenset[int], Fraction]) -> Chances:
    return {
        _written_out(Matrix(t, N, columns.__getitem__)): Fraction(
            prod(map(chances.__getitem__, columns))
        )
        for columns in product(chances, repeat=N)
    }


def bernoulli(N: int, t: int, quarters: int) -> Instances:
    """The uniform numbers are quarters here, so that all sequences of them can be tried."""

    def draw(below: Below) -> Hashable:
        return _written_out(
            random_designs.bernoulli_design(N, t, quarters / 4, lambda: below(4) / 4)
        )

    p = Fraction(quarters, 4)
    chances = {column: p ** len(column) * (1 - p) ** (t - len(column)) for column in subsets(t)}
    return _agrees(distribution(draw), _independent_columns(N, t, chances))


def near_constant(N: int, t: int, draws: int, replacing: bool = True) -> Instances:
    def draw(below: Below) -> Hashable:
        return _written_out(random_designs.near_constant_design(N, t, draws, below))

    ways = list(product(range(t), repeat=draws) if replacing else combinations(range(t), draws))
    chances = {c: Fraction(count, len(ways)) for c, count in Counter(map(frozenset, ways)).items()}
    return _agrees(distribution(draw), _independent_columns(N, t, chances))


def usual_parameters(most: int) -> Instances:
    for d in range(1, most + 1):
        p = Fraction(random_designs.bernoulli_density(d))
        clears = [x * (1 - x) ** d for x in (p, p * Fraction(999, 1000), p * Fraction(1001, 1000))]
        said = f"at d = {d}, the density {float(p)} is not the likeliest to clear an item"
        yield unless(0 < p < 1 and clears[0] == max(clears), said)
        for t in range(1, most + 1):
            draws = random_designs.near_constant_draws(t, d)
            low, high = (Fraction(2 * draws + half, 2) * d for half in (-1, 1))
            nearest = (draws == 1 or exp_above(low) < 2**t) and exp_below(high) > 2**t
            yield unless(nearest and draws > 0, f"t = {t} and d = {d} give {draws} draws")


@claim(
    "Section III",
    ENUMERATED,
    runs="bernoulli_design bernoulli_density near_constant_design near_constant_draws",
)
def claim_random_designs(deep: bool) -> Iterator[Step]:
    """The two random designs have the distributions and the usual parameters of the papers that
    define them.

    Method: Every sequence of draws is tried. The density must maximise p(1 − p)^d, and the draws be
        the nearest number to t ln 2 / d.
    Range: 3 × 2 matrices; parameters for t, d ≤ 40.
    Twin: An item draws its tests without replacement.
    """
    yield from (step(bernoulli, 2, 3, quarters) for quarters in (1, 3))
    yield from (step(near_constant, 2, 3, draws) for draws in (1, 2, 3))
    yield step(usual_parameters, 40)
    yield twin(near_constant, 2, 3, 2, replacing=False)
