"""Next year's returns, and the record of past forecasts."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from scipy import special

from grilse.assessment import Assessment
from grilse.inputs import Records
from grilse.methods import forecast
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.forecast import Forecast
from grilse.present import Report, style, words
from grilse.present.language import N_, _, plural
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes

_HEADROOM = 2.5  # an interval may stretch the axis to this many times the largest run
_NAMES = {
    "blend": N_("Blend"),
    "local_level": N_("Local level"),
    "last_value": N_("Last year"),
    "long_run": N_("Long-run median"),
    "recruits_per_spawner": N_("Recruits per spawner"),
    "ricker": N_("Ricker curve"),
    "smolt_survival": N_("Smolts × survival"),
    "shared_surprise": N_("Level less shared surprise"),
}
_METHOD_COLUMNS: Columns = {
    "method": N_("Method"),
    "forecast": N_("Next year | Forecast"),
    "weight": Column(N_("Next year | Weight (%)"), unit=0.01),
    "years": N_("Hindcasts | Years"),
    "error": (N_("Hindcasts | Error"), 2),
    "blend": (N_("Hindcasts | Blend’s error"), 2),
}
_METHOD_NOTE = N_(
    "Error: mean absolute difference of the logarithms; 0.30 is a miss by a factor of 1.35. The "
    "blend’s error is for the same years. A dash: the method lacked the data that it needs."
)


def record(report: Report, stock: Assessment) -> None:
    for size, (value, low, high) in stock.forecast.iterrows():
        when: dict = {"river": stock.river, "size": size, "year": stock.year + 1}
        report.record("forecast_returns", value, low=low, high=high, **when)


def findings(stock: Assessment) -> str:
    """The forecasts with their intervals."""
    expected = _expected(stock.forecast, stock.year + 1)
    if stock.forecast_overtaken:
        overtaken = _(
            "The count so far in {year} points to a run below that interval, so the forecast is no "
            "basis for advice.",
            year=stock.year + 1,
        )
        return f"{expected} {overtaken}"
    stale = [size for size in stock.forecasts if size not in stock.quoted_forecast.index]
    if not stale:
        return expected
    warning = _(
        "The forecast of {salmon} looks more than a generation past their last whole run, and is "
        "no basis for advice.",
        salmon=words.listed(map(sizes.salmon, stale)),
    )
    return f"{expected} {warning}"


def in_brief(stock: Assessment) -> str:
    """The forecast of small salmon; of the whole run where they are not most of it."""
    quoted = stock.quoted_forecast
    order = ("all", "large", "small") if stock.mostly_large else ("small", "all", "large")
    size = next((size for size in order if size in quoted.index), None)
    if size is None:
        return ""
    value, low, high = quoted.loc[size]
    blanks = {"year": stock.year + 1, "low": words.number(low), "high": words.number(high)}
    if size == "all" and {*SIZES} <= {*quoted.index}:
        return _(
            "The forecast for {year} is {fish} in all (80% interval {low} to {high}): {sizes}.",
            fish=sizes.count(value, size),
            sizes=sizes.counts(quoted["value"]),
            **blanks,
        )
    return _(
        "The forecast for {year} is {fish} (80% interval {low} to {high}).",
        fish=sizes.count(value, size),
        **blanks,
    )


def cautions(stock: Assessment) -> list[str]:
    """What a reader must know before leaning on the forecast."""
    closed = stock.closure.moratorium_year if stock.closure else 0
    forecasts, returns = stock.forecasts, stock.returns
    told = []
    for size, made in forecasts.items():
        runs, held = whole_runs(returns)[size].dropna(), forecast.held(made.hindcasts)
        last, zeros = runs.index[-1], words.years(runs.index[runs == 0])
        applies = {
            N_(
                "The forecast of {salmon} looks {ahead} years ahead of their last whole run, that "
                "of {last}, and is the less sure for it."
            ): last < made.year - 1,
            N_(
                "Past intervals for {salmon} missed more often than chance explains, so this one "
                "may be too narrow."
            ): len(held) and special.bdtr(held.sum(), len(held), 0.8) < 0.05,
            N_(
                "No {salmon} returned in {zeros}. A zero lowers the forecast and widens its "
                "interval; if fish went uncounted, leave it empty."
            ): (runs == 0).any() and runs.median() >= 20,
        }
        blanks = {"salmon": sizes.salmon(size), "ahead": made.year - last, "last": last}
        told += [_(caution, zeros=zeros, **blanks) for caution, so in applies.items() if so]
    if any(made.year <= closed for made in forecasts.values()):
        told.append(_("The forecast assumes that the commercial fishery goes on as before."))
    return told


def assumptions(stock: Assessment) -> list[str]:
    """Each of Newfoundland's defaults that the forecast or its hindcasts used."""
    tried = {
        method
        for made in stock.forecasts.values()
        for method in forecast.METHODS
        if pd.notna(made.methods.at[method, "forecast"]) or made.hindcasts[method].count()
    }
    unplaced = not stock.facts["sfa"] and stock.facts[["latitude", "longitude"]].isna().any()
    applies = {
        N_(
            "With no smolt ages on record, the forecast takes half the smolts to be 3 years old "
            "and half 4, the default for Newfoundland."
        ): stock.smolt_ages.empty and tried & {"recruits_per_spawner", "ricker"},
        N_(
            "The forecast takes this river to share its good and poor years with the other rivers "
            "of Newfoundland."
        ): stock.on_island and "shared_surprise" in tried,
        N_(
            "Nothing places this river on the island of Newfoundland, so the forecast does not use "
            "the island's smolt ages or its good and poor years. If it is there, give its sfa or "
            "its position (rivers)."
        ): tried and unplaced and not stock.on_island,
    }
    return [_(assumed) for assumed, so in applies.items() if so]


