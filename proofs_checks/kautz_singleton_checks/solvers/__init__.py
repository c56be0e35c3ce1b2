"""z3 and cvc5 behind one typed interface.

terms    typed formulas, written out as SMT-LIB
process  solving that text in another process, under a wall-clock limit
worker   that other process
"""
