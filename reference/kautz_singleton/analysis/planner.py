"""The smallest design that provably meets an error target."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, isqrt, log2

import gmpy2

from ..basics.arguments import (
    Number,
    as_typed,
    exact,
    flip_probability,
    integer,
    item_count,
    probability,
)
from ..basics.errors import InputError, LimitError, shown
from ..basics.limits import within_limit
from ..basics.printing import fraction
from ..designs.design import MAX_LAYERS, MAX_TESTS, Design
from ..designs.individual import IndividualTesting
from ..designs.kautz_singleton import KautzSingleton
from ..designs.recursive import Level, RecursiveDesign
from ..spec.construction import INFINITY, Point
from . import paper_rule
from .analyze import analyze, prefix_error
from .counts import choose
from .exposure import MAX_BITS, bits
from .prefix_model import Requirements
from .prefix_search import smallest_prefix_design
from .proved import MAX_PROVED_LAYERS, bound_of_code
from .proved_search import fewest_proved_layers
from .risk import Risk, level_risks, plain_risk
from .search import (
    MAX_PLANNED_LAYERS,
    Choice,
    Space,
    fewest_certified_layers,
    fewest_repeats,
    smallest_code,
    smallest_disjunct,
)

RULES = ("certified", "proved", "paper")
MAX_PLANNED_BITS = 2**16
MAX_RARITY_BITS = 900  # The search's floats must hold error / N.
MAX_NOISE_DENOMINATOR = 10**20
MAX_REPEATS = 320
MAX_PROVED_REPEATS = MAX_PROVED_LAYERS // 2  # A good code has about twice as many layers.
DECODE_SECONDS = Fraction(1, 10)


@dataclass(frozen=True)
class Plan:
    """A design, its threshold, and a bound on P_e that exact arithmetic has confirmed.

    A recursive or a prefix design keeps its thresholds in its levels. `failed_hypotheses` belongs
    to the paper's rule, under which the bound may be above the target.
    """

    design: Design
    threshold: int | None
    error_bound: Fraction
    failed_hypotheses: tuple[str, ...] = ()


def plan(
    items: int,
    defectives: int,
    error: Number,
    *,
    noise: Number = 0,
    recursive: bool = False,
    rule: str = "certified",
    max_pool_size: int | None = None,
    max_tests_per_item: int | None = None,
    prefix: bool = False,
    decode_seconds: Number | None = None,
) -> Plan:
    """Return the design with the fewest tests whose bound on P_e is at most `error`.

    The search covers individual testing, and every field up to 4,096 and a 0.4% grid of larger
    ones, at the least k and with n up to q + 1 and 1,024.
    With `rule="proved"`, the bound is `Analysis.proved_bound`, which Coq proves, and n is at most
    320. That is the rule to prefer for a plain design. With `rule="paper"`, return the theorems'
    design instead.

    With `prefix`, return a `PrefixDesign` that decodes in about `decode_seconds` or less, by
    default 0.1. That time comes from a model and not from a clock, and more of it buys fewer tests.

    >>> design = plan(items=500, defectives=10, error=0.01).design
    >>> design.q, design.k, design.n, design.tests
    (23, 2, 8, 184)
    """
    items = item_count(items)
    d, p = integer("d =", defectives, 1, items), flip_probability(noise)
    target = probability("the error target", error)
    if rule not in RULES:
        raise InputError(f"the rule must be certified, proved or paper, not {shown(rule)}")
    if target == 1:
        raise InputError("the error target must be below 1, which any design meets")
    if target == 0 and p:
        raise InputError("with noise no design has error 0, since every test may flip")
    if prefix and (recursive or rule == "paper"):
        raise InputError(
            "a prefix design is neither recursive nor the paper's: ask for one of them"
        )
    if rule == "proved" and (recursive or prefix):
        raise InputError("the proved rule is for plain designs: plan this one as certified")
    if decode_seconds is not None and not prefix:
        raise InputError("a time to decode is for prefix plans only")
    is_plain = not (recursive or prefix or rule == "paper")
    if not is_plain and (max_pool_size, max_tests_per_item) != (None, None):
        raise InputError("limits on pools and tests per item are for plain certified plans only")
    if rule == "paper":
        return _paper(items, d, target, p, recursive)

    if target:
        within_limit("d·log₂ N", d * bits(items), MAX_PLANNED_BITS)
        within_limit("log₂(N / error)", bits(ceil(items / target)), MAX_RARITY_BITS)
        within_limit("the denominator of p", p.denominator, MAX_NOISE_DENOMINATOR)
    if prefix:
        found = _prefix(Requirements(items, d, target, p), decode_seconds)
    elif recursive:
        found = _recursive(items, d, target, p)
    else:
        searched = MAX_PROVED_LAYERS if rule == "proved" else MAX_PLANNED_LAYERS
        layers = searched if target else MAX_LAYERS
        if max_tests_per_item is not None:
            layers = min(layers, integer("the most tests per item", max_tests_per_item, 1))
        pool = None if max_pool_size is None else integer("the largest pool", max_pool_size, 1)
        found = _plain(items, d, target, p, layers, pool, proved=rule == "proved")
    if found.error_bound > target:
        raise RuntimeError(f"exact arithmetic does not confirm the plan {found.design}")
    return found


def counting_bound(items: int, d: int) -> Fraction:
    """Return log₂ C(N, d): with fewer tests, two defective sets share an outcome."""
    if (fewer := min(d, items - d)) * bits(items) <= MAX_BITS:
        return Fraction(log2(int(choose(items, fewer))))
    with gmpy2.context(precision=bits(items) + 100):  # The terms cancel in their leading digits.
        whole, chosen, left = (gmpy2.lngamma(gmpy2.mpfr(n + 1)) for n in (items, d, items - d))
        return Fraction(*map(int, ((whole - chosen - left) / gmpy2.log(2)).as_integer_ratio()))


def _paper(items: int, d: int, target: Fraction, p: Fraction, recursive: bool) -> Plan:
    if target == 0:
        raise InputError("the paper's rule needs an error target above 0")
    design: Design
    if recursive:
        (design, failed), threshold = paper_rule.recursive(items, d, target, p), None
    else:
        given = paper_rule.parameters(items, d, target, p)
        level = paper_rule.level(given, items, p)
        failed = paper_rule.verdict(given, p).failed_hypotheses
        design, threshold = level.design, level.threshold
    try:
        bound = analyze(design, d, noise=p).error_bound
    except LimitError:
        bound = Fraction(1)
    return Plan(design, threshold, bound, tuple(failed))


def _plain(
    items: int, d: int, target: Fraction, p: Fraction, layers: int, pool: int | None, proved: bool
) -> Plan:
    risk = plain_risk(items, d, p)
    # To be right with probability 1 - ε, a design needs (1 - ε)·C(N, d) different outcomes.
    slack = log2((1 - target).numerator) - log2(target.denominator)
    information = counting_bound(items, d) + slack if target else 0
    choice = _best(risk, target, Space(MAX_TESTS, layers, pool, information, proved=proved))
    if choice is None:
        pools = "" if pool is None else f" and pools of at most {pool} items"
        raise InputError(
            f"no design with at most {layers} tests per item{pools} meets the target, "
            "not even testing each item alone: allow more tests per item, or a larger error"
        )
    if proved:
        bound = bound_of_code(items, d, choice.code, p, choice.threshold)
    else:
        bound = fraction(risk.bound(choice.code, choice.threshold))
    return Plan(_level(choice, items).design, choice.threshold, bound)


def _recursive(items: int, d: int, target: Fraction, p: Fraction) -> Plan:
    sizes = [items]
    while sizes[0] > 2:
        sizes.insert(0, isqrt(sizes[0] - 1) + 1)
    plans: list[Plan] = []
    # Start from the largest base that is plausible, and go deeper while that saves tests.
    start = max(j for j, size in enumerate(sizes) if size <= max(64 * d, d * d))
    for lowest in range(start, -1, -1):
        if (found := _levels(sizes[lowest:], d, target, p)) is not None:
            if plans and found.design.tests >= plans[-1].design.tests:
                break
            plans.append(found)
    if not plans:
        raise InputError(
            f"no recursive design with at most {MAX_PLANNED_LAYERS} layers in each level meets "
            "the target: allow a larger error"
        )
    return plans[-1]


def _prefix(goal: Requirements, decode_seconds: Number | None) -> Plan:
    given = DECODE_SECONDS if decode_seconds is None else decode_seconds
    if (seconds := exact("the time to decode", given)) <= 0:
        raise InputError(f"the time to decode must be above 0, not {as_typed(given)}")
    if goal.error == 0:
        raise InputError("a prefix plan needs an error target above 0; a recursive one does not")
    if (design := smallest_prefix_design(goal, seconds)) is None:
        raise InputError(
            f"no prefix design with at most {MAX_PLANNED_LAYERS} layers in each level meets "
            "the target: allow a larger error"
        )
    return Plan(design, None, fraction(prefix_error(design, goal.d, goal.p)))


def _levels(sizes: list[int], d: int, target: Fraction, p: Fraction) -> Plan | None:
    """Give each copy of each level an equal share of the error that the levels below left over."""
    levels, spent = [], Fraction(0)
    for number, risk in enumerate(level_risks(sizes, d, p)):
        copies = 2 ** (len(sizes) - 1 - number)
        share = (target - spent) * copies / (2 * copies - 1)
        if number == 0:
            choice = fewest_repeats(risk, share, MAX_PLANNED_LAYERS, majority=True)
        else:
            space = Space(MAX_TESTS, MAX_PLANNED_LAYERS if target else MAX_LAYERS)
            choice = _best(risk, share, space)
        if choice is None:
            return None
        levels.append(_level(choice, risk.items))
        spent += fraction(risk.bound(choice.code, choice.threshold))
    return Plan(RecursiveDesign(d, levels), None, fraction(spent))


def _best(risk: Risk, target: Fraction, space: Space) -> Choice | None:
    """Return the best of individual testing, the disjunct codes and the searched codes."""
    alone = fewest_repeats(risk, target, min(space.most_layers, MAX_PLANNED_LAYERS), majority=False)
    if alone is None:
        return None  # Sharing tests only adds to the risk.
    found = [alone] if alone.tests <= space.most_tests else []
    if risk.p == 0:
        found += filter(None, [smallest_disjunct(risk.items, risk.defectives, space)])
    fewer = min((choice.tests - 1 for choice in found), default=space.most_tests)
    # A code needs as many layers n, so n² tests. Infinity spares n of them, too few to matter.
    if target and fewer >= alone.code.n**2:
        most = MAX_PROVED_REPEATS if space.proved else MAX_REPEATS
        within_limit("the number of tests per item that this noise needs", alone.code.n, most)
        shortest = fewest_proved_layers if space.proved else fewest_certified_layers
        smaller = replace(space, most_tests=fewer, fewest_layers=alone.code.n)
        found += filter(None, [smallest_code(risk, target, smaller, shortest)])
    return min(found, default=None)


def _level(choice: Choice, items: int) -> Level:
    q, k, n = choice.code.q, choice.code.k, choice.code.n
    if k == 1:
        return Level(IndividualTesting(items, n), choice.threshold)
    points: list[Point] = [*range(q), INFINITY] if choice.code.has_infinity else [*range(n)]
    return Level(KautzSingleton(q, k, n, items=items, points=points), choice.threshold)
