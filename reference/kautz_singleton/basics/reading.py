"""The one place where a file is opened and its text decoded."""

import codecs
import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, cast

from .errors import InputError, LimitError, shown
from .limits import within_limit
from .writing import FilePath, checked_path

MAX_MATRIX_BYTES = 2**30
MAX_OTHER_BYTES = 2**26
MAX_UNPACKED_BYTES = 2**28

ASSUMED_ENCODING = "cp1252"
_MARKS = [  # UTF-32 comes first: its little-endian mark begins with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_OTHER_FORMATS = {  # By their first bytes.
    b"\xd0\xcf\x11\xe0": "an .xls or an encrypted workbook: save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip: unpack it with gunzip, or if it is R's, save it as CSV",
    b"BZh91AY": "compressed with bzip2: unpack it with bunzip2",
    b"\xfd7zXZ": "compressed with xz: unpack it with unxz",
    b"\x89HDF": "an HDF5 file: save the matrix as .npy or CSV",
    b"PAR1\x15": "a Parquet file: save it as CSV",
}


@dataclass(frozen=True)
class Source:
    """A file's bytes, and the encoding that the user has named, if any."""

    data: bytes
    named_encoding: str | None = None

    @cached_property
    def encoding(self) -> str:
        """Go by a byte-order mark, then by the user's word, and then by the bytes."""
        marked = next((name for mark, name in _MARKS if self.data.startswith(mark)), None)
        return marked or self.named_encoding or _guess_encoding(self.data)

    def text(self) -> io.TextIOWrapper:
        """Return the text from its start, with every line ending as a newline."""
        encoding = self.encoding
        try:
            return io.TextIOWrapper(io.BytesIO(self.data), encoding=encoding)
        except (LookupError, ValueError):
            raise InputError(f"unknown --encoding {shown(encoding)}") from None

    def whole_text(self) -> str:
        """Return all the text of a file that is no matrix."""
        within_limit("the size in bytes", len(self.data), MAX_OTHER_BYTES)
        return self.text().read().lstrip("\ufeff").rstrip("\x1a")


def _guess_encoding(data: bytes) -> str:
    head = data[:4096]
    for start, what in _OTHER_FORMATS.items():
        if head.startswith(start):
            raise InputError(f"this is {what}")
    if b"\0" in head:
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if abs(odd - even) * 4 < len(head):
            raise InputError("this is not text, a workbook or a .npy array")
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError:
        return ASSUMED_ENCODING
    return "utf-8"


def name_of(path: FilePath) -> str:
    """Return what to call a file in a message."""
    checked_path(path)
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def opened(path: FilePath, limit: int, encoding: str | None) -> Iterator[Source]:
    """Read a file, or standard input for "-", and put its name on every error from the block."""
    with _named(path):
        yield Source(_read(path, limit), encoding)


def lines_of(path: FilePath) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank as it arrives, after its number from 1."""
    with _named(path), _stream(path) as raw:
        is_buffered = isinstance(raw, io.BufferedReader)  # A second buffer would wait to be full.
        stream = cast(io.BufferedReader, raw if is_buffered else io.BufferedReader(raw))
        text = io.TextIOWrapper(stream, Source(stream.peek()).encoding, errors="replace")
        for number, line in enumerate(iter(lambda: text.readline(MAX_OTHER_BYTES + 1), ""), 1):
            if len(line) > MAX_OTHER_BYTES:
                raise LimitError(f"line {number} is past the limit of {MAX_OTHER_BYTES} characters")
            if line := line.strip().strip("\ufeff\x1a"):
                yield number, line


@contextmanager
def _named(path: FilePath) -> Iterator[None]:
    name = name_of(path)
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    except UnicodeError as error:
        raise InputError(f"{name}: {error}; --encoding names the right encoding") from None
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


@contextmanager
def library_errors(kind: str) -> Iterator[None]:
    """Report whatever a format's library raises on a damaged file as our own error."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and old headers.
            yield
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"not a readable {kind}: {cause}") from None


def _stream(path: FilePath) -> AbstractContextManager[BinaryIO]:
    return open(path, "rb") if path != "-" else nullcontext(sys.stdin.buffer)


def _read(path: FilePath, limit: int) -> bytes:
    if path != "-":
        within_limit("the size in bytes", Path(path).stat().st_size, limit)
    content = io.BytesIO()
    with _stream(path) as stream:
        while chunk := stream.read(2**20):  # A pipe does not say how long it is.
            content.write(chunk)
            if content.tell() > limit:
                raise LimitError(f"the size in bytes is past the limit of {limit}")
    return content.getvalue()
