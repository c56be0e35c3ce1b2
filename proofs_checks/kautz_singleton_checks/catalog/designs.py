"""Small recursive designs."""

import kautz_singleton as ks


def stacked(d: int, base: int, *codes: ks.KautzSingleton) -> ks.RecursiveDesign:
    """Return the noiseless recursive design with these levels."""
    levels = [ks.Level(code, code.n) for code in codes]
    return ks.RecursiveDesign(d, [ks.Level(ks.IndividualTesting(base), 1), *levels])


def example(items: int = 16) -> ks.RecursiveDesign:
    """Return the design for d = 2 and N = 16 (Figure 4), with the smallest 2-disjunct codes."""
    lower = ks.KautzSingleton(2, 2, 3, points=[0, 1, "inf"])
    return stacked(2, 2, lower, ks.KautzSingleton(4, 2, 3, items=items))
