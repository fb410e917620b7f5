"""Emphasis, links and cross-references inside text that is otherwise literal.

The marks are private-use characters, which the reader strips from data, so nothing that a user
types can be taken for formatting.
"""

import re
from typing import cast
from urllib.parse import quote

from grilse.present.blocks import Span

_MARKED = re.compile("\ue000(emph|strong|ref|link)(?: ([!-~]+))?\ue001([^\ue000-\ue002]*)\ue002")
_ADDRESS = re.compile(r"(https?://|mailto:).+|[^:]+", re.IGNORECASE)  # never a script


def emph(text: str) -> str:
    """`text` in italics, for use in an f-string."""
    return _mark("emph", text)


def strong(text: str) -> str:
    """`text` in bold, for use in an f-string."""
    return _mark("strong", text)


def ref(name: str) -> str:
    """A link to the table or figure called `name`, which reads as its label (`Table 3`).

    Within a French sentence it has no capital (`au tableau 3`).
    """
    return _mark("ref", name)


def link(text: str, url: str) -> str:
    """`text` linked to a web address, or (in HTML only) to a path from the report's folder."""
    address = quote(url, safe="/:#?&=%@+,;()")
    return _mark(f"link {address}", text) if _ADDRESS.fullmatch(address) else text


def spans(text: str) -> list[Span]:
    """Split text at its marks."""
    runs, start = [], 0
    for mark in _MARKED.finditer(text):
        runs.append({"style": "plain", "text": text[start : mark.start()]})
        runs.append({"style": mark[1], "text": mark[3]} | ({"url": mark[2]} if mark[2] else {}))
        start = mark.end()
    runs.append({"style": "plain", "text": text[start:]})
    return [cast(Span, run) for run in runs if run["text"]]


def unmarked(text: str) -> str:
    """The words alone."""
    return _MARKED.sub(r"\3", text)


def _mark(style: str, text: str) -> str:
    return f"\ue000{style}\ue001{text}\ue002"
