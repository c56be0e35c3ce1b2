"""Covering and the cover decoder (Section II-A), with each item an unknown polynomial."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import comb
from typing import Any

import kautz_singleton as ks
from kautz_singleton.api.disjunctness import coverings
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.limits import within_limit
from kautz_singleton.spec.construction import evaluate, kautz_singleton
from kautz_singleton.spec.disjunctness import cover_decode, covers
from kautz_singleton.spec.field import Field, from_digits
from kautz_singleton.spec.model import measure
from kautz_singleton.spec.roots import difference, product_of, root_set

from ...catalog.fields import orders_up_to
from ..model import PROVED, Counting, Figures, Goal, Instances, Step, claim, step, twin, unless
from ..tools.messages import counted, for_all_messages, within_reach

MOST_SETS, MOST_FOUND = 100_000, 1000


def _items(F: Field, S: Sequence[Sequence[int]]) -> Any:
    """`spec/` only loops over S. A set would have z3 pick among known columns, in no field."""
    return [from_digits(g, F.q) for g in S]


def _is_before(f: Sequence[int], g: Sequence[int]) -> bool:
    return any(f[j] < g[j] and f[:j] == g[:j] for j in range(len(f)))


def _enumerated(q: int, k: int, n: int, N: int, d: int) -> Figures:
    found = [covered for _, covered in coverings(ks.KautzSingleton(q, k, n, items=N), d)]
    return Figures(
        n=n,
        d=d,
        items=N,
        sets=len(found),
        decoded_wrongly=sum(map(bool, found)),
        covering_item_0=sum(0 in covered for covered in found),
    )


def _covering_a_column(q: int, k: int, n: int, d: int) -> Fraction:
    covered = ks.analyze(ks.KautzSingleton(q, k, n), d).expected_false_positives
    return Fraction(covered * comb(q**k, d), q**k)


def errs_just_past_the_distance(q: int, k: int, n: int, d: int) -> Instances:
    yield (row := _enumerated(q, k, n, q**k, d))
    said = f"with d = {d}, the [{n}, {k}]_{q} design decodes {row['decoded_wrongly']} sets wrongly"
    yield unless(bool(row["decoded_wrongly"]) == (n <= d * (k - 1) and d < q**k), said)
    # All columns of the full design are covered equally often, so the exact formula counts them.
    found, expected = row["covering_item_0"], _covering_a_column(q, k, n, d)
    yield unless(found == expected, f"{found} sets cover item 0, and by the formula {expected}")


def _sizes(q: int, k: int, n: int | None, d: int, most_polynomials: int) -> tuple[int, ...]:
    """Check a reader's parameters. By default n is the largest at which d items cover another."""
    within_reach(q, k, most_order=32, most_polynomials=most_polynomials)
    k, d = integer("k =", k, 1, q), integer("d =", d, 1, min(q**k - 1, 8))
    within_limit("the number of d-sets, C(q^k, d),", comb(q**k, d), MOST_SETS)
    return q, k, integer("n =", min(q, max(k, d * (k - 1))) if n is None else n, k, q), d


def enumerated_at(q: int, k: int, n: int | None = None, d: int = 2) -> Iterator[Step]:
    yield step(errs_just_past_the_distance, *_sizes(q, k, n, d, most_polynomials=1024))


def z3_counts_coverings(q: int, k: int, n: int, d: int, items: int | None = None) -> Counting:
    N = items or q**k

    def statement(F: Field, *S: Sequence[int]) -> bool:
        is_a_set = all(_is_before(S[j - 1], S[j]) for j in range(1, d))
        others = _items(F, S)
        M = kautz_singleton(F, k, range(n), N)
        return is_a_set and all(i < N - 1 for i in others) and covers(M, others, N - 1)

    def judge(found: int) -> Instances:
        row = _enumerated(q, k, n, N, d)
        yield Figures(row, covering_the_last_by_z3=found)
        said = f"in the [{n}, {k}]_{q} design with N = {N}, the last item is covered by {found}"
        first = row["covering_item_0"]
        yield unless(found == first, f"{said} of the {d}-sets, and the first by {first}")
        yield unless(items or bool(found) == (n <= d * (k - 1)), f"{said} of the {d}-sets")

    return counted(statement, q, k, [f"g{j}" for j in range(d)], judge)


def _counts_at(q: int, k: int, n: int | None = None, d: int = 2) -> Iterator[Step]:
    sizes = _sizes(q, k, n, d, most_polynomials=343)
    within_limit("the number of sets for z3 to find", int(_covering_a_column(*sizes)), MOST_FOUND)
    yield step(z3_counts_coverings, *sizes)


@claim(
    "Section II-A",
    PROVED,
    runs="kautz_singleton covers coverings",
    coq="exact_disjunctness",
    at=_counts_at,
)
def claim_covering_counts_direct(deep: bool) -> Iterator[Step]:
    """In the full design, as many d-sets cover the last column as cover the first, and some do just
    when d(k − 1) ≥ n.

    Method: z3 finds every set of d polynomials that covers the last column, and proves that there
        is no other. Left outside the solver: Python confirms each set and counts them, and
        enumeration gives the count for the first column.
    Range: Every q ≤ 9 (deep: 16) at k = d = 2, with n = 2 and 3. Also k = 2 and n = d = 3 for q ≤ 7
        (deep: 11), and k = 3, n = 4 and d = 2 for q = 4 and 5 (deep: 7).
    Twin: The first 7 columns of q = 5, k = 2 are covered equally often too.
    """
    for q in orders_up_to(16 if deep else 9):
        sizes = [(2, 2), (3, 2), (3, 3)] if q <= (11 if deep else 7) else [(2, 2), (3, 2)]
        yield from (step(z3_counts_coverings, q, 2, n, d) for n, d in sizes if n <= q)
    yield from (step(z3_counts_coverings, q, 3, 4, 2) for q in ((4, 5, 7) if deep else (4, 5)))
    yield twin(z3_counts_coverings, 5, 2, 2, 2, items=7)


