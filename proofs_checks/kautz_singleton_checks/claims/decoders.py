"""The channel and the decoders (Eq. 1, Section II-A, Appendix B)."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations

import numpy as np

import kautz_singleton as ks

from ..solvers.process import Model
from ..solvers.terms import function
from .counting import Tabled
from .model import Claim, Goal, Instances, Step, step, twin, unless
from .scalars import Scalar, Statement, for_all_numbers
from .worlds import (
    Thing,
    Truth,
    World,
    all_instances,
    any_world,
    known_world,
    small_instance,
    small_world,
    where,
)


def _for_every_matrix(holds: Callable[[World, Thing], Truth]) -> Goal:
    world = any_world()
    return Goal("UF", [], world.every_item(lambda item: holds(world, item)))


def misses_no_defective() -> Goal:
    return _for_every_matrix(lambda w, i: ~w.defective(i) | w.declared(i))


def returns_the_covered_columns() -> Goal:
    return _for_every_matrix(
        lambda w, i: w.declared(i).equals(w.defective(i) | w.covered_by_others(i))
    )


def exact_when_disjunct() -> Goal:
    """The premise is d-disjunctness, applied to the defective set of at most d items."""
    w = any_world()
    disjunct = w.every_item(lambda i: w.defective(i) | ~w.covered_by_others(i))
    return Goal("UF", [disjunct], w.every_item(lambda i: w.declared(i).equals(w.defective(i))))


def always_exact(definite: bool = False) -> Goal:
    def replay(model: Model) -> str | None:
        matrix, defectives = small_instance(model)
        design, decode = (
            ks.MatrixDesign(matrix),
            ks.definite_decode if definite else ks.cover_decode,
        )
        found = decode(design, ks.measure(design, defectives))
        return unless(
            found == defectives, f"M = {matrix} and S = {sorted(defectives)} give {sorted(found)}"
        )

    w = small_world()
    exact = w.every_item(
        lambda i: w.defective(i).equals(w.definite(i) if definite else w.declared(i))
    )
    return Goal("QF_UF", [], exact, replay)


def cover_logic_is_the_reference(tests: int, items: int) -> Instances:
    for matrix, design, defectives in all_instances(tests, items):
        w, y = known_world(matrix, defectives), ks.measure(design, defectives)
        said, found = f"for M = {matrix} and S = {sorted(defectives)}", ks.cover_decode(design, y)
        yield unless(y == where(w.positive, tests), f"{said}, the outcome is {sorted(y)}")
        yield unless(
            found == where(w.declared, items), f"{said}, the cover decoder gives {sorted(found)}"
        )
        covered = {i for i in range(items) if ks.covers(design, defectives - {i}, i)}
        yield unless(
            covered == where(w.covered_by_others, items), f"{said}, {sorted(covered)} are covered"
        )
        if ks.is_disjunct(design, len(defectives)):
            yield unless(found == defectives, f"{said}, the matrix is called disjunct")


def _cover(deep: bool) -> Iterator[Step]:
    yield from (
        step(lemma)
        for lemma in (misses_no_defective, returns_the_covered_columns, exact_when_disjunct)
    )
    yield from (step(cover_logic_is_the_reference, 3, 3 + deep), twin(always_exact))


def definite_items_are_defective() -> Goal:
    return _for_every_matrix(lambda w, i: ~w.definite(i) | w.defective(i))


def an_unexplained_test_has_a_new_item() -> Goal:
    """So whatever has been chosen so far, SCOMP can go on until every test is explained."""
    w, chosen = any_world(), function("chosen", "Item", "Bool")

    def can_go_on(t: Thing) -> Truth:
        explained = w.some_item(lambda i: chosen(i) & w.contains(t, i))
        new = w.some_item(lambda i: ~chosen(i) & w.declared(i) & w.contains(t, i))
        return ~w.positive(t) | explained | new

    return Goal("UF", [], w.every_test(can_go_on))


def other_logic_is_the_reference(tests: int, items: int) -> Instances:
    for matrix, design, defectives in all_instances(tests, items):
        y, said = ks.measure(design, defectives), f"for M = {matrix} and S = {sorted(defectives)}"
        definite = where(known_world(matrix, defectives).definite, items)
        yield unless(
            ks.definite_decode(design, y) == definite, f"{said}, the definite defectives differ"
        )
        greedy, smallest = ks.scomp_decode(design, y), ks.smallest_decode(design, y).defectives
        yield unless(ks.measure(design, greedy) == y, f"{said}, SCOMP gives {sorted(greedy)}")
        holds = ks.measure(design, smallest) == y and len(smallest) <= len(defectives)
        yield unless(holds, f"{said}, the smallest set is {sorted(smallest)}")


def _others(deep: bool) -> Iterator[Step]:
    lemmas = (definite_items_are_defective, misses_no_defective, an_unexplained_test_has_a_new_item)
    yield from (step(lemma) for lemma in lemmas)
    yield from (step(other_logic_is_the_reference, 3, 3 + deep), twin(always_exact, definite=True))


def margin(slack: int = 0) -> Goal:
    """An item has `shared` truly positive tests, of which `down` flip; `up` of the others do."""

    def statement(
        n: Scalar,
        d: Scalar,
        k: Scalar,
        e: Scalar,
        threshold: Scalar,
        shared: Scalar,
        up: Scalar,
        down: Scalar,
    ) -> Statement:
        flips = [
            up >= 0,
            down >= 0,
            up + down <= e,
            down <= shared,
            up <= n - shared,
            d >= 1,
            k >= 2,
        ]
        w_hat, room = shared + up - down, [d * (k - 1) + e < threshold + slack, threshold <= n - e]
        defective_is_found = (shared < n) | (w_hat >= threshold)
        other_is_not = (shared > d * (k - 1)) | (w_hat < threshold)
        return flips + room, defective_is_found & other_is_not

    return for_all_numbers("Int", statement)


def margin_on_the_reference(q: int, k: int, n: int, d: int, e: int, threshold: int) -> Instances:
    design = Tabled(q, k, n)
    flip_sets = [
        set(flips) for size in range(e + 1) for flips in combinations(range(design.tests), size)
    ]
    for defectives in map(set, combinations(range(design.items), d)):
        y = ks.measure(design, defectives)
        for flips in flip_sets:
            found = ks.threshold_decode(design, y ^ flips, threshold)
            said = (
                f"in the [{n}, {k}]_{q} design, S = {sorted(defectives)} with the flips "
                f"{sorted(flips)}"
            )
            yield unless(found == defectives, f"{said} gives {sorted(found)}")


def _threshold(deep: bool) -> Iterator[Step]:
    yield from (
        step(margin),
        twin(margin_on_the_reference, 5, 2, 4, 2, 1, 3),
        twin(margin, slack=1),
    )
    rows = [(4, 2, 4, 1, 1, 3), (5, 2, 5, 2, 1, 4), (5, 1, 5, 2, 2, 3)] + [
        (7, 2, 7, 1, 2, 4)
    ] * deep
    yield from (step(margin_on_the_reference, *row) for row in rows)


def flips_are_bernoulli(p: Fraction, claimed: Fraction) -> Instances:
    design, rng, trials = Tabled(3, 2, 3), np.random.default_rng(0), 4000
    clean = ks.measure(design, [1, 5])
    flips = [ks.measure(design, [1, 5], noise=p, rng=rng) ^ clean for _ in range(trials)]
    for tests in [{t} for t in range(design.tests)] + [
        *map(set, combinations(range(design.tests), 2))
    ]:
        seen, chance = sum(tests <= v for v in flips), claimed ** len(tests)
        within = (seen - trials * chance) ** 2 <= 25 * trials * chance * (1 - chance)
        yield unless(within, f"the tests {sorted(tests)} flipped in {seen} of {trials} outcomes")


CLAIMS = [
    Claim(
        name="cover-decoder",
        place="Section II-A",
        statement="The cover decoder misses no defective, returns exactly the defectives and the "
        "columns that they cover, and is exact on a d-disjunct matrix.",
        code="measure cover_decode covers is_disjunct",
        strength="proved for all sizes",
        method="z3, over uninterpreted tests and items. "
        "The same definitions are run on known matrices "
        "and compared with the reference.",
        range="Every matrix and defective set. Compared on all 3 × 3 matrices (deep: "
        "3 × 4) and all sets.",
        twin="It is exact on every matrix.",
        steps=_cover,
    ),
    Claim(
        name="threshold-margin",
        place="Appendix B (the margin is ours)",
        statement="With at most e flips among each item's tests, the threshold decoder is exact if "
        "d(k − 1) + e < T ≤ n − e.",
        code="threshold_decode",
        strength="proved for all sizes",
        method="z3 on an item's counts, given `disjunct-composed`. "
        "The reference is run on every set with every e flips.",
        range="All n, e, T and d ≥ 1, and 2 ≤ k ≤ 16. "
        "The reference on three designs with q ≤ 5 (deep: "
        "also q = 7, e = 2).",
        twin="T one too low.",
        steps=_threshold,
    ),
    Claim(
        name="other-decoders",
        place="Not in the paper",
        statement="Without noise, definite ⊆ defectives ⊆ cover, "
        "and the SCOMP and smallest sets explain every test.",
        code="definite_decode scomp_decode smallest_decode",
        strength="proved for all sizes",
        method="z3 proves both inclusions, and that an unexplained test always holds a covered "
        "item not "
        "yet chosen. That the two searches use this is enumerated.",
        range="Every matrix and defective set. Enumerated on all 3 × 3 matrices (deep: "
        "3 × 4) and all sets.",
        twin="The definite defectives are all of them.",
        steps=_others,
    ),
    Claim(
        name="noise-model",
        place="Eq. 1",
        statement="Positive and negative tests flip with probability p, and any two independently.",
        code="measure",
        strength="sampled on these instances",
        method="4,000 seeded outcomes; each frequency lies within five standard deviations.",
        range="The 9 tests of the [3, 2]_3 design, at p = 1/4.",
        twin="They flip with probability 1/5.",
        steps=lambda _: [
            step(flips_are_bernoulli, Fraction(1, 4), Fraction(1, 4)),
            twin(flips_are_bernoulli, Fraction(1, 4), Fraction(1, 5)),
        ],
    ),
]
