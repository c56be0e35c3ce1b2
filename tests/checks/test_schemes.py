"""Each baseline has the property that defines it, and the error that it is sized by."""

from fractions import Fraction
from itertools import combinations, islice, product
from math import ceil, comb, e, log, prod

import numpy as np
import pytest
from scipy import stats

import kautz_singleton as ks
import naive
from kautz_singleton.designs.field import CheckedField
from kautz_singleton_checks.experiments.engine import Tally
from kautz_singleton_checks.experiments.schemes import (
    grotesque,
    mazumdar,
    porat_rothschild,
    random_designs,
    saffron,
)
from kautz_singleton_checks.experiments.schemes.model import Problem, Stream
from kautz_singleton_checks.experiments.schemes.scanning import LinearCode
from kautz_singleton_checks.experiments.simulation import Experiment

pytestmark = pytest.mark.xdist_group("engine")


def failures(scheme, items, d, trials):
    """Count wrong answers, with a new matrix for each trial."""
    rng, count = np.random.default_rng(0), 0
    for _ in range(trials):
        matrix, defectives = scheme.build(rng), set(rng.permutation(items)[:d].tolist())
        count += matrix.decode(matrix.measure(defectives)) != defectives
    return count


def consistent(count, trials, chance, alternative="two-sided"):
    return stats.binomtest(count, trials, float(chance), alternative).pvalue > 1e-4


def columns(matrix, items):
    return np.array([matrix.measure({item}) for item in range(items)], dtype=int)


def largest_overlap(cells):
    overlaps = cells @ cells.T
    return (overlaps - np.diag(overlaps.diagonal())).max()


def test_a_saffron_bundle_names_a_singleton_and_nothing_else():
    bundle = saffron.Saffron(digits=4, defectives=1, bundles=1)  # Every item joins it.
    assert "".join(str(int(bit)) for bit in bundle.measure({0b1101})) == "1011" + "0100"
    for size in range(4):
        for chosen in map(set, combinations(range(16), size)):
            assert bundle.decode(bundle.measure(chosen)) == (chosen if size == 1 else set())


@pytest.mark.parametrize(("d", "bundles"), [(1, 1), (2, 1), (2, 5), (3, 4)])
def test_saffrons_error_is_the_enumerated_one(d, bundles):
    p, missed = Fraction(1, d), 0
    for joins in product(product((0, 1), repeat=d), repeat=bundles):
        if len({joined for joined in joins if sum(joined) == 1}) < d:
            ones = sum(map(sum, joins))
            missed += p**ones * (1 - p) ** (d * bundles - ones)
    assert list(islice(saffron.errors(d), bundles))[-1] == pytest.approx(float(missed))


def test_saffron_takes_the_fewest_bundles_and_nearly_its_papers_count():
    d, alone = 10, Fraction(9**9, 10**10)

    def error(bundles):
        return -sum((-1) ** j * comb(d, j) * (1 - j * alone) ** bundles for j in range(1, d + 1))

    scheme = saffron.size(Problem(2**64, d, Fraction(1, 100)))
    assert error(scheme.bundles) <= Fraction(1, 100) < error(scheme.bundles - 1)
    assert 0.9 < scheme.tests / (2 * e * 3 * d * log(d) * 64) < 1  # The error is d^-α, for α = 2.
    assert consistent(failures(saffron.Saffron(7, d, 70), 100, d, 500), 500, error(70))


def test_a_grotesque_item_is_in_one_group_a_round_and_half_of_its_multiplicity_tests():
    scheme = grotesque.Grotesque(200, rounds=3, groups=4, multiplicity=10, most_positive=6)
    cells = columns(scheme, 200).reshape(200, 3, 4, 18)
    assert (cells[1:].any(axis=3).sum(axis=2) == 1).all()
    assert stats.chisquare(cells[1:].any(axis=3).sum(axis=0).ravel()).pvalue > 1e-4
    assert (cells[..., 10:].sum(axis=2) @ 2 ** np.arange(8) == np.arange(200)[:, None]).all()
    assert consistent(cells[..., :10].sum(), 200 * 3 * 10, 1 / 2)


def test_grotesque_tells_one_defective_from_several_by_its_count():
    group = grotesque.Grotesque(2**64, rounds=1, groups=1, multiplicity=800, most_positive=500)
    items = [2**64 - 1, 0, 2**40 + 5]
    for j in range(4):
        assert consistent(group.measure(items[:j])[:800].sum(), 800, 1 - 2**-j)
        assert group.decode(group.measure(items[:j])) == set(items[:j] if j == 1 else [])
    five = grotesque.Grotesque(8, 1, 1, multiplicity=4, most_positive=2)
    for count in range(5):
        outcome = np.array([1] * count + [0] * (4 - count) + [1, 0, 1], dtype=bool)
        assert five.decode(outcome) == ({5} if count in (1, 2) else set())


