"""What is drawn at random: the defectives, the noise, and the two random designs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from math import comb, factorial, prod

import numpy as np

import kautz_singleton as ks
from kautz_singleton.spec import random_designs
from kautz_singleton.spec.model import Below, Matrix, random_defectives, random_noise

from .counting import exp_above, exp_below, subsets
from .model import Claim, Instances, Step, step, twin, unless

TRIALS = 4000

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


def _draws(_: bool) -> Iterator[Step]:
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


def public_designs(N: int, t: int, d: int) -> Instances:
    ours, theirs = np.random.default_rng(N), np.random.default_rng(N)
    density, draws = random_designs.bernoulli_density(d), random_designs.near_constant_draws(t, d)
    public = [ks.bernoulli_design(N, t, d, ours), ks.near_constant_design(N, t, d, ours)]
    plain = [
        random_designs.bernoulli_design(N, t, density, theirs.random),
        random_designs.near_constant_design(N, t, draws, lambda n: int(theirs.integers(n))),
    ]
    for design, M in zip(public, plain, strict=True):
        for item in range(N):
            yield unless(design.column(item) == M.column(item), f"item {item} of {N} differs")


def _designs(_: bool) -> Iterator[Step]:
    yield from (step(bernoulli, 2, 3, quarters) for quarters in (1, 3))
    yield from (step(near_constant, 2, 3, draws) for draws in (1, 2, 3))
    yield step(usual_parameters, 40)
    yield twin(near_constant, 2, 3, 2, replacing=False)


def _frequency(event: str, seen: int, chance: Fraction) -> str | None:
    within = (seen - TRIALS * chance) ** 2 <= 25 * TRIALS * chance * (1 - chance)
    return unless(within, f"{event} in {seen} of {TRIALS} trials, against a chance of {chance}")


def flips_are_bernoulli(p: Fraction, claimed: Fraction) -> Instances:
    design, rng = ks.KautzSingleton(3, 2, 3), np.random.default_rng(0)
    clean = ks.measure(design, [1, 5])
    flips = [ks.measure(design, [1, 5], noise=p, rng=rng) ^ clean for _ in range(TRIALS)]
    for tests in (tests for tests in subsets(design.tests) if 1 <= len(tests) <= 2):
        seen = sum(tests <= v for v in flips)
        yield _frequency(f"the tests {sorted(tests)} flipped", seen, claimed ** len(tests))


def sets_are_uniform(N: int, d: int, but_the_last: bool = False) -> Instances:
    rng, among = np.random.default_rng(0), N - but_the_last
    seen = Counter(ks.random_defectives(N, d, rng) for _ in range(TRIALS))
    for S in reversed(list(combinations(range(N), d))):
        chance = Fraction(max(S) < among, comb(among, d))
        yield _frequency(f"S = {list(S)}", seen[frozenset(S)], chance)


def bits_are_uniform(bits: int) -> Instances:
    rng = np.random.default_rng(0)
    items = [min(ks.random_defectives(2**bits, 1, rng)) for _ in range(TRIALS)]
    for j in range(bits):
        yield _frequency(f"bit {j} was set", sum(i >> j & 1 for i in items), Fraction(1, 2))


CLAIMS = [
    Claim(
        name="random-choices",
        place="Section II",
        statement="Given uniform draws, S is uniform among the d-sets, and each test flips "
        "independently with probability p.",
        code="random_defectives random_noise",
        strength="enumerated on these instances",
        method="Every sequence of draws is tried, which gives the exact distribution.",
        range="Every d ≤ N ≤ 6; four tests at p = 0, 1/4 and 2/5.",
        twin="A set is as likely as if its items were drawn with replacement; the tests "
        "flip together.",
        steps=_draws,
    ),
    Claim(
        name="random-designs",
        place="Section III",
        statement="The two random designs have the distributions and the usual parameters of the "
        "papers that define them.",
        code="bernoulli_design bernoulli_density near_constant_design near_constant_draws",
        strength="enumerated on these instances",
        method="Every sequence of draws is tried. The density must maximise p(1 − p)^d, and the "
        "draws be the nearest number to t ln 2 / d.",
        range="3 × 2 matrices; parameters for t, d ≤ 40.",
        twin="An item draws its tests without replacement.",
        steps=_designs,
    ),
    Claim(
        name="noise-model",
        place="Eq. 1",
        statement="In a noisy measurement, positive and negative tests flip with probability p, "
        "and any two independently.",
        code="ks.measure",
        strength="sampled on these instances",
        method="4,000 seeded outcomes; each frequency lies within five standard deviations.",
        range="The 9 tests of the [3, 2]_3 design, at p = 1/4.",
        twin="They flip with probability 1/5.",
        steps=lambda _: [
            step(flips_are_bernoulli, Fraction(1, 4), Fraction(1, 4)),
            twin(flips_are_bernoulli, Fraction(1, 4), Fraction(1, 5)),
        ],
    ),
    Claim(
        name="public-draws",
        place="Sections II and III",
        statement="The public functions draw every defective set equally often, and the same "
        "random designs as the specification.",
        code="ks.random_defectives ks.bernoulli_design ks.near_constant_design",
        strength="sampled on these instances",
        method="In 4,000 seeded sets, each frequency lies within five standard deviations. The "
        "designs are drawn twice from one seed.",
        range="Each of the 10 pairs among 5 items; each bit of one item among 2^80; designs of 180 "
        "tests and 500 items.",
        twin="The last item is never drawn.",
        steps=lambda _: [
            step(sets_are_uniform, 5, 2),
            step(bits_are_uniform, 80),
            step(public_designs, 500, 180, 10),
            twin(sets_are_uniform, 5, 2, but_the_last=True),
        ],
    ),
]
