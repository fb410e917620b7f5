"""Which of a notebook's sections a report shows, in what order, and under what numbers."""

from dataclasses import replace
from itertools import groupby
from string import ascii_uppercase
from typing import Any

from grilse._wording.language import _

_Item = dict[str, Any]
NUMBERED = ("table", "figure", "missing")
_PROSE = ("paragraph", "bullets", "prose", "equation")


def arranged(items: list[_Item]) -> list[_Item]:
    items = without_empty(items)
    _close_gaps([item for item in items if item["kind"] == "heading"])
    items = _appendices_last(items)
    _renumber([item for item in items if item["kind"] in NUMBERED])
    return items


def revised(items: list[_Item], changes: dict[str, str]) -> tuple[list[_Item], list[_Item]]:
    """The items kept and those dropped, after the author's "replace" and "omit" by heading.

    No warning goes: one from a section that is omitted moves to the start of the report.
    """
    warnings, kept, dropped = [], [], []
    changes, change, level = dict(changes), "", 0
    for item in items:
        by_author = item["cell"].by_author
        is_heading = item["kind"] == "heading" and not by_author
        if is_heading and (change != "omit" or item["level"] <= level or "closing" in item):
            change, level = changes.pop(item["text"], ""), item["level"]
        if by_author or not change or (change == "replace" and item["kind"] not in _PROSE):
            kept.append(item)
        elif item["kind"] == "warning":
            warnings.append(item | {"cell": replace(item["cell"], in_appendix=False)})
        else:
            dropped.append(item)
    return warnings + kept, dropped


def without_empty(items: list[_Item]) -> list[_Item]:
    """Drop each `optional` cell that introduces nothing. From the end, so subsections go first."""
    cells = [(cell, list(run)) for cell, run in groupby(items, lambda item: item["cell"])]
    kept: list[_Item] = []
    results_follow = False
    for cell, run in reversed(cells):
        levels = [item["level"] for item in run if item["kind"] == "heading"]
        wanted = _has_content(levels[0], kept) if levels else results_follow
        if wanted or not cell.optional:
            kept[:0] = run
        if cell.is_code:
            results_follow = "closing" not in run[0]
        elif levels or cell.optional:
            results_follow = False
    return kept


def _has_content(level: int, following: list[_Item]) -> bool:
    return any(item["kind"] != "heading" or item["level"] > level for item in following[:1])


def _close_gaps(headings: list[_Item]) -> None:
    """Raise headings so that no level is skipped, which PDF/UA forbids."""
    level = 1
    for heading in headings:
        level = heading["level"] = max(2, min(heading["level"], level + 1, 4))


def _appendices_last(items: list[_Item]) -> list[_Item]:
    """`Report.finish` comes after the appendices, but its notes and references go before them."""
    body: list[_Item] = []
    appendices: list[_Item] = []
    provenance: list[_Item] = []
    closing = ""
    for item in items:
        if item["kind"] == "heading" and item["level"] == 2:
            closing = item.get("closing", "")
        if closing == "provenance":
            provenance.append(item)
        else:
            (appendices if item["cell"].in_appendix and not closing else body).append(item)
    if appendices:
        _letter([item for item in appendices + provenance if item.get("level") == 2])
    return body + appendices + provenance


def _letter(headings: list[_Item]) -> None:
    """Label the headings Appendix A, B and so on, unless the author has done so."""
    if not any(heading["text"].startswith(("Appendi", "Annexe")) for heading in headings):
        for letter, heading in zip(ascii_uppercase, headings, strict=False):
            heading["lead"] = _("Appendix {letter}.", letter=letter) + " "
            heading["text"] = heading["lead"] + heading["text"]


def _renumber(numbered: list[_Item]) -> None:
    """Number the tables and figures again, now that some have been moved, dropped or added."""
    series = {item["series"] for item in numbered if "series" in item}
    labels: dict[str | int, str] = {}
    for item in numbered:
        key = item["name"] or id(item)
        if prefix := item.get("series"):
            # In a document's report, an author's picture is supplementary too.
            prefix = f"{prefix}S" if f"{prefix}S" in series else prefix
            taken = sum(label.startswith(prefix) for label in labels.values())
            item["label"] = labels.get(key, f"{prefix}{taken + 1}")
        labels[key] = item["label"]
