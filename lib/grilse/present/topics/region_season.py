"""A region in season: counts to date, predicted runs, and the chance of each reference point."""

import numpy as np
import pandas as pd

from grilse.assessment.region import Region, Review
from grilse.methods import bounds
from grilse.present import Report, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Columns, Table
from grilse.present.topics import sizes
from grilse.present.topics.region import label, named, one_size, pages, rivers

_RIVERS_ON_PAGE = 32
_WIDEST = 300  # percent of the usual count
_COUNTS: Columns = {
    "river": N_("River"),
    "size": N_("Salmon"),
    "count": N_("Count to date"),
    "usual": N_("Earlier seasons to this date | Median"),
    "seasons": N_("Earlier seasons to this date | Seasons"),
    "total": N_("Predicted count | Total"),
    "low": N_("Predicted count | Lower"),
    "high": N_("Predicted count | Upper"),
}
_RUNS: Columns = {
    "river": N_("River"),
    "day": N_("Counted to"),
    "count": N_("Count | To date"),
    "usual": N_("Count | Usual"),
    "run": N_("Predicted run | Total"),
    "run_low": N_("Predicted run | Lower"),
    "run_high": N_("Predicted run | Upper"),
    "limit": N_("Probability of reaching | Limit reference point"),
    "upper": N_("Probability of reaching | Upper stock reference"),
}
_POINTS = {
    "limit": N_(
        "After the usual losses, eggs are more likely than not to reach the limit reference point "
        "in {likely} of {rivers}."
    ),
    "upper": N_("The same holds for the upper stock reference in {likely} of {rivers}."),
}


def record(report: Report, region: Region) -> None:
    if season := region.season:
        for river, by_size in season.predictions.items():
            for size, each in by_size.items():
                when: dict = {"river": river, "size": size, "year": season.year}
                report.record("predicted_count", each.total, low=each.low, high=each.high, **when)


def pace(region: Region) -> str:
    """How many rivers are ahead of their usual count to date."""
    if not (season := region.season):
        if not region.as_of:
            return ""
        message = N_("No river has daily counts for {year} up to {date}, so no run is predicted.")
        return _(message, year=region.as_of.year, date=words.day(region.as_of))
    blanks = {"year": season.year, "rivers": rivers(len(season.rivers))}
    sentence = _("The {year} season is in progress in {rivers}.", **blanks)
    if not season.pace["compared"]:
        return sentence
    ahead = _(
        "The count is above its median for the date in {ahead} of {rivers}, and below it in "
        "{behind}.",
        rivers=rivers(season.pace["compared"]),
        **season.pace[["ahead", "behind"]].map(words.number),
    )
    return f"{sentence} {ahead}"


def outlook(region: Region) -> str:
    """How many rivers are expected to reach each reference point."""
    if not region.season:
        return ""
    tally, sentences = region.season.tally, []
    for point, message in _POINTS.items():
        likely, unlikely = tally.loc[point, ["likely", "unlikely"]]
        if not likely + unlikely:
            break  # the second sentence cannot stand without the first
        sentences.append(_(message, likely=words.number(likely), rivers=rivers(likely + unlikely)))
    if unsure := tally.at["limit", "unsure"]:
        message = N_(
            "For {rivers}, the probability of reaching the limit reference point is only a minimum "
            "or a maximum."
        )
        sentences.append(_(message, rivers=rivers(unsure)))
    if unknown := tally.at["limit", "unknown"]:
        sentences.append(
            _("That probability cannot be estimated for {rivers}.", rivers=rivers(unknown))
            if sentences
            else _(
                "The probability of reaching the reference points cannot be estimated for any "
                "river."
            )
        )
    return " ".join(sentences)


def cautions(region: Region) -> list[str]:
    if not region.season:
        return []
    rows = region.season.rivers
    usual = _(
        "A prediction assumes that this season's timing and losses are like those of earlier ones. "
        "A late run looks like a poor one."
    )
    lists = {
        N_(
            "No run is predicted for {rivers}: that needs two complete earlier seasons with "
            "returns, and a date by which part of the run is usually counted."
        ): rows["run"].isna(),
        N_(
            "The catch of recent seasons is not fully on record for {rivers}, so the probabilities "
            "there are at most those shown."
        ): rows["bound"] == bounds.AT_MOST,
        N_(
            "The eggs of only one size can be predicted for {rivers}, so the probabilities there "
            "are at least those shown."
        ): rows["bound"] == bounds.AT_LEAST,
    }
    found = [_(text, rivers=named(rows.index[some])) for text, some in lists.items() if some.any()]
    if region.as_of and len(absent := region.status.index.difference(rows.index)):
        found.append(_("There are no daily counts this season for {rivers}.", rivers=named(absent)))
    return [usual, *found]


