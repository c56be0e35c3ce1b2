"""Which definitions of the reference some work reaches."""

import sys
from contextlib import contextmanager

from kautz_singleton_checks.solvers.translate import run

PACKAGE = "kautz_singleton."


@contextmanager
def watched():
    """Collect the module and top-level name of each function that is called, or translated."""
    calls, seen = set(), set()

    def note(module, qualified_name):
        if module.startswith(PACKAGE):
            calls.add((module.removeprefix(PACKAGE), qualified_name.split(".")[0]))

    def on_call(frame, event, _):
        if frame.f_code is run.__code__:
            called = frame.f_locals["called"]
            note(getattr(called, "__module__", None) or "", getattr(called, "__qualname__", ""))
        elif frame.f_code not in seen:
            seen.add(frame.f_code)
            note(frame.f_globals.get("__name__", ""), frame.f_code.co_qualname)

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield calls
    finally:
        sys.settrace(before)
