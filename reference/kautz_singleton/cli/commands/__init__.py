"""One module for each command of `ks-ref`, which offers it as `command`."""

SUMMARIES = {
    "design": "Write a Kautz-Singleton design.",
    "matrix": "Write a design's 0/1 matrix.",
    "measure": "Print the positive tests for some defectives.",
    "decode": "Find the defectives from the tests' outcomes.",
    "analyze": "Compute a design's probability of error.",
    "plan": "Choose the smallest design that meets an error target.",
    "serve": "Speak the protocol on standard input and output.",
}
