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
from grilse.present.topics import returns, sizes

_COLUMNS: Columns = {
    "series": N_("Series"),
    "period": N_("Period"),
    "years_counted": N_("Years of data"),
    "percent": N_("Change (%)"),
    "low": N_("95% interval | Lower"),
    "high": N_("95% interval | Upper"),
    "chance_of_decline": Column(N_("Probability of decline (%) | Any"), unit=0.01),
    "chance_of_marked_decline": Column(N_("Probability of decline (%) | Over 30%"), unit=0.01),
}
# By `generations.likelihood`: the sentence for a decline, and that for a rise.
_LIKELIHOODS = {
    "very likely": (
        N_("{series} very likely fell over {years} (probability {chance}): {change}."),
        N_("{series} very likely rose over {years} (probability {chance}): {change}."),
    ),
    "likely": (
        N_("{series} likely fell over {years} (probability {chance}): {change}."),
        N_("{series} likely rose over {years} (probability {chance}): {change}."),
    ),
}
_CLOSURE = N_(
    "A commercial fishery is assumed to have taken {rate} of the run at sea before {year}."
)
_DEFAULTS: dict[tuple[str, ...], str] = {
    ("commercial_exploitation",): N_("That rate is the default for Newfoundland."),
    ("moratorium_year",): N_("That year is the default for Newfoundland."),
    ("commercial_exploitation", "moratorium_year"): N_(
        "That rate and year are the defaults for Newfoundland."
    ),
}
_SPAWNERS = {"all": N_("Spawners"), "small": N_("Small spawners"), "large": N_("Large spawners")}
_UNCLEAR = N_("{series} showed no clear trend over {years}: {change}.")
_LIKELIHOOD_NOTE = N_(
    "In the text, “very likely” is a probability of at least 90%, and “likely” of at least 80%."
)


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
    sentences = [_direction(_subject(stock, stock.leading_trend), change)]
    if not change.likelihood:  # "No clear trend" must not pass for a steady run.
        sentences += _marked_decline(change)
    if (closure := stock.closure) and change.first < closure.moratorium_year <= change.last:
        sentences.append(_across_closure(stock.trend.get("recruits"), closure.moratorium_year))
    return " ".join(sentences)


def findings(stock: Assessment) -> list[str]:
    """Each series' change, the total run's first, and whether the record is too short."""
    window = GENERATIONS * stock.generation_years
    if not stock.trend:
        message = N_(
            "No trend can be estimated: that needs {fewest} years of total returns within three "
            "generations ({window} years)."
        )
        return [_(message, fewest=FEWEST_YEARS, window=window)] if len(stock.returns) else []
    sentences = []
    for name in sorted(stock.trend, key=lambda name: name != stock.leading_trend):
        sentences.append(_direction(_subject(stock, name), change := stock.trend[name]))
        sentences += _marked_decline(change)
    if (longest := max(each.last - each.first + 1 for each in stock.trend.values())) < window:
        message = N_(
            "The record covers {longest} of the {window} years in three generations, and the "
            "change is not projected over the rest."
        )
        sentences.append(_(message, longest=longest, window=window))
    if "recruits" in stock.trend:
        message = N_(
            "The commercial fishery closed within this period, so returns to the river can rise "
            "while the stock does not. Pre-fishery abundance is the returns plus the commercial "
            "catch, at an assumed rate of exploitation."
        )
        sentences.append(_(message))
    return sentences


def assumptions(stock: Assessment) -> list[str]:
    """The length of a generation and the commercial fishery, where they are assumed."""
    sentences = []
    if not stock.assumptions.generation_years and pd.isna(stock.facts["generation_years"]):
        duration = words.duration(stock.generation_years)
        sentences.append(_("A generation is assumed to be {duration}.", duration=duration))
    if (closure := stock.closure) and (stock.returns.index < closure.moratorium_year).any():
        rate, year = words.share(closure.commercial_exploitation), closure.moratorium_year
        defaults = [_(_DEFAULTS[closure.defaults])] if closure.defaults else []
        sentences.append(" ".join([_(_CLOSURE, rate=rate, year=year), *defaults]))
    return sentences


