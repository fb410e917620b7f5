"""The answer that opens a river's report: its key figures, abstract and front-page line."""

from html import escape
from typing import Any

import pandas as pd

from grilse import _released
from grilse._wording import bounds as bound_words
from grilse.assessment import Assessment
from grilse.methods import bounds, periods
from grilse.methods.escapement import SIZES, unsplit, whole_runs
from grilse.present import _jupyter, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.topics import (
    _caveats,
    egg_limits,
    eggs,
    harvest,
    in_season,
    outlook,
    recaptures,
    returns,
    sizes,
    smolts,
    sources,
    spawners,
    species,
    tagging,
    timing,
    trend,
)

_WITH_INTERVAL = N_(
    "Egg deposition in {year} was {percent} of the conservation requirement (95% interval {low} to "
    "{high}), which puts the stock in the {zone} zone. The probability that it is in the critical "
    "zone is {chance}."
)
# By the bound on the zone.
_IN_ZONE = {
    "": N_(
        "Egg deposition in {year} was {percent} of the conservation requirement, which puts the "
        "stock in the {zone} zone."
    ),
    bounds.AT_MOST: N_(
        "Egg deposition in {year} was {percent} of the conservation requirement, so the stock is "
        "in the {zone} zone at best."
    ),
    bounds.AT_LEAST: N_(
        "Egg deposition in {year} was {percent} of the conservation requirement, so the stock is "
        "in the {zone} zone at worst."
    ),
    bounds.ROUGHLY: N_(
        "Egg deposition in {year} was {percent} of the conservation requirement, in the {zone} "
        "zone. With both the run and its losses in doubt, the true figure could be far higher or "
        "lower."
    ),
}
_ZONES_DEFINED = N_(
    "A stock is critical below the limit reference point (100% of the requirement), healthy above "
    "the upper stock reference ({upper}), and cautious between them."
)
# The caveats of the year assessed that page one gives, by their codes.
_ON_PAGE_ONE = {
    "beyond count": N_(
        "The sources disagree: there are more spawners than salmon counted at the facility, so egg "
        "deposition may be too high."
    ),
    **{
        code: _caveats.RUNS[code]
        for code in ("section estimated", "removal stopped", "none as in other years")
    },
    "counted spawners": N_("Egg deposition rests on spawners that were counted directly."),
    "usual share": N_("Egg deposition assumes the river's usual share of large salmon, {share}."),
    "unused sample": N_(
        "Egg deposition rests on default biology, as the year's own sample could not be used."
    ),
}
_STEPS = {
    "counts": N_("the counts"),
    "losses": N_("the losses"),
    "returns": N_("the returns"),
    "spawners": N_("the spawners"),
    "eggs": N_("the eggs"),
    "requirement": N_("the requirement"),
    "percent": N_("the percentage of the requirement"),
    "forecast": N_("the forecast"),
}
_COUNTS = {"partial": N_("partial count"), "adjusted": N_("adjusted count")}
_CAPTIONS = {
    (True, True): N_("Returns, and egg deposition against the conservation requirement."),
    (True, False): N_("Returns in each year."),
    (False, True): N_("Egg deposition against the conservation requirement."),
}


def title(stock: Assessment) -> str:
    fish = species.name(stock.records.species)
    return _("{species} of {river} in {year}", species=fish, river=stock.river, year=stock.year)


def key_figures(stock: Assessment) -> list[tuple[str, str, str]]:
    """The run, its two changes, percent of requirement and zone; or the smolts, with no adults."""
    if _has_only_smolts(stock):
        return smolts.key_figures(stock)
    labels = (_("Against the year before"), _("Against the previous generation"))
    zone = bound_words.zone(stock.zone, stock.zone_bound)
    alone = returns.are_spawners(stock.returns).get(stock.year)
    first = N_("Spawners in {year}") if alone else N_("Returns in {year}")
    return [
        (_(first, year=stock.year), *_run_figure(stock)),
        *(
            (label, _change_figure(change), _base(stock, str(period)))
            for label, (period, change) in zip(labels, _changes(stock).items(), strict=False)
        ),
        (_("Eggs"), *_eggs_figure(stock)),
        (_("Zone"), zone or _("Unknown"), _zone_detail(stock)),
    ]


