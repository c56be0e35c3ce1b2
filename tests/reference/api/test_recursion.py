from fractions import Fraction

import numpy as np
import pytest

import kautz_singleton as ks
import naive
from kautz_singleton.api.decoder_table import decode_by_name
from kautz_singleton.basics.progress import advance, part
from kautz_singleton.spec.recursion import theorem3_levels


def stack(d, *designs):
    return ks.RecursiveDesign(d, [ks.Level(design, design.weight) for design in designs])


def example(items=16):
    top = ks.KautzSingleton(4, 2, 3, items=items)
    return stack(2, ks.IndividualTesting(2), ks.KautzSingleton(2, 2, 3, points=[0, 1, "inf"]), top)


def test_the_matrix_is_a_stack_of_kronecker_products():
    design, matrix = example(), np.eye(2)
    for level in design.levels[1:]:
        ones = np.ones((1, matrix.shape[1]))
        matrix = np.vstack([np.kron(matrix, ones), np.kron(ones, matrix), level.design.matrix()])
    assert (design.tests, design.items, design.weight) == (32, 16, 13)
    assert (design.matrix() == matrix).all()
    assert (example(10).matrix() == matrix[:, :10]).all()


@pytest.mark.parametrize("items", [16, 10, 5])
def test_every_small_set_decodes(items):
    design = example(items)
    for defectives in naive.subsets(range(items), 2):
        assert ks.recursive_decode(design, ks.measure(design, defectives)) == defectives


def test_giving_up_names_the_level_and_either_half():
    design = example()
    for defectives in ({0, 1, 2}, {0, 4, 8}):  # Three values of a half cover the fourth.
        assert ks.recursive_decode(design, ks.measure(design, defectives)) == ks.GaveUp(2, 4)
    lower = ks.RecursiveDesign(1, design.levels)
    for defectives in ({0, 1}, {0, 8}):
        assert ks.recursive_decode(lower, ks.measure(lower, defectives)) == ks.GaveUp(1, 2)


def test_removed_columns_are_never_returned():
    design = ks.RecursiveDesign(4, example(10).levels)
    assert ks.recursive_decode(design, range(design.tests)) == set(range(10))


def test_thresholds_absorb_any_one_flip():
    levels = [ks.Level(ks.IndividualTesting(5, 3), 2), ks.Level(ks.KautzSingleton(5, 2, 5), 4)]
    design = ks.RecursiveDesign(2, levels)
    for flip in range(design.tests):
        assert ks.recursive_decode(design, ks.measure(design, {7, 24}) ^ {flip}) == {7, 24}


def test_a_size_that_no_scan_could_finish():
    codes = [ks.KautzSingleton(256, k, 2 * k) for k in (2, 4, 8, 16)]
    design, defectives = stack(2, ks.IndividualTesting(256), *codes), {2**53 + 1, 2**128 - 1}
    assert ks.recursive_decode(design, ks.measure(design, defectives)) == defectives


def test_the_error_budget_adds_up_to_epsilon():
    for items, d, sizes in [(1, 1, [2]), (5, 1, [2, 4, 16]), (3, 3, [3]), (81, 3, [3, 9, 81])]:
        levels = theorem3_levels(items, d, Fraction(1, 10))
        assert [size for size, _ in levels] == sizes
        shares = [share for _, share in reversed(levels)]
        assert sum(2**j * share for j, share in enumerate(shares)) <= Fraction(1, 10)
    assert shares == [Fraction(1, 20), Fraction(1, 80), Fraction(1, 160)]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: stack(2), "level 0 .* individual testing"),
        (lambda: stack(2, ks.KautzSingleton(2, 1, 1)), "level 0 .* individual testing"),
        (lambda: stack(0, ks.IndividualTesting(2)), "max_defectives 0 is out of range"),
        (lambda: stack(2, ks.IndividualTesting(2), ks.IndividualTesting(5)), "level 1 has 5 items"),
        (lambda: stack(2, ks.IndividualTesting(2), ks.IndividualTesting(2)), "more than the 2"),
        (lambda: stack(2, *map(ks.IndividualTesting, range(2, 40))), "weight .* past the limit"),
        (lambda: stack(2, *map(ks.IndividualTesting, (2**51, 2**53))), "tests .* past the limit"),
        (lambda: stack(2, ks.IndividualTesting(2)).half, "has no halves"),
        (lambda: ks.Level(ks.MatrixDesign([[1]]), 1), "a level must be"),
        (lambda: ks.Level(ks.IndividualTesting(2), 2), "threshold 2 is out of range"),
        (lambda: ks.Level(ks.IndividualTesting(2), -1), "threshold -1 is out of range"),
        (lambda: ks.recursive_decode(example(), [32]), "test 32 is out of range"),
    ],
)
def test_bad_input_names_its_cause(build, cause):
    with pytest.raises(ks.InputError, match=cause):
        build()


def test_too_many_candidates_are_refused():
    design = stack(10**5, ks.IndividualTesting(40_000), ks.KautzSingleton(65537, 2, 2, items=10**9))
    with pytest.raises(ks.LimitError, match="candidates"):
        ks.recursive_decode(design, range(80_000))


def test_progress_is_told_within_each_level(monkeypatch, steps):
    monkeypatch.setattr("kautz_singleton.designs.design.block_size", lambda _: 2)
    base, top = ks.IndividualTesting(items=4), ks.KautzSingleton(q=4, k=2, n=3)
    design = ks.RecursiveDesign(2, [ks.Level(base, 1), ks.Level(top, 3)])
    Y = ks.measure(design, {6, 13})
    assert decode_by_name(design, Y).defectives == {6, 13}
    assert steps == [2, 2, 2, 2, 4, 4]  # A quarter of N for each half, and the rest for the top.
    assert {type(step) for step in steps} == {int}  # A float cannot hold every N.


def test_the_steps_of_a_part_add_up_to_its_share(steps):
    with part(share=10, steps=4):
        for more in 1, 2, 1:
            advance(more)
    assert steps == [2, 5, 3]  # 2.5, 7.5 and 10 so far, each rounded down.
