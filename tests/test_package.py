"""The built package, used from outside the checkout."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

USER = """
from fractions import Fraction

from hypothesis.strategies import SearchStrategy

import kautz_singleton as ks
from kautz_singleton import KautzSingleton
from kautz_singleton_checks import check_implementation, strategies

design = KautzSingleton(q=5, k=2, n=3, points=[0, 1, "inf"])
found: frozenset[int] = ks.cover_decode(design, ks.measure(design, {1, 2}))
bound: Fraction = ks.analyze(ks.plan(500, 10, 0.01).design, 10).error_bound
sets: SearchStrategy[frozenset[int]] = strategies.defective_sets(design)
count: int = check_implementation(column=ks.Design.column)
ks.cover_decode(design, "12")  # type: ignore[arg-type]
ks.no_such_name  # type: ignore[attr-defined]
"""


def run(*command, cwd):
    return subprocess.run(
        list(map(str, command)), cwd=cwd, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def build(folder):
    """Build the sdist, and the wheel from that."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl")), next(folder.glob("*.tar.gz"))


def test_the_wheel_holds_every_file_of_both_packages(tmp_path):
    names = set(zipfile.ZipFile(build(tmp_path)[0]).namelist())
    for name in ("reference/kautz_singleton", "proofs_checks/kautz_singleton_checks"):
        package = ROOT / name
        files = [path for path in package.rglob("*.*") if path.suffix in (".py", ".json", ".typed")]
        assert {str(path.relative_to(package.parent)) for path in files} <= names
    assert {
        "kautz_singleton/protocol/schemas/request.json",
        "kautz_singleton_checks/py.typed",
    } <= names


def test_a_users_file_passes_strict_type_checking(tmp_path):
    (tmp_path / "user.py").write_text(USER)
    assert "Success" in run(sys.executable, "-m", "mypy", "--strict", "user.py", cwd=tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "sdist", "git"])
def test_a_plain_install_runs_both_commands(source, tmp_path):
    given = dict(zip(("wheel", "sdist"), build(tmp_path), strict=True), git=f"git+{ROOT.as_uri()}")
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    tools = tmp_path / "venv" / "bin"
    run(tools / "pip", "install", "--quiet", given[source], cwd=tmp_path)
    assert '"items": "25"' in run(
        tools / "ks-ref", *"design --q 5 --k 2 --n 3".split(), cwd=tmp_path
    )
    assert "1 hold" in run(tools / "ks-check", "claims", "--only", "cover-decoder", cwd=tmp_path)
    child = tools / "python", ROOT / "docs" / "examples" / "bitsets.py"
    assert "PASS" in run(tools / "ks-check", "impl", "--", *child, cwd=tmp_path)
