"""How sure the status is: the interval of egg deposition, and the probability of each zone."""

import pandas as pd

from grilse._wording import bounds
from grilse.assessment import Assessment
from grilse.methods.uncertainty import ZONES, EggSimulation
from grilse.present import Report, words
from grilse.present.language import N_, _
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import eggs, returns, sizes, sources, spawners

_WORTH_NAMING = 0.05  # of the variance
_INPUTS = {
    "returns": N_("the returns"),
    "losses": N_("the estimated losses"),
    "release_mortality": N_("release mortality"),
    "females": N_("random variation in the number of females"),
    "proportion_female": N_("the proportion of females"),
    "female_weight_kg": N_("the weight of females"),
    "eggs_per_kg": N_("eggs per kg"),
    "eggs_per_female": N_("eggs per female"),
    "eggs_per_spawner": N_("eggs per spawner"),
    "large_share": N_("the share of large salmon"),
}
_NO_LIMITS = {
    "at most": N_("Egg deposition in {year} has no interval, as it is only a maximum."),
    "at least": N_("Egg deposition in {year} has no interval, as it is only a minimum."),
    "roughly": N_("Egg deposition in {year} has no interval, as the run and losses are in doubt."),
    "sample": N_("Egg deposition in {year} has no interval, as its sample could not be used."),
    "adjusted": N_(
        "Egg deposition in {year} has no interval: the precision of the adjusted count is unknown."
    ),
    "reported": N_(
        "Egg deposition in {year} has no interval: the precision of the reported run is unknown."
    ),
}
ROUNDED_CHANCES = N_("Probabilities are rounded: 0 and 100 do not mean impossible and certain.")
_NOTE = N_(
    "A minimum or maximum has only one end of an interval. A year has neither if the precision of "
    "its run or of its sample is unknown, or if both its run and losses are in doubt."
)
_VAN_LEEUWEN = (
    "Van Leeuwen, T.E., J.B. Dempson, C.M. Burke et al. 2020. Mortality of Atlantic salmon "
    "after catch and release angling: assessment of a recreational Atlantic salmon fishery in a "
    "changing climate. Canadian Journal of Fisheries and Aquatic Sciences 77: 1518–1528."
)
_ONE_END = {
    "low": N_("Sampling error could put that minimum as low as {percent}."),
    "high": N_("Sampling error could put that maximum as high as {percent}."),
}


def record(report: Report, stock: Assessment) -> None:
    results = stock.limits.rename(columns={"percent": "all", "low": "all_low", "high": "all_high"})
    report.record("percent_of_requirement", results, river=stock.river)


def findings(stock: Assessment) -> list[str]:
    """The year's interval and the inputs that matter most to it; or why it has none."""
    if stock.quoted_limits is not None:
        return [_verdict(stock), _influence(stock.simulation.influence(stock.year))]
    if not stock.zone or stock.year not in stock.why_no_limits.index:
        return []
    reason = stock.bound or stock.why_no_limits[stock.year]
    return [_(_NO_LIMITS[reason], year=stock.year), one_end(stock)]


def one_end(stock: Assessment) -> str:
    """The sampling error of the year's eggs, where they are a bound."""
    if not stock.bound:
        return ""
    ends = stock.status.loc[stock.year, ["low", "high"]].dropna()
    return "".join(
        _(_ONE_END[end], percent=words.achieved(percent, stock.upper_reference))
        for end, percent in ends.items()
    )


def cautions(stock: Assessment) -> list[str]:
    """Warnings of data that does not fit together."""
    return [spawners.beyond_count(stock), eggs.unused_samples(stock), sources.conflicts(stock)]


def table(stock: Assessment) -> Table | None:
    rows = stock.limits.join(stock.zones["estimated"])
    if rows[["low", "high"]].isna().all(axis=None):
        return None
    caption = _(
        "Egg deposition against the requirement, with its 95% interval and the probability of "
        "each zone."
    )
    columns = dict(_columns())
    bound = returns.caveat_column(stock, "bound", _("Bound"), rows["bound"] != "")
    caught = returns.caveat_column(stock, "catch_known", _("Catch deducted"), ~rows["catch_known"])
    columns = {"year": columns.pop("year"), **bound, **columns, **caught}
    notes = [
        mortality(stock.simulation),
        _borrowed(stock),
        _(_NOTE) if rows[["low", "high"]].isna().any(axis=None) else "",
        f"{_(ROUNDED_CHANCES)} {_('The three zones may not add up to 100.')}",
    ]
    return Table(rows.assign(bound=returns.bound_cells(rows["bound"])), columns, caption, notes)


def references(stock: Assessment) -> list[str]:
    """The source of the range of release mortality, where that is used."""
    return [_VAN_LEEUWEN] if len(stock.zones) else []


def mortality(simulation: EggSimulation) -> str:
    """What was assumed about the death rate of released fish."""
    low, high = simulation.mortality_range
    if simulation.mortality_varies:
        message = N_("Release mortality ranges from {low} to {high}, and is most likely {value}.")
    elif low == high:
        message = N_("Release mortality is held fixed at {value}.")
    else:
        message = N_(
            "Release mortality is held fixed at {value}, since the range given for it ({low} to "
            "{high}) does not include that value."
        )
    value = words.share(simulation.likeliest_mortality)
    return _(message, value=value, low=words.share(low), high=words.share(high))


def _borrowed(stock: Assessment) -> str:
    return _(
        "In the sampled Newfoundland rivers, eggs per spawner vary between years with a standard "
        "deviation of {percent}.",
        percent=words.percent(100 * stock.borrowed_spread["eggs_per_spawner"]),
    )


def _columns() -> Columns:
    shown: dict[str, str | Column] = {
        "year": _("Year"),
        "percent": Column(_("Percent of requirement | Estimate"), 1, estimated="estimated"),
        "low": Column(_("95% interval | Lower"), 1),
        "high": Column(_("95% interval | Upper"), 1),
    }
    for zone in ZONES:
        header = _("Probability of zone (%) | {zone}", zone=bounds.zone(zone))
        shown[zone] = Column(header, unit=0.01)
    return shown


def _verdict(stock: Assessment) -> str:
    row, upper = stock.limits.loc[stock.year], stock.upper_reference
    return _(
        "The 95% interval of egg deposition in {year} runs from {low} to {high} of the "
        "requirement. The probability is {critical} that the stock is in the critical zone, "
        "{cautious} that it is in the cautious zone and {healthy} that it is in the healthy zone.",
        year=stock.year,
        **{end: words.achieved(row[end], upper) for end in ("low", "high")},
        **{zone: words.chance(row[zone]) for zone in ZONES},
    )


def _influence(shares: pd.Series) -> str:
    largest = [
        _("{share} comes from {input}", share=words.chance(share), input=_named([name]))
        for name, share in shares[shares >= _WORTH_NAMING].iloc[:3].items()
    ]
    exact = [_named(shares.index[shares.isna()]), _("the recorded catch"), _("the requirement")]
    return _(
        "Of the variance, {inputs}. The interval leaves out any error in {exact}.",
        inputs=words.listed(largest),
        exact=words.listed(filter(None, exact), "or"),
    )


def _named(inputs: pd.Index | list[tuple[str, str]]) -> str:
    of_sizes: dict[str, list[str]] = {}
    for name, size in inputs:
        of_sizes.setdefault(_(_INPUTS[name]), []).append(size)
    return ", ".join(
        _("{input} in {salmon}", input=name, salmon=sizes.salmon(of[0]))
        if of in (["small"], ["large"])
        else name
        for name, of in of_sizes.items()
    )
