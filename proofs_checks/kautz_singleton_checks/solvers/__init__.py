"""z3 and cvc5 behind one typed interface.

terms      typed formulas, written out as SMT-LIB
sets       sets whose members are unknown
translate  running the source of `spec/` on those
process    solving a formula in another process, under a wall-clock limit
worker     that other process
"""
