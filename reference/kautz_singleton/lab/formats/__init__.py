"""The formats other than a text table. A file's content tells its format, and its name does not."""

from ...basics.reading import ASSUMED_ENCODING, Source
from .matlab import is_matlab
from .npy import is_npy
from .workbooks import is_workbook


def is_binary(source: Source) -> bool:
    """Say whether a file is in one of the formats that are not text."""
    return is_workbook(source) or is_npy(source) or is_matlab(source)


def encoding_notes(source: Source) -> list[str]:
    """Return a note if the file is text in an encoding that had to be assumed."""
    if is_binary(source) or source.named_encoding or source.encoding != ASSUMED_ENCODING:
        return []
    return ["not UTF-8, so read as Windows-1252; --encoding names another"]
