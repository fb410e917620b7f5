"""The answer that opens a river's report: its key figures, abstract and front-page line."""

from html import escape
from typing import Any

import pandas as pd

from grilse import _released
from grilse.assessment import Assessment
from grilse.methods import bounds, periods
from grilse.methods.escapement import SIZES, unsplit, whole_runs
from grilse.present import _jupyter, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.topics import (
    eggs,
    harvest,
    in_season,
    outlook,
    returns,
    sizes,
    spawners,
    tagging,
    trend,
)

# By the bound of the zone: its key figure, and its sentence.
_ZONE = {
    "": (N_("{zone}"), N_("The stock's zone is {zone}.")),
    bounds.AT_MOST: (N_("{zone} at best"), N_("The stock's zone is {zone} at best.")),
    bounds.AT_LEAST: (N_("{zone} at worst"), N_("The stock's zone is {zone} at worst.")),
    bounds.ROUGHLY: (
        N_("{zone}, unconfirmed"),
        N_(
            "The stock's zone is {zone}, unconfirmed. With both the run and its losses in doubt, "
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
# By whether the run and the eggs are drawn.
_CAPTIONS = {
    (True, True): N_("The run, and its eggs against the conservation requirement."),
    (True, False): N_("The run in each year."),
    (False, True): N_("Eggs against the conservation requirement."),
}


def title(stock: Assessment) -> str:
    return _("Atlantic salmon of {river} in {year}", river=stock.river, year=stock.year)


def key_figures(stock: Assessment) -> list[tuple[str, str, str]]:
    """Returns, the two changes, percent of requirement and zone; each says if it is unknown."""
    labels = (_("Against the year before"), _("Against the last generation"))
    zone = _(_ZONE[stock.zone_bound][0], zone=eggs.zone(stock.zone)).capitalize()
    first = N_("Spawners in {year}") if _by_spawners(stock) else N_("Returns in {year}")
    return [
        (_(first, year=stock.year), *_run_figure(stock)),
        *(
            (label, words.signed(change).capitalize(), _base(stock, str(period)))
            for label, (period, change) in zip(labels, _changes(stock).items(), strict=False)
        ),
        (_("Eggs"), *_eggs_figure(stock)),
        (_("Zone"), zone or _("Unknown"), _zone_detail(stock)),
    ]


def abstract(stock: Assessment) -> list[str]:
    """One short item for each of: run, status, trend, outlook, advice and a season in progress."""
    told = [
        _joined(_run(stock), tagging.in_brief(stock)),
        _status(stock),
        *(topic.in_brief(stock) for topic in (trend, outlook, harvest, in_season)),
    ]
    return [item for item in told if item]


def chart(stock: Assessment) -> Chart | None:
    """The run, and beside it the eggs over their zones."""
    fish, size = _fish(stock)
    drawn = [len(fish) > 1, len(stock.zones) > 0]
    if not any(drawn):
        return None
    figure, axes = style.panels(1, sum(drawn), height=2.4)
    ticks, alt = 12 // sum(drawn), []
    if drawn[0]:
        label = _("Spawners") if _by_spawners(stock) else _("Returns")
        returns.bars(axes[0], fish[size], returns.kinds(fish), returns.SLATE)
        returns.limit_lines(axes[0], fish, size)
        style.year_axis(axes[0], fish.index, label="", ticks=ticks)
        style.count_axis(axes[0], sizes.title(size))
        axes[0].set_title(label)
        alt.append(_("{label}: {series}.", label=label, series=style.describe(fish[size])))
    if drawn[1]:
        alt.append(eggs.over_zones(axes[-1], stock, ticks=ticks))
        axes[-1].set(title=_("Eggs"), xlabel="", ylabel=_("% of requirement"))
    returns.legend(figure)
    return Chart(figure, " ".join(alt), _(_CAPTIONS[drawn[0], drawn[1]]))


def headline(stock: Assessment) -> dict[str, Any]:
    """The river's line on the front page, as `blocks.Record` describes it."""
    runs = whole_runs(stock.returns)[stock.leading_size].dropna()
    figures = {
        "returns": stock.returns[stock.leading_size].get(stock.year),
        "percent_of_requirement": stock.percent.get(stock.year),
        "change": None if _by_spawners(stock) else _changes(stock).iloc[-1],
        **stock.facts[["latitude", "longitude"]],
    }
    return {
        "river": stock.river,
        "year": stock.year,
        "zone": stock.zone or None,
        "bound": stock.bound,
        "upper_reference": stock.upper_reference,
        "zone_bound": stock.zone_bound,
        "returns_bound": stock.returns["bound"].get(stock.year, ""),
        "series": [[int(year), float(run)] for year, run in runs.items()],
        **{name: float(value) if pd.notna(value) else None for name, value in figures.items()},
    }


def as_html(stock: Assessment) -> str:
    """What a notebook shows of an assessment."""
    heading = (
        f'<p class="tex2jax_ignore mathjax_ignore"><strong>{escape(title(stock))}</strong></p>'
    )
    return heading + _jupyter.key_figures(key_figures(stock))


def _by_spawners(stock: Assessment) -> bool:
    """Whether the year has spawners but no returns, so that they stand for the run."""
    return stock.year not in stock.returns.index and stock.year in stock.spawners.index


def _fish(stock: Assessment) -> tuple[pd.DataFrame, str]:
    """The series that stands for the run, and its size."""
    if not _by_spawners(stock):
        return stock.returns, stock.leading_size
    known = stock.spawners.loc[stock.year, ["all", *SIZES]].dropna()
    return stock.spawners, str(known.index[0])


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _run(stock: Assessment) -> str:
    if _by_spawners(stock):
        return spawners.left(stock)
    if stock.year not in stock.returns.index:
        return _("The data for {river} holds no completed season of returns.", river=stock.river)
    return _joined(returns.lead(stock, stock.river), returns.standing_of(stock, stock.leading_size))


def _status(stock: Assessment) -> str:
    if not stock.zone:
        known = stock.year in stock.spawners.index
        return _("The stock's zone is unknown: {reason}.", reason=_no_zone(stock)) if known else ""
    floor = eggs.floor(stock)  # without it, a sure zone would not follow from "at most"
    told = [eggs.in_year(stock), floor, _(_ZONE[stock.zone_bound][1], zone=eggs.zone(stock.zone))]
    if stock.spawner_sources["basis"].get(stock.year) == "spawners" and not _by_spawners(stock):
        told.append(_("It rests on spawners that were counted directly."))
    if (limits := stock.quoted_limits) is not None:
        told.append(
            _(
                "The 95% limits are {low} to {high}, and the chance of the critical zone is "
                "{chance}.",
                chance=words.chance(limits["critical"]),
                **{e: words.achieved(limits[e], stock.upper_reference) for e in ("low", "high")},
            )
        )
    if stock.bound and not floor:
        told.append(spawners.unrecorded(stock))
    if stock.year in stock.large_share.index:
        told.append(_("This takes the river's usual share of large salmon."))
    if stock.year in stock.unused_samples:
        told.append(_("This rests on default biology, as the year's own sample could not be used."))
    if stock.year in stock.beyond_count.index:
        told.append(_("It may be too high, as there are more spawners than passed the count."))
    return _joined(*told)


def _no_zone(stock: Assessment) -> str:
    year, fish = stock.year, stock.spawners
    if pd.isna(stock.requirement):
        return _("no egg requirement is given")
    if pd.isna(fish["all"].get(year)):
        return _("not all spawners are known")
    if unsplit(fish)[year] and year not in stock.large_share.index:
        return _("the share of large salmon is unknown")
    return _("the biology is incomplete")


def _changes(stock: Assessment) -> pd.Series:
    changes = stock.spawner_changes if _by_spawners(stock) else stock.changes
    return changes[_fish(stock)[1]].loc[[str(stock.year - 1), periods.label(stock.generations[0])]]


def _run_figure(stock: Assessment) -> tuple[str, str]:
    fish, size = _fish(stock)
    if stock.year not in fish.index:
        return _("Unknown"), _("no completed season")
    row = fish.loc[stock.year]
    detail = [_("{small} small, {large} large", **row[list(SIZES)].map(words.number))]
    if unsplit(fish)[stock.year]:
        detail = [_("not split by size")]
    if row["status"] in _COUNTS:
        detail.append(_(_COUNTS[row["status"]]))
    if row["bound"] == bounds.AT_LEAST:
        detail.append(_("a minimum"))
    if row.get("basis") in ("tagging", "recaptures"):
        detail.append(_("estimated from tags"))
    return words.number(row[size]), words.clauses(detail)


def _eggs_figure(stock: Assessment) -> tuple[str, str]:
    if not stock.zone:
        return _("Unknown"), _no_zone(stock)
    detail = [_(_OF_REQUIREMENT[stock.bound])]
    if (limits := stock.quoted_limits) is not None:
        detail.append(_("95% limits {limits}", limits=words.interval(*limits[["low", "high"]])))
    if stock.year in stock.unused_samples:
        detail.append(_("the year's sample is not used"))
    return eggs.percent_figure(stock), words.clauses(detail)


def _zone_detail(stock: Assessment) -> str:
    if stock.quoted_limits is None:
        return _("limit 100%, upper {upper}%", upper=words.exact(stock.upper_reference))
    return _("chance of that zone {chance}", chance=words.chance(stock.quoted_limits[stock.zone]))


def _base(stock: Assessment, period: str) -> str:
    """The period compared with and how much of it is known, or why there is no comparison."""
    (fish, size), first, last = _fish(stock), int(period[:4]), int(period[-4:])
    if fish["bound"].get(stock.year) == bounds.AT_LEAST:
        return _("{year} is only a minimum", year=stock.year)
    known = int(fish.loc[fish["bound"] == "", size].loc[first:last].count())
    if first < last:
        count = last - first + 1
        period = _(
            "{period}, {known} of {count} years known", period=period, known=known, count=count
        )
    elif not known:
        period = _("no whole run in {year}", year=period)
    return (
        period
        if size == "all"
        else _("{salmon}, {period}", salmon=sizes.salmon(size), period=period)
    )


__getattr__ = _released.names(__name__, "summary", "assessed")
