import hashlib
import json
import sys
from importlib import resources

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import kautz_singleton as ks
import naive
import vector_set
import zoo
from commands import check
from kautz_singleton.protocol.capabilities import KEYS, capabilities_from_json
from kautz_singleton_checks.oracle.cases.scope import allows
from kautz_singleton_checks.oracle.run.stored import read_vectors

pytestmark = pytest.mark.xdist_group("vectors")

# Change this only on purpose: users keep these files, and compare them by id.
DIGEST = "8b8d903ada1d5f914a753bf548f2eb8d46a3393741245bc883b16ad97221f6b0"
LATER_FILES = {
    "limits.json": "ce90d2c0fd21ecf4488a36674d1306831a47e9dc0038d98b76353902d003aa62",
    "prefix.json": "71fc9ee32d6219fd7e6e619b33bdb5afdf3857981db774c87bb51814e1ddb8ba",
    "size.json": "1ffa24d640840f0626b6e92a0319cf3b1a846a6ae982b8917dd1c8543a99efdf",
}
NEED_A_LONG_REQUEST = {
    "counts_in_uint16",
    "test_in_int32",
    "product_in_int32_with_default_points",
    "first_65535_positives",
    "length_in_uint16",
    "matrix_item_in_uint16",
    "matrix_of_4096_items",
}
NEED_THE_DRAWS = {
    "no_rows_in_a_large_field",
    "last_block_shifted_by_64",
    "reduction_takes_seven_terms",
    "mersenne_fold_leaves_q",
    "differences_in_int32",
}

SCHEMAS = {
    path.name: json.loads(path.read_text())
    for path in (resources.files("kautz_singleton") / "protocol" / "schemas").iterdir()
}


def validator(name):
    registry = Registry().with_resources(
        (key, Resource.from_contents(s)) for key, s in SCHEMAS.items()
    )
    Draft202012Validator.check_schema(SCHEMAS[f"{name}.json"])
    return Draft202012Validator(SCHEMAS[f"{name}.json"], registry=registry)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vectors") / "new"
    check("vectors", folder)
    return folder


@pytest.fixture(scope="module")
def cases(folder):
    return list(read_vectors(folder))


def test_the_digest_is_pinned(folder):
    files = {path.name: path.read_bytes() for path in sorted(folder.iterdir())}
    assert {
        name: hashlib.sha256(files.pop(name)).hexdigest() for name in LATER_FILES
    } == LATER_FILES
    assert hashlib.sha256(b"".join(files.values())).hexdigest() == DIGEST


def test_ids_differ_and_a_sample_fits_the_schema(folder):
    ids = []
    for path in folder.iterdir():
        body = json.loads(path.read_text())
        ids += [vector["id"] for vector in body["vectors"]]
        assert {flag for vector in body["vectors"] for flag in vector["flags"]} == set(
            body["notes"]
        )
        validator("vectors").validate(body | {"vectors": body["vectors"][::601]})
    assert len(ids) == len(set(ids)) > 20_000


def test_a_sample_of_columns_equals_the_second_derivation(cases):
    sample = [c for c in cases if c.subject == "column" and hasattr(c.request.design, "k")][::29]
    assert len(sample) > 200
    for case in sample:
        assert case.expected == sorted(naive.column(case.request.design, case.request.numbers[0]))


def test_the_vectors_reach_the_edges_that_they_are_named_for(cases):
    def asked(flag, subject):
        return [case for case in cases if (case.family, case.subject) == (flag, subject)]

    assert {2**31, 2**53 + 1, 2**64} <= {c.request.numbers[0] for c in asked("wide-item", "column")}
    assert {1291, 46349, 2**32 - 5} <= {c.request.design.q for c in asked("wide-field", "column")}
    assert {343, 2**31} <= {c.request.design.q for c in asked("field", "column")}
    assert {64, 65, 256, 257} <= {c.request.design.n for c in asked("many-layers", "decode cover")}
    assert all(case.expected == [] for case in asked("near-miss", "decode cover"))
    assert min(case.request.design.items for case in asked("unscannable", "decode cover")) > 10**7
    assert None in [case.expected for case in asked("recursive", "decode cover")]


def test_the_vectors_keep_to_what_the_protocol_page_promises(cases):
    large = 0
    for case in (case for case in cases if case.subject.startswith("decode")):
        request, design = case.request, case.request.design
        assert (request.threshold or 0) <= design.weight + 1
        if isinstance(design, ks.RecursiveDesign | ks.PrefixDesign) and request.decoder == "cover":
            continue
        if design.items > 250_000:
            large += 1
            assert request.threshold in (None, design.n, design.n - 1)
            assert len(case.expected) <= 3
            assert len(request.numbers) <= 3 * design.n + 1
    assert large > 500


def caught(name, cases):
    declared = zoo.declaration(name)
    askable = (case for case in cases if not case.invalid and allows(declared, case.request))
    return zoo.catching_case(name, askable)


