"""Small facts that the larger properties reach only by luck."""

import random
from fractions import Fraction

import numpy as np

import kautz_singleton as ks
from kautz_singleton.spec import reals
from kautz_singleton.spec.recursion import theorem3_levels


def test_the_noisy_decoder_uses_the_given_tau():
    design = ks.IndividualTesting(1, repeats=5)
    assert ks.noisy_decode(design, [0, 1, 2], 0.1) == {0}
    assert ks.noisy_decode(design, [0, 1, 2], 0.1, tau=1) == set()


def test_a_scan_holds_a_bounded_block_at_a_time():
    sizes = []

    class Watched(ks.IndividualTesting):
        def _supports(self, items):
            sizes.append(len(items))
            return super()._supports(items)

    ks.cover_decode(design := Watched(3000, repeats=127), [])
    assert max(sizes) < sum(sizes) == design.items


def test_supports_are_integers_even_of_no_items():
    for design in (
        ks.IndividualTesting(3, 2),
        ks.MatrixDesign([[1.0], [1.0]]),
        ks.KautzSingleton(3, 2, 2),
    ):
        assert (design.supports([]).shape, design.supports([]).dtype) == ((0, 2), np.int64)


def test_short_sets_are_not_taken_for_vectors():
    assert ks.measure(ks.IndividualTesting(2), [0, 1]) == {0, 1}
    assert ks.measure(ks.IndividualTesting(3), [0, 2, 2]) == {0, 2}
    assert ks.measure(ks.IndividualTesting(3), [0, 1]) == {0, 1}


def test_levels_are_repeated_squares():
    assert theorem3_levels(300, 2, Fraction(1)) == [
        (2, Fraction(1, 256)),
        (4, Fraction(1, 128)),
        (16, Fraction(1, 32)),
        (256, Fraction(1, 8)),
        (65536, Fraction(1, 2)),
    ]


def test_the_largest_values_that_are_allowed():
    assert ks.KautzSingleton(256, 3, 3, items=1).items == 1
    assert ks.KautzSingleton(2**17, 1, 100_000).n == ks.IndividualTesting(1, 100_000).repeats
    assert ks.near_constant_design(9, 5, 1, np.random.default_rng(0), draws=1).weight == 1


def test_a_fraction_too_long_for_text_is_taken_as_it_is():
    assert ks.noisy_threshold(8, Fraction(1, 10**5000)) == 5
    assert ks.noisy_threshold(8, 0.1, tau=10**5000) == 0


def test_a_logarithm_next_to_0_is_still_rounded_up():
    tiny = Fraction(1, 10**60)
    assert tiny < reals.ln(1 + tiny) < Fraction(1, 10**48)


def test_a_seed_keeps_its_meaning():
    source = random.Random(np.random.default_rng(7).bytes(32))
    assert ks.random_defectives(2**70, 1, np.random.default_rng(7)) == {source.randrange(2**70)}
