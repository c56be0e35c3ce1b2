"""What `analyze`, `plan` and `simulate` say of a bound."""

from fractions import Fraction

from ..analysis.paper_rule import verdict
from ..api.decoders import noisy_threshold
from ..api.theorems import Parameters
from ..basics.printing import exact_or_bound, four_digits
from ..designs.design import Design
from ..designs.kautz_singleton import KautzSingleton
from ..spec.construction import INFINITY

BY_THEOREM = "by the proved bound (Coq's theorem proved_bound)"


def best_bound(certified: Fraction, proved: Fraction | None) -> str:
    """Return the lesser bound on P_e, and which it is if that matters."""
    if proved is None or certified == 0 or min(certified, proved) >= 1:
        return exact_or_bound(certified, True)
    source = BY_THEOREM if proved <= certified else "by the certified bound"
    return f"{exact_or_bound(min(certified, proved), True)}, {source}"


def paper_line(design: Design, d: int, p: Fraction, threshold: int | None) -> str:
    """Return a line on what the paper's own bound says of a design, if it speaks of that kind."""
    if not isinstance(design, KautzSingleton):
        return ""
    said = verdict(Parameters(design.items, d, design.q, design.k, design.n), p)
    failed = list(said.failed_hypotheses)
    if INFINITY in design.points:
        failed.append("finite points")
    if threshold != noisy_threshold(design.n, p):
        failed.append("the paper's threshold")
    unmet = f"; it does not apply, for it needs {', '.join(failed)}" if failed else ""
    return f"The paper's bound (Theorem {said.theorem}): {maybe_vacuous(said.bound)}{unmet}\n"


def maybe_vacuous(value: Fraction) -> str:
    digits = four_digits(value, bound=True)
    return digits if value < 1 else f"{digits}, which is vacuous"
