"""Messages that are written once, when a file is read, and shown later in any language."""

from collections.abc import Sequence
from dataclasses import dataclass

from grilse._wording import formats, language


class Wording(str):
    """The English of a message. It keeps its blanks, so that `shown` can translate it."""

    message: str
    blanks: dict[str, object]


@dataclass(frozen=True)
class Listed:
    """`a, b and c`, or with another conjunction."""

    items: Sequence[object]
    conjunction: str = "and"


def _(message: str, /, **blanks: object) -> Wording:
    """A float is written as a figure, 1,995, and an int as a year, 1995."""
    with language.using("en"):
        wording = Wording(message.format(**{name: shown(each) for name, each in blanks.items()}))
    wording.message, wording.blanks = message, blanks
    return wording


def shown(text: object) -> str:
    """A `Wording`, or one of its blanks, in the current language."""
    if isinstance(text, Wording) and language.current() != "en":
        return language._(text.message, **{name: shown(each) for name, each in text.blanks.items()})
    if isinstance(text, Listed):
        return formats.listed(map(shown, text.items), text.conjunction)
    if isinstance(text, float):
        return formats.exact(text)
    if isinstance(text, str) and text and language.current() != "en":
        return language.shown(text)
    return str(text)
