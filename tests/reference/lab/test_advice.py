"""Every piece of advice in a refusal works: each case is refused, follows the advice, and is read.

An outcome has six tests, of which 0, 3 and 5 are positive, and a design is M.
"""

import bz2
import gzip
import io
import json
import lzma
import shlex
import zipfile

import numpy as np
import openpyxl
import pytest
from scipy import io as scipy_io
from scipy import sparse

from commands import ref

M = [[1, 0, 1, 0, 1], [0, 1, 1, 0, 0], [0, 0, 1, 1, 1]]
PLAIN = "1,0,1,0,1\n0,1,1,0,0\n0,0,1,1,1\n"
BARE = PLAIN.replace(",", "")
BY_POOL = "Pool 1,S1,S3,S5\nPool 2,S2,S3\nPool 3,S3,S4,S5\n"
PAIRS = "1,1\n1,3\n1,5\n2,2\n2,3\n3,3\n3,4\n3,5\n"
ENTRIES = "{}\n{},1,0,1,0,1\n{},0,1,1,0,0\n{},0,0,1,1,1\n".format

POOLS, WELLS = "Pool 1|Pool 2|Pool 3|Pool 4|Pool 5|Pool 6", "A1|A2|A3|B1|B2|B3"
NUMBERS, CT, WORDS = "1|2|3|4|5|6", "21.5|0|0|34.2|0|18.0", "pos|neg|neg|pos|neg|pos"
PLATE = ",1,2,3\nA,0.9,0.1,0.1\nB,0.9,0.1,0.9\n"


def table(header, *columns, separator=","):
    rows = [header.split(","), *zip(*(column.split("|") for column in columns), strict=True)]
    return "".join(separator.join(row) + "\n" for row in rows)


def written(write, *values, **named):
    write(stream := io.BytesIO(), *values, **named)
    return stream.getvalue()


def workbook(stream, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)


def archive(stream, text):
    with zipfile.ZipFile(stream, "w") as opened:
        opened.writestr(zipfile.ZipInfo("m.csv"), text)


def pairs(header, line):
    return header + "\n" + "".join(line.format(*pair.split(",")) + "\n" for pair in PAIRS.split())


POOL_CT = table("Pool,Ct", NUMBERS, CT)
MAT = written(scipy_io.savemat, {"M": M})
WORKSPACE = written(scipy_io.savemat, dict.fromkeys("ABCDE", np.eye(2)) | {"pools": M})

