"""Asking.

child      an implementation in another process; `in_process` is one in this process
replies    what either says, and how that differs from the right answer
choosing   what a run asks, by the user's options, less its `refusals`, and perhaps in `turns`
adjusting  which designs the implementation really builds
judge      the run itself, which gathers `findings`; `log` does the same for replies in a file
confirm    the specification's word on each failure, before it is reported
vectors    cases that are written out, to be asked later; `stored` reads them
"""
