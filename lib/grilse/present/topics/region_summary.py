"""The summary that opens a region's report, and the sources of uncertainty that close it."""

from typing import Any

import pandas as pd

from grilse.assessment.region import Region
from grilse.methods.uncertainty import ZONES
from grilse.present import Report, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.topics import (
    _region_notes,
    abundance,
    egg_limits,
    maps,
    region_indicators,
    region_rivers,
    region_season,
    region_status,
    species,
)
from grilse.present.topics.region import named, rivers

_KeyFigure = tuple[str, str, str]
_MISFIT = N_("Some of the data is inconsistent for {rivers}: see the river's own report.")
_ZONES_DEFINED = N_(
    "A stock is critical when its eggs are below its conservation requirement (the limit reference "
    "point), healthy above its upper stock reference, and cautious between them."
)
_STEPS = {
    "totals": N_("the choice of the series that are totals"),
    "tally": N_("the tally of zones"),
    "changes": N_("the changes in returns"),
    "declines": N_("the tally of changes"),
    "index": N_("the abundance index"),
}


def title(region: Region) -> str:
    """The species, the place (its name, or else its number of rivers) and the year."""
    names = {region.stocks[river].facts.get("region", "") for river in region.rivers}
    place = names.pop() if len(names) == 1 else ""
    count = len(region.rivers)
    place = place or (rivers(count) if count > 1 else named(region.rivers))
    blanks = {"species": species.name(region.species), "place": place}
    if day := region.as_of:
        message = N_("{species} of {place}: the {year} season to {date}")
        return _(message, year=day.year, date=words.day(day), **blanks)
    year = region.season.year if region.season else region.year
    return _("{species} of {place} in {year}", year=year, **blanks)


def record(report: Report, region: Region) -> None:
    """Every row of the region's `results.csv`."""
    region._refuse_changes_in_place()
    for topic in (region_rivers, region_season, region_status, abundance):
        topic.record(report, region)


def edited(region: Region) -> str:
    """Says which steps of the region's notebook the author changed."""
    steps = words.listed(_(_STEPS[step]) if step in _STEPS else step for step in region.edited)
    message = N_(
        "The author changed the standard analysis in these steps: {steps}. The figures that follow "
        "from them are the author's."
    )
    return _(message, steps=steps) if steps else ""


def edited_river(river_is_edited: bool) -> str:
    """Says that the rivers' own reports may differ, as their notebook was changed."""
    message = N_(
        "The code of this project's river notebook differs from the standard one. This report "
        "assesses each river by the standard steps, so its figures may differ from those in the "
        "rivers' own reports."
    )
    return _(message) if river_is_edited else ""


def other_year(region: Region) -> str:
    """Says that the year asked for could not be assessed."""
    asked = region.records.year_asked_for
    if asked in (None, region.year) or region.as_of or region.season:
        return ""
    message = N_("No river has returns for {asked}, so this report is of {year}.")
    return _(message, asked=asked, year=region.year)


def key_figures(region: Region) -> list[_KeyFigure]:
    """The tallies and the index; in season, the season's tallies come first."""
    tally, fell = region.tally, region.declines.loc["generation"]
    assessed = (
        _("Rivers assessed in {year}", year=region.year),
        words.number(tally["assessed"]),
        _("of {rivers} in this report", rivers=rivers(tally["rivers"])),
    )
    known = tally[list(ZONES)].sum()
    critical = _share(
        _("Critical in {year}", year=region.year),
        tally["critical"],
        known,
        N_("of {rivers} whose zone is known"),
    )
    against = N_("of {rivers}, against the previous generation")
    if not fell["compared"]:
        fell, against = region.declines.loc["year"], N_("of {rivers}, against the year before")
    fell_label = _("Spawners fell") if _region_notes.all_spawners(region) else _("Returns fell")
    falls = [
        _share(fell_label, fell["fell"], fell["compared"], against),
        _share(_("Fell by over 30%"), fell["fell_over_30"], fell["compared"], against),
    ]
    if region.season and region.season.year > region.year:
        return [*_season_figures(region), assessed, critical]
    return [assessed, critical, *falls, *filter(None, [abundance.key_figure(region)])]


