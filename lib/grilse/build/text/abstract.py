"""An author's sentences on page one, which holds only paragraphs with italics and bold."""

import json
from collections.abc import Iterator
from typing import Any

from grilse.build.export.markdown import pandoc
from grilse.build.text.sections import Section
from grilse.errors import InputError

_STYLES = {"Emph": "emph", "Strong": "strong"}
_QUOTES = {"SingleQuote": "‘’", "DoubleQuote": "“”"}
_Node = dict[str, Any]


def extend(passage: dict[str, Any], section: Section) -> None:
    """Add each paragraph, or item of a list, to a summary block's passage."""
    document = json.loads(pandoc(section.markdown, "--from", "gfm+smart", "--to", "json"))
    try:
        passage["paragraphs"] += list(_paragraphs(document["blocks"]))
    except ValueError:
        raise InputError(
            f"{section.origin}: The first page takes only paragraphs and bullets, with italics "
            "and bold. Put the rest under another heading."
        ) from None


def _paragraphs(blocks: list[_Node]) -> Iterator[list[dict[str, str]]]:
    for block in blocks:
        if block["t"] in ("Para", "Plain"):
            yield list(_spans(block["c"], "plain"))
        elif block["t"] == "BulletList":
            yield from _paragraphs([inner for item in block["c"] for inner in item])
        elif not (block["t"] == "RawBlock" and block["c"][1].startswith("<!--")):
            raise ValueError(block["t"])


def _spans(inlines: list[_Node], style: str) -> Iterator[dict[str, str]]:
    for inline in inlines:
        if inline["t"] in _STYLES:
            yield from _spans(inline["c"], _STYLES[inline["t"]])
        elif inline["t"] == "Quoted":
            opening, closing = ({"t": "Str", "c": mark} for mark in _QUOTES[inline["c"][0]["t"]])
            yield from _spans([opening, *inline["c"][1], closing], style)
        elif inline["t"] in ("Str", "Space", "SoftBreak", "LineBreak"):
            yield {"style": style, "text": inline.get("c", " ")}
        else:
            raise ValueError(inline["t"])
