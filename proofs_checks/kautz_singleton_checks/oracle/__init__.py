"""Judging another implementation.

cases, answers  a request, and what the reference says to it
scope           what an implementation has declared that it may be asked
suite, families which requests are made
child           an implementation in another process; `in_process` is one in this process
judge           the run itself; `shrink` and `diagnosis` explain what it finds
confirm         the specification's word on each failure, before it is reported
report, vectors what is written out
"""
