"""Checks built on the reference: of the paper, of other implementations, and of matrices."""
