"""Next year's harvest options."""

import pandas as pd
from matplotlib.ticker import MaxNLocator

from grilse.assessment import Assessment
from grilse.methods.harvest import Fishery, _NextSeason
from grilse.present import Report, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import egg_limits, sizes

_NOT_A_DECISION = N_(
    "This is analysis, not a management decision. It sets no quota, and opens or closes no fishery."
)
_OPTIONS = {
    "closure": N_("Closure"),
    "release_only": N_("Catch and release only"),
    "retention": N_("Retention"),
}
_COLUMNS: Columns = {
    "option": N_("Option"),
    "retained": N_("Small salmon kept | Fish"),
    "rate": Column(N_("Small salmon kept | % of forecast"), unit=0.01),
    "rate_in_poor_run": Column(N_("Small salmon kept | % of a poor run"), unit=0.01),
    "median_percent": N_("Median eggs (% of requirement)"),
    "above_limit": Column(N_("Chance of eggs above (%) | Limit"), unit=0.01),
    "above_upper": Column(N_("Chance of eggs above (%) | Upper reference"), unit=0.01),
}
# By `stock.objection`.
_NO_CATCH = {
    "critical": N_("No catch is named for {next_year}, because the stock is in the critical zone."),
    "may be critical": N_(
        "No catch is named for {next_year}, because the record of {year} is incomplete and the "
        "stock may be in the critical zone."
    ),
    "unused sample": N_(
        "No catch is named for {next_year}, because the sample of {year} could not be used and the "
        "stock may be in the critical zone."
    ),
    "unknown zone": N_("No catch is named for {next_year}, because the stock's zone is unknown."),
    "old run": N_(
        "No catch is named for {next_year}, because the last whole run, that of {run}, will be "
        "more than a generation old."
    ),
    "old biology": N_(
        "No catch is named for {next_year}, because the biology, last known in {biology}, will be "
        "more than a generation old."
    ),
    "no forecast": N_(
        "No catch is named for {next_year}, because there is no up-to-date forecast of small "
        "salmon."
    ),
    "no biology": N_(
        "No catch is named for {next_year}, because the biology of small salmon is unknown."
    ),
}


def record(report: Report, stock: Assessment) -> None:
    if stock.largest_catch:
        where: dict = {"river": stock.river, "size": "small", "year": stock.year + 1}
        report.record("largest_catch", stock.largest_catch, **where)


def not_a_decision(stock: Assessment) -> str:
    return _(_NOT_A_DECISION) if len(stock.harvest_options) else ""


def in_brief(stock: Assessment) -> str:
    """The largest catch, or why none is named."""
    if stock.returns.empty and not stock.zone:
        return ""
    if not stock.objection:
        return _conclusion(stock.next_season, stock.assumptions.risk, stock.year + 1)
    return _(
        _NO_CATCH[stock.objection],
        year=stock.year,
        next_year=stock.year + 1,
        run=stock.last_whole_run.get(stock.leading_size),
        biology=stock.last_biology,
    )


def findings(stock: Assessment) -> str:
    """The largest catch and what sets it, or why none is named; then the risk with none kept."""
    if stock.harvest_options.empty:
        return in_brief(stock)
    season, risk, year = stock.next_season, stock.assumptions.risk, stock.year + 1
    if stock.objection:
        return f"{in_brief(stock)} {_with_none_kept(season, risk, year)}"
    return _verdict(season, risk, year)


def assumptions(stock: Assessment) -> list[str]:
    """What the options take for granted about the fishery."""
    if stock.harvest_options.empty:
        return []
    reference = _(
        "No option keeps more than {share} of the run's lower 80% limit. That removal reference is "
        "ours, not DFO's: its default, 40%, is the highest share of small salmon kept in any river "
        "and year of Research Document 2009/044.",
        share=words.share(stock.assumptions.removal_reference),
    )
    told = [*_assumed(stock.next_season), egg_limits.mortality(stock.simulation)]
    if stock.objection:
        return told
    if stock.year in stock.least_percent.index:
        floor = N_(
            "Not all releases of {year} are on record, but had every fish been released once, eggs "
            "were still {percent} of the requirement, so the stock is not critical."
        )
        least = words.achieved(stock.least_percent[stock.year])
        told.append(_(floor, year=stock.year, percent=least))
    return [reference, *told]


