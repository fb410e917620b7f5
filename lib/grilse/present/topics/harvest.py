"""Next year's harvest options. Every probability here is a risk: that eggs fall short."""

import pandas as pd
from matplotlib.ticker import MaxNLocator

from grilse.assessment import Assessment
from grilse.methods.harvest import Fishery
from grilse.present import Report, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import egg_limits, returns, sizes

_OPTIONS = {
    "closure": N_("No angling"),
    "release_only": N_("Catch and release only"),
    "retention": N_("Retention"),
}
_COLUMNS: Columns = {
    "option": N_("Option"),
    "retained": N_("Small salmon retained | Fish"),
    "rate": Column(N_("Small salmon retained | % of forecast"), unit=0.01),
    "rate_in_poor_run": Column(N_("Small salmon retained | % of a poor run"), unit=0.01),
    "median_percent": N_("Median eggs (% of requirement)"),
    "above_limit": Column("", printed=False),
    "above_upper": Column("", printed=False),
    "below_limit": Column(N_("Risk of eggs below (%) | Limit reference point"), unit=0.01),
    "below_upper": Column(N_("Risk of eggs below (%) | Upper stock reference"), unit=0.01),
}
# By `stock.objection`.
_NO_CATCH = {
    "critical": N_(
        "The stock is in the critical zone, so no retention option is given for {next}."
    ),
    "may be critical": N_(
        "The record of {year} is incomplete and the stock may be in the critical zone, so no "
        "retention option is given for {next}."
    ),
    "unused sample": N_(
        "The sample of {year} could not be used and the stock may be in the critical zone, so no "
        "retention option is given for {next}."
    ),
    "conflict": N_("The sources for {year} disagree, so no retention option is given for {next}."),
    "unknown zone": N_("With no zone, this report cannot say whether any catch in {next} is safe."),
    "old run": N_(
        "No harvest options are given for {next}: the latest total returns, those of {run}, will "
        "be more than a generation old."
    ),
    "old biology": N_(
        "No harvest options are given for {next}: the biology, last known in {biology}, will be "
        "more than a generation old."
    ),
    "year left out": N_(
        "No harvest options are given for {next}: the run of {year} is only a minimum, so the "
        "forecast cannot take it into account."
    ),
    "no forecast": N_(
        "No harvest options are given for {next}: there is no up-to-date forecast of small salmon."
    ),
    "no biology": N_(
        "No harvest options are given for {next}: the biology of small salmon is unknown."
    ),
}


def record(report: Report, stock: Assessment) -> None:
    if stock.largest_catch:
        where: dict = {"river": stock.river, "size": "small", "year": stock.year + 1}
        report.record("largest_catch", stock.largest_catch, **where)


def not_a_decision(stock: Assessment) -> str:
    if stock.harvest_options.empty:
        return ""
    return _(
        "This is analysis, not a management decision. It sets no quota, and opens or closes no "
        "fishery."
    )


def in_brief(stock: Assessment) -> str:
    """The risk with no angling, at the recent catch and at the largest; or why none is given."""
    if stock.returns.empty and not stock.zone:
        return ""
    sentences = [_objection(stock)]
    if len(stock.harvest_options) and stock.zone:
        sentences += [_with_no_angling(stock), *_at_recent_catch(stock), *_at_largest(stock)]
        sentences += _conditions(stock)
    return " ".join(filter(None, sentences))


def findings(stock: Assessment) -> str:
    """`in_brief`, with the risk if no small salmon are retained."""
    if stock.harvest_options.empty or not stock.zone or _from_spawners(stock):
        return in_brief(stock)
    message = N_("With catch and release only, the risk is {risk}.")
    if stock.next_season.fishery.large_retained:
        message = N_("With no small salmon retained, the risk is {risk}.")
    return f"{in_brief(stock)} {_(message, risk=_risk(stock, 0))}"


def assumptions(stock: Assessment) -> list[str]:
    """What the options assume about the fishery."""
    if stock.harvest_options.empty:
        return []
    season = stock.next_season
    sentences = [] if _from_spawners(stock) else _of_fishery(season.fishery, season.sizes)
    if "large" not in season.sizes:
        message = N_(
            "Large salmon lack a forecast or biology, so their eggs are left out and the risk is "
            "overstated."
        )
        sentences.append(_(message))
    if not stock.objection:
        message = N_(
            "The options are capped at {share} of a poor run, which is the lower end of the "
            "forecast's 80% interval. That removal reference is a setting of this analysis, not "
            "DFO's: its default, 40%, is the highest share of small salmon retained in any river "
            "and year of Research Document 2009/044."
        )
        sentences.insert(0, _(message, share=words.share(stock.assumptions.removal_reference)))
    return [*sentences, egg_limits.mortality(stock.simulation)]


