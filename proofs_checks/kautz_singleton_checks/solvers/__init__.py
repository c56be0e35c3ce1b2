"""z3 and cvc5 behind one typed interface.

terms       typed formulas, written out as SMT-LIB
bits        bit-vectors
choices     unknown integers with few values, and Python's operations on them as tables
sets        sets whose members are unknown
operations  Python's operators and built-in functions on all those
source      finding a function's source
translate   running that source on unknowns
conjectures plain functions of unknown polynomials, and `find_counterexample`
process     solving a formula in another process, under a wall-clock limit
worker      that other process
"""
