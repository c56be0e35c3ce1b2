"""A reader tries the claims at her own parameters, and asks z3 about her own conjectures."""

from collections import Counter
from itertools import combinations, product

import pytest

import kautz_singleton as ks
from commands import check
from kautz_singleton.spec.construction import evaluate, reed_solomon
from kautz_singleton.spec.roots import difference, root_set, times
from kautz_singleton_checks import find_counterexample
from kautz_singleton_checks.claims.paper import on_polynomials
from kautz_singleton_checks.solvers import conjectures
from kautz_singleton_checks.solvers.process import Answer


def numbers(name, at):
    (claim,) = check.json("claims", "--jobs", 1, "--only", name, "--at", at)["claims"]
    return claim["numbers"]


def roots_mod(q, k):
    """Return the roots of each nonzero polynomial, for a prime q."""
    return [
        frozenset(x for x in range(q) if sum(c * x**j for j, c in enumerate(f)) % q == 0)
        for f in product(range(q), repeat=k)
        if any(f)
    ]


@pytest.mark.parametrize("name", ["hartman-raz", "hartman-raz-direct"])
def test_the_numbers_behind_lemma_1(name):
    found = [(row["roots"], row["polynomials"], row["bound"]) for row in numbers(name, "q=7,k=3")]
    assert found == [(0, 132, "343"), (1, 84, "343"), (2, 126, "343/2")]


@pytest.mark.parametrize("name", ["root-set-uniformity", "root-set-uniformity-direct"])
def test_the_numbers_behind_claim_1(name):
    unions = Counter(a | b | c for a, b, c in combinations(roots_mod(5, 2), 3))
    expected = [unions[frozenset(range(size))] for size in range(4)]
    assert [row["sets_for_each"] for row in numbers(name, "q=5, k=2, d=3")] == expected


@pytest.mark.parametrize(
    "name", ["covering-counts", "covering-counts-direct", "cover-decoder-direct"]
)
def test_the_numbers_behind_covering(name):
    covering = sum(a | b | c >= {0, 1, 2} for a, b, c in combinations(roots_mod(5, 2), 3))
    (row,) = numbers(name, "q=5,k=2,n=3,d=3")
    assert (row["sets"], row["decoded_wrongly"], row["covering_item_0"]) == (2300, 1150, covering)


def test_a_miscount_fails_at_a_readers_parameters(monkeypatch):
    def one_set_twice(design, d, right=on_polynomials.coverings):
        found = list(right(design, d))
        return [*found, next(each for each in found if 0 in each[1])]

    monkeypatch.setattr(on_polynomials, "coverings", one_set_twice)
    flags = "--jobs", 1, "--only", "covering-counts", "--at", "q=4,k=2"
    (claim,) = check.json("claims", *flags, status=1)["claims"]
    assert "sets cover item 0" in claim["steps"][0]["detail"]


@pytest.mark.parametrize(
    ("place", "names"),
    [
        ("Lemma 1", ["hartman-raz-direct", "hartman-raz"]),
        ("theorem 2", ["theorem-formulas", "theorem-bounds", "correction-logarithms"]),
        ("Section II", ["covering-definitions", "random-choices", "public-draws"]),
    ],
)
def test_a_place_in_the_paper_chooses_claims(place, names):
    listed = check.json("claims", "--list", "--only", place)["claims"]
    assert [claim["name"] for claim in listed] == names


