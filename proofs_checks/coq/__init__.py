"""The proofs in Coq, and the Python that feeds and audits them. None of it is installed."""