def track_record(stock: Assessment) -> list[str]:
    """For each size, how the hindcasts did, and then where the weights and errors came from."""
    forecasts, neighbours = stock.forecasts, [each.records for each in stock.neighbours]
    if not forecasts:
        return []
    told = [_held(size, made.hindcasts) for size, made in forecasts.items() if len(made.hindcasts)]
    told = told or [_("The series is too short for any forecast to have been tested on it.")]
    return [*told, _lenders(forecasts, [one.name for one in neighbours])]


def doubts_about_neighbours(stock: Assessment) -> list[str]:
    """The neighbours that say nothing of the year, and those whose data may have slips."""
    neighbours = [each.records for each in stock.neighbours]
    return _doubts(neighbours, stock.other_rivers, stock.year) if stock.forecasts else []


def chart(stock: Assessment) -> Chart | None:
    return _hindcast_chart(stock.forecasts, stock.returns) if stock.forecasts else None


def methods(stock: Assessment) -> Table | None:
    if not stock.forecasts:
        return None
    caption = _(
        "Each method's forecast for {year}, its weight, and its error in hindcasts.",
        year=stock.year + 1,
    )
    rows = _method_rows(stock.forecasts)
    return Table(rows, _METHOD_COLUMNS, caption, [_(_METHOD_NOTE)], group="size")


def hindcasts(stock: Assessment) -> Table | None:
    size = "all" if "all" in stock.forecasts else "small"
    if size not in stock.forecasts or (past := stock.forecasts[size].hindcasts).empty:
        return None
    caption = _(
        "Hindcasts of {salmon}, each made a year ahead, with the blend's 80% interval.",
        salmon=sizes.salmon(size),
    )
    return Table(past, _hindcast_columns(past), caption)


def _expected(summary: pd.DataFrame, year: int) -> str:
    if summary.empty:
        return _(
            "There is no forecast for {year}: it needs at least {fewest} years in which the whole "
            "run was counted or estimated.",
            year=year,
            fewest=forecast.FEWEST_YEARS,
        )
    if len(summary) == 1:
        value, low, high = summary.iloc[0]
        return _(
            "The forecast for {year} is {fish}, with an 80% interval of {low} to {high}. About one "
            "year in five should fall outside such an interval.",
            year=year,
            fish=sizes.count(value, summary.index[0]),
            low=words.number(low),
            high=words.number(high),
        )
    parts = [
        _("{value} in all ({low} to {high})", **row.map(words.number))
        if size == "all"
        else _(
            "{fish} ({low} to {high})",
            fish=sizes.count(row.value, str(size)),
            **row.map(words.number),
        )
        for size, row in summary.iterrows()
    ]
    return _(
        "The returns forecast for {year}, with 80% intervals, are {forecasts}. About one year in "
        "five should fall outside such an interval.",
        year=year,
        forecasts=words.listed(parts),
    )


def _doubts(neighbours: Sequence[Records], others: forecast.OtherRivers, year: int) -> list[str]:
    runs = whole_runs(others.returns)
    runs = runs[runs.filter([*SIZES, "total"]).notna().any(axis=1)]
    counted = set(runs.loc[runs["year"] == year, "river"])
    doubts = {
        N_(
            "There is no whole run in {year} for {rivers}, so the forecast learns nothing of that "
            "year from there."
        ): [one.name for one in neighbours if one.name not in counted],
        N_(
            "The forecast uses your data for {rivers}, which may have slips. The command grilse "
            "check lists them."
        ): [one.name for one in neighbours if one.warnings],
    }
    return [_(doubt, year=year, rivers=words.listed(of)) for doubt, of in doubts.items() if of]


