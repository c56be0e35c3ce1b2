"""The prefix design with few tests, among those that decode within a given time.

The model ranks the outlines. The best few then get the fewest layers that the bound allows.
"""

from fractions import Fraction

from ..basics.progress import counted
from ..designs.prefix import PrefixDesign
from .exposure import check_size
from .prefix_model import STEP, Outline, Requirements, outlines
from .risk import prefix_risks
from .search import MARGIN, MAX_PLANNED_LAYERS, fewest_layers

LEVELS_SIZED = 64  # The search ends once the designs that it has found have so many in all.
LEEWAY = Fraction(5, 4)  # A outline within this factor of the best, in time or tests, is as good.


def smallest_prefix_design(goal: Requirements, seconds: Fraction) -> PrefixDesign | None:
    """Return the best design that is found, or None if no outline meets the goal."""
    ranked, found = sorted(outlines(goal)), list[PrefixDesign]()
    steps = max(seconds / STEP, LEEWAY * min((outline.steps for outline in ranked), default=0))
    ranked.sort(key=lambda outline: max(outline.steps, steps))  # A slow outline is a last resort.
    for outline in ranked:
        if not found:
            most_tests = LEEWAY * outline.tests
        elif outline.steps > steps or outline.tests > most_tests or _levels(found) >= LEVELS_SIZED:
            break
        found += filter(None, [sized(goal, outline)])
    found.sort(key=lambda design: (design.tests, design.decoding_steps(goal.d, goal.p)))
    return found[0] if found else None


def _levels(designs: list[PrefixDesign]) -> int:
    return sum(len(design.levels) for design in designs)


def sized(goal: Requirements, outline: Outline) -> PrefixDesign | None:
    """Give each level an equal share of the error that those before it left over."""
    q, lengths = outline.q, outline.lengths()
    layers = range(1, min(q, MAX_PLANNED_LAYERS, outline.most_layers * 5 // 4 + 6) + 1)
    check_size(goal.items, goal.d, layers[-1], goal.p, len(lengths))
    risks = prefix_risks(goal.items, q, lengths, goal.d, goal.p)
    levels, left = [], goal.error
    for number in counted(range(len(lengths)), "levels"):
        k, share = lengths[number], left / (len(lengths) - number)
        if (choice := fewest_layers(risks[number], share, q, k, layers)) is None:
            return None
        levels.append((k, choice.code.n, choice.threshold))
        left -= min(share, Fraction(choice.estimate * (1 + MARGIN)))  # Never below the exact risk.
    return PrefixDesign(goal.d, q, levels, items=goal.items)