def test_a_claim_that_is_left_out_is_named():
    ran = check(
        "claims", "--list", "--only", "hartman-raz", "--only", "hoeffding", "--at", "q=3,k=2"
    )
    assert "no such parameters: hoeffding" in ran.stderr


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--only hoeffding --at q=7,k=3", "hoeffding takes no parameters"),
        ("--only hoeffding --at q=7,k=3", "covering-counts, hartman-raz, root-set-uniformity"),
        ("--only hartman-raz --at q=7,k=3,d=2", "hartman-raz takes no parameter 'd', only q, k"),
        ("--at q=7", "--at needs q and k"),
        ("--at q=7,k=3,q=5", "each name once"),
        ("--at q=7,k=-1", "a whole number"),
        ("--at q=6,k=2", "not a prime power"),
        ("--at q=7,k=0", "k = 0 is out of range"),
        ("--at q=7,k=3,n=8", "n = 8 is out of range"),
        ("--at q=999999937,k=999999999", "past the limit"),
        ("--at q=13,k=4", "past the limit"),
        ("--at q=7,k=3,d=5", "past the limit"),
        ("--only covering-counts-direct --at q=5,k=2,n=2,d=5", "for z3 to find"),
        ("--deep --at q=3,k=2", "only one of them"),
    ],
)
def test_parameters_that_are_refused(flags, said):
    assert said in check.refusal("claims", *flags.split())


def agree_rarely(F, f, g):
    a, b = (reed_solomon(F, m, range(F.q)) for m in (f, g))
    return f == g or sum(x == y for x, y in zip(a, b, strict=True)) < len(f)


def has_a_root(F, f):
    for x in range(F.q):
        if evaluate(F, f, x) == 0:
            return True
    return not any(f[1:])


def roots_of_a_product(F, f, g):
    return root_set(F, times(F, f, g)) == root_set(F, f) | root_set(F, g)


def labels_subtract(F, f, g):
    return difference(F, f, g)[0] == (f[0] - g[0]) % F.q


def counts_in_a_list(F, f, most=1):
    return not any(f) or len([x for x in range(F.q) if not evaluate(F, f, x)]) <= most


@pytest.mark.parametrize(("q", "k"), [(2, 3), (4, 2), (5, 2)])
@pytest.mark.parametrize(
    "statement",
    [
        agree_rarely,
        has_a_root,
        roots_of_a_product,
        labels_subtract,
        counts_in_a_list,
        lambda F, f: F.add(f[0], f[0]) == 0,
        eval("lambda F, f: sorted(f, reverse=True) != [1, 1]"),  # It has no source.
    ],
)
def test_a_conjecture_has_a_counterexample_just_when_brute_force_finds_one(statement, q, k):
    F, count = (
        ks.finite_field(q),
        statement.__code__.co_argcount - len(statement.__defaults__ or ()),
    )
    every = product(product(range(q), repeat=k), repeat=count - 1)
    false = [messages for messages in every if not statement(F, *messages)]
    assert find_counterexample(statement, q=q, k=k) in (false or [None])


def prints(F, f):
    return print(f) is None


def forgets_to_return(F, f):
    if f[0]:
        return True


def least_root_is_a_root(F, f):
    return min(root_set(F, f)) in root_set(F, f)


@pytest.mark.parametrize(
    ("statement", "options", "said"),
    [
        (prints, {}, "cannot be put to z3"),
        (forgets_to_return, {}, "returns None"),
        (least_root_is_a_root, {}, "empty"),
        (lambda F, f: 1 % f[0] == 0, {}, "cannot be put to z3: .* by zero"),
        (eval("lambda F, f, g: f == g"), {"q": 7, "k": 3}, "define it in a file"),
        (len, {}, "such as statement"),
        ("f == f", {}, "such as statement"),
        (has_a_root, {"q": 6}, "not a prime power"),
        (has_a_root, {"q": 2**31 - 1}, "past the limit"),
        (has_a_root, {"k": 0}, "out of range"),
    ],
)
def test_anything_else_raises(statement, options, said):
    with pytest.raises(ValueError, match=said):
        find_counterexample(statement, **{"q": 3, "k": 2} | options)


@pytest.mark.parametrize(("verdict", "said"), [("unknown", "no verdict"), ("sat", "not confirm")])
def test_the_solver_is_not_taken_at_its_word(monkeypatch, verdict, said):
    monkeypatch.setattr(conjectures, "solve", lambda *_: Answer(verdict))
    with pytest.raises(ks.InputError, match=said):
        find_counterexample(agree_rarely, q=3, k=2)
