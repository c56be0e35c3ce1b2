"""What several claims share: brute force, and unknowns for the solver."""