def _method_rows(forecasts: dict[str, Forecast]) -> pd.DataFrame:
    by_size = []
    for size, made in forecasts.items():
        table = forecast.skill(made.hindcasts).join(made.methods)
        table.loc["blend", "forecast"] = made.value
        table["weight"] = table["weight"].where(table["forecast"].notna())
        table.loc["blend", "weight"] = made.methods["weight"].sum()
        used = table[table["forecast"].notna() | (table["years"] > 0)]
        by_size.append(used.rename(lambda name: _(_NAMES[name])).assign(size=sizes.title(size)))
    return pd.concat(by_size)


def _hindcast_columns(hindcasts: pd.DataFrame) -> Columns:
    tried = [method for method in forecast.METHODS if hindcasts[method].notna().any()]
    return {
        "year": _("Year"),
        "observed": _("Returns"),
        "value": _("Blend | Forecast"),
        "low": _("Blend | Low"),
        "high": _("Blend | High"),
        **{method: _("Each method | {method}", method=_(_NAMES[method])) for method in tried},
    }


def _lenders(forecasts: dict[str, Forecast], neighbours: list[str]) -> str:
    lenders = max(made.rivers_borrowed for made in forecasts.values())
    if not lenders:
        return _("No other river had a record by then, so the intervals rest on this one alone.")
    rivers = plural("{count} other river", "{count} other rivers", lenders, count=lenders)
    if not neighbours:
        return _(
            "The weights and the intervals draw also on {rivers}, from the published documents on "
            "Newfoundland.",
            rivers=rivers,
        )
    return _(
        "The weights and the intervals draw also on {rivers}, from the published documents on "
        "Newfoundland and the neighbours named, {neighbours}.",
        rivers=rivers,
        neighbours=words.listed(neighbours),
    )


def _held(size: str, hindcasts: pd.DataFrame) -> str:
    held, naive = forecast.held(hindcasts), forecast.skill(hindcasts).loc["last_value"]
    if not naive["years"]:
        message = N_("For {salmon}, the interval held {held} of {past} ({percent}).")
    elif naive["years"] == len(held):
        message = N_(
            "For {salmon}, the interval held {held} of {past} ({percent}), and the mean log error "
            "was {error}, against {naive} for repeating the year before."
        )
    else:
        message = N_(
            "For {salmon}, the interval held {held} of {past} ({percent}), and the mean log error "
            "in the years that follow a count was {error}, against {naive} for repeating the year "
            "before."
        )
    return _(
        message,
        salmon=sizes.salmon(size),
        held=held.sum(),
        past=plural("{count} past year", "{count} past years", len(held), count=len(held)),
        percent=words.percent(100 * held.mean()),
        error=words.number(naive["blend"], 2),
        naive=words.number(naive["error"], 2),
    )


def _hindcast_chart(forecasts: dict[str, Forecast], returns: pd.DataFrame) -> Chart:
    figure, axes = style.panels(len(forecasts), height=0.7 + 1.9 * len(forecasts), sharex=True)
    runs = whole_runs(returns)
    alt = []
    for ax, (size, made) in zip(axes, forecasts.items(), strict=True):
        _draw_hindcasts(ax, made, runs[size].dropna())
        ax.set_title(sizes.title(size))
        held = forecast.held(made.hindcasts)
        alt.append(
            _(
                "{salmon}: {held} of {count} past intervals held the returns; the forecast for "
                "{year} is {value}, from {low} to {high}.",
                salmon=sizes.title(size),
                held=held.sum(),
                count=len(held),
                year=made.year,
                **{end: words.number(getattr(made, end)) for end in ("value", "low", "high")},
            )
        )
    style.year_axis(axes[-1], [runs.index[0], made.year])
    style.legend(figure)
    caption = _(
        "Returns, the forecast made a year before each, and that for {year}.", year=made.year
    )
    return Chart(figure, " ".join(alt), caption)


def _draw_hindcasts(ax: Axes, made: Forecast, runs: pd.Series) -> None:
    past = made.hindcasts
    if len(past):
        ax.vlines(past.index, past["low"], past["high"], color="#C9D3DB", linewidth=5)
        ax.plot([], [], color="#C9D3DB", linewidth=5, label=_("80% interval a year ahead"))
        ax.plot(past.index, past["value"], "_", color=style.GREY, markersize=5, mew=1.2)
    missed = past.index[~forecast.held(past)]
    for fish, face, label in (
        (runs.drop(missed), style.INK, _("Returns")),
        (runs[missed], "white", _("Returns outside it")),
    ):
        if len(fish):
            ax.plot(
                fish.index, fish, "o", mfc=face, mec=style.INK, mew=0.8, clip_on=False, label=label
            )
    reach = [[made.value - made.low], [made.high - made.value]]
    ax.errorbar(
        made.year, made.value, reach, fmt="D", color=style.ACCENT, capsize=3, label=_("Forecast")
    )
    tallest = max(made.high, runs.max(), *past["high"])
    ax.set_ylim(0, 1.05 * max(min(tallest, _HEADROOM * max(runs.max(), made.value)), 1))
    style.count_axis(ax, _("Returns (fish)"))
