"""Count the mutants of spec/ that the default claims kill, with no help from pytest.

The claims read spec/'s source, so each mutant is written out whole, into a copy of the reference.
The changes are mutmut's. Unlike mutmut, this also changes constants and decorated definitions.
Arguments choose mutants by name, as in 'field.*'.
"""

import multiprocessing
import os
import resource
import shutil
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from tempfile import TemporaryDirectory

import libcst
from mutmut.mutation.mutators import mutation_operators
from scores import changed_line, score
from tqdm import tqdm

REFERENCE = Path(__file__).parents[2] / "reference"
SPEC = Path("kautz_singleton", "spec")
MOST_BYTES, MOST_CPU_SECONDS = 2**32, 20
REFUSALS = "__post_init__", "_is_prime"  # No claim gives a bad argument. Tests do.
PROCESSES = multiprocessing.get_context("forkserver")
PROCESSES.set_forkserver_preload(["__main__", "galois", "gmpy2", "z3"])


@dataclass
class Mutant:
    module: str
    definition: str
    name: str
    source: str


def changes(node):
    """Yield each node below this one with each replacement for it, but for types and docstrings."""
    is_docstring = isinstance(node, libcst.Expr) and isinstance(node.value, libcst.SimpleString)
    if is_docstring or isinstance(node, libcst.Annotation | libcst.Decorator | libcst.ImportFrom):
        return
    if isinstance(node, libcst.FunctionDef) and node.name.value in REFUSALS:
        return
    for kind, _, operator in mutation_operators:
        yield from ((node, new) for new in (operator(node) if isinstance(node, kind) else ()))
    for child in node.children:
        yield from changes(child)


def mutants():
    for path in sorted((REFERENCE / SPEC).glob("*.py")):
        tree = libcst.parse_module(path.read_text())
        for statement in tree.body:
            definition = statement.name.value if hasattr(statement, "name") else "top"
            for old, new in changes(statement):
                source = tree.deep_replace(old, new).code
                name = f"{path.stem}.{definition}: {changed_line(tree.code, source)}"
                yield Mutant(path.stem, definition, name, source)


def steps_by_definition():
    """Run every step once, and return those that reach each definition, the quickest first."""
    from kautz_singleton_checks.claims import CLAIMS, runner
    from watching import watched

    reached = defaultdict(list)
    for name in CLAIMS:
        for number in range(len(runner.steps_of(name, False))):
            start = time.perf_counter()
            with watched() as calls:
                result = runner.run_step(runner.Task(name, number))
            assert result.status == "holds", result
            own = {(module.removeprefix("spec."), definition) for module, definition in calls}
            for key in {*own, *((module, "top") for module, _ in own)}:
                reached[key].append((time.perf_counter() - start, name, number))
    return {key: [task for _, *task in sorted(steps)] for key, steps in reached.items()}


def run_steps(folder, steps, said):
    """In a process of its own, say how the first step that does not hold ends."""
    sys.path.insert(0, folder)
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    try:
        from kautz_singleton_checks.claims import runner
        from kautz_singleton_checks.claims.model import Counting, Goal
    except Exception:
        return said.send("killed")
    assert sys.modules["kautz_singleton.spec"].__file__.startswith(folder)
    for name, number in steps:
        limit = int(time.process_time()) + MOST_CPU_SECONDS
        resource.setrlimit(resource.RLIMIT_CPU, (limit, resource.RLIM_INFINITY))
        try:
            result = runner.run_step(runner.Task(name, number, timeout=MOST_CPU_SECONDS))
        except MemoryError:
            return said.send("killed")
        # A mutant that the translator merely cannot read has not been shown to be wrong.
        kind = runner.steps_of(name, False)[number].call.func.__annotations__["return"]
        is_query = kind in (Goal, Counting)
        if result.status != "holds" and not (is_query and result.detail.startswith("it raised")):
            return said.send("killed" if result.status == "fails" else "timeout")
    return said.send("survived")


def status(mutant, steps):
    with TemporaryDirectory() as folder:
        shutil.copytree(REFERENCE, folder, dirs_exist_ok=True)
        changed = Path(folder, SPEC, f"{mutant.module}.py")
        changed.write_text(mutant.source)
        heard, said = PROCESSES.Pipe(duplex=False)
        (child := PROCESSES.Process(target=run_steps, args=(folder, steps, said))).start()
        child.join()
        return heard.recv() if heard.poll() else {-24: "timeout"}.get(child.exitcode, "crashed")


def main(patterns):
    chosen = [m for m in mutants() if not patterns or any(fnmatchcase(m.name, p) for p in patterns)]
    with PROCESSES.Pool(1) as pool:
        steps = pool.apply(steps_by_definition)
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        each = threads.map(lambda m: status(m, steps.get((m.module, m.definition), [])), chosen)
        statuses = list(tqdm(each, total=len(chosen), disable=None))
    named = [(mutant.name, own) for mutant, own in zip(chosen, statuses, strict=True)]
    return score("the default claims", named, "claim_survivors.toml", whole=not patterns)


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