def table(region: Region) -> Table | None:
    """Each river's predicted run, and the chance of each reference point."""
    if not (season := region.season):
        return None
    rows = season.rivers.assign(day=season.rivers["day"].map(words.day))
    for point in _POINTS:
        rows[point] = list(map(_chance, rows[point], rows["bound"]))
    known = rows.dropna(axis=1, how="all").reset_index()
    caption = _(
        "The {year} count to date, and the run that it predicts, with a 95% interval.",
        year=season.year,
    )
    note = _(
        "The usual count is the median of earlier seasons to the same date. The run is the "
        "predicted count plus the usual losses below the facility."
    )
    return Table(
        rows, {k: v for k, v in _RUNS.items() if k in known}, caption, [note, *one_size(rows)]
    )


def count_table(region: Region) -> Table | None:
    """Each river's predicted count by size, as in its own report."""
    if not (season := region.season):
        return None
    rows = [
        {name: getattr(each, name) for name in ("count", "total", "low", "high")}
        | {"river": river, "size": sizes.label(size)}
        | {"usual": each.earlier.median(), "seasons": len(each.earlier)}
        for river, by_size in season.predictions.items()
        for size, each in by_size.items()
    ]
    caption = _("The {year} count to date, and its total with a 95% interval.", year=season.year)
    return Table(pd.DataFrame(rows), _COUNTS, caption)


def charts(region: Region) -> dict[str, Chart]:
    """Counts to date against earlier seasons, by the name of each page's figure."""
    if not (season := region.season):
        return {}
    known = list(season.rivers.index[season.rivers["usual"] > 0])
    parts = pages("count-to-date", known, _RIVERS_ON_PAGE)
    return {name: _against_usual(season, some) for name, some in parts.items()}


def _chance(chance: float, bound: str) -> str | None:
    """A probability with its bound. “At most over 99%” says nothing, and so is `unknown`."""
    if pd.isna(chance):
        return None
    beyond = (chance < 0.01, chance > 0.99)  # these read as bounds already
    if bound == bounds.AT_MOST and any(beyond):
        return words.chance(chance) if beyond[0] else _("unknown")
    if bound == bounds.AT_LEAST and any(beyond):
        return words.chance(chance) if beyond[1] else _("unknown")
    return words.bounded(words.chance(chance), bound)


def _against_usual(season: Review, names: list[str]) -> Chart:
    figure, (ax,) = style.panels(height=1.1 + 0.2 * len(names))
    rows, places = season.rivers.loc[names], np.arange(len(names))
    now = 100 * rows["count"] / rows["usual"]
    earlier = (100 * season.earlier.loc[names].div(rows["usual"], axis=0)).to_numpy()
    widest = max(1.05 * now.max(), min(_WIDEST, 1.05 * np.nanmax(earlier)))
    look: dict = {"color": style.GREY, "ms": 3, "mew": 0, "alpha": 0.6}
    across = places.repeat(earlier.shape[1])
    ax.plot(earlier.ravel(), across, "o", label=_("An earlier season"), **look)
    ax.plot(now, places, "D", color=style.ACCENT, ms=5, clip_on=False, label=str(season.year))
    ax.axvline(100, color=style.INK, lw=0.7, linestyle=":")
    ax.set_yticks(places, list(map(label, names)))
    ax.set(xlim=(0, widest), ylim=(len(names) - 0.5, -0.5))
    ax.set_xlabel(_("Count to date (% of the median of earlier seasons)"))
    style.legend(figure)
    alt = _(
        "Counts to date in {rivers} run from {low} to {high} of their median.",
        rivers=rivers(len(names)),
        low=words.percent(now.min()),
        high=words.percent(now.max()),
    )
    return Chart(
        figure, alt, _("Each river's count to date, against earlier seasons to that date.")
    )