def table(stock: Assessment) -> Table | None:
    if (options := stock.harvest_options).empty:
        return None
    caption = _(
        "Options for {year}, and the risk that eggs fall below each reference point.",
        year=stock.year + 1,
    )
    poor_run = _(
        "A poor run is the lower end of the forecast's 80% interval, {fish}.",
        fish=sizes.count(stock.forecast["low"]["small"], "small"),
    )
    names = options["option"].map(lambda option: _(_OPTIONS[option]))
    if stock.next_season.fishery.large_retained:
        names[options["option"] == "release_only"] = _("Large salmon retained only")
    if _from_spawners(stock):
        names[options["option"] != "retention"] = _("No more angling than now")
    most = _("At the removal reference") if options["at_ceiling"].any() else _("At the tolerance")
    names[options["largest"] & (options["option"] == "retention")] = most
    notes = [poor_run, _beyond_the_table(stock), _(egg_limits.ROUNDED_CHANCES)]
    return Table(options.assign(option=names), _COLUMNS, caption, notes)


def chart(stock: Assessment) -> Chart | None:
    """The risk against the retained catch, with no angling beside it."""
    if (options := stock.harvest_options).empty:
        return None
    figure, (ax,) = style.panels()
    closure, fished = options.iloc[0], options.iloc[1:]
    most = fished["retained"].max()
    closed_at = -0.13 * max(most, 1)
    references = {
        "below_limit": (_("Below the limit reference point"), style.ZONE_COLOURS["critical"], "o-"),
        "below_upper": (_("Below the upper stock reference"), style.GREY, "s-."),
    }
    for column, (label, colour, marks) in references.items():
        ax.plot(fished["retained"], 100 * fished[column], marks, color=colour, label=label)
        ax.plot(closed_at, 100 * closure[column], marks[0], color=colour)
    risk = stock.assumptions.risk
    style.reference_line(ax, 100 * risk, _("Tolerance ({risk})", risk=words.share(risk)))
    ticks = [at for at in MaxNLocator(6, integer=True).tick_values(0, most or 1) if 0 < at <= most]
    ax.set_xticks([closed_at, 0, *ticks], [_("No\nangling"), "0", *map(words.number, ticks)])
    ax.set(ylim=(-3, 103), xlabel=_("Small salmon retained"), ylabel=_("Risk (%)"))
    if not most:
        ax.set_xlim(-0.2, 0.07)
    style.legend(figure, 3)
    alt = _(
        "The risk of eggs below the limit reference point is {closed} with no angling, and "
        "{fished} with {fish} retained.",
        closed=words.chance(closure["below_limit"]),
        fished=words.chance(fished["below_limit"].iloc[-1]),
        fish=sizes.count(most, "small"),
    )
    caption = _(
        "The risk that eggs in {year} fall below each reference point, under each option.",
        year=stock.year + 1,
    )
    return Chart(figure, alt, caption)


def _beyond_the_table(stock: Assessment) -> str:
    """Says that the recent catch is over the removal reference, and so is no option."""
    year, fish = stock.recent_catch or (0, 0)
    if stock.objection or fish <= stock.next_season.ceiling:
        return ""
    message = N_("The catch of {year} is above the removal reference, {share} of a poor run.")
    return _(message, year=year, share=words.share(stock.assumptions.removal_reference))


def _objection(stock: Assessment) -> str:
    if not stock.objection:
        return ""
    return _(
        _NO_CATCH[stock.objection],
        year=stock.year,
        next=stock.year + 1,
        run=stock.last_whole_run.get(stock.leading_size),
        biology=stock.last_biology,
    )


def _with_no_angling(stock: Assessment) -> str:
    message = N_(
        "With no angling, the risk that eggs fall below the limit reference point in {year} is "
        "{risk}."
    )
    if _from_spawners(stock):
        message = N_(
            "With no more angling than the river has had, the risk that eggs fall below the limit "
            "reference point in {year} is {risk}."
        )
    return _(message, year=stock.year + 1, risk=_risk(stock, None))


def _at_recent_catch(stock: Assessment) -> list[str]:
    if stock.objection or not stock.recent_catch:
        return []
    year, fish = stock.recent_catch
    message = N_("With {fish} retained, as in {year}, it is {risk}.")
    if stock.largest_catch and stock.next_season.risk(fish) > stock.assumptions.risk:
        message = N_("With {fish} retained, as in {year}, it is {risk}, above the tolerance.")
    return [_(message, fish=sizes.count(fish, "small"), year=year, risk=_risk(stock, fish))]


