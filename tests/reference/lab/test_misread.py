"""Files that were once misread or wrongly refused, and others of each kind.

The design in misread/ is q = 5, k = 2, n = 3. Unless a case says otherwise, the defectives are the
items 6 and 18, or "S7" and "S19".
"""

import shlex
from pathlib import Path

import pytest

import kautz_singleton as ks
from commands import ref

FILES = Path(__file__).with_name("misread")
M = [[1, 0, 1, 0, 1], [0, 1, 1, 0, 0], [0, 0, 1, 1, 1], [1, 1, 0, 0, 0]]
POOLS, WELLS = ["Pool 1", "Pool 10", "Pool 2", "Pool 3"], ["A1", "A10", "A2", "B1"]
SAMPLES = ["S1", "S2", "S3", "S4", "S5"]
ENTRIES = dict(zip(SAMPLES, zip(*M, strict=True), strict=True))
PAIRS = [(i + 1, j + 1) for i, row in enumerate(M) for j, entry in enumerate(row) if entry]


@pytest.fixture(autouse=True)
def among_the_files(monkeypatch):
    monkeypatch.chdir(FILES)


def table(columns, separator=",", writer=None):
    """Write columns by their headings: plainly, or as pandas or one of R's two functions does."""
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    if writer:
        rows = [[number, *row] for number, row in enumerate(rows, -1 if writer == "pandas" else 0)]
        rows[0][:1] = [] if writer == "write.table" else [""]
    quote = '"' if writer in ("write.csv", "write.table") else ""
    lines = (
        separator.join(f"{quote}{c}{quote}" if isinstance(c, str) else str(c) for c in row)
        for row in rows
    )
    return "\n".join(lines) + "\n"


def pairs(pool="Pool {}", sample="S{}", **others):
    """Return the columns of M as pairs, with others that are functions of the pair."""
    named = {"Pool": pool.format, "Sample": lambda _, j: sample.format(j), **others}
    return {heading: [cell(*pair) for pair in PAIRS] for heading, cell in named.items()}


WRITERS = pytest.mark.parametrize(
    ("writer", "separator"),
    [
        ("pandas", ","),
        ("pandas", " "),
        ("write.csv", ","),
        ("write.table", " "),
        ("write.table", "\t"),
    ],
)


@pytest.mark.parametrize(
    "command",
    [
        "r_index_sorted.csv results.csv",
        "d.json r_table.txt --columns Pool,FluA --below 37",
        "wells.csv two_lines_a_row.txt --above 1 --ignore '[Amount]' --replicates any",
        "d.json ct_value_abs.csv --below 37",
        "d.json block_title.csv --below 37",
        "members_by_well.csv wells_result.csv --matrix-columns well_id,antigen_id",
        "members_by_well.csv wells_result.csv --matrix-columns 4,1",
        "d.json ct_minus_one.txt --below 37 --blank negative",
    ],
)
def test_both_defectives_are_found_without_a_warning(command):
    found = ref.json("decode", *shlex.split(command))
    assert (found["defectives"], found["warnings"]) == (["6", "18"], [])


def test_a_list_of_positives_goes_by_the_pools_beside_the_index_of_pandas():
    found = ref.json("decode", "pandas_index.csv", "positives_S7.txt")
    assert (found["defectives"], found["labels"], found["warnings"]) == (["6"], ["S7"], [])


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("two_plates.csv results.csv", "the column 'Plate' varies"),
        ("long_volume.csv results.csv", "the column 'Volume' varies"),
        ("members_by_well.csv wells_result.csv", "--matrix-columns well_id,antigen_id"),
        ("formula_title.txt vector.txt", "put # before it"),
        ("pools_in_columns.csv results.csv", "transpose the table"),
    ],
)
def test_the_refusal_names_the_cause(command, said):
    refusal = ref.refusal("decode", *command.split())
    assert said in refusal
    assert "--labels" not in refusal


def test_the_advice_on_a_column_that_varies_works():
    def decode(design):
        return ref.json(
            "decode", "-", "results.csv", "--matrix-columns", "Pool,Sample", stdin=design
        )

    lines = Path("long_volume.csv").read_text().splitlines(keepends=True)
    assert decode("".join(own for own in lines if ",0" not in own))["defectives"] == ["6", "18"]
    lines = Path("two_plates.csv").read_text().splitlines(keepends=True)
    assert decode("".join(own for own in lines if own[0] != "2"))["defectives"] == ["6", "18"]


# The columns of a matrix


