"""The public functions against the plain definitions."""
