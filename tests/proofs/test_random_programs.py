"""Whenever Coq gives a translated function a value, Python returns that value."""

import importlib
import re
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from random import Random

import pytest

from coq.driver import tools
from coq.trusted import operations
from coq.trusted.program import Program
from coq.trusted.values import Refused
from proofs.random_programs import HEADER, Writer

AS_INTEGERS = {
    "int": "(fun n => [:: n])",
    "bool": "(fun b => [:: Z.b2z b])",
    "Fraction": "(fun x => [:: Qnum x; Zpos (Qden x)])",
    "Seq": "id",
    "Set": "id",
}
READ = {
    "int": lambda found: found[0],
    "bool": lambda found: bool(found[0]),
    "Fraction": lambda found: Fraction(*found),
    "Seq": tuple,
    "Set": frozenset,
}


def listed(members):
    return f"[:: {'; '.join(map(str, members))}]"


def in_coq(a, b, x, s, S, o):
    """The set is given with repeats, since any list of its members must do."""
    o = "None" if o is None else f"(Some {listed(o)})"
    return f"({a}) ({b}) (Qmake ({x.numerator}) {x.denominator}) {listed(s)} {listed([*S, *S])} {o}"


def in_python(function, arguments, result):
    try:
        value = function(*arguments)
    except Exception as error:
        return error
    return READ[result](value) if result in ("Seq", "Set") else value


def accepted(package, writer, count):
    """Return the translation of random functions, and each one that is not refused."""
    program, functions = Program(package.name), []
    (package / "shared.py").write_text(HEADER)
    shared = importlib.import_module(f"{package.name}.shared")
    imports = f"from .shared import {', '.join(x for x in vars(shared) if x[0] != '_')}"
    for number in range(count):
        source, result = writer.function(f"f{number}")
        (package / f"m{number}.py").write_text(f"{imports}\n{source}")
        importlib.invalidate_caches()
        function = getattr(importlib.import_module(f"{package.name}.m{number}"), f"f{number}")
        with suppress(Refused):
            functions.append((program.value(function).code, function, result, source))
    return program, functions


def compare(package, folder, seed, count, meaning=lambda text: text):
    """Count the outcomes of three calls of each function. Fail if Coq has a wrong value."""
    writer = Writer(Random(seed))
    program, functions = accepted(package, writer, count)
    calls = [(*each, writer.arguments()) for each in functions for _ in range(3)]
    script = program.text + [
        f"Eval vm_compute in omap {AS_INTEGERS[result]} ({name} {in_coq(*arguments)})."
        for name, _, result, _, arguments in calls
    ]
    (folder / "Python.v").write_text(meaning((tools.SOURCES / "trusted" / "Python.v").read_text()))
    tools.build(folder)
    printed = re.findall(
        r"= (None|Some.*?\])\s+: ", tools.ask(folder, "Run", "\n".join(script)), re.S
    )
    outcomes = Counter(refused=count - len(functions))
    for (_, function, result, source, arguments), answer in zip(calls, printed, strict=True):
        expected = in_python(function, arguments, result)
        if answer == "None":
            outcomes["both raise" if isinstance(expected, Exception) else "no promise"] += 1
            continue
        found = READ[result]([int(number) for number in re.findall(r"-?\d+", answer)])
        assert (type(found), found) == (type(expected), expected), f"{source}on {arguments}"
        outcomes["agree"] += 1
    return outcomes


@pytest.mark.parametrize(
    "seed",
    [pytest.param(seed, marks=pytest.mark.slow if seed else pytest.mark.coq) for seed in range(8)],
)
def test_coq_and_python_agree(seed, package, tmp_path):
    outcomes = compare(package, tmp_path, seed, 600)
    print(outcomes)
    assert outcomes["agree"] > 600
    assert outcomes["both raise"] > 100
    assert outcomes["refused"] > 50
    assert outcomes["no promise"] < outcomes["agree"] / 10


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        pytest.param("Some (a / b)", "Some (Z.quot a b)", marks=pytest.mark.coq),
        pytest.param("len (undup a)", "len a", marks=pytest.mark.slow),
        pytest.param("then i + len s", "then 0", marks=pytest.mark.slow),
        pytest.param("loop r changed body after", "after changed", marks=pytest.mark.slow),
    ],
)
def test_a_wrong_meaning_is_noticed(right, wrong, package, tmp_path):
    with pytest.raises(AssertionError, match=r"def f\d+"):
        compare(package, tmp_path, 0, 600, lambda text: text.replace(right, wrong, 1))


def test_the_programs_use_every_operation(package, monkeypatch):
    used = set()

    class Noted(str):
        def format(self, *given):
            used.add(self.row)
            return str.format(self, *given)

    for table in (operations.TOTAL, operations.MAY_RAISE):
        for row, (code, result) in table.items():
            noted = Noted(code)
            noted.row = row
            monkeypatch.setitem(table, row, (noted, result))
    accepted(package, Writer(Random(0)), 600)
    assert used == set(operations.TOTAL | operations.MAY_RAISE)
