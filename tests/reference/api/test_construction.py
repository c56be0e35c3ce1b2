import hashlib
import pickle

import numpy as np
import pytest
from hypothesis import given

import kautz_singleton as ks
import naive
from examples import matrices
from kautz_singleton.designs.field import CheckedField, next_prime_power
from kautz_singleton.designs.kautz_singleton import ReedSolomon
from published import ERLICH, ERLICH_SHA256

ORDERS = [2, 3, 4, 5, 8, 9, 16, 25, 27, 127, 251, 256, 257, 343, 1291, 46349, 65521, 65536, 65537]
LARGE = [3**10, 2**31 - 1, 2**31, 3037000493, 3037000507, 3**20, 65521**2, 2**32 - 5]
AES = [1, 1, 0, 1, 1, 0, 0, 0, 1]


def test_the_published_matrix_has_its_digest():
    text = "".join("".join(map(str, row)) + "\n" for row in ERLICH.matrix().astype(int))
    assert hashlib.sha256(text.encode()).hexdigest() == ERLICH_SHA256


@pytest.mark.parametrize(
    ("q", "modulus"),  # From Frank Lübeck's table of Conway polynomials.
    [
        (4, (1, 1, 1)),
        (9, (2, 2, 1)),
        (64, (1, 1, 0, 1, 1, 0, 1)),
        (256, (1, 0, 1, 1, 1, 0, 0, 0, 1)),
        (343, (4, 0, 6, 1)),
        (7, None),
    ],
)
def test_the_default_modulus_is_conways(q, modulus):
    assert CheckedField(q).modulus == modulus


def test_a_given_modulus_is_used():
    # FIPS 197, section 4.2: {57} • {83} = {c1}.
    design = ks.KautzSingleton(256, 2, 2, points=[0x83, 0], modulus=AES)
    assert design.column(0x57 * 256) == {0xC1, 256}


def test_prime_powers_are_those_of_a_sieve():
    primes = [p for p in range(2, 1100) if all(p % f for f in range(2, p))]
    powers = sorted(p**m for p in primes for m in range(1, 11) if p**m < 1100)
    for least in range(1025):
        assert next_prime_power(least) == min(q for q in powers if q >= least)


@pytest.mark.parametrize("q", [*ORDERS, *LARGE, 5**7, 3**19])
def test_the_largest_elements(q):
    design = ks.KautzSingleton(q, 2, 2, points=[q - 1, q - 2])
    items = [q * q - 1, q * q - 2, *ks.random_defectives(q * q, 4, np.random.default_rng(q))]
    assert design.supports(items).tolist() == [sorted(naive.column(design, i)) for i in items]


@pytest.mark.parametrize("item", [2**53 + 1, 2**63, 2**64 + 1, 2**200 - 1])
def test_items_of_any_size(item):
    design = ks.KautzSingleton(256, 25, 30, items=2**200)
    assert design.column(item) == naive.column(design, item) != design.column(item - 1)


def test_the_smallest_designs():
    assert (ks.KautzSingleton(3, 1, 3).matrix() == np.vstack([np.eye(3)] * 3)).all()  # Figure 1.
    assert ks.KautzSingleton(2, 1, 1, items=1).matrix().tolist() == [[True], [False]]
    assert ks.KautzSingleton(2, 1, 3, points=["inf", 1, 0]).column(1) == {1, 3, 5}


def test_a_matrix_of_several_blocks():
    design = ks.KautzSingleton(37, 3, 9, items=30_001)
    matrix = design.matrix()
    assert (matrix.sum(axis=0) == 9).all()
    for item in range(0, 30_001, 500):
        assert set(np.flatnonzero(matrix[:, item])) == naive.column(design, item)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((6, 2, 3), {}, "q = 6 is not a prime power; the next is 7"),
        ((36, 2, 3), {}, "not a prime power"),
        ((1, 1, 1), {}, "q = 1 is out of range: it must be at least 2"),
        ((2**32, 1, 1), {}, "field order q is 4294967296, past the limit of 4294967295"),
        ((5.0, 2, 3), {}, "must be an integer, not 5.0"),
        ((5, True, 3), {}, "must be an integer, not True"),
        ((4, 2, 3), {"modulus": [1, 0, 1]}, r"\[1, 0, 1\] is reducible over GF\(2\)"),
        ((16, 2, 3), {"modulus": [1, 0, 1, 0, 1]}, "reducible"),
        ((9, 2, 3), {"modulus": [1, 1, 2]}, r"GF\(9\) must be monic of degree 2: 3 coefficients"),
        ((8, 2, 3), {"modulus": [1, 1, 1]}, "monic of degree 3"),
        ((4, 2, 3), {"modulus": [1, 2, 1]}, "modulus coefficient 2 is out of range"),
        ((5, 2, 3), {"modulus": [0, 1]}, "prime, so it takes no modulus"),
        ((5, 2, 3), {"points": [0, 1, 1]}, "point 1 is repeated"),
        ((5, 2, 2), {"points": ["inf", "inf"]}, "point inf is repeated"),
        ((5, 2, 2), {"points": [0, 5]}, "evaluation point 5 is out of range: .* from 0 to 4"),
        ((5, 2, 3), {"points": [0, 1]}, "n = 3, but 2 evaluation points"),
        ((5, 4, 3), {}, "k = 4 is above n = 3"),
        ((5, 0, 3), {}, "k = 0 is out of range"),
        ((5, 1, 0), {}, "n = 0 is out of range"),
        ((5, 2, 6), {}, r"n = 6 is too large: GF\(5\) has 5 evaluation points, or 6 if"),
        ((2, 2, 4), {"points": [0, 1, "inf", 0]}, "n = 4 is too large"),
        ((2**31, 2, 2**30), {}, "layers n is 1073741824, past the limit"),
        ((5, 10**9, 3), {}, "k is 1000000000, past the limit"),
        ((5, 2, 3), {"items": 26}, r"N = 26 is above q\^k = 25"),
        ((5, 2, 3), {"items": 0}, "N = 0 is out of range"),
        ((5, 2, 3), {"items": 10**5000}, r"items N is about 2\^16609, past the limit"),
        ((5, 2, 3), {"items": -(2**200)}, r"N = -2\^200 is out of range"),
        ((5, 2, 3), {"items": "x" * 99}, r"not 'x{56}\.\.\.$"),
    ],
)
def test_a_bad_design_names_its_cause(arguments, options, cause):
    with pytest.raises(ks.InputError, match=cause):
        ks.KautzSingleton(*arguments, **options)


