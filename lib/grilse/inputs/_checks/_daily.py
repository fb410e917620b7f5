"""Daily figures that may not be a day's count: running totals, and codes for a missing day."""

import numpy as np
import pandas as pd

from grilse._wording.language import N_
from grilse.inputs._checks._findings import Findings
from grilse.inputs._schema import Table

_MISSING_DAY_CODES = (-99, -999, -9999, -99999)
# A real run does not rise on this many days without once falling.
_RISES = 10


def check(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    season = _seasons(rows)
    for name in table.of_kind("count"):
        if (rows[name] < 0).any():
            _negative_counts(rows, season, name, findings)
        rising = rows[_never_falls(rows, season, name, _RISES)]
        message = N_(
            "In {year} these values never decrease from one day to the next, but were read as "
            'daily counts. If they are running totals, add "cumulative" to the header, here or in '
            "columns.toml."
        )
        findings.add("warning", rising.drop_duplicates(["_part", "river"]), name, message)


def _seasons(rows: pd.DataFrame) -> pd.Series:
    return rows.groupby([rows["_part"], rows["river"], rows["date"].dt.year], sort=False).ngroup()


def _never_falls(rows: pd.DataFrame, season: pd.Series, name: str, rises: int) -> pd.Series:
    """The rows of the seasons in which a column only rises."""
    known = np.flatnonzero(rows[name].notna())
    order = known[np.lexsort((rows["date"].to_numpy()[known], season.to_numpy()[known]))]
    seasons, change = season.to_numpy()[order], np.diff(rows[name].to_numpy()[order])
    change[seasons[1:] != seasons[:-1]] = 0
    up, down = (np.bincount(seasons[1:][moved], minlength=1) for moved in (change > 0, change < 0))
    return season.isin(np.setdiff1d(np.flatnonzero(up >= rises), np.flatnonzero(down)))


def without_running_total(rows: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Blank a "Total" column that is the season's running total, not the sum of a day's sizes."""
    days, season = rows.sort_values("date", kind="stable"), _seasons(rows)
    sizes = days[["small", "large"]].sum(axis=1, min_count=1)
    so_far = sizes.fillna(0).groupby(season).cumsum()
    holds_earlier = ((days["total"] >= so_far) | days["total"].isna()).groupby(season)
    running = _never_falls(rows, season, "total", 1) & holds_earlier.transform("all")
    running = (running & (so_far > sizes).groupby(season).transform("any")).reindex(rows.index)
    needed = rows[running & rows[["small", "large"]].isna().any(axis=1)]
    message = N_(
        "This column was not read, because it appears to be a running total for the season."
    )
    findings.add("warning", needed.drop_duplicates("_part"), "total", message)
    return rows.assign(total=rows["total"].mask(running))


def _negative_counts(rows: pd.DataFrame, season: pd.Series, name: str, findings: Findings) -> None:
    rows = rows.assign(value=rows[name], season=rows[name].groupby(season).transform("sum"))
    negative = rows[rows["value"] < 0]
    coded = negative["value"].isin(_MISSING_DAY_CODES)
    error = (
        "{value:g} looks like a code for a day not counted, and not a net count. Leave the cell "
        "empty."
    )
    findings.add("error", negative[coded], name, error.format_map)
    error = (
        "A net count may be negative, but here the whole season is: {season}. Correct it, or leave "
        "out fish that were going down to sea, such as kelts."
    )
    findings.add("error", negative[~coded & (negative["season"] < 0)], name, error)
    message = N_(
        "Negative values, such as {value}, were read as net counts: fish moving upstream minus "
        "fish moving downstream."
    )
    findings.add("notice", negative.drop_duplicates(["_part", "river"]), name, message)
