"""What joins the report's own blocks, which have only italics and bold: abstract and references."""

import json
from collections.abc import Iterator
from html import escape
from typing import Any

import nbformat

from grilse._wording.language import _
from grilse.build.export.markdown import pandoc
from grilse.build.text.outline import MIME, Cell, block_of
from grilse.build.text.sections import Section, key
from grilse.errors import InputError

_STYLES = {"Emph": "emph", "Strong": "strong"}
_QUOTES = {"SingleQuote": "‘’", "DoubleQuote": "“”"}
_Node = dict[str, Any]


def extend_abstract(passage: dict[str, Any], section: Section) -> None:
    """Add each paragraph, or item of a list, to a summary block's passage."""
    document = json.loads(pandoc(section.markdown, "--from", "gfm+smart", "--to", "json"))
    try:
        passage["paragraphs"] += list(_paragraphs(document["blocks"]))
    except ValueError:
        raise InputError(
            f"{section.origin}: The first page takes only paragraphs and bullets, with italics "
            "and bold. Put the rest under another heading."
        ) from None


def add_references(cells: list[Cell], works: list[_Node]) -> None:
    """Sort the works among the report's references, but for those that it already has."""
    outputs, start, end = _references(cells)
    listed = outputs[start:end]
    for work in works:
        block = {"kind": "paragraph", "spans": list(_spans(work["inlines"], "plain"))}
        if not any(_is_same(work, _text(block), _text(block_of(each))) for each in listed):
            listed.append(_output(block, f"<p>{escape(_text(block))}</p>"))
    outputs[start:end] = sorted(listed, key=lambda each: _sort_key(_text(block_of(each))))


def _references(cells: list[Cell]) -> tuple[list[_Node], int, int]:
    """The outputs that they are among, and from where to where. A report with none gains them."""
    for outputs in (cell.get("outputs", []) for cell in cells):
        marks = [block_of(output).get("closing") for output in outputs]
        if "provenance" in marks:
            end = marks.index("provenance")
            if "references" in marks:
                return outputs, marks.index("references") + 1, end
            title = _("References")
            heading = {"kind": "heading", "level": 2, "text": title, "closing": "references"}
            outputs.insert(end, _output(heading, f"<h2>{title}</h2>"))
            return outputs, end + 1, end + 1
    raise InputError(
        "To list the works that its text cites, end the notebook with report.finish()."
    )


def _is_same(work: _Node, text: str, listed: str) -> bool:
    """Whether they have the same first author, year and title."""
    same_author = key(text.partition(",")[0]) == key(listed.partition(",")[0])
    return same_author and bool(work["title"]) and key(work["year"] + work["title"]) in key(listed)


def _sort_key(text: str) -> list[str]:
    return [key(word) for word in text.split()]


def _text(block: _Node) -> str:
    return "".join(span["text"] for span in block.get("spans", []))


def _output(block: _Node, html: str) -> _Node:
    data = {MIME: block, "text/html": html}
    return nbformat.from_dict({"output_type": "display_data", "data": data, "metadata": {}})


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
