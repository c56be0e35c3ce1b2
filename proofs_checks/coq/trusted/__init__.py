"""What a sceptic must read. Coq's kernel checks everything else.

    Statements.v    what is proved
    Python.v        the meaning of Python's operations
    types, values   how Coq holds a value of each type
    operations      which operation of Python.v each operator and built-in function is
    scope           the variables, and the rules that let a variable stand for its value
    expressions, blocks, sources, program     the translator, which writes Spec.v

The translator's promise: if `py_f` gives `Some v`, then `f` returns v on the same arguments.
`None` promises nothing. So Coq may evaluate what Python would skip or put off, since that can only
turn a `Some` into a `None`. Whatever the translator does not know, it refuses.

It assumes arguments of exactly the annotated types, and pure if they are functions; no limit on
time, memory, the stack or a sequence's length; and that nobody patches a module, class or function.
"""
