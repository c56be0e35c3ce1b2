"""The paper's definitions and proofs, step by step, and the places where it needs a correction."""
