"""The outcome, covering and the cover decoder, on any matrix (Eq. 1 and Section II-A)."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import combinations
from operator import or_

import kautz_singleton as ks
from kautz_singleton.spec import disjunctness
from kautz_singleton.spec.disjunctness import cover_decode, covers, is_disjunct
from kautz_singleton.spec.model import Matrix, defective_sets, error_probability, measure

from ...solvers.operations import items_in, set_size
from ...solvers.process import Model
from ...solvers.sets import Collection, everything
from ...solvers.terms import Term, variable
from ...solvers.translate import run
from ..model import ENUMERATED, PROVED_FOR_ALL, Goal, Instances, Step, claim, step, twin, unless
from ..tools.counting import all_matrices, subsets
from ..tools.unknowns import (
    ANY_MATRIX,
    DEFECTIVES,
    ITEMS,
    SMALL_DEFECTIVES,
    SMALL_FLIPS,
    SMALL_MATRIX,
    TESTS,
    column_of,
    contains,
    flipped,
    small_instance,
    written,
)

Replay = Callable[[Matrix, frozenset[int], Model], str | None]


def _for_every_matrix(conclusion: Term, replay: Replay, *premises: Term) -> Goal:
    def replayed(model: Model) -> str | None:
        M = SMALL_MATRIX.found(model)
        wrong = replay(M, SMALL_DEFECTIVES.found(model), model)
        return wrong and f"with {written(M)}, {wrong}"

    return Goal("UFLIA", premises, conclusion, replayed, list(small_instance()))


def _holds_a_defective(test: Term) -> Term:
    return items_in(DEFECTIVES).any(lambda item: contains(test, item))


def _decoded(S: Collection) -> Collection:
    found: Collection = run(cover_decode, ANY_MATRIX, run(measure, ANY_MATRIX, S), ITEMS)
    return found


def _really_decoded(M: Matrix, S: frozenset[int]) -> frozenset[int]:
    return cover_decode(M, measure(M, S), range(M.N))


def outcome(flips_only_add: bool = False) -> Goal:
    def replay(M: Matrix, S: frozenset[int], model: Model) -> str | None:
        v, held = SMALL_FLIPS.found(model), {test for item in S for test in M.column(item)}
        said = f"S = {sorted(S)} and v = {sorted(v)} give {sorted(measure(M, S, v))}"
        return unless(measure(M, S, v) == (held | v if flips_only_add else held ^ v), said)

    v, held = TESTS.where(flipped), TESTS.where(_holds_a_defective)
    expected = held | v if flips_only_add else TESTS.where(lambda t: ~held.has(t).equals(v.has(t)))
    Y = run(measure, ANY_MATRIX, items_in(DEFECTIVES), v)
    return _for_every_matrix(Y.equals(expected), replay)


def returns_the_covered(defectives_only: bool = False) -> Goal:
    """An item is covered if each of its tests holds a defective."""

    def replay(M: Matrix, S: frozenset[int], _: Model) -> str | None:
        held = {test for item in S for test in M.column(item)}
        expected = S if defectives_only else {i for i in range(M.N) if M.column(i) <= held}
        found, by_covers = _really_decoded(M, S), {i for i in range(M.N) if covers(M, S, i)}
        return unless(S <= found == expected == by_covers, f"S = {sorted(S)} gives {sorted(found)}")

    S = items_in(DEFECTIVES)
    covered = ITEMS.where(lambda i: column_of(i).all(_holds_a_defective))
    found, by_covers = _decoded(S), ITEMS.where(lambda i: run(covers, ANY_MATRIX, S, i))
    right = (found >= S) & found.equals(S if defectives_only else covered) & found.equals(by_covers)
    return _for_every_matrix(right, replay)


def exact_just_when_disjunct(more: int = 0) -> Goal:
    def replay(M: Matrix, _: frozenset[int], model: Model) -> str | None:
        d = model.integer("d")
        wrong = [S for S in subsets(M.N) if len(S) <= d + more and _really_decoded(M, S) != S]
        said = f"is_disjunct is {is_disjunct(M, d)} at d = {d}"
        return unless(
            is_disjunct(M, d) != bool(wrong), f"{said}, and {[*map(sorted, wrong)]} do not decode"
        )

    d = variable("d", "Int")
    sets = everything("Set").where(lambda S: (set_size(S) >= 0) & (set_size(S) <= d + more))
    exact = sets.all(lambda S: _decoded(items_in(S)).equals(items_in(S)))
    return _for_every_matrix(run(is_disjunct, ANY_MATRIX, d).equals(exact), replay, d >= 0)


@claim(
    "Eq. 1 and Section II-A",
    PROVED_FOR_ALL,
    runs="measure cover_decode covers covers_another is_disjunct defective_sets",
    coq="cover_decoder_is_correct",
)
def claim_cover_decoder(deep: bool) -> Iterator[Step]:
    """Without noise, the cover decoder returns the defectives and the columns that they cover. It
    is right on every set of at most d items just when the matrix is d-disjunct.

    Method: z3, on the translated source, with tests and items as uninterpreted sorts. It also
        proves that `measure` is Eq. 1. This concerns `spec/`: `public-decoders` checks the rest.
    Range: Every matrix, d, defective set and set of flips.
    Twin: Sets of d + 1 items decode too; only defectives are returned; noise only adds tests.
    """
    yield from (step(outcome), step(returns_the_covered), step(exact_just_when_disjunct))
    yield twin(exact_just_when_disjunct, more=1)
    yield twin(returns_the_covered, defectives_only=True)
    yield twin(outcome, flips_only_add=True)


def covering_by_bits(tests: int, items: int, shift: int = 0) -> Instances:
    """The second derivation takes columns as bit masks."""
    for M, design in all_matrices(tests, items):
        masks, disjunct = [sum(2**test for test in M.column(i)) for i in range(items)], True
        for d in range(items + 1):
            sets = list(combinations(range(items), d))
            unions = [reduce(or_, (masks[i] for i in S), 0) for S in sets]
            covered = [sum(mask | union == union for mask in masks) for union in unions]
            share = Fraction(sum(count > d for count in covered), len(sets))
            disjunct &= share == 0
            said = f"with {written(M)} and d = {d}, the share of covering sets is {share}, but"
            yield unless(
                list(defective_sets(items, d)) == list(map(frozenset, sets)), "the d-sets differ"
            )
            yield unless(
                is_disjunct(M, d + shift) == ks.is_disjunct(design, d + shift) == disjunct,
                f"{said} is_disjunct at {d + shift} is {not disjunct}",
            )
            yield from _shares(M, design, d, share, said)


@claim(
    "Sections II and II-A",
    ENUMERATED,
    runs="is_disjunct covering_fraction is_almost_disjunct error_probability defective_sets "
    "ks.is_disjunct ks.covering_fraction ks.is_almost_disjunct ks.MatrixDesign",
    coq="almost_disjunctness",
)
def claim_covering_definitions(deep: bool) -> Iterator[Step]:
    """Disjunctness, almost disjunctness and the cover decoder's P_e are as the paper defines them.

    Method: Each is computed again with columns as bit masks.
    Range: Every 3 × 3 and 2 × 4 matrix (deep: 3 × 4), at every d.
    Twin: d-disjunct is the same as (d + 1)-disjunct.
    """
    yield step(covering_by_bits, 3, 3)
    yield step(covering_by_bits, 3 if deep else 2, 4)
    yield twin(covering_by_bits, 3, 3, shift=1)


def _shares(M: Matrix, design: ks.Design, d: int, share: Fraction, said: str) -> Instances:
    error = error_probability(M, d, Fraction(0), lambda Y: cover_decode(M, Y, range(M.N)))
    found = [error, disjunctness.covering_fraction(M, d), ks.covering_fraction(design, d)]
    yield unless(found == [share] * 3, f"{said} we give {found}")
    for epsilon in {share, share * Fraction(99, 100)}:
        almost = disjunctness.is_almost_disjunct(M, d, epsilon)
        right = almost == ks.is_almost_disjunct(design, d, epsilon) == (share <= epsilon)
        yield unless(right, f"{said} being almost disjunct at ε = {epsilon} is misjudged")
