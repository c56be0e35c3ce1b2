import csv
import json
import os
import signal
import subprocess
import sys
import time
from decimal import ROUND_CEILING, ROUND_HALF_EVEN
from fractions import Fraction
from functools import lru_cache
from importlib import import_module
from itertools import combinations
from math import comb

import numpy as np
import pytest
from scipy import stats

import kautz_singleton as ks
import naive
from commands import all_end, check, ref
from kautz_singleton.basics import printing
from kautz_singleton_checks import check_implementation
from kautz_singleton_checks.catalog.designs import example
from kautz_singleton_checks.experiments import comparisons, engine, figures
from kautz_singleton_checks.experiments.engine import Engine, Tally
from kautz_singleton_checks.experiments.schemes import SCHEMES
from kautz_singleton_checks.experiments.simulation import Experiment, clopper_pearson
from kautz_singleton_checks.harness import cluster as dask_cluster
from kautz_singleton_checks.harness.parallel import WorkerLost, workers
from published import ENUMERATED

pytestmark = pytest.mark.xdist_group("engine")


def run(*arguments, **options):
    experiment = Experiment(*arguments, **options)
    return sum(map(experiment.run_chunk, experiment.chunks()), Tally())


def consistent(count, trials, chance, alternative="two-sided"):
    return stats.binomtest(count, trials, float(chance), alternative).pvalue > 1e-4


class OneLane:
    """The engine as an implementation: a request takes one trial, and noise fills the others."""

    def __init__(self):
        self.rng, self.engine = np.random.default_rng(0), lru_cache(maxsize=4)(Engine)

    def through(self, rows, ones, kernel):
        word, bit = int(self.rng.integers(3)), np.uint64(1) << np.uint64(self.rng.integers(64))
        words = self.rng.integers(2**64, size=(rows, 3), dtype=np.uint64)
        words[:, word] &= ~bit
        words[ones, word] |= bit
        return np.flatnonzero(kernel(words)[:, word] & bit)

    def measure(self, design, defectives):
        return self.through(design.items, defectives, self.engine(design).measure)

    def decode(self, design, positives, decoder="cover", threshold=None):
        own = self.engine(design)
        return self.through(
            design.tests, positives, lambda y: own.decode(y, own.thresholds(threshold))
        )


def test_the_oracle_passes_the_engine():
    designs = ["kautz-singleton", "individual", "matrix"]
    limits = {
        "fields": ["binary"],
        "max_order": 512,
        "max_items": 600,
        "max_layers": 300,
        "moduli": "conway",
    }
    assert (
        check_implementation(
            OneLane, designs=designs, decoders=["cover", "threshold"], timeout=60, **limits
        )
        > 5000
    )


@pytest.mark.parametrize(
    "row", [*ENUMERATED[:6], pytest.param(ENUMERATED[6], marks=pytest.mark.slow)]
)
def test_the_enumerated_counts(row):
    code, items, d, sets, wrong, false_positives = row
    assert run(ks.KautzSingleton(*code, items=items), d, None) == Tally(
        sets, sets - wrong, false_positives
    )


@pytest.mark.parametrize("d", range(7))
def test_an_exhaustive_run_of_a_matrix(d):
    matrix = [[1, 1, 0, 0, 0, 0], [0, 1, 1, 0, 1, 0], [1, 0, 1, 1, 0, 0], [0, 0, 0, 1, 0, 0]]
    columns, sets = naive.columns_of(matrix), [set(s) for s in combinations(range(6), d)]
    found = [{i for i in range(6) if len(columns[i] & naive.union(columns, s)) >= 2} for s in sets]
    counts = [(1, f == s, len(f - s), len(s - f)) for f, s in zip(found, sets, strict=True)]
    assert run(ks.MatrixDesign(matrix), d, None, threshold=2) == Tally(*np.sum(counts, axis=0))
    ranked = [engine.set_of_rank(rank, d).tolist() for rank in range(comb(6, d))]
    assert ranked == sorted(map(sorted, sets), key=lambda s: s[::-1])