def table(stock: Assessment) -> Table | None:
    caption = _(
        "Change over up to three generations of {duration}, with its 95% interval.",
        duration=words.duration(stock.generation_years),
    )
    rows = [
        asdict(change) | {"series": _series(stock, name), "period": _period(change)}
        for name, change in stock.trend.items()
    ]
    frame = pd.DataFrame(rows, columns=list(_COLUMNS))
    return Table(frame, _COLUMNS, caption, [_(_LIKELIHOOD_NOTE)]) if rows else None


def chart(stock: Assessment) -> Chart | None:
    return _fitted(stock.trend, stock.returns, returns.quantity(stock)) if stock.trend else None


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


def _across_closure(recruits: Change | None, year: int) -> str:
    """Returns may have risen only because the commercial fishery closed."""
    if not (recruits and recruits.likelihood and recruits.percent < 0):
        return _("The commercial fishery closed within that period, in {year}.", year=year)
    message = N_(
        "The commercial fishery closed in {year}, so a larger share of the fish reach the river. "
        "With the assumed commercial catch included, small salmon fell by an estimated {percent} "
        "over {years} (probability of a fall {chance})."
    )
    fall, chance = words.percent(-recruits.percent), words.chance(recruits.chance_of_direction)
    return _(message, year=year, years=_period(recruits), chance=chance, percent=fall)


def _marked_decline(change: Change) -> list[str]:
    message = N_("The probability of a decline of more than {percent} is {chance}.")
    chance = words.chance(change.chance_of_marked_decline)
    sentence = _(message, percent=words.percent(MARKED_DECLINE), chance=chance)
    return [sentence] if change.percent < -MARKED_DECLINE else []


def _direction(series: str, change: Change) -> str:
    estimate = N_("the estimated change is {percent} (95% interval {low} to {high})")
    if math.isinf(change.high):
        estimate = N_("the estimated change is {percent} (95% interval {low} or more)")
    figures = {name: words.signed(getattr(change, name)) for name in ("percent", "low", "high")}
    message = _LIKELIHOODS[change.likelihood][change.percent > 0] if change.likelihood else _UNCLEAR
    blanks = {"years": _period(change), "chance": words.chance(change.chance_of_direction)}
    return _(message, series=series, change=_(estimate, **figures), **blanks)


def _subject(stock: Assessment, name: str) -> str:
    if name == "recruits":
        return _("The pre-fishery abundance of small salmon")
    return returns._subject(stock, name)


def _series(stock: Assessment, name: str) -> str:
    if name == "recruits":
        return _("Small salmon, pre-fishery")
    if returns.are_spawners(stock.returns).get(stock.year):
        return _(_SPAWNERS[name])
    return _("Total returns") if name == "all" else sizes.title(name)


def _period(change: Change) -> str:
    return words.span([change.first, change.last])


def _fitted(changes: dict[str, Change], by_year: pd.DataFrame, quantity: str) -> Chart:
    fits = {size: changes[size] for size in SIZES if size in changes}
    counted = max((fit.years_counted for fit in fits.values()), default=0)
    if "all" in changes and changes["all"].years_counted > counted:  # some years are only totals
        fits = {"all": changes["all"]}
    figure, axes = style.panels(1, len(fits), height=2.4)
    alt = []
    for ax, (size, fit) in zip(axes, fits.items(), strict=True):
        runs = whole_runs(by_year)[size].loc[fit.first : fit.last]
        ax.plot(
            runs.index, runs, "o", color=style.SIZE_COLOURS.get(size, style.GREY), clip_on=False
        )
        years = np.linspace(fit.first, fit.last, 40)
        curve = np.expm1(np.interp(years, fit.line.index, np.log1p(fit.line)))
        ax.plot(years, curve, color=style.INK)
        ax.set_title(sizes.title(size))
        style.year_axis(ax, runs.index, ticks=5)
        style.count_axis(ax, _("{quantity} (fish)", quantity=quantity))
        blanks = {"percent": words.percent(fit.percent), "years": words.span(runs)}
        alt.append(
            _(
                "{salmon}: a fitted change of {percent} over {years}.",
                salmon=sizes.title(size),
                **blanks,
            )
        )
    return Chart(
        figure,
        " ".join(alt),
        _("Each year's returns, and the constant rate of change that fits best."),
    )