@pytest.mark.slow
def test_the_share_of_the_zoo_that_the_committed_vectors_catch():
    cases = list(read_vectors(vector_set.FOLDER))
    assert sum(caught(name, cases) is not None for name in zoo.ZOO) == 59


@pytest.mark.slow
def test_the_share_of_the_zoo_that_the_vectors_catch(cases):
    missed = {name for name in zoo.ZOO if not caught(name, cases)}
    print(f"The vectors catch {len(zoo.ZOO) - len(missed)} of {len(zoo.ZOO)}")
    need_a_large_scan = {name for name in zoo.ZOO if "max_scan_items" in zoo.ZOO[name][2]}
    assert missed == NEED_A_LONG_REQUEST | need_a_large_scan | NEED_THE_DRAWS


def test_the_committed_vectors_are_current_and_small(folder, tmp_path):
    vector_set.write(tmp_path)
    fresh, committed = (
        {path.name: path.read_bytes() for path in own.glob("*.json")}
        for own in (tmp_path, vector_set.FOLDER)
    )
    assert [name for name in {*fresh, *committed} if fresh.get(name) != committed.get(name)] == []
    assert sum(map(len, committed.values())) < 2 * 10**6
    for name, content in committed.items():
        whole = {line.rstrip(b",") for line in (folder / name).read_bytes().splitlines()}
        assert {line.rstrip(b",") for line in content.splitlines()} <= whole


def test_a_declaration_gets_the_vectors_that_it_allows_and_their_ids(folder, tmp_path):
    def keeps_to_it(vector):
        request, design = vector["request"], vector["request"]["design"]
        if "error" in vector or request["op"] == "decode" or design["kind"] != "kautz-singleton":
            return False
        is_plain = "modulus" not in design and design["points"] == [*range(len(design["points"]))]
        return is_plain and design["q"] <= 50 and int(design["items"]) <= 2**32

    def vectors(own):
        return [
            v for path in sorted(own.iterdir()) for v in json.loads(path.read_text())["vectors"]
        ]

    hello = {"protocol": 1, "name": "", "ops": ["column", "measure"], "fields": ["prime"]}
    hello |= {"points": "default", "max_order": 50}
    check("vectors", tmp_path, "--capabilities", "-", stdin=json.dumps(hello))
    assert vectors(tmp_path) == list(filter(keeps_to_it, vectors(folder))) != []

    reply = json.dumps({"id": 0, "result": hello | {"validates": True}})
    check("vectors", tmp_path, "--capabilities", "-", stdin=reply)
    invalid = [vector for vector in vectors(tmp_path) if "error" in vector]
    assert {"modulus" in vector["request"]["design"] for vector in invalid} == {False}
    assert "a point is repeated" not in {vector["error"] for vector in invalid}

    for bad, said in [(hello | {"ops": []}, "allows none"), ({"name": ""}, '"protocol" must be')]:
        assert said in check.refusal(
            "vectors", tmp_path, "--capabilities", "-", stdin=json.dumps(bad)
        )
    assert invalid[0] in vectors(tmp_path)


def test_stored_vectors_judge_a_child(folder, tmp_path):
    (tmp_path / "wide-item.json").write_bytes((folder / "wide-item.json").read_bytes())
    child = [sys.executable, zoo.EXAMPLES / "bitsets.py"]
    assert check.json("impl", "--vectors", tmp_path, "--", *child)["cases"] > 500
    check("impl", "--vectors", tmp_path, "--", *child, "--faulty", status=1)
    (tmp_path / "wide-item.json").write_text('{"format": 2}')
    assert "newer" in check.refusal("impl", "--vectors", tmp_path, "--", *child)


def test_the_schemas_accept_the_protocol_and_reject_its_misuse():
    design = ks.design_to_json(ks.KautzSingleton(4, 2, 3))
    request = {"id": 1, "op": "decode", "design": design, "positives": [1], "decoder": "cover"}
    validator("request").validate(request)
    validator("design-file").validate({"format": 1, "threshold": 2, **design})
    validator("reply").validate({"id": 0, "result": zoo.bitsets.CAPABILITIES})
    for change in [{"decoder": "threshold"}, {"positives": ["1"]}, {"design": design | {"n": 3}}]:
        assert not validator("request").is_valid(request | change)
    assert not validator("design-file").is_valid(design)
    validator("reply").validate({"id": 1, "unsupported": "k = 1"})
    assert not validator("reply").is_valid({"id": 1, "result": [1], "error": "both"})

    defaults = capabilities_from_json({"protocol": 1, "name": ""}).to_json()
    properties = SCHEMAS["capabilities.json"]["properties"]
    assert set(properties) == set(KEYS)
    assert all(defaults[key] == p["default"] for key, p in properties.items() if "default" in p)
