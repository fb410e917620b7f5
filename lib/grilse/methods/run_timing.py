"""When one river's run comes in, and its yearly counts, from `daily_counts`.

A frame of counts "to date" has a row for each calendar day and a column for each year.
"""

import numpy as np
import pandas as pd

from grilse.inputs import Records
from grilse.methods import _season, calendar_days, count_repair

QUARTILES = {"first_quartile": 25, "median": 50, "third_quartile": 75}
_WHOLENESS = {"partial": 0, "adjusted": 1, "complete": 2}


def season_counts(
    daily_counts: pd.DataFrame, *, days_before: int = 5, season_over: bool = False
) -> pd.DataFrame:
    """Rows for the `counts` table, repaired and noted as `count_repair.seasons` describes.

    A season in progress has no row. A year takes the latest layer among its days.
    """
    seasons = count_repair.seasons(daily_counts, days_before=days_before, season_over=season_over)
    return as_counts(seasons, daily_counts)


def as_counts(seasons: pd.DataFrame, daily_counts: pd.DataFrame) -> pd.DataFrame:
    """`season_counts`, from the `count_repair.seasons` of those days."""
    finished = seasons[seasons["status"] != count_repair.IN_PROGRESS]
    days = daily_counts.sort_values("layer", kind="stable")
    layers = days.groupby(days["date"].dt.year.astype("int64"))[["layer", "layer_name"]].last()
    figures = finished[[*_season.COLUMNS, *count_repair.LIMITS]].astype(float)
    return figures.join(finished[["status", "note"]]).join(layers).rename_axis("year").reset_index()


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
    known = counts[_season.figures(counts).notna().any(axis=1)]
    both = [rows for rows in (from_days, known) if len(rows)]
    if not both:
        return counts
    columns = counts.columns.union(from_days.columns, sort=False)
    rows = pd.concat(both, ignore_index=True).reindex(columns=columns)
    order = np.lexsort((rows["layer"], rows["status"] != "partial", rows["year"]))
    return rows.iloc[order].drop_duplicates("year", keep="last").reset_index(drop=True)


def yearly_counts(records: Records) -> pd.DataFrame:
    """One river's `counts`, `with_season_counts` from its daily counts by the default repairs."""
    if records.daily_counts.empty:
        return records.counts
    return with_season_counts(records.counts, season_counts(records.daily_counts), records.returns)


def _falls_short(from_days: pd.DataFrame, totals: pd.DataFrame) -> np.ndarray:
    days = from_days.set_index("year")
    known = totals.set_index("year").reindex(days.index)
    recorded = _season.figures(known).notna()
    wholeness = known["status"].map(_WHOLENESS).where(recorded.any(axis=1))
    lacks_size = (_season.figures(days).isna() & recorded).any(axis=1) & (wholeness > 0)
    return (lacks_size | (days["status"].map(_WHOLENESS) < wholeness)).to_numpy()


def count_to_date(
    daily_counts: pd.DataFrame, size: str = "small", *, days_before: int = 5
) -> pd.DataFrame:
    """Fish of one `size`, or `all`, counted up to each day, with washouts filled.

    It is NaN after a year's last day. Years in which that size was not recorded are left out.
    """
    return _to_date(count_repair.filled_days(daily_counts, days_before=days_before)[size])


def _to_date(fish: pd.Series) -> pd.DataFrame:
    fish = fish.unstack("year").dropna(axis=1, how="all")
    to_date = fish.fillna(0).cumsum().where(fish.bfill().notna())
    return to_date[fish.ffill().notna().any(axis=1)].dropna(how="all")


def final_counts(to_date: pd.DataFrame) -> pd.Series:
    """Each year's last count to date. Net counts can fall, so it need not be the greatest."""
    return to_date.ffill().tail(1).max()


def cumulative_percent(to_date: pd.DataFrame, totals: pd.Series | None = None) -> pd.DataFrame:
    """The percentage of each year's total that was in by each day; years with no fish are left out.

    `totals` defaults to the last count of each year.
    """
    totals = final_counts(to_date) if totals is None else totals.reindex(to_date.columns)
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
    """`count_to_date` of each size that was recorded, and of `all` if any year has only totals."""
    fish = count_repair.filled_days(daily_counts, days_before=days_before)
    if not (fish["all"].notna() & fish["small"].isna()).any():
        fish = fish.drop(columns="all")
    return {size: _to_date(fish[size]) for size in fish.dropna(axis=1, how="all").columns}


def run_shapes(to_date: dict[str, pd.DataFrame], years: list[int]) -> dict[str, pd.DataFrame]:
    """The `cumulative_percent` in `years` of each size that had fish in any of them."""
    shapes = {size: cumulative_percent(each.filter(years)) for size, each in to_date.items()}
    return {size: percent for size, percent in shapes.items() if not percent.empty}


def weekly_counts(daily_counts: pd.DataFrame, size: str = "small") -> pd.DataFrame:
    """Fish counted, with no repair, by standardised `week` (rows) and `year` (columns)."""
    dates = daily_counts["date"]
    keys = [calendar_days.standard_week(dates).rename("week"), dates.dt.year.rename("year")]
    fish = _season.figures(daily_counts)["total" if size == "all" else size]
    weekly = fish.groupby(keys).sum(min_count=1).unstack("year")
    return weekly.dropna(how="all").dropna(axis=1, how="all")
