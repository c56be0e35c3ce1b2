import re
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings

import kautz_singleton as ks
import naive
from commands import check
from examples import matrices
from kautz_singleton_checks.audit import disjunctness as search
from kautz_singleton_checks.audit import overlaps
from kautz_singleton_checks.solvers.process import Answer
from published import ERLICH


def audited(matrix, *flags, **options):
    text = "\n".join(",".join(str(int(cell)) for cell in row) for row in matrix)
    return check.json("matrix", "-", *flags, stdin=text, **options)


def assert_exact(matrix, report):
    columns, d = naive.columns_of(matrix), report["disjunctness"]
    pairs = [len(a & b) for a, b in combinations(columns, 2)]
    assert report["max_overlap"] == max(pairs, default=0)
    assert d == -1 or ks.is_disjunct(ks.MatrixDesign(matrix), d)
    if (witness := report["witness"]) is None:
        assert d == len(columns) - 1
    else:
        others = set(map(int, witness["covered_by"])) - {int(witness["item"])}
        assert len(others) == d + 1
        assert columns[int(witness["item"])] <= naive.union(columns, others)


@settings(max_examples=100)
@given(matrices(max_tests=8, max_items=6))
def test_small_matrices_against_the_definition(matrix):
    report, columns = audited(matrix), naive.columns_of(matrix)
    assert_exact(matrix, report)
    assert report["empty_columns"] == [str(i) for i, column in enumerate(columns) if not column]
    repeated = {int(item) for group in report["repeated_columns"] for item in group}
    assert repeated == {i for i, column in enumerate(columns) if columns.count(column) > 1}


def needs_a_solver(seed):
    return ks.bernoulli_design(24, 70, 3, np.random.default_rng(seed)).matrix().tolist()


def test_z3_settles_what_the_bounds_do_not(monkeypatch):
    verdicts, solve = set(), search.solve
    monkeypatch.setattr(search, "solve", lambda *q: verdicts.add((a := solve(*q)).verdict) or a)
    monkeypatch.setattr(search, "GREEDY_TRIES", 1)
    for seed in range(8):
        assert_exact(matrix := needs_a_solver(seed), audited(matrix))
    assert verdicts == {"sat", "unsat"}


def test_an_unfinished_search_gives_a_proved_range_and_status_1(monkeypatch):
    exact = audited(matrix := needs_a_solver(0))["disjunctness"]
    out_of_time = audited(matrix, "--timeout", 1e-9, status=1)
    monkeypatch.setattr(search, "solve", lambda *_: Answer("unknown"))
    monkeypatch.setattr(search, "GREEDY_TRIES", 1)
    for report in (out_of_time, audited(matrix, status=1)):
        low, high = report["disjunctness_range"]
        assert report["disjunctness"] is None
        assert low <= exact <= high


def test_sparse_and_dense_overlaps_agree(monkeypatch):
    matrix = ks.near_constant_design(300, 90, 9, np.random.default_rng(0)).matrix()
    shared = matrix.T.astype(int) @ matrix
    np.fill_diagonal(shared, 0)
    monkeypatch.setattr(overlaps, "BLOCK_CELLS", 300 * 7)
    for advantage in (1, 10**6):
        monkeypatch.setattr(overlaps, "DENSE_ADVANTAGE", advantage)
        assert overlaps.largest_overlaps(matrix).tolist() == shared.max(axis=1).tolist()


@pytest.mark.parametrize(
    "design",
    [
        ERLICH,
        ks.KautzSingleton(5, 2, 3),
        ks.KautzSingleton(9, 2, 4, items=50, points=[7, "inf", 3, 0], modulus=[1, 0, 1]),
        ks.KautzSingleton(4, 3, 5, points=["inf", 0, 1, 2, 3]),
        ks.KautzSingleton(3, 1, 2),
    ],
)
def test_designs_are_recognised(design):
    report = audited(design.matrix())
    assert (report["design"], report["convention"]) == (ks.design_to_json(design), None)
    assert design != ERLICH or (report["disjunctness"], report["max_overlap"]) == (2, 2)


def test_other_conventions_are_recognised():
    full = ks.KautzSingleton(5, 3, 4).matrix()
    mod_9 = [[(i % 9 + i // 9 * x) % 9 == s for i in range(81)] for x in range(3) for s in range(9)]
    for matrix, name in [
        (full.reshape(4, 5, -1).transpose(1, 0, 2).reshape(20, -1), "interleaved rows"),
        (full.reshape(20, 5, 5, 5).transpose(0, 3, 2, 1).reshape(20, -1), "reversed digits"),
        (full[:, 1:100], "counting from 1"),
        (mod_9, "arithmetic mod q"),
    ]:
        assert name in audited(matrix)["convention"]


@pytest.mark.parametrize("points", [[0, 1, 2, 3, 4], [1, 3, 2, 6, 4, 5], [1, 2, 4]])
def test_items_that_are_numbered_by_their_first_symbols_are_recognised(points):
    full = ks.KautzSingleton(7, 3 if len(points) > 3 else 2, len(points), points=points)
    columns = naive.columns_of(full.matrix())
    order = sorted(range(full.items), key=lambda item: sorted(columns[item])[full.k - 1 :: -1])
    report = audited(full.matrix()[:, order])
    assert report["convention"] == "systematic numbering: an item's digits are its first k symbols"
    found = ks.design_from_json(report["design"])
    assert {frozenset(column) for column in columns} == set(map(found.column, range(full.items)))


def test_one_wrong_cell_is_not_recognised_and_is_listed(tmp_path):
    ks.write_design(ERLICH, path := tmp_path / "design.json")
    matrix = ERLICH.matrix()
    assert audited(matrix, "--against", path)["differences"] == []
    matrix[[1, 2], 417] = False, True
    report = audited(matrix, "--against", path, status=1)
    assert report["design"] is None
    assert report["differences"] == [
        {"test": 1, "item": "417", "found": 0},
        {"test": 2, "item": "417", "found": 1},
    ]
    assert (
        "differs in size" in check("matrix", "-", "--against", path, stdin="1,0", status=1).stdout
    )


def test_the_transposed_matrix_is_tried_before_no_design_matches(tmp_path):
    design = ks.KautzSingleton(4, 3, 3, items=40)
    report = audited(design.matrix().T)
    assert (report["tests"], report["design"]) == (40, ks.design_to_json(design))
    assert re.fullmatch(r"transposed.*with --transpose\)", report["convention"])
    assert audited(design.matrix().T, "--transpose")["convention"] is None
    assert "--no-transpose" in audited(design.matrix(), "--transpose")["convention"]
    assert "counting from 1" in audited(ks.KautzSingleton(4, 3, 3).matrix()[:, 1:].T)["convention"]

    ks.write_design(design, path := tmp_path / "design.json")
    text = check("matrix", path, "--against", "-", stdin="1 0 0 0 0 0 0 0 0 0 0 0\n" * 40, status=1)
    assert "Transposed, it has that size" in text.stdout
