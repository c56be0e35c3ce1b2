"""Explicit matrices and individual testing."""

import numpy as np

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import DECODERS

from ..answers import WrittenOut
from ..suite import Suite, edges
from .at_size import LargeOutcomes, planned_code
from .sweeps import sweep

MOST_WRITTEN_ITEMS = 2**16 + 1  # Every request repeats the whole matrix.


def matrices(suite: Suite) -> None:
    """Explicit matrices and individual testing."""
    rng = suite.rng
    if "matrix" in suite.declared.designs:
        # Among these are empty and repeated columns, an empty test, and a greedy choice that fails.
        for rows in (
            "1",
            "0",
            "1 1",
            "11",
            "1001 0101 0000",
            "10010 10100 10100 01100 01100 01001",
        ):
            sweep(suite, suite.matrix([[int(cell) for cell in row] for row in rows.split()]))
        for _ in range(25 * suite.effort):
            tests, items = rng.choice([5, 8, 12, 33, 65]), rng.choice([6, 9, 14, 20, 65, 130])
            density = rng.choice([0.1, 0.2, 0.4])
            design = suite.matrix(
                [[rng.random() < density for _ in range(items)] for _ in range(tests)]
            )
            exercise(suite, design, 5)
        _large_matrices(suite)
    if "individual" in suite.declared.designs:
        suite.columns(ks.IndividualTesting(2, 2**16 + 1), [1])
        for items, repeats in [(1, 1), (3, 1), (2, 3), (3, 2)]:
            sweep(suite, ks.IndividualTesting(items, repeats))
        for items, repeats in [(65, 3), (300, 2), (5, 257)]:
            exercise(suite, ks.IndividualTesting(items, repeats), 3)
        large = ks.IndividualTesting(min(suite.max_items or 1, 2**40), 3)
        if "column" in suite.declared.ops:
            suite.columns(large, edges(large.items))


def _large_matrices(suite: Suite) -> None:
    """Item numbers, test numbers, and the weights of rows and columns, past 8 and 16 bits."""
    for size in (256, 257, 2**16 + 1):
        last_alone = np.arange(size) == size - 1
        wide = ks.MatrixDesign([~last_alone, last_alone])
        tall = ks.MatrixDesign(np.transpose([last_alone, last_alone | True, last_alone | True]))
        suite.columns(wide, [size - 1])
        suite.columns(tall, [0, 1])
        if size < 300:
            for design in (wide, tall, ks.MatrixDesign([last_alone | True])):
                suite.measure(design, range(design.items))
                suite.decode(design, range(design.items), thresholds=[design.weight])
                suite.decode(design, [design.items - 1], [0], thresholds=[design.weight - 1])


def codes_as_matrices(suite: Suite) -> None:
    """Kautz-Singleton designs, sent as explicit matrices."""
    declared = suite.declared
    if "matrix" not in declared.designs:
        return
    if declared.max_defectives is None:  # Its `disjunct` decoder may count on reading k.
        suite = suite.only(*DECODERS)
    for q, k, n in [(3, 2, 3), (4, 2, 3)]:
        sweep(suite, WrittenOut(ks.KautzSingleton(q, k, n)))
    for q, k, n, items in [(5, 2, 5, 25), (8, 2, 8, 64), (7, 3, 7, 300), (16, 3, 6, 480)]:
        design = ks.KautzSingleton(q, k, n, items=min(items, declared.scan_limit or 1))
        exercise(suite, WrittenOut(design), 14 * suite.effort)
    most = min(declared.scan_limit or 1, MOST_WRITTEN_ITEMS)
    for q, items in [(37, min(most, 1500)), (23, most)]:
        large = LargeOutcomes(suite, WrittenOut(planned_code(q, items)), q)
        for ask in large.outcomes() if items <= 1500 else [large.edges]:
            ask()


def exercise(suite: Suite, design: ks.Design, rounds: int) -> None:
    last = design.items - 1
    suite.columns(design, edges(design.items)[-8:] + suite.sample(design.items, 3))
    suite.decode(design, [0, last])
    for _ in range(rounds):
        planted = suite.sample(design.items, suite.rng.randint(1, 4))
        suite.measure(design, planted)
        suite.decode(design, planted)
        suite.decode(design, planted, suite.sample(design.tests, suite.rng.randint(1, 3)))
