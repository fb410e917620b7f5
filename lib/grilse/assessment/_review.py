"""A region in season: each river's count to date, predicted run and likely egg deposition."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from grilse.assessment import Assessment, _season_end
from grilse.errors import InputError
from grilse.methods import bounds, count_repair, in_season
from grilse.methods.escapement import SIZES
from grilse.methods.in_season import Prediction
from grilse.parameters import Date, Parameter

_LIKELY = 0.5
_FIGURES = ["day", "count", "usual", "run", "run_low", "run_high", "percent"]
_FIGURES += ["limit", "upper"]
_SoFar = tuple[dict[str, Prediction], dict[str, Any]]


@dataclass(frozen=True)
class Review:
    """Each river's `predictions` by size, and a row for each of the `rivers`.

    A row has the `count` to its `day`, the `usual` one, the predicted `run`, its eggs as a median
    `percent` of the requirement, the chance of the `limit` and `upper` points, and their `bound`.
    """

    year: int
    predictions: dict[str, dict[str, Prediction]]
    rivers: pd.DataFrame

    @classmethod
    def of(cls, year: int, rivers: Mapping[str, _SoFar | None]) -> "Review | None":
        found = {river: each for river, each in rivers.items() if each}
        if not found:
            return None
        index = pd.Index(list(found), name="river")
        rows = pd.DataFrame([row for _, row in found.values()], index, [*_FIGURES, "size", "bound"])
        rows = rows.astype(dict.fromkeys(_FIGURES, float) | {"bound": "str"}).fillna({"bound": ""})
        return cls(year, {river: by_size for river, (by_size, _) in found.items()}, rows)

    @property
    def earlier(self) -> pd.DataFrame:
        """Each river's (row) count to the same date in its complete earlier seasons (columns)."""
        return pd.DataFrame({r: _earlier(_parts(each)) for r, each in self.predictions.items()}).T

    @property
    def pace(self) -> pd.Series:
        """How many rivers are `compared` with their usual count to date, `ahead` and `behind`."""
        lead = (self.rivers["count"] - self.rivers["usual"]).dropna()
        return pd.Series({"compared": len(lead), "ahead": sum(lead > 0), "behind": sum(lead < 0)})

    @property
    def tally(self) -> pd.DataFrame:
        """For each reference point, the rivers `likely` and `unlikely` to reach it, and the rest.

        A chance that is only a bound is `unsure`, unless the true one must be on the same side.
        """
        rows, bound = {}, self.rivers["bound"]
        for point in ("limit", "upper"):
            chance = self.rivers[point]
            likely = sum((chance > _LIKELY) & (bound != bounds.AT_MOST))
            unlikely = sum((chance <= _LIKELY) & (bound != bounds.AT_LEAST))
            rows[point] = [likely, unlikely, chance.count() - likely - unlikely, sum(chance.isna())]
        return pd.DataFrame(rows, ["likely", "unlikely", "unsure", "unknown"]).T


def checked_day(as_of: object, year: int | None, season_over: bool) -> datetime.date:
    day = datetime.date.fromisoformat(Parameter("as_of", Date, None, "").coerce(as_of))
    if year not in (None, day.year):
        raise InputError(f"as_of is in {day.year}, but year is {year}. Leave year unset.")
    if season_over:
        raise InputError("as_of reviews a season in progress, so season_over cannot be true.")
    return day


def year_in_progress(stocks: Iterable[Assessment]) -> int:
    """The latest year whose daily counts stop mid-run in any river; 0 if there is none."""
    counting = (stock for stock in stocks if len(stock.records.daily_counts))
    return max((int(s.seasons.index[-1]) for s in counting if s.predicted_count), default=0)


def so_far(stock: Assessment, year: int, unfinished: bool) -> _SoFar | None:
    """A river's season of `year`, if that is in progress or is to be treated as `unfinished`."""
    if stock.records.daily_counts.empty or list(stock.seasons.index[-1:]) != [year]:
        return None
    by_size = stock.predicted_count
    if unfinished and not by_size:  # a first season, or one nearly over, looks whole by itself
        seasons = stock.seasons.copy()
        seasons.loc[year, "status"] = count_repair.IN_PROGRESS
        by_size = in_season.predict_season(stock.count_to_date, seasons)
    if not by_size:
        return None
    parts = _parts(by_size)
    earlier = _earlier(parts)
    row: dict[str, Any] = {
        "day": max(each.day for each in parts.values()),
        "count": sum(each.count for each in parts.values()),
        "usual": earlier.median(),
        "size": next(iter(parts)) if len(parts) == 1 else "all",
    }
    if len(earlier) and all(each.method for each in parts.values()):
        row |= _season_end.outcome(stock, year, parts, earlier.index)
    return by_size, row


def _parts(by_size: dict[str, Prediction]) -> dict[str, Prediction]:
    """The sizes that add up to the run, with no fish counted twice.

    A size with no prediction is left out, unless it is usually the greater part.
    """
    sizes = {size: by_size[size] for size in SIZES if size in by_size}
    predicted = {size: each for size, each in sizes.items() if each.method}
    if "all" in by_size and len(predicted) < len(SIZES):
        return {"all": by_size["all"]}
    return predicted if max(sizes, key=lambda s: sizes[s].earlier.sum()) in predicted else sizes


def _earlier(parts: dict[str, Prediction]) -> pd.Series:
    return pd.DataFrame({size: each.earlier for size, each in parts.items()}).dropna().sum(axis=1)
