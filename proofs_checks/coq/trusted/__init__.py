"""What a sceptic must read: Statements.v, then Python.v, then the translator that writes Spec.v.
Its modules, in order: types, values, operations, scope, expressions, blocks, sources and program.

The translator's promise: if `py_f` gives `Some v`, then `f` returns v on the same arguments.
`None` promises nothing. So Coq may evaluate what Python would skip or put off, since that can only
turn a `Some` into a `None`. Whatever the translator does not know, it refuses.

It assumes arguments of exactly the annotated types, where functions are pure and no iterator is
given twice; no MemoryError, RecursionError or OverflowError; and that nobody patches our code.
"""
