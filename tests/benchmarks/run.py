"""Print every speed and memory figure beside its target. Arguments choose benchmarks by name."""

import importlib
import subprocess
import sys
from pathlib import Path


def report(name):
    missed = 0
    for figure in importlib.import_module(f"bench_{name}").figures():
        target = verdict = ""
        if figure.at_most is not None or figure.at_least is not None:
            above = figure.at_most is None
            limit = figure.at_least if above else figure.at_most
            met = figure.value >= limit if above else figure.value <= limit
            target = f"{'≥' if above else '≤'} {limit:,.10g} {figure.unit}"
            verdict = "met" if met else "**missed**"
            missed += not met
        value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
        print(f"| {figure.name} | {value} {figure.unit} | {target} | {verdict} |", flush=True)
    return missed


def main(names):
    if len(names) == 1:
        return min(1, report(names[0]))
    # A child's peak memory starts from its parent's, so each benchmark gets a fresh parent.
    every = sorted(path.stem[len("bench_") :] for path in Path(__file__).parent.glob("bench_*.py"))
    print("| Figure | Measured | Target | |\n|---|---|---|---|", flush=True)
    return max(subprocess.call([sys.executable, __file__, name]) != 0 for name in names or every)


if __name__ == "__main__":
    sys.exit(int(main(sys.argv[1:])))
