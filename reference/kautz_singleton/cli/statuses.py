"""How a command ends. Status 1 is a verdict, so nothing else may end with it."""

import io
import os
import signal
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import click

from ..basics.errors import InputError

REFUSED, OUR_FAULT, INTERRUPTED, PIPE_CLOSED = 2, 3, 130, 141
STOPS = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)
]


@contextmanager
def exit_statuses() -> Iterator[None]:
    """Turn whatever ends the block into a message and a status."""
    _make_failures_raise()
    # Each of these unwinds like Ctrl-C, which ends our children. One that nohup ignores stays so.
    heeded = [stop for stop in STOPS if signal.getsignal(stop) != signal.SIG_IGN]
    previous = {stop: signal.signal(stop, signal.default_int_handler) for stop in heeded}
    try:
        yield
    except click.exceptions.Exit:
        raise
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
        end(error.exit_code)
    except InputError as error:
        end(REFUSED, f"Error: {error}")
    except KeyboardInterrupt:
        end(INTERRUPTED, "Interrupted.")
    except BrokenPipeError:
        end(PIPE_CLOSED)
    except OSError as error:
        about = f"{error.filename}: " if error.filename else "input or output failed: "
        end(REFUSED, f"Error: {about}{error.strerror or error}")
    except MemoryError:
        end(REFUSED, "Error: there is not enough memory")
    except Exception:
        end(OUR_FAULT, f"{traceback.format_exc()}Error: this is a bug in kautz-singleton")
    finally:
        for stop, handler in previous.items():
            signal.signal(stop, handler)


def _make_failures_raise() -> None:
    """Python drops what is written to a closed output, and the rest of a short unbuffered write."""
    # Opened the wrong way round, the first two fail once they are used.
    stand_ins = [
        ("stdin", os.O_WRONLY, "r"),
        ("stdout", os.O_RDONLY, "w"),
        ("stderr", os.O_WRONLY, "w"),
    ]
    for name, flags, mode in stand_ins:
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, flags), mode))
    if isinstance(getattr(sys.stdout, "buffer", None), io.FileIO):
        sys.stdout = os.fdopen(
            sys.stdout.fileno(), "w", encoding=sys.stdout.encoding, closefd=False
        )


def end(status: int, message: str | None = None) -> NoReturn:
    """Exit with this status, even if neither output can be written."""
    with suppress(OSError):
        if message is not None:
            click.echo(message, err=True)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it exits, and change the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    raise SystemExit(status)
