"""Arrays as JSON, Python, numpy, MATLAB and R print them: [3 6 14], or [[1, 0], [0, 1]]."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...basics.errors import InputError
from ...basics.reading import Source
from ..rows import Row, Table, spaced_rows

# What may stand before the first bracket on its line, and after the last: M = np.array([…]);
_OPENING = re.compile(
    r"^[ \t]*(?P<name>[^\W\d][\w .]{0,80}[:=][ \t]*)?(?:[\w.]{0,20}\(){0,2}"
    r"(?P<bracket>\[)(?=\s*(?:[\[\]\d\"'+.-]|true|false|np\.))",
    re.IGNORECASE | re.MULTILINE,
)
_CLOSING = re.compile(r"(?:,\s*dtype=[\w.]+)?[),;\s]*")
_INNER_ROW = re.compile(r"\[([^\[\]]*)\]")
_MATLAB_ROW = re.compile(r"([^\s;\[\]][^;\n\]]*)")
_ENTRY = re.compile(r"\"([^\"]*)\"|'([^']*)'|np\.\w+\(([^()]*)\)|([^\s,;]+)")
_HEAD = 80_000  # The opening bracket is sought in so many characters.


class Array(NamedTuple):
    """An array in a text file."""

    table: Table  # The rows inside the brackets.
    titles: list[Row]  # The lines above them.
    name: str  # As in "name = […]".
    is_flat: bool  # Only new lines part its rows, so it may also be one long row that wraps.


def find_array(source: Source) -> Array | None:
    """Return the array that a text file ends with, if it does."""
    head = source.text().read(_HEAD).lstrip("\ufeff")
    if (opening := _OPENING.search(head)) is None or not _ends_in_a_bracket(source):
        return None
    text = source.whole_text()
    start, end = opening.start("bracket"), text.rfind("]") + 1
    body, line = text[start:end], text.count("\n", 0, start) + 1
    if not _CLOSING.fullmatch(text, end) or _INNER_ROW.sub("", body).strip("[],; \t\n\xa0"):
        return None
    if body.count("[") != body.count("]"):
        raise InputError(f"line {line}: the brackets do not pair up, so the array is not whole")
    if re.search(r"\[\s*\[\s*\[", body):
        raise InputError(f"line {line}: the array has more than two dimensions")
    titles = list(spaced_rows(text[: opening.start()].split("\n")))
    is_flat = body.count("[") == 1 and ";" not in body
    table = Table(partial(_rows_in_brackets, body, line))
    return Array(table, titles, opening["name"] or "", is_flat)


def _ends_in_a_bracket(source: Source) -> bool:
    """Look without decoding, since a large matrix with a label such as "[1]" is no array."""
    _, bracket, after = source.data[-4096:].translate(None, b"\0\x1a").rpartition(b"]")
    return bool(bracket) and _CLOSING.fullmatch(after.decode("ascii", "ignore")) is not None


def _rows_in_brackets(body: str, line: int) -> Iterator[Row]:
    found = (_INNER_ROW if body.count("[") > 1 else _MATLAB_ROW).finditer(body)
    counted = 0
    for match in found:
        line, counted = line + body.count("\n", counted, match.start()), match.start()
        entries = ["".join(groups).strip() for groups in _ENTRY.findall(match[1])]
        yield Row(line, entries or [""])  # An empty row keeps its place.
