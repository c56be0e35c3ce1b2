"""Matrix Market files.

scipy's reader trusts its input: it fills a short file with zeros, misreads an index such as 1.0,
and may crash on surplus values. So every line is checked, and counted, before it sees them.
"""

import io
import re

from ...basics.errors import InputError, shown
from ...basics.limits import within_limit
from ...basics.reading import Source, library_errors
from ...designs.design import MAX_CELLS
from ...fast.columns import Bits
from .npy import as_bits

_VALUE = {
    "pattern": [],
    "integer": [rb"[+-]?[0-9]+(?:\.0*)?"],
    "real": [rb"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"],
}
_VALUE |= {"unsigned-integer": _VALUE["integer"], "double": _VALUE["real"]}


def is_market(source: Source) -> bool:
    """Say whether a text file starts with the format's banner."""
    return source.text().read(99).lstrip().lower().startswith("%%matrix")


def read_market(source: Source) -> Bits:
    """Return the matrix in a Matrix Market file."""
    from scipy import io as scipy_io

    text = (source.text().read().strip() + "\n").encode()
    with library_errors("Matrix Market file"):
        rows, columns, entries, layout, field, symmetry = scipy_io.mminfo(io.BytesIO(text))
        within_limit("the number of cells in the matrix", rows * columns, MAX_CELLS)
        if not rows * columns or (symmetry != "general" and rows != columns):
            raise InputError(f"a {symmetry} matrix cannot be {rows} by {columns}")
        if layout == "array" and symmetry != "general":  # Only a triangle is stored.
            entries = rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2
        if (found := _count_entries(text, layout, field)) != entries:
            fault = f"{'short' if found < entries else 'long'}: it has {found} entries"
            raise InputError(f"the Matrix Market file is too {fault}, not {entries}")
        return as_bits(scipy_io.mmread(io.BytesIO(text), spmatrix=False))


def _count_entries(text: bytes, layout: str, field: str) -> int:
    """Count the lines below the line of sizes, each of which must be one whole entry."""
    if field not in _VALUE:
        raise InputError(f"a matrix of 0s and 1s is not {field}")
    parts = [rb"[0-9]+", rb"[0-9]+", *_VALUE[field]] if layout == "coordinate" else _VALUE[field]
    entry = re.compile(rb"\s+".join(parts))
    stripped = map(bytes.strip, io.BytesIO(text))
    lines = (line for line in stripped if line and not line.startswith(b"%"))
    next(lines)  # The sizes.
    count = 0
    for line in lines:
        count += 1
        if not entry.fullmatch(line):
            raise InputError(
                f"entry {count} of this {field} matrix is {shown(line.decode())}, and must be "
                f"a line of {len(parts)} numbers, with any indices as plain digits"
            )
    return count
