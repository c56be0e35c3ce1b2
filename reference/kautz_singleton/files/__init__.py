"""Designs, matrices and outcomes on disk."""