def _at_largest(stock: Assessment) -> list[str]:
    if stock.objection:
        return []
    season, largest, tolerance = stock.next_season, stock.largest_catch, stock.assumptions.risk
    if not largest:
        message = N_(
            "Even the smallest retained catch takes the risk above the {tolerance} tolerance set "
            "for this analysis."
        )
        if season.risk(None) > tolerance:
            message = N_(
                "The risk is above the {tolerance} tolerance set for this analysis under every "
                "option."
            )
        elif season.risk(1) <= tolerance:
            message = N_("No retention option is given, because returns may be very low.")
        return [_(message, tolerance=words.share(tolerance))]
    message = N_(
        "The risk reaches {tolerance}, the tolerance set for this analysis, at a retained catch of "
        "{fish}."
    )
    if season.risk(largest + 1) <= tolerance:
        message = N_(
            "At a retained catch of {fish}, the risk is {risk}, within the {tolerance} tolerance "
            "set for this analysis. No larger catch is considered, as it could take more than "
            "{share} (the removal reference) of a poor run of {poor_run}."
        )
    figures = {"fish": sizes.count(largest, "small"), "risk": _risk(stock, largest)}
    figures["share"] = words.share(stock.assumptions.removal_reference)
    figures["poor_run"] = words.number(stock.forecast.at["small", "low"])
    reached = _(message, tolerance=words.share(tolerance), **figures)
    message = N_("The figure of {catch} is not a quota, and the tolerance is only a setting.")
    return [reached, _(message, catch=words.number(largest))]


def _conditions(stock: Assessment) -> list[str]:
    """The losses that go on under every option of angling, and that a manager may not expect."""
    season, sentences = stock.next_season, []
    if share := season.fishery.large_retained:
        message = N_(
            "The options with angling assume that large salmon are still retained, at the recent "
            "{percent} of their run."
        )
        sentences.append(_(message, percent=words.percent(100 * share, 1 if share < 0.01 else 0)))
    if added := sizes.counts(stock._added_losses[lambda fish: fish >= 0.5]):
        message = N_("All options carry forward the loss that the author added: {fish} a year.")
        sentences.append(_(message, fish=added))
    main = "large" if stock.mostly_large else "small"
    if (surviving := season.surviving.get(main)) is not None:
        message = N_(
            "All options assume that the unexplained loss in the river continues, at about "
            "{percent} of the fish that escape angling."
        )
        if "spawners" in stock.edited:
            message = N_("All options carry forward a loss of about {percent} of the spawners.")
        lost = 100 * (1 - pd.Series(surviving).median())
        sentences.append(_(message, percent=words.percent(lost)))
    return sentences


def _from_spawners(stock: Assessment) -> bool:
    return bool(returns.are_spawners(stock.returns).get(stock.year))


def _of_fishery(fishery: Fishery, of: list[str]) -> list[str]:
    on_record = fishery.years or fishery.large_years
    sentences = [_share_caught(fishery, size) for size in (of if on_record else ["all"])]
    removals = pd.Series({size: n for size, n in fishery.other_removals.items() if n >= 0.5})
    if removed := sizes.counts(removals):
        message = N_(
            "Other removals are assumed to be {removed}, from recent years and any already made, "
            "even with no angling."
        )
        sentences.append(_(message, removed=removed))
    elif not fishery.removal_years:
        message = N_(
            "No removals other than angling are on record in the latest generation, so the options "
            "allow for none."
        )
        sentences.append(_(message))
    return sentences


def _share_caught(fishery: Fishery, size: str) -> str:
    years = fishery.large_years if size == "large" else fishery.years
    if not years:
        return _(
            "No year open to angling has both retained and released {salmon} on record, so each "
            "fish is assumed to be caught once, which probably overstates deaths after release.",
            salmon=sizes.salmon(size),
        )
    percent = 100 * fishery.caught[size]
    return _(
        "Anglers are assumed to catch {percent} of {salmon}, as in {years}, and to release those "
        "that they do not retain.",
        percent=words.percent(percent, 1 if 0 < percent < 1 else 0),
        salmon=sizes.salmon(size),
        years=words.years(years),
    )


def _risk(stock: Assessment, retained: float | None) -> str:
    """The risk of a catch, worded so that rounding cannot put it across the tolerance."""
    probability, tolerance = stock.next_season.risk(retained), stock.assumptions.risk
    rounded = int(100 * probability + 0.5 + 1e-9) / 100
    if rounded <= tolerance < probability:
        return _("just over {risk}", risk=words.share(tolerance))
    if probability <= tolerance < rounded:
        return _("just within {risk}", risk=words.share(tolerance))
    return words.chance(probability)
