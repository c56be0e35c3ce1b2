"""Cases that reach every feasible pair, or triple, of classes, drawn at random within each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import kautz_singleton as ks
from kautz_singleton.designs.design import Code

from ..case import Case
from ..scope import nearest
from ..suite import Suite
from . import axes as on
from . import inputs
from .axes import classes_of
from .feasible import Region, spaces
from .kinds import Sketch
from .least import Classes, Wish
from .sketches import CHEAP_STEPS, USUAL_ANSWER, Drawing
from .twins import ask_a_twin

TRIES = {2: 50, 3: 3}  # For a pair, and for a triple. An outcome's classes are partly chance.
ADJUSTED_TRIES = 3  # Many goals then lie in designs that the implementation never builds.
FURTHER_DRAWS = {"column": 40, "measure": 40, "decode": 400}  # Shared among the kinds of design.

Goal = tuple[Region, Classes]


def pairs(suite: Suite) -> Iterator[Case]:
    """Every feasible pair of classes, such as a large q with a dense modulus, and near-twins."""
    goals = [(space, pair) for space in spaces(suite.declared) for pair in space.feasible]
    yield from _reaching(suite, goals)
    # Further draws meet many triples, and sizes that lie elsewhere in their classes.
    for op in suite.declared.ops:
        own = [(s, each) for s in spaces(suite.declared) if s.op == op for each in s.classes]
        for space, each in suite.rng.sample(7 * own, min(7 * len(own), FURTHER_DRAWS[op])):
            drawing = Drawing.of(suite, space, (each,))
            if drawing and drawing.is_ordinary:
                yield from _cases(drawing, freedom=1)


def triples(suite: Suite) -> Iterator[Case]:
    """Nearly every feasible triple. Only --deep and the later seeds of --for ask these."""
    goals: list[Goal] = [
        (space, (a, b, c))
        for space in spaces(suite.declared)
        for (a, b), c in product(space.feasible, space.classes)
        if (b, c) in space.feasible and (a, c) in space.feasible
    ]
    return _reaching(suite, goals)


def _reaching(suite: Suite, goals: Sequence[Goal]) -> Iterator[Case]:
    """Draw for each goal that no earlier draw has met. A later try keeps nearer to the least."""
    reached: dict[Region, set[Classes]] = defaultdict(set)
    spare_tries = 1000 + len(goals) // 10  # Odd limits can leave many goals out of reach.
    for space, goal in suite.rng.sample(goals, len(goals)):
        tries = TRIES[len(goal)] if spare_tries > 0 else 0
        for tried in range(ADJUSTED_TRIES if suite.declared.adjusts else tries):
            if goal in reached[space] or not (drawing := Drawing.of(suite, space, goal)):
                break
            cases = _cases(drawing, freedom=0.8 ** (tried % 10))
            for classes in set(map(classes_of, cases)):
                reached[space].update(space.among(classes, len(goal)))
            spare_tries -= goal not in reached[space]
            yield from cases


def _cases(drawing: Drawing, freedom: float) -> list[Case]:
    """Return a few cases about one design that has the wished classes."""
    drawing.complete(freedom)
    suite, space, wish, sketch = drawing.suite, drawing.space, drawing.wish, drawing.sketch
    declared = replace(suite.declared, ops=(space.op,))
    suite = replace(suite, declared=declared, cases=[], postponed=None)
    field, points = (
        inputs.field(suite, wish, sketch.q),
        inputs.points(suite, wish, sketch.q, sketch.n),
    )
    try:
        design = space.kind.build(suite, sketch, Code(field, sketch.k, points))
    except ks.LimitError:  # The report will name what could not be built.
        return []
    design = nearest(suite.declared, design)
    if space.op == "decode" and suite.declared.adjusts and not suite.may_decode(design):
        return []
    is_cheap = drawing.bulk <= 2 * CHEAP_STEPS
    for _ in range(2 if is_cheap else 1):
        if space.op == "column":
            suite.columns(design, inputs.items(suite, design, wish, 4 if is_cheap else 2))
        elif space.op == "measure":
            suite.measure(design, inputs.items(suite, design, wish, sketch.defectives))
        else:
            _decode(suite, space, design, wish, sketch)
    if suite.cases and (is_cheap or suite.rng.random() < 0.2):
        ask_a_twin(suite, suite.cases[-1])
    return suite.cases


def _decode(suite: Suite, space: Region, design: ks.Design, wish: Wish, sketch: Sketch) -> None:
    """Ask the planned decoder about an outcome, and the others too where that is cheap."""
    planted = suite.defectives(design, inputs.items(suite, design, wish, sketch.defectives))
    clean, threshold = ks.measure(design, planted), design.weight - wish.low["misses"]
    if on.ANY_ITEM_PASSES in wish.classes or on.NO_ITEM_PASSES in wish.classes:
        threshold = 0 if wish.passes_all else design.weight + 1
    others = [sketch._replace(decoder=name) for name in suite.declared.decoders]
    cheap = {other.decoder for other in others if space.steps(other) <= CHEAP_STEPS}

    if sketch.is_unscanned:  # One test may be flipped, and the threshold may allow for that.
        flips = [*inputs.telling_tests(suite, design, planted), *suite.sample(design.tests, 1)]
        suite.only(sketch.decoder, *cheap).decode(design, planted, (), [threshold])
        for flip in flips:
            suite.only(sketch.decoder, *cheap).decode(design, planted, [flip], [design.weight - 1])
        return
    suite.longest_scan = max(USUAL_ANSWER, 4 * wish.found(sketch))
    y = clean if sketch.is_clean else inputs.outcome(suite, design, wish, planted, clean)
    suite.only(*cheap - {sketch.decoder}).decode(design, planted, y ^ clean)
    suite.only(sketch.decoder).decode(design, planted, y ^ clean, [threshold])
