"""Messages that are written once, when a file is read, and shown later in any language."""

from collections.abc import Sequence
from dataclasses import dataclass

from grilse import _language


class Wording(str):
    """The English of a message, which remembers how to say itself in the current language."""

    message: str
    blanks: dict[str, object]


@dataclass(frozen=True)
class Listed:
    """`a, b and c`, or with `or`."""

    items: Sequence[object]
    style: str = "standard"


def _(message: str, /, **blanks: object) -> Wording:
    """A float is written as a figure, 1,995, and an int as a year, 1995."""
    wording = Wording(message.format(**{name: _english(each) for name, each in blanks.items()}))
    wording.message, wording.blanks = message, blanks
    return wording


def shown(text: object) -> str:
    if _language.current() == "en":
        return _english(text)
    from babel import lists, numbers  # English has no use for it

    if isinstance(text, Wording):
        blanks = {name: shown(each) for name, each in text.blanks.items()}
        return _language._(text.message, **blanks)
    if isinstance(text, Listed):
        items = [*map(shown, text.items)]
        return lists.format_list(items, text.style, _language.current())  # type: ignore[arg-type]
    if isinstance(text, float):
        figure = f"{text:.10g}"
        return numbers.format_decimal(figure, None, _language.current(), decimal_quantization=False)
    return _language.shown(text) if isinstance(text, str) and text else str(text)


def _english(blank: object) -> str:
    if isinstance(blank, Listed):
        joint = " or " if blank.style == "or" else " and "
        items = [*map(_english, blank.items)]
        return joint.join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
    return f"{blank:,.10g}" if isinstance(blank, float) else str(blank)
