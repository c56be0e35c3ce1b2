from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kautz_singleton as ks
from examples import subsets_of
from published import THREE_BLUE

WORDS = ["pos", "Negative", "not detected", "+", "FALSE", "Detected"]
BITS = [1, 0, 0, 1, 0, 1]
CT = ["21.5", "Undetermined", "0", "34.99", "35", "18"]


def table(results, first=0, separator=",", name=""):
    return "".join(f"{name}{j}{separator}{result}\n" for j, result in enumerate(results, first))


@pytest.fixture(scope="module")
def read(outcome_in):
    return lambda *given, **options: outcome_in(*given, **options).positives


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("0 3 5", {}),
        ("5, 0,3,\n", {}),
        ("0, 3\n5\n", {}),
        ("0\r3\r\r5\r", {}),
        ("Positive pools\n0\n3\n5\n", {}),
        ("positive\n0\n3\n5\n", {}),
        ("Pool 0\nPool 3\nPool 5\n", {}),
        ("Pool #0\nPool #3\nPool #5\n", {}),
        ("Positive pools: 0, 3, 5", {}),
        ("Negative control passed\n0 3 5", {"layout": "list"}),
        ("1 4 6", {"one_based": True}),
        ("# Positive tests counted from 1\n1 4 6\n", {}),
        ("[0, 3, 5]", {}),
        ('{"positives": [1, 4, 6], "counted_from": 1}', {}),
        ("a\nd\nf\n", {"test_labels": "abcdef"}),
        ("1,0,0,1,0,1", {}),
        ("100101\n", {}),
        ("result,1,0,0,1,0,1", {}),
        ("[true, false, false, true, false, true]", {}),
        ("result\n1.0\n0.0\n0.0\n1.0\n0.0\n1.0\n", {}),
        ("1,0\n0,0\n0,0\n1,0\n0,0\n1,0\n", {}),
        ("\n".join(WORDS), {}),
        (" ".join(WORDS), {}),
        ("+ - - + - +", {}),
        (table(BITS), {}),
        (table(BITS, first=1), {}),
        (table(BITS, first=1), {"one_based": True}),
        (",0\n" + table(BITS), {}),
        ("Run 7, plate 2\n\ntest;result\n" + table(WORDS, separator=";"), {}),
        ("test result\n" + table(WORDS, 1, " ", "Pool "), {}),
        ("".join(reversed(table(WORDS, 1, "\t", "P").splitlines(True))), {}),
        (("test,résultat\n" + table(WORDS)).encode("cp1252"), {}),
        (table(WORDS).encode("utf-16"), {}),
        ("Result,Well,Pool\n" + "".join(f"{w},A{j},{j}\n" for j, w in enumerate(WORDS)), {}),
        ("a,b,c\n" + table(WORDS, name="x,"), {"columns": ["b", "c"]}),
        ("test,0,1,2,3,4,5\nresult,1,0,0,1,0,1\n", {}),
        ("Pool 1,Pool 2,Pool 3,Pool 4,Pool 5,Pool 6\n1,0,0,1,0,1\n", {}),
        ("f,1\ne,0\nd,1\nc,0\nb,0\na,1\n", {"test_labels": "abcdef"}),
        (table(BITS[::-1], 1), {"test_labels": [f"Pool {j}" for j in range(6, 0, -1)]}),
        ("pool,Ct\n" + table(CT), {"below": 35}),
        (table(CT, separator=";").replace(".", ","), {"below": "35"}),
        ("Ct\n21,5\nUndetermined\n0\n21,9\n35\n21,1\n", {"below": 35}),
        ("0.2 -0.1 0.005 1e-2 0 3", {"above": 0.005}),
        ("1,200\t999\t0\t1,001\t5\t2,000", {"above": 1000, "decimal": "point"}),
        ("title\nA,1,0,0\nB,0,1,1\n", {"cells": "b2:D3"}),
    ],
)
def test_ordinary_files_give_the_clean_outcome(read, content, options):
    assert read(content, **options) == {0, 3, 5}


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("0 3 6", {}, "line 1, column 3: test 6 is out of range.*--one-based"),
        ("0 3", {"one_based": True}, "test 0 is out of range"),
        ("0 -3", {}, "'-3' names no test"),
        ("0\n3\n3\n", {}, "line 3, column 1: test 3 is repeated, after line 2"),
        ("Pool 0*\nPool 3\n", {}, "line 1: .* neither a title nor a test"),
        ("Pools 0 and 3\n5\n", {}, "line 1: .* neither a title nor a test"),
        ("#0\n3\n", {}, "line 1.*'#0'"),
        ("Negative pools\n1\n2\n4\n", {}, "line 1: .* speaks of negatives"),
        ("Pool,Not detected\n" + table(BITS), {}, "line 1: .* speaks of negatives"),
        ("Ct\n2\n3\n", {}, "Ct values need --below"),
        ("O\n3\n", {}, "line 1"),
        ("Positive tests: 0\n3\n", {}, "line 1"),
        ("1 4", {"test_labels": [f"Pool {j}" for j in range(1, 7)]}, "--one-based"),
        ("test,result\n", {}, "line 1.* no test and no result"),
        ("test,result\n" + table([""] * 6), {}, "line 2: the result is missing"),
        ("test,result\n" + table([""] * 3), {}, "line 4: .* test 3 is missing"),
        (table([""] * 6), {}, "none has a result.*--layout list"),
        ("test\n" + table([""] * 6, separator=""), {}, "none has a result"),
        ("test,result\nfirst,pos\n" + table(WORDS[1:], 1), {}, "line 2: 'first' names no test"),
        ("NaN\n0\n0\n1\n0\n1\n", {}, "line 1, column 1: the result is missing.*NaN"),
        ("1,0,0,1,0", {}, "ends with 5 results, and the design has 6"),
        ("1\n0\n\n1\n0\n1\n", {}, "line 6.* ends with 5 results"),
        ("1,0,0,1,0,1,0", {}, "ends with 7 results"),
        ("1,0,,1,0,1", {}, "column 3: the result is missing"),
        ("1,0,2,1,0,1", {}, "column 3: cannot read the result '2'"),
        ("1,0", {"tests": 2}, "--layout list or --layout vector"),
        ("1,0,0\n1,0,1\n", {}, "--cells"),
        (table(BITS[:5]), {}, "test 5 is missing"),
        (table(BITS[1:], first=1), {}, "test 0 .* is missing"),
        (table(BITS) + "2,1\n", {}, "line 7 is positive and line 3 is negative.*--replicates"),
        (table(BITS), {"one_based": True}, "line 1: test 0 is out of range"),
        (table(["", *WORDS[1:]]), {}, "line 1: the result is missing"),
        (table(["-", "neg", *BITS[2:]]), {}, "line 1: the result is missing"),
        (table(["inconclusive", *WORDS[1:]]), {}, "line 1: cannot read the result 'inconclusive'"),
        (table(CT), {}, "line 1: .*--above X, or --below X"),
        (table(CT), {"above": 3}, "line 2: cannot read the result 'Undetermined'"),
        (table(["NaN", *CT[1:]]), {"below": 35}, "line 1: the result is missing.*--blank"),
        (table(["-1", *CT[1:]]), {"below": 35}, "line 1: .* not a Ct"),
        (table(CT), {"below": 35, "above": 3}, "not both"),
        ("1,200\t999\t0\t1,001\t5\t2,000", {"above": 1000}, "'1,200' is ambiguous.*--decimal"),
        (table(WORDS, name="1,"), {}, "line 1 has 3 cells.*--columns"),
        ("1,0,0\n1,0\n", {"cells": "A1:C2"}, "cell C2: the result is missing"),
        ("1,0,0\n", {"cells": "A1:C1"}, "3 cells, for 6 tests"),
        ("1,0,0\n", {"cells": "A1"}, "such as B48:M55"),
    ],
)
def test_doubtful_files_name_the_place_and_the_flag(read, content, options, cause):
    with pytest.raises(ks.InputError, match=cause):
        read(content, **options)


