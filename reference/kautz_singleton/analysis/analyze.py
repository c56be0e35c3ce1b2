"""A design's expected false positives and false negatives, and a bound on P_e."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from ..api.decoders import noisy_threshold
from ..basics.arguments import Number, flip_probability, integer
from ..basics.errors import InputError, LimitError
from ..basics.printing import fraction
from ..basics.progress import counted
from ..designs.design import Design, checked
from ..designs.individual import IndividualTesting
from ..designs.kautz_singleton import KautzSingleton
from ..designs.levelled import LevelledDesign
from ..designs.prefix import PrefixDesign, stages
from ..designs.recursive import RecursiveDesign
from .closed_form import closed_form_above
from .counts import Rational
from .exposure import Shape, check_size, is_exact, shape_of, tail_bounds
from .proved import bound_of_design
from .risk import level_risks, plain_risk, prefix_risks


@dataclass(frozen=True)
class Analysis:
    """What `analyze` finds, for a uniformly random set of d defectives.

    If `exact`, the two expectations are exact. Otherwise the false positives are an upper bound,
    and so are the false negatives of a recursive or a prefix design. `error_bound` is at least P_e.

    An item's shared tests are those that hold a defective. For a non-defective item,
    `shared_tests[s]` is the probability of exactly s, where that is known. `shared_at_least[s]` is
    that of s or more: exact if `shared_tests` is known, and otherwise an upper bound. A recursive
    or a prefix design has neither, nor one threshold.

    `closed_form_bound` is a simpler bound on P_e, rounded up, and may be above 1. It is None except
    for a Kautz-Singleton design that has finite points or all q^k items.

    `proved_bound` is the bound on P_e that Coq proves of the function that computes it. It is
    usually no higher than `error_bound`, but is not cut off at 1. It is given for those same
    designs and for individual testing, within its limits on size, and is otherwise None.
    """

    expected_false_positives: Fraction
    expected_false_negatives: Fraction
    error_bound: Fraction
    exact: bool
    threshold: int | None = None
    best_threshold: int | None = None
    shared_tests: tuple[Fraction, ...] | None = None
    shared_at_least: tuple[Fraction, ...] | None = None
    # Left out of ==, so that a result still equals an Analysis that was built without it.
    closed_form_bound: Fraction | None = field(default=None, compare=False)
    proved_bound: Fraction | None = field(default=None, compare=False)


def analyze(
    design: Design, defectives: int, *, noise: Number = 0, threshold: int | None = None
) -> Analysis:
    """Return the error of the threshold decoder, or of a recursive or prefix design's decoder.

    The threshold defaults to the paper's, which without noise gives the cover decoder.

    >>> analyze(KautzSingleton(q=5, k=2, n=4), 2, noise=0.1, threshold=3).expected_false_positives
    Fraction(15747, 10000)
    """
    d, p = integer("d =", defectives, 0, checked(design).items), flip_probability(noise)
    if isinstance(design, LevelledDesign) and threshold is not None:
        raise InputError(f"a {design.kind} design has its own thresholds, so it takes no other")
    if isinstance(design, RecursiveDesign):
        return _recursive(design, d, p)
    if isinstance(design, PrefixDesign):
        return _prefix(design, d, p)
    if isinstance(design, LevelledDesign):
        raise InputError(f"a {design.kind} design has no formula: `ks-check simulate` measures it")
    if not isinstance(design, KautzSingleton | IndividualTesting):
        raise InputError(
            "an explicit matrix has no formula: `ks-check simulate` measures its error, and "
            "`ks-check matrix` finds its design if it has one"
        )
    code, risk = shape_of(design), plain_risk(design.items, d, p)
    least = noisy_threshold(code.n, p) if threshold is None else integer("threshold", threshold, 0)
    closed_form = closed_form_above(design, d, p, least)
    try:
        check_size(design.items, d, code.n, p)
    except LimitError:
        if not risk.is_nil(code, least):
            raise
        nil = Fraction(0)
        return Analysis(nil, nil, nil, True, least, least, closed_form_bound=closed_form)
    positives, negatives = risk.false_positives(code), risk.false_negatives(code.n)
    at = min(least, code.n + 1)

    arguments = risk.groups[0].arguments
    each = (tail_bounds(code, exposure, Fraction(0)) for _, exposure in arguments)
    tails = [min(bounds) for bounds in zip(*each, strict=True)]
    known = is_exact(code, design.items) or tails[1] == 0
    return Analysis(
        expected_false_positives=fraction(positives[at]),
        expected_false_negatives=fraction(negatives[at]),
        error_bound=fraction(min(Rational(1), positives[at] + negatives[at])),
        exact=known or positives[at] == 0,
        threshold=least,
        best_threshold=min(range(code.n, -1, -1), key=lambda t: positives[t] + negatives[t]),
        shared_tests=tuple(fraction(a - b) for a, b in pairwise(tails)) if known else None,
        shared_at_least=tuple(map(fraction, tails[:-1])),
        closed_form_bound=closed_form,
        proved_bound=bound_of_design(design, d, p, least),
    )


def _recursive(design: RecursiveDesign, d: int, p: Fraction) -> Analysis:
    if len(design.levels) == 1:
        base = design.levels[0]
        return analyze(base.design, d, noise=p, threshold=base.threshold)
    bound = Rational(1)
    if d <= design.max_defectives:  # With more, Algorithm 1 may give up although no level errs.
        risks = level_risks([level.design.items for level in design.levels], d, p)
        # From the top down, since the top level's limit on d·log₂ N protects those below it.
        pairs = zip(counted(risks[::-1], "levels"), design.levels[::-1], strict=True)
        each = (risk.bound(shape_of(level.design), level.threshold) for risk, level in pairs)
        bound = sum(each, Rational(0))
    return _from_bound(design, d, bound, candidates=design.max_defectives**2)


def _prefix(design: PrefixDesign, d: int, p: Fraction) -> Analysis:
    check_size(design.items, d, max(level.n for level in design.levels), p, len(design.levels))
    may_give_up = d > design.max_defectives and len(design.levels) > 1  # Although no level errs.
    bound = Rational(1) if may_give_up else prefix_error(design, d, p)
    *_, (_, b, _) = stages(design)
    return _from_bound(design, d, bound, candidates=design.max_defectives * design.q**b)


def prefix_error(design: PrefixDesign, d: int, p: Fraction) -> Rational:
    """Add up the risks of the levels."""
    q, levels, total = design.q, design.levels, Rational(0)
    risks = prefix_risks(design.items, q, [level.k for level in levels], d, p)
    for number in counted(range(len(levels)), "levels"):
        k, n, threshold = levels[number]
        total += risks[number].bound(Shape(q, k, n), threshold)
    return total


def _from_bound(design: Design, d: int, bound: Rational, candidates: int) -> Analysis:
    """A wrong answer holds at most the last level's candidates, and misses at most d items."""
    bound, most_wrong = min(Rational(1), bound), min(candidates, design.items - d)
    return Analysis(fraction(most_wrong * bound), fraction(d * bound), fraction(bound), bound == 0)
