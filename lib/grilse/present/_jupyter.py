"""Blocks as JupyterLab shows them. The exported report is laid out elsewhere."""

from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import groupby
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import DisplayHandle, display

from grilse._wording.labels import after
from grilse.present.blocks import MIME, Block, Span
from grilse.present.language import _

_TAGS = {"emph": "em", "strong": "strong"}
_ROW_STYLES = {"body": "", "summary": "font-style:italic", "heading": "font-weight:bold"}
# Inline, as an output cannot bring a style sheet. The variables follow JupyterLab's theme.
_STRIP = (
    '<div class="tex2jax_ignore mathjax_ignore" style="display:flex;flex-wrap:wrap;gap:1em;'
    'margin:1em 0;padding:.9em 0;border-block:1.5px solid var(--jp-brand-color0,#1f4e66)">{}</div>'
)
_KEY_FIGURE = (
    '<div style="flex:1 1 8em"><div style="font-size:1.8em;font-weight:600;line-height:1.25;'
    'color:var(--jp-brand-color0,#1f4e66)">{1}</div><div>{0}</div>'
    '<div style="font-size:.9em;opacity:.7">{2}</div></div>'
)


def in_notebook() -> bool:
    return get_ipython() is not None


def show(block: Block, labels: Mapping[str, str], *, revisable: bool) -> DisplayHandle | None:
    if not in_notebook():
        return None
    return display(_bundle(block, labels), raw=True, display_id=revisable or None)


def revise(handle: DisplayHandle | None, block: Block, labels: Mapping[str, str]) -> None:
    if handle is not None:
        handle.update(_bundle(block, labels), raw=True)


def key_figures(figures: Iterable[Sequence[str]]) -> str:
    """A strip of labels, values and details, laid out as report.css has it."""
    cells = "".join(_KEY_FIGURE.format(*map(escape, figure)) for figure in figures)
    return _STRIP.format(cells) if cells else ""


def _bundle(block: Block, labels: Mapping[str, str]) -> dict[str, Any]:
    # The classes keep MathJax from reading a dollar sign in a user's text as mathematics.
    html = f'<div class="tex2jax_ignore mathjax_ignore">{_html(block, labels)}</div>'
    return {MIME: block, "text/html": html}


def _html(block: Any, labels: Mapping[str, str]) -> str:
    def text(spans: list[Span]) -> str:
        return "".join(_span(span, spans[:index], labels) for index, span in enumerate(spans))

    def caption(spans: list[Span]) -> str:
        label = f"<strong>{escape(block['label'])}.</strong> " if block["label"] else ""
        return f"<p>{label}{text(spans)}</p>"

    match block["kind"]:
        case "title":
            return _title(block)
        case "summary":
            return _summary(block, labels)
        case "heading":
            return f"<h{block['level']}>{escape(block['text'])}</h{block['level']}>"
        case "paragraph":
            return f"<p>{text(block['spans'])}</p>"
        case "warning":
            return f'<p class="alert alert-warning">{text(block["spans"])}</p>'
        case "bullets":
            return f"<ul>{''.join(f'<li>{text(item)}</li>' for item in block['items'])}</ul>"
        case "table":
            notes = "".join(f"<p><small>{text(note)}</small></p>" for note in block["notes"])
            return caption(block["caption"]) + _table(block) + notes
        case "figure":
            source = f"data:image/svg+xml;base64,{b64encode(block['svg'].encode()).decode()}"
            return f'<img src="{source}" alt="{escape(block["alt"])}">{caption(block["caption"])}'
        case "missing":
            return caption(block["spans"])
    return ""


def _title(block: Any) -> str:
    issued = " · ".join(filter(None, [block["document_number"], block["date"]]))
    lines = (block["subtitle"], ", ".join(block["authors"]), block["affiliation"], issued)
    below = "".join(f"<p>{escape(line)}</p>" for line in (*lines, block["notice"]) if line)
    return f"<h1>{escape(block['title'])}</h1>{below}"


def _summary(block: Any, labels: Mapping[str, str]) -> str:
    parts = []
    for passage in block["passages"]:
        body = [{"kind": "paragraph", "spans": spans} for spans in passage["paragraphs"]]
        body = [{"kind": "bullets", "items": passage["paragraphs"]}] if passage["bullets"] else body
        html = f"<h2>{escape(passage['heading'])}</h2>" + "".join(_html(b, labels) for b in body)
        parts.append(f'<div lang="{passage["lang"]}">{html}</div>')
    if "figure" in block:
        parts.insert(1, _html(block["figure"], labels))
    html = key_figures(tuple(figure.values()) for figure in block["key_figures"]) + "".join(parts)
    awaited = _("The abstract appears here once the last cell has run.")
    return html or f"<p><em>{escape(awaited)}</em></p>"


def _link(text: str, url: str) -> str:
    return f'<a href="{escape(url)}">{escape(text)}</a>' if url else escape(text)


def _span(span: Span, before: list[Span], labels: Mapping[str, str]) -> str:
    if span["style"] == "ref":
        words = "".join(each["text"] for each in before)
        return escape(after(words, labels.get(span["text"], "…")))
    if "url" in span:
        return _link(span["text"], span["url"])
    tag = _TAGS.get(span["style"])
    return f"<{tag}>{escape(span['text'])}</{tag}>" if tag else escape(span["text"])


def _table(block: Any) -> str:
    headers = block["headers"]
    groups = "".join(
        f'<th colspan="{len(list(run))}" style="text-align:center">{escape(group)}</th>'
        for group, run in groupby(header["group"] for header in headers)
    )
    head = f"<tr>{groups}</tr>" * any(header["group"] for header in headers)
    head += _row("th", {"style": "body", "cells": [each["label"] for each in headers]}, headers)
    body = "".join(_row("td", row, headers) for row in block["rows"])
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"


def _row(tag: str, row: Any, headers: list[dict[str, str]]) -> str:
    cells = map(_link, row["cells"], row.get("links", [""] * len(headers)))
    width = len(headers) // len(row["cells"])
    html = "".join(
        f'<{tag} colspan="{width}" style="text-align:{header["align"]}">{cell}</{tag}>'
        for cell, header in zip(cells, headers, strict=False)
    )
    return f'<tr style="{_ROW_STYLES[row["style"]]}">{html}</tr>'
