"""Arrays as JSON, Python, numpy, MATLAB and R print them: [3 6 14], or [[1, 0], [0, 1]]."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..api.inputs import InputError
from .rows import Row, Table, trimmed
from .source import Source
from .table import SEARCHED_LINES, words

# What may stand before the first bracket on its line, and after the last: M = np.array([…]);
_OPENING = re.compile(
    r"^[ \t]*(?P<name>[^\W\d][\w .]{0,80}[:=][ \t]*)?(?:[\w.]{0,20}\(){0,2}"
    r"(?P<bracket>\[)(?=\s*(?:[\[\]\d\"'+.-]|true|false|np\.))",
    re.IGNORECASE | re.MULTILINE,
)
_CLOSING = re.compile(r"(?:,\s*dtype=[\w.]+)?[),;\s]*")
_INNER_ROW = re.compile(r"\[([^\[\]]*)\]")
_ENTRY = re.compile(r"\"([^\"]*)\"|'([^']*)'|np\.\w+\(([^()]*)\)|([^\s,;]+)")
_HEAD = 8 * SEARCHED_LINES  # Characters.


class Array(NamedTuple):
    """The rows inside the brackets, the rows above them, and the name in "name = […]"."""

    table: Table
    titles: list[Row]
    name: str


def find_array(source: Source, lines_are_rows: bool) -> Array | None:
    """Return the array that a text file ends with, if it does.

    Inside single brackets, a new line starts a row of a matrix, but only wraps a long list.
    """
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
    above = text[: opening.start()].split("\n")
    titles = list(trimmed(enumerate(map(words, above), 1)))
    return Array(
        Table(partial(_bracketed_rows, body, line, lines_are_rows)), titles, opening["name"] or ""
    )


def _ends_in_a_bracket(source: Source) -> bool:
    """Look without decoding, since a large matrix with a label such as "[1]" is no array."""
    _, bracket, after = source.data[-4096:].translate(None, b"\0\x1a").rpartition(b"]")
    return bool(bracket) and _CLOSING.fullmatch(after.decode("ascii", "ignore")) is not None


def _bracketed_rows(body: str, line: int, lines_are_rows: bool) -> Iterator[Row]:
    if body.count("[") > 1:
        found = _INNER_ROW.finditer(body)
    else:
        row = r"([^\s;\[\]][^;\n\]]*)" if lines_are_rows else r"([^\s;\[\]][^;\]]*)"
        found = re.finditer(row, body)
    counted = 0
    for match in found:
        line, counted = line + body.count("\n", counted, match.start()), match.start()
        yield Row(line, _entries(match[1]) or [""])  # An empty row keeps its place.


def _entries(text: str) -> list[str]:
    return ["".join(groups).strip() for groups in _ENTRY.findall(text)]
