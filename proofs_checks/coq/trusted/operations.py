"""Python's operators and built-in functions: for which types each is known, and as what in Coq."""

import ast
import itertools
import math
from fractions import Fraction

from .types import BOOL, FRACTION, INT, OBJECT, SET, Type, fits, of, runs_out
from .values import Refused, Value, require

T = Type("T")  # The type of the first argument's members.
SEQUENCE = of("sequence", T)
Table = dict[tuple[object, *tuple[Type, ...]], tuple[str, Type]]

TOTAL: Table = {
    ("Not", BOOL): ("~~ {}", BOOL),
    ("And", BOOL, BOOL): ("{} && {}", BOOL),
    ("Or", BOOL, BOOL): ("{} || {}", BOOL),
    ("USub", INT): ("- {}", INT),
    ("Add", INT, INT): ("{} + {}", INT),
    ("Sub", INT, INT): ("{} - {}", INT),
    ("Mult", INT, INT): ("{} * {}", INT),
    ("Eq", INT, INT): ("{} =? {}", BOOL),
    ("Lt", INT, INT): ("{} <? {}", BOOL),
    ("LtE", INT, INT): ("{} <=? {}", BOOL),
    ("Gt", INT, INT): ("{1} <? {0}", BOOL),
    ("GtE", INT, INT): ("{1} <=? {0}", BOOL),
    (int, INT): ("{}", INT),
    (max, INT, INT): ("Z.max {} {}", INT),
    (min, INT, INT): ("Z.min {} {}", INT),
    (int.bit_length, INT): ("bit_length {}", INT),
    (Fraction, INT): ("inject_Z {}", FRACTION),
    ("Add", FRACTION, FRACTION): ("Qplus {} {}", FRACTION),
    ("Sub", FRACTION, FRACTION): ("Qminus {} {}", FRACTION),
    ("Mult", FRACTION, FRACTION): ("Qmult {} {}", FRACTION),
    ("LtE", FRACTION, FRACTION): ("Qle_bool {} {}", BOOL),
    ("Gt", FRACTION, FRACTION): ("~~ Qle_bool {} {}", BOOL),
    (max, FRACTION, FRACTION): ("larger {} {}", FRACTION),
    ("numerator", FRACTION): ("Qnum (Qred {})", INT),
    ("denominator", FRACTION): ("Zpos (Qden (Qred {}))", INT),
    (math.ceil, FRACTION): ("Qceiling {}", INT),
    (frozenset, of("iterable", INT)): ("{}", SET),
    (set, of("iterable", INT)): ("{}", SET),
    (len, SET): ("set_len {}", INT),
    ("NotIn", INT, SET): ("{} \\notin {}", BOOL),
    ("LtE", SET, SET): ("set_le {} {}", BOOL),
    ("Eq", SET, SET): ("set_eq {} {}", BOOL),
    ("NotEq", OBJECT, SET): ("~~ is_the_set {} {}", BOOL),
    ("BitOr", SET, SET): ("{} ++ {}", SET),
    ("BitAnd", SET, SET): ("set_and {} {}", SET),
    ("BitXor", SET, SET): ("set_xor {} {}", SET),
    (range, INT): ("range {}", of("sequence", INT)),
    (range, INT, INT): ("range_from {} {}", of("sequence", INT)),
    (tuple, of("ordered", T)): ("{}", SEQUENCE),
    (list, of("ordered", T)): ("{}", SEQUENCE),
    (len, SEQUENCE): ("len {}", INT),
    ("In", INT, of("sequence", INT)): ("{} \\in {}", BOOL),
    ("s[:i]", SEQUENCE, INT): ("before {} {}", SEQUENCE),
    ("s[i:]", SEQUENCE, INT): ("onward {} {}", SEQUENCE),
    (reversed, SEQUENCE): ("rev {}", of("iterator", T)),
    (enumerate, SEQUENCE): ("enumerate {}", of("iterator", of("pair", INT, T))),
    (itertools.pairwise, SEQUENCE): ("pairwise {}", of("iterator", of("pair", T, T))),
    (sum, of("ordered", INT)): ("sum {}", INT),
    (sum, of("ordered", BOOL)): ("sum (map Z.b2z {})", INT),
    (any, of("iterable", BOOL)): ("has id {}", BOOL),
    (all, of("iterable", BOOL)): ("all id {}", BOOL),
}
MAY_RAISE: Table = {
    ("FloorDiv", INT, INT): ("floordiv {} {}", INT),
    ("Mod", INT, INT): ("modulo {} {}", INT),
    ("Pow", INT, INT): ("power {} {}", INT),
    (pow, INT, INT, INT): ("power_modulo {} {} {}", INT),
    (math.comb, INT, INT): ("comb {} {}", INT),
    (math.factorial, INT): ("factorial {}", INT),
    (Fraction, INT, INT): ("divide (inject_Z {}) (inject_Z {})", FRACTION),
    ("Div", FRACTION, FRACTION): ("divide {} {}", FRACTION),
    ("Pow", FRACTION, INT): ("fraction_power {} {}", FRACTION),
    ("s[i]", SEQUENCE, INT): ("item {} {}", T),
    (next, of("iterator", T)): ("ohead {}", T),
    (itertools.combinations, SEQUENCE, INT): ("combinations {} {}", of("iterator", SEQUENCE)),
}


def operation(name: object, given: list[Value], node: ast.AST) -> tuple[Value, bool]:
    """Return the first row that fits, filled in, and whether it may raise."""

    def filled(type_: Type) -> Type:
        if type_ == T and given[0].type.parts:
            return given[0].type.parts[0]
        return of(type_.kind, *map(filled, type_.parts))

    holds_iterator = any(runs_out(part) for each in given for part in each.type.parts)
    require(not holds_iterator, node, "could repeat an iterator")
    for row, (code, result) in (TOTAL | MAY_RAISE).items():
        same = row[0] == name if type(name) is str else row[0] is name
        if not same or len(row[1:]) != len(given):
            continue
        if all(fits(each.type, filled(type_)) for each, type_ in zip(given, row[1:], strict=True)):
            code = code.format(*(each.code for each in given))
            return Value(f"({code})", filled(result)), row in MAY_RAISE
    raise Refused(node, f"has no translation for ({', '.join(str(each.type) for each in given)})")