def union_bound(d, rounds, groups, u, most):
    """Go through every way in which one round can place the defectives."""

    def at_most(j, fewest=0):
        return sum(comb(u, c) * (2**j - 1) ** c for c in range(fewest, most + 1)) / 2 ** (j * u)

    places = list(product(range(groups), repeat=d))
    found = sum(place.count(place[0]) == 1 for place in places) * at_most(1, fewest=1)
    crowds = sum(at_most(j) for place in places for j in map(place.count, set(place)) if j > 1)
    return d * (1 - found / len(places)) ** rounds + rounds * crowds / len(places)


@pytest.mark.parametrize("shape", [(1, 2, 1, 3), (2, 3, 2, 6), (4, 5, 3, 9)])
def test_grotesques_bound_is_the_enumerated_union_bound(shape):
    expected = [union_bound(*shape, most) for most in range(shape[-1] + 1)]
    assert grotesque.bounds(*shape) == pytest.approx(expected)


def test_grotesque_is_the_smallest_that_meets_its_bound_and_errs_no_more():
    found = grotesque.size(Problem(2**20, 3, Fraction(1, 5)))
    shape = found.rounds, found.groups, found.multiplicity
    assert union_bound(3, *shape, found.most_positive) <= 1 / 5
    for rounds, groups in product(range(1, 12), repeat=2):
        for u in range(1, ceil(found.tests / (rounds * groups)) - 20)[:60]:
            assert grotesque.bounds(3, rounds, groups, u).min() > 1 / 5
    assert 1 / 10 < failures(found, 1000, 3, 1000) / 1000 < 1 / 5


@pytest.mark.parametrize("r", [2, 3, 4, 5])
def test_the_hermitian_points_are_all_of_the_curve(r):
    field = naive.NaiveField(r * r, CheckedField(r * r).modulus)

    def power(a, exponent):
        return field.multiply(a, power(a, exponent - 1)) if exponent else 1

    pairs = product(range(r * r), repeat=2)
    curve = [(x, y) for x, y in pairs if field.add(power(y, r), y) == power(x, r + 1)]
    (xs,), (ys,) = mazumdar.points(r, r**3, shuffle=1)
    assert sorted(zip(xs, ys, strict=True)) == curve
    assert len(set(xs[: r * r])) == r * r
    assert np.array_equal(mazumdar.points(r, 3, shuffle=1), [[xs[:3]], [ys[:3]]])