# The content, the words of the advice, and the flags that it means or the content that it asks for.
DESIGN_FLAGS = [
    (ENTRIES("a,b,c,d,e,f", "7", "x", "1"), "--labels rows, or both", "--labels both"),
    ("7,1,0,1,0,1\n8,0,1,1,0,0\n9,0,0,1,1,1\n", "--labels rows", "--labels rows"),
    ("1,2,3,4,0.5\n" + PLAIN, "--labels header", "--labels header"),
    ("1,2,3,4,5,0.5\n" + ENTRIES("", *"abc"), "--labels header or both", "--labels both"),
    (
        ENTRIES(",Test 1,Test 2,Test 3,Test 4,Test 5", "Pool 1", "Pool 2", "Pool 3"),
        "--no-transpose",
        "--no-transpose",
    ),
    (
        ENTRIES("Well,Pool ID,a,b,c,d,e", "A1,P1", "A2,P2", "A3,P3"),
        "--matrix-columns 'Pool ID'",
        "--matrix-columns 'Pool ID'",
    ),
    (PAIRS, "--labels rows", "--labels rows"),
    ("1 3 5\n2 3\n3 4 5\n", "--labels none", "--labels none"),
    ("0,1,2\n0,2,4\n1,2\n2,3,4\n", "both or header", "--labels header"),
    ("Pool,Sample\n0,1\n0,3\n0,5\n1,2\n1,3\n2,3\n2,4\n2,5\n", "--one-based", "--one-based"),
    (
        pairs("tube,code,well", "x{1},K,A{0}"),
        "--matrix-columns well,tube",
        "--matrix-columns well,tube",
    ),
    (
        pairs("Mix,Kind,Donor", "m{0},K,d{1}"),
        "--matrix-columns POOL,SAMPLE",
        "--matrix-columns Mix,Donor",
    ),
    (
        pairs("Pool,Kind,Donor", "{0},K,d{1}"),
        "--matrix-columns Pool,",
        "--matrix-columns Pool,Donor",
    ),
    (pairs("Donor,Pool", "d{1},{0}"), "--matrix-columns Pool,Donor", "--matrix-columns Pool,Donor"),
    (
        "Mix,Donor\nm1,a1\nm1,b1\nm1,c1\nm2,a2\nm2,b1\nm3,b1\nm3,b2\nm3,c1\n",
        "--matrix-columns POOL,SAMPLE",
        "--matrix-columns Mix,Donor",
    ),
    (
        "Sample,Rack,Pool 1,Pool 2,Pool 3\n1,7,1\n2,7,2\n3,8,1,2,3\n4,8,3\n5,8,1,3\n",
        "--matrix-columns Pool,Sample",
        "--matrix-columns Pool,Sample",
    ),
    (WORKSPACE, "'E', 'pools': choose one with --matrix-sheet", "--matrix-sheet pools"),
    (written(workbook, a=[[1]], b=M), "--matrix-sheet", "--matrix-sheet b"),
    (ENTRIES(",\x81,b,c,d,e", *"xyz").encode("latin-1"), "--encoding", "--encoding latin-1"),
]
DESIGN_EDITS = [
    ("n = 5\n" + BARE, "put # before it", "# n = 5\n" + BARE),
    ("n = 5\n" + PLAIN, "put # before it", "# n = 5\n" + PLAIN),
    ("n = 5\n" + json.dumps(M), "put # before it", "# n = 5\n" + json.dumps(M)),
    ("n=5,t=3\n" + PLAIN, "put # before it", "# n=5,t=3\n" + PLAIN),
    (
        "Up to,S1\n" + BY_POOL,
        "put # before a title",
        "# Up to,S1\n" + BY_POOL,
    ),
    ("Pool 1,Pool 2,Pool 3\nS1,S2,S3\nS3,S3,S4\nS5,,S5\n", "transpose the table", BY_POOL),
    ("P1,P2,P3\n1,2,3\n3,3,4\n5,,5\n", "transpose the table", "P1,1,3,5\nP2,2,3,\nP3,3,4,5\n"),
    (
        "A1,1,3,5\nB1,2,3\nC1,3,4,5\n",
        "head the columns Pool and Sample",
        "Pool,Sample\nA1,1,3,5\nB1,2,3\nC1,3,4,5\n",
    ),
    (
        "Pool 1,1,3,5\nPool 2,2,3,0\nPool 3,3,4,5\n",
        "delete every such 0",
        "Pool 1,1,3,5\nPool 2,2,3\nPool 3,3,4,5\n",
    ),
    (
        "P1,2,4,6\nP2,3,4\nP3,4,5,6\n",
        "put a letter before each",
        "P1,N2,N4,N6\nP2,N3,N4\nP3,N4,N5,N6\n",
    ),
    (
        "Pool,Samples\n1,S1/S3/S5\n2,S2/S3\n3,S3/S4/S5\n",
        "give each a cell of its own",
        "Pool,Samples\n" + BY_POOL,
    ),
    (
        pairs("Pool,Sample", "{0},24/{1}"),
        "join its parts with _",
        pairs("Pool,Sample", "{0},24_{1}"),
    ),
    (f"Pool,Sample\n{PAIRS}2,-\n", "delete it", f"Pool,Sample\n{PAIRS}"),
    (f"Pool,Sample\n{PAIRS}Pool,Sample\n", "delete it", f"Pool,Sample\n{PAIRS}"),
    (
        "Volume,Pool,Samples\n5,1,1,3,5\n5,2,2,3\n5,3,3,4,5\n",
        "head each column",
        "Volume,Pool,Samples,Samples,Samples\n5,1,1,3,5\n5,2,2,3\n5,3,3,4,5\n",
    ),
    (
        "Pool,Sample\n" + "".join(f"{n},A{p[0]},x{p[2]}\n" for n, p in enumerate(PAIRS.split(), 1)),
        "head it Row",
        "Row,Pool,Sample\n"
        + "".join(f"{n},A{p[0]},x{p[2]}\n" for n, p in enumerate(PAIRS.split(), 1)),
    ),
    (
        written(sparse.save_npz, sparse.csr_array(M)),
        ".npz archive: save its array",
        written(scipy_io.mmwrite, sparse.csr_array(M)),
    ),
    (written(np.savez, M), ".npz archive: save its array", written(np.save, M)),
    (written(archive, PLAIN), "zip archive or an .ods file: unpack it", PLAIN),
    (
        "Pool,Samples\n1,a c e\n2,b c\n3,c d e\n",
        "each member a cell",
        "Pool,Samples\n1,a,c,e\n2,b,c\n3,c,d,e\n",
    ),
    (MAT.replace(b"\0\1IM", b"\0\2IM"), "save it again with the option -v7", MAT),
    (gzip.compress(PLAIN.encode()), "gzip: unpack it", PLAIN),
    (bz2.compress(PLAIN.encode()), "bzip2: unpack it", PLAIN),
    (lzma.compress(PLAIN.encode()), "xz: unpack it", PLAIN),
]

