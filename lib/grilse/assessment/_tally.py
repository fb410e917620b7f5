"""Where each river of a region stands in one year, and how many stand alike."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import periods, requirement
from grilse.methods.generations import MARKED_DECLINE
from grilse.methods.uncertainty import ZONES

BASES = ("year", "generation", "three")
_FLAGS = ["assessed", "near_another_zone"]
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
    row |= dict(run[["small", "large"]])
    if stock.zone:
        row |= {"percent": stock.percent[year], "bound": stock.bound}
        row |= {"zone": stock.zone, "zone_bound": stock.zone_bound}
        if (limits := stock.quoted_limits) is not None:
            low, high = limits[["low", "high"]]
            points = (requirement.LIMIT_REFERENCE, stock.upper_reference)
            near = any(low < point < high for point in points)
            row |= {"low": low, "high": high, "near_another_zone": near}
    return row


def frame(standings: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    rows = pd.DataFrame(standings.values(), list(standings), [*_FLAGS, *_NUMBERS, *_TEXT])
    rows[_FLAGS] = rows[_FLAGS].eq(True)
    rows = rows.astype(dict.fromkeys(_NUMBERS, float) | dict.fromkeys(_TEXT, "str"))
    return rows.fillna(dict.fromkeys(_TEXT, ""))


def zones(status: pd.DataFrame) -> pd.Series:
    """Each river assessed is in one zone, or its zone is only a bound (`unsure`), or `no_zone`."""
    assessed = status[status["assessed"]]
    certain = assessed["zone"][assessed["zone_bound"] == ""]
    counts = {
        "rivers": len(status),
        "assessed": len(assessed),
        **{zone: (certain == zone).sum() for zone in ZONES},
        "unsure": len(assessed) - len(certain),
        "no_zone": (certain == "").sum(),
    }
    return pd.Series(counts, dtype=int)


def declines(status: pd.DataFrame) -> pd.DataFrame:
    """Each river assessed is `compared`, or its run is only a `minimum`, or it has `no_base`."""
    rows = {}
    for base in BASES:
        change = changes(status, base)
        rows[base] = {
            "compared": change.count(),
            "rose": (change > 0).sum(),
            "fell": (change < 0).sum(),
            "fell_over_30": len(steep(change)),
            "minimum": (status["returns_bound"] != "").sum(),
            "no_base": change.isna().sum(),
        }
    return pd.DataFrame(rows, dtype=int).T.rename_axis("against")


def changes(status: pd.DataFrame, base: str) -> pd.Series:
    """The percent change of each river assessed whose run is not a minimum."""
    whole = status["assessed"] & (status["returns_bound"] == "")
    # Rounded, so that a river exactly on its mean, or 30% below it, does not fall past that.
    return status.loc[whole, f"{base}_change"].round(9)


def steep(change: pd.Series) -> pd.Series:
    return change[change < -MARKED_DECLINE]
