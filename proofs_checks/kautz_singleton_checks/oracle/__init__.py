"""Judging another implementation: `cases/` says what to ask, `run/` asks, `explain/` reports."""
