"""Statements with the steps that check them. `model` says what a claim is, and `runner` checks one.

paper/       the paper's proofs, step by step
ours/        what is not in the paper
public_api/  the public functions against the plain definitions
tools/       what those share
"""

from importlib import import_module

from .model import Claim

_MODULES = """
    paper.covering paper.chance public_api.draws paper.field paper.distance paper.disjunctness
    paper.on_polynomials paper.roots paper.uniformity paper.noise paper.theorems paper.decoders
    ours.decoders paper.recursion paper.recursive_cost public_api.fast_paths ours.formulas
    ours.recursive_bound ours.prefix public_api.prefix ours.plans paper.corrections
"""

# The families that the project exists to check. They come first in every list.
HEADLINES = (
    "root-set-uniformity-direct",
    "covering-counts-direct",
    "hartman-raz-direct",
    "cover-decoder-direct",
)

_FOUND = {
    value.name: value
    for module in _MODULES.split()
    for value in vars(import_module(f".{module}", __name__)).values()
    if isinstance(value, Claim)
}
CLAIMS = {name: _FOUND[name] for name in (*HEADLINES, *_FOUND)}
