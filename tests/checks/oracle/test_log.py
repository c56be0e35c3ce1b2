"""`ks-check log`, and the other ways to bring requests of one's own."""

import json
import subprocess
import sys

import pytest

import kautz_singleton as ks
import zoo
from commands import check
from kautz_singleton.fast.columns import Encoder

BITSETS = "--", sys.executable, zoo.EXAMPLES / "bitsets.py"
# The worked examples of the protocol page.
GF4 = {"kind": "kautz-singleton", "q": 4, "modulus": [1, 1, 1], "k": 2, "points": [0, 1, 2]}
GF3 = {"kind": "kautz-singleton", "q": 3, "k": 2, "points": [0, 1], "items": "9"}
COLUMN = {"id": 7, "op": "column", "design": GF4 | {"items": "16"}, "item": "14"}
MEASURE = {"op": "measure", "design": GF3, "defectives": ["5", "1"]}
DECODE = {"op": "decode", "design": GF3, "positives": [1, 2, 3, 4], "decoder": "cover"}
DISJUNCT = DECODE | {"decoder": "disjunct", "max_defectives": 1}
RIGHT = [
    {"request": COLUMN, "result": [2, 5, 11], "time": "12:00"},
    {"request": MEASURE, "result": [1, 2, 3, 4]},
    {"request": DECODE, "result": ["1", "5", "7", "8"]},
    {"request": DECODE | {"decoder": "smallest"}, "result": ["7", "8"]},
    {"request": DECODE | {"decoder": "smallest"}, "result": ["1", "5"]},
    {"request": DISJUNCT | {"positives": [1, 4]}, "result": ["1"]},
]
WRONG = {"request": COLUMN, "result": [2, 5, 10]}


def lines(*entries):
    return "".join(f"{e if isinstance(e, str) else json.dumps(e)}\n" for e in entries)


def test_a_right_log_passes():
    report = check.json("log", "-", stdin=lines(*RIGHT))
    assert (report["verdict"], report["cases"], report["failures"]) == ("pass", 6, [])
    assert check("log", "-", stdin=lines(*RIGHT)).stdout.endswith("PASS: 0 wrong of 6 compared.\n")


def test_every_wrong_line_is_listed_with_its_number():
    others = [
        {"request": DECODE, "result": ["1", "5"]},
        {"request": DECODE, "result": None},
        {"request": DECODE, "result": [1, 5, 7, 8]},
        {"request": MEASURE, "error": "oops"},
    ]
    log = lines(RIGHT[0], WRONG, "", WRONG, *others, RIGHT[1])
    report = check.json("log", "-", stdin=log, status=1)
    assert (report["verdict"], report["cases"]) == ("fail", 8)
    assert [failure["line"] for failure in report["failures"]] == [2, 4, 5, 6, 7, 8]
    assert (report["failures"][0]["expected"], report["failures"][2]["difference"]) == (
        [2, 5, 11],
        "missing 7, 8",
    )
    said = check("log", "-", stdin=log, status=1).stdout
    assert "line 4, column: missing 11; extra 10\n" in said
    assert said.endswith("FAIL: 6 wrong of 8 compared.\n")


def test_a_decoding_too_large_to_scan_is_judged():
    design = ks.KautzSingleton(256, 8, 16)
    positives = sorted(zoo.measure(design, [5, 2**63]))
    request = DECODE | {"design": ks.design_to_json(design), "positives": positives}
    log = lines(*({"request": request, "result": ["5", str(i)]} for i in (2**63, 2**62)))
    assert [f["line"] for f in check.json("log", "-", stdin=log, status=1)["failures"]] == [2]


NOTHING = [
    {"request": {"op": "hello", "protocol": 1}, "result": {"protocol": 1, "name": "mine"}},
    {"request": COLUMN, "unsupported": "not today"},
    {"request": COLUMN | {"item": "16"}, "error": "out of range"},
    {"request": DISJUNCT, "result": []},
]


@pytest.mark.parametrize("entries", [[], ["", " "], NOTHING])
def test_a_log_with_nothing_to_compare_fails(entries):
    report = check.json("log", "-", stdin=lines(*entries), status=1)
    assert (report["verdict"], report["cases"]) == ("fail", 0)
    assert "no result to compare" in check("log", "-", stdin=lines(*entries), status=1).stdout


