"""Statements. Each is translated with all that follows it, into the function's result."""

import ast

from .expressions import binary, condition, expression, operands, typed
from .scope import Scope, check_survivor
from .types import INT, NONE, Type, fits, in_coq, of, runs_out
from .values import Refused, Value, converted, require

Carried = dict[str, Type] | None  # In a loop's body, the variables that the next round receives.


def block(scope: Scope, body: list[ast.stmt], result: Type, carried: Carried = None) -> str:
    for at, node in enumerate(body, start=1):
        rest = body[at:] or [ast.Pass(lineno=node.lineno)]
        match node:
            case ast.Return(ast.expr() as value) if at == len(body):
                return scope.then(f"Some {typed(scope, value, result)}")
            case ast.Raise() if at == len(body):
                return scope.then("None")
            case ast.If(test, [*_, ast.Return() | ast.Raise()] as yes, []):
                if_true, if_false, choose = condition(scope, test, Scope.branch)
                first = block(if_true, yes, result)
                return scope.then(choose(first, block(if_false, rest, result, carried)))
            case ast.For(orelse=[]):
                start, after = loop(scope, node, result), scope.branch()
                return scope.then(f"{start} {block(after, rest, result, carried)})")
            case ast.Pass() | ast.Expr(ast.Constant(str())):
                pass
            case _:
                target, new = assignment(scope, node)
                scope.steps.append(f"let '{scope.bind(target, new.type)} := {new.code} in\n  ")
    if carried is None:
        require(result == NONE, body[-1], "must be followed by `return`")
        return scope.then("Some tt")
    require(carried.items() <= scope.variables.items(), body[-1], "ends a round with a new type")
    return scope.then(f"next {together(carried)}")


def assignment(scope: Scope, node: ast.stmt) -> tuple[ast.expr, Value]:
    """Return the name or names that a statement changes, and their new value."""
    match node:
        case ast.Assign([ast.Tuple() as target], ast.Tuple([_, _, *_] as parts)):
            codes, types, _ = zip(*operands(scope, parts), strict=True)
            return target, Value(f"({', '.join(codes)})", of("pair", *types))
        case ast.Assign([ast.Subscript(ast.Name() as target, index)], source):
            return target, stored(scope, target, index, expression(scope, source))
        case ast.AugAssign(ast.Subscript(ast.Name() as target, index) as place, sign, source):
            new = binary(scope, expression(scope, place), sign, expression(scope, source), node)
            return target, stored(scope, target, index, new)
        case ast.AugAssign(ast.Name() as target, sign, source):
            old = expression(scope, target)
            require(old.type.kind in ("int", "Fraction"), node, "may change a value in place")
            return target, binary(scope, old, sign, expression(scope, source), node)
        case ast.Assign([target], source) | ast.AnnAssign(target, _, ast.expr() as source):
            new = expression(scope, source)
            is_copy = isinstance(source, ast.Call) and scope.module.lookup(source.func) is list
            is_repeat = isinstance(source, ast.BinOp) and isinstance(source.left, ast.List)
            # Only these two make a list that may change, since no other name can have it.
            type_ = of("list", *new.type.parts) if is_copy or is_repeat else new.type
            return target, Value(new.code, type_)
        case ast.FunctionDef(name, ast.arguments(defaults=[]), decorator_list=[]):
            scope.capture(node.body)
            type_ = signature(scope, node)
            code = "(fun {} =>\n  {})".format(*function(scope.inner(), node, type_))
            return ast.Name(name, lineno=node.lineno), Value(code, type_)
    raise Refused(node)


def stored(scope: Scope, target: ast.Name, index: ast.expr, new: Value) -> Value:
    require(scope.variables.get(target.id) == of("list", INT), target, "is no list of our own")
    code = f"store v_{target.id} {typed(scope, index, INT)} {converted(new, INT, target)}"
    return scope.step(Value(code, of("list", INT)))


def loop(scope: Scope, node: ast.For, result: Type) -> str:
    """Return a `for` loop, open for what follows it. A variable that it creates ends with it."""
    source, inner = expression(scope, node.iter), scope.inner()
    require(fits(source.type, of("ordered", *source.type.parts)), node.iter, "has no known order")
    changed = changed_in(node)
    carried = {name: type_ for name, type_ in scope.variables.items() if name in changed}
    for type_ in carried.values():
        require(not runs_out(type_), node, "changes an iterator")
        check_survivor(type_, node)
    pattern, state = inner.bind(node.target, source.type.parts[0], new=True), together(carried)
    body = block(inner, node.body, result, carried)
    round_ = f"(fun '{pattern} '{state} next =>\n  {body})"
    return f"loop {source.code} {state} {round_} (fun '{state} =>\n"


def together(variables: dict[str, Type]) -> str:
    return f"({', '.join(f'v_{name}' for name in variables) or 'tt'})"


def changed_in(node: ast.AST) -> set[str]:
    """Return every name to which something inside gives a value, or whose list it changes."""
    names = set()
    for part in ast.walk(node):
        match part:
            case ast.Name(name, ast.Store()) | ast.Subscript(ast.Name(name), _, ast.Store()):
                names.add(name)
            case ast.FunctionDef(name) | ast.arg(name) if part is not node:
                names.add(name)
            case ast.Yield() | ast.YieldFrom():
                raise Refused(part)  # It changes a function even where it never runs.
    return names


def signature(scope: Scope, node: ast.FunctionDef, *self_: Type) -> Type:
    given = node.args
    plain = not (given.posonlyargs or given.vararg or given.kwonlyargs or given.kwarg)
    require(plain and given.args and not getattr(node, "type_params", []), node)
    hints = [*(each.annotation for each in given.args[len(self_) :]), node.returns]
    require(all(hints), node, "lacks an annotation")
    return of("function", *self_, *(scope.module.annotated(hint) for hint in hints if hint))


def function(scope: Scope, node: ast.FunctionDef, type_: Type) -> tuple[str, str]:
    """Return a function's parameters and its body."""
    binders = []
    for each, its_type in zip(node.args.args, type_.parts, strict=False):
        name = scope.bind(ast.Name(each.arg, lineno=each.lineno), its_type, new=True)
        binders.append(f"({name} : {in_coq(its_type)})")
    return " ".join(binders), block(scope, node.body, type_.parts[-1])
