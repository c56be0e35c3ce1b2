"""The paper's proofs, step by step.

Each module below holds a few claims, as `CLAIMS`. `model` says what a claim is, and `runner`
checks one. `polynomials`, `encoding`, `worlds` and `counting` are their shared tools.
"""

from . import (
    corrections,
    decoders,
    disjunctness,
    distance,
    formulas,
    independent,
    recursion,
    recursive_bound,
    roots,
    theorems,
    uniformity,
)

_MODULES = (
    independent,
    distance,
    disjunctness,
    roots,
    uniformity,
    theorems,
    decoders,
    recursion,
    recursive_bound,
    formulas,
    corrections,
)

CLAIMS = {claim.name: claim for module in _MODULES for claim in module.CLAIMS}