@WRITERS
@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("Pool", POOLS),
        ("Tube", POOLS),
        ("Well", WELLS),
        ("Pool", [1, 10, 2, 3]),
        ("Test", [*"abcd"]),
    ],
)
def test_names_beside_row_numbers_are_the_labels(design_in, heading, names, writer, separator):
    stored = design_in(table({heading: names, **ENTRIES, "Total": [3, 2, 3, 2]}, separator, writer))
    assert stored.design.matrix().tolist() == M
    assert (stored.test_labels, stored.item_labels) == (tuple(map(str, names)), tuple(SAMPLES))


@pytest.mark.parametrize("numbers", [{"": [4, 0, 9, 2, 7]}, {"No.": [1, 2, 3, 4, 5]}])
def test_a_column_of_samples_says_that_the_rows_are_items(design_in, numbers):
    names = ["ann", "bo", "cy", "di", "ed"]
    stored = design_in(table(numbers | {"Sample": names} | dict(zip("wxyz", M, strict=True))))
    assert (stored.design.matrix().tolist(), stored.item_labels) == (M, tuple(names))


@pytest.mark.parametrize(
    "other", [{"Well": WELLS}, {"Samples": [3, 2, 3, 2]}, {"Notes": ["see Pool 2", "", "", ""]}]
)
def test_a_column_that_no_outcome_could_mean_is_skipped(design_in, other):
    stored = design_in(table({"Pool": POOLS} | other | ENTRIES))
    assert (stored.design.matrix().tolist(), stored.test_labels) == (M, tuple(POOLS))


@pytest.mark.parametrize(
    "columns",
    [
        {"Well": WELLS, "Pool": POOLS, **ENTRIES},
        {"Plate": [1] * 4, "Pool": POOLS, **ENTRIES},
        {"Well": WELLS, **ENTRIES, "Pool": POOLS},
        {**ENTRIES, "Pool": POOLS},
        {"Test": [*"abcd"], "Pool": POOLS, **ENTRIES},
    ],
)
def test_a_column_of_pools_is_never_notes(design_in, columns):
    with pytest.raises(ks.InputError, match=r"--matrix-columns Pool$"):
        design_in(table(columns))
    stored = design_in(table(columns), columns="Pool")
    assert (stored.design.matrix().tolist(), stored.test_labels) == (M, tuple(POOLS))


def test_pools_that_two_plates_share_are_not_merged(design_in):
    with pytest.raises(ks.InputError, match="'P1' is repeated"):
        design_in(table({"Plate": [*"xxyy"], "Pool": ["P1", "P2"] * 2, **ENTRIES}, ",", "pandas"))


# The columns of lists of members


@WRITERS
@pytest.mark.parametrize(("pool", "sample"), [("Pool {}", "S{}"), ("{}", "S{}"), ("{}", "{}")])
def test_row_numbers_are_no_pools(design_in, pool, sample, writer, separator):
    assert design_in(table(pairs(pool, sample), separator, writer)).design.matrix().tolist() == M


@pytest.mark.parametrize(
    "other",
    [
        {"Volume": lambda i, j: 50},
        {"Well": lambda i, j: WELLS[i - 1]},
        {"Barcode": lambda i, j: 7000 + j},
        {"Notes": lambda i, j: "spilt" if i == j else "ok"},
    ],
)
def test_a_column_that_cannot_change_a_line_is_skipped(design_in, other):
    assert design_in(table(pairs(**other))).design.matrix().tolist() == M


