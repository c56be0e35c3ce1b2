"""Expressions. Each becomes a term, after some steps in its scope that may raise."""

import ast
from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from .scope import Scope, check_survivor
from .types import BOOL, FRACTION, INT, POINT, SERVES_AS, SET, Type, fits, of
from .values import Refused, Value, constant, converted, require


def typed(scope: Scope, node: ast.expr, wanted: Type) -> str:
    match node:
        case ast.Lambda(ast.arguments([], [only], None, [], [], None, []), body):
            require(wanted.kind == "function" and len(wanted.parts) == 2, node)
            scope.capture([body])
            inner = scope.inner()
            name = inner.bind(ast.Name(only.arg, lineno=only.lineno), wanted.parts[0], new=True)
            return f"(fun {name} => {inner.then(f'Some {typed(inner, body, wanted.parts[1])}')})"
    return converted(expression(scope, node), wanted, node)


def expression(scope: Scope, node: ast.expr, at_once: bool = False) -> Value:
    match node:
        case ast.Constant(value):
            return constant(value, node)
        case ast.Name(name) if name in scope.variables:
            return scope.read(node, at_once)
        case ast.Name():
            return scope.module.translated(node)
        case ast.Attribute(owner, "numerator" | "denominator" as part):
            return scope.apply(part, [expression(scope, owner)], node)
        case ast.Attribute(owner):
            return scope.step(*scope.module.member(expression(scope, owner), node))
        case ast.Subscript(owner, ast.Slice(None, ast.expr() as index, None)):
            return scope.apply("s[:i]", operands(scope, [owner, index], at_once=True), node)
        case ast.Subscript(owner, ast.Slice(ast.expr() as index, None, None)):
            return scope.apply("s[i:]", operands(scope, [owner, index], at_once=True), node)
        case ast.Subscript(owner, index):
            return scope.apply("s[i]", operands(scope, [owner, index], at_once=True), node)
        case ast.BinOp(ast.List([only]), ast.Mult(), times):
            code = f"(repeated {typed(scope, only, INT)} {typed(scope, times, INT)})"
            return Value(code, of("sequence", INT))
        case ast.UnaryOp(sign, operand):
            return scope.apply(type(sign).__name__, [expression(scope, operand)], node)
        case ast.BinOp(left, sign, right) | ast.BoolOp(sign, [left, right]):
            return binary(scope, expression(scope, left), sign, expression(scope, right), node)
        case ast.Compare(left, signs, others):
            values = operands(scope, [left, *others])
            links = [binary(scope, values[i], x, values[i + 1], node) for i, x in enumerate(signs)]
            return reduce(lambda a, b: scope.apply("And", [a, b], node), links)
        case ast.IfExp(test, yes, no):
            if_true, if_false, choose = condition(scope, test, Scope.inner)
            first = expression(if_true, yes)
            second = f"Some {typed(if_false, no, first.type)}"
            code = choose(if_true.then(f"Some {first.code}"), if_false.then(second))
            return scope.step(Value(code, first.type))
        case ast.List([head, ast.Starred(tail)]):
            first = expression(scope, head)
            type_ = of("sequence", first.type)
            return Value(f"({first.code} :: {typed(scope, tail, type_)})", type_)
        case ast.Set([only]):
            return Value(f"[:: {typed(scope, only, INT)}]", SET)
        case ast.List([_, *_] as members) | ast.Tuple([_, *_] as members):
            codes, types, _ = zip(*operands(scope, members), strict=True)
            if len(set(types)) == 1:
                return Value(f"[:: {'; '.join(codes)}]", of("sequence", types[0]))
            require(len(types) == 2, node)
            return Value(f"({', '.join(codes)})", of("pair", *types))
        case ast.GeneratorExp(element, loops):
            # Only the first loop's source is evaluated at once.
            scope.capture([element, *loops[0].ifs, *loops[1:]])
            return scope.step(comprehension(scope, element, loops, node))
        case ast.ListComp(element, loops):
            return scope.apply(list, [scope.step(comprehension(scope, element, loops, node))], node)
        case ast.SetComp(element, loops):
            return scope.apply(set, [scope.step(comprehension(scope, element, loops, node))], node)
        case ast.Call():
            return call(scope, node)
    raise Refused(node)


