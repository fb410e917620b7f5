"""Emphasis and cross-references inside text that is otherwise literal.

The marks are private-use characters, which the reader strips from data, so nothing that a user
types can be taken for formatting.
"""

import re
from typing import cast

from grilse.present.blocks import Span

_MARKED = re.compile("\ue000(emph|strong|ref)\ue001([^\ue000-\ue002]*)\ue002")


def emph(text: str) -> str:
    """`text` in italics, for use in an f-string."""
    return _mark("emph", text)


def strong(text: str) -> str:
    """`text` in bold, for use in an f-string."""
    return _mark("strong", text)


def ref(name: str) -> str:
    """A link to the table or figure called `name`, which reads as its label (`Table 3`)."""
    return _mark("ref", name)


def spans(text: str) -> list[Span]:
    """Split text at its marks."""
    runs, start = [], 0
    for mark in _MARKED.finditer(text):
        runs += [("plain", text[start : mark.start()]), (mark[1], mark[2])]
        start = mark.end()
    runs.append(("plain", text[start:]))
    return [cast(Span, {"style": style, "text": run}) for style, run in runs if run]


def _mark(style: str, text: str) -> str:
    return f"\ue000{style}\ue001{text}\ue002"
