"""Small stand-ins for published designs and instruments' exports, through `ks-ref decode`.

The design in inputs/ is q = 5, k = 2, n = 3, so item 5b + a is in the tests a, 5 + (a + b) mod 5
and 10 + (a + 2b) mod 5. Unless a case says otherwise, the defective is item 17, or "Sample 18".
"""

import json
import re
import shlex
from pathlib import Path

import pytest

import kautz_singleton as ks
from commands import ref
from kautz_singleton.lab import cross_check
from published import ERLICH, TEN_SPECIMENS, THREE_BLUE

INPUTS = Path(__file__).with_name("inputs")


@pytest.fixture(autouse=True)
def in_inputs(monkeypatch):
    monkeypatch.chdir(INPUTS)


def decode(command, **options):
    """Return the JSON and the note on the outcome, having checked what every run must say."""
    result = ref("decode", "--json", *shlex.split(command), **options)
    found, said = json.loads(result.stdout), result.stderr.splitlines()
    assert [line[9:] for line in said if line.startswith("Warning: ")] == found["warnings"]
    outcome = shlex.split(command)[1].replace("-", "standard input")
    (note,) = [line for line in said if line.startswith(f"Note: {outcome}: ")]
    assert ": read as " in note
    return found, note


READ_RIGHTLY = [
    "d.json long_preamble.txt --below 37",
    "d.json long_preamble.txt --below 37 --columns Pool,CT",
    "d.json long_preamble.txt --below 37 --cells C23:C37",
    "wells.csv plate.csv --above 0.5",
    "wells.csv plate.csv --above 0.5 --cells B2:F4",
    "wells.csv plate.csv --above 0.5 --cells B2:F4 --order columns",
    "d.json plate.csv --above 0.5 --order rows",
    "d.json plate.csv --above 0.5 --cells B2:F4 --order rows",
    "pools.csv ct_threshold.csv --below 37",
    "pools.csv ct_threshold.csv --below 37 --columns pool,ct",
    "pools.csv crt_conf.csv --below 37",
    "pools.csv ct_two.csv --below 37 --columns Pool,N1",
    "short_labels_T.csv list_P.txt",
    "bare_T.csv list_from_0.txt --transpose",
    "pools.csv cq_blank.csv --below 37 --blank negative",
    "pools.csv cq_nan.csv --below 37 --blank negative",
    "pools.csv cq_na.csv --below 37 --blank negative",
    "pools.csv controls.csv --below 37 --ignore NTC --ignore PC",
    "pools.csv controls.csv --below 37 --ignore 'ntc|pc'",
    "pools.csv controls.csv --below 37 --ignore '*C'",
    "pools.csv replicates.csv --below 37",
    "pools.csv sections_after.txt --below 37 --columns 'Sample Name,CT'",
    "pools.csv sections_after.txt --below 37",
    "wells.csv sections_after.txt --below 37",
    "wells.csv well_zero.csv --below 37",
    "d.json well_plain.csv --below 37 --order rows",
    "pools.csv ovr.csv --above 0.5",
    "wells.csv three_lines_a_row.txt --above 0.5",
    "wells.csv three_lines_a_row.txt --above 0.9 --ignore blanked",
    "wells.csv three_lines_a_row.txt --above 0.02 --ignore raw",
    "wells.csv three_lines_a_row.txt --above 0.02 --ignore raw --cells B2:F7",
    "pairs.tsv list_from_0.txt --zero-based",
    "pairs.tsv list_P.txt",
    "by_sample.tsv list_from_0.txt --zero-based",
    "by_sample.tsv replicates.csv --below 37",
    "by_pool.json list_from_0.txt",
    "brackets.txt list_from_0.txt",
    "list.json list_from_0.txt",
    "design.mat list_from_0.txt",
    "notes_column.csv vector.txt",
]


@pytest.mark.parametrize("command", READ_RIGHTLY)
def test_item_17_is_found_without_a_warning(command):
    found, _ = decode(command)
    assert (found["defectives"], found["positives"], found["warnings"]) == (["17"], [2, 5, 13], [])
    assert [label[-2:] for label in found.get("labels", ["18"])] == ["18"]


