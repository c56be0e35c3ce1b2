"""Finding the Kautz-Singleton design that a matrix is, under our conventions or another."""

import numpy as np

from kautz_singleton import Design, InputError, KautzSingleton
from kautz_singleton.designs.design import blocks
from kautz_singleton.spec.construction import INFINITY, Point, dimension

from ..catalog.conventions import LAYOUTS, Variant, telling_items, variants

EXTRA_DIGITS = 2  # With reversed digits, a k above the least gives another matrix.


def recognise(matrix: Design) -> Variant | None:
    """Return a variant that equals the matrix in every cell, if one of those tried does."""
    n, items = matrix.weight, matrix.items
    if n == 0 or matrix.tests % n or matrix.tests < 2 * n:
        return None
    q = matrix.tests // n
    points: list[Point] = [layer if layer < q else INFINITY for layer in range(n)]
    sample = sorted({items - 1, *(j * items // 12 for j in range(12))})
    seen, least = matrix.supports(sample), dimension(q, items)
    for layout in (each for each in LAYOUTS if each.first_test == 0 and each.first_item <= 0):
        # Every variant has one test in each layer, which rules most matrices out at once.
        layers = np.sort(seen % n, axis=1) if layout.interleaved else seen // q
        for k in range(least, least + EXTRA_DIGITS + 1) if (layers == np.arange(n)).all() else ():
            try:
                design = KautzSingleton(q, k, n, items=items, points=points)
            except InputError:
                continue
            telling = [item for item in telling_items(design, layout) if 0 <= item < items]
            columns = dict(zip(telling, matrix.supports(telling).tolist(), strict=True))
            for variant in variants(design, layout, columns):
                if np.array_equal(variant.supports(sample), seen) and _equal(variant, matrix):
                    return variant
    return None


def _equal(one: Design, other: Design) -> bool:
    parts = blocks(one, range(one.items))
    return all(np.array_equal(one.supports(part), other.supports(part)) for part in parts)
