"""The command that shows a failure again."""

import json
import os
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress

from kautz_singleton import InputError
from kautz_singleton.basics.writing import write_text

from ..run.findings import Failure
from ..run.stored import case_to_json

LONGEST_REPLAY = 1000
SURELY = 8  # A request that fails only at times is repeated until so many failures are likely.


def replays(
    whole_run: Callable[[], list[str]], rest: Sequence[str]
) -> Callable[[Failure], list[str]]:
    """Return what gives a failure its command. It remembers each, since that may write a file."""
    made: dict[int, list[str]] = {}

    def asking_again(failure: Failure) -> list[str]:
        comes_back = failure.reproducible or failure.recurrences
        if failure.case and comes_back and "--replay" not in whole_run():
            times = 1 if failure.reproducible else SURELY * failure.retries // failure.recurrences
            cases = [*failure.earlier, *[failure.case] * times]
            with suppress(OSError, InputError):  # A full disk must not lose the report.
                text = json.dumps(list(map(case_to_json, cases)), separators=(",", ":"))
                return ["--replay", _pasteable(text)]
        return whole_run()

    def command(failure: Failure) -> list[str]:
        if id(failure) not in made:
            made[id(failure)] = ["ks-check", "impl", *asking_again(failure), *rest]
        return made[id(failure)]

    return command


def _pasteable(text: str) -> str:
    """Return some JSON, or if that is too long, the name of a temporary file that holds it."""
    if len(text) <= LONGEST_REPLAY:
        return text
    descriptor, path = tempfile.mkstemp(prefix="ks-replay-", suffix=".json")
    os.close(descriptor)
    write_text(path, text)
    return path