def abstract(region: Region) -> list[str]:
    """The bullets of page one."""
    status = region_status
    change = status.decline(region, "generation") or status.decline(region, "year")
    bullets = [
        [region_season.pace(region), region_season.outlook(region)],
        [status.in_brief(region), _(_ZONES_DEFINED) if region.status["zone"].any() else ""],
        [change, status.steep_falls(region), status.not_compared(region)],
        [abundance.in_brief(region), *abundance.leans_on(region)],
        [region_indicators.survival_in_brief(region)],
        [_region_notes.spawners_alone(region), *_region_notes.on_page_one(region)],
    ]
    return [" ".join(filter(None, sentences)) for sentences in bullets if any(sentences)]


def chart(region: Region) -> Chart | None:
    """The map by zone; where no river assessed has a position, the index."""
    return maps.by_zone(region) or abundance.leading_chart(region)


def uncertainty(region: Region) -> list[str]:
    """Every caveat, one a bullet."""
    status = region.status
    assessed, unassessed = status[status["assessed"]], status[~status["assessed"]]
    misfits = [river for river in assessed.index if any(egg_limits.cautions(region.stocks[river]))]
    lists = {
        N_(
            "Not assessed in {year}, and so not in that year's count of rivers: {rivers}."
        ): unassessed,
        N_(
            "Returns are only a minimum for {rivers}. They are left out of the changes and of the "
            "index."
        ): assessed[assessed["returns_bound"] != ""],
        N_(
            "The zone is uncertain for {rivers}, as part of the run or of its losses is not on "
            "record."
        ): assessed[assessed["zone_bound"] != ""],
        N_(
            "There is no zone for {rivers}. A zone needs the spawners, their biology and the "
            "river's egg requirement."
        ): assessed[assessed["zone"] == ""],
        N_(
            "The 95% interval of egg deposition spans more than one zone for {rivers}. Each river "
            "is classed by its point estimate."
        ): assessed[assessed["near_another_zone"]],
    }
    return [
        _(
            "The monitored rivers are not a random sample, and may not represent the others. "
            "Nothing here is an estimate for a river that was never monitored."
        ),
        *region_season.cautions(region),
        *(_(k, year=region.year, rivers=named(v.index)) for k, v in lists.items() if len(v)),
        _(_MISFIT, rivers=named(misfits)) if misfits else "",
        *abundance.cautions(region),
    ]


def headline(region: Region) -> dict[str, Any]:
    """What the front page shows of the region: its key figures, its bullets, and its map."""
    parts = ["zone", "zone_bound", "latitude", "longitude"]
    assessed = region.status.loc[region.status["assessed"], parts].reset_index().astype(object)
    return {
        "year": region.year,
        "key_figures": [list(figure) for figure in key_figures(region)],
        "bullets": abstract(region),
        "rivers": assessed.where(pd.notna(assessed), None).to_dict("records"),
    }


def _share(label: str, count: int, among: int, detail: str) -> _KeyFigure:
    if not among:
        return label, _("Unknown"), _("see “Sources of uncertainty”")
    return label, words.number(count), _(detail, rivers=rivers(among))


def _season_figures(region: Region) -> list[_KeyFigure]:
    assert region.season
    pace, tally = region.season.pace, region.season.tally
    counting = N_("of {rivers} still counting")
    labels = {"limit": _("Likely to meet the requirement"), "upper": _("Likely to be healthy")}
    figures = [_share(_("Behind the usual count"), pace["behind"], pace["compared"], counting)]
    for point, label in labels.items():
        likely, unlikely = tally.loc[point, ["likely", "unlikely"]]
        figures.append(_share(label, likely, likely + unlikely, N_("of {rivers} predicted")))
    return figures