def operands(scope: Scope, nodes: list[ast.expr], at_once: bool = False) -> list[Value]:
    return [expression(scope, node, at_once) for node in nodes]


def binary(scope: Scope, left: Value, sign: ast.AST, right: Value, node: ast.AST) -> Value:
    given = [left, right]
    if {left.type, right.type} == {INT, FRACTION} and not isinstance(sign, ast.Pow):
        given = [scope.apply(Fraction, [x], node) if x.type == INT else x for x in given]
    return scope.apply(type(sign).__name__, given, node)


def condition(
    scope: Scope, test: ast.expr, fork: Callable[[Scope], Scope]
) -> tuple[Scope, Scope, Callable[[str, str], str]]:
    """Return the scopes of two branches, and what joins their code. A test may narrow a type."""
    match test:
        case ast.Compare(ast.Name(x), [ast.Eq()], [other]) if scope.variables.get(x) == POINT:
            require(scope.module.lookup(other) == "inf", test)
            arms, yes, no = f"match v_{x} with None => {{}} | Some v_{x} => {{}} end", POINT, INT
        case ast.Call(f, [ast.Name(x), class_], []) if scope.module.lookup(f) is isinstance:
            yes, no = scope.module.annotated(class_), SET
            is_ours = scope.module.is_ours(scope.module.lookup(class_))
            require(is_ours and scope.variables.get(x) == of("union", no, yes), test)
            arms = f"match v_{x} with inr v_{x} => {{}} | inl v_{x} =>\n  {{}} end"
        case _:
            arms = f"(if {typed(scope, test, BOOL)} then {{}} else\n  {{}})"
            return fork(scope), fork(scope), arms.format
    if_true, if_false = fork(scope), fork(scope)
    if_true.variables[x], if_false.variables[x] = yes, no
    return if_true, if_false, f"({arms})".format


def comprehension(
    scope: Scope, element: ast.expr, loops: list[ast.comprehension], node: ast.expr
) -> Value:
    if not loops:
        value = expression(scope, element)
        check_survivor(value.type, node)
        return Value(f"Some [:: {value.code}]", of("iterator", value.type))
    first, *later = loops
    source, inner = expression(scope, first.iter), scope.inner()
    require(source.type.kind in SERVES_AS and not first.is_async and len(first.ifs) <= 1, node)
    pattern = inner.bind(first.target, source.type.parts[0], new=True)
    tests, body = [typed(inner, test, BOOL) for test in first.ifs], inner.branch()
    members = comprehension(body, element, later, node)
    code = body.then(members.code)
    if tests:
        code = f"if {tests[0]} then {code} else Some [::]"
    kind = members.type.kind if fits(source.type, of("ordered", *source.type.parts)) else "iterable"
    code = f"each (fun '{pattern} => {inner.then(code)}) {source.code}"
    return Value(code, of(kind, *members.type.parts))


def call(scope: Scope, node: ast.Call) -> Value:
    known = scope.module.lookup(node.func)
    match node:
        case ast.Call(_, [ast.Constant(str(decimal))], []) if known is Fraction:
            return constant(Fraction(decimal), node)
        case ast.Call(ast.Attribute(owner, "bit_length"), [], []):
            return scope.apply(int.bit_length, [expression(scope, owner)], node)
        case ast.Call(_, given, []) if callable(known) and not scope.module.is_ours(known):
            return scope.apply(known, operands(scope, given, known in (len, tuple, list)), node)
    called = expression(scope, node.func)
    require(called.type.kind == "function", node)
    *types, result = called.type.parts
    parameters = called.parameters or dict.fromkeys(map(str, range(len(types))))
    named = {str(each.arg): each.value for each in node.keywords if each.arg}
    passed = dict(zip(parameters, node.args, strict=False)) | named
    each_once = len(passed) == len(node.args) + len(node.keywords)
    require(each_once and passed.keys() <= parameters.keys(), node, "has the wrong arguments")
    codes = [called.code]
    for (name, default), type_ in zip(parameters.items(), types, strict=True):
        require(name in passed or default, node, "lacks an argument")
        codes.append(typed(scope, passed[name], type_) if name in passed else str(default))
    return scope.step(Value(" ".join(codes), result))