@pytest.mark.parametrize(
    ("command", "item", "positives"),
    [
        ("d.json r_list.csv --one-based", "20", [5, 8, 11]),
        ("d.json no_list.csv --one-based", "20", [5, 8, 11]),
        ("d.json no_list.csv --one-based --layout list", "20", [5, 8, 11]),
        ("d.json no_list.csv --one-based --columns 'Positive pool'", "20", [5, 8, 11]),
        ("d.json pandas_list.csv", "3", [3, 8, 13]),
        ("pools_sorted_as_text.csv list_P.txt", "17", [5, 8, 11]),  # Pools 14, 3 and 6.
        ("pools_sorted_as_text.csv ovr.csv --above 0.5 --cells B2:B16", "17", [5, 8, 11]),
        ("corner.csv list3.txt --one-based", "18", [3, 6, 14]),
        ("d.json list_brackets.txt --one-based", "18", [3, 6, 14]),
    ],
)
def test_other_items_and_other_positions(command, item, positives):
    found, _ = decode(command)
    assert (found["defectives"], found["positives"], found["warnings"]) == ([item], positives, [])


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("pools.csv ct_two.csv --below 37", "'N1', 'Ct RNaseP' may hold .* --columns"),
        ("pools.csv pools_only.csv --below 37", "numbers 1 to 15, which look like tests"),
        ("d.json long_preamble.txt --below 37 --cells A23:A37", "look like tests"),
        ("d.json long_preamble.txt --below 37 --cells B23:B37", "missing.*--blank"),
        ("pools.csv cq_blank.csv --below 37", "line 2: .*--blank negative"),
        ("pools.csv cq_nan.csv --below 37", "line 2: .*'NaN'.*--blank negative"),
        ("pools.csv cq_na.csv --below 37", "line 2: .*'N/A'.*--blank negative"),
        ("pools.csv controls.csv --below 37", "line 17: 'NTC' .* 'PC'; --ignore"),
        ("pools.csv controls.csv --below 37 --ignore 'NTC|PC|3'", "'Pool 3' is missing"),
        ("d.json well_plain.csv --below 37", "--order rows .* --order columns"),
        ("d.json plate.csv --above 0.5", "--order rows"),
        ("pools.csv ovr.csv --below 37", "line 4: cannot read the result 'OVRFLW'"),
        ("wells.csv three_lines_a_row.txt --above 0.9", "line 2, well A3 .* line 3.*--ignore"),
        ("wells.csv three_lines_a_row.txt --above 0.5 --cells B2:F4", "'C1' is missing"),
        ("d.json three_lines_a_row.txt --above 0.5 --cells B2:F4 --order rows", "10 wells"),
        ("bare_T.csv vector.txt", "25 tests; it fits the design read with --transpose"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_flag(command, cause):
    assert re.search(cause, ref.refusal("decode", *shlex.split(command)))


@pytest.mark.parametrize(
    ("command", "defectives", "warning"),
    [
        ("bare_T.csv list_from_0.txt", [], "3 of 3 .* with --transpose would leave none"),
        ("short_labels_T.csv list_from_0.txt --zero-based --no-transpose", [], "with --transpose"),
        ("list.json list_from_0.txt --transpose", [], "with --no-transpose would"),
        ("d.json list_from_1.txt", [], "3 of 3 .* with --one-based would leave none"),
        ("bare_T.csv list_from_1.txt", [], "with --transpose --one-based would"),
        ("pools_sorted_as_text.csv vector.txt", [], "'Pool 1', 'Pool 10', 'Pool 11'"),
        ("pools_sorted_as_text.csv list3.txt --one-based", [], "not in their natural order"),
        ("pairs.tsv list_from_0.txt", ["17"], "counted from 0, .* starts at '1'.*--one-based"),
        ("by_sample.tsv list_from_0.txt", ["17"], "counted from 0, .* starts at '1'"),
        ("pools.csv ct_two.csv --below 37 --columns 1,3", [*map(str, range(25))], "Every test"),
    ],
)
def test_a_doubtful_reading_is_kept_and_warned_of(command, defectives, warning):
    found, _ = decode(command)
    assert found["defectives"] == defectives
    assert re.search(warning, found["warnings"][0])


def test_every_input_is_used():
    source = Path(__file__).read_text()
    assert [path.name for path in INPUTS.iterdir() if path.name not in source] == []


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("d.json long_preamble.txt --below 37", "'Pool' .* 'CT'.*; 20 lines are skipped .1 to 20"),
        ("wells.csv sections_after.txt --below 37", "'Well Position' .*1 to 3, 21 to 23"),
        ("d.json plate.csv --above 0.5 --cells B2:F4", "B2:F4, taken by columns"),
        ("pools.csv controls.csv --below 37 --ignore *C", "leaves out 2 .'NTC', 'PC'"),
        ("pools.csv controls.csv --below 37 --cells B2:B16 --ignore x", "leaves out nothing"),
        ("pools.csv cq_na.csv --below 37 --blank negative", "negative in 12 "),
        ("pools.csv replicates.csv --below 37", "replicates in 15 .*all agree"),
        ("d.json list3.txt --one-based", "a list of positive tests, counted from 1"),
    ],
)
def test_one_line_says_how_the_outcome_was_read(command, said):
    assert re.search(said, decode(command)[1])


@pytest.fixture
def erlich(tmp_path):
    ks.write_design(ERLICH, path := tmp_path / "erlich.json")
    return path


