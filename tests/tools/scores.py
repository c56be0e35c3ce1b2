"""A mutation score: 95% of the mutants must die, and a file must explain each of the others."""

import difflib
import tomllib
from collections import Counter
from pathlib import Path


def changed_line(before, after):
    """Return what a mutant has in place of the old text, which lasts longer than its number."""
    diff = list(difflib.unified_diff(before.splitlines(), after.splitlines(), lineterm=""))
    return new_line(diff)


def new_line(diff):
    old, new = (
        " ".join(line[1:].split("  #")[0].strip() for line in diff[2:] if line.startswith(sign))
        for sign in "-+"
    )
    return new or f"without {old}"


def score(killer, statuses, reasons, whole):
    """Print the counts and whatever is unexplained, and say whether the run passes."""
    listed = tomllib.loads(Path(__file__).with_name(reasons).read_text())
    heuristics = tuple(listed.get("heuristics", ()))
    statuses = [(name, status) for name, status in statuses if not name.startswith(heuristics)]
    # A crash, or a mutant that was not run, is no kill.
    alive = Counter(name for name, status in statuses if status not in ("killed", "timeout"))
    explained = Counter(mutant for group in listed["survivors"] for mutant in group["mutants"])
    for mutant in (alive - explained).elements():
        print(f"Unexplained: {mutant}")
    for mutant in (explained - alive).elements() if whole else ():
        print(f"Explained, but no longer alive: {mutant}")
    dead, counts = len(statuses) - alive.total(), Counter(status for _, status in statuses)
    print(f"{dead} of {len(statuses)} mutants died by {killer}: {dict(counts)}")
    return bool(statuses) and not alive - explained and (not whole or dead >= 0.95 * len(statuses))