# The content, the flags that were given, the words of the advice, and the flags that it means.
OUTCOME_FLAGS = [
    (POOL_CT, "", "--below X", "--below 35"),
    (table("Ct", CT), "", "--below X", "--below 35"),
    ("0.9 0.1 0.1 0.9 0.1 0.9", "", "--above X", "--above 0.5"),
    (POOL_CT.replace(",0\n", ",-1\n"), "--below 35", "--blank negative", "--blank negative"),
    (POOL_CT.replace(",0\n", ",NaN\n"), "--below 35", "--blank negative", "--blank negative"),
    (POOL_CT + "NTC,0\n", "--below 35", "--ignore PATTERN", "--ignore NTC"),
    (POOL_CT + "1,0\n", "--below 35", "--replicates any, all or majority", "--replicates any"),
    (POOL_CT + "2,20\n", "--below 35 --replicates majority", "any or all", "--replicates all"),
    (
        table("Pool,Ct,Target", NUMBERS, CT, "|".join("N" * 6)) + "2,20,IC\n",
        "--below 35",
        "--ignore PATTERN",
        "--ignore IC",
    ),
    (
        table("Pool,Ct N1,Ct N2", NUMBERS, CT, NUMBERS),
        "--below 35",
        "--columns TEST,RESULT",
        "--columns 'Pool,Ct N1'",
    ),
    (
        table("Pool,Ct IC,Cp", NUMBERS, NUMBERS, CT),
        "--below 35",
        "--columns TEST,RESULT",
        "--columns Pool,Cp",
    ),
    (
        table("Pool,N1,Status", NUMBERS, WORDS, "|".join("y" * 6)),
        "",
        "--columns TEST,RESULT",
        "--columns Pool,N1",
    ),
    (table("a,b,c", NUMBERS, WELLS, WORDS), "", "--columns TEST,RESULT", "--columns a,c"),
    (
        table("Name,Sample,Call", POOLS, "P2|P1|P3|P4|P5|P6", WORDS),
        "",
        "--columns TEST,RESULT",
        "--columns Name,Call",
    ),
    (
        table("Call,Tube", WORDS, NUMBERS),
        "--layout table",
        "--columns names the tests' column",
        "--columns Tube,Call",
    ),
    (
        POOL_CT + "\n" + table("Pool,Cq", NUMBERS, NUMBERS),
        "--below 35",
        "--columns TEST,RESULT",
        "--columns Pool,Ct",
    ),
    (POOL_CT + "\n" + table("Pool,Ct", NUMBERS, NUMBERS), "--below 35", "--cells", "--cells B2:B7"),
    (table("Pool,Not detected", NUMBERS, WORDS), "", "--columns", "--columns 1,2"),
    ("Negative control passed\n0 3 5", "", "--layout list", "--layout list"),
    ("Pool\n6\n1\n2\n5\n3\n4", "--above 3", "--layout vector", "--layout vector"),
    ("1,0\n2,3\n3,5\n", "", "--columns with the one that lists", "--columns 2"),
    ('"Pool"\n"1" 0\n"2" 3\n"3" 5\n', "", "--columns with the one that lists", "--columns Pool"),
    ("1 4 6", "", "--one-based", "--one-based"),
    ("1,0,0\n1,0,1\n", "", "--order", "--order rows"),
    ("1,0,0\n0,1,1\n", "", "--cells", "--cells A1:C2"),
    (table("Well,Ct", WELLS, CT), "--below 35", "--order rows", "--order rows"),
    (
        table("Well,Ct", WELLS, CT) + "H12,20\n",
        "--below 35 --order rows",
        "--ignore PATTERN",
        "--ignore H12",
    ),
    (PLATE + PLATE, "--above 0.5 --order rows", "--cells", "--cells B2:D3"),
    (PLATE + "\n" + POOL_CT, "--above 0.5 --order rows", "--cells", "--cells B2:D3"),
    (PLATE + "\n" + POOL_CT, "--below 35", "--layout table", "--layout table"),
    ("1,200\t999\t0\t1,001\t5\t2,000", "--above 1000", "--decimal point", "--decimal point"),
    ("1,200\t0\t0\t1,001\t1\t2,000", "--above 1", "--decimal comma", "--decimal comma"),
    (
        table("Pool,Call", NUMBERS, WORDS),
        "--columns Call",
        "--columns TEST,RESULT",
        "--columns Pool,Call",
    ),
    (table("Kind,Call", "|".join("7" * 6), WORDS), "--columns Call", "--cells", "--cells B2:B7"),
    (written(workbook, a=[[1]], b=[[0, 3, 5]]), "", "--sheet", "--sheet b"),
]
OUTCOME_EDITS = [
    (
        table("Pool,Qty,Ct", NUMBERS, "5||5|5|5|5", CT, separator=" "),
        "with tabs or commas",
        table("Pool,Qty,Ct", NUMBERS, "5||5|5|5|5", CT, separator="\t"),
    ),
    (POOL_CT.replace("4,3", "\nPool,Ct\n4,3"), "make them one", POOL_CT),
]