@pytest.mark.parametrize(
    ("laid", "flags", "other"),
    [("rows", "--cells A1:L8", "rows"), ("columns", "--order rows", "columns")],
)
def test_the_other_order_of_wells_is_named(erlich, laid, flags, other):
    test_at = (lambda r, c: 12 * r + c) if laid == "rows" else (lambda r, c: 8 * c + r)
    rows = ([int(test_at(r, c) in THREE_BLUE) for c in range(12)] for r in range(8))
    plate = "\n".join(",".join(map(str, row)) for row in rows)
    found, _ = decode(f"{erlich} - {flags}", stdin=plate)
    assert found["defectives"] == []
    assert found["warnings"][0].endswith(f"with --order {other} would leave none.")
    assert decode(f"{erlich} - --order {other}", stdin=plate)[0]["positives"] == THREE_BLUE


def test_an_order_that_explains_as_much_is_named():
    # By columns, the wells A3, B1 and C4 are the tests 6, 1 and 11, which are those of item 1.
    found, _ = decode("d.json plate.csv --above 0.5 --cells B2:F4")
    assert found["defectives"] == ["1"]
    assert "--order rows other tests are positive" in found["warnings"][0]
    assert decode("d.json plate.csv --above 0.5 --cells B2:F4 --order columns")[0]["warnings"] == []


@pytest.mark.parametrize("step", [1, -1])
def test_pairs_give_their_wells_no_order_whichever_column_is_first(step):
    tests = [(a, 5 + (a + b) % 5, 10 + (a + 2 * b) % 5) for b in range(5) for a in range(5)]
    pairs = [(f"{'ABC'[t % 3]}{t // 3 + 1}", f"S{j}") for j, own in enumerate(tests) for t in own]
    text = "\n".join(",".join(pair[::step]) for pair in [("Pool", "Sample"), *pairs])
    assert "--order rows" in ref.refusal("decode", "-", "vector.txt", stdin=text)
    assert decode("- vector.txt --order columns", stdin=text)[0]["labels"] == ["S17"]


def test_pools_that_were_sorted_by_name_warn_of_a_vector():
    text = "".join(f"{chr(ord('z') - t)},{t + 1},{t + 2}\n" for t in range(15))
    found, _ = decode("- vector.txt", stdin="Pool,Sample,Sample\n" + text)
    assert "sorted by name" in found["warnings"][0]


def test_the_design_tells_a_leading_0_from_the_header_that_pandas_writes():
    found, _ = decode("d.json -", stdin="0\n5\n10\n")  # The tests of item 0.
    assert (found["defectives"], found["warnings"]) == (["0"], [])
    found, _ = decode("d.json -", stdin="0\n2\n5\n13\n")
    assert found["defectives"] == ["17"]
    assert "header that pandas writes" in found["warnings"][0]


def test_an_outcome_that_no_reading_explains():
    for outcome, warnings in [("", 0), ("2 5 13 1", 0), ("0", 1), ("0 1 2 3 4", 1)]:
        assert len(decode("d.json -", stdin=outcome)[0]["warnings"]) == warnings
    assert "no other counting" in decode("d.json -", stdin="1 2 3")[0]["warnings"][0]
    assert "Noise may" in decode("d.json - --threshold 2", stdin="1")[0]["warnings"][0]


@pytest.mark.parametrize(("strays", "warnings"), [(6, 0), (7, 1)])
def test_exactly_half_unexplained_is_no_warning(erlich, strays, warnings):
    positives = [*ERLICH.column(0), *range(1, 1 + strays)]  # The strays are all in one layer.
    found, _ = decode(f"{erlich} -", stdin=" ".join(map(str, positives)))
    assert (len(found["unexplained_tests"]), len(found["warnings"])) == (strays, warnings)


def test_a_cautious_decoder_is_not_a_misreading(erlich):
    found, _ = decode("d.json - --decoder definite", stdin=" ".join(map(str, range(14))))
    assert (len(found["unexplained_tests"]), found["warnings"]) == (14, [])
    assert decode(f"{erlich} -", stdin=" ".join(map(str, TEN_SPECIMENS)))[0]["warnings"] == []


def test_a_large_design_is_not_scanned_again(monkeypatch):
    monkeypatch.setattr(cross_check, "MAX_RETRIED_ENTRIES", 25 * 3 - 1)
    monkeypatch.setattr(cross_check, "decode_by_name", None)
    assert "too large to try" in decode("d.json list_from_1.txt")[0]["warnings"][0]


def test_warnings_stay_off_standard_output():
    result = ref("decode", "d.json", "list_from_1.txt")
    assert "--one-based" in result.stderr
    assert result.stdout.splitlines()[1:] == [
        "Defectives: none",
        "Unexplained positive tests: 2 10 13",
    ]
