"""The public API, which `kautz_singleton` loads on first use."""

from importlib import import_module
from typing import TYPE_CHECKING

from .analysis.analyze import Analysis, analyze
from .analysis.planner import Plan, plan
from .api.decoders import cover_decode, noisy_decode, noisy_threshold, threshold_decode
from .api.disjunctness import covering_fraction, covers, is_almost_disjunct, is_disjunct
from .api.measuring import measure, random_defectives, unexplained_tests
from .api.other_decoders import SmallestSet, definite_decode, scomp_decode, smallest_decode
from .api.theorems import (
    Parameters,
    theorem1_bound,
    theorem1_failed_hypotheses,
    theorem1_parameters,
    theorem2_bound,
    theorem2_failed_hypotheses,
    theorem2_parameters,
)
from .basics.errors import InputError, LimitError
from .designs.design import Design
from .designs.field import finite_field
from .designs.individual import IndividualTesting
from .designs.kautz_singleton import KautzSingleton
from .designs.matrix import MatrixDesign
from .designs.prefix import PrefixDesign, prefix_decode
from .designs.random_designs import bernoulli_design, near_constant_design
from .designs.recursive import Level, RecursiveDesign, recursive_decode
from .protocol.design_files import DesignFile, write_design
from .protocol.design_json import design_from_json, design_to_json
from .protocol.server import Unsupported, serve
from .spec.recursion import GaveUp

if TYPE_CHECKING:
    from .lab import OutcomeFile, read_design, read_outcomes
else:

    def __getattr__(name: str) -> object:
        """The readers are half of the package, so they load only when one is asked for."""
        if name not in __all__:
            raise AttributeError(name)
        return getattr(import_module(".lab", __package__), name)


__all__ = [
    "Analysis",
    "Design",
    "DesignFile",
    "GaveUp",
    "IndividualTesting",
    "InputError",
    "KautzSingleton",
    "Level",
    "LimitError",
    "MatrixDesign",
    "OutcomeFile",
    "Parameters",
    "Plan",
    "PrefixDesign",
    "RecursiveDesign",
    "SmallestSet",
    "Unsupported",
    "analyze",
    "bernoulli_design",
    "cover_decode",
    "covering_fraction",
    "covers",
    "definite_decode",
    "design_from_json",
    "design_to_json",
    "finite_field",
    "is_almost_disjunct",
    "is_disjunct",
    "measure",
    "near_constant_design",
    "noisy_decode",
    "noisy_threshold",
    "plan",
    "prefix_decode",
    "random_defectives",
    "read_design",
    "read_outcomes",
    "recursive_decode",
    "scomp_decode",
    "serve",
    "smallest_decode",
    "theorem1_bound",
    "theorem1_failed_hypotheses",
    "theorem1_parameters",
    "theorem2_bound",
    "theorem2_failed_hypotheses",
    "theorem2_parameters",
    "threshold_decode",
    "unexplained_tests",
    "write_design",
]
