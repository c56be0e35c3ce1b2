"""Designs as people publish them: lists of members, brackets, MATLAB and Matrix Market files."""

import io
import json
import struct
import zlib
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io as scipy_io
from scipy import sparse

import kautz_singleton as ks
from commands import ref
from examples import matrices

M = [[1, 0, 1, 0, 1], [0, 1, 1, 0, 0], [0, 0, 1, 1, 1]]
BY_POOL = "Pool 1,1,3,5\nPool 2,2,3\nPool 3,3,4,5\n"
BY_SAMPLE = "sample_1\t1\t\nsample_2\t2\t\nsample_3\t1\t2\t3\t\nsample_4\t3\t\nsample_5\t1\t3\t\n"
PAIRS = "1,1\n1,3\n1,5\n2,2\n2,3\n3,3\n3,4\n3,5\n"
SWAPPED = "".join(line[::-1] + "\n" for line in PAIRS.split())
LABELLED = ",a,b,c,d,e\nP1,1,0,1,0,1\nP2,0,1,1,0,0\nP3,0,0,1,1,1\n"


def with_column(text, heading, *cells):
    lines = zip(text.splitlines(), [heading, *cells], strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in lines)


def flipped(corner, item, test):
    rows = [[corner, *(test % i for i in (1, 2, 3))]]
    rows += [[item % j, *map(str, column)] for j, column in enumerate(zip(*M, strict=True), 1)]
    return "\n".join(map(",".join, rows))