def test_what_is_not_compared_is_counted():
    report = check.json("log", "-", stdin=lines(*NOTHING, RIGHT[0]))
    assert (report["cases"], list(report["not_compared"].values())) == (1, [1, 1, 1, 1])


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (json.dumps(RIGHT[0])[:-20], "not valid JSON"),
        ([1], "must be a JSON object"),
        (COLUMN, '"request" must be'),
        ({"request": COLUMN}, 'must have either "result"'),
        ({"request": COLUMN | {"item": "16"}, "result": [0]}, "item 16 is out of range"),
    ],
)
def test_a_damaged_line_is_named(line, said):
    message = check.refusal("log", "--json", "-", stdin=lines(RIGHT[0], "", line, RIGHT[0]))
    assert message.startswith("Error: standard input: line 3: ")
    assert said in message


def test_a_damaged_line_hides_no_wrong_one():
    result = check("log", "--json", "-", stdin=lines(WRONG, "{", WRONG, "}"), status=2)
    report = json.loads(result.stdout)
    assert ([failure["line"] for failure in report["failures"]], report["complete"]) == (
        [1, 3],
        False,
    )
    assert result.stderr.startswith("Error: standard input: line 2: ")
    assert "1 later line" in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_log_from_windows_is_read(encoding, tmp_path):
    log = lines(RIGHT[0], WRONG).replace("12:00", "é").replace("\n", "\r\n")
    (path := tmp_path / "log.jsonl").write_bytes(log.rstrip().encode(encoding))
    assert [f["line"] for f in check.json("log", path, status=1)["failures"]] == [2]


def test_a_file_that_is_no_log_is_refused(tmp_path):
    assert "cannot read" in check.refusal("log", tmp_path / "none.jsonl")
    assert "gunzip" in check.refusal("log", "-", stdin=b"\x1f\x8b\x08")


def test_a_wrong_line_is_reported_before_the_log_ends():
    command, pipe = [sys.executable, "-m", "kautz_singleton_checks", "log", "-"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as checking:
        print(lines(WRONG), file=checking.stdin, flush=True)
        assert checking.stdout.readline().startswith("line 1, column")
        checking.terminate()
        assert checking.stdout.read().endswith("FAIL: 1 wrong of 1 compared.\n")
        assert checking.wait() == 130


def test_the_specification_confirms_each_failure(monkeypatch):
    monkeypatch.setattr(Encoder, "column", lambda code, item: [2, 5, 10])
    assert "the fault is ours" in check("log", "-", stdin=lines(RIGHT[0]), status=3).stderr


# --replay and --vectors.

WIDE = {"op": "column", "design": ks.design_to_json(ks.KautzSingleton(61, 6, 6, items=2**32))}
WIDE["item"] = str(2**31)


@pytest.mark.parametrize("replay", [WIDE, [WIDE], {"request": WIDE}, [{"request": WIDE}]])
def test_a_replay_needs_only_the_request(replay):
    said = check("impl", "--replay", json.dumps(replay), *BITSETS).stdout
    assert said.startswith("PASS: bitsets, in 1 comparison.\n\n")
    check("impl", "--replay", json.dumps(replay), *BITSETS, "--faulty", status=1)


def test_a_replay_outside_the_declaration_is_refused_by_name():
    small = *BITSETS[:-1], zoo.EXAMPLES / "bitsets_small.py"
    large = COLUMN | {"design": ks.design_to_json(ks.KautzSingleton(67, 1, 1))}
    said = check.refusal("impl", "--replay", json.dumps([COLUMN, large]), *small)
    assert said == "Error: request 2 is outside its declaration: max_order is 64\n"
    assert "no request" in check.refusal("impl", "--replay", "[]", *small)
    assert "promises no answer" in check.refusal("impl", "--replay", json.dumps(DISJUNCT), *small)


def test_the_replay_of_an_invalid_request_passes_once_it_is_refused():
    replay = json.dumps({"request": COLUMN | {"item": "16"}, "error": "out of range"})
    check("impl", "--replay", replay, "--", sys.executable, "-m", "kautz_singleton", "serve")


def test_vectors_are_said_to_be_taken_on_trust(tmp_path):
    (tmp_path / "mine.json").write_text(json.dumps({"format": 1, "vectors": RIGHT[:1]}))
    flags = "--vectors", tmp_path, *BITSETS
    assert "reference was not asked" in check("impl", *flags).stdout.splitlines()[1]
    assert "reference was not asked" in check.json("impl", *flags)["left_out"][0]


def test_a_replayed_line_of_a_log_is_judged_by_the_reference():
    wrapped = zoo.column(ks.design_from_json(WIDE["design"]), -(2**31))
    replay = json.dumps({"request": WIDE, "result": wrapped})
    said = check.refusal("impl", "--replay", replay, *BITSETS, "--faulty")
    assert "a stored answer is wrong" in said
    for entry in (RIGHT[0], {"request": COLUMN, "error": "oops"}):
        said = check("impl", "--replay", json.dumps(entry), *BITSETS).stdout
        assert said.startswith("PASS: bitsets, in 1 comparison.\n\n")
