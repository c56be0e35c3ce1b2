"""Run mutmut on the reference's core. 95% of the mutants must die, and the rest be explained.

With --laws, only count the mutants of spec/ and fast/ that tests/properties kills alone.
mutmut finds modules only under src/, so it works on a copy in build/mutation.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

from scores import new_line, score

ROOT = Path(__file__).parents[2]
COPY = ROOT / "build" / "mutation"
CORE = ["spec", "extensions", "fast", "designs", "api", "analysis"]
LAWS = "tests/properties"
TESTS = [LAWS, *(f"tests/reference/{folder}" for folder in ("spec", "fast", "api", "analysis"))]
SETTINGS = """
[tool.mutmut]
source_paths = ["src"]
only_mutate = {sources}
pytest_add_cli_args_test_selection = {tests}
pytest_add_cli_args = ["-m", "not slow and not long", "-p", "no:xdist", "-p", "no:cov"]
timeout_multiplier = 3.0
timeout_constant = 3.0

[tool.pytest.ini_options]
pythonpath = ["tests"]
addopts = "--import-mode=importlib"
markers = ["slow", "long"]
"""


def enter_a_copy(folders, tests):
    shutil.rmtree(COPY, ignore_errors=True)
    shutil.copytree(ROOT / "reference", COPY / "src")
    shutil.copytree(ROOT / "tests", COPY / "tests")
    sources = [f"src/kautz_singleton/{folder}/*" for folder in folders]
    (COPY / "pyproject.toml").write_text(SETTINGS.format(sources=sources, tests=tests))
    os.chdir(COPY)


def sample(folders, size, seed):
    """Return the names of some mutants, each as likely as any other."""
    from mutmut.mutation.file_mutation import mutate_file_contents
    from mutmut.utils.format_utils import get_mutant_name

    paths = (path for own in folders for path in Path("src/kautz_singleton", own).rglob("*.py"))
    names = sorted(
        get_mutant_name(path, name)
        for path in paths
        for name in mutate_file_contents(str(path), path.read_text()).mutant_names
    )
    print(f"Drawing {size} of {len(names)} mutants with the seed {seed}.", flush=True)
    return random.Random(seed).sample(names, size)


def run_mutmut(chosen, jobs):
    mutmut = str(Path(sys.executable).with_name("mutmut"))
    command = [mutmut, "run", "--max-children", str(jobs), *chosen]
    subprocess.run(command, check=True, env=os.environ | {"MUTATING": "1"})


def function_of(name):
    *_, module, function = name.split("__mutmut_")[0].split(".")
    return f"{module}.{function[2:].replace('ǁ', '.')}"


def change(name):
    """Return a mutant's function and its new line, which last longer than its number."""
    from mutmut.mutation.diff_apply import get_diff_for_mutant

    return f"{function_of(name)}: {new_line(get_diff_for_mutant(name).splitlines())}"


def read_statuses(whole):
    from mutmut.stats import status_by_exit_code

    return {
        name: status_by_exit_code[code]
        for path in Path("mutants").rglob("*.meta")
        for name, code in json.loads(path.read_text())["exit_code_by_key"].items()
        if whole or code is not None
    }


def report_by_folder(statuses, folders):
    for name, status in sorted(statuses.items()):
        if status != "killed":
            print(f"{status}: {change(name)}")
    for folder in folders:
        counts = Counter(status for name, status in statuses.items() if f".{folder}." in name)
        print(f"The laws kill {counts['killed']} of {counts.total()} in {folder}/: {dict(counts)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--laws", action="store_true")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--seed", type=int, default=0, help="for --sample")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--sample", type=int, help="so many mutants, drawn at random")
    choice.add_argument("names", nargs="*", default=[], help="as in 'kautz_singleton.spec.field.*'")
    given = parser.parse_args()

    folders = ["spec", "fast"] if given.laws else CORE
    enter_a_copy(folders, [LAWS] if given.laws else TESTS)
    chosen = sample(folders, given.sample, given.seed) if given.sample else given.names
    run_mutmut(chosen, given.jobs)
    statuses = read_statuses(whole=not chosen)
    if given.laws:
        report_by_folder(statuses, folders)
        return 0
    named = [
        ((function_of if own == "killed" else change)(name), own) for name, own in statuses.items()
    ]
    return int(not score("pytest", named, "survivors.toml", whole=not chosen))


if __name__ == "__main__":
    sys.exit(main())
