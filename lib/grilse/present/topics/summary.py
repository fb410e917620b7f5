"""The answer that opens a river's report: its key figures, abstract and front-page line."""

from html import escape
from typing import Any

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import bounds, periods
from grilse.methods.escapement import whole_runs
from grilse.present import _jupyter, words
from grilse.present.language import N_, _
from grilse.present.topics import eggs, in_season, outlook, returns, sizes, tagging

# By the bound of the zone: its key figure, and its sentence.
_ZONE = {
    "": (N_("{zone}"), N_("The stock's zone is {zone}.")),
    bounds.AT_MOST: (N_("{zone} at best"), N_("The stock's zone is {zone} at best.")),
    bounds.AT_LEAST: (N_("{zone} at worst"), N_("The stock's zone is {zone} at worst.")),
    bounds.ROUGHLY: (
        N_("{zone}, unconfirmed"),
        N_(
            "The stock's zone is {zone}, unconfirmed. With a partial count and no catch on record, "
            "the true figure could be far higher or lower."
        ),
    ),
}
_OF_REQUIREMENT = {
    "": N_("of the requirement"),
    bounds.AT_MOST: N_("of the requirement, at most"),
    bounds.AT_LEAST: N_("of the requirement, at least"),
    bounds.ROUGHLY: N_("of the requirement, roughly"),
}
_COUNTS = {"partial": N_("partial count"), "adjusted": N_("adjusted count")}


def title(stock: Assessment) -> str:
    return _("Atlantic salmon of {river} in {year}", river=stock.river, year=stock.year)


def key_figures(stock: Assessment) -> list[tuple[str, str, str]]:
    """Returns, the two changes, percent of requirement and zone; each says if it is unknown."""
    labels = (_("Against the year before"), _("Against the last generation"))
    zone = _(_ZONE[stock.zone_bound][0], zone=eggs.zone(stock.zone)).capitalize()
    return [
        (_("Returns in {year}", year=stock.year), *_returns_figure(stock)),
        *(
            (label, words.signed(change).capitalize(), _base(stock, str(period)))
            for label, (period, change) in zip(labels, _changes(stock).items(), strict=False)
        ),
        (_("Eggs"), *_eggs_figure(stock)),
        (_("Zone"), zone or _("Unknown"), _zone_detail(stock)),
    ]


def abstract(stock: Assessment) -> list[str]:
    return [*assessed(stock), tagging.in_brief(stock), in_season.in_brief(stock)]


def assessed(stock: Assessment) -> list[str]:
    """The year's run, its status and the forecast."""
    if stock.year not in stock.returns.index:
        return [_("The data for {river} holds no completed season of returns.", river=stock.river)]
    return [
        returns.run(stock.returns, stock.year, stock.river),
        returns.standing_of(stock, stock.leading_size),
        eggs.achieved(stock.percent, stock.spawners, stock.year),
        _(_ZONE[stock.zone_bound][1], zone=eggs.zone(stock.zone))
        if stock.zone
        else _("The data does not give the stock's zone."),
        outlook.in_brief(stock),
    ]


def headline(stock: Assessment) -> dict[str, Any]:
    """The river's line on the front page, as `blocks.Record` describes it."""
    runs = whole_runs(stock.returns)[stock.leading_size].dropna()
    figures = {
        "returns": stock.returns[stock.leading_size].get(stock.year),
        "percent_of_requirement": stock.percent.get(stock.year),
        "change": _changes(stock).iloc[-1],
        **stock.facts[["latitude", "longitude"]],
    }
    return {
        "river": stock.river,
        "year": stock.year,
        "zone": stock.zone or None,
        "bound": stock.bound,
        "series": [[int(year), float(run)] for year, run in runs.items()],
        **{name: float(value) if pd.notna(value) else None for name, value in figures.items()},
    }


def as_html(stock: Assessment) -> str:
    """What a notebook shows of an assessment."""
    heading = (
        f'<p class="tex2jax_ignore mathjax_ignore"><strong>{escape(title(stock))}</strong></p>'
    )
    return heading + _jupyter.key_figures(key_figures(stock))


def _changes(stock: Assessment) -> pd.Series:
    bases = [str(stock.year - 1), periods.label(stock.generations[0])]
    return stock.changes[stock.leading_size].loc[bases]


def _returns_figure(stock: Assessment) -> tuple[str, str]:
    if stock.year not in stock.returns.index:
        return _("Unknown"), _("no completed season")
    row = stock.returns.loc[stock.year]
    detail = [_("{small} small, {large} large", **row[["small", "large"]].map(words.number))]
    if row["status"] in _COUNTS:
        detail.append(_(_COUNTS[row["status"]]))
    if row["basis"] == "tagging":
        detail.append(_("estimated from tags"))
    return words.number(row[stock.leading_size]), words.clauses(detail)


def _eggs_figure(stock: Assessment) -> tuple[str, str]:
    if not stock.zone:
        return _("Unknown"), _("see “What more data would add”")
    detail = [_(_OF_REQUIREMENT[stock.bound])]
    if (limits := stock.quoted_limits) is not None:
        detail.append(_("95% limits {limits}", limits=words.interval(*limits[["low", "high"]])))
    return words.achieved(stock.percent[stock.year]), words.clauses(detail)


def _zone_detail(stock: Assessment) -> str:
    if stock.quoted_limits is None:
        return _("limit 100%, upper 150%")
    return _("chance of that zone {chance}", chance=words.chance(stock.quoted_limits[stock.zone]))


def _base(stock: Assessment, period: str) -> str:
    """The period compared with, and how much of it was counted."""
    size, first, last = stock.leading_size, int(period[:4]), int(period[-4:])
    known = int(whole_runs(stock.returns)[size].loc[first:last].count())
    if first < last:
        count = last - first + 1
        period = _(
            "{period}, {known} of {count} years known", period=period, known=known, count=count
        )
    elif not known:
        period = _("no whole count in {year}", year=period)
    return period if size == "all" else f"{sizes.salmon(size)}, {period}"
