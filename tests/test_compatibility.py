"""What was released keeps working. The files in stored/ are only ever added to."""

import re
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest

import kautz_singleton as ks
import manual
from commands import check
from zoo import EXAMPLES

ROOT, STORED = Path(__file__).parents[1], Path(__file__).with_name("stored")


def test_the_public_surface_is_as_pinned():
    assert sorted(manual.surface()) == (STORED / "surface.txt").read_text().splitlines()


LEVELS = [
    ks.Level(ks.IndividualTesting(4, 3), 2),
    ks.Level(ks.KautzSingleton(4, 2, 3, items=14), 3),
]


@pytest.mark.parametrize(
    ("name", "design", "threshold", "item", "column"),
    [
        (
            "kautz-singleton",
            ks.KautzSingleton(9, 2, 3, items=50, points=[3, "inf", 0], modulus=[1, 0, 1]),
            2,
            28,
            {0, 12, 19},
        ),
        (
            "prime",
            ks.KautzSingleton(2**31 - 1, 3, 3, items=2**64 + 1),
            None,
            5,
            {5, 2**31 + 4, 2**32 + 3},
        ),
        ("individual", ks.IndividualTesting(4, 3), 2, 1, {1, 5, 9}),
        ("recursive", ks.RecursiveDesign(2, LEVELS), None, 6, {1, 5, 9, 14, 18, 22, 26, 31, 32}),
        (
            "prefix",
            ks.PrefixDesign(2, 4, [(1, 2, 1), (3, 3, 3)], items=60),
            None,
            30,  # The prefix 1, and then 2 + 3X + X², which is 2, 0, 0 at X = 0, 1, 2.
            {1, 5, 10, 12, 16},
        ),
        ("matrix", ks.MatrixDesign([[1, 0, 0], [1, 1, 0]]), None, 0, {0, 1}),
    ],
)
def test_stored_designs_open_whole(name, design, threshold, item, column, tmp_path):
    stored = ks.read_design(STORED / f"format-1-{name}.json")
    assert stored == ks.DesignFile(design, threshold)
    assert stored.design.column(item) == column
    ks.write_design(design, tmp_path / "again.json", threshold=threshold)
    assert ks.read_design(tmp_path / "again.json") == stored


def test_stored_vectors_still_run():
    child = sys.executable, EXAMPLES / "bitsets.py"
    assert check.json("impl", "--vectors", STORED / "vectors-1", "--", *child)["cases"] == 6


def test_the_lowest_versions_are_the_declared_ones():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [
        need
        for key, needs in project["optional-dependencies"].items()
        if key != "dev"
        for need in needs
    ]
    pinned = (ROOT / "tests" / "lowest.txt").read_text().splitlines()[1:]
    declared = [need.split(",")[0].replace(">=", "==") for need in project["dependencies"] + extras]
    assert sorted(re.sub(r"(\.0)+$", "", need) for need in declared) == sorted(
        re.sub(r"(\.0)+$", "", need) for need in pinned
    )


def test_the_development_environment_pins_every_package_that_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needs = project["dependencies"] + [*chain(*project["optional-dependencies"].values())]
    pinned = re.findall(r"^([\w-]+)==", (ROOT / "tests" / "pinned.txt").read_text(), re.MULTILINE)
    assert {re.match(r"[\w-]+", need)[0] for need in needs} - {*pinned} == {"kautz-singleton"}
