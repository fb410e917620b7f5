"""A code cell's outputs as report items: blocks as they are, and a user's own outputs too."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

from grilse.build.export import markdown, pictures

# As in `present.blocks`, to import which would load pandas and seaborn into every exporter.
MIME = "application/vnd.grilse.block+json"
_OUTSIDE_BODY = ("title", "summary", "record")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
# What a plotting call returns when it ends a cell: `<Axes: >`, `[<Line2D …>]`, `Text(0.5, …)`.
_LEFTOVER = re.compile(r"\[?<[A-Za-z_][\w.]*[ :].*>\]?|Text\(.*\)", re.DOTALL)
_NUMBER = re.compile(r"[-+−]?[\d,.]+(e[-+]?\d+)?%?|")
_NO_VALUE = ("NaN", "NaT", "<NA>", "None", "nan")


def items(output: Mapping[str, Any]) -> list[dict[str, Any]]:
    if output["output_type"] == "stream":
        return _printed("".join(output["text"])) if output["name"] == "stdout" else []
    data = output.get("data", {})
    if MIME in data:
        return [] if data[MIME]["kind"] in _OUTSIDE_BODY else [data[MIME]]
    if picture := pictures.figure(data, "A picture made in the notebook"):
        return [picture]
    for mime in ("text/markdown", "text/latex"):
        if mime in data:
            return [markdown.source("".join(data[mime]))]
    if "text/html" in data:
        return _from_html("".join(data["text/html"]))
    text = "".join(data.get("text/plain", ""))
    return [] if _LEFTOVER.fullmatch(text) else _printed(text)


def _printed(text: str) -> list[dict[str, Any]]:
    text = _COLOUR_CODE.sub("", text).strip("\n").expandtabs()
    return [{"kind": "printed", "text": text}] if text.strip() else []


def _from_html(html: str) -> list[dict[str, Any]]:
    """The tables and the words of an HTML output, without its scripts and styles."""
    from bs4 import BeautifulSoup  # slow to import, and the bundled notebooks never need it

    page = BeautifulSoup(html, "html.parser")
    found = [_table(table.extract()) for table in page.find_all("table") if table.find("td")]
    if words := " ".join(page.get_text().split()):
        found.append({"kind": "paragraph", "spans": [{"style": "plain", "text": words}]})
    return found


def _table(table: Any) -> dict[str, Any]:
    head = _grid(table.select("thead tr"))
    body = _grid([row for row in table.find_all("tr") if row.parent.name != "thead"])
    count = max(map(len, head + body))
    head, body = ([row + [""] * (count - len(row)) for row in rows] for rows in (head, body))
    headers = []
    for column in range(count):
        *groups, label = [row[column] for row in head if row[column]] or [""]
        numeric = all(_NUMBER.fullmatch(row[column]) or row[column] == "..." for row in body)
        align = "right" if numeric and column else "left"
        headers.append({"group": ", ".join(groups), "label": label, "align": align})
    caption = table.caption.get_text() if table.caption else ""
    return {
        "kind": "table",
        "name": "",
        "label": "",
        "caption": [{"style": "plain", "text": caption}] if caption else [],
        "headers": headers,
        "rows": [{"style": "body", "cells": cells} for cells in body],
        "notes": [],
        "csv": _csv([[f"{h['group']} {h['label']}".strip() for h in headers], *body]),
    }


def _grid(rows: list[Any]) -> list[list[str]]:
    """Each row's text, with a merged cell repeated in every place that it covers."""
    grid: list[dict[int, str]] = [{} for _ in rows]
    for top, row in enumerate(rows):
        for cell in row.find_all(["th", "td"]):
            left = min(set(range(len(grid[top]) + 1)) - set(grid[top]))
            text = " ".join(cell.get_text().split())
            for covered in grid[top : top + int(cell.get("rowspan", 1))]:
                for column in range(left, left + int(cell.get("colspan", 1))):
                    covered[column] = "" if text in _NO_VALUE else text
    return [[row[column] for column in sorted(row)] for row in grid]


def _csv(rows: list[list[str]]) -> str:
    def inert(cell: str) -> str:
        formula = cell.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell)
        return f"'{cell}" if formula else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(inert, row) for row in rows)
    return text.getvalue()