def mat(compressed=False, **variables):
    scipy_io.savemat(stream := io.BytesIO(), variables, do_compression=compressed)
    return b"MATLAB 5.0".ljust(116) + stream.getvalue()[116:]  # Without the time of writing.


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def market(kind, body):
    return f"%%MatrixMarket matrix {kind}\n{body}\n"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (BY_POOL, {}),
        (BY_POOL, {"one_based": False}),
        ("# Lab A; March 3, 2026\n\n" + BY_POOL, {}),
        ("Pooling design, run 2\n" + BY_POOL, {}),
        ("Pool,Samples\nann,A1,B1,C2\nbo,A2,B1\ncy,B1,C1,C2\n", {}),
        ('Pool,Samples\n1,"24-01, 24-03, 24-05"\n2,"24-02, 24-03"\n3,"24-03, 24-04, 24-05"', {}),
        ("Pool\tSamples\n1\tL2A1;L2A3;L2A5\n2\tL2A2;L2A3\n3\tL2A3;L2A4;L2A5\n", {}),
        ("0,1,2\n0,2,4\n1,2\n2,3,4\n", {"labels": "header"}),
        (flipped("Pool\\Sample", "X%d", "P%d"), {}),
        (LABELLED.replace("a,b,c,d,e", "P1,P2,P3,P4,P5").replace("\nP", "\nS"), {}),
        ("Pool,Samples\n" + BY_POOL, {}),
        ("# Lab,3,2026,March\n" + LABELLED.replace(",a,b,c,d,e\n", ""), {}),
        ("Pool,Sample 1,Sample 2,Sample 3\n" + BY_POOL.replace("Pool ", ""), {}),
        ("Pool 1: 1, 3, 5\nPool 2: 2, 3\nPool 3: 3, 4, 5\n", {}),
        ("Pool 1: 1 3 5\nPool 2: 2 3\nPool 3: 3 4 5\n", {}),
        ("Pool 1: [0, 2, 4]\nPool 2: [1, 2]\nPool 3: [2, 3, 4]\n", {}),
        ('Pool,Samples\nA,"S1, S3, S10"\nB,"S2, S3"\nC,"S3, S4, S10"\n', {}),
        ("P10;S3;S4;S5\nP1;S1;S3;S5\nP2;s02;s03\n", {}),
        ("1 3 5\n2 3\n3 4 5\n", {"labels": "none"}),
        (BY_SAMPLE, {}),
        ("Our design\n" + BY_SAMPLE.replace("\t", " "), {}),
        ("Test,run 2\npool,sample\n" + PAIRS, {}),
        ("Pool,Sample\nx,ed\nx,cy\nx,ann\ny,cy\ny,bo\nz,di\nz,cy\nz,ed\n", {}),
        ("[[0.0, 2.0, 4.0], [1.0, 2e0], [2.0, 3.0, 4.000e+00]]", {}),
        (with_column(LABELLED, "Notes", "a", '"two\nlines"', "b"), {}),
        (BY_SAMPLE.upper().encode("utf-16"), {}),
        (BY_SAMPLE.replace("sample_", "S").replace("\t", " "), {"transpose": True}),
        ("Sample,Plate,Pool 1,Pool 2,Pool 3\n1,7,1\n2,7,2\n3,7,1,2,3\n4,7,3\n5,7,1,3\n", {}),
        ("pool,sample\n" + PAIRS, {}),
        ("Sample ID,Pool ID\n" + SWAPPED, {}),
        ("pool sample\n" + PAIRS.replace(",", " "), {}),
        ("pool,sample\n" + PAIRS.replace(",", ",9000"), {}),
        ("pool,sample\n" + PAIRS.replace("\n", ".0\n"), {}),
        (with_column("pool,sample\n" + PAIRS, "Sample volume", *"55555555"), {}),
        ("".join(f"Sample {line[0]},Pool {line[2]}\n" for line in SWAPPED.split()), {}),
        (PAIRS, {"labels": "rows"}),
        (SWAPPED, {"labels": "rows", "transpose": True}),
        (workbook([["Pool", "Sample"], *([int(p[0]), int(p[2])] for p in PAIRS.split())]), {}),
        ("[[0, 2, 4], [1, 2], [2, 3, 4]]", {}),
        ("[[1], [2], [1, 2, 3], [3], [1, 3]]", {"transpose": True}),
        ('{"Pool 1": [1, 3, 5], "Pool 2": [2, 3], "Pool 3": [3, 4, 5]}', {}),
        (json.dumps(dict(zip("abc", M, strict=True))), {}),
        (json.dumps({"matrix": M}), {}),
        ('{"Pool A": [1, 3, 5], "Pool B": [2, 3], "Pool C": [3, 4, 5]}', {}),
        (json.dumps(M, indent=2), {}),
        (json.dumps(np.array(M, dtype=bool).tolist()), {}),
        (str(np.array(M, dtype=float)), {}),
        (repr(np.array(M, dtype=np.uint8)), {}),
        ("\n".join(map(str, M)), {}),
        ("% The pooling matrix\nM = [1 0 1 0 1; 0 1 1 0 0; 0 0 1 1 1];\n", {}),
        ("[1,0,1,0,1\r\n 0,1,1,0,0\r\n 0,0,1,1,1]", {}),
        (mat(M=M), {}),
        (mat(True, M=np.array(M, dtype=bool), n=5, name="x"), {}),
        (mat(M=sparse.csc_array(np.array(M, dtype=float)), about={"k": np.eye(2)}), {}),
        (mat(A=np.eye(2), B=np.transpose(M)), {"sheet": "B", "transpose": True}),
        (with_column(LABELLED, "Notes", "", "spilled", ""), {}),
        (with_column(LABELLED, "Comment", "", "", ""), {}),
        (with_column(LABELLED, "Total", "3", "2", "3"), {}),
        (",Operator,a,b,c,d,e\nP1,ann,1,0,1,0,1\nP2,bo,0,1,1,0,0\nP3,bo,0,0,1,1,1\n", {}),
        ("* Setting = on\nShake,1\n" * 50 + "\n" + LABELLED.replace(",", "\t"), {}),
        ("Shake,1\n" * 100 + "\n" + LABELLED, {}),
        (flipped("", "S%d", "P%d"), {}),
        (flipped("", "s_%d", "p%d"), {}),
        (flipped("Sample/Pool", "%d", "%d"), {}),
        (flipped("Samples x pools", "%d", "%d"), {}),
        ("Pool\\Sample" + LABELLED, {}),
        (flipped("Pool/Sample", "%d", "%d"), {}),
        (LABELLED.replace("a,b,c,d,e", "P1,P2,P3,P4,P5").replace("\nP", "\nT"), {}),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_published_forms_give_the_clean_matrix(design_in, content, options):
    assert design_in(content, **options).design.matrix().tolist() == M


