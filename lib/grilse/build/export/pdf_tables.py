"""A fitted table as templates/style.typ draws it: every line broken, every height known."""

from itertools import accumulate
from typing import Any

from grilse.build.export import columns
from grilse.build.export.columns import Part, Ruler

_LINE = 1.15  # ems, as in style.typ
_PADDING = 0.24  # ems, between rows
_MOST_LINES = 30  # a taller row becomes several, as a page can end only between rows
_AT_RULE = 0.34  # ems more, on each side of a rule


def grid(part: Part, ruler: Ruler) -> dict[str, Any]:
    """The table for Typst. Each row has its `cells`, its `height` and the padding `above`."""
    span = sum(part.widths) + part.gap * (len(part.widths) - 1)
    labels = [
        ruler.wrap(header["label"], width)
        for header, width in zip(part.headers, part.widths, strict=True)
    ]
    styles = [row["style"] for row in part.rows]
    rows = []
    for row, before, after in zip(part.rows, ["", *styles], [*styles[1:], ""], strict=False):
        ruled = row["style"] == "summary" and before == "body"
        if row["style"] == "heading":
            cells = [ruler.wrap(row["cells"][0], span)]
        else:
            cells = _wrapped(row["cells"], part, ruler)
        set_off = ruled or (before in ("body", "summary") and row["style"] != before)
        closing = row["style"] == "body" and after == "summary"
        look = {"style": row["style"], "ruled": ruled, "hangs": _hangs(row, part, ruler)}
        look["links"] = row.get("links", [""] * len(cells))
        for top in range(0, max(map(len, cells)), _MOST_LINES):
            lines = [cell[top : top + _MOST_LINES] for cell in cells]
            rows.append(_row(lines, part.size, _AT_RULE * set_off, _AT_RULE / 2 * closing) | look)
    return {
        "size": part.size,
        "margins": [[side * part.size for side in sides] for sides in part.margins],
        "widths": [width * part.size for width in part.outer_widths],
        "aligns": [header["align"] for header in part.headers],
        "groups": _groups(part, ruler),
        "labels": _row(labels, part.size, _AT_RULE, _AT_RULE) if any(map(any, labels)) else None,
        "rows": rows,
        "at_rule": _AT_RULE * part.size,
    }


def frame_height(grid: dict[str, Any]) -> float:
    """The height of all but the rows."""
    head = sum(grid[row]["height"] for row in ("groups", "labels") if grid[row])
    return head + 1.5 * grid["at_rule"]


def unbreakable_rows(rows: list[dict[str, Any]]) -> frozenset[int]:
    """Rows that must not start a page: summaries, the two above them, and one under a heading."""
    styles = [row["style"] for row in rows]
    return frozenset(
        n
        for n in range(1, len(styles))
        if "summary" in styles[n : n + 3] or styles[n - 1] == "heading"
    )


def heading_over(rows: list[dict[str, Any]], first: int) -> list[dict[str, Any]]:
    """The heading row, if any, to repeat on a page that starts at row `first`."""
    above = (rows[n] for n in range(first, -1, -1) if rows[n]["style"] == "heading")
    heading = next(above, None)
    if heading is None or heading is rows[first]:
        return []
    return [heading | {"height": heading["height"] - heading["above"], "above": 0}]


def _row(cells: list[list[str]], size: float, above: float, below: float) -> dict[str, Any]:
    height = max(map(len, cells)) * _LINE + _PADDING + above + below
    return {
        "cells": ["\n".join(lines) for lines in cells],
        "height": height * size,
        "above": above * size,
    }


def _wrapped(cells: list[str], part: Part, ruler: Ruler) -> list[list[str]]:
    return [
        [cell]
        if columns.hanging_mark(cell) or ruler.width(cell) <= width
        else ruler.wrap(cell, width)
        for cell, width in zip(cells, part.widths, strict=True)
    ]


def _hangs(row: dict[str, Any], part: Part, ruler: Ruler) -> list[float]:
    """How far each cell reaches into the gap on its right."""
    return [
        ruler.width(columns.hanging_mark(cell)) * part.size if header["align"] == "right" else 0
        for cell, header in zip(row["cells"], part.headers, strict=False)
    ]


def _groups(part: Part, ruler: Ruler) -> dict[str, Any] | None:
    runs = columns.groups(part.headers)
    if not runs:
        return None
    spans = [span for _, span in runs]
    ends = list(accumulate(spans))
    cells = [
        ruler.wrap(name, sum(part.widths[end - span : end]) + part.gap * (span - 1))
        for (name, span), end in zip(runs, ends, strict=True)
    ]
    return _row(cells, part.size, above=_AT_RULE, below=_AT_RULE / 2) | {
        "spans": spans,
        "ends": ends,
    }