def declares_the_covered(
    q: int, k: int, n: int, d: int, multiplied: bool = False, spared: int = 0
) -> Goal:
    def statement(F: Field, f: Sequence[int], *S: Sequence[int]) -> bool:
        differences = [difference(F, g, f) for g in S]
        factors = [product_of(F, differences)] if multiplied else differences
        roots = {x for factor in factors for x in root_set(F, factor)}
        return _is_declared(F, n, f, S) == all(x in roots for x in range(n - spared))

    return for_all_messages(statement, q, k, "f", *(f"g{j}" for j in range(d)))


def declares_only_defectives(q: int, k: int, n: int, d: int) -> Goal:
    def statement(F: Field, f: Sequence[int], *S: Sequence[int]) -> bool:
        return _is_declared(F, n, f, S) == (f in S)

    return for_all_messages(statement, q, k, "f", *(f"g{j}" for j in range(d)))


def _is_declared(F: Field, n: int, f: Sequence[int], S: Sequence[Sequence[int]]) -> bool:
    M, i = kautz_singleton(F, len(f), range(n), F.q ** len(f)), from_digits(f, F.q)
    return i in cover_decode(M, measure(M, _items(F, S)), [i])


def agree_at_a_root(q: int, k: int, x: int, shift: int = 0) -> Goal:
    def statement(F: Field, f: Sequence[int], g: Sequence[int]) -> bool:
        h, agree = difference(F, g, f), evaluate(F, f, x) == evaluate(F, g, x)
        return agree == (x + shift in root_set(F, h)) and any(h) == (f != g)

    return for_all_messages(statement, q, k, "f", "g")


def one_column(q: int, k: int, fewer: int = 0) -> Goal:
    def statement(F: Field, f: Sequence[int]) -> bool:
        column = kautz_singleton(F, k, range(q), q**k).column(from_digits(f, q))
        has_few_roots = not any(f) or len(root_set(F, f)) < k - fewer
        return column == {x * q + evaluate(F, f, x) for x in range(q)} and has_few_roots

    return for_all_messages(statement, q, k, "f")


def _lemmas(q: int, k: int, n: int) -> Iterator[Step]:
    yield from (step(one_column, q, k), *(step(agree_at_a_root, q, k, x) for x in range(n)))


def _whole_decoder(q: int, k: int, n: int, d: int) -> Iterator[Step]:
    yield step(declares_the_covered, q, k, n, d)
    if d * (k - 1) < n:
        yield step(declares_only_defectives, q, k, n, d)


def _decoder_at(q: int, k: int, n: int | None = None, d: int = 2) -> Iterator[Step]:
    sizes = _sizes(q, k, n, d, most_polynomials=343)
    yield from (*_lemmas(*sizes[:3]), step(errs_just_past_the_distance, *sizes))
    if q ** (k * (d + 1)) <= 10**6:
        yield from _whole_decoder(*sizes)


@claim(
    "Section II-A and Appendix A",
    PROVED,
    runs="kautz_singleton measure cover_decode difference product_of root_set",
    coq="cover_decoder_is_correct",
    at=_decoder_at,
)
def claim_cover_decoder_direct(deep: bool) -> Iterator[Step]:
    """The cover decoder declares the item f just when each point is a root of h, the product of
    g − f over the defectives g. If d(k − 1) < n, that is just when f is defective.

    Method: z3 proves that a column holds its polynomial's values, that two polynomials agree just
        at the roots of their difference, and that those are fewer than k. Left outside the solver
        is joining these, for every n and d, to `cover-decoder` and to R(h) being the union of its
        factors' roots. In small designs z3 also proves it whole: it builds, measures and decodes,
        with f and the defectives unknown.
    Range: Every q ≤ 9 at k = 2, and q ≤ 5 at k = 3 (deep: q ≤ 13 and q ≤ 7). Whole: k = d = 2 with
        n = 2 and 3, for every q ≤ 9 (deep: 13), and with h multiplied out for q ≤ 5 (deep: 9).
        Deep: also k = 2 and n = d = 3 for q ≤ 9, and k = 3, n = q and d = 2 for q ≤ 5.
    Twin: A nonzero polynomial has fewer than k − 1 roots; two agree at 0 just when 1 is a root of
        their difference; it is enough that all points but the last are roots; only defectives are
        declared even if d(k − 1) = n.
    """
    for k, most in [(2, 13), (3, 7)] if deep else [(2, 9), (3, 5)]:
        yield from (each for q in orders_up_to(most) if k <= q for each in _lemmas(q, k, q))
    sizes = [(q, 2, n, 2) for q in orders_up_to(13 if deep else 9) for n in (2, 3) if n <= q]
    if deep:
        sizes += [(q, 2, 3, 3) for q in orders_up_to(9)[1:]] + [(q, 3, q, 2) for q in (3, 4, 5)]
    for size in sizes:
        yield from _whole_decoder(*size)
    for q in orders_up_to(9 if deep else 5):
        yield step(declares_the_covered, q, 2, 2, 2, multiplied=True)
    yield from (twin(one_column, 5, 3, fewer=1), twin(agree_at_a_root, 5, 2, 0, shift=1))
    yield twin(declares_the_covered, 5, 2, 3, 2, spared=1)
    yield twin(declares_only_defectives, 5, 2, 3, 3)