def test_lists_keep_their_names_and_say_how_they_count(design_in):
    stored = design_in(BY_SAMPLE)
    assert (stored.test_labels, stored.item_labels[4]) == (("1", "2", "3"), "sample_5")
    assert "the tests of each item, with 3 tests ('1' to '3') and 5 items" in stored.notes[-1]
    stored = design_in("[[0, 2, 4], [], [1, 2, 3]]")
    assert stored.design.matrix().tolist() == [M[0], [0] * 5, [0, 1, 1, 1, 0]]
    assert "5 items (counted from 0)" in stored.notes[-1]


@pytest.mark.parametrize("one_based", [None, False, True])
def test_numbers_too_large_for_positions_are_labels(design_in, one_based):
    stored = design_in("Pool 1,6,8,10\nPool 2,7,8\nPool 3,8,9,10\n", one_based=one_based)
    assert stored.design.matrix().tolist() == M
    assert stored.item_labels == ("6", "7", "8", "9", "10")


def test_a_flag_settles_the_counting_that_the_content_does_not():
    content = "pool,sample\n0,1\n0,2\n1,2\n1,3\n"
    for flags in ([], ["--zero-based"]):
        assert "0 may be missing" in ref.refusal("matrix", "-", *flags, stdin=content)
    assert ref.json("matrix", "-", "--one-based", stdin=content)["rows"] == ["110", "011"]


def test_a_0_that_cannot_be_padding_is_a_member(design_in):
    for content in ("[[0, 2, 4], [1, 2, 3], [2, 3, 4]]", "[[4, 2, 0], [3, 2, 1], [4, 3]]"):
        assert design_in(content).design.matrix().tolist()[:2] == [M[0], [0, 1, 1, 1, 0]]


def test_a_matrix_that_only_its_shape_turns_is_warned_of(saved):
    command = "decode", saved(flipped("Pool/Sample", "%d", "%d")), "-"
    found = ref.json(*command, stdin="0 1 0")
    assert found["labels"] == ["2"]
    assert ["--no-transpose" in warning for warning in found["warnings"]] == [True]
    assert ref.json(*command, "--transpose", stdin="0 1 0")["warnings"] == []


def test_short_labels_turn_a_matrix_only_if_they_are_s_and_p(design_in):
    assert design_in(flipped("", "S%d", "A%d")).design.tests == 5