def bits(words):
    return np.unpackbits(words.view(np.uint8), axis=1, bitorder="little")


@pytest.mark.parametrize(("items", "d"), [(1, 1), (9, 0), (64, 64), (200, 65), (150, 150)])
def test_the_sets_are_those_of_floyds_algorithm_on_numpys_own_stream(items, d):
    rng, sets = np.random.default_rng(d), [set() for _ in range(70)]
    for last in range(items - d, items):
        for chosen, item in zip(sets, rng.integers(last + 1, size=70, dtype=np.int32), strict=True):
            chosen.add(last if item in chosen else item)
    members = bits(engine.random_members(items, d, 70, np.random.default_rng(d)))
    assert [set(np.flatnonzero(trial)) for trial in members.T] == sets + [set()] * 58


def test_random_sets_are_uniform_and_flips_are_bernoulli():
    rng = np.random.default_rng(0)
    members = bits(engine.random_members(6, 3, 6400, rng))
    sets, counts = np.unique(members, axis=1, return_counts=True)
    assert sets.sum(axis=0).tolist() == [3] * 20
    assert stats.chisquare(counts).pvalue > 1e-4
    for p in (Fraction(1, 10), Fraction(1, 4), Fraction(1, 3), Fraction(1, 1000)):
        flips = bits(engine.random_flips((50, 400), p, rng))
        assert consistent(int(flips.sum()), flips.size, p)


@pytest.mark.parametrize(
    ("items", "d", "code", "rates"),  # Ours, by a separate program: 20,000, 6,000 and 3,000 trials.
    [
        (500, 10, (23, 2, 6), (0.79, 0.50, 0.08)),
        (500, 10, (23, 2, 8), (0.994, 0.92, 0.56)),
        pytest.param(2000, 100, (149, 2, 11), (0.69, 0.49, 0.01), marks=pytest.mark.slow),
        (2000, 100, (149, 2, 13), (0.93, 0.84, 0.20)),
    ],
)
def test_known_rates_of_success(items, d, code, rates):
    design, rng = ks.KautzSingleton(*code, items=items), np.random.default_rng(0)
    assert run(design, d, 20_000).successes / 20_000 == pytest.approx(
        rates[0], abs=0.002 if rates[0] > 0.99 else 0.017
    )
    for build, rate in zip((ks.near_constant_design, ks.bernoulli_design), rates[1:], strict=True):
        each = [
            run(build(items, design.tests, d, rng), d, 100, seed=seed).successes / 100
            for seed in range(30)
        ]
        # Both figures have an error of about this size, and theirs is rounded.
        assert np.mean(each) == pytest.approx(
            rate, abs=0.005 + 3 * 2**0.5 * max(stats.sem(each), 0.002)
        )


def test_noisy_errors_match_their_exact_expectations():
    total = run(ks.KautzSingleton(5, 2, 4), 2, 10**6, Fraction(1, 10), 3)
    assert total.false_positives / 10**6 == pytest.approx(1.5747, rel=0.01)
    assert total.false_negatives / 10**6 == pytest.approx(0.1046, rel=0.02)


@pytest.mark.parametrize(
    ("items", "d", "error", "noise", "recursive"),
    [
        (500, 10, 0.01, 0, False),
        (1000, 5, 0.05, "1/20", False),
        (20, 5, 0.1, "1/10", False),
        (3000, 6, 0.5, 0, True),
        (400, 3, 0.3, "1/20", True),
    ],
)
def test_the_simulated_error_of_a_plan_is_within_its_bound(items, d, error, noise, recursive):
    plan, trials = (
        ks.plan(items, d, error, noise=noise, recursive=recursive),
        400 if recursive else 200_000,
    )
    total = run(plan.design, d, trials, Fraction(noise), plan.threshold)
    assert consistent(trials - total.successes, trials, plan.error_bound, "greater")
    assert recursive or trials - total.successes > trials * plan.error_bound / 2


