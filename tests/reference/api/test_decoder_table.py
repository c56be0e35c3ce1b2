"""The decoders by name, with answers worked out on paper."""

from itertools import combinations

import pytest

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import DECODERS, IS_RIGHT_CHOICE, Decoding, decode_by_name
from kautz_singleton_checks.catalog.designs import example

# The columns are {0}, {1, 2}, {1, 2}, {1, 3} and {4}.
MATRIX = ks.MatrixDesign(
    [[1, 0, 0, 0, 0], [0, 1, 1, 1, 0], [0, 1, 1, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1]]
)


@pytest.mark.parametrize(
    ("decoder", "options", "expected"),
    [
        ("cover", {}, Decoding({0, 1, 2})),
        ("threshold", {"threshold": 2}, Decoding({1, 2})),
        ("threshold", {"noise": 0.1}, Decoding({0, 1, 2})),
        ("definite", {}, Decoding({0})),
        ("scomp", {}, Decoding({0, 1})),
        ("smallest", {}, Decoding({0, 1}, alternative={0, 2})),
    ],
)
def test_each_decoder_scans_once(decoder, options, expected, steps):
    assert decode_by_name(MATRIX, {0, 1, 2}, decoder, **options) == expected
    assert sum(steps) == 5


def test_a_noise_level_forgives_a_lost_test():
    design = ks.KautzSingleton(11, 2, 11)
    _, *kept = design.column(17)  # Any other item shares one of the eleven at most.
    assert decode_by_name(design, kept) == Decoding(set())
    assert decode_by_name(design, kept, "threshold", noise=0.1) == Decoding({17})


@pytest.mark.parametrize("decoder", ["cover", "definite", "scomp", "smallest"])
def test_a_decoder_keeps_to_its_candidates(decoder):
    assert DECODERS[decoder].decode(MATRIX, {0, 1, 2}, candidates=[0, 2, 3]) == Decoding({0, 2})


def test_on_a_recursive_design_the_default_is_algorithm_1():
    design = example()
    assert decode_by_name(design, design.column(6)) == Decoding({6})
    assert decode_by_name(design, range(design.tests)) == Decoding(None, ks.GaveUp(2, 4))
    assert decode_by_name(design, [], "threshold", threshold=0) == Decoding(set(range(16)))


EITHER = "the threshold decoder needs either a threshold or a noise level"


@pytest.mark.parametrize(
    ("decoder", "options", "said"),
    [
        ("x", {}, "unknown decoder 'x': choose from cover, threshold, definite, scomp, smallest"),
        ("cover", {}, "test 5 is out of range: it must be from 0 to 4"),
        ("threshold", {}, EITHER),
        ("threshold", {"threshold": 1, "noise": 0.1}, EITHER),
        ("cover", {"threshold": 1}, "the cover decoder takes no threshold and no noise level"),
        ("scomp", {"noise": 0.1}, "the scomp decoder takes no threshold and no noise level"),
    ],
)
def test_refusals(decoder, options, said):
    with pytest.raises(ks.InputError) as refusal:
        decode_by_name(MATRIX, [5], decoder, **options)
    assert str(refusal.value) == said


@pytest.mark.parametrize(
    ("decoder", "right"), [("definite", [{0}]), ("scomp", [{0, 1}]), ("smallest", [{0, 1}, {0, 2}])]
)
def test_the_plain_table_accepts_only_the_right_choices(decoder, right):
    sets = [{*chosen} for size in range(6) for chosen in combinations(range(5), size)]
    M, covered = MATRIX.plain_matrix(), {0, 1, 2}
    assert [chosen for chosen in sets if IS_RIGHT_CHOICE[decoder](M, covered, chosen)] == right
    assert IS_RIGHT_CHOICE[decoder](M, {0, 4}, {0, 4})  # Here every covered item is needed.


def test_only_cover_gives_way_to_a_designs_own_decoder():
    assert [name for name, row in DECODERS.items() if row.is_designs_own(example())] == ["cover"]
    assert not DECODERS["cover"].is_designs_own(MATRIX)