@pytest.mark.parametrize(
    "other",
    [
        {"Volume": lambda i, j: 50 * (i != j)},
        {"Plate": lambda i, j: j // 3},
        {"Round": lambda i, j: i // 3},
        {"Added": lambda i, j: "no" if i == j else "yes"},
        {"id": lambda i, j: j // 3},
    ],
)
def test_a_column_that_varies_within_a_pool_or_a_sample_is_refused(design_in, other):
    with pytest.raises(ks.InputError, match=f"{next(iter(other))}' varies.*--matrix-columns"):
        design_in(table(pairs(**other)))
    assert design_in(table(pairs(**other)), columns=["Pool", "Sample"]).design == ks.MatrixDesign(M)


def test_a_column_that_varies_only_in_the_last_line_is_refused(design_in):
    lines = [f"{pool},S{sample},50\n" for pool in range(1, 21) for sample in range(1, 21)]
    with pytest.raises(ks.InputError, match="'Volume' varies"):
        design_in("Pool,Sample,Volume\n" + "".join(lines) + "1,S21,0\n")


def test_two_names_of_a_sample_are_not_two_samples(design_in):
    with pytest.raises(ks.InputError, match="--matrix-columns Pool,Sample"):
        design_in(table(pairs(**{"Sample name": lambda i, j: f"X{j}"})))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (["Pool", "Pool"], "does not tell the pools"),
        (["Pool", "Tube"], "'Tube' does not name one column"),
        (["Pool", "9"], "'9' does not name one column"),
        (["Pool", ""], "takes POOL,SAMPLE"),
        (["a", "b", "c"], "takes POOL,SAMPLE"),
        (["Pool"], "one name in --matrix-columns is for a matrix"),
    ],
)
def test_columns_that_are_not_there_are_refused(design_in, columns, cause):
    with pytest.raises(ks.InputError, match=cause):
        design_in(table(pairs()), columns=columns)


@pytest.mark.parametrize("content", ["", "Pool,Sample\n", '{"kind": "individual", "items": "3"}'])
def test_columns_of_a_file_with_no_lists_are_refused(design_in, content):
    with pytest.raises(ks.InputError):
        design_in(content, columns=["Pool", "Sample"])


# Outcomes. There are six tests, of which 0, 3 and 5 are positive.

CT, OTHER = [21.5, 0, 0, 34.2, 0, 18.0], [0, 30.1, 0, 0, 0, 0]
NUMBERS = [1, 2, 3, 4, 5, 6]


@WRITERS
@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"Pool": NUMBERS, "FluB": OTHER, "FluA": CT}, {"columns": ["Pool", "FluA"]}),
        ({"Pool": NUMBERS, "FluB": OTHER, "FluA": CT}, {"columns": ["2", "FluA"]}),
        ({"FluB": OTHER, "FluA": CT}, {"columns": ["1", "FluA"]}),
        ({"FluA": CT}, {"columns": ["1", "FluA"]}),
        ({"Pool": NUMBERS[::-1], "Ct": CT[::-1]}, {}),
        ({"Pool": NUMBERS, "Volume": [5] * 6, "Ct": CT}, {}),
        (
            {"Well": ["A1", "A2", "A3", "B1", "B2", "B3"], "FluB": OTHER, "FluA": CT},
            {"columns": ["Well", "FluA"], "order": "rows"},
        ),
    ],
)
def test_a_short_header_names_the_later_cells(outcome_in, columns, options, writer, separator):
    read = outcome_in(table(columns, separator, writer), below=35, **options)
    assert (read.positives, read.warnings) == ({0, 3, 5}, ())


def test_a_short_header_above_a_list_names_the_later_cell(outcome_in):
    assert outcome_in('"Pool"\n"1" 0\n"2" 3\n"3" 5\n', columns=["Pool"]).positives == {0, 3, 5}


@pytest.mark.parametrize("notes", [["", "redo", "", "", "", ""], ["ok"] * 6])
def test_a_last_column_with_no_heading_shifts_nothing(outcome_in, notes):
    content = table({"Pool": NUMBERS, "Volume": [5] * 6, "Ct": CT, "": notes})
    assert outcome_in(content, below=35, columns=["Pool", "Ct"]).positives == {0, 3, 5}


@pytest.mark.parametrize(
    ("heading", "rarer", "options"),
    [
        ("Ct value", "Abs", {"below": 35}),
        ("Cq (FAM)", "OD260", {"below": 35}),
        ("OD value", "Abs", {"above": 1}),
        ("OD 450", "Cp", {"above": 1}),
    ],
)
def test_a_usual_heading_beats_a_rarer_one(outcome_in, heading, rarer, options):
    content = table({"Pool": NUMBERS, rarer: [1.8] * 6, heading: CT})
    assert outcome_in(content, **options).positives == {0, 3, 5}


@pytest.mark.parametrize("name", ["[Amount]", "[a-z]", "[!x]", "a[", "(a)+", "^1.$", "a\\b"])
def test_only_the_star_the_question_mark_and_the_bar_are_special_in_a_pattern(outcome_in, name):
    content = table({"Pool": [*NUMBERS, name], "Ct": [*CT, 20], "By": [*"AmountB"]})
    assert outcome_in(content, below=35, ignore=name).positives == {0, 3, 5}


@pytest.mark.parametrize(
    "titles",
    ["Option1,yes\nRun,1,2\nPooling matrix, run 2\n", "Run,1,2\nTemp;37;38\nOperator\tAB\nRun 2\n"],
)
def test_a_few_lines_of_data_are_found_below_stacked_titles(design_in, outcome_in, titles):
    matrix = [[1, 0, 1, 0], [0, 1, 1, 0], [0, 0, 1, 1]]
    assert design_in(titles + "1010\n0110\n0011\n").design.matrix().tolist() == matrix
    assert outcome_in(titles + "0\n3\n5\n").positives == {0, 3, 5}
