"""Asking.

child    an implementation in another process; `in_process` is one in this process
replies  what either says, and how that differs from the right answer
judge    the run itself, which gathers `findings`
confirm  the specification's word on each failure, before it is reported
vectors  cases that are stored, to be asked later
"""
