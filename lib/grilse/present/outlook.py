"""Next year's returns and the record of past forecasts, in words and tables."""

from collections.abc import Sequence

import pandas as pd
from scipy import special

from grilse import inputs
from grilse.methods import escapement, forecast
from grilse.methods.forecast import Forecast
from grilse.present import words
from grilse.present.tables import Column, Columns

_NAMES = {
    "blend": "Blend",
    "local_level": "Local level",
    "last_value": "Last year",
    "long_run": "Long-run median",
    "recruits_per_spawner": "Recruits per spawner",
    "ricker": "Ricker curve",
    "smolt_survival": "Smolts × survival",
    "shared_surprise": "Level less shared surprise",
}
METHOD_COLUMNS: Columns = {
    "method": "Method",
    "forecast": "Next year | Forecast",
    "weight": Column("Next year | Weight (%)", unit=0.01),
    "years": "Hindcasts | Years",
    "error": ("Hindcasts | Error", 2),
    "blend": ("Hindcasts | Blend’s error", 2),
}
METHOD_NOTE = (
    "Error: mean absolute difference of the logarithms; 0.30 is a miss by a factor of 1.35. The "
    "blend’s error is for the same years. A dash: the method lacked the data that it needs."
)


def other_rivers(river: str, year: int) -> forecast.OtherRivers:
    """The bundled rivers but this one, up to `year`.

    A user's other rivers come in only by name, through `forecast.with_neighbours`, so that a new
    count for one river does not change the advice for every other.
    """
    published = inputs.load(year=year)
    tables = (published.returns, published.smolts, published.smolt_ages)
    return forecast.OtherRivers(*(table[table["river"] != river] for table in tables))


def expected(summary: pd.DataFrame, year: int) -> str:
    """The forecasts for `year` with their intervals, from `forecast.summary`."""
    if summary.empty:
        return (
            f"There is no forecast for {year}: it needs at least {forecast.FEWEST_YEARS} years "
            "in which the whole run was counted or estimated."
        )
    parts = [
        f"{words.number(row.value)} {'in all' if size == 'all' else f'{size} salmon'} "
        f"({words.number(row.low)} to {words.number(row.high)})"
        for size, row in summary.iterrows()
    ]
    return (
        f"The returns forecast for {year}, with 80% intervals, are {words.listed(parts)}. "
        "About one year in five should fall outside such an interval."
    )


def track_record(
    forecasts: dict[str, Forecast], neighbours: Sequence[inputs.Records] = ()
) -> list[str]:
    """For each size, how the hindcasts did, and then where the weights and errors came from."""
    tested = {size: made.hindcasts for size, made in forecasts.items() if len(made.hindcasts)}
    sentences = [_record(size, hindcasts) for size, hindcasts in tested.items()]
    if forecasts:
        if not tested:
            sentences.append("The series is too short for any forecast to have been tested on it.")
        sentences.append(_lenders(forecasts, [one.name for one in neighbours]))
    return sentences


def doubts_about_neighbours(
    neighbours: Sequence[inputs.Records], others: forecast.OtherRivers, year: int
) -> list[str]:
    """The neighbours that say nothing of `year`, and those whose data may have slips."""
    runs = escapement.whole_runs(others.returns).dropna(subset=list(escapement.SIZES), how="all")
    counted = set(runs.loc[runs["year"] == year, "river"])
    sentences = []
    if silent := [one.name for one in neighbours if one.name not in counted]:
        sentences.append(
            f"There is no whole run in {year} for {words.listed(silent)}, so the forecast learns "
            "nothing of that year from there."
        )
    if doubted := [one.name for one in neighbours if one.warnings]:
        sentences.append(
            f"The forecast uses your data for {words.listed(doubted)}, which may have slips. "
            "The command grilse check lists them."
        )
    return sentences


def cautions(
    forecasts: dict[str, Forecast], returns: pd.DataFrame, moratorium_year: int
) -> list[str]:
    """What a reader must know before leaning on the forecast."""
    sentences = []
    for size, made in forecasts.items():
        runs = returns.loc[returns["status"] != "partial", size].dropna()
        held = forecast.held(made.hindcasts)
        if runs.index[-1] < made.year - 1:
            sentences.append(
                f"The forecast of {size} salmon looks {made.year - runs.index[-1]} years ahead of "
                f"their last whole run, that of {runs.index[-1]}, and is the less sure for it."
            )
        if len(held) and special.bdtr(held.sum(), len(held), 0.8) < 0.05:
            sentences.append(
                f"Past intervals for {size} salmon missed more often than chance explains, so "
                "this one may be too narrow."
            )
        if (runs == 0).any() and runs.median() >= 20:
            sentences.append(
                f"No {size} salmon returned in {words.years(runs.index[runs == 0])}. A zero lowers "
                "the forecast and widens its interval; if fish went uncounted, leave it empty."
            )
    if any(made.year <= moratorium_year for made in forecasts.values()):
        sentences.append("The forecast assumes that the commercial fishery goes on as before.")
    return list(dict.fromkeys(sentences))


def methods(forecasts: dict[str, Forecast]) -> pd.DataFrame:
    """Each method's forecast, weight and hindcast error, with a `size` to group by."""
    tables = []
    for size, made in forecasts.items():
        table = forecast.skill(made.hindcasts).join(made.methods)
        table.loc["blend", "forecast"] = made.value
        table["weight"] = table["weight"].where(table["forecast"].notna())
        table.loc["blend", "weight"] = made.methods["weight"].sum()
        used = table[table["forecast"].notna() | (table["years"] > 0)]
        tables.append(used.rename(_NAMES).assign(size=f"{size.title()} salmon"))
    return pd.concat(tables)


def hindcast_columns(hindcasts: pd.DataFrame) -> Columns:
    """The blend, its interval, and each method that ever had a forecast."""
    return {
        "year": "Year",
        "observed": "Returns",
        "value": "Blend | Forecast",
        "low": "Blend | Low",
        "high": "Blend | High",
    } | {m: f"Each method | {_NAMES[m]}" for m in forecast.METHODS if hindcasts[m].notna().any()}


def _lenders(forecasts: dict[str, Forecast], neighbours: list[str]) -> str:
    lenders = max(made.rivers_borrowed for made in forecasts.values())
    if not lenders:
        return "No other river had a record by then, so the intervals rest on this one alone."
    source = "the published documents"
    if neighbours:
        source += f" and the neighbours named, {words.listed(neighbours)}"
    return (
        f"The weights and the intervals draw also on {words.counted(lenders, 'other river')}, "
        f"from {source}."
    )


def _record(size: str, hindcasts: pd.DataFrame) -> str:
    held = forecast.held(hindcasts)
    record = (
        f"For {size} salmon, the interval held {held.sum()} of "
        f"{words.counted(len(held), 'past year')} ({words.percent(100 * held.mean())})"
    )
    naive = forecast.skill(hindcasts).loc["last_value"]
    if not naive["years"]:
        return f"{record}."
    when = "" if naive["years"] == len(held) else " in the years that follow a count"
    return (
        f"{record}, and the mean log error{when} was {words.number(naive['blend'], 2)}, against "
        f"{words.number(naive['error'], 2)} for repeating the year before."
    )
