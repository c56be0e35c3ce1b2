"""Run mutmut on the reference's core. 95% of the mutants must die, and the rest be explained.

mutmut finds modules only under src/, so it works on a copy in build/mutation. Arguments go to
`mutmut run`, and choose mutants by name, as in 'kautz_singleton.spec.field.*'.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from scores import new_line, score

ROOT = Path(__file__).parents[2]
COPY = ROOT / "build" / "mutation"
CORE = ["spec", "extensions", "fast", "designs", "api", "analysis"]
TESTS = [f"tests/reference/{folder}" for folder in CORE if folder not in ("extensions", "designs")]
SETTINGS = f"""
[tool.mutmut]
source_paths = ["src"]
only_mutate = {[f"src/kautz_singleton/{folder}/*" for folder in CORE]}
pytest_add_cli_args_test_selection = {TESTS}
pytest_add_cli_args = ["-m", "not slow and not long", "-p", "no:xdist", "-p", "no:cov"]
timeout_multiplier = 3.0
timeout_constant = 3.0

[tool.pytest.ini_options]
pythonpath = ["tests"]
addopts = "--import-mode=importlib"
markers = ["slow", "long"]
"""


def run_mutmut(chosen):
    shutil.rmtree(COPY, ignore_errors=True)
    shutil.copytree(ROOT / "reference", COPY / "src")
    shutil.copytree(ROOT / "tests", COPY / "tests")
    (COPY / "pyproject.toml").write_text(SETTINGS)
    mutmut = str(Path(sys.executable).with_name("mutmut"))
    subprocess.run(
        [mutmut, "run", *chosen], cwd=COPY, check=True, env=os.environ | {"MUTATING": "1"}
    )


def change(name):
    """Return a mutant's function and its new line, which last longer than its number."""
    from mutmut.mutation.diff_apply import get_diff_for_mutant

    *_, module, function = name.split("__mutmut_")[0].split(".")
    line = new_line(get_diff_for_mutant(name).splitlines())
    return f"{module}.{function[2:].replace('ǁ', '.')}: {line}"


def verdict(whole):
    os.chdir(COPY)
    from mutmut.stats import status_by_exit_code

    statuses = {
        name: status_by_exit_code[code]
        for path in Path("mutants").rglob("*.meta")
        for name, code in json.loads(path.read_text())["exit_code_by_key"].items()
        if whole or code is not None
    }
    named = [(name if own == "killed" else change(name), own) for name, own in statuses.items()]
    return score("pytest", named, "survivors.toml", whole)


if __name__ == "__main__":
    run_mutmut(sys.argv[1:])
    sys.exit(not verdict(whole=not sys.argv[1:]))
