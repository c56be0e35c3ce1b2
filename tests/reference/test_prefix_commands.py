"""The prefix design through the commands, its file and the protocol."""

import json
import re
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import kautz_singleton as ks
from commands import check, ref
from kautz_singleton.basics import progress
from kautz_singleton.protocol.capabilities import capabilities_from_python

DESIGN = ks.PrefixDesign(2, 4, [(1, 2, 1), (3, 4, 4)], items=60)
BODY = ks.design_to_json(DESIGN)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ks.write_design(DESIGN, "small.json")


def test_plan_measure_decode_and_analyze_with_noise():
    flags = "--defectives 3 --noise 0.02".split()
    planned = ref.json(*"plan --prefix --items 2^70 --error 0.001 -o p.json".split(), *flags)
    assert ks.design_from_json(planned["design"]) == ks.read_design("p.json").design
    assert planned["threshold"] is ks.read_design("p.json").threshold is None
    assert ref.json("analyze", "p.json", *flags)["error_bound"] == planned["error_bound"] <= 0.001
    outcome = ref(*"measure p.json 5 2^69 10^20 --noise 0.02 --seed 1".split()).stdout
    decoded = ref("decode", "p.json", "-", "--noise", 0.02, stdin=outcome)
    assert f"Defectives: 5 {10**20} {2**69}\n" in decoded.stdout
    assert "Note: a prefix design uses its own thresholds, not --noise." in decoded.stderr


def test_giving_up_is_status_1():
    outcome = " ".join(map(str, range(DESIGN.tests - 1)))
    said = ref("decode", "small.json", "-", stdin=outcome, status=1).stdout
    assert "Gave up at level 1: the level before it found 4 values, more than the design's" in said
    answer = ref.json("decode", "small.json", "-", stdin=outcome, status=1)
    assert (answer["defectives"], answer["gave_up"]) == (None, {"level": 1, "found": 4})


def test_no_other_threshold_is_taken():
    for program, line in [
        (ref, "decode small.json -"),
        (ref, "analyze small.json --defectives 2"),
        (check, "simulate small.json --defectives 2 --trials 1"),
    ]:
        said = program.refusal(*line.split(), "--threshold", 3, stdin="1")
        assert "a prefix design has its own thresholds" in said


def test_its_matrix_is_written_and_audited():
    ref("matrix", "small.json", "-o", "m.csv")
    audit = check.json("matrix", "m.csv", "--against", "small.json")
    assert (audit["difference_count"], audit["column_weights"]) == (0, {"min": 6, "max": 6})


@pytest.mark.parametrize(("items", "d", "noise"), [("10^8", 6, 0), ("10^6", 3, 0.03)])
def test_simulated_failures_stay_within_the_bound(items, d, noise):
    flags = "--defectives", d, "--noise", noise
    ref(
        *f"plan --prefix --items {items} --error 0.3 --decode-seconds 1e-3 -o p.json".split(),
        *flags,
    )
    run = check.json("simulate", "p.json", *flags, "--trials", 150, "--seed", 1, "--jobs", 1)
    assert 0.05 < run["error"] <= run["error_bound"] <= 0.3
    assert run["gave_up"] > 0


def test_every_set_can_be_simulated():
    ks.write_design(ks.PrefixDesign(2, 3, [(1, 1, 1), (2, 1, 1)]), "tiny.json")
    run = check.json(*"simulate tiny.json --defectives 2 --exhaustive".split())
    # It is a 3 × 3 grid, which fails on the 18 pairs that share neither a row nor a column.
    assert (run["trials"], run["successes"], run["false_positives"]) == (36, 18, 36)


def test_the_server_answers_for_it():
    requests = [
        {"op": "column", "item": "30"},
        {"op": "decode", "positives": [1, 10, 12, 16, 22], "decoder": "cover"},
        {"op": "decode", "positives": [0, 1, 2], "decoder": "cover"},
    ]
    lines = "\n".join(json.dumps({"id": 0, "design": BODY, **own}) for own in requests)
    replies = [json.loads(line)["result"] for line in ref("serve", stdin=lines).stdout.splitlines()]
    assert replies == [[1, 5, 10, 12, 16, 22], ["30"], None]


def test_the_schema_describes_its_file():
    folder = Path(ks.__file__).with_name("protocol") / "schemas"
    schemas = {path.name: json.loads(path.read_text()) for path in folder.glob("*.json")}
    registry = Registry().with_resources((k, Resource.from_contents(v)) for k, v in schemas.items())
    is_valid = Draft202012Validator(schemas["design-file.json"], registry=registry).is_valid
    stored = json.loads(Path("small.json").read_text())
    assert is_valid(stored)
    for change in {"q": 1}, {"modulus": [1]}, {"levels": [{"k": 1, "n": 1}]}, {"k": 3}:
        assert not is_valid(stored | change)


def test_an_implementation_has_it_only_by_declaring_it():
    assert "prefix" not in capabilities_from_python({"name": ""}).designs
    assert capabilities_from_python({"name": "", "designs": ["prefix"]}).designs == ("prefix",)


LEVEL = {"k": 3, "n": 2, "threshold": 2}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"levels": []}, "levels must be a list of"),
        ({"levels": 3}, '"levels" must be a JSON array'),
        ({"levels": [[3, 2, 2]]}, "level 0 must be a JSON object"),
        ({"levels": [{"k": 3, "n": 2}]}, 'level 0 lacks the key "threshold"'),
        ({"levels": [LEVEL | {"q": 4}]}, "level 0 has the unknown key 'q'"),
        ({"levels": [LEVEL | {"n": "2"}]}, 'in level 0, "n" must be an integer'),
        ({"levels": [LEVEL | {"n": 5}]}, "in level 0, n = 5 is out of range"),
        ({"levels": [LEVEL | {"k": 10**15}]}, "past the limit"),
        ({"levels": [LEVEL, LEVEL]}, "in level 1, k = 3 is out of range"),
        ({"items": "65"}, r"N = 65 is above q\^k = 64"),
        ({"items": 60}, "decimal string"),
        ({"modulus": None}, r'lacks "modulus", which GF\(4\) needs'),
        ({"max_defectives": None}, 'lacks the key "max_defectives"'),
        ({"points": [0, 1]}, "unknown key 'points'"),
    ],
)
def test_a_malformed_design_file(change, cause):
    body = {key: value for key, value in (BODY | change).items() if value is not None}
    assert re.search(cause, ref.refusal("measure", "-", stdin=json.dumps(body)))


def test_a_bar_can_follow_more_items_than_a_float_holds(monkeypatch, capsys):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    with progress.showing(), progress.bar("items", 2**8192):
        monkeypatch.setattr("tqdm.std.tqdm.update", lambda _, share: print(share))
        progress.advance(2**8190)
    assert capsys.readouterr().out == "0.25\n"


def test_a_file_with_a_threshold_beside_those_of_its_levels_is_refused(tmp_path):
    body = ks.design_to_json(ks.PrefixDesign(2, 5, [(1, 1, 1), (2, 3, 3)]))
    (tmp_path / "d.json").write_text(json.dumps({"format": 1, "threshold": 2, **body}))
    said = ref.refusal("decode", tmp_path / "d.json", "-", stdin="")
    assert "a prefix design has a threshold in each level" in said
