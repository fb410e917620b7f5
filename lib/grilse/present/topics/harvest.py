"""Next year's harvest options."""

import pandas as pd
from matplotlib.ticker import MaxNLocator

from grilse.assessment import Assessment
from grilse.methods.harvest import Season
from grilse.present import style, words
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
    "retained": N_("Small salmon kept"),
    "median_percent": N_("Median eggs (% of requirement)"),
    "above_limit": Column(N_("Chance of eggs above (%) | Limit"), unit=0.01),
    "above_upper": Column(N_("Chance of eggs above (%) | Upper reference"), unit=0.01),
}


def not_a_decision(stock: Assessment) -> str:
    return _(_NOT_A_DECISION) if len(stock.harvest_options) else ""


def findings(stock: Assessment) -> str:
    """The largest catch within the risk allowed, or why there is none."""
    if stock.harvest_options.empty:
        return ""
    return _verdict(stock.next_season, stock.assumptions.risk, stock.year + 1)


def assumptions(stock: Assessment) -> list[str]:
    """What the options take for granted about the fishery."""
    if stock.harvest_options.empty:
        return []
    return [*_assumed(stock.next_season, stock.spawners), egg_limits.mortality(stock.simulation)]


def table(stock: Assessment) -> Table | None:
    if stock.harvest_options.empty:
        return None
    caption = _(
        "Analysis of options for {year}: the chance that eggs exceed each reference point.",
        year=stock.year + 1,
    )
    rows = _labelled(stock.harvest_options, stock.assumptions.risk)
    return Table(rows, _COLUMNS, caption, [_(egg_limits.ROUNDED_CHANCES)])


def chart(stock: Assessment) -> Chart | None:
    if stock.harvest_options.empty:
        return None
    drawn = _chances(stock.harvest_options, stock.assumptions.risk)
    caption = _(
        "The chance that eggs in {year} exceed each reference point, by the catch kept.",
        year=stock.year + 1,
    )
    return Chart(drawn.figure, drawn.alt, caption)


def _labelled(options: pd.DataFrame, risk: float) -> pd.DataFrame:
    names = options["option"].map(lambda option: _(_OPTIONS[option]))
    largest = options["largest"] & (options["option"] == "retention")
    most = _("Most within a {risk} risk", risk=words.share(risk))
    return options.assign(option=names.mask(largest, most))


def _verdict(season: Season, risk: float, year: int) -> str:
    closed, largest = season.risk(None), season.largest_catch(risk)
    opening = _(
        "The risk that eggs fall below the limit in {year} is {closed} with the river closed to "
        "angling, and {released} with catch and release only.",
        year=year,
        closed=_beside(closed, risk),
        released=_beside(season.risk(0), risk),
    )
    if closed > risk:
        message = N_("No option, not even closure, keeps it within {risk}.")
    elif largest is None:
        message = N_("Only closure keeps it within {risk}.")
    elif largest == 0:
        message = N_("No retained catch keeps it within {risk}.")
    elif season.risk(largest + 1) > risk:
        message = N_("The largest retained catch that keeps it within {risk} is {fish}.")
    else:
        message = N_(
            "The largest retained catch that keeps it within {risk} is {fish}. That figure is "
            "bounded by the run of small salmon, not by the eggs."
        )
    return (
        f"{opening} {_(message, risk=words.share(risk), fish=sizes.count(largest or 0, 'small'))}"
    )


def _assumed(season: Season, spawners: pd.DataFrame) -> list[str]:
    fishery = season.fishery
    shares = [
        _(
            "{percent}% of {salmon}",
            percent=words.number(100 * fishery.caught[s]),
            salmon=sizes.salmon(s),
        )
        for s in season.sizes
    ]
    removed = sizes.counts(pd.Series({s: n for s, n in fishery.other_removals.items() if n >= 0.5}))
    applies = {
        N_(
            "Anglers are taken to catch {shares}, as in {years}, and to release those that they do "
            "not keep."
        ): fishery.years,
        N_(
            "No year has both kept and released fish on record, so every fish is taken to be "
            "caught once, which probably overstates deaths after release."
        ): not fishery.years,
        N_("Other removals stay at their recent mean of {removed}, even under closure."): removed,
        N_(
            "Large salmon lack a forecast or biology, so their eggs are left out and the risk is "
            "overstated."
        ): "large" not in season.sizes,
        N_(
            "The catch of {year} is unknown, so that year’s spawners are an upper bound and these "
            "options cannot be compared with it."
        ): not spawners["catch_known"].iloc[-1],
    }
    blanks = {
        "shares": words.listed(shares),
        "years": words.years(fishery.years),
        "removed": removed,
    }
    return [_(what, year=spawners.index[-1], **blanks) for what, so in applies.items() if so]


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
        ax.axvline(catch, color=style.ACCENT, linestyle=":", label=_("Largest catch within it"))
    ticks = [t for t in MaxNLocator(6, integer=True).tick_values(0, most) if 0 < t <= most]
    labels = [_("Closure"), _("Release\nonly"), *map(words.number, ticks)]
    ax.set_xticks([-0.13 * most, 0, *ticks], labels)
    ax.set(ylim=(-3, 103), xlabel=_("Small salmon kept"), ylabel=_("Chance (%)"))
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
