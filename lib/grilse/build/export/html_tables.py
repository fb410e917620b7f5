"""Converting a plain HTML table, as from a DataFrame, into a report's table block."""

import csv
import io
import re
from typing import Any

_NUMBER = re.compile(r"[-+−]?[\d,.]+(e[-+]?\d+)?%?|")
_NO_VALUE = ("NaN", "NaT", "<NA>")
_CUT_TEXT = 49  # pandas cuts a longer cell to this, or one more, and ends it with dots


def parsed(html: str) -> Any:
    from bs4 import BeautifulSoup  # slow to import, and the bundled notebooks never need it

    return BeautifulSoup(html, "html.parser")


def is_plain(element: Any) -> bool:
    rich = element.find(["a", "img", "svg", "sub", "sup", "table"]) or element.find_parent("table")
    return bool(element.find(["td", "th"])) and not rich


def is_cut(element: Any) -> bool:
    """Whether pandas has left out rows, columns or the ends of cells."""
    texts = (cell.get_text() for cell in element.select("table.dataframe td"))
    return any(text == "..." or (text.endswith("...") and len(text) >= _CUT_TEXT) for text in texts)


def table(element: Any) -> dict[str, Any]:
    rows = [row for row in element.find_all("tr") if row.find(["td", "th"])]
    heads = [row for row in rows if row.parent.name == "thead"] or _first_if_header(rows)
    head, body = _grid(heads), _grid(rows[len(heads) :])
    count = max(map(len, head + body))
    head, body = ([row + [""] * (count - len(row)) for row in rows] for rows in (head, body))
    stated = [cell.get("style", "") for row in heads[-1:] for cell in row.find_all(["th", "td"])]
    headers = []
    for column in range(count):
        *groups, label = [row[column] for row in head if row[column]] or [""]
        numeric = all(_NUMBER.fullmatch(row[column]) or row[column] == "..." for row in body)
        side = re.search("text-align: *(left|right)", "".join(stated[column : column + 1]))
        align = side[1] if side else "right" if numeric and column else "left"
        headers.append({"group": ", ".join(groups), "label": label, "align": align})
    caption = element.caption.get_text() if element.caption else ""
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


def _first_if_header(rows: list[Any]) -> list[Any]:
    """The first row, if it is a header. statsmodels writes no `thead`."""
    return [] if any(cell.get_text().strip() for cell in rows[0].find_all("td")) else rows[:1]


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
    def escaped(cell: str) -> str:
        formula = cell.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell)
        return f"'{cell}" if formula else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(escaped, row) for row in rows)
    return text.getvalue()