# Goppa's distance r³ - m, for m the k-th number of the form ir + j(r + 1). These codes attain it.
@pytest.mark.parametrize(
    ("r", "k", "distance"),
    [(2, 2, 6), (2, 3, 5), (2, 4, 4), (2, 5, 3), (3, 3, 23), (3, 4, 21), (3, 5, 20), (4, 3, 59)],
)
def test_hermitian_codes_have_their_distance(r, k, distance):
    code = mazumdar.Hermitian(r ** (2 * k), r, r**3).code()
    tests = code.supports(range(code.items))
    assert (tests // (r * r) == np.arange(r**3)).all()  # One test in each layer.
    for item in (0, code.items // 3):
        assert np.sort((tests != tests[item]).sum(axis=1))[1] == distance


def test_the_tuned_code_meets_the_target_on_every_set_and_has_no_layer_to_spare():
    def error(code):
        experiment = Experiment(code, 3, trials=None)
        total = sum(map(experiment.run_chunk, experiment.chunks()), Tally())
        return 1 - total.successes / total.trials

    found = mazumdar.size(Problem(120, 3, Fraction(1, 20)))
    shorter = mazumdar.Hermitian(120, found.r, found.n - 1, found.shuffle)
    assert error(found.code()) <= 1 / 20
    assert error(shorter.code()) > 0.6 / 20


def test_no_two_uses_of_chance_share_their_numbers():
    keys = list(product(Stream, range(4), range(4)))
    assert len({stream.rng(seed, batch).bytes(16) for stream, seed, batch in keys}) == len(keys)


@pytest.mark.parametrize(("q", "k", "n"), [(2, 5, 12), (3, 4, 13), (4, 3, 9), (7, 3, 9), (9, 3, 7)])
def test_porat_rothschild_gets_every_distance_that_a_random_code_promises(q, k, n):
    def expected(a):
        heavy = sum(comb(n, zeros) * (q - 1) ** (n - zeros) for zeros in range(a + 1, n + 1))
        return Fraction(heavy * (q**k - 1), q**n * (q - 1))

    field = naive.NaiveField(q, CheckedField(q).modulus)
    a = min(a for a in range(n) if expected(a) < 1)
    G = porat_rothschild.generator(q, k, n, a)
    cells = LinearCode(q, G, q**k).matrix().T.astype(int)
    assert largest_overlap(cells) <= a
    symbols = [field.add(field.multiply(q - 1, x), y) for x, y in zip(*G[:2].tolist(), strict=True)]
    assert cells[2 * q - 1].nonzero()[0].tolist() == [j * q + s for j, s in enumerate(symbols)]
    assert porat_rothschild.generator(q, k, n, k - 2) is None  # Singleton's bound forbids it.


@pytest.mark.parametrize("cheap", [0, porat_rothschild.CHEAP])
@pytest.mark.parametrize(("items", "d"), [(2, 1), (60, 1), (70, 2), (150, 3)])
def test_porat_rothschild_is_disjunct(items, d, cheap, monkeypatch):
    monkeypatch.setattr(porat_rothschild, "CHEAP", cheap)
    scheme = porat_rothschild.size(Problem(items, d, Fraction(0)))
    cells = columns(scheme.build(None), items)
    assert cells.shape[1] == scheme.tests <= items
    assert d * largest_overlap(cells) < cells.sum(axis=1).min()
    assert d > 2 or ks.is_disjunct(ks.MatrixDesign(cells.T), d)  # By brute force, where quick.


def test_porat_rothschild_takes_no_more_tests_than_its_papers_parameters():
    q, delta, k = 23, 10 / 11, 15  # For d = 10 and 2^64 items.
    entropy = (delta * log((q - 1) / delta) - (1 - delta) * log(1 - delta)) / log(q)
    assert porat_rothschild.size(Problem(2**64, 10, Fraction(0))).tests < q * k / (1 - entropy)


def enumerated_error(weighted_columns, items, d):
    """Go through every matrix. By symmetry, the first d items may be the defectives."""
    total = 0
    for matrix in product(weighted_columns, repeat=items):
        positives = set().union(*(column for column, _ in matrix[:d]))
        if any(column <= positives for column, _ in matrix[d:]):
            total += prod(chance for _, chance in matrix)
    return total


def near_constant_error(items, d, draws, t):
    row = next(islice(random_designs.partitions(), d * draws, None))
    return random_designs.near_constant_error(items, d, draws, row, t)


@pytest.mark.parametrize(("items", "d"), [(3, 1), (4, 2)])
def test_the_random_designs_errors_are_the_enumerated_ones(items, d):
    subsets = [set(chosen) for size in range(4) for chosen in combinations(range(3), size)]
    bernoulli = [(column, 0.3 ** len(column) * 0.7 ** (3 - len(column))) for column in subsets]
    drawn = [(set(draws), 1 / 9) for draws in product(range(3), repeat=2)]
    expected = enumerated_error(bernoulli, items, d), enumerated_error(drawn, items, d)
    found = random_designs.bernoulli_error(items, d, 0.3, 3), near_constant_error(items, d, 2, 3)
    assert found == pytest.approx(expected)


def test_the_random_designs_are_the_smallest_and_err_as_their_formulas_say():
    items, d, problem = 40, 3, Problem(40, 3, Fraction(1, 4))
    found = random_designs.size_bernoulli(problem)
    error = random_designs.bernoulli_error(items, d, found.density, found.tests)
    fewer = [random_designs.bernoulli_error(items, d, j / 50, found.t - 1) for j in range(1, 50)]
    assert error <= 1 / 4 < min(fewer)
    assert consistent(failures(found, items, d, 2000), 2000, error)

    found = random_designs.size_near_constant(problem)
    error = near_constant_error(items, d, found.draws, found.tests)
    assert error <= 1 / 4 < min(near_constant_error(items, d, j, found.t - 1) for j in range(1, 30))
    assert consistent(failures(found, items, d, 2000), 2000, error)


def test_a_stored_matrix_is_decoded_as_the_cover_decoder_would():
    rng = np.random.default_rng(0)
    table = random_designs.Bernoulli(60, 12, 0.2).build(rng)
    design = ks.MatrixDesign(columns(table, 60).T)
    for outcome in rng.random((50, 12)) < 0.7:
        assert table.decode(outcome) == ks.cover_decode(design, np.flatnonzero(outcome))
