"""Change over three generations, and the straight lines that the documents fit."""

import math
from dataclasses import asdict

import numpy as np
import pandas as pd

from grilse.assessment import Assessment
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.generations import FEWEST_YEARS, GENERATIONS, MARKED_DECLINE, Change
from grilse.methods.trend import Trend
from grilse.present import style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes

_COLUMNS: Columns = {
    "series": N_("Returns"),
    "period": N_("Period"),
    "years_counted": N_("Years counted"),
    "percent": N_("Change (%) | Estimate"),
    "low": N_("Change (%) | Lower limit"),
    "high": N_("Change (%) | Upper limit"),
    "chance_of_decline": Column(N_("Chance of decline (%) | Any"), unit=0.01),
    "chance_of_marked_decline": Column(N_("Chance of decline (%) | Over 30%"), unit=0.01),
}


def findings(stock: Assessment) -> list[str]:
    """Each series' change, whether its direction is clear, and whether the record is too short."""
    return _verdicts(stock.trend, stock.generation_years)


def table(stock: Assessment) -> Table | None:
    caption = _(
        "Change in returns over three generations of {duration}, with 95% limits.",
        duration=words.duration(stock.generation_years),
    )
    return Table(_rows(stock.trend), _COLUMNS, caption) if stock.trend else None


def chart(stock: Assessment) -> Chart | None:
    return _fitted(stock.trend, stock.returns) if stock.trend else None


def line(subject: str, line: Trend, by_year: pd.Series) -> str:
    """`<subject> fell significantly over 1974–1996 (r² = 0.42, …).`"""
    if line.df < 1:
        return ""
    if not line.significant:
        message = N_("{subject} showed no significant trend over {years} ({test}).")
    elif line.slope > 0:
        message = N_("{subject} rose significantly over {years} ({test}).")
    else:
        message = N_("{subject} fell significantly over {years} ({test}).")
    r_squared, p = words.number(line.r_squared, 2), words.p_value(line.p)
    test = _("r² = {r_squared}, {df} df, {p}", r_squared=r_squared, df=line.df, p=p)
    return _(message, subject=subject, years=words.span(by_year.dropna()), test=test)


def _rows(changes: dict[str, Change]) -> pd.DataFrame:
    rows = [
        asdict(change) | {"series": _series(name), "period": _period(change)}
        for name, change in changes.items()
    ]
    return pd.DataFrame(rows, columns=list(_COLUMNS))


def _verdicts(changes: dict[str, Change], generation_years: int) -> list[str]:
    window = GENERATIONS * generation_years
    if not changes:
        return [
            _(
                "No change can be estimated: that needs {fewest} whole runs within three "
                "generations ({window} years).",
                fewest=FEWEST_YEARS,
                window=window,
            )
        ]
    told = [_verdict(name, change) for name, change in changes.items()]
    if (longest := max(change.last - change.first for change in changes.values())) < window:
        told.append(
            _(
                "The counts span {longest} of the {window} years in three generations, and the "
                "change is not projected over the rest.",
                longest=longest,
                window=window,
            )
        )
    if "recruits" in changes:
        told.append(
            _(
                "The commercial fishery closed within this period, so returns to the river can "
                "rise while the stock does not; the figure before that fishery rests on an assumed "
                "rate."
            )
        )
    return told


def _verdict(name: str, change: Change) -> str:
    limits = _(
        "95% limits {low} to {high}", low=words.signed(change.low), high=words.signed(change.high)
    )
    if math.isinf(change.high):
        limits = _("95% limits from {low} upward", low=words.signed(change.low))
    if change.low <= 0 <= change.high:
        message = N_(
            "{series} changed by an estimated {signed} over {years}, but the direction is in doubt "
            "({limits})."
        )
    elif change.percent > 0:
        message = N_("{series} rose by {percent} over {years} ({limits}).")
    else:
        message = N_("{series} fell by {percent} over {years} ({limits}).")
    figures = {
        "signed": words.signed(change.percent),
        "percent": words.percent(abs(change.percent)),
    }
    told = [_(message, series=_series(name), years=_period(change), limits=limits, **figures)]
    if change.percent < -MARKED_DECLINE:
        chance = words.chance(change.chance_of_marked_decline)
        told.append(_("The chance of a decline of more than 30% is {chance}.", chance=chance))
    return " ".join(told)


def _series(name: str) -> str:
    if name == "recruits":
        return _("Small salmon before the commercial fishery")
    return sizes.title(name)


def _period(change: Change) -> str:
    return words.span([change.first, change.last])


def _fitted(changes: dict[str, Change], returns: pd.DataFrame) -> Chart:
    fits = {size: changes[size] for size in SIZES if size in changes}
    figure, axes = style.panels(1, len(fits), height=2.4)
    alt = []
    for ax, (size, fit) in zip(axes, fits.items(), strict=True):
        runs = whole_runs(returns)[size].loc[fit.first : fit.last]
        ax.plot(runs.index, runs, "o", color=style.SIZE_COLOURS[size], clip_on=False)
        years = np.linspace(fit.first, fit.last, 40)
        curve = np.expm1(np.interp(years, fit.line.index, np.log1p(fit.line)))
        ax.plot(years, curve, color=style.INK)
        ax.set_title(sizes.title(size))
        style.year_axis(ax, runs.index, ticks=5)
        style.count_axis(ax, _("Returns (fish)"))
        told = {"percent": words.percent(fit.percent), "years": words.span(runs)}
        alt.append(
            _(
                "{salmon}: a fitted change of {percent} over {years}.",
                salmon=sizes.title(size),
                **told,
            )
        )
    return Chart(
        figure, " ".join(alt), _("Returns, and the steady rate of change that fits them best.")
    )
