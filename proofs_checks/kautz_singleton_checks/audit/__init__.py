"""Auditing any 0/1 matrix: its overlaps, how disjunct it is, and which design it is."""
