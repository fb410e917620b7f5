"""A code cell's outputs as report items: blocks as they are, and a user's own outputs too."""

import json
import re
from collections.abc import Mapping
from typing import Any

from grilse.build.export import html_tables, markdown, pictures

# Copied from `present.blocks`: importing that would load pandas into every exporter.
MIME = "application/vnd.grilse.block+json"
_OUTSIDE_BODY = ("title", "summary", "record")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
# What a plotting call returns when it ends a cell: `<Axes: >`, `[<Line2D …>]`, `Text(0.5, …)`.
_LEFTOVER = re.compile(
    r"<(?:matplotlib|seaborn)\.[\w.]+ |<Axes(?:3D)?: |<Figure size |<\w+Container object"
    r"|^[\[(]*Text\(|^<[\w.]+ (?:object )?at 0x\w+>$"
)
_CUT = "all of a DataFrame, which pandas cut short; show it with `report.table`"
_TABLE_WAS_HERE = "\ue003"


def items(output: Mapping[str, Any]) -> list[dict[str, Any]]:
    if output["output_type"] == "error":  # in a cell that is tagged to expect it
        return printed(f"{output['ename']}: {output['evalue']}")
    if output["output_type"] != "stream":
        return _displayed(output.get("data", {}), output.get("metadata", {}))
    text = "".join(output["text"])
    if output["name"] == "stdout" or not text.strip():
        return printed(text)
    warning = re.sub(r"^.*?:\d+: (?=\w*Warning: )", "", text.strip().splitlines()[0])
    return [markdown.unshown(f"a warning: {warning[:160].rstrip('.')}")]


def raw(text: str, mime: str) -> list[dict[str, Any]]:
    """A raw cell, as typed unless its format is one that every report can hold."""
    return _displayed({mime: text}, {}) if mime in ("text/html", "text/markdown") else printed(text)


def printed(text: str) -> list[dict[str, Any]]:
    overwritten = re.sub(r"[^\r\n]*\r(?=[^\r\n])", "", _COLOUR_CODE.sub("", text))
    text = overwritten.replace("\r", "").strip("\n").expandtabs()
    return [{"kind": "printed", "text": text}] if text.strip() else []


def _displayed(data: Mapping[str, Any], metadata: Mapping[str, Any]) -> list[dict[str, Any]]:
    if MIME in data:
        return [] if data[MIME]["kind"] in _OUTSIDE_BODY else [data[MIME]]
    if kinds := [mime for mime in data if mime.startswith("image/")]:
        width = str(metadata.get(kinds[0], {}).get("width", ""))
        try:
            return [pictures.figure(pictures.at_width(pictures.stored(data), width))]
        except pictures.Unreadable as cause:
            return [markdown.unshown(f"a picture, as {cause}")]
    if "text/html" in data:
        return _from_html("".join(data["text/html"]))
    for mime in ("text/markdown", "text/latex"):
        if mime in data:
            return [markdown.source("".join(data[mime]))]
    if "application/json" in data:
        return printed(json.dumps(data["application/json"], indent=2, ensure_ascii=False))
    if others := sorted(set(data) - {"text/plain"}):
        return [markdown.unshown(f"an output that needs a browser ({others[0]})")]
    text = "".join(data.get("text/plain", ""))
    return [] if _LEFTOVER.search(text) else printed(text)


def _from_html(html: str) -> list[dict[str, Any]]:
    """Plain tables as ours, and what lies between them as pandoc reads it."""
    page = html_tables.parsed(html)
    found = [markdown.unshown(_CUT)] if html_tables.is_cut(page) else []
    for style in page.find_all("style"):
        if not style.find_parent("svg"):
            style.decompose()
    plain = filter(html_tables.is_plain, page.find_all("table"))
    tables = [html_tables.table(each.replace_with(_TABLE_WAS_HERE)) for each in plain]
    for place, between in enumerate(str(page).split(_TABLE_WAS_HERE)):
        if re.sub("</?(?:div|br/)[^>]*>", "", between).strip():
            found.append(markdown.source(between, "html"))
        found += tables[place : place + 1]
    return found
