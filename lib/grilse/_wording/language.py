"""The language in which text is written, and the catalogue that translates it.

A message is a whole sentence, caption or label in English, with named blanks:

    _("Eggs in {year} were {percent} of the requirement.", year=1996, percent="124%")
"""

import gettext
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TypeVar

from grilse._wording import french

_T = TypeVar("_T")
_LOCALE = Path(__file__).parents[1] / "present" / "locale"
_current = "en"  # not a context variable, which a kernel may reset between cells


class Message(str):
    """English that is translated when it is shown. Other text, such as a user's, never is."""


def current() -> str:
    """`en` or `fr`."""
    return _current


def speak(language: str) -> None:
    """Write everything that follows in `language`."""
    global _current
    _current = language


@contextmanager
def using(language: str) -> Iterator[None]:
    before = current()
    speak(language)
    try:
        yield
    finally:
        speak(before)


def bilingual(write: Callable[..., _T], *arguments: object) -> tuple[_T, _T]:
    """What `write(*arguments)` gives in English, and in French."""
    return using("en")(write)(*arguments), using("fr")(write)(*arguments)


def _(message: str, /, **blanks: object) -> str:
    """`message` in the current language, with its blanks filled."""
    return _filled(_catalogue(current()).gettext(message), blanks)


def plural(one: str, several: str, count: float, /, **blanks: object) -> str:
    """The form of a message that goes with `count`."""
    return _filled(_catalogue(current()).ngettext(one, several, int(count + 0.5)), blanks)


def prose(markdown: str) -> str:
    """A Markdown cell of a bundled notebook in the current language; any other as it is."""
    return _catalogue(current()).gettext(markdown) if markdown.strip() else markdown


def N_(message: str) -> Message:
    """Mark a constant, such as a table's header, for the catalogue."""
    return Message(message)


def shown(text: str) -> str:
    """A `Message` in the current language, and any other text as it is."""
    return _(text) if isinstance(text, Message) else text


def _filled(message: str, blanks: dict[str, object]) -> str:
    return french.filled(message, blanks) if current() == "fr" else message.format(**blanks)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile  # English has no use for it

    # Compiled here, so that there is no binary file to go stale.
    compiled = io.BytesIO()
    with (_LOCALE / language / "messages.po").open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file, language), use_fuzzy=False)
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