def test_no_positives_and_tiny_designs(read):
    assert read("") == read("# Positive tests counted from 0\n\n") == read("[]") == set()
    assert read("0,0,0,0,0,0") == set()
    assert read("0\n1\n2\n3\n4\n5\n") == read("Positive pools\n0\n1\n2\n3\n4\n5") == set(range(6))
    assert read("0 1") == read("1,0", 2, layout="list") == read("1,1", 2) == {0, 1}
    assert read("1,0", 2, layout="vector") == read("1", 1) == read("0,pos", 1) == {0}


def test_a_formula_without_a_value_is_not_a_blank(tmp_path):
    book = openpyxl.Workbook()
    for value in (0, "=1+2", 5):
        book.active.append([value])
    book.save(path := tmp_path / "list.xlsx")
    with pytest.raises(ks.InputError, match=r"line 2, column 1: '=1\+2' names no test"):
        ks.read_outcomes(path, 6)


def test_a_plate_is_read_column_by_column(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Plate reader"
    for test in range(96):
        book.active.cell(48 + test % 8, 2 + test // 8, 0.007 if test in THREE_BLUE else -0.002)
    book.create_sheet("empty")
    book.save(path := tmp_path / "plate.xlsx")
    assert ks.read_outcomes(path, 96, cells="B48:M55", above=0.005).positives == set(THREE_BLUE)


@settings(max_examples=400)
@given(st.integers(4, 20), st.sampled_from([",", ";", "\t", " "]), st.data())
def test_every_layout_reads_back_and_a_lost_result_is_noticed(read, tests, separator, data):
    positives = data.draw(subsets_of(tests))
    no, yes = data.draw(
        st.sampled_from([("0", "1"), ("NEG", "Pos"), ("-", "+"), ("false", "TRUE")])
    )
    results = [yes if test in positives else no for test in range(tests)]
    rows = table(results, data.draw(st.integers(0, 1)), separator).splitlines(True)
    rows = data.draw(st.permutations(rows))
    for joint in (separator, "\n"):
        assert read(joint.join(map(str, positives)), tests) == positives
        assert read(joint.join(results), tests) == positives
        with pytest.raises(ks.InputError):
            read(joint.join(results[1:]), tests)
    assert read("".join(rows), tests) == positives
    with pytest.raises(ks.InputError):
        read("".join(rows[1:]), tests)


@settings(max_examples=500)
@given(
    st.lists(
        st.sampled_from([*'0156,;\t \n\n"-.#[', "pos", "test", "result", "Pool 1", "1e9", "²"])
    ),
    st.sampled_from([{}, {"above": 1}, {"below": 3}, {"layout": "table"}, {"cells": "A1:B3"}]),
)
def test_any_text_gives_an_outcome_or_our_own_error(read, pieces, options):
    with suppress(ks.InputError):
        assert read("".join(pieces), **options) <= set(range(6))
