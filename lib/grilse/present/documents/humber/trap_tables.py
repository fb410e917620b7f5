"""The tables of tagging traps: their catches, each fish's fate, and the tags that came back."""

from collections.abc import Iterable

import pandas as pd

from grilse.methods import calendar_days
from grilse.present.tables import Columns

_ALL = "All"
_PARTS = ("small", "large", "total")

REGRESSIONS: Columns = {
    "date": "Catch to",
    "n": "Years",
    "intercept": "Intercept",
    "slope": ("Slope", 1),
    "r_squared": ("R²", 4),
    "p": ("P", 4),
    "count": "This year's catch",
    "total": "Predicted returns | Small",
    "low": "Predicted returns | Lower",
    "high": "Predicted returns | Upper",
}


def catches(trap_catches: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    """`trap_catches` by year, with totals and the shares of each size, and the table's columns."""
    rows = trap_catches.assign(total=trap_catches["small"] + trap_catches["large"])
    by_trap = {trap: each.set_index("year") for trap, each in rows.groupby("trap", sort=False)}
    by_trap["All traps"] = together = rows.groupby("year")[list(_PARTS)].sum()
    table = pd.DataFrame(
        {
            f"{trap} | {part.title()}": each[part]
            for trap, each in by_trap.items()
            for part in _PARTS
        }
    )
    shares = {
        "Share | Small": together["small"] / together["total"],
        "Share | Large": together["large"] / together["total"],
        "Large per small": together["large"] / together["small"],
    }
    columns: dict = {"year": "Year", **{name: name for name in table}}
    return table.assign(**shares), columns | {name: (name, 4) for name in shares}


def to_date(trap_weeks: pd.DataFrame) -> pd.DataFrame:
    """`trap_weeks` with a row for each calendar day and a column for each year."""
    dates = trap_weeks["date"]
    keys = [calendar_days.calendar_day(dates).rename("day"), dates.dt.year.rename("year")]
    return trap_weeks.groupby(keys)["small_to_date"].max().unstack("year")


def index_trap(
    catch: pd.DataFrame, returns: pd.DataFrame, running: pd.DataFrame
) -> tuple[pd.DataFrame, Columns]:
    """One trap's yearly `catch` beside the `returns` and its `running` catch (`to_date`)."""
    catch = catch.assign(all=catch["small"] + catch["large"])
    parts = {
        f"{group} | {size.title()}": frame[size]
        for group, frame in (("Trap catch", catch), ("Returns", returns))
        for size in ("small", "large", "all")
    }
    for day, counts in running.iterrows():
        parts[f"Small salmon trapped by | {calendar_days.label(day)}"] = counts
    return pd.DataFrame(parts).rename_axis("year"), {"year": "Year", **{n: n for n in parts}}


def fates(trap_fates: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    """One year's `trap_fates` by site and week, with totals, and the table's columns."""
    rows = _with_totals(trap_fates.assign(week=trap_fates["week"].astype(str)), ["week", "fate"])
    rows["cell"] = rows["group"].str.capitalize() + " | " + rows["fate"].str.capitalize()
    table = rows.groupby(["site", "week", "cell"])["fish"].sum().unstack("cell", fill_value=0)
    table = table[sorted(table, key=lambda cell: cell.replace(f"| {_ALL}", "| ~"))]
    table["All fish"] = table.filter(like=f"| {_ALL}").sum(axis=1)
    return table, {"week": "Week", **{name: name for name in table}}


def recaptures(tag_recaptures: pd.DataFrame, grouping: str) -> tuple[pd.DataFrame, Columns]:
    """One year's `tag_recaptures` by fate and one `grouping`, a column a week, and the columns."""
    rows = tag_recaptures[tag_recaptures["grouping"] == grouping]
    rows = rows.assign(week=rows["week"].astype(str), fate=rows["fate"].str.capitalize())
    rows = _with_totals(rows, ["fate", "group", "week"])
    table = rows.groupby(["fate", "group", "week"])["tags"].sum().unstack("week", fill_value=0)
    table = table.sort_index(key=lambda level: level.where(level != _ALL, "~"))
    weeks = {week: f"Week of recapture | {week}" for week in table}
    return table, {"group": grouping.capitalize(), **weeks}


def _with_totals(rows: pd.DataFrame, margins: Iterable[str]) -> pd.DataFrame:
    for margin in margins:
        rows = pd.concat([rows, rows.assign(**{margin: _ALL})], ignore_index=True)
    return rows