def table(stock: Assessment) -> Table | None:
    if stock.harvest_options.empty:
        return None
    caption = _(
        "Analysis of options for {year}: the chance that eggs exceed each reference point.",
        year=stock.year + 1,
    )
    poor_run = _(
        "A poor run is the forecast's lower 80% limit, {fish}.",
        fish=sizes.count(stock.forecast["low"]["small"], "small"),
    )
    rows = _labelled(stock.harvest_options, stock.assumptions.risk)
    return Table(rows, _COLUMNS, caption, [poor_run, _(egg_limits.ROUNDED_CHANCES)])


def chart(stock: Assessment) -> Chart | None:
    if stock.harvest_options.empty:
        return None
    drawn = _chances(stock.harvest_options, stock.assumptions.risk)
    caption = _(
        "The chance that eggs in {year} exceed each reference point, under each option.",
        year=stock.year + 1,
    )
    return Chart(drawn.figure, drawn.alt, caption)


def _labelled(options: pd.DataFrame, risk: float) -> pd.DataFrame:
    names = options["option"].map(lambda option: _(_OPTIONS[option]))
    largest = options["largest"] & (options["option"] == "retention")
    most = _("Most within a {risk} risk", risk=words.share(risk))
    if options["at_ceiling"].any():
        most = _("Most within the removal reference")
    return options.assign(option=names.mask(largest, most))


def _verdict(season: _NextSeason, risk: float, year: int) -> str:
    told = [_conclusion(season, risk, year), _what_sets_it(season, risk)]
    return " ".join(filter(None, [*told, _with_none_kept(season, risk, year)]))


def _conclusion(season: _NextSeason, risk: float, year: int) -> str:
    largest = season.largest_catch(risk)
    if largest:
        return _(
            "The largest retained catch for {year} is {fish}, {rate} of their forecast; the risk "
            "of eggs below the limit is then {chance}.",
            year=year,
            fish=sizes.count(largest, "small"),
            rate=words.percent(100 * largest / season.returns["small"].median()),
            chance=_beside(season.risk(largest), risk),
        )
    if season.risk(1) <= risk:
        return _("No catch is named for {year}, because the run may be so small.", year=year)
    if season.risk(None) > risk:
        message = N_("No option, not even closure, keeps it within {risk}.")
    elif largest is None:
        message = N_("Only closure keeps it within {risk}.")
    else:
        message = N_("No retained catch keeps it within {risk}.")
    lead = _(
        "No catch is named for {year}, because of the risk of eggs below the limit.", year=year
    )
    return f"{lead} {_(message, risk=words.share(risk))}"


def _what_sets_it(season: _NextSeason, risk: float) -> str:
    largest = season.largest_catch(risk)
    if not largest:
        return ""
    if largest == season.ceiling:
        return _(
            "That catch is set by the removal reference: {share} of the run's lower 80% limit.",
            share=words.share(season.removal_reference or 0),
        )
    if season.risk(largest + 1) > risk:
        return _("Any more would run a risk above the {risk} allowed.", risk=words.share(risk))
    return _("That figure is bounded by the run of small salmon, not by the eggs.")


def _with_none_kept(season: _NextSeason, risk: float, year: int) -> str:
    return _(
        "The risk that eggs fall below the limit in {year} is {closed} with the river closed to "
        "angling, and {released} with catch and release only.",
        year=year,
        closed=_beside(season.risk(None), risk),
        released=_beside(season.risk(0), risk),
    )