def abstract(stock: Assessment) -> list[str]:
    """One short item for each of: run, status, trend, outlook, advice and a season in progress."""
    run = [_run(stock), tagging.in_brief(stock), timing.in_brief(stock)]
    if _has_only_smolts(stock):
        run = smolts.in_brief(stock)
    items = [
        _edited(stock),
        _joined(*run, recaptures.in_brief(stock)),
        _status(stock),
        _joined(*spawners.estimated(stock), *_doubts(stock)),
        *(topic.in_brief(stock) for topic in (trend, outlook, harvest, in_season)),
        _other_species(stock),
    ]
    return [item for item in items if item]


def chart(stock: Assessment) -> Chart | None:
    """The run, and beside it the eggs over their zones."""
    if _has_only_smolts(stock):
        return smolts.summary_chart(stock)
    fish, size = stock.returns, stock.leading_size
    drawn = [len(fish) > 1, len(stock.zones) > 0]
    if not any(drawn):
        return None
    figure, axes = style.panels(1, sum(drawn), height=2.4)
    ticks, alt = 12 // sum(drawn), []
    if drawn[0]:
        label = returns.quantity(stock)
        returns.bars(axes[0], fish[size], returns.kinds(fish), returns.SLATE)
        returns.limit_lines(axes[0], fish, size)
        style.year_axis(axes[0], fish.index, label="", ticks=ticks)
        style.count_axis(axes[0], sizes.title(size))
        axes[0].set_title(label)
        alt.append(_("{label}: {series}.", label=label, series=style.describe(fish[size])))
    if drawn[1]:
        alt.append(eggs.over_zones(axes[-1], stock, ticks=ticks))
        axes[-1].set(title=_("Eggs"), xlabel="", ylabel=_("% of requirement"))
    style.legend(figure)
    return Chart(figure, " ".join(alt), _(_CAPTIONS[drawn[0], drawn[1]]))


def headline(stock: Assessment) -> dict[str, Any]:
    """The river's line on the front page, as `blocks.Record` describes it."""
    runs = whole_runs(stock.returns)[stock.leading_size].dropna()
    figures = {
        "returns": stock.returns[stock.leading_size].get(stock.year),
        "percent_of_requirement": stock.percent.get(stock.year),
        "change": _changes(stock).iloc[-1],
        **stock.facts[["latitude", "longitude"]],
    }
    alone = returns.are_spawners(stock.returns).get(stock.year)
    return {
        "river": stock.river,
        "year": stock.year,
        "zone": stock.zone or None,
        "bound": stock.bound,
        "upper_reference": stock.upper_reference,
        "zone_bound": stock.zone_bound,
        "returns_bound": bounds.AT_LEAST if alone else stock.returns["bound"].get(stock.year, ""),
        "series": [[int(year), float(run)] for year, run in runs.items()],
        "size": stock.leading_size,
        "returns_estimated": bool(stock.returns["estimated"].get(stock.year)),
        "eggs_estimated": bool(stock.zone and stock.zones.at[stock.year, "estimated"]),
        "edited_steps": list(stock.edited),
        **{name: float(value) if pd.notna(value) else None for name, value in figures.items()},
    }


def as_html(stock: Assessment) -> str:
    """What a notebook shows of an assessment."""
    heading = (
        f'<p class="tex2jax_ignore mathjax_ignore"><strong>{escape(title(stock))}</strong></p>'
    )
    return heading + _jupyter.key_figures(key_figures(stock))


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _has_only_smolts(stock: Assessment) -> bool:
    return stock.returns.empty and bool(smolts.key_figures(stock))


def _edited(stock: Assessment) -> str:
    if not stock.edited:
        return ""
    return _(
        "The author changed the standard calculation of {steps}. Every later figure in this report "
        "follows from that change.",
        steps=words.listed(_(_STEPS[step]) if step in _STEPS else step for step in stock.edited),
    )


def _other_species(stock: Assessment) -> str:
    """That the methods were made for another species, and what they bring from Newfoundland."""
    if not (caveat := species.caveat(stock.records.species)):
        return ""
    borrowed = {
        N_("how much biology varies between years"): stock.quoted_limits is not None,
        N_("how much a catch varies between years"): stock.spawners["estimated"].any(),
        N_("the forecast's weights and errors"): stock.forecasts,
        N_("the removal reference"): stock.largest_catch,
    }
    if not (used := [_(what) for what, is_used in borrowed.items() if is_used]):
        return caveat
    message = N_("These are borrowed from Atlantic salmon in Newfoundland: {things}.")
    return _joined(caveat, _(message, things=words.listed(used)))


def _run(stock: Assessment) -> str:
    if stock.year not in stock.returns.index:
        return _("The data for {river} holds no completed season of returns.", river=stock.river)
    return _joined(returns.lead(stock, stock.river), returns.standing_of(stock, stock.leading_size))