def test_a_recursive_design_is_simulated_by_algorithm_1():
    assert run(example(), 2, None) == Tally(120, 120)
    assert run(example(), 3, None).gave_up == sum(
        len({i // 4 for i in s}) == 3 or len({i % 4 for i in s}) == 3
        for s in combinations(range(16), 3)
    )


@pytest.mark.parametrize("trials", [10**6, 2 * 10**8, 10**9, 10**12])
def test_the_interval_for_rare_failures_is_poissons(trials):
    """For 1,000 events, the tables of chi-squared give the ends 938.97 and 1063.95."""
    low, high = clopper_pearson(trials - 1000, trials)
    assert [(1 - high) * trials, (1 - low) * trials] == pytest.approx([938.97, 1063.95], abs=0.05)
    low, high = clopper_pearson(1000, trials)
    assert [low * trials, high * trials] == pytest.approx([938.97, 1063.95], abs=0.05)


def test_a_printed_interval_is_rounded_outwards():
    stored = ref(*"design --q 2 --k 1 --n 1".split()).stdout
    said = check(*"simulate - --defectives 1 --trials 2e7".split(), stdin=stored).stdout
    assert "interval: 0.9999998155 to 1\n" in said  # 0.025^(1/trials) = 0.99999981556
    assert printing.rate_digits(Fraction(1, 3), ROUND_CEILING) == "0.333334"
    assert printing.rate_digits(Fraction(2 * 10**7 - 1, 2 * 10**7), ROUND_HALF_EVEN) == "0.99999995"


def test_the_interval_is_clopper_and_pearsons():
    for successes in (0, 1, 17, 50):
        expected = stats.binomtest(successes, 50).proportion_ci(method="exact")
        assert clopper_pearson(successes, 50) == pytest.approx(tuple(expected))


@pytest.fixture
def design(tmp_path):
    ks.write_design(ks.KautzSingleton(23, 2, 6, items=500), path := tmp_path / "design.json")
    return path


def test_the_command(design):
    arguments = (
        "simulate",
        design,
        "--defectives",
        10,
        "--trials",
        5 * 10**6,
        "--noise",
        0.001,
        "--threshold",
        6,
    )
    alone = check.json(*arguments, "--jobs", 1)
    assert (
        alone
        == check.json(*arguments, "--jobs", 2)
        != check.json(*arguments, "--jobs", 1, "--seed", 1)
    )
    assert alone["interval"][0] < alone["successes"] / alone["trials"] < alone["interval"][1]
    assert 1 - alone["interval"][1] < alone["error_bound"]
    result = check("simulate", design, "--defectives", 2, "--exhaustive")
    assert "124,750 defective sets" in result.stderr
    assert "124,750 of 124,750" in result.stdout


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--defectives 10 --exhaustive", "past the limit"),
        ("--defectives 2 --exhaustive --noise 0.1", "give --trials"),
        ("--defectives 2", "either --trials or --exhaustive"),
        ("--defectives 501 --trials 1", "d = 501 is out of range"),
        ("--defectives 2 --trials 0", "--trials 0 is out of range"),
        ("--defectives 2 --trials 9 --jobs 0", "--jobs 0 is out of range"),
    ],
)
def test_bad_simulations_are_refused(design, flags, cause):
    assert cause in check.refusal("simulate", design, *flags.split())


def test_a_lost_local_worker_is_no_result():
    with pytest.raises(WorkerLost), workers(2) as pool:
        list(pool.results(os._exit, [1]))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGHUP])
def test_an_interrupted_simulation_leaves_no_process(design, stop):
    import psutil

    command = [sys.executable, "-m", "kautz_singleton_checks", "simulate", design]
    command += "--defectives 10 --trials 1e11 --jobs 2".split()
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        while (
            len(children := psutil.Process(process.pid).children()) < 3
        ):  # With the resource tracker.
            assert process.poll() is None
            time.sleep(0.05)
        os.killpg(process.pid, stop)  # As a terminal does.
        assert (process.stderr.read(), process.wait()) == ("Interrupted.\n", 130)
    all_end([child.pid for child in children])


