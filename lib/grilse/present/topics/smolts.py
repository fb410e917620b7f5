"""Smolts: page one of a river with no adults, and the totals and timing of daily counts."""

from dataclasses import replace

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import count_repair, run_timing, smolt_runs
from grilse.present import style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import returns, timing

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
        "The count of smolts in {year} was {counted}, adjusted to {total} for days missed."
    ),
    "partial": N_("The count of smolts in {year} was {counted}, from only a part of the run."),
    count_repair.IN_PROGRESS: N_(
        "The count of smolts in {year} is {counted} so far. If counting has ended, the setting "
        "“season_over” has the rest of the run estimated."
    ),
}
_WITH_INTERVAL = N_("The smolt run of {year} is estimated at {smolts} (95% interval {interval}).")
_RUNS = {
    "complete": N_("The smolt run of {year} was {smolts}."),
    "adjusted": N_("The smolt run of {year} is estimated at {smolts}."),
    "partial": N_("The smolt run of {year} was at least {smolts}, from a partial count."),
}
_KINDS = {
    "complete": N_("season total"),
    "adjusted": N_("adjusted count"),
    "partial": N_("a minimum"),
}


def key_figures(stock: Assessment) -> list[tuple[str, str, str]]:
    """The latest run, and those of its changes that are known. Empty if there is no run."""
    if (runs := _runs(stock)).empty:
        return []
    year, run = runs.index[-1], runs.iloc[-1]
    detail = [
        _("estimated from recaptures") if run["basis"] == "recaptures" else _(_KINDS[run["status"]])
    ]
    if pd.notna(run["low"]):
        detail.append(
            _("95% interval {interval}", interval=words.interval(run["low"], run["high"]))
        )
    studies = stock.recapture_studies.dropna(subset="dominant_share")
    shares = studies["dominant_share"][(studies["stage"] == "smolt") & (studies["year"] == year)]
    if run["basis"] == "recaptures" and len(shares):
        detail.append(_("{share} from one stratum", share=words.percent(100 * shares.iloc[0])))
    labels = (
        _("Against the year before"),
        _("Against the previous generation"),
        _("Against earlier generations"),
    )
    changes = smolt_runs.changes(runs, stock.generation_years)
    return [
        (_("Smolts in {year}", year=year), words.number(run["smolts"]), words.clauses(detail)),
        *(
            (label, words.signed(change), str(period))
            for label, (period, change) in zip(labels, changes.items(), strict=False)
            if pd.notna(change)
        ),
    ]


def in_brief(stock: Assessment) -> list[str]:
    """For page one: the latest run and its change, any large adjustment, and a count under way."""
    runs, seasons, sentences = _runs(stock), stock.smolt_seasons, []
    if len(runs):
        sentences.append(" ".join(filter(None, [_latest_run(runs), _standing(stock, runs)])))
        from_days = seasons[seasons.index.isin(runs.index[runs["basis"] == "count"])]
        sentences.append(timing.large_adjustments(from_days, runs.index[-1]))
    if (seasons["status"] == count_repair.IN_PROGRESS).any():
        sentences.append(findings(stock)[0])
    return [item for item in sentences if item]


def summary_chart(stock: Assessment) -> Chart | None:
    if len(runs := _runs(stock)) < 2:
        return None
    figure, (ax,) = style.panels(height=2.4)
    returns.bars(ax, runs["smolts"], runs["status"], returns.SLATE)
    returns.limit_lines(ax, runs[["low", "high"]].add_prefix("smolts_"), "smolts")
    style.year_axis(ax, runs.index, label="")
    style.count_axis(ax, _("Smolts"))
    style.legend(figure)
    alt = _("{label}: {series}.", label=_("Smolts"), series=style.describe(runs["smolts"]))
    return Chart(figure, alt, _("The smolt run in each year."))


def findings(stock: Assessment) -> list[str]:
    """The last year's count, and the median date of the last whole run."""
    if (seasons := stock.smolt_seasons).empty:
        return []
    last = seasons.iloc[-1]
    figures = {"total": words.number(last["total"]), "counted": words.number(last["total_counted"])}
    sentences = [_(_LATEST[last["status"]], year=last.name, **figures), *_not_the_run(stock)]
    if len(days := _dates(stock)):
        sentences.append(timing.median_date(days, _("smolts")))
    return sentences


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
        name: _("{salmon} passed by | {percent}%", salmon=_("Smolts"), percent=level)
        for name, level in run_timing.QUARTILES.items()
    }
    caption = _("Quartile and median dates of each run of smolts.")
    return Table(days.map(words.day), {"year": _("Year"), **columns}, caption)


def _runs(stock: Assessment) -> pd.DataFrame:
    return stock.smolts.dropna(subset="smolts").set_index("year").sort_index()


def _latest_run(runs: pd.DataFrame) -> str:
    run = runs.iloc[-1]
    return _(
        _WITH_INTERVAL if pd.notna(run["low"]) else _RUNS[run["status"]],
        year=runs.index[-1],
        smolts=words.number(run["smolts"]),
        interval=words.interval(run["low"], run["high"]),
    )


def _standing(stock: Assessment, runs: pd.DataFrame) -> str:
    changes = smolt_runs.changes(runs, stock.generation_years).to_frame()
    return returns.standing(_("The smolt run"), runs, changes, "smolts", runs.index[-1])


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
            "Smolts were marked in {years}, so those daily counts are treated as a trap's catch, "
            "not as the run."
        ): trapped,
        N_(
            "For {years} another table gives a different total, and the rest of this report uses "
            "that one."
        ): differs & ~trapped,
    }
    return [_(why, years=words.years(totals.index[so])) for why, so in reasons.items() if so.any()]
