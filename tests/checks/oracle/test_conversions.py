"""Each diagnosis comes with lines of code. An adapter that runs those very lines must pass."""

from functools import cache
from itertools import product
from types import SimpleNamespace

import pytest

import kautz_singleton as ks
import naive
import zoo
from kautz_singleton_checks import check_implementation
from kautz_singleton_checks.oracle.explain.report import text
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.judge import judge

SMALL = {"max_order": 9, "max_items": 400, "max_decode_items": 60, "max_k": 3}
MATRICES = SMALL | {"designs": ["matrix"]}


def judged(declared, **functions):
    return judge(InProcess(SimpleNamespace(**functions), declared, 10), zoo.fixed_cases)


def converter(conversion, title, design):
    """Return a function that runs the lines under one title on a number."""
    own = conversion.partition(f"# {title}:\n")[2].partition("\n#")[0]
    lines, name = compile(own, title, "exec"), title.split()[1]
    names = {"kautz_singleton": ks, **vars(design)}

    def convert(number):
        exec(lines, given := names | {name: number})
        return given[name]

    return convert


@cache
def whole(design):
    return ks.KautzSingleton(
        design.q, design.k, design.n, points=design.points, modulus=design.modulus
    )


@cache
def beginnings(code):
    columns = (zoo.column(code, item) for item in range(code.items))
    return {tuple(test % code.q for test in column[: code.k]): column for column in columns}


def by_first_symbols(design, item):
    return beginnings(whole(design))[tuple(zoo.message(design, item))]


def backwards(design, item):
    return sum(m * design.q**j for j, m in enumerate(zoo.message(design, item)[::-1]))


def interleaved(design, tests):
    return [t % design.q * design.n + t // design.q for t in tests]


# Each is the number of its first item, and the tests of the item that comes so many after that.
LAYOUTS = {
    "counting from 1: items": (1, zoo.column),
    "the first item has the polynomial 1": (0, lambda d, i: zoo.column(d, i + 1)),
    "counting from 1: tests": (0, lambda d, i: [t + 1 for t in zoo.column(d, i)]),
    "reversed digits": (0, lambda d, i: zoo.column(d, backwards(d, i))),
    "interleaved rows": (0, lambda d, i: interleaved(d, zoo.column(d, i))),
    "reordered points": (0, lambda d, i: zoo.encode(d, zoo.message(d, i), d.points[::-1])),
    "first k symbols": (0, by_first_symbols),
    "highest digit is its first symbol; interleaved": (
        1,
        lambda d, i: [t + 1 for t in interleaved(d, by_first_symbols(d, backwards(d, i)))],
    ),
}


@pytest.mark.parametrize(("name", "op"), list(product(LAYOUTS, ["column", "decode"])))
def test_the_lines_convert_a_layout(name, op):
    first, tests_of = LAYOUTS[name]

    def column(design, item):
        return tests_of(design, range(design.items)[item - first])

    def decode(design, positives):
        return [i + first for i in range(design.items) if {*tests_of(design, i)} <= {*positives}]

    report = judged(SMALL, **{op: {"column": column, "decode": decode}[op]})
    assert name in report.diagnosis
    assert f"\nTo convert, in your adapter:\n  {report.conversion.splitlines()[0]}" in text(
        report, None
    )

    def theirs(design):
        return whole(design) if "all q**k items" in report.conversion else design

    def converted_column(design, item):
        item = converter(report.conversion, "Each item in a request", design)(item)
        back = converter(report.conversion, "Each test in a reply", design)
        return map(back, column(theirs(design), item))

    def converted_decode(design, positives):
        forth = converter(report.conversion, "Each test in a request", design)
        back = converter(report.conversion, "Each item in a reply", design)
        found = map(back, decode(theirs(design), set(map(forth, positives))))
        return [item for item in found if item < design.items]

    converted = {op: {"column": converted_column, "decode": converted_decode}[op]}
    target = InProcess(SimpleNamespace(**converted), SMALL | {"max_order": 8}, 10)
    after = judge(target, lambda declared: list(zoo.fixed_cases(declared))[::13])
    assert (after.failures, after.cases > 100) == ([], True)


def test_the_lines_for_own_points_and_moduli_are_an_adjust_that_passes():
    def my_points(design):
        return [(x + 1) % design["q"] for x in range(len(design["points"]))]

    def my_modulus(q):
        return {4: [1, 1, 1], 8: [1, 0, 1, 1], 9: [1, 0, 1]}[q]

    def column(design, item):
        modulus = design.modulus and my_modulus(design.q)
        return zoo.encode(design, zoo.message(design, item), my_points(vars(design)), modulus)

    exec(judged(SMALL, column=column).conversion, names := dict(locals()))

    def adjust(design):
        return ks.design_from_json(names["adjust"](ks.design_to_json(design)))

    assert check_implementation(column=column, adjust=adjust, **SMALL) > 1000


def test_arithmetic_mod_q_is_told_to_declare_prime_fields():
    def column(design, item):
        message = zoo.message(design, item)
        return zoo.encode(design, message, step=lambda v, x, m: (v * x + m) % design.q)

    assert '"fields": ["prime"]' in judged(SMALL, column=column).conversion


def matrix_decoder(first_item=0, first_test=0, first_row=0):
    """A cover decoder. One that counts from 1 drops a test 0, as R does."""

    def decode(design, positives):
        columns = naive.columns_of(design.matrix())
        y = {test - first_test for test in positives}
        rows = [{test - first_row for test in column if test >= first_row} for column in columns]
        return [item + first_item for item, own in enumerate(rows) if own <= y]

    return decode


@pytest.mark.parametrize(
    ("firsts", "name"),
    [
        ((1, 0, 0), "counting from 1: items"),
        ((0, 1, 0), "counting from 1: tests"),
        (
            (1, 1, 1),
            "items; counting from 1: tests; counting from 1: the tests in a matrix's columns",
        ),
    ],
)
def test_the_lines_convert_a_decoder_of_explicit_matrices(firsts, name):
    report = judged(MATRICES, decode=(decode := matrix_decoder(*firsts)))
    assert report.diagnosis.endswith(f"{name}.")

    def converted(design, positives):
        body = ks.design_to_json(design)
        exec(report.conversion.partition("# The matrix:\n")[2], names := dict(body))
        theirs = ks.design_from_json(
            body | {"columns": names["columns"], "tests": design.tests + 1}
        )
        forth = converter(report.conversion, "Each test in a request", design)
        back = converter(report.conversion, "Each item in a reply", design)
        return map(back, decode(theirs, set(map(forth, positives))))

    assert judged(MATRICES, decode=converted).failures == []


def test_a_bug_that_one_more_row_would_hide_is_no_convention():
    def decode(design, positives):
        return matrix_decoder()(design, positives)[design.tests == 33 :]

    report = judged(MATRICES, decode=decode)
    assert (report.verdict, report.diagnosis) == ("fail", None)