def _assumed(season: _NextSeason) -> list[str]:
    fishery = season.fishery
    told = [_share_caught(fishery, size) for size in season.sizes]
    if not (fishery.years or fishery.large_years):
        told = [_share_caught(fishery, "all")]
    removed = sizes.counts(pd.Series({s: n for s, n in fishery.other_removals.items() if n >= 0.5}))
    applies = {
        N_(
            "Other removals stay at {removed}, their mean in the recent years that record any "
            "({years}), even under closure."
        ): removed,
        N_(
            "No removals but angling are on record in the last generation, so the options allow "
            "for none."
        ): not (removed or fishery.removal_years),
        N_(
            "Large salmon lack a forecast or biology, so their eggs are left out and the risk is "
            "overstated."
        ): "large" not in season.sizes,
    }
    blanks = {"years": words.years(fishery.removal_years), "removed": removed}
    told += [_(what, **blanks) for what, so in applies.items() if so]
    return told


def _share_caught(fishery: Fishery, size: str) -> str:
    years = fishery.large_years if size == "large" else fishery.years
    if not years:
        return _(
            "No year open to angling has both kept and released {salmon} on record, so each is "
            "taken to be caught once, which probably overstates deaths after release.",
            salmon=sizes.salmon(size),
        )
    percent = 100 * fishery.caught[size]
    return _(
        "Anglers are taken to catch {percent} of {salmon}, as in {years}, and to release those "
        "that they do not keep.",
        percent=words.percent(percent, 1 if 0 < percent < 1 else 0),
        salmon=sizes.salmon(size),
        years=words.years(years),
    )


def _beside(probability: float, risk: float) -> str:
    """The chance, worded so that rounding cannot put it on the wrong side of `risk`."""
    rounded = int(100 * probability + 0.5 + 1e-9) / 100
    if rounded <= risk < probability:
        return _("just over {risk}", risk=words.share(risk))
    if probability <= risk < rounded:
        return _("just within {risk}", risk=words.share(risk))
    return words.chance(probability)


def _chances(options: pd.DataFrame, risk: float) -> Chart:
    """The chance of each reference point against the retained catch, with closure beside it."""
    figure, (ax,) = style.panels()
    closure, fished = options.iloc[0], options.iloc[1:]
    most = max(fished["retained"].max(), 1)
    references = {
        "above_limit": (_("Above the limit"), style.SIZE_COLOURS["small"], "o-"),
        "above_upper": (_("Above the upper reference"), style.ZONE_COLOURS["healthy"], "s-."),
    }
    for column, (label, colour, marks) in references.items():
        ax.plot(fished["retained"], 100 * fished[column], marks, color=colour, label=label)
        ax.plot(-0.13 * most, 100 * closure[column], marks[0], color=colour)
    style.reference_line(ax, 100 * (1 - risk), _("{risk} risk", risk=words.share(risk)))
    for catch in fished.loc[fished["largest"] & (fished["retained"] > 0), "retained"]:
        ax.axvline(catch, color=style.ACCENT, linestyle=":", label=_("Largest catch"))
    shown = fished["retained"].max()
    ticks = [t for t in MaxNLocator(6, integer=True).tick_values(0, most) if 0 < t <= shown]
    labels = [_("Closure"), _("Release\nonly"), *map(words.number, ticks)]
    ax.set_xticks([-0.13 * most, 0, *ticks], labels)
    ax.set(ylim=(-3, 103), xlabel=_("Small salmon kept"), ylabel=_("Chance (%)"))
    if not shown:
        ax.set(xlim=(-0.2, 0.07), xlabel=_("Option"))
    style.legend(figure)
    last = fished.iloc[-1]
    alt = _(
        "The chance of eggs above the limit is {closed} with closure and {fished} with {fish} "
        "kept.",
        closed=words.chance(closure["above_limit"]),
        fished=words.chance(last["above_limit"]),
        fish=sizes.count(last["retained"], "small"),
    )
    return Chart(figure, alt)
