"""Finding a function's source, and refusing one whose names the translator could not follow."""

import ast
import inspect
from collections.abc import Iterator
from functools import cache
from types import CodeType

from .terms import Untranslatable

Definition = ast.FunctionDef | ast.Lambda
_STATEMENTS = ast.FunctionDef, ast.Return, ast.Assign, ast.AnnAssign, ast.AugAssign, ast.If, ast.For


class NoSource(Untranslatable):
    """A function was typed at a prompt, or its file has changed since."""


def refusal(node: ast.AST, why: str = "has no translation") -> Untranslatable:
    return Untranslatable(f"`{ast.unparse(node).splitlines()[0]}` {why}")


@cache
def definition_of(code: CodeType) -> Definition:
    """Return the source that compiles to this very code."""
    try:
        tree = ast.parse("".join(inspect.findsource(code)[0]))
    except (OSError, SyntaxError):
        tree = ast.parse("")
    found = [
        node
        for node in ast.walk(tree)
        if isinstance(node, Definition)
        and getattr(node, "name", "<lambda>") == code.co_name
        and [*getattr(node, "decorator_list", []), node][0].lineno == code.co_firstlineno
    ]
    if len(found) != 1 or code not in _codes(compile(tree, "", "exec", dont_inherit=True)):
        raise NoSource(f"the source of {code.co_name} cannot be found")
    return found[0]


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        yield from _codes(constant) if isinstance(constant, CodeType) else ()


@cache
def local_names(definition: Definition) -> frozenset[str]:
    """Return the names that a function assigns. Even a line that never runs makes one local."""
    for node in ast.walk(definition):
        match node:
            case ast.Yield() | ast.YieldFrom() | ast.NamedExpr():
                raise refusal(node)
            case ast.stmt() if not isinstance(node, (*_STATEMENTS, ast.Expr, ast.Pass)):
                raise refusal(node)
            case ast.Subscript(owner, _, ast.Store()) if not _is_unshared(owner, definition):
                raise refusal(node, "changes a list that may have a second name")
    return frozenset(_assigned(definition.body) if isinstance(definition.body, list) else ())


def _assigned(statements: list[ast.stmt]) -> Iterator[str]:
    for statement in statements:
        match statement:
            case ast.FunctionDef(name):
                yield name
            case ast.Assign(targets):
                yield from (name for target in targets for name in stored(target))
            case ast.AnnAssign(target) | ast.AugAssign(target):
                yield from stored(target)
            case ast.For(target, _, body, orelse):
                yield from (*stored(target), *_assigned(body + orelse))
            case ast.If(_, body, orelse):
                yield from _assigned(body + orelse)


def stored(target: ast.expr) -> list[str]:
    """Return the names that an assignment to a target gives a value."""
    return [n.id for n in ast.walk(target) if isinstance(n, ast.Name) and type(n.ctx) is ast.Store]


def _is_unshared(owner: ast.expr, definition: Definition) -> bool:
    """Say whether a name is only given new lists and indexed, until the closing `return`."""
    if not isinstance(owner, ast.Name) or isinstance(definition, ast.Lambda):
        return False
    last = definition.body[-1]
    harmless: list[ast.AST] = list(ast.walk(last)) if isinstance(last, ast.Return) else []
    for node in ast.walk(definition):
        match node:
            case ast.Subscript(name) | ast.Assign([name], ast.BinOp(ast.List(), ast.Mult())):
                harmless.append(name)
    uses = (n for n in ast.walk(definition) if owner.id in (vars(n).get("id"), vars(n).get("arg")))
    return all(use in harmless for use in uses)
