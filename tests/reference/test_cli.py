import json
import re
import subprocess
import sys

import click
import pytest

import kautz_singleton as ks
from commands import check, ref
from published import ERLICH, TEN_SMALLEST, TEN_SPECIMENS, THREE_BLUE


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ks.write_design(ERLICH, "erlich.json")
    return tmp_path


def words(numbers):
    return " ".join(map(str, numbers))


def test_a_design_leaves_nothing_to_a_default(folder):
    expected = {"format": 1, "kind": "kautz-singleton", "q": 16, "modulus": [1, 1, 0, 0, 1]}
    expected |= {"k": 3, "points": [0, 1, 2, 3, 4, 5], "items": "480"}
    assert ref.json("design", *"--q 16 --k 3 --n 6 --items 480".split()) == expected
    ref(*"design --q 256 --k 25 --n 30 --items 2^200 -o big.json".split())
    assert json.loads((folder / "big.json").read_text())["items"] == str(2**200)
    given = ref.json("design", *"--q 9 --k 2 --points 4,INF --modulus 1,0,1 --items 1e1".split())
    assert (given["points"], given["modulus"], given["items"]) == ([4, "inf"], [1, 0, 1], "10")


def test_the_matrix_is_plain_csv():
    design = ref(*"design --q 2 --k 2 --n 2".split()).stdout
    assert ref("matrix", "-", stdin=design).stdout == "1,0,1,0\n0,1,0,1\n1,0,0,1\n0,1,1,0\n"
    assert ref.json("matrix", "-", stdin=design)["rows"] == ["1010", "0101", "1001", "0110"]


@pytest.mark.parametrize("flags", [[], ["--json"], ["--one-based"], ["--one-based", "--json"]])
def test_what_measure_prints_decodes(flags):
    first = "--one-based" in flags
    printed = ref("measure", "erlich.json", 64 + first, 201 + first, 334 + first, *flags).stdout
    found = ref.json("decode", "erlich.json", "-", stdin=printed)
    assert (found["defectives"], found["positives"]) == (["64", "201", "334"], THREE_BLUE)


def test_noise_follows_the_seed_that_is_printed():
    first = ref("measure", "erlich.json", 5, "--noise", 0.2)
    seed = first.stderr.split()[2]
    assert ref("measure", "erlich.json", 5, "--noise", 0.2, "--seed", seed).stdout == first.stdout


def test_decode_lists_what_it_does_not_explain_and_says_how_it_counts():
    outcome = words(test + 1 for test in [*THREE_BLUE, 1])
    report = ref("decode", "erlich.json", "-", "--one-based", stdin=outcome).stdout
    assert "count from 1.\nDefectives: 65 202 335\nUnexplained positive tests: 2\n" in report


@pytest.mark.parametrize(
    ("flags", "planned", "threshold"),
    [
        (["--threshold", 5], None, 5),
        (["--noise", 0.1], None, 4),
        ([], 5, 5),
        (["--threshold", 0], 5, 0),
    ],
)
def test_where_the_threshold_comes_from(flags, planned, threshold):
    ks.write_design(ERLICH, "plan.json", threshold=planned)
    found = ref.json("decode", "plan.json", "-", *flags, stdin=words(THREE_BLUE[1:]))
    counts = [len(ERLICH.column(item) & set(THREE_BLUE[1:])) for item in range(480)]
    assert found["defectives"] == [str(i) for i in range(480) if counts[i] >= threshold]


def test_the_smallest_set_says_whether_it_is_unique(folder):
    found = ref.json(
        "decode", "erlich.json", "-", "--decoder", "smallest", stdin=words(TEN_SPECIMENS)
    )
    assert (found["defectives"], found["unique"]) == (list(map(str, TEN_SMALLEST)), True)
    (folder / "m.csv").write_text("1,1\n")
    assert "not unique" in ref("decode", "m.csv", "-", "--decoder", "smallest", stdin="pos").stdout


