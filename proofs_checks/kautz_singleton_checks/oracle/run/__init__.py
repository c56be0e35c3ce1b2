"""Asking.

child    an implementation in another process; `in_process` is one in this process
replies  what either says, and how that differs from the right answer
choosing what a run asks, by the user's options; `adjusting` fits that to the implementation
judge    the run itself, which gathers `findings`; `log` does the same for replies in a file
confirm  the specification's word on each failure, before it is reported
vectors  cases that are written out, to be asked later; `stored` reads them
"""
