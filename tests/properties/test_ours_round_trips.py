"""Beyond the paper: what is written down comes back whole."""

import json
import pickle

from hypothesis import given
from hypothesis import strategies as st

import kautz_singleton as ks
from commands import ref
from kautz_singleton_checks.strategies import any_designs, defective_sets

from .drawn import DESIGNS, HUGE_CODES, TINY_DESIGNS


@given(any_designs(max_items=2**70) | HUGE_CODES)
def test_a_design_comes_back_from_json_from_a_pickle_and_from_its_file(tmp_path_factory, D):
    path = tmp_path_factory.getbasetemp() / "design.json"
    ks.write_design(D, path)
    assert ks.read_design(path).design == D
    assert ks.design_from_json(json.loads(json.dumps(ks.design_to_json(D)))) == D
    assert pickle.loads(pickle.dumps(D)) == D


@given(TINY_DESIGNS, st.sampled_from(["csv", "tsv", "txt", "xlsx", "npy", "mtx"]))
def test_a_matrix_comes_back_from_every_format(tmp_path_factory, D, suffix):
    path = tmp_path_factory.getbasetemp() / f"matrix.{suffix}"
    ref("matrix", "-", "-o", path, stdin=json.dumps(ks.design_to_json(D)))
    assert ks.read_design(path).design.matrix().tolist() == D.matrix().tolist()


@given(DESIGNS, st.data())
def test_an_outcome_comes_back_from_what_measure_prints(tmp_path_factory, D, data):
    S, path = data.draw(defective_sets(D)), tmp_path_factory.getbasetemp() / "outcome.txt"
    path.write_text(ref("measure", "-", *S, stdin=json.dumps(ks.design_to_json(D))).stdout)
    assert ks.read_outcomes(path, D.tests).positives == ks.measure(D, S)


@given(any_designs(kinds=["kautz-singleton", "matrix", "individual"]), st.data())
def test_a_request_comes_back_from_the_server_with_the_answer_of_the_function(D, data):
    S = sorted(data.draw(defective_sets(D)))
    Y, asked = sorted(ks.measure(D, S)), {"id": 1, "design": ks.design_to_json(D)}
    requests = [
        asked | {"op": "measure", "defectives": list(map(str, S))},
        asked | {"op": "decode", "positives": Y, "decoder": "cover"},
    ]
    replies = ref("serve", stdin="\n".join(map(json.dumps, requests))).stdout.splitlines()
    measured, decoded = (json.loads(reply)["result"] for reply in replies)
    assert measured == Y
    assert list(map(int, decoded)) == sorted(ks.cover_decode(D, Y))
