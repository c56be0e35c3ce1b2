"""One module for each command of `ks-check`, which offers it as `command`."""

SUMMARIES = {
    "impl": "Judge another implementation against the reference.",
    "log": "Check the results in a log against the reference.",
    "vectors": "Write the static test vectors.",
    "claims": "Check the paper's proofs by machine.",
    "simulate": "Measure a design's rate of exact recovery.",
    "compare": "Size and run the schemes of the paper's Table I.",
    "figures": "Draw the paper's experiments.",
    "matrix": "Audit any 0/1 matrix.",
}
