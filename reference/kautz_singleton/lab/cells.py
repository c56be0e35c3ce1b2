"""What one cell says: a 0 or 1, a word such as "positive", a reading, or nothing."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

NOT_A_BIT = 2

_POSITIVE = {"+", "+ve", "pos", "positive", "yes", "y", "detected", "reactive"}
_NEGATIVE = {"-", "-ve", "neg", "negative", "no", "n", "notdetected", "undetected", "nonreactive"}
_WORDS = dict.fromkeys(_POSITIVE | {"true"}, True) | dict.fromkeys(_NEGATIVE | {"false"}, False)
_BLANK = {"", "nan", "na", "n/a", "#n/a"}
_NO_AMPLIFICATION = {"undetermined", "undet", "noct", "nocq"}
_OVER_RANGE = {"ovrflw", "overflow", "over", "overrange", "#sat"}

_BIT = re.compile(r"([01])(?:[.,]0*)?(?:e[+-]?0+)?|(true)|false")
_NUMBER = re.compile(r"[+\-−]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][+\-−]?[0-9]{1,3})?")
_FLOAT = re.compile(r"[0-9]{1,18}(?:\.0{0,18}|(?:\.[0-9]{0,18})?[eE]\+?0?[0-9])")
_FAILURE = re.compile(r"nan?|null|none|inf|#[A-Z/0]+[!?]?|invalid|inconclusive", re.I)
_LONGEST_REMEMBERED = 30


class _Bits(dict[str, int]):
    """Remembers each spelling of 0 and 1, since a matrix asks about millions of cells."""

    def __missing__(self, cell: str) -> int:
        if (match := _BIT.fullmatch(cell.lower())) is None:
            return NOT_A_BIT
        value = int(match[1] == "1" or match[2] is not None)
        if len(cell) < _LONGEST_REMEMBERED:
            self[cell] = value
        return value


bit = _Bits().__getitem__  # 0, 1 or NOT_A_BIT.


def is_bit(text: str) -> bool:
    """Say whether a cell is 0 or 1, also written as 1.0 or TRUE."""
    return bit(text) != NOT_A_BIT


def is_number(text: str) -> bool:
    """Say whether a cell is a number, in any of the usual spellings."""
    return _NUMBER.fullmatch(text) is not None


def is_whole(text: str) -> bool:
    """Say whether a cell is plain digits, and few enough of them to count with."""
    return text.isascii() and text.isdigit() and len(text) <= 18


def as_whole(text: str) -> str:
    """Return 7.0 or 7.000e+00, as spreadsheets and numpy write 7, as "7", and the rest as it is."""
    if text.isdigit() or not _FLOAT.fullmatch(text):
        return text
    value = Fraction(text)
    return str(value) if value.denominator == 1 else text


def without_bound(text: str) -> str:
    """Return a reading such as ">4.0" or "<0.01" without its sign, and any other as it is."""
    return text[1:].lstrip() if text.startswith(("<", ">")) else text


def word(text: str) -> bool | None:
    """Return what a word such as "Pos" or "not detected" says, or None if it is no such word."""
    return _WORDS.get(plain(text))


def is_word(text: str) -> bool:
    """Say whether a cell is a word for positive or negative."""
    return word(text) is not None


def is_blank(text: str) -> bool:
    """Say whether a cell is empty, or says so as NaN and N/A do."""
    return plain(text) in _BLANK


def is_no_amplification(text: str) -> bool:
    """Say whether a cell is a qPCR machine's word for no Ct, such as Undetermined."""
    return plain(text) in _NO_AMPLIFICATION


def is_over_range(text: str) -> bool:
    """Say whether a cell is a plate reader's word for too strong a signal, such as OVRFLW."""
    return plain(text) in _OVER_RANGE


def is_failure(text: str) -> bool:
    """Say whether a cell stands for a result that could not be had, as #DIV/0! or Invalid do."""
    return _FAILURE.fullmatch(text) is not None


def is_result_in_words(text: str) -> bool:
    """Say whether a cell is a result that is not a number."""
    return is_word(text) or is_no_amplification(text) or is_over_range(text)


def is_result(text: str) -> bool:
    """Say whether a cell could be a result, with or without a cut-off."""
    return is_number(without_bound(text)) or is_result_in_words(text)


def has_a_digit(text: str) -> bool:
    """Say whether a text has a digit anywhere."""
    return re.search(r"\d", text) is not None


def has_a_word(text: str) -> bool:
    """Say whether there are two letters in a row, which a slip of the finger does not give."""
    return re.search(r"[^\W\d_]{2}", text) is not None


def mostly(answers: Iterable[bool]) -> bool:
    """Say whether more than half of the answers are yes."""
    listed = list(answers)
    return 2 * sum(listed) > len(listed)


@lru_cache(maxsize=256)
def plain(text: str) -> str:
    """Return a word in lower case, without its inner spaces and dashes or a final full stop."""
    return re.sub(r"(?<=\w)[\s_-]+|\.$", "", text.casefold().replace("−", "-").replace("–", "-"))
