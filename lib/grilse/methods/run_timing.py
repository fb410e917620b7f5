"""When one river's run comes in, and its yearly counts, from `daily_counts`.

A frame of counts "to date" has a row for each calendar day and a column for each year.
"""

import numpy as np
import pandas as pd

from grilse.inputs import Records
from grilse.methods import calendar_days, count_repair

QUARTILES = {"first_quartile": 25, "median": 50, "third_quartile": 75}
_WHOLENESS = {"partial": 0, "adjusted": 1, "complete": 2}


def season_counts(
    daily_counts: pd.DataFrame, *, days_before: int = 5, season_over: bool = False
) -> pd.DataFrame:
    """Rows for the `counts` table, repaired and noted as `count_repair.seasons` describes.

    A season in progress has no row. A year takes the latest layer among its days.
    """
    seasons = count_repair.seasons(daily_counts, days_before=days_before, season_over=season_over)
    finished = seasons[seasons["status"] != count_repair.IN_PROGRESS]
    days = daily_counts.sort_values("layer", kind="stable")
    layers = days.groupby(days["date"].dt.year.astype("int64"))[["layer", "layer_name"]].last()
    counts = finished[["small", "large", "status", "note"]].join(layers)
    return counts.astype({"small": float, "large": float}).rename_axis("year").reset_index()


def with_season_counts(
    counts: pd.DataFrame, from_days: pd.DataFrame, reported: pd.DataFrame
) -> pd.DataFrame:
    """`counts`, with the `season_counts` of years that have no better count.

    A count gives way only to a later layer, or if it is partial and the days give a total. A sum
    of days never displaces a total, counted or `reported`, that is more whole or has more sizes.
    """
    for totals in (counts, reported):
        if len(totals) and len(from_days):
            from_days = from_days[~_falls_short(from_days, totals)]
    known = counts.dropna(subset=["small", "large"], how="all")
    both = [rows for rows in (from_days, known) if len(rows)]
    if not both:
        return counts
    rows = pd.concat(both, ignore_index=True).reindex(columns=counts.columns)
    order = np.lexsort((rows["layer"], rows["status"] != "partial", rows["year"]))
    return rows.iloc[order].drop_duplicates("year", keep="last").reset_index(drop=True)


def yearly_counts(records: Records) -> pd.DataFrame:
    """One river's `counts`, `with_season_counts` from its daily counts by the default repairs."""
    if records.daily_counts.empty:
        return records.counts
    return with_season_counts(records.counts, season_counts(records.daily_counts), records.returns)


def _falls_short(from_days: pd.DataFrame, totals: pd.DataFrame) -> np.ndarray:
    sizes = ["small", "large"]
    days = from_days.set_index("year")
    known = totals.dropna(subset=sizes, how="all").set_index("year").reindex(days.index)
    wholeness = known["status"].map(_WHOLENESS)
    lacks_size = (days[sizes].isna() & known[sizes].notna()).any(axis=1) & (wholeness > 0)
    return (lacks_size | (days["status"].map(_WHOLENESS) < wholeness)).to_numpy()


def count_to_date(
    daily_counts: pd.DataFrame, size: str = "small", *, days_before: int = 5
) -> pd.DataFrame:
    """Fish of one `size` counted up to each day, with washouts filled.

    It is NaN after a year's last day. Years in which that size was not recorded are left out.
    """
    fish = count_repair.filled_days(daily_counts, days_before=days_before)[size]
    fish = fish.unstack("year").dropna(axis=1, how="all")
    to_date = fish.fillna(0).cumsum().where(fish.bfill().notna())
    return to_date[fish.ffill().notna().any(axis=1)].dropna(how="all")


def cumulative_percent(to_date: pd.DataFrame, totals: pd.Series | None = None) -> pd.DataFrame:
    """The percentage of each year's total that was in by each day; years with no fish are left out.

    `totals` defaults to the last count of each year.
    """
    totals = to_date.max() if totals is None else totals.reindex(to_date.columns)
    return (100 * to_date.ffill() / totals).loc[:, totals > 0]


def quartile_days(percent: pd.DataFrame) -> pd.DataFrame:
    """By year, the day of the `first_fish` and the first day with each of the `QUARTILES` in."""
    reached = {name: percent.round(9) >= level for name, level in QUARTILES.items()}
    days = {
        name: {year: done.index[done[year].to_numpy()].min() for year in done}
        for name, done in {"first_fish": percent > 0, **reached}.items()
    }
    return pd.DataFrame(days, dtype=float).rename_axis("year")


def by_size(daily_counts: pd.DataFrame, *, days_before: int = 5) -> dict[str, pd.DataFrame]:
    """`count_to_date` of `small` and of `large` salmon, but for a size that was never recorded."""
    both = {s: count_to_date(daily_counts, s, days_before=days_before) for s in ("small", "large")}
    return {size: to_date for size, to_date in both.items() if not to_date.empty}


def run_shapes(to_date: dict[str, pd.DataFrame], years: list[int]) -> dict[str, pd.DataFrame]:
    """The `cumulative_percent` in `years` of each size that had fish in any of them."""
    shapes = {size: cumulative_percent(each.filter(years)) for size, each in to_date.items()}
    return {size: percent for size, percent in shapes.items() if not percent.empty}


def weekly_counts(daily_counts: pd.DataFrame, size: str = "small") -> pd.DataFrame:
    """Fish counted, with no repair, by standardised `week` (rows) and `year` (columns)."""
    dates = daily_counts["date"]
    keys = [calendar_days.standard_week(dates).rename("week"), dates.dt.year.rename("year")]
    weekly = daily_counts.groupby(keys)[size].sum(min_count=1).unstack("year")
    return weekly.dropna(how="all").dropna(axis=1, how="all")