def test_giving_up_is_status_1():
    levels = [ks.Level(ks.IndividualTesting(4), 1), ks.Level(ks.KautzSingleton(4, 2, 3), 3)]
    ks.write_design(ks.RecursiveDesign(2, levels), "r.json")
    found = ref.json("decode", "r.json", "-", stdin="0 1 2", status=1)
    assert (found["defectives"], found["gave_up"]) == (None, {"level": 1, "found": 3})
    assert "Gave up at level 1" in ref("decode", "r.json", "-", stdin="0 1 2", status=1).stdout


def test_labels_come_back_and_cannot_drive_the_terminal(folder):
    (folder / "m.csv").write_text(",[red]a,\x1b[2Jb\nP0,1,0\nP1,0,1\n")
    outcome = ref("measure", "m.csv", "[red]a", 1).stdout
    assert r"0 ([red]a), 1 (\x1b[2Jb)" in ref("decode", "m.csv", "-", stdin=outcome).stdout
    assert ref.json("decode", "m.csv", "-", stdin=outcome)["labels"] == ["[red]a", "\x1b[2Jb"]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("design --q 6 --k 2 --n 3 -o erlich.json", "q = 6 is not a prime power"),
        ("design --q 4 --k 2 --n 3 --modulus 1,0,1", "reducible"),
        ("design --q 5 --k 2 --points 1,x", "--points"),
        ("design --q 5 --k 2", "--n"),
        ("design --q 5 --k 2 --n 3 --items 9^999999999", "past the limit"),
        ("design --q 5 --k 2 --n 3 -o no/such/folder", "cannot write no/such/folder"),
        ("matrix nothing.json", "cannot read nothing.json"),
        ("matrix .", "cannot read ."),
        ("matrix big.json", "past the limit"),
        ("measure erlich.json 480", "item 480 is out of range"),
        ("measure erlich.json 0 --one-based", "item 0 is out of range"),
        ("measure erlich.json ann", "neither a label nor a number"),
        ("measure erlich.json 1 --noise 0.5", "below 1/2"),
        ("decode big.json - --threshold 1", "items to scan .* past the limit.* plan --prefix"),
        ("decode - -", "cannot both"),
        ("decode erlich.json - --decoder threshold", "needs either a threshold or a noise"),
        ("decode erlich.json - --decoder cover --threshold 3", "takes no threshold"),
        ("decode erlich.json - --noise 0.1 --threshold 3", "not both"),
        ("decode erlich.json - --encoding nonsense", "unknown --encoding"),
    ],
)
def test_bad_input_is_one_message_and_status_2(command, cause):
    ks.write_design(ks.KautzSingleton(256, 8, 9), "big.json")
    stdin = json.dumps(ks.design_to_json(ERLICH)) if command.endswith(" - -") else "5"
    assert re.search(cause, ref.refusal(*command.split(), stdin=stdin))
    assert ks.read_design("erlich.json").design == ERLICH


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 2, "new": 1}, "format 2, and this release reads format 1"),
        ({"colour": 1}, "unknown key 'colour'"),
        ({"kind": "other"}, '"kind" must be one of'),
        ({"items": 480}, "decimal string"),
        ({"modulus": ...}, 'lacks "modulus"'),
        ({"points": ...}, 'lacks the key "points"'),
        ({"threshold": 7}, "threshold 7 is out of range"),
    ],
)
def test_a_bad_design_file_says_why(change, cause):
    body = {key: v for key, v in (ks.design_to_json(ERLICH) | change).items() if v is not ...}
    assert cause in ref.refusal("matrix", "-", stdin=json.dumps(body))


@pytest.mark.parametrize("package", ["kautz_singleton", "kautz_singleton_checks"])
def test_help_imports_nothing_slow(package):
    command = [sys.executable, "-X", "importtime", "-m", package, "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Commands:" in result.stdout
    assert "click" in result.stderr
    assert "numpy" not in result.stderr


@pytest.mark.parametrize("program", [ref, check])
def test_every_command_has_help_and_there_is_a_version(program):
    for name in program.group.list_commands(None):
        assert "Usage:" in program(name, "--help").stdout
    assert "version 0." in program("--version").stdout


def test_a_mistyped_command_is_refused_with_the_nearest_name():
    said = ref.refusal("decod")
    assert "Did you mean 'decode'?" in said or not hasattr(click, "NoSuchCommand")  # Older click.
