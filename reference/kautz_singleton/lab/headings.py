"""The headings that are understood. Each is a pattern for `heads`."""

import re
import unicodedata
from functools import lru_cache

from ..basics.errors import InputError, shown
from .cells import is_whole
from .names import ITEM_WORDS, TEST_WORDS
from .rows import Row

_NAMING = r"s?[\W_]*(?:(?:id|no|number|name)s?|index|position)?\W*"  # "Pools", "Sample ID".
_ANY_MORE = r"(?:[\W_].*)?"  # "Ct Mean".

TESTS = rf"(?:{TEST_WORDS}){_NAMING}"
ITEMS = rf"(?:{ITEM_WORDS}){_NAMING}"
SIDES = f"{TESTS}|{ITEMS}"
NAMES = rf"{SIDES}|(?:well|pos|position|name){_NAMING}"
UNNAMED = "|index|unnamed: 0"
ROW_NUMBERS = rf"#|(?:{UNNAMED}|no|nr|id|row|rank)\.?"
NOTES = "(?:note|comment|remark|description)s?"

RESULTS = r"(?:test[\W_]*)?(?:results?|outcomes?|call|status|positive)"
NEGATIVES = rf"(?:(?:{TEST_WORDS})s?\W+)?(?:neg(?:atives?)?|not.?detected)\b.*"
USUAL_READINGS = rf"(?:c[tq]|od|value|reading|signal){_ANY_MORE}"
READINGS = rf"{USUAL_READINGS}|(?:cp|crt|od[0-9]+|abs|absorbance){_ANY_MORE}"
CT = rf"(?:c[tqp]|crt){_ANY_MORE}"
STATISTICS = r".*[\W_](?:threshold|conf|confidence|sd|std|stdev|dev|error|cv)\W*"

_LONGEST = 1000
_CYRILLIC = str.maketrans("ст", "ct")  # Some qPCR machines write the small T of Ct as т.


def heads(kind: str, heading: str) -> bool:
    """Say whether the whole of a heading is of one of the kinds above."""
    return len(heading) <= _LONGEST and re.fullmatch(kind, folded(heading)) is not None


def column_called(name: str, header: Row, flag: str, width: int = 0) -> int:
    """Return the column that the user names, by its heading or else by its position from 1."""
    exact = [j for j, heading in enumerate(header.cells) if heading == name]
    alike = [j for j, heading in enumerate(header.cells) if folded(heading) == folded(name)]
    is_a_position = is_whole(name) and 0 < int(name) <= (width or len(header.cells))
    if len(found := exact or alike or ([int(name) - 1] if is_a_position else [])) != 1:
        raise InputError(f"{flag}: {shown(name)} does not name one column")
    return found[0]


@lru_cache(maxsize=256)
def folded(heading: str) -> str:
    """Return a heading in plain lower-case letters, on one line."""
    return " ".join(unicodedata.normalize("NFKC", heading).casefold().translate(_CYRILLIC).split())
