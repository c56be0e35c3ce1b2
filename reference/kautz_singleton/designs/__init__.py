"""The public designs. Each checks its arguments, and answers for itself.

field, moduli     GF(q), checked; the default modulus, and the test of another
design            the base class, which is all that a design needs to be measured and scanned
scan              the items that have enough positive tests
levelled          the base class of the designs that have a decoder of their own
matrix, individual, kautz_singleton, recursive, prefix
                  the five kinds
random_designs    the two random matrices of Section III
pickling          pickles that name only the public API
"""
