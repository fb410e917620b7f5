"""Where each river of a region stands in one year, and how many stand alike."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import periods
from grilse.methods.generations import MARKED_DECLINE
from grilse.methods.uncertainty import ZONES

BASES = ("year", "generation", "three")
_TEXT = ["size", "returns_bound", "bound", "zone", "zone_bound"]
_NUMBERS = ["last_year", "latitude", "longitude", "returns", "small", "large", "percent", "low"]
_NUMBERS += ["high", *(f"change_{base}" for base in BASES)]


def standing(stock: Assessment, year: int) -> dict[str, Any]:
    """A river's key figures, if it has returns in `year`."""
    last_year = stock.year if len(stock.returns) else None
    row = {"last_year": last_year, "assessed": last_year == year}
    row |= dict(stock.facts[["latitude", "longitude"]])
    if last_year != year:
        return row
    size, run = stock.leading_size, stock.returns.loc[year]
    bases = [str(year - 1), *map(periods.label, stock.generations)]
    changes = zip(BASES, stock.changes[size].reindex(bases), strict=False)
    row |= {f"change_{base}": change for base, change in changes}
    row |= {"size": size, "returns": run[size], "returns_bound": run["bound"]}
    row |= dict(run[["small", "large"]])
    if stock.zone:
        row |= {"percent": stock.percent[year], "bound": stock.bound}
        row |= {"zone": stock.zone, "zone_bound": stock.zone_bound}
        if stock.quoted_limits is not None:
            row |= dict(stock.quoted_limits[["low", "high"]])
    return row


def frame(standings: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    rows = pd.DataFrame(standings.values(), list(standings), ["assessed", *_NUMBERS, *_TEXT])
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
    assessed = status[status["assessed"]]
    minimum = assessed["returns_bound"] != ""
    rows = {}
    for base in BASES:
        # Rounded, so that a river exactly on its mean, or 30% below it, does not fall past that.
        change = assessed.loc[~minimum, f"change_{base}"].round(9)
        rows[base] = {
            "compared": change.count(),
            "rose": (change > 0).sum(),
            "fell": (change < 0).sum(),
            "fell_over_30": (change < -MARKED_DECLINE).sum(),
            "minimum": minimum.sum(),
            "no_base": change.isna().sum(),
        }
    return pd.DataFrame(rows, dtype=int).T.rename_axis("against")
