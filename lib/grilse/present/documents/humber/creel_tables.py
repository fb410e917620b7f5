"""The tables of a creel survey, from `methods.creel`."""

import pandas as pd

from grilse.methods import calendar_days
from grilse.present.tables import Column, Columns

_CATCH = {
    "small_retained": "Small salmon | Kept",
    "small_released": "Small salmon | Released",
    "small_total": "Small salmon | Total",
    "large_released": "Large released",
    "total": "All fish",
}
WEEKS: Columns = {
    "date": "Week ending",
    "rod_days": "Rod days",
    **_CATCH,
    "cpue": ("Fish per rod day | Week", 2),
    "cpue_to_date": ("Fish per rod day | To date", 2),
}
SEASONS: Columns = {
    "year": "Year",
    "interviews": "Interviews | All",
    "repeat_interviews": "Interviews | Repeat",
    "rods": "Rod days | Seen",
    "left_on_river": "Rod days | Left on river",
    "rod_days": "Rod days | Total",
    "hours": "Hours",
    **_CATCH,
    "proportion_released": ("Share of small released", 2),
    "small_per_rod_day": ("Small per rod day", 2),
    "hours_per_interview": ("Hours per | Interview", 2),
    "hours_per_fish": ("Hours per | Fish", 1),
}
SHARES: Columns = {
    "year": "Year",
    "river_retained": "Small salmon kept | River",
    "site_retained": "Small salmon kept | Site",
    "share_of_catch": ("Small salmon kept | Share", 4),
    "river_tags": "Tags returned | River",
    "site_tags": "Tags returned | Site",
    "share_of_tags": ("Tags returned | Share", 4),
}
AGAINST_STUBS: Columns = {
    "year": "Year",
    **{
        f"{method}_{catch}": (f"{group} | {label}", digits)
        for catch, group in {
            "small_retained": "Small kept",
            "small_released": "Small released",
            "small_total": "All small",
            "large_released": "Large released",
        }.items()
        for method, label, digits in (
            ("creel", "Creel", 0),
            ("stubs", "Stubs", 0),
            ("difference", "%", 1),
        )
    },
}


def by_period(adjusted: pd.DataFrame, value: str) -> tuple[pd.DataFrame, Columns, pd.DataFrame]:
    """A catch of `creel.adjusted_catch`, or its `factor`, by week, exit and period of the day.

    Gives the rows, the columns and the summary rows.
    """
    sums = ["scheduled", "surveyed"] if value == "factor" else [value]
    cells = pd.concat([adjusted, adjusted.assign(period="All")])
    cells = cells.assign(cell=cells["exit"] + " | " + cells["period"])
    names = [
        f"{way} | {period}" for way in cells["exit"].unique() for period in cells["period"].unique()
    ]

    def wide(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
        total = rows.groupby([*by, "cell"])[sums].sum()
        values = total["scheduled"] / total["surveyed"] if value == "factor" else total[value]
        return values.unstack("cell").reindex(columns=names)

    cells["limit"] = "Daily limit of " + cells["daily_limit"].astype(str)
    split = cells[cells.groupby("week")["limit"].transform("nunique") > 1]
    parts = [
        split.assign(row="Week " + split["week"].astype(str)),
        cells.assign(row="Limit of " + cells["daily_limit"].astype(str)),
        cells.assign(row="Season"),
    ]
    summary = pd.concat([wide(part, ["row"]) for part in parts])
    columns = {name: Column(name, 2 * (value == "factor")) for name in names}
    return wide(cells, ["limit", "week"]), {"week": "Week", **columns}, summary


def percent_to_date(weeks: pd.DataFrame) -> pd.DataFrame:
    """The share of the season's catch of each size, by the calendar day that ends each week."""
    catch = weeks[["small_total", "large_released"]].set_axis(
        ["Small salmon", "Large salmon"], axis=1
    )
    days = calendar_days.calendar_day(weeks.index.to_series())
    return (100 * catch.cumsum() / catch.sum()).set_axis(days)
