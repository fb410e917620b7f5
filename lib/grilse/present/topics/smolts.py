"""Daily counts of smolts: the runs that they add up to, and when they leave."""

from dataclasses import replace

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import count_repair, run_timing
from grilse.present import words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import timing

_TOTALS: Columns = {
    "year": N_("Year"),
    "first_date": N_("Counting | From"),
    "last_date": N_("Counting | To"),
    "days_missed": N_("Counting | Days missed"),
    "total_counted": N_("Smolts | Counted"),
    "total": Column(N_("Smolts | Season total"), status="status"),
    "status_name": N_("Status"),
}
_LATEST = {
    "complete": N_("The count of smolts in {year} was {total}."),
    "adjusted": N_(
        "The count of smolts in {year} was {counted}, raised to {total} for days missed."
    ),
    "partial": N_("The count of smolts in {year} was {counted}, from only a part of the run."),
    count_repair.IN_PROGRESS: N_(
        "The count of smolts in {year} is {counted} so far. If counting has ended, set the "
        "parameter season_over to true to have the rest of the run estimated."
    ),
}


def findings(stock: Assessment) -> list[str]:
    """The last year's count, and the median date of the last whole run."""
    if (seasons := stock.smolt_seasons).empty:
        return []
    last = seasons.iloc[-1]
    figures = {"total": words.number(last["total"]), "counted": words.number(last["total_counted"])}
    told = [_(_LATEST[last["status"]], year=last.name, **figures), *_not_the_run(stock)]
    return [*told, timing.median_date(days, _("smolts"))] if len(days := _dates(stock)) else told


def repairs(stock: Assessment) -> list[str]:
    return timing.repairs(stock.smolt_seasons, smolts=True)


def season_totals(stock: Assessment) -> Table | None:
    if (seasons := stock.smolt_seasons).empty:
        return None
    caption = _("Season totals from daily counts of smolts, {years}.", years=words.span(seasons))
    return Table(timing.with_status_names(seasons), _TOTALS, caption)


def chart(stock: Assessment) -> Chart | None:
    if _dates(stock).empty:
        return None
    caption = _("Cumulative share of the run of {salmon}, by date.", salmon=_("smolts"))
    return replace(timing.cumulative(stock.smolt_shapes), caption=caption)


def table(stock: Assessment) -> Table | None:
    if (days := _dates(stock)).empty:
        return None
    columns = {
        name: _("{salmon} past by | {percent}%", salmon=_("Smolts"), percent=level)
        for name, level in run_timing.QUARTILES.items()
    }
    caption = _("Quartile and median dates of each run of smolts.")
    return Table(days.map(words.day), {"year": _("Year"), **columns}, caption)


def _dates(stock: Assessment) -> pd.DataFrame:
    if stock.smolt_seasons.empty:
        return pd.DataFrame()
    return run_timing.quartile_days(stock.smolt_shapes)


def _not_the_run(stock: Assessment) -> list[str]:
    """The years whose run is not the sum of their days."""
    totals, studies = stock.smolt_seasons["total"].dropna(), stock.recapture_studies
    trapped = totals.index.isin(studies.loc[studies["stage"] == "smolt", "year"])
    differs = totals != stock.smolts.set_index("year")["smolts"].reindex(totals.index)
    reasons = {
        N_(
            "Smolts were marked in {years}, so those daily counts are taken as a trap's catch, not "
            "as the run."
        ): trapped,
        N_(
            "For {years} another table gives a different total, and the rest of this report uses "
            "that one."
        ): differs & ~trapped,
    }
    return [_(why, years=words.years(totals.index[so])) for why, so in reasons.items() if so.any()]
