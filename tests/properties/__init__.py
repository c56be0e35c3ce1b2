"""A second reading of the paper: each test is a law, and is named for what it says.

The files follow the paper's sections and appendices. Those named `test_ours_*` go beyond it.
Variables have the paper's letters, and D is a public design. The laws are seeded, and `make laws`
draws many more cases from a fresh seed.
"""
