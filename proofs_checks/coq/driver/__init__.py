"""What `make proofs` runs: build the proofs, audit them, and compare them with the Python."""
