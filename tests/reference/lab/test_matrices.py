import io
import json
import zipfile
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kautz_singleton as ks
from examples import matrices
from kautz_singleton.basics.writing import atomic_write
from kautz_singleton.lab.matrices.writing import write_matrix
from published import ERLICH

M = [[1, 0, 1, 0], [0, 1, 1, 0], [0, 0, 1, 1]]
PLAIN = "1,0,1,0\n0,1,1,0\n0,0,1,1\n"
LABELLED = ",a,b,c,dé\nP1,1,0,1,0\nP2,0,1,1,0\nP3,0,0,1,1\n"
POOLPY = ",Pool 0,Pool 1,Pool 2\nSample 0,1,0,0\nSample 1,0,1,0\nSample 2,1,1,1\nSample 3,0,0,1\n"
MARKET = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.fixture(scope="module")
def read(design_in):
    return design_in


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        LABELLED,
        POOLPY,
        POOLPY.replace(",", " "),
        POOLPY.replace(",", "\t"),
        "sample,x,y,z\nann,1,0,0\nbo,0,1,0\ncy,1,1,1\ndi,0,0,1\n",
        PLAIN.replace(",", "\t").replace("\n", "\t\n"),
        PLAIN.replace(",", "  "),
        PLAIN.replace(",", ""),
        "Pooling matrix, run 2\n\n" + PLAIN.replace(",", ""),
        "Plate 1\n" + PLAIN.replace(",", " "),
        "Plate 3; March, 2026\n\n" + LABELLED,
        "My matrix,,,,\n,,,,\n" + LABELLED + ",,,,\n",
        "sep=;\n" + PLAIN.replace(",", ";"),
        "# made by numpy\n" + PLAIN.replace("1", "1.000000000000000000e+00").replace(",", " "),
        PLAIN.replace(",", ",0;"),
        PLAIN.replace("1", "TRUE").replace("0", "False"),
        PLAIN.replace(",", " ,\xa0").replace("\n", " \r\n\r\n"),
        PLAIN.replace("\n", "\r"),
        "," + PLAIN.replace("\n", "\n,"),
        ",0,1,2,3\n0,1,0,1,0\n1,0,1,1,0\n2,0,0,1,1\n",
        "0,1,2,3\n" + PLAIN,
        "test 0 1 2 3\nA 1 0 1 0\nB 0 1 1 0\nC 0 0 1 1\n",
        '"V1" "V2" "V3" "V4"\n"1" 1 0 1 0\n"2" 0 1 1 0\n"3" 0 0 1 1\n',
        "id,a,b,c,d\n101,1,0,1,0\n102,0,1,1,0\n107,0,0,1,1\n",
        *(LABELLED.encode(e) for e in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
        npy(np.array(M, dtype=bool)),
        npy(np.asfortranarray(M, dtype=">f8")),
        MARKET + "% six ones\n3 4 6\n1 1 1\n1 3 1\n2 2 1\n2 3 1\n3 3 1\n3 4 1\n",
        workbook(m=[["Title"], [], *([None, *row] for row in M)]),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_ordinary_files_give_the_clean_matrix(read, content):
    assert read(content).design == ks.MatrixDesign(M)


def test_labels_and_orientation(read):
    stored = read(LABELLED.encode("cp1252"))
    assert (stored.item_labels, stored.test_labels) == (("a", "b", "c", "dé"), ("P1", "P2", "P3"))
    assert "Windows-1252" in stored.notes[0]
    assert (
        read(LABELLED.replace("é", "ж").encode("cp1251"), encoding="cp1251").item_labels[3] == "dж"
    )
    assert read(POOLPY).item_labels[3] == read(POOLPY, transpose=True).item_labels[3] == "Sample 3"
    assert (
        read(POOLPY, transpose=False).design.tests == read(PLAIN, transpose=True).design.tests == 4
    )
    assert read("0,1\n1,0\n", labels="header").design == ks.MatrixDesign([[1, 0]])
    assert read("0,1\n1,0\n", labels="rows").design == ks.MatrixDesign([[1], [0]])
    assert read(workbook(a=[[1]], b=M), sheet="b").design == ks.MatrixDesign(M)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("hello\n", "line 1, column 1: expected 0 or 1"),
        ("0,1,2\n1,0,1\n", "line 1, column 3: expected 0 or 1, found '2'.*--labels"),
        ("1,0\n0,2\n", "line 2, column 2"),
        ("x,0,1,0\n" + PLAIN, "line 1, column 1.*--labels"),
        ("1,x,1,0\n" + PLAIN, "line 1, column 2"),
        ("1,0,1\n" + PLAIN, "line 1 has 3 cells, where others have 4"),
        (PLAIN + "1,0,1,\n", "line 4 has 3 cells"),
        (PLAIN + "1,,1,0\n", "line 4, column 2: .* an empty cell"),
        (PLAIN + ",0,1,0\n", "line 4, column 1"),
        (",0,1,0\n" + PLAIN, "line 1, column 1: .* an empty cell"),
        (PLAIN + "2,0,1,0\n", "line 4, column 1"),
        ("10x0\n0110\n0011\n", "line 1, column 3"),
        ("101\n0110\n0011\n", "line 1 has 3 cells"),
        (LABELLED.replace("P1,1,0,1,0", "P1,1"), "line 2 has 2 cells"),
        (LABELLED.replace("P1,1,0,1,0", "P1"), "line 2 has 1 cells"),
        (LABELLED.replace(",b", ",a"), "line 1: the label 'a' is repeated"),
        (LABELLED.replace("P3", "P1"), "line 4: the label 'P1' is repeated"),
        (LABELLED.replace(",b,c", ""), "line 1 has 3 cells"),
        (POOLPY.replace("Sample", "Test"), "--transpose"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        (b"\0\0\0\0\1\1", "not text"),
        (b"PK\x03\x04", "not a readable .xlsx"),
        (workbook(a=[[1]], b=M), "'a', 'b' all hold data: choose one with --matrix-sheet"),
        (workbook(a=[[1, "=1+0"], [1, 0]]), "line 1, column 2: expected 0 or 1, found '=1"),
        (POOLPY.replace("Sample", "Sample pool").replace("Pool", "ID"), "--transpose"),
        (POOLPY.replace("Sample", "Well").replace("Pool", "Test sample"), "--transpose"),
        (npy(np.array([[{}]])), "pickles are never loaded"),
        (npy(np.array([[0, 2]])), "row 1, column 2"),
        (npy(np.zeros(3)), "two dimensions"),
        (
            npy(np.zeros((1, 1))).replace(b"(1, 1), }" + b" " * 12, b"(9999999, 9999999), }"),
            "limit",
        ),
        (MARKET + "999999 999999 1\n1 1 1\n", "past the limit"),
        (MARKET + "2 2 99999999999\n1 1 1\n", "too short"),
        (MARKET + "2 2 2\n1 1 1\n1 1 1\n", r"\(1, 1\) adds up to 2"),
        (MARKET + "2 2 1\n1 1 1.5\n", "integer matrix"),
        (MARKET + "2 2 2\n1 1 1\n", "Matrix Market"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_damaged_files_name_the_place(read, content, cause):
    with pytest.raises(ks.InputError, match=cause):
        read(content)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_design_file_as_an_editor_may_save_it(read, encoding):
    text = json.dumps({"format": 1.0, **ks.design_to_json(ERLICH)}, indent=2).replace("\n", " \r\n")
    for title in ("", "\r\n  ", "// Conçu pour 480 échantillons\r\n\r\n"):
        assert read((title + text).encode(encoding)) == ks.DesignFile(ERLICH)


def test_limits(read, monkeypatch):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(2**28 + 1))
    with pytest.raises(ks.LimitError, match="unpacked size"):
        read(stream.getvalue())
    monkeypatch.setattr("kautz_singleton.lab.matrices.MAX_MATRIX_BYTES", 10)
    with pytest.raises(ks.LimitError, match="size in bytes"):
        read(PLAIN)


@settings(max_examples=300)
@given(
    matrices(),
    st.sampled_from([",", ";", "\t", " ", ", "]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.booleans(),
    st.booleans(),
)
def test_typed_matrices_read_back(read, matrix, separator, newline, encoding, labelled, flipped):
    rows = [[str(cell) for cell in row] for row in matrix]
    if labelled:
        rows = [[f"Pool {i}", *row] for i, row in enumerate(rows)]
        rows.insert(0, ["n°", *(f"Sample {j}" for j in range(len(matrix[0])))])
        rows = list(zip(*rows, strict=True)) if flipped else rows
    text = "".join(separator.join(row) + newline for row in rows)
    assert read(text.encode(encoding)).design.matrix().tolist() == matrix


@settings(max_examples=400)
@given(st.sampled_from([PLAIN, LABELLED, POOLPY]), st.data())
def test_one_damaged_entry_is_never_read_past(read, text, data):
    rows = [line.split(",") for line in text.splitlines()]
    skip = text != PLAIN
    row = rows[data.draw(st.integers(skip, len(rows) - 1))]
    column = data.draw(st.integers(skip, len(row) - 1))
    row[column : column + 1] = data.draw(
        st.sampled_from([[], [""], ["2"], ["x"], ["NaN"], ["1", "1"]])
    )
    with pytest.raises(ks.InputError):
        read("\n".join(map(",".join, rows)))


@settings(max_examples=300)
@given(
    st.sampled_from(
        [
            LABELLED.encode(),
            npy(np.array(M)),
            MARKET.encode() + b"2 2 1\n1 1 1\n",
            json.dumps(ks.design_to_json(ERLICH)).encode(),
        ]
    ),
    st.data(),
)
def test_mutated_files_give_a_design_or_our_own_error(read, content, data):
    start = data.draw(st.integers(0, len(content)))
    mutated = content[:start] + data.draw(st.binary(max_size=3)) + content[start + 2 :]
    with suppress(ks.InputError):
        assert isinstance(read(mutated).design, ks.Design)


def test_labels_in_a_workbook_stay_text(tmp_path):
    labels = ("=1+1", "@SUM(A1)", "-2", "#N/A")
    write_matrix(ks.DesignFile(ks.MatrixDesign(M), item_labels=labels), tmp_path / "m.xlsx")
    header = openpyxl.load_workbook(tmp_path / "m.xlsx").active[1][1:]
    assert [(cell.value, cell.data_type) for cell in header] == [(label, "s") for label in labels]
    assert ks.read_design(tmp_path / "m.xlsx").item_labels == labels


def test_an_interrupted_write_loses_nothing(tmp_path):
    (path := tmp_path / "kept").write_text("old")
    with suppress(KeyboardInterrupt), atomic_write(path) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
