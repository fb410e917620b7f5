"""Normalising text, so that different ways of typing it compare equal."""

import re
import unicodedata

_INVISIBLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ud800-\uf8ff"
    "\ufdd0-\ufdef\ufeff\ufffe\uffff\U000f0000-\U0010ffff]"
)
_ACCENTS = re.compile("[\u0300-\u036f]")
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_FOOTNOTE_MARKS = re.compile(rf"(?!(?<=\bm)²|(?<=km)²)(?: ?[*†‡§{SUPERSCRIPTS}],?)+$")
_NUMBER = re.compile(rf"\(?[-−]?(?:\d[\d ,.]*|\.\d+)(?:[eE][-+]?\d+)?\)?[*{SUPERSCRIPTS}]*")
_LIGATURES = str.maketrans({"œ": "oe", "æ": "ae"})


def clean(text: str) -> str:
    """One line of `text` with single spaces, and no control or private-use characters."""
    visible = _INVISIBLE.sub("", " ".join(text.split()))
    return unicodedata.normalize("NFC", " ".join(visible.split()))


def fold(text: str) -> str:
    """`text` without case or accents."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold()).translate(_LIGATURES)


def words(text: str) -> list[str]:
    """The folded words and numbers in `text`."""
    return re.findall(r"[^\W_]+", fold(text))


def spaced(text: str) -> str:
    """`DailyCounts2024` as three words."""
    return re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", text)


def unmarked(text: str) -> str:
    """A name or a header without the footnote marks at its end."""
    return _FOOTNOTE_MARKS.sub("", text) if len(text) < 200 else text


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def squash(text: str) -> str:
    """Letters and digits only, in lower case: how headers, names and choices are compared."""
    return "".join(words(text)) or text


def as_text(cell: object) -> str:
    """A cell as it was typed: a workbook's 1995.0 is 1995."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quote(cell: object) -> str:
    """A cell as a message shows it."""
    text = as_text(cell)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def either(names: list[str]) -> str:
    """`a, b or c`."""
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
