"""Adding an author's text to the report's abstract, references and provenance."""

import re
from collections.abc import Iterator
from html import escape
from typing import Any

import nbformat

from grilse._wording import formats
from grilse._wording.language import _
from grilse.build.export.latex import MARK
from grilse.build.export.outputs import MIME
from grilse.build.text.draft import Draft, Node, string, words
from grilse.build.text.outline import Cell
from grilse.build.text.sections import Section, key
from grilse.errors import InputError

_STYLES = {"Emph": "emph", "Strong": "strong"}
_QUOTES = {"SingleQuote": "‘’", "DoubleQuote": "“”"}


def revise_abstract(passage: dict[str, Any], sections: list[Section], draft: Draft) -> None:
    """Add each paragraph, or item of a list, to a summary block's passage."""
    if any(section.change for section in sections):
        kinds = {block["t"] for each in sections for block in each.blocks}
        passage.update(paragraphs=[], bullets="BulletList" in kinds)
        if kinds >= {"BulletList", "Para"}:
            draft.note(sections[0].line, "As this has bullets, its paragraphs are bullets too.")
    for section in sections:
        try:
            passage["paragraphs"] += list(_paragraphs(draft.finished(section.blocks)))
        except ValueError:
            draft.fault(
                section.line,
                "The first page takes only paragraphs and bullets, with italics, bold and links. "
                "Type a superscript as in km², and put the rest under another heading.",
            )


def add_references(cells: list[Cell], works: list[Node]) -> None:
    """Merge the cited works into the report's references, sorted and without duplicates."""
    outputs, end = _closing(cells, "provenance")
    if not outputs:
        raise InputError(
            "To list the works that its text cites, end the notebook with report.finish()."
        )
    if not _closing(cells, "references")[0]:
        title = _("References")
        heading = {"kind": "heading", "level": 2, "text": title, "closing": "references"}
        outputs.insert(end, _output(heading, f"<h2>{title}</h2>"))
        end += 1
    start = _closing(cells, "references")[1] + 1
    own, cited = outputs[start:end], []
    for work in works:
        entry = _paragraph(list(_spans(work["inlines"], "plain")))
        duplicate = next((each for each in own if _is_same(work, _text(each))), None)
        if duplicate:
            own.remove(duplicate)
        # The author's own entry is needed if its year has gained a letter.
        cited.append(duplicate if duplicate and _is_same(work, _text(entry)) else entry)
    outputs[start:end] = sorted(own + cited, key=lambda each: list(map(key, _text(each).split())))


def add_to_provenance(cells: list[Cell], record: dict[str, Any], changes: dict[str, str]) -> None:
    """Say which sections the author has replaced or omitted, in the report and provenance.json."""
    outputs, index = _closing(cells, "provenance")
    for change in ("omit", "replace"):
        if titles := [title for title, each in changes.items() if each == change]:
            listed = formats.listed(_("“{heading}”", heading=title) for title in titles)
            if change == "omit":
                name, text = "omitted", _("The author omitted {sections}.", sections=listed)
            else:
                text = _("The author replaced the computed text of {sections}.", sections=listed)
                name = "replaced"
            outputs.insert(index + 1, _paragraph([{"style": "plain", "text": text}]))
            record.get("provenance", {})[f"{name}_sections"] = titles


def _closing(cells: list[Cell], which: str) -> tuple[list[Node], int]:
    """The list of outputs that has a closing section's heading, and its index; or ([], 0)."""
    for outputs in (cell.get("outputs", []) for cell in cells):
        for index, output in enumerate(outputs):
            if output.get("data", {}).get(MIME, {}).get("closing") == which:
                return outputs, index
    return [], 0


def _is_same(work: Node, listed: str) -> bool:
    """Whether a reference has this work's authors, its year and the whole of its title."""
    authors, year, rest = listed.partition(work["year"] or "\0")
    titles = (key(rest[: stop.start()]) for stop in re.finditer(r"[.?!]|$", rest))
    same_authors = all(key(surname) in key(authors) for surname in work["surnames"])
    return bool(year and work["title"]) and same_authors and key(work["title"]) in titles


def _text(output: Node) -> str:
    spans = output.get("data", {}).get(MIME, {}).get("spans", [])
    return "".join(span["text"] for span in spans)


def _paragraph(spans: list[dict[str, str]]) -> Node:
    html = escape("".join(span["text"] for span in spans))
    return _output({"kind": "paragraph", "spans": spans}, f"<p>{html}</p>")


def _output(block: Node, html: str) -> Node:
    data = {MIME: block, "text/html": html}
    return nbformat.from_dict({"output_type": "display_data", "data": data, "metadata": {}})


def _paragraphs(blocks: list[Node]) -> Iterator[list[dict[str, str]]]:
    for block in blocks:
        if block["t"] in ("Para", "Plain"):
            yield list(_spans(block["c"], "plain"))
        elif block["t"] == "BulletList":
            yield from _paragraphs([inner for item in block["c"] for inner in item])
        else:
            raise ValueError(block["t"])


def _spans(inlines: list[Node], style: str) -> Iterator[dict[str, str]]:
    """pandoc's inlines as a block's spans. ValueError for what a span cannot hold."""
    for inline in inlines:
        match inline["t"], inline.get("c", " "):
            case "Emph" | "Strong", content:
                yield from _spans(content, _STYLES[inline["t"]])
            case "Quoted", [quote, content]:
                opening, closing = map(string, _QUOTES[quote["t"]])
                yield from _spans([opening, *content, closing], style)
            case "Link", [_, content, [url, _]] if re.match("https?://|mailto:", url):
                yield {"style": "link", "text": words(content), "url": url.replace('"', "%22")}
            case "Link", [_, content, [url, _]] if url.replace("#", "@") == words(content):
                yield {"style": "ref", "text": url.partition("-")[2]}
            case "Str" | "Space" | "SoftBreak" | "LineBreak", text if not re.search(MARK, text):
                yield {"style": style, "text": text}
            case _:
                raise ValueError(inline["t"])
