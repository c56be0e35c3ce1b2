"""The vectors that are committed in tests/vectors. `make vectors` runs this file to rewrite them.

They are those of `ks-check vectors`, with the same ids. First come the few that hold every pair of
input classes that any short vector holds. Each family then fills an equal share of the room left.
"""

import heapq
import json
from itertools import combinations
from pathlib import Path

from kautz_singleton_checks.oracle.cases.space.axes import classes_of
from kautz_singleton_checks.oracle.run.stored import case_to_json
from kautz_singleton_checks.oracle.run.vectors import STATIC_FAMILIES, static_cases, write_family

FOLDER = Path(__file__).with_name("vectors")
ROOM, LONGEST = 1_950_000, 4000  # Bytes in all, and in one vector.
LABELS = 135  # About the bytes of a vector's id, comment and flags.
RUN = 24  # So many stay together in `state`, whose faults need the requests before.


def pairs_of(case):
    if case.invalid:
        return {(case.invalid, case.request.op)}
    ranks = sorted(each.rank for each in classes_of(case))
    return {(case.request.op, case.request.design.kind, *pair) for pair in combinations(ranks, 2)}


def covering(pairs, sizes):
    """Take the vector with the most new pairs for its size, until no vector has a new one."""
    met, kept = set(), set()
    heap = sorted((-len(pairs[key]) / sizes[key], key) for key in pairs)
    while heap:
        promised, key = heapq.heappop(heap)
        if (worth := -len(pairs[key] - met) / sizes[key]) == promised:
            met |= pairs[key]
            kept.add(key)
        elif worth:
            heapq.heappush(heap, (worth, key))
    return kept


def spread(keys, run):
    """Order a family's vectors so that any first few lie all over it."""
    starts = sorted(range(0, len(keys), run), key=lambda start: f"{start // run:020b}"[::-1])
    return [key for start in starts for key in keys[start : start + run]]


def chosen(families):
    cases = {(name, number): own[number] for name, own in families.items() for number in own}
    sizes = {
        key: LABELS + len(json.dumps(case_to_json(case), separators=(",", ":")))
        for key, case in cases.items()
    }
    short = [key for key in cases if sizes[key] <= LONGEST]
    kept = covering({key: pairs_of(cases[key]) for key in short}, sizes)
    share = (ROOM - sum(sizes[key] for key in kept)) // len(families)
    for name in families:
        room, own = share, [key for key in short if key[0] == name]
        for key in spread(own, RUN if name == "state" else 1):
            if key not in kept and sizes[key] <= room:
                room -= sizes[key]
                kept.add(key)
    return kept


def write(folder):
    families = {name: static_cases(name) for name in STATIC_FAMILIES}
    kept = chosen(families)
    for name, own in families.items():
        write_family(
            folder, name, {number: own[number] for number in own if (name, number) in kept}
        )


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    write(FOLDER)
