"""index.html: the rivers on a map and in a table, the documents, and the scorecard."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from grilse import scorecard
from grilse.build.export import drawings
from grilse.build.export.templating import template
from grilse.documents import DOCUMENTS

_ZONES = ("critical", "cautious", "healthy")
_REFERENCE_POINTS = (100, 150)  # percent of requirement
_HEADLINE = ("river", "year", "returns", "percent_of_requirement", "zone", "change", "series")


def write_index(out: Path, entries: Iterable[Mapping[str, Any]]) -> None:
    """Each entry is a report's `name`, relative `folder`, `title`, `formats` and `headline`."""
    # Imported here because a build with nothing to do must not pay for it.
    import mistune

    entries = list(entries)
    rivers = [_river(entry) for entry in entries if entry["name"] == "river"]
    rivers.sort(key=lambda river: river["river"].casefold())
    reports = {e["name"].replace("-", "_"): e for e in entries if e["name"] != "river"}
    page = template("index.html").render(
        rivers=rivers,
        map=drawings.locator(rivers),
        zones=_ZONES,
        zone_counts=Counter(river["zone"] for river in rivers),
        documents=[(document, reports.get(name)) for name, document in DOCUMENTS.items()],
        others=[report for name, report in reports.items() if name not in DOCUMENTS],
        totals=scorecard.totals(),
        classes=scorecard.CLASSES,
        scorecard=mistune.create_markdown(escape=True, plugins=["table"])(scorecard.recorded()),
        number=_number,
        achieved=_achieved,
    )
    draft = Path(out, ".index.html.part")  # so that an interrupted build leaves the old page whole
    draft.write_bytes(page.encode())
    draft.replace(Path(out, "index.html"))


def _river(entry: Mapping[str, Any]) -> dict[str, Any]:
    river = (
        dict.fromkeys((*_HEADLINE, "bound", "latitude", "longitude"))
        | entry["headline"]
        | dict(entry)
    )
    return river | {
        "river": river["river"] or entry["title"],
        "zone": river["zone"] or "unknown",
        "sparkline": drawings.sparkline(river["series"] or []),
    }


def _number(value: float, digits: int = 0) -> str:
    """As `present.words.number`, which would load pandas: halves round up."""
    rounded = math.floor(round(abs(value) * 10**digits, 6) + 0.5) / 10**digits
    return f"{'−' if value < 0 < rounded else ''}{rounded:,.{digits}f}"


def _achieved(percent: float) -> str:
    """With the digits needed not to round onto a reference point, and so belie the zone."""
    exact = round(percent, 9) in _REFERENCE_POINTS
    clear = (d for d in (0, 1) if exact or round(percent, d) not in _REFERENCE_POINTS)
    return f"{_number(percent, next(clear, 2))}%"
