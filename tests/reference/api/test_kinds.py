"""What each kind of design says of itself."""

import copy
import pickle
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import kautz_singleton as ks
from kautz_singleton.analysis.proved import bound_of_design
from kautz_singleton.designs.levelled import LevelledDesign


def test_a_design_is_built_again_without_its_own_columns(monkeypatch):
    base, top = ks.IndividualTesting(4), ks.KautzSingleton(4, 2, 3)
    stacked = ks.RecursiveDesign(2, [ks.Level(base, 1), ks.Level(top, 3)])
    assert ks.MatrixDesign([[1], [0]]).plain_matrix().t == 2
    for kind in ks.Design, ks.KautzSingleton:
        monkeypatch.setattr(kind, "column", None)
    found = [own.plain_matrix().column(i) for own, i in [(base, 1), (top, 6), (stacked, 6)]]
    assert found == [{1}, {2, 7, 8}, {1, 6, 10, 15, 16}]
    prefixed = ks.PrefixDesign(2, 5, [(1, 1, 1), (2, 3, 3)])
    assert prefixed.plain_matrix().column(7) == {1, 7, 13, 19}


def test_each_design_is_decoded_by_its_own_plain_decoder():
    base, top = ks.IndividualTesting(4), ks.KautzSingleton(4, 2, 3)
    stacked = ks.RecursiveDesign(2, [ks.Level(base, 1), ks.Level(top, 3)])
    assert stacked.plain_decode({1, 6, 10, 15, 16}) == {6}
    assert stacked.plain_decode(set(range(20))) == ks.GaveUp(level=1, found=4)
    prefixed = ks.PrefixDesign(2, 5, [(1, 1, 1), (2, 3, 3)])
    assert prefixed.plain_decode({1, 7, 13, 19}) == {7}
    assert prefixed.plain_decode(set(range(20))) == ks.GaveUp(level=1, found=5)


BASE, TOP = ks.IndividualTesting(4, 2), ks.KautzSingleton(4, 2, 3)


@pytest.mark.parametrize(
    ("design", "codes", "words"),
    [
        (ks.MatrixDesign([[1, 0, 1]]), [], "a matrix of 3 items, 1 tests"),
        (ks.IndividualTesting(3), [(None, 1, [0])], "each item alone, once: 3 items, 3 tests"),
        (
            ks.RecursiveDesign(2, [ks.Level(BASE, 1), ks.Level(TOP, 3)]),
            [(None, 1, [0, 1]), (4, 2, [0, 1, 2])],
            "recursive, for d ≤ 2: 16 items, 28 tests\n"
            "  level 0: each item alone, 2 times: 4 items, 8 tests, threshold 1\n"
            "  level 1: Kautz-Singleton with q = 4, k = 2, n = 3: 16 items, 12 tests, threshold 3",
        ),
        (
            ks.PrefixDesign(2, 5, [(1, 1, 1), (3, 2, 2)]),
            [(5, 1, [0]), (5, 3, [0, 1])],
            "prefix with q = 5, for d ≤ 2: 125 items, 15 tests\n"
            "  level 0: k = 1, n = 1, threshold 1\n"
            "  level 1: k = 3, n = 2, threshold 2",
        ),
    ],
)
def test_its_codes_and_its_description(design, codes, words):
    assert [(field and field.q, k, [*points]) for field, k, points in design.codes()] == codes
    assert design.describe() == words


def test_a_new_levelled_kind_must_answer_for_itself_and_is_not_taken_for_a_matrix():
    needed = {"_supports", "decode", "plain_decode", "plain_matrix", "codes", "describe"}
    assert LevelledDesign.__abstractmethods__ == needed
    toy = type("Toy", (LevelledDesign,), dict.fromkeys(needed) | {"kind": "toy", "items": 4})
    with pytest.raises(ks.InputError, match="a toy design has no formula"):
        ks.analyze(toy(), 1)


def test_a_design_need_be_no_subclass():
    real = ks.MatrixDesign([[1, 0, 1], [0, 1, 1]])
    names = "items tests weight supports column matrix".split()
    lookalike = SimpleNamespace(**{name: getattr(real, name) for name in names})
    assert ks.cover_decode(lookalike, ks.measure(lookalike, {1})) == {1}
    assert ks.scomp_decode(lookalike, {0, 1}) == {2}
    assert not ks.is_disjunct(lookalike, 1)
    assert ks.design_to_json(lookalike) == ks.design_to_json(real)


def test_a_levelled_design_has_no_proved_bound():
    assert bound_of_design(ks.PrefixDesign(2, 5, [(2, 3, 3)]), 1, Fraction(0), 3) is None


STORED = Path(__file__).parents[2] / "stored"
KINDS = [ks.read_design(path).design for path in sorted(STORED.glob("format-1-*.json"))]


@pytest.mark.parametrize("design", KINDS, ids=lambda design: design.kind)
def test_a_pickle_names_no_module_that_could_move(design):
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        pickled = pickle.dumps(design, protocol)
        assert b"kautz_singleton." not in pickled
        assert pickle.loads(pickled) == design
    assert copy.copy(design) == copy.deepcopy(design) == design


class Labelled(ks.KautzSingleton):
    """A user's subclass, with names that a design also uses inside."""

    kind = "mine"

    def __init__(self, label):
        super().__init__(5, 2, 3)
        vars(self).update(label=label)

    def describe(self):
        raise NotImplementedError

    codes = decode = plain_matrix = describe


def test_a_users_subclass_keeps_its_own_names_and_its_state():
    design, plain = Labelled("tray 4"), ks.KautzSingleton(5, 2, 3)
    assert (type(again := copy.deepcopy(design)), again.label) == (Labelled, "tray 4")
    assert ks.cover_decode(design, ks.measure(design, {7})) == {7}
    assert ks.design_to_json(design) == ks.design_to_json(plain)
    assert ks.analyze(design, 2) == ks.analyze(plain, 2)


def test_the_heaviest_column_of_a_wide_matrix_may_be_its_last():
    cells = np.zeros((3, 300_000), dtype=bool)
    cells[0], cells[:, -1] = True, True
    assert ks.MatrixDesign(cells).weight == 3
