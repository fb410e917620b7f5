"""Change over three generations, and the straight lines that the documents fit."""

import math
from dataclasses import asdict

import numpy as np
import pandas as pd

from grilse.assessment import Assessment
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.generations import FEWEST_YEARS, GENERATIONS, MARKED_DECLINE, Change
from grilse.methods.trend import Trend
from grilse.present import Report, style, words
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
# By the least chance that earns the word: the sentence for a decline, and that for a rise.
_LIKELIHOODS = {
    0.90: (
        N_(
            "{series} very likely fell over {years} (a chance of {chance}), by an estimated "
            "{percent} ({limits})."
        ),
        N_(
            "{series} very likely rose over {years} (a chance of {chance}), by an estimated "
            "{percent} ({limits})."
        ),
    ),
    0.80: (
        N_(
            "{series} likely fell over {years} (a chance of {chance}), by an estimated "
            "{percent} ({limits})."
        ),
        N_(
            "{series} likely rose over {years} (a chance of {chance}), by an estimated "
            "{percent} ({limits})."
        ),
    ),
}
# By which of its figures are Newfoundland's.
_CLOSURE = {
    (): N_("A commercial fishery is taken to have caught {rate} of the run at sea before {year}."),
    ("commercial_exploitation",): N_(
        "A commercial fishery is taken to have caught {rate} of the run at sea before {year}. That "
        "rate is the default for Newfoundland."
    ),
    ("moratorium_year",): N_(
        "A commercial fishery is taken to have caught {rate} of the run at sea before {year}. That "
        "year is the default for Newfoundland."
    ),
    ("commercial_exploitation", "moratorium_year"): N_(
        "A commercial fishery is taken to have caught {rate} of the run at sea before {year}. Both "
        "figures are the defaults for Newfoundland."
    ),
}
_UNCLEAR = N_(
    "{series} changed by an estimated {signed} over {years}, with no clear direction ({limits})."
)
_LIKELIHOOD_NOTE = N_("In the text, “very likely” is a chance of 90% or more, and “likely” of 80%.")


def record(report: Report, stock: Assessment) -> None:
    for size, change in stock.trend.items():
        if size != "recruits":
            high = change.high if math.isfinite(change.high) else math.nan
            where: dict = {"river": stock.river, "size": size, "year": stock.year}
            report.record(
                "three_generation_change", change.percent, low=change.low, high=high, **where
            )


def in_brief(stock: Assessment) -> str:
    """The whole run's change, unless its counts ended more than a generation ago."""
    change = stock.trend.get(stock.leading_trend)
    if change is None or stock.is_old(change.last):
        return ""
    told = [_direction(stock.leading_trend, change)]
    if (closure := stock.closure) and change.first < closure.moratorium_year <= change.last:
        year = closure.moratorium_year
        told.append(_("The commercial fishery closed within that period, in {year}.", year=year))
    return " ".join(told)


def findings(stock: Assessment) -> list[str]:
    """Each series' change, the whole run's first, and whether the record is too short."""
    names = sorted(stock.trend, key=lambda name: name != stock.leading_trend)
    return _verdicts({name: stock.trend[name] for name in names}, stock.generation_years)


def assumptions(stock: Assessment) -> list[str]:
    """The length of a generation and the commercial fishery, where they are taken on trust."""
    told = []
    if not stock.assumptions.generation_years and pd.isna(stock.facts["generation_years"]):
        duration = words.duration(stock.generation_years)
        told.append(_("A generation is taken to be {duration}, by default.", duration=duration))
    if (closure := stock.closure) and (stock.returns.index < closure.moratorium_year).any():
        rate, year = words.share(closure.commercial_exploitation), closure.moratorium_year
        told.append(_(_CLOSURE[closure.defaults], rate=rate, year=year))
    return told


def table(stock: Assessment) -> Table | None:
    caption = _(
        "Change in returns over three generations of {duration}, with 95% limits.",
        duration=words.duration(stock.generation_years),
    )
    notes = [_(_LIKELIHOOD_NOTE)]
    return Table(_rows(stock.trend), _COLUMNS, caption, notes) if stock.trend else None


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
    told = [_direction(name, change)]
    if change.percent < -MARKED_DECLINE:
        chance = words.chance(change.chance_of_marked_decline)
        told.append(_("The chance of a decline of more than 30% is {chance}.", chance=chance))
    return " ".join(told)


def _direction(name: str, change: Change) -> str:
    limits = _(
        "95% limits {low} to {high}", low=words.signed(change.low), high=words.signed(change.high)
    )
    if math.isinf(change.high):
        limits = _("95% limits from {low} upward", low=words.signed(change.low))
    chance = max(change.chance_of_decline, 1 - change.chance_of_decline)
    shown = round(chance, 2)  # so that the word agrees with the figure
    earned = [pair[change.percent > 0] for least, pair in _LIKELIHOODS.items() if shown >= least]
    return _(
        earned[0] if earned and abs(change.percent) >= 0.5 else _UNCLEAR,
        series=_series(name),
        years=_period(change),
        limits=limits,
        chance=words.chance(chance),
        signed=words.signed(change.percent),
        percent=words.percent(abs(change.percent)),
    )


def _series(name: str) -> str:
    if name == "recruits":
        return _("Small salmon before the commercial fishery")
    return _("Total returns") if name == "all" else sizes.title(name)


def _period(change: Change) -> str:
    return words.span([change.first, change.last])


def _fitted(changes: dict[str, Change], returns: pd.DataFrame) -> Chart:
    fits = {size: changes[size] for size in SIZES if size in changes}
    counted = max((fit.years_counted for fit in fits.values()), default=0)
    if "all" in changes and changes["all"].years_counted > counted:  # some years are only totals
        fits = {"all": changes["all"]}
    figure, axes = style.panels(1, len(fits), height=2.4)
    alt = []
    for ax, (size, fit) in zip(axes, fits.items(), strict=True):
        runs = whole_runs(returns)[size].loc[fit.first : fit.last]
        ax.plot(
            runs.index, runs, "o", color=style.SIZE_COLOURS.get(size, style.GREY), clip_on=False
        )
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
