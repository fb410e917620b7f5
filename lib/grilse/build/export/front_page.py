"""index.html: the region's answer and map, then the rivers, the documents and the scorecard."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from grilse import scorecard
from grilse._wording import bounds, formats
from grilse._wording import language as _language
from grilse.build.export import drawings, front_page_text
from grilse.build.export.templating import template
from grilse.documents import DOCUMENTS

_ZONES = ("critical", "cautious", "healthy")
_HEADLINE = ("river", "year", "returns", "percent_of_requirement", "zone", "change", "series")
_HEADLINE_EXTRAS = ("bound", "returns_bound", "upper_reference", "latitude", "longitude")
_HEADLINE_MARKS = ("made_up", "size", "returns_estimated", "eggs_estimated")
_CERTAIN = (("at most", "critical"), ("at least", "healthy"))  # no zone lies beyond these
# From each language's page: the other language, its name for itself, and its page's address.
_OTHER = {"en": ("fr", "Français", "fr/index.html"), "fr": ("en", "English", "../index.html")}

_Entry = Mapping[str, Any]


def write_index(
    out: Path, entries: Iterable[_Entry], language: str = "en", bilingual: bool = False
) -> None:
    """Each entry is a report's `name`, relative `folder`, `title`, `formats` and `headline`.

    A `bilingual` page links to the one in the other language.
    """
    with _language.using(language):
        page = _page(list(entries), _OTHER[language] if bilingual else None)
    draft = Path(out, ".index.html.part")  # so that an interrupted build leaves the old page whole
    draft.write_bytes(page.encode())
    draft.replace(Path(out, "index.html"))


def _page(entries: list[_Entry], other: tuple[str, str, str] | None) -> str:
    rivers = [_river(entry["headline"], entry) for entry in entries if entry["name"] == "river"]
    rivers.sort(key=lambda river: river["river"].casefold())
    reports = {e["name"].replace("-", "_"): e for e in entries if e["name"] != "river"}
    # A user's own region.ipynb may give no headline, and is then one of the other reports.
    region = reports.pop("region") if "bullets" in _headline(reports.get("region")) else None
    mapped = _of_region(region, rivers) if region else rivers
    return template("index.html").render(
        text=front_page_text,
        write=formats,
        bounded=bounds.bounded,
        other=other,
        made_up=any(_headline(entry).get("made_up") for entry in entries),
        estimated=any(river["returns_estimated"] or river["eggs_estimated"] for river in rivers),
        region=region,
        rivers=rivers,
        mapped=len(mapped),
        map=drawings.locator(mapped),
        zones=_ZONES,
        marks=Counter(river["mark"] for river in mapped),
        documents=[(document, reports.get(name)) for name, document in DOCUMENTS.items()],
        others=[report for name, report in reports.items() if name not in DOCUMENTS],
        scorecard=_scorecard(),
    )


def _headline(entry: _Entry | None) -> _Entry:
    return (entry or {}).get("headline") or {}


def _river(headline: _Entry, entry: _Entry) -> dict[str, Any]:
    unknown = dict.fromkeys((*_HEADLINE, *_HEADLINE_EXTRAS, *_HEADLINE_MARKS))
    river = unknown | dict(headline) | dict(entry)
    zone = river["zone"] or "unknown"
    certain = zone == "unknown" or (river["bound"], zone) in _CERTAIN
    zone_bound = river.get("zone_bound", "" if certain else river["bound"])
    return river | {
        "river": river["river"] or entry["title"],
        "zone": zone,
        "zone_bound": zone_bound,
        "mark": "unsure" if zone_bound else zone,
        "sparkline": drawings.sparkline(river["series"] or []),
    }


def _of_region(region: _Entry, built: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The rivers behind the region's tallies. Each leads to its own report, or to the region's."""
    own = {river["river"]: river for river in built}
    year = {"year": region["headline"]["year"]}
    return [
        _river(river | year, {part: report[part] for part in ("folder", "formats")})
        for river in region["headline"]["rivers"]
        for report in [own.get(river["river"], region)]
    ]


def _scorecard() -> dict[str, Any] | None:
    # Imported here because a build with nothing to do must not pay for it.
    import mistune

    if not (totals := scorecard.totals()):
        return None
    abstracts = scorecard.headlines()
    results = sum(sum(counts.values()) for counts in totals.values())
    reproduced = sum(counts.get("reproduced", 0) for counts in totals.values())
    agreement = front_page_text.say(
        "agreement",
        reproduced=sum(each[0] for each in abstracts.values()),
        all=sum(each[1] for each in abstracts.values()),
        results=formats.number(results),
        share=formats.percent(100 * reproduced / results),
    )
    return {
        "agreement": agreement,
        "abstracts": abstracts,
        "totals": totals,
        "classes": scorecard.CLASSES,
        "whole": mistune.create_markdown(escape=True, plugins=["table"])(scorecard.recorded()),
    }
