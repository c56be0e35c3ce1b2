"""Run mutmut on spec/ and analysis/, and fail unless 95% of the mutants die.

mutmut finds modules only under src/, so it works on a copy in build/mutation. Arguments go to
`mutmut run`.
"""

import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[2]
COPY = ROOT / "build" / "mutation"
SETTINGS = """
[tool.mutmut]
source_paths = ["src"]
only_mutate = ["src/kautz_singleton/spec/*", "src/kautz_singleton/analysis/*"]
pytest_add_cli_args_test_selection = ["tests/reference/spec", "tests/reference/analysis"]
pytest_add_cli_args = ["-m", "not slow and not long", "-p", "no:xdist", "-p", "no:cov"]
timeout_multiplier = 3.0

[tool.pytest.ini_options]
pythonpath = ["tests"]
addopts = "--import-mode=importlib"
markers = ["slow", "long"]
"""

shutil.rmtree(COPY, ignore_errors=True)
shutil.copytree(ROOT / "reference", COPY / "src")
shutil.copytree(ROOT / "tests", COPY / "tests")
(COPY / "pyproject.toml").write_text(SETTINGS)
mutmut = str(Path(sys.executable).with_name("mutmut"))
subprocess.run(
    [mutmut, "run", *sys.argv[1:]], cwd=COPY, check=True, env=os.environ | {"MUTATING": "1"}
)

codes = Counter(
    code
    for path in (COPY / "mutants").rglob("*.meta")
    for code in json.loads(path.read_text())["exit_code_by_key"].values()
    if code is not None
)
# 0 is a pass of the tests, and 5 and 33 mean that no test reaches the mutant.
alive = codes[0] + codes[5] + codes[33]
print(f"\n{codes.total() - alive} of {codes.total()} mutants died. Exit codes: {dict(codes)}")
print(f"In {COPY.relative_to(ROOT)}, `mutmut results` and `mutmut show NAME` give the others.")
sys.exit(alive > 0.05 * codes.total())
