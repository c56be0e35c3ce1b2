"""The reference implementation of Kautz-Singleton group testing.

>>> import kautz_singleton as ks
>>> design = ks.KautzSingleton(q=16, k=3, n=6, items=480)
>>> positives = ks.measure(design, {64, 201})
>>> sorted(ks.cover_decode(design, positives))
[64, 201]

The names below are the public API. Everything else is internal, and may change.
"""

from .decoding import unexplained_tests
from .design_json import design_from_json, design_to_json
from .other_decoders import SmallestSet, definite_decode, scomp_decode, smallest_decode
from .spec.bounds import (
    Parameters,
    theorem1_bound,
    theorem1_failed_hypotheses,
    theorem1_parameters,
    theorem2_bound,
    theorem2_failed_hypotheses,
    theorem2_parameters,
)
from .spec.channel import measure, random_defectives
from .spec.construction import KautzSingleton
from .spec.decoders import cover_decode, noisy_decode, noisy_threshold, threshold_decode
from .spec.design import Design, IndividualTesting, MatrixDesign
from .spec.disjunctness import covering_fraction, covers, is_almost_disjunct, is_disjunct
from .spec.inputs import InputError, LimitError
from .spec.random_designs import bernoulli_design, near_constant_design
from .spec.recursion import GaveUp, Level, RecursiveDesign, recursive_decode

__all__ = [
    "Design",
    "GaveUp",
    "IndividualTesting",
    "InputError",
    "KautzSingleton",
    "Level",
    "LimitError",
    "MatrixDesign",
    "Parameters",
    "RecursiveDesign",
    "SmallestSet",
    "bernoulli_design",
    "cover_decode",
    "covering_fraction",
    "covers",
    "definite_decode",
    "design_from_json",
    "design_to_json",
    "is_almost_disjunct",
    "is_disjunct",
    "measure",
    "near_constant_design",
    "noisy_decode",
    "noisy_threshold",
    "random_defectives",
    "recursive_decode",
    "scomp_decode",
    "smallest_decode",
    "theorem1_bound",
    "theorem1_failed_hypotheses",
    "theorem1_parameters",
    "theorem2_bound",
    "theorem2_failed_hypotheses",
    "theorem2_parameters",
    "threshold_decode",
    "unexplained_tests",
]
