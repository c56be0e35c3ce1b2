"""Progress bars. Nothing here does anything until a command turns them on with `showing`.

A loop passes its steps through `counted`. Work that is no loop calls `advance`, which moves the
`bar` that its caller has opened, if there is one.
"""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

DELAY_SECONDS = 1
MAX_COUNTED = 10**15  # Past this a bar shows only the share done. tqdm counts in floats.

_is_showing = ContextVar("is_showing", default=False)
_listener = ContextVar[Callable[[int], object]]("listener", default=lambda _: None)


@contextmanager
def _setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


@contextmanager
def showing() -> Iterator[None]:
    """Let work that takes over a second draw a bar on standard error, if that is a terminal."""
    with _setting(_is_showing, sys.stderr.isatty()):
        yield


def counted(steps: Iterable[T], unit: str, total: int | None = None) -> Iterable[T]:
    """Pass the steps of a loop on, with a bar of their own."""
    if not _is_showing.get():
        return steps
    return _with_a_late_bar(iter(steps), unit, len(steps) if isinstance(steps, Sized) else total)


def _with_a_late_bar(steps: Iterator[T], unit: str, total: int | None) -> Iterator[T]:
    """Most loops end within the delay, and making a bar for each would slow them."""
    start = time.monotonic()
    for done, step in enumerate(steps, 1):
        yield step
        if time.monotonic() - start >= DELAY_SECONDS:
            from tqdm import tqdm

            scaled = total is None or total >= 10_000
            yield from tqdm(
                steps, total=total, initial=done, leave=False, unit=f" {unit}", unit_scale=scaled
            )
            return


@contextmanager
def bar(unit: str, total: int) -> Iterator[None]:
    """Show how many of `total` steps the block has passed to `advance`."""
    if not _is_showing.get():
        yield
        return
    from tqdm import tqdm

    if total > MAX_COUNTED:
        share = tqdm(
            total=1, bar_format="{l_bar}{bar}| {remaining}", delay=DELAY_SECONDS, leave=False
        )
        with share, listening(lambda steps: share.update(steps / total)):
            yield
    else:
        count = tqdm(
            total=total, unit=f" {unit}", unit_scale=True, delay=DELAY_SECONDS, leave=False
        )
        with count, listening(count.update):
            yield


def advance(steps: int) -> None:
    """Say that so many more steps are done."""
    _listener.get()(steps)


@contextmanager
def listening(listener: Callable[[int], object]) -> Iterator[None]:
    """Hand the block's calls of `advance` to a function."""
    with _setting(_listener, listener):
        yield


@contextmanager
def part(share: int, steps: int) -> Iterator[None]:
    """Let the block count its own `steps`, which together make `share` steps of the whole."""
    whole, done = _listener.get(), 0

    def take(more: int) -> None:
        nonlocal done
        before, done = done, done + more
        whole(share * done // steps - share * before // steps)

    with listening(take):
        yield
