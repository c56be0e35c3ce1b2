"""A bug that needs one large size, in any translated function, stops the proofs."""

import ast
import re
import shutil
from pathlib import Path

import pytest

import kautz_singleton
from coq.driver import tools, translation
from coq.driver.tools import Failure

REFERENCE = Path(kautz_singleton.__file__).parent
LARGE = 1009  # A prime.

# Each function, a size, and the wrong answer that it is made to give when that size is LARGE.
BUGS = {
    "digits": ("length", "(0,)"),
    "from_digits": ("len(values)", "0"),
    "product": ("len(f)", "tuple(g)"),
    "remainder": ("len(g)", "tuple(f)"),
    "_is_prime": ("p", "p < 0"),
    "Field.__post_init__": ("self.p", None),
    "Field.degree": ("len(self.modulus)", "1"),
    "Field.q": ("self.degree", "self.p"),
    "Field.polynomial": ("label", "(0,)"),
    "Field.label": ("len(f)", "0"),
    "Field.add": ("a", "b"),
    "Field.multiply": ("a", "b"),
    "evaluate": ("len(m)", "m[0]"),
    "reed_solomon": ("len(points)", "tuple(0 for alpha in points)"),
    "kautz_singleton": ("k", "Matrix(1, N, lambda i: frozenset({0}))"),
    "dimension": ("q", "1"),
    "defective_sets": ("d", "(frozenset({i}) for i in range(N))"),
    "measure": ("len(S)", "frozenset(v)"),
    "error_probability": ("M.t", "Fraction(0)"),
    "covers": ("i", "i < 0"),
    "covers_another": ("len(S)", "M.N < 0"),
    "is_disjunct": ("d", "d > 0"),
    "cover_decode": ("len(Y)", "frozenset(candidates)"),
    "covering_fraction": ("d", "Fraction(0)"),
    "is_almost_disjunct": ("d", "d > 0"),
    "noisy_decode": ("len(Y)", "frozenset(candidates)"),
    "noisy_threshold": ("w", "w"),
    "paper_tau": ("ceil(1 / p)", "p"),
    "threshold_decode": ("threshold", "frozenset(candidates)"),
    "theorem2_c2": (f"{LARGE} if p <= Fraction(1, 10**9) else 0", "p"),
    "nonzero_polynomials": ("k", "((1,),)"),
    "times": ("len(f)", "tuple(g)"),
    "product_of": ("len(factors)", "(1,)"),
    "root_set": ("len(f)", "frozenset({0})"),
    "polynomials_with_roots": ("r", "F.q**k"),
    "hartman_raz_bound": ("r", "Fraction(0)"),
    "sets_with_root_set": ("d", "sum(x for x in range(F.q) if x not in Lambda)"),
    "individual_testing": ("repeats", "Matrix(N, N, lambda i: frozenset({i}))"),
    "stack": ("upper.t", "upper"),
    "recursive_matrix": ("len(levels)", "levels[-1].M"),
    "recursive_decode": ("len(levels)", "GaveUp(0, 0)"),
    "theorem3_levels": ("d", "[(d, epsilon)]"),
    "theorem3_design": ("d", "[Level(individual_testing(N, 1), 1)]"),
    "rho": ("d", "Fraction(0)"),
    "chernoff": ("n", "Fraction(0)"),
    "closed_form_bound": ("threshold", "Fraction(0)"),
    "flip_counts": ("tests", "(1,)"),
    "declared": ("u", "0"),
    "one_more_defective": ("len(f)", "f"),
    "proved_bound": ("d", "Fraction(0)"),
    "prefix": ("K", "i"),
    "level_matrix": ("level.n", "kautz_singleton(F, level.k, range(1), N)"),
    "prefix_matrix": ("len(levels)", "level_matrix(F, N, 1, levels[0])"),
    "prefix_decode": ("len(levels)", "GaveUp(0, 0)"),
    "prefix_bound": ("len(levels)", "Fraction(0)"),
}
IN_CI = ("evaluate", "Field.multiply", "recursive_decode", "chernoff")


def copy_of_the_specification(package):
    for name in ("spec", "extensions"):
        shutil.copytree(REFERENCE / name, package / name, ignore=shutil.ignore_patterns("*.pyc"))
    return sorted(package.rglob("*.py"))


def plant(package, function, size, wrong):
    """Put the bug in front of the function's first statement, which may be its docstring."""
    owner, _, name = function.rpartition(".")
    indent = "    " * bool(owner)
    action = f"return {wrong}" if wrong else "raise ValueError"
    bug = f"{indent}    if ({size}) == {LARGE}:\n{indent}        {action}\n"
    head = re.compile(rf"^{indent}def {name}\(.*?\) -> [^\n]*:\n", re.MULTILINE | re.DOTALL)
    (path,) = (path for path in copy_of_the_specification(package) if head.search(path.read_text()))
    path.write_text(head.sub(lambda found: found[0] + bug, path.read_text()))


@pytest.mark.parametrize(
    "function",
    [pytest.param(x, marks=pytest.mark.coq if x in IN_CI else pytest.mark.slow) for x in BUGS],
)
def test_a_planted_bug_breaks_the_proof_about_its_function(function, package, folder):
    plant(package, function, *BUGS[function])
    program = translation.translate(package.name)
    translation.prepare(folder, program)
    lemma = f"Lemma {function.replace('.', '_')}_ok "
    (holder,) = (path for path in folder.glob("*.v") if lemma in path.read_text())
    with pytest.raises(Failure, match=rf"The proof about \S+\.{function} no longer holds"):
        translation.prove(folder, program, f"{holder.stem}.vo")


def test_every_translated_function_has_a_bug_to_plant():
    translated = translation.translate().values
    assert {each.__qualname__ for each in translated if not isinstance(each, type)} == set(BUGS)


def test_every_translated_function_is_reached_from_a_statement():
    program = translation.translate()
    defined = {re.findall(r"\w+", text)[1]: text for text in program.text[1:]}
    reached, waiting = set(), [(tools.SOURCES / "trusted" / "Statements.v").read_text()]
    while waiting:
        new = set(re.findall(r"\w+", waiting.pop())) & defined.keys() - reached
        reached |= new
        waiting += [defined[name] for name in new]
    assert {f"py_{name.replace('.', '_')}" for name in BUGS} <= reached


def reworded(package):
    """Translate the specification with other docstrings, and other names for its variables."""
    for path in copy_of_the_specification(package):
        tree = ast.parse(path.read_text())
        for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
            names = [node for node in ast.walk(function) if isinstance(node, ast.Name)]
            given = {node.arg for node in ast.walk(function) if isinstance(node, ast.arg)}
            own = {node.id for node in names if isinstance(node.ctx, ast.Store)} - given
            for node in names:
                if node.id in own:
                    node.id = f"{node.id[::-1].strip('0123456789')}_{len(node.id)}_{node.id}"
            function.body.insert(0, ast.Expr(ast.Constant("Other words.")))
        path.write_text(ast.unparse(tree))
    return translation.translate(package.name)


def test_other_words_and_names_change_only_the_names_in_the_translation(package):
    before, after = translation.translate().text, reworded(package).text
    assert before != after
    assert before == [re.sub(r"\bv_\w+?_\d+_", "v_", text) for text in after]


@pytest.mark.slow
def test_other_words_and_names_break_no_proof(package, folder):
    program = reworded(package)
    translation.prepare(folder, program)
    translation.prove(folder, program)
