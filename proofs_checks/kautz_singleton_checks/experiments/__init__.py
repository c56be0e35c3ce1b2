"""Simulations.

kernels, engine  measuring and decoding 64 trials in each machine word
simulation       many trials or every defective set, in independent chunks
comparisons      the numbers behind the figures
figures          drawing them
"""
