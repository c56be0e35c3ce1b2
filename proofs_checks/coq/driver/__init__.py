"""What `make proofs` runs: translate the Python, then build and audit the proofs."""
