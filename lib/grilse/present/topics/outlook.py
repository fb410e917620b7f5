"""Next year's returns, and the record of past forecasts."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes

from grilse.assessment import Assessment
from grilse.inputs import Records
from grilse.methods import forecast
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.forecast import Forecast
from grilse.present import Report, style, tables, words
from grilse.present.language import N_, _, plural
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import _caveats, returns, sizes

_HEADROOM = 2.5  # an interval may stretch the axis to this many times the largest run
_NAMES = {
    "blend": N_("Blend"),
    "local_level": N_("Local level"),
    "last_value": N_("Last year"),
    "long_run": N_("Long-run median"),
    "recruits_per_spawner": N_("Recruits per spawner"),
    "ricker": N_("Ricker curve"),
    "smolt_survival": N_("Smolts × survival"),
    "shared_surprise": N_("Level less regional anomaly"),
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
    "blend’s error is for the same years. Other rivers’ errors can also affect the weights."
)


def record(report: Report, stock: Assessment) -> None:
    for size, (value, low, high) in stock.forecast.iterrows():
        when: dict = {"river": stock.river, "size": size, "year": stock.year + 1}
        report.record("forecast_returns", value, low=low, high=high, **when)


def findings(stock: Assessment) -> str:
    """The forecasts with their intervals."""
    if stock.returns.empty:
        return ""
    sentences = [_expected(stock.forecast, stock.year + 1), _of_spawners(stock)]
    if tables.rounding_note(stock.forecast[["value"]].reindex(["small", "large", "all"]).T):
        sentences.append(_("The sizes do not add up exactly because of rounding."))
    stale = [size for size in stock.forecasts if size not in stock.quoted_forecast.index]
    if stock.forecast_overtaken:
        message = N_(
            "The count so far in {year} points to a run below that interval, so the forecast is no "
            "basis for advice."
        )
        sentences.append(_(message, year=stock.year + 1))
    elif stale:
        message = N_(
            "The forecast of {salmon} is for more than a generation after their last known "
            "returns, and is no basis for advice."
        )
        sentences.append(_(message, salmon=words.listed(map(sizes.salmon, stale))))
    return " ".join(filter(None, sentences))


def in_brief(stock: Assessment) -> str:
    """The forecast of small salmon; of the total run where they are not most of it."""
    quoted = stock.quoted_forecast
    order = ("all", "large", "small") if stock.mostly_large else ("small", "all", "large")
    size = next((size for size in order if size in quoted.index), None)
    if size is None:
        return ""
    value, low, high = quoted.loc[size]
    message = N_("The forecast for {year} is {fish} (80% prediction interval {interval}).")
    if size == "all" and {*SIZES} <= {*quoted.index}:
        message = N_(
            "The forecast for {year} is {fish} in all (80% prediction interval {interval}): "
            "{sizes}."
        )
    fish = {"fish": sizes.count(value, size), "sizes": sizes.counts(quoted["value"])}
    expected = _(message, year=stock.year + 1, interval=words.interval(low, high), **fish)
    return f"{expected} {_of_spawners(stock)}".strip()


def cautions(stock: Assessment) -> list[str]:
    """What a reader must know before relying on the forecast."""
    return [text for text, _years in _caveats.sentences(stock.forecast_caveats, _caveats.FORECAST)]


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
            "With no smolt ages on record, the forecast assumes that half the smolts are 3 years "
            "old and half are 4, the default for Newfoundland."
        ): stock.smolt_ages.empty and tried & {"recruits_per_spawner", "ricker"},
        N_(
            "The forecast assumes that this river shares its good and poor years with the other "
            "rivers of Newfoundland."
        ): stock.on_island and "shared_surprise" in tried,
        N_(
            "Nothing places this river on the island of Newfoundland, so the forecast does not use "
            "the island's smolt ages or its good and poor years. If it is there, give its fishing "
            "area or its position in the table of rivers."
        ): tried and unplaced and not stock.on_island,
    }
    return [_(assumed) for assumed, so in applies.items() if so]


def track_record(stock: Assessment) -> list[str]:
    """For each size, how the hindcasts did, and then where the weights and errors came from."""
    forecasts, neighbours = stock.forecasts, [each.records for each in stock.neighbours]
    if not forecasts:
        return []
    held = [_held(size, made.hindcasts) for size, made in forecasts.items() if len(made.hindcasts)]
    held = held or [_("The series is too short for any forecast to have been tested on it.")]
    return [*held, _reference_rivers(forecasts, [one.name for one in neighbours])]


def doubts_about_neighbours(stock: Assessment) -> list[str]:
    """The neighbours that say nothing of the year, and those whose data may have slips."""
    neighbours = [each.records for each in stock.neighbours]
    return _doubts(neighbours, stock.other_rivers, stock.year) if stock.forecasts else []


def chart(stock: Assessment) -> Chart | None:
    return _hindcast_chart(stock) if stock.forecasts else None


def methods(stock: Assessment) -> Table | None:
    if not stock.forecasts:
        return None
    caption = _(
        "Each method's forecast for {year}, its weight, and its error in hindcasts.",
        year=stock.year + 1,
    )
    rows = _method_rows(stock.forecasts)
    notes = [_(_METHOD_NOTE)]
    if rows[["forecast", "error"]].isna().any(axis=None):
        notes.append(_("A dash means that the method lacked the data that it needs."))
    return Table(rows, _METHOD_COLUMNS, caption, notes, group="size")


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
            "There is no forecast for {year}: it needs at least {fewest} years in which total "
            "returns were counted or estimated.",
            year=year,
            fewest=forecast.FEWEST_YEARS,
        )
    parts = [
        _(
            N_("{fish} in all ({interval})") if size == "all" else N_("{fish} ({interval})"),
            fish=sizes.count(row.value, str(size)),
            interval=words.interval(row.low, row.high),
        )
        for size, row in summary.iterrows()
    ]
    return _(
        "The forecast for {year}, with 80% prediction intervals, is {forecasts}. About one year in "
        "five should fall outside such an interval.",
        year=year,
        forecasts=words.listed(parts),
    )


def _of_spawners(stock: Assessment) -> str:
    if not (stock.forecasts and returns.are_spawners(stock.returns).get(stock.year)):
        return ""
    return _("It is a forecast of spawners, and assumes that the catch continues as before.")


def _doubts(neighbours: Sequence[Records], others: forecast.OtherRivers, year: int) -> list[str]:
    runs = whole_runs(others.returns)
    runs = runs[runs.filter([*SIZES, "total"]).notna().any(axis=1)]
    counted = set(runs.loc[runs["year"] == year, "river"])
    doubts = {
        N_(
            "Total returns in {year} are unknown for {rivers}, so the forecast uses nothing from "
            "there for that year."
        ): [one.name for one in neighbours if one.name not in counted],
        N_("The forecast uses the data supplied for {rivers}, which may contain errors."): [
            one.name for one in neighbours if one.warnings
        ],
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
        "observed": _("Observed"),
        "value": _("Blend | Forecast"),
        "low": _("Blend | Lower"),
        "high": _("Blend | Upper"),
        **{method: _("Each method | {method}", method=_(_NAMES[method])) for method in tried},
    }


def _reference_rivers(forecasts: dict[str, Forecast], neighbours: list[str]) -> str:
    others = max(made.rivers_borrowed for made in forecasts.values())
    if not others:
        return _("No other river had a record by then, so the intervals rest on this one alone.")
    rivers = plural("{count} other river", "{count} other rivers", others, count=others)
    if not neighbours:
        return _(
            "The weights and the intervals also draw on {others}, from the published documents on "
            "Newfoundland.",
            others=rivers,
        )
    return _(
        "The weights and the intervals also draw on {others}, from the published documents on "
        "Newfoundland and the neighbours named, {rivers}.",
        others=rivers,
        rivers=words.listed(neighbours),
    )


def _held(size: str, hindcasts: pd.DataFrame) -> str:
    held, naive = forecast.held(hindcasts), forecast.skill(hindcasts).loc["last_value"]
    if not naive["years"]:
        message = N_(
            "For {salmon}, the interval contained the returns in {held} of {past} ({percent})."
        )
    elif naive["years"] == len(held):
        message = N_(
            "For {salmon}, the interval contained the returns in {held} of {past} ({percent}), and "
            "the mean log error was {error}, against {naive} for repeating the year before."
        )
    else:
        message = N_(
            "For {salmon}, the interval contained the returns in {held} of {past} ({percent}), and "
            "the mean log error in the years that follow a complete run was {error}, against "
            "{naive} for repeating the year before."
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


def _hindcast_chart(stock: Assessment) -> Chart:
    forecasts = stock.forecasts
    figure, axes = style.panels(len(forecasts), height=0.7 + 1.9 * len(forecasts), sharex=True)
    runs = whole_runs(stock._sized_returns)
    alt = []
    for ax, (size, made) in zip(axes, forecasts.items(), strict=True):
        made = replace(made, **stock.forecast.loc[size])  # which its author may have changed
        _draw_hindcasts(ax, made, runs[size].dropna(), returns.quantity(stock))
        ax.set_title(sizes.title(size))
        held = forecast.held(made.hindcasts)
        alt.append(
            _(
                "{salmon}: {held} of {count} past intervals contained the returns; the forecast "
                "for {year} is {value}, from {low} to {high}.",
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
        "Each year's run, the forecast made a year before it (a dash), and the forecast for "
        "{year}.",
        year=made.year,
    )
    return Chart(figure, " ".join(alt), caption)


def _draw_hindcasts(ax: Axes, made: Forecast, runs: pd.Series, quantity: str) -> None:
    past = made.hindcasts
    if len(past):
        ax.vlines(past.index, past["low"], past["high"], color="#C9D3DB", linewidth=5)
        ax.plot([], [], color="#C9D3DB", linewidth=5, label=_("80% interval a year ahead"))
        ax.plot(past.index, past["value"], "_", color=style.GREY, markersize=5, mew=1.2)
    missed = past.index[~forecast.held(past)]
    for fish, face, label in (
        (runs.drop(missed), style.INK, _("Observed")),
        (runs[missed], "white", _("Observed, outside the interval")),
    ):
        if len(fish):
            ax.plot(
                fish.index, fish, "o", mfc=face, mec=style.INK, mew=0.8, clip_on=False, label=label
            )
    reach = [[max(made.value - made.low, 0)], [max(made.high - made.value, 0)]]
    ax.errorbar(
        made.year, made.value, reach, fmt="D", color=style.ACCENT, capsize=3, label=_("Forecast")
    )
    tallest = max(made.high, runs.max(), *past["high"])
    ax.set_ylim(0, 1.05 * max(min(tallest, _HEADROOM * max(runs.max(), made.value)), 1))
    style.count_axis(ax, _("{quantity} (fish)", quantity=quantity))
