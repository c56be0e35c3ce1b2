"""The public functions. Each checks its arguments and limits, and then calls the folders above.

measuring        random defectives, and the outcome that they give
decoders         the paper's two decoders
other_decoders   the three of `extensions/decoders.py`
decoder_table    all five by name, for the command, the server and the oracle
disjunctness     covering, by enumeration
theorems         the parameters and bounds of Theorems 1 and 2
"""
