"""Each river's status in one year, and the number of rivers in each zone or state of change."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from grilse.assessment import Assessment
from grilse.errors import InputError
from grilse.methods import count_repair, periods
from grilse.methods.generations import MARKED_DECLINE
from grilse.methods.uncertainty import ZONES

BASES = ("year", "generation", "three")
_LEVEL = 0.5  # percent; a smaller change is printed as 0%
_CLASSES = [*ZONES, "unsure", "no_zone"]
_FLAGS = ["assessed", "near_another_zone", "returns_estimated", "eggs_estimated"]
_TEXT = ["size", "returns_bound", "bound", "zone", "zone_bound"]
_NUMBERS = ["last_year", "latitude", "longitude", "returns", "small", "large", "percent", "low"]
_NUMBERS += ["high", *(f"{base}_change" for base in BASES)]


def last_year(stock: Assessment) -> int | None:
    """The year of the river's own report, if it has any returns or spawners."""
    return stock.year if len(stock.returns) or len(stock.counted_spawners) else None


def standing(stock: Assessment, year: int) -> dict[str, Any]:
    """A river's key figures, if `year` is the one that it was last assessed in."""
    row: dict[str, Any] = {"last_year": last_year(stock), "assessed": last_year(stock) == year}
    row |= dict(stock.facts[["latitude", "longitude"]])
    if not row["assessed"]:
        return row
    size, run = stock.leading_size, stock.returns.reindex([year]).iloc[0]
    bases = [str(year - 1), *map(periods.label, stock.generations)]
    changes = zip(BASES, stock.changes[size].reindex(bases), strict=False)
    row |= {f"{base}_change": change for base, change in changes}
    row |= {"size": size, "returns": run[size], "returns_bound": run["bound"]}
    row |= dict(run[["small", "large"]]) | {"returns_estimated": run["estimated"]}
    return row | (_eggs(stock, year) if stock.zone else {})


def _eggs(stock: Assessment, year: int) -> dict[str, Any]:
    zone = stock.zones.loc[year]
    ends = stock._year_limits[["low", "high"]].astype(float)
    return {
        **dict(zone[["percent", "bound", "zone", "zone_bound"]]),
        **dict(ends),
        "eggs_estimated": zone["estimated"],
        "near_another_zone": stock.near_another_zone,
    }


def large_adjustments(stock: Assessment) -> pd.DataFrame:
    """By year, the fish `counted` and the `total` of each season that was much adjusted."""
    if stock.records.daily_counts.empty:
        return pd.DataFrame(columns=["counted", "total"], dtype=float)
    used = stock.returns.query("status == 'adjusted' and basis == 'count'").index
    seasons = count_repair.large_adjustments(stock.seasons)
    return seasons.loc[seasons.index.isin(used), ["counted", "total"]]


def frame(standings: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    """Each river's `standing` as a row, with every column."""
    rows = pd.DataFrame(standings.values(), list(standings), [*_FLAGS, *_NUMBERS, *_TEXT])
    rows[_FLAGS] = rows[_FLAGS].eq(True)
    rows = rows.astype(dict.fromkeys(_NUMBERS, float) | dict.fromkeys(_TEXT, "str"))
    return rows.fillna(dict.fromkeys(_TEXT, ""))


def zones(status: pd.DataFrame) -> pd.Series:
    """Each river assessed is in one zone, or its zone is only a bound (`unsure`), or `no_zone`."""
    assessed = status[status["assessed"]]
    zone = assessed["zone"].replace("", "no_zone").mask(assessed["zone_bound"] != "", "unsure")
    return with_totals(zone.value_counts(), rivers=len(status))


def with_totals(counts: Any, rivers: int) -> pd.Series:
    """The counts of rivers by zone, after the number of `rivers` and of those `assessed`."""
    counts = pd.Series(counts).drop(["rivers", "assessed"], errors="ignore")
    if not (counts.index.isin(_CLASSES).all() and pd.api.types.is_integer_dtype(counts)):
        raise InputError(f"The tally must give a number of rivers for {', '.join(_CLASSES)}.")
    counts = counts.reindex(_CLASSES, fill_value=0)
    return pd.Series({"rivers": rivers, "assessed": counts.sum(), **counts}, dtype=int)


def changes(status: pd.DataFrame) -> pd.DataFrame:
    """The percent change against each of the `BASES`, in each river with complete returns."""
    whole = status["assessed"] & (status["returns_bound"] == "")
    percent = status.loc[whole, [f"{base}_change" for base in BASES]]
    # Rounded, so that floating-point error cannot push a change of exactly 0 or -30% lower.
    return percent.round(9).set_axis(pd.Index(BASES, name="against"), axis=1)


def declines(status: pd.DataFrame, change: pd.DataFrame) -> pd.DataFrame:
    """Each river assessed is `compared`, or its run is only a `minimum`, or it has `no_base`.

    A change that rounds to 0% is `level`, though the run may be just `below` its base.
    """
    counts = {
        "compared": change.count(),
        "rose": (change >= _LEVEL).sum(),
        "level": (change.abs() < _LEVEL).sum(),
        "fell": (change <= -_LEVEL).sum(),
        "fell_over_30": (change < -MARKED_DECLINE).sum(),
        "below": (change < 0).sum(),
        "minimum": (status["returns_bound"] != "").sum(),
        "no_base": change.isna().sum(),
    }
    return pd.DataFrame(counts).astype(int)


def opposite(change: float, other: float) -> bool:
    """Whether one change is a rise and the other a fall. A level one is neither."""
    return change * other < 0 and min(abs(change), abs(other)) >= _LEVEL
