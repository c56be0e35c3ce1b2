"""What was released keeps working. The files in stored/ are only ever added to."""

import ast
import re
import sys
import tomllib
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


def imports(package):
    """Yield every module that the files of a package import, with relative names resolved."""
    root = next(
        ROOT / top for top in ("reference", "proofs_checks") if (ROOT / top / package).is_dir()
    )
    for path in (root / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                above = path.relative_to(root).parts[: -node.level] if node.level else ()
                yield ".".join([*above, *filter(None, [node.module])])


# Each folder may import those before it.
REFERENCE = [
    "spec",
    "extensions",
    "basics",
    "fast",
    "designs",
    "api",
    "analysis",
    "protocol",
    "lab",
    "cli",
]


@pytest.mark.parametrize("folder", REFERENCE)
def test_imports_go_one_way(folder):
    ours = [name for name in imports(f"kautz_singleton/{folder}") if "kautz_singleton" in name]
    allowed = REFERENCE[: REFERENCE.index(folder) + 1]
    assert ours
    assert [name for name in ours if name.split(".")[1:2] not in [[a] for a in allowed]] == []
    assert not any(name.startswith("kautz_singleton_checks") for name in ours)


def test_the_experiments_do_not_import_the_claims():
    ours = {
        name.split(".")[1]
        for name in imports("kautz_singleton_checks/experiments")
        if "_checks." in name
    }
    assert "experiments" in ours
    assert "claims" not in ours


def test_no_module_is_loose_without_a_reason():
    loose = {path.name for path in ROOT.glob("*/kautz_singleton*/*.py")}
    assert loose == {"__init__.py", "__main__.py", "_exports.py", "_lazy.py", "strategies.py"}


@pytest.mark.parametrize("folder", ["spec", "extensions"])
def test_the_specification_needs_only_the_standard_library(folder):
    tops = {name.split(".")[0] for name in imports(f"kautz_singleton/{folder}")}
    assert tops - sys.stdlib_module_names == {"kautz_singleton"}
    assert not tops & {"functools", "random", "threading", "os", "sys"}  # No cache, and no state.


def test_the_specification_names_its_place_in_the_paper():
    folder, place = (
        ROOT / "reference/kautz_singleton/spec",
        r"Section|Appendix|Theorem|Eq\.|Algorithm|Definition|Lemma|Claim",
    )
    paths = [path for path in folder.glob("*.py") if path.stem not in ("field", "reals")]
    nodes = [node for path in paths for node in ast.parse(path.read_text()).body]
    defined = [node for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    assert len(defined) > 30
    assert [node.name for node in defined if not re.search(place, ast.get_docstring(node))] == []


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
