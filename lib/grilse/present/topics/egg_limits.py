"""How sure the status is: the limits of egg deposition, and the chance of each zone."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods.uncertainty import ZONES, EggSimulation
from grilse.present import Report, words
from grilse.present.language import N_, _
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import eggs, returns, sizes, spawners

_INPUTS = {
    "returns": N_("returns"),
    "release_mortality": N_("release mortality"),
    "proportion_female": N_("proportion female"),
    "female_weight_kg": N_("female weight"),
    "eggs_per_kg": N_("eggs per kg"),
    "eggs_per_female": N_("eggs per female"),
    "eggs_per_spawner": N_("eggs per spawner"),
    "large_share": N_("the share of large salmon"),
}
_NO_LIMITS = {
    "bound": N_("No limits can be given for {year}, as its eggs are only a bound."),
    "sample": N_("No limits can be given for {year}, as its own sample could not be used."),
    "adjusted": N_(
        "No limits can be given for {year}, as the error of its adjusted count is unknown."
    ),
    "reported": N_(
        "No limits can be given for {year}, as the error of its reported returns is unknown."
    ),
}
ROUNDED_CHANCES = N_("Chances are rounded: 0 and 100 do not mean impossible and certain.")
_NOTE = N_(
    "A dash: the year has no limits, as its eggs are a bound or a large error is unknown. "
    "Chances are rounded: 0 and 100 do not mean impossible and certain."
)
_VAN_LEEUWEN = (
    "Van Leeuwen, T.E., J.B. Dempson, C.M. Burke and others. 2020. Mortality of Atlantic salmon "
    "after catch and release angling: assessment of a recreational Atlantic salmon fishery in a "
    "changing climate. Canadian Journal of Fisheries and Aquatic Sciences 77: 1518–1528."
)


def record(report: Report, stock: Assessment) -> None:
    results = stock.limits.rename(columns={"percent": "all", "low": "all_low", "high": "all_high"})
    report.record("percent_of_requirement", results, river=stock.river)


def findings(stock: Assessment) -> list[str]:
    """The year's limits and chances, and the input that matters most; or why it has none."""
    if stock.quoted_limits is None:
        if not stock.zone or stock.year not in stock.why_no_limits.index:
            return []
        return [_(_NO_LIMITS[stock.why_no_limits[stock.year]], year=stock.year)]
    shares = stock.simulation.influence(stock.year)
    return [_verdict(stock), _influence(shares), _borrowed(stock)]


def cautions(stock: Assessment) -> list[str]:
    """Warnings of data that does not fit together."""
    return [spawners.beyond_count(stock), eggs.unused_samples(stock)]


def table(stock: Assessment) -> Table | None:
    rows = stock.limits
    if rows["low"].isna().all():
        return None
    caption = _(
        "Egg deposition against the requirement, with 95% limits and the chance of each zone."
    )
    columns = dict(_columns(rows))
    if rows["bound"].ne("").any():
        columns = {"year": columns.pop("year"), "bound": _("Bound"), **columns}
    notes = [
        mortality(stock.simulation),
        _(_NOTE) if rows["low"].isna().any() else _(ROUNDED_CHANCES),
        _borrowed(stock) if stock.quoted_limits is None else "",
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
            "{high}) does not hold that."
        )
    value = words.share(simulation.likeliest_mortality)
    return _(message, value=value, low=words.share(low), high=words.share(high))


def _borrowed(stock: Assessment) -> str:
    return _(
        "Biology that is a default, or has no sample size and SD, is allowed to vary from year to "
        "year at least as much as in the sampled Newfoundland rivers, whose spread is borrowed: an "
        "SD of {percent} in eggs per spawner.",
        percent=words.percent(100 * stock.borrowed_spread["eggs_per_spawner"]),
    )


def _columns(status: pd.DataFrame) -> Columns:
    shown: dict[str, str | Column] = {
        "year": _("Year"),
        "percent": Column(_("Percent of requirement | Estimate"), 1),
        "low": Column(_("Percent of requirement | Lower limit"), 1),
        "high": Column(_("Percent of requirement | Upper limit"), 1),
    }
    for zone in ZONES:
        header = _("Chance of zone (%) | {zone}", zone=eggs.zone(zone).capitalize())
        shown[zone] = Column(header, unit=0.01)
    return shown if status["catch_known"].all() else shown | {"catch_known": _("Catch known")}


def _verdict(stock: Assessment) -> str:
    row, upper = stock.limits.loc[stock.year], stock.upper_reference
    return _(
        "Eggs in {year} were {percent} of the requirement, with 95% limits of {low} to {high}. "
        "The chances are {critical} for the critical zone, {cautious} for the cautious zone "
        "and {healthy} for the healthy zone.",
        year=stock.year,
        percent=words.bounded(words.achieved(row["percent"], upper), row["bound"]),
        **{end: words.achieved(row[end], upper) for end in ("low", "high")},
        **{zone: words.chance(row[zone]) for zone in ZONES},
    )


def _influence(shares: pd.Series) -> str:
    varied, fixed = shares[shares > 0], shares.index[shares.isna()]
    told = []
    if len(varied) == 1:
        told.append(_("The limits carry only the error in {input}.", input=_named(varied.index)))
    elif len(varied):
        others = [f"{_named([name])} ({words.chance(p)})" for name, p in varied.iloc[1:3].items()]
        told.append(
            _(
                "The input that matters most is {input}, with {share} of the variance, ahead of "
                "{others}.",
                input=_named(varied.index[:1]),
                share=words.chance(varied.iloc[0]),
                others=words.listed(others),
            )
        )
    told.append(
        _(
            "Taken as exact: {inputs}, and the requirement itself.",
            inputs=_named(fixed, _("the catch")),
        )
    )
    return " ".join(told)


def _named(inputs: pd.Index | list[tuple[str, str]], *more: str) -> str:
    of_sizes: dict[str, list[str]] = {}
    for name, size in inputs:
        of_sizes.setdefault(_(_INPUTS[name]), []).append(size)
    names = [
        _("{input} of {salmon}", input=name, salmon=sizes.salmon(of[0]))
        if of in (["small"], ["large"])
        else name
        for name, of in of_sizes.items()
    ]
    return ", ".join([*names, *more])