def test_a_code_checks_its_own_points():
    for point in (-1, 5):
        with pytest.raises(ks.InputError, match=f"evaluation point {point} is out of range"):
            ReedSolomon(CheckedField(5), 1, (point,))


@pytest.mark.parametrize("item", [-1, 480, 1.0, "1", True, None])
def test_a_bad_item_is_refused(item):
    with pytest.raises(ks.InputError, match=r"^item"):
        ERLICH.column(item)


def test_numpy_integers_do_not_wrap():
    design = ks.KautzSingleton(np.uint8(251), np.uint8(9), np.uint8(9))
    assert (design.items, design.tests) == (251**9, 2259)
    assert design.column(np.uint64(2**64 - 1)) == naive.column(design, 2**64 - 1)


def test_designs_are_values():
    same = pickle.loads(pickle.dumps(ERLICH))
    assert {same, ERLICH} == {ks.KautzSingleton(16, 3, 6, items=480, points=range(6))}
    assert same.column(77) == naive.column(ERLICH, 77)
    assert same != ks.KautzSingleton(16, 3, 6, items=480, modulus=[1, 0, 0, 1, 1])
    assert len({ks.MatrixDesign(m) for m in ([[1, 0]], [[True, False]], [[0, 1]])}) == 2
    assert repr(ks.MatrixDesign([[1, 0]])) == "<MatrixDesign of 1 tests and 2 items>"


@given(matrices())
def test_an_explicit_matrix_is_a_design(matrix):
    design = ks.MatrixDesign(matrix)
    assert design.matrix().tolist() == matrix
    assert [design.column(i) for i in range(design.items)] == naive.columns_of(matrix)
    assert design.weight == max(map(len, naive.columns_of(matrix)))


def test_an_explicit_matrix_keeps_its_own_copy():
    cells = np.array([[True], [False]])
    design = ks.MatrixDesign(cells)
    cells[1, 0] = True
    assert design.column(0) == {0}


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[0, 2]], "0 or 1"),
        ([[0.5]], "0 or 1"),
        ([[float("nan")]], "0 or 1"),
        ([["1"]], "0 or 1"),
        ([[1], [1, 0]], "same length"),
        ([1, 0], "two dimensions"),
        ([[]], "two dimensions"),
        (np.broadcast_to(True, (10**5, 10**5)), "cells in the matrix .* past the limit"),
    ],
)
def test_a_bad_matrix_names_its_cause(matrix, cause):
    with pytest.raises(ks.InputError, match=cause):
        ks.MatrixDesign(matrix)


def test_individual_testing():
    assert (ks.IndividualTesting(3, 2).matrix() == np.vstack([np.eye(3)] * 2)).all()
    assert ks.IndividualTesting(2**53).column(2**53 - 1) == {2**53 - 1}
    for arguments in [(2**52 + 1, 2), (2, 10**6), (2, 0), (0, 1)]:
        with pytest.raises(ks.InputError):
            ks.IndividualTesting(*arguments)


def test_a_huge_matrix_is_not_written_out():
    with pytest.raises(ks.LimitError, match="cells"):
        ks.KautzSingleton(256, 8, 9).matrix()


def test_the_code_encodes_messages_of_any_integer_type():
    code = ks.KautzSingleton(251, 2, 3).code
    assert code.encode(np.array([[250, 250]], dtype=np.uint8)).tolist() == [[250, 249, 248]]