def _status(stock: Assessment) -> str:
    """The year's eggs and zone, how sure they are, and what the zones mean."""
    if not stock.zone:
        known = stock.year in stock.spawners.index
        return _("The stock's zone is unknown: {reason}.", reason=_no_zone(stock)) if known else ""
    blanks = {
        "year": stock.year,
        "percent": words.bounded(eggs.percent_figure(stock), stock.bound),
        "zone": eggs.zone(stock.zone),
    }
    if (limits := stock.quoted_limits) is not None:
        blanks |= {
            end: words.achieved(limits[end], stock.upper_reference) for end in ("low", "high")
        }
        sentences = [_(_WITH_INTERVAL, chance=words.chance(limits["critical"]), **blanks)]
    elif (floor := eggs.floor(stock)) and not stock.zone_bound:
        either_way = _("Either way, the stock is in the {zone} zone.", **blanks)
        sentences = [eggs.in_year(stock), floor, either_way]
    elif stock.bound:
        sentences = [_(_IN_ZONE[stock.zone_bound], **blanks), floor or spawners.unrecorded(stock)]
    else:
        sentences = [_(_IN_ZONE[""], **blanks), *egg_limits.findings(stock)]
    if stock.bound and stock.near_another_zone:
        sentences.append(egg_limits.one_end(stock))
    return _joined(*sentences, _(_ZONES_DEFINED, upper=words.percent(stock.upper_reference)))


def _doubts(stock: Assessment) -> list[str]:
    """Where the sources disagree, and what else the year's status rests on."""
    codes = set(stock.caveats["code"][stock.caveats["year"] == stock.year])
    share = words.percent(100 * stock.large_share["share"].get(stock.year, 0))
    found = [_(message, share=share) for code, message in _ON_PAGE_ONE.items() if code in codes]
    return [sources.conflicts(stock), *(found if stock.zone else ())]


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
    bases = [str(stock.year - 1), periods.label(stock.generations[0])]
    return stock.changes[stock.leading_size].loc[bases]


def _change_figure(change: float) -> str:
    return _("Unknown") if pd.isna(change) else words.signed(change)


def _run_figure(stock: Assessment) -> tuple[str, str]:
    fish, size = stock.returns, stock.leading_size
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
    if row["estimated"]:
        detail.append(_("catch or other losses estimated"))
    if row.get("basis") in ("tagging", "recaptures"):
        detail.append(_("estimated from tags"))
    return words.number(row[size]), words.clauses(detail)


def _eggs_figure(stock: Assessment) -> tuple[str, str]:
    if not stock.zone:
        return _("Unknown"), _no_zone(stock)
    bound = bound_words.label(stock.bound)
    detail = [", ".join(filter(None, [_("of the requirement"), bound.lower()]))]
    if (limits := stock.quoted_limits) is not None:
        ends = _("{number}%", number=words.interval(*limits[["low", "high"]]))
        detail.append(_("95% interval {interval}", interval=ends))
    if stock.zones.at[stock.year, "estimated"]:
        detail.append(_("catch or other losses estimated"))
    if stock.year in stock.unused_samples:
        detail.append(_("the year's sample is not used"))
    return eggs.percent_figure(stock), words.clauses(detail)


def _zone_detail(stock: Assessment) -> str:
    if not stock.zone:
        return ""
    if stock.bound:
        return _("reference points 100% and {upper}", upper=words.percent(stock.upper_reference))
    if (limits := stock.quoted_limits) is None:
        return _("probability unknown")
    detail = [_("probability {chance}", chance=words.chance(limits[stock.zone]))]
    if stock.zone != "critical":
        detail.append(_("critical {chance}", chance=words.chance(limits["critical"])))
    return words.clauses(detail)


def _base(stock: Assessment, period: str) -> str:
    """The period compared with and how much of it is known, or why there is no comparison."""
    fish, size = stock.returns, stock.leading_size
    first, last = int(period[:4]), int(period[-4:])
    if fish["bound"].get(stock.year) == bounds.AT_LEAST:
        return _("{year} is only a minimum", year=stock.year)
    known = int(fish.loc[fish["bound"] == "", size].loc[first:last].count())
    if first < last and known < (count := last - first + 1):
        period = _(
            "{period}, {known} of {count} years known", period=period, known=known, count=count
        )
    elif not known:
        period = _("no total returns in {year}", year=period)
    return (
        period
        if size == "all"
        else _("{salmon}, {period}", salmon=sizes.salmon(size), period=period)
    )


__getattr__ = _released.names(__name__, "summary", "assessed")
