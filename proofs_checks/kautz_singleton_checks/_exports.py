"""The public API, which `kautz_singleton_checks` loads on first use."""

from .oracle.run.in_process import check_implementation
from .solvers.conjectures import find_counterexample

__all__ = ["check_implementation", "find_counterexample"]
