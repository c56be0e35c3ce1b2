"""From Python's own objects to their source, and from annotations to types."""

import ast
import inspect
import sys
from collections import abc
from collections.abc import Callable
from fractions import Fraction
from types import UnionType
from typing import Any, Literal, get_args, get_origin

from .types import BOOL, FRACTION, INT, NONE, OBJECT, POINT, SET, Type, of
from .values import Refused, require

SIMPLE: dict[object, Type] = {int: INT, bool: BOOL, Fraction: FRACTION, None: NONE, object: OBJECT}
SIMPLE |= {abc.Set[int]: SET, frozenset[int]: SET, int | Literal["inf"]: POINT}
KINDS: dict[object, str] = {abc.Sequence: "sequence", list: "sequence", tuple: "sequence"}
KINDS |= {abc.Iterator: "iterator", abc.Iterable: "iterable"}


def type_of(hint: Any, record: Callable[[Any], Type]) -> Type:
    """Return an annotation's type. What is left must be a class, and goes to `record`."""
    origin, parts = get_origin(hint), get_args(hint)
    if origin is abc.Callable and isinstance(parts[0], list):
        return of("function", *(type_of(part, record) for part in (*parts[0], parts[1])))
    if origin in (tuple, UnionType) and len(parts) == 2 and ... not in parts and hint not in SIMPLE:
        return of("pair" if origin is tuple else "union", *(type_of(x, record) for x in parts))
    if origin in KINDS and parts[1:] == ((...,) if origin is tuple else ()):
        return of(KINDS[origin], type_of(parts[0], record))
    return SIMPLE.get(hint) or record(hint)


def origin(thing: Any) -> tuple[str, str]:
    """Return where a function or a class is written. `wraps` forges a function's own names."""
    if inspect.isclass(thing):
        return thing.__module__, thing.__qualname__
    return thing.__globals__["__name__"], thing.__code__.co_qualname


def source(module: str, path: str) -> ast.FunctionDef | ast.ClassDef:
    """Return the definition of `f`, `C` or `C.method`, in a module that does nothing but define."""
    found: Any = ast.parse(inspect.getsource(sys.modules[module]))
    for part in ast.walk(found):  # These could bind a name unseen.
        require(not isinstance(part, ast.Global | ast.NamedExpr), part)
    for name in path.split("."):
        holder, found = found, definitions(found.body).get(name)
        require(isinstance(found, ast.FunctionDef | ast.ClassDef), holder, f"defines no {path}")
    return found  # type: ignore[no-any-return]


def definitions(body: list[ast.stmt]) -> dict[str, ast.stmt]:
    found: dict[str, ast.stmt] = {}
    for node in body:
        match node:
            case ast.Import(imported) | ast.ImportFrom(names=imported) if imported[0].name != "*":
                names = [each.asname or each.name.split(".")[0] for each in imported]
            case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Assign([ast.Name(name)]):
                names = [name]
            case ast.AnnAssign(ast.Name(name), simple=1):
                names = [name]
            case ast.Expr(ast.Constant(str())):
                names = []
            case _:
                raise Refused(node, "is no definition")
        for name in names:
            require(name not in found, node, "is a second definition")
            require(name == "__post_init__" or name[:2] != "__", node, "has a special name")
            found[name] = node
    return found
