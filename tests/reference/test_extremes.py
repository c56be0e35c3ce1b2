"""Inside a limit a call returns, and outside it is refused. Neither runs away."""

import ast
import json
import os
import resource
import subprocess
import sys

import pytest

import extremes

ONE_THREAD = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # Each thread reserves memory.


def in_little_memory(argument):
    command = [sys.executable, extremes.__file__, argument]
    ran = subprocess.run(command, env=ONE_THREAD, capture_output=True, text=True)
    assert (ran.stderr, ran.returncode) == ("", 0)
    return ran.stdout.strip()


@pytest.mark.parametrize("seed", [0, *(pytest.param(s, marks=pytest.mark.slow) for s in (1, 2, 3))])
def test_every_call_returns_or_raises_our_own_error(seed):
    endings = ast.literal_eval(in_little_memory(str(seed)))
    assert min(endings[kind] for kind in ("returned", "InputError", "LimitError")) > 300


@pytest.mark.parametrize(
    ("call", "ending"),
    [
        ("ks.scomp_decode(ks.KautzSingleton(997, 3, 3), range(2991))", "LimitError"),
        ("ks.cover_decode(ks.KautzSingleton(997, 3, 3), range(2991))", "LimitError"),
        ("ks.measure(ks.KautzSingleton(100003, 2, 10**5), range(10**4))", "LimitError"),
        pytest.param(
            "len(ks.measure(ks.KautzSingleton(1024, 2, 1000), range(0, 10**6, 30)))",
            "returned",
            marks=pytest.mark.slow,
        ),
        ("ks.KautzSingleton(100003, 2, 10**5).supports(range(10**4))", "LimitError"),
        ("ks.KautzSingleton(3**20, 2, 1000).supports(range(2500))", "returned"),
        ("ks.measure(ks.KautzSingleton(31607, 2, 2), range(9 * 10**8))", "LimitError"),
        ("ks.random_defectives(2**8192, 10**7, np.random.default_rng(0))", "LimitError"),
        ("ks.bernoulli_design(2 * 10**8, 1, 1, np.random.default_rng(0))", "returned"),
        pytest.param(
            "ks.is_disjunct(ks.KautzSingleton(2003, 2, 2000, items=12000), 0)",
            "returned",
            marks=pytest.mark.slow,
        ),
        ("ks.is_disjunct(ks.IndividualTesting(100, 10**5), 99)", "LimitError"),
        ("ks.prefix_decode(ks.PrefixDesign(1, 3**15, [(1, 1, 1)]), [5])", "returned"),
        ("ks.analyze(ks.KautzSingleton(2048, 727, 2048), 2).error_bound", "returned"),
        ("ks.analyze(tripling(16), 4).error_bound", "returned"),
        ("len(tripling(19).column(5))", "returned"),
        pytest.param(
            "ks.plan(2**2000, 8, 0.01, rule='paper').threshold", "returned", marks=pytest.mark.slow
        ),
        ("ks.is_disjunct(ks.KautzSingleton(100003, 2, 10**5, items=999), 998)", "LimitError"),
    ],
)
def test_these_fit_in_little_memory(call, ending):
    assert in_little_memory(call) == ending


def test_the_server_does_not_keep_large_matrices():
    designs = (
        {"kind": "matrix", "tests": 2 * 10**8 - j, "columns": [[j]], "items": "1"} for j in range(8)
    )
    lines = (json.dumps({"id": 0, "op": "column", "design": d, "item": "0"}) for d in designs)
    ran = subprocess.run(
        [sys.executable, "-m", "kautz_singleton", "serve"],
        input="\n".join(lines),
        env=ONE_THREAD,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (extremes.MOST_BYTES,) * 2),
        capture_output=True,
        text=True,
    )
    replies = list(map(json.loads, ran.stdout.splitlines()))
    assert replies == [{"id": 0, "result": [j]} for j in range(8)]
