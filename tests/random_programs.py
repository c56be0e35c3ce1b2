"""Small random programs, with a lean towards what a translator might get wrong."""

import re
from textwrap import indent

# The parameters: x and y are small integers, n is any integer, p a fraction, and S and T sets.
HEAD = """from fractions import Fraction
from itertools import combinations, product
from math import ceil

a = 7


def helper(u, v=2, *, w=3):
    return u * v - w


def twice(values):
    return sum(values) - sum(values)


def f(x, y, n, p, S, T):
"""

# Each capital in angle brackets stands for a line of its own list.
GRAMMAR = {
    "I": "x; y; a; b; i; 0; 1; -2; 3; 200; len(S) | <I> + <I>; <I> - <I>; <I> * <I>; <I> // <I>; "
    "<I> % <I>; <I> // -2; -<I>; <I> ** 2; len(<S>); len(<L>); len(<S>) * 200 + 100; sum(<V>); "
    "min(<V>); max(<V>); max(<I>, <I>); abs(<I>); <L>[<I>]; <I> if <B> else <I>; <I> or <I>; "
    "<I> and <I>; int(<B>); <B> + <B>; <I> ^ <I>; helper(<I>); helper(<I>, w=<I>); g(<I>); "
    "twice(<V>); (lambda i, j=1: i + j)(<I>); (lambda: <I>)(); sum(<B> for i in <V>); h[1]",
    "R": "n; p; Fraction(1, 2); 2; 0 | <R> + <R>; <R> - <R>; <R> * <R>; <R> / <R>; <R> // <R>; "
    "<R> % -3; -<R>; <R> ** 2; <R> ** -1; ceil(<R>); ceil(<R>) / 3; max(<R>, <R>); <R> * 0.1; "
    "<R> if <B> else <R>; Fraction(<I>, 3)",
    "B": "True; False; x < y; x in S; n > 1 | <I> == <I>; <I> != <I>; <I> <= <I> < <I>; "
    "<R> < <R>; <R> == <R>; <R> >= <R>; not <*>; <B> and <B>; <B> or <B>; <B> & <B>; <I> in <V>; "
    "<I> not in <V>; <S> <= <S>; <S> >= <S>; <S> < <S>; <S> == <S>; <S> != <S>; <L> == <L>; "
    "<L> < <L>; <V> == <V>; any(<V>); all(<V>); any(<B> for i in <V>); all(<B> for i in <V>); "
    "bool(<*>); isinstance(<*>, <K>); <*> is None; <R> in <V>; any(i * 2 == n for i in range(n)); "
    "all(any(<V>) for j in range(n))",
    "K": "int; bool; set; frozenset; tuple; list; Fraction; float",
    "S": "S; T; {1, 8}; frozenset() | <S> & <S>; <S>.union(<S>); <S> - <S>; <S> ^ <S>; "
    "(<S>)|(<S>); {<I>, <I>}; set(<V>); frozenset(<V>); {<I> for i in <V> if <B>}; {<*>}",
    "L": "(x, y); [y, 1]; (1, 2, 3) | (<I>, <I>); [<I>, <I>]; <L> + <L>; <L>[1:]; <L> * 2; "
    "tuple(<V>); list(<V>); sorted(<V>); [<I> for i in <V>]; [<I> for i in <V> if <B>]; "
    "(*<V>, <I>); <L> if <B> else <L>; divmod(<I>, 2); [k() for k in [lambda: i for i in <V>]]",
    "V": "S; (x, y); range(3); G | <S>; <L>; range(<I>); range(n); (<I> for i in <V>); "
    "(i + a for i in <V> if <B>); (i * j for i in <V> for j in <V>); reversed(<V>); "
    "(i - j for i, j in zip(<V>, <V>)); (i + j for i, j in enumerate(<V>)); "
    "(i * j for i, j in combinations(<V>, 2)); (i + j for i, j in product(<V>, <V>))",
    "X": "a = <I>; b = <I>; i = <I>; a, b = <I>, <I>; a += <I>; h[<I>] = <I>; h[1] += <I>; "
    "G = (i + a for i in <V>); G = <V>; g = lambda u: u + a; U = S; U -= T; U = h; U += [1]; "
    "U = h\nh[0] = <I>; b = h.pop(); return <*> | if <B>:\n <X>; "
    "if <*>:\n <X>\nelse:\n <X>; if <B>:\n return <*>; "
    "for i in <V>:\n <X>; for a in <L>:\n <X>\n <X>; def g(u):\n <X>\n return <I>",
}
# Most programs begin with these, so that they get as far as their later lines.
OPENING = ["a = 1", "b = y", "i = 2", "h = [0] * 2", "G = (x, 1)", "g = lambda u: u - a", "U = T"]


def program(rng):
    """Return the source of a module that defines f. It uses few forms, so that they meet often."""
    forms = {}
    for kind, text in GRAMMAR.items():
        leaves, _, others = (part.split("; ") for part in text.partition(" | "))
        forms[kind] = rng.sample(leaves, 3), rng.sample(others, 2) if others[1:] else leaves

    def expanded(kind, depth):
        if kind == "*" or (kind in "IRBSLV" and rng.random() < 0.03):
            kind = rng.choice("IRBBSL")

        def part(match):
            text = expanded(match[2], depth - 1)
            return f"{match[1]}({text})" if match[2] != "X" else indent(text, "    ")

        form = rng.choice(forms[kind][rng.random() < depth * 0.7])
        return re.sub(r"( ?)<([A-Z*])>", part, form.replace("\n return", "\n    return"))

    lines = [line for line in OPENING if rng.random() < 0.95]
    lines += [expanded("X", rng.choice([0, 0, 1])) for _ in range(rng.choice([0, 0, 1, 3]))]
    lines += [f"return {expanded('*', rng.choice([1, 2]))}, a, h, U"]
    return HEAD + indent("\n".join(lines), "    ") + "\n"