def short(value):
    return "bytes" if isinstance(value, bytes) else ascii(value)[:30]


@pytest.fixture
def design(tmp_path):
    (path := tmp_path / "six.json").write_text('{"kind": "individual", "items": "6", "repeats": 1}')
    return path


def matrix_in(path, flags=""):
    return [list(map(int, row)) for row in ref.json("matrix", path, *shlex.split(flags))["rows"]]


@pytest.mark.parametrize(("content", "advice", "flags"), DESIGN_FLAGS, ids=short)
def test_a_design_is_read_with_the_advised_flag(saved, content, advice, flags):
    assert advice in ref.refusal("matrix", saved(content))
    assert matrix_in(saved(content), flags) == M


@pytest.mark.parametrize(("content", "advice", "edited"), DESIGN_EDITS, ids=short)
def test_a_design_is_read_after_the_advised_edit(saved, content, advice, edited):
    assert advice in ref.refusal("matrix", saved(content))
    assert matrix_in(saved(edited)) == M


def test_lines_with_two_members_are_read_under_the_advised_heading(saved):
    lines = "1,R1,C1\n2,R1,C2\n3,R2,C1\n"
    assert "head those Samples or Pools" in ref.refusal("matrix", saved("Sample,Pool\n" + lines))
    assert matrix_in(saved("Sample,Pools\n" + lines)) == [
        [1, 0, 1],
        [0, 1, 0],
        [1, 1, 0],
        [0, 0, 1],
    ]


@pytest.mark.parametrize(("content", "given", "advice", "flags"), OUTCOME_FLAGS, ids=short)
def test_an_outcome_is_read_with_the_advised_flag(design, saved, content, given, advice, flags):
    command = "decode", design, saved(content)
    assert advice in ref.refusal(*command, *shlex.split(given))
    is_replaced = given.startswith("--columns")
    found = ref.json(*command, *shlex.split(flags if is_replaced else f"{given} {flags}"))
    assert [test - found["counted_from"] for test in found["positives"]] == [0, 3, 5]


@pytest.mark.parametrize(("content", "advice", "edited"), OUTCOME_EDITS, ids=short)
def test_an_outcome_is_read_after_the_advised_edit(design, saved, content, advice, edited):
    assert advice in ref.refusal("decode", design, saved(content), "--below", 35)
    assert ref.json("decode", design, saved(edited), "--below", 35)["positives"] == [0, 3, 5]


@pytest.mark.parametrize(
    ("matrix", "content", "flags", "positives"),
    [
        ("1,0\n0,1\n", "1,0", "--layout list", [0, 1]),
        ("1,0\n0,1\n", "1,0", "--layout vector", [0]),
        (PLAIN, "Pool\n0\n1\n2\n", "--layout list", [0, 1, 2]),
        (PLAIN, "1 0 1 0 1", "--transpose", [0, 2, 4]),
        (ENTRIES(",a,b,c,d,e", "P1", "P2", "P3"), "1 2", "--zero-based", [1, 2]),
        ("Pool,Sample\nA1,S1\nA1,S2\nB1,S2\nA2,S1\n", "0 1 0", "--order columns", [2]),
    ],
)
def test_advice_that_depends_on_the_design_works(saved, matrix, content, flags, positives):
    command = "decode", saved(matrix), "-"
    assert flags in ref.refusal(*command, stdin=content)
    assert ref.json(*command, *flags.split(), stdin=content)["positives"] == positives