def compressed_variable(declared, data):
    packed = zlib.compress(struct.pack("<II", 14, declared) + data)
    return mat() + struct.pack("<II", 15, len(packed)) + packed


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PAIRS, "--labels rows .* --labels none"),
        (str([[int(p[0]), int(p[2])] for p in PAIRS.split()]), "--labels rows"),
        ("1 1 3 5\n2 2 3\n3 3 4 5\n", "--labels rows"),
        ("pool,sample\n" + PAIRS + "2,3\n", "'3' is listed twice for '2'"),
        ("pool,sample\n" + PAIRS + "2,x\n", "line 10: 'x' is not named like '1'"),
        ("pool,sample\n" + PAIRS + "2,1.5\n", "line 10: '1.5' names no"),
        ("pool,sample\n" + PAIRS + ",2\n", "line 10: '' names no"),
        ("pool,sample\n" + PAIRS + "2\n", "line 10: .* no member"),
        (with_column("pool,sample\n" + PAIRS, "value", *"10111111"), "'value' varies"),
        ("Sample,Plate,Rack\n1,7,1\n2,7,2\n3,8,3\n", "does not tell the pools from the samples"),
        ("Pool 1,Pool 2,Pool 3\n1,2,3\n3,3,4\n5,,5\n", "line"),
        ("pool,sample\n" + PAIRS.replace("3,4\n", ""), "the number 5 but not 4"),
        ("Pool 1,1,3,5\nPool 2,2,3,0\nPool 3,3,4,5\n", "line 2: the 0 .* delete every such 0"),
        ("sample,pools\n1,1,0\n2,2,0\n3,1,2\n4,3,0\n", "line 2: the 0 at the end"),
        ("[[1, 3, 5], [2, 0, 0], [3, 4, 5]]", "the 0 at the end"),
        ("Pool,Samples\n1,S1-S3\n2,S4-S6\n1,S7\n", "'S1-S3' may be several names"),
        (BY_POOL.replace("3,4,5", "3-5"), "'3-5' is not named like '1'"),
        ("Pool,Sample\nA,ann\nA,bo\nPool,Sample\nB,bo\n", "line 4 is a header"),
        ("Pool,Round,Sample\n1,1,S1\n2,1,S2\n1,2,S2\n", "'Round' varies"),
        ("[[2, 3, 4], [3, 5], [4, 5]]", "the number 2 but not 1"),
        (BY_POOL.replace("\n", ",30\n"), "the number 30 but not 6"),
        ("Sample,Pool\nS1,1/3\nS2,1/3\nS3,2/3\n", "line 2: '1/3' may be several names"),
        ("Pool,Samples\n1,S1 S2\n2,S2 S3 and NTC\n3,S1\n", "line 3: .* several names"),
        ("Pool,Samples\n1,ann bo\n2,bo cy\n3,ann cy\n", "no pool lists two samples"),
        ("Pool,Sample,Sample\n1,S1,S2\n2,S2,-\n3,S1,S3\n", "line 3: '-' names no"),
        ("Pool,Sample,Sample\n1,S1,S2\n2,S2,none\n3,S1,S3\n", "line 3: 'none' is not named"),
        ("Pool,Samples,Volume\n1,1,2,20\n2,2,3,20\n3,1,3,20\n", "more cells than the header"),
        ("Pool 1,A1,S1,S2\nPool 2,A2,S2,S3\nPool 3,A3,S1,S3\n", "'S1' is not named like 'A1'"),
        ("Pool,Result\nPool 1,20\nPool 2,21\nPool 3,22\n", "does not tell the pools"),
        ("Pool 1,40\nPool 2,40\nPool 3,22\n", "no pool lists two samples"),
        ("0,1,2\n0,2,4\n1,2,3\n2,3,4\n", "--labels rows .* header"),
        ("Lab A; March 3, 2026\n\n" + BY_POOL, "line 1"),
        ("Pools by sample\n" + BY_SAMPLE.replace("\t", " "), "line"),
        ("A1,1,3,5\nB1,2,3\nA2,3,4,5\n", "head the columns Pool and Sample"),
        ("Sample,Round 1,Round 2\nann,2,3\nbo,2,4\ncy,3,4\n", "does not tell the pools"),
        ("2,3,0\n0,2,2\n3,3,1\n2,4,5\n", "--labels"),
        ("Plate 1\n11\n10\n1x\n11\n", "expected 0 or 1"),
        ("[[1, 0, 1], [0, 1]]", "line 1 has 2 cells"),
        ("[[1, 0, 1], [0, 2, 0]]", "expected 0 or 1, found '2'"),
        ("[[[1, 0], [0, 1]], [[1, 1], [0, 0]]]", "more than two dimensions"),
        ("[[1, 0, 1], [0, 1, 0]", "do not pair up"),
        ("[[1 0 ... 1]\n ...\n [0 1 ... 0]]", "expected 0 or 1"),
        ("1 0 1\n[0 1 0; 1 1 0]", "line 1 is neither a title nor a row"),
        ("A = [1 0; 0 1];\nB = [1 1; 0 1];\n", "line"),
        ('{"positives": [2, 5, 13]}', "expected 0 or 1"),
        (with_column(LABELLED, "f", "x", "x", "x"), "line 2, column 7"),
        (with_column(LABELLED, "Notes", "", "", "").replace("P2,", "P2,1,"), "line"),
        (with_column(LABELLED, "Notes", "a", "b", "c").replace("P2,0,", "P2,"), "line 3"),
        (mat(A=M, B=M), "'A', 'B': choose one with --matrix-sheet"),
        (mat(name="x", z=np.eye(2) * 1j), "no variable is a matrix"),
        (mat(M=[[0, 2], [1, 1]]), "row 1, column 2"),
        (mat(M=M)[:-9], "cut short"),
        (mat(M=M).replace(b"\0\1IM", b"\0\2IM"), "-v7"),
        (
            mat(M=sparse.csc_array(np.eye(2))).replace(
                struct.pack("<3i", 0, 1, 2), struct.pack("<3i", 0, 99, 0)
            ),
            "columns of a sparse matrix overlap",
        ),
        (mat(M=np.eye(2)).replace(struct.pack("<II", 9, 32), struct.pack("<II", 99, 32)), "parts"),
        (mat(M=M).replace(struct.pack("<II", 3, 5), struct.pack("<II", 10**5, 10**5)), "limit"),
        (compressed_variable(2**31, b""), "unpacked size .* past the limit"),
        (compressed_variable(8, bytes(10**6)), "size that it declares"),
        (market("array integer symmetric", "2 2\n1\n1"), "has 2 entries, not 3"),
        (market("array integer skew-symmetric", "1 1\n1\n1\n1"), "has 3 entries, not 0"),
        (market("array integer general", "1 2\n1\n1\n1"), "has 3 entries, not 2"),
        (market("coordinate real general", "2 2 1\n1 1.0 1"), "'1 1.0 1'.* plain digits"),
        (market("coordinate integer general", "2 2 1\n1 1.0 1"), "plain digits"),
        (market("coordinate real general", "2 2 1\n1 1 1-1"), "'1 1 1-1'"),
        (market("coordinate complex general", "2 2 1\n1 1 1 0"), "not complex"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_doubtful_forms_name_the_cause(design_in, content, cause):
    with pytest.raises(ks.InputError, match=cause):
        design_in(content)


def test_whole_symmetric_arrays_are_read(design_in):
    whole = market("array real symmetric", "2 2\n0\n1.0\n1")
    assert design_in(whole).design.matrix().tolist() == [[0, 1], [1, 1]]


def test_lists_past_the_limit_are_refused_before_the_matrix_is_made(design_in):
    with pytest.raises(ks.LimitError, match="cells in the matrix"):
        design_in("pool,sample\n" + "".join(f"{j},{j}\n" for j in range(23_000)))


@settings(max_examples=150)
@given(
    matrices(max_tests=5, max_items=6),
    st.sampled_from([",", ";", "\t", " ", ", "]),
    st.sampled_from([("%d", "%d"), ("Pool %d", "%d"), ("P%02d", "sample_%d")]),
    st.integers(0, 1),
    st.sampled_from(["", "Pooling design, run 2\n\n"]),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.data(),
)
def test_every_list_reads_back(
    design_in, part, separator, names, first, title, case, encoding, data
):
    # Borders of ones, so that every test and item is listed, and not all are numbered 0 or 1.
    matrix = np.pad(np.array(part, dtype=bool), (0, 3), constant_values=True)
    pairs = [(names[0] % (i + first), names[1] % (j + first)) for i, j in np.argwhere(matrix)]
    pairs = data.draw(st.permutations(pairs))
    for header, rows in [("Pool", pairs), ("Sample", [pair[::-1] for pair in pairs])]:
        header = [header, "Sample" if header == "Pool" else "Pool"]
        lists = {owner: [m for o, m in rows if o == owner] for owner, _ in rows}
        for body in (rows, [[owner, *members] for owner, members in lists.items()]):
            text = case(title + "".join(separator.join(row) + "\n" for row in [header, *body]))
            assert design_in(text.encode(encoding)).design == ks.MatrixDesign(matrix)


@given(matrices(), st.booleans(), st.sampled_from([np.array, sparse.csc_array]))
def test_every_array_reads_back(design_in, matrix, compressed, kind):
    array = np.array(matrix, dtype=float)
    matlab = "[" + "; ".join(" ".join(str(int(cell)) for cell in row) for row in matrix) + "]"
    for content in (mat(compressed, M=kind(array)), json.dumps(matrix), repr(array), matlab):
        assert design_in(content).design.matrix().tolist() == matrix


@settings(max_examples=600)
@given(
    st.sampled_from(
        [
            BY_SAMPLE.encode(),
            b"pool,sample\n" + PAIRS.encode(),
            b'{"a": [1, 3], "b": [2, 3]}',
            b"M = [[0, 2, 4], [], [2, 3, 4]];",
            mat(M=M),
            mat(True, M=M),
            mat(M=sparse.csc_array(np.array(M, dtype=float))),
            market("array integer symmetric", "2 2\n0\n1\n1").encode(),
        ]
    ),
    st.lists(st.tuples(st.integers(1, 250), st.binary(min_size=1, max_size=2)), max_size=3),
)
def test_a_damaged_form_gives_a_design_or_our_own_error(design_in, content, edits):
    for back, written in edits:
        start = -back % len(content)
        content = content[:start] + written + content[start + len(written) :]
    with suppress(ks.InputError):
        assert isinstance(design_in(content).design, ks.Design)
