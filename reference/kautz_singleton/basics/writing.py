"""Writing a file so that it is either whole or untouched."""

import io
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, cast

from .errors import InputError, shown

FilePath = str | os.PathLike[str]

MOST_LINKS = 40


@contextmanager
def atomic_write(path: FilePath) -> Iterator[BinaryIO]:
    """Open a temporary file that replaces `path` once the block has ended without an error."""
    try:
        with _opened(checked_path(path)) as stream:
            yield cast(BinaryIO, watched := _Watched(stream))
            if watched.failure is not None:
                raise watched.failure
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def checked_path(path: FilePath) -> Path:
    """Return an argument that must be the name of a file."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"expected the name of a file, not {shown(path)}")
    return Path(path)


class _Watched(io.RawIOBase):
    """A stream that a library can neither go round, as numpy would, nor hide a failure of."""

    def __init__(self, stream: BinaryIO) -> None:
        self.stream = stream
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if self.failure is None:
            try:
                self.stream.write(data)
            except OSError as error:
                self.failure = error  # Raised through scipy's C++, it can end the process.
        return len(memoryview(data).cast("B"))


@contextmanager
def _opened(path: Path) -> Iterator[BinaryIO]:
    """Only an ordinary file is replaced. Anything else is written to as it stands."""
    if (descriptor := _own_descriptor(path)) is not None:
        opened = open(descriptor, "wb", closefd=False)  # noqa: SIM115
    elif path.exists() and not path.is_file():
        opened = path.open("wb")
    else:
        with _replacing(Path(os.path.realpath(path))) as stream:
            yield stream
        return
    with opened:
        yield opened


def _own_descriptor(path: Path) -> int | None:
    """Return 1 for /dev/stdout, and so on. Opening that anew would erase a file behind it."""
    for _ in range(MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) == os.path.realpath("/dev/fd"):
            return int(path.name) if path.exists() else None
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    # Renaming ignores a file's own permissions, and so does root.
    if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise OSError("it is read-only")
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_write(path) as stream:
        stream.write(text.encode())


def make_folder(path: str) -> Path:
    """Return a folder to write into, which is created if need be."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot create the folder {path}: {error.strerror}") from None
    return Path(path)