LOOPBACK = {
    "threads_per_worker": 1,
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
}


def test_a_dask_worker_with_other_code_or_none_at_all_gives_no_result(monkeypatch, tmp_path):
    from distributed import LocalCluster

    with (
        LocalCluster(n_workers=1, **LOOPBACK) as local,
        workers(None, local.scheduler_address) as pool,
    ):
        assert list(pool.results(abs, [-1])) == [1]
        with monkeypatch.context() as patch:
            patch.setattr(dask_cluster, "source_digest", lambda: "edited")
            with pytest.raises(ks.InputError, match="another version"):
                list(pool.results(abs, [-1]))
        with monkeypatch.context() as patch:
            (tmp_path / "only_here.py").write_text("def digest(): pass")
            patch.syspath_prepend(tmp_path)
            patch.setattr(dask_cluster, "source_digest", import_module("only_here").digest)
            remote = "--scheduler", local.scheduler_address
            assert "need this kautz-singleton installed" in check.refusal("claims", *remote)
        monkeypatch.setattr("kautz_singleton_checks.harness.parallel.DESERTED_SECONDS", 0.5)
        local.scale(0)
        with pytest.raises(WorkerLost, match="lost its workers"):
            list(pool.results(time.sleep, [0.1] * 1000))


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_result_although_a_worker_is_killed(design):
    from distributed import Client, LocalCluster

    arguments = ["simulate", "--json", str(design), *"--defectives 10 --trials 2e7".split()]
    with (
        LocalCluster(n_workers=2, **LOOPBACK) as cluster,
        Client(cluster) as client,
    ):
        remote = ["--scheduler", cluster.scheduler_address]
        command = [sys.executable, "-m", "kautz_singleton_checks", *arguments, *remote]
        address, pid = next(iter(client.run(os.getpid).items()))
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            while not client.processing().get(address):
                assert process.poll() is None
                time.sleep(0.05)
            os.kill(pid, signal.SIGKILL)
            found = json.loads(process.stdout.read())
        assert pid not in client.run(os.getpid, on_error="ignore").values()
        assert (
            check.json("claims", "--only", "hypergeometric", *remote)["claims"][0]["status"]
            == "holds"
        )
    assert found == json.loads(check(*arguments, "--jobs", 1).stdout)


def test_figures_are_written_with_their_data(tmp_path, monkeypatch):
    settings = [
        comparisons.Setting(name, 100, 4, p, range(t, t + 31, 30))
        for name, p, t in [("clean", Fraction(0), 40), ("noisy", Fraction(1, 20), 120)]
    ]
    monkeypatch.setattr(figures, "SETTINGS", settings)
    monkeypatch.setattr(figures, "GROWTH_BITS", (8, 32))
    written = check.json("figures", tmp_path, "--jobs", 1)["files"]
    assert sorted(written) == sorted(path.name for path in tmp_path.iterdir())
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in tmp_path.glob("*.png"))
    assert (tmp_path / "construction.csv").read_text() == "1,0,0\n0,1,0\n0,0,1\n" * 3
    growth = next(csv.DictReader((tmp_path / "tests-against-items.csv").read_text().splitlines()))
    drawn = {key for lines in figures.GROWTH_PANELS.values() for key, *_ in lines}
    assert set(SCHEMES) <= drawn <= set(growth)
    assert int(growth["kautz-singleton"]) == ks.plan(256, 10, 0.01).design.tests
    for name in ("clean", "noisy"):
        rows = list(csv.DictReader((tmp_path / f"{name}.csv").read_text().splitlines()))
        assert len(rows) == 6
        for row in rows:
            assert float(row["low"]) <= float(row["success"]) <= float(row["high"])
            assert float(row["certified"] or 0) <= float(row["high"]) + 0.02
