"""A region in season: each river's count to date, its predicted run, and the chance of its eggs."""

import datetime
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from grilse.assessment import Assessment
from grilse.errors import InputError
from grilse.methods import bounds, count_repair, in_season, requirement
from grilse.methods.escapement import SIZES
from grilse.methods.in_season import Prediction
from grilse.methods.uncertainty import DRAWS
from grilse.parameters import Date, Parameter

_LIKELY = 0.5
_FIGURES = ["day", "count", "usual", "seasons", "run", "run_low", "run_high", "percent"]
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
        """Each river's (row) count to the same date in its whole earlier seasons (columns)."""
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
    """A river's season of `year`, if that is in progress or is to be taken as `unfinished`."""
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
        "seasons": len(earlier),
        "size": next(iter(parts)) if len(parts) == 1 else "all",
    }
    if len(earlier) and stock.seasons.at[year, "unbroken"]:
        row["usual"] = earlier.median()
    if len(earlier) and max(parts.values(), key=lambda each: each.earlier.sum()).method:
        totals = pd.DataFrame({size: stock.count_to_date[size].max() for size in parts})
        totals = totals.loc[earlier.index]
        row |= _run(stock, parts, totals) | _chances(stock, parts, totals)
    return by_size, row


def _parts(by_size: dict[str, Prediction]) -> dict[str, Prediction]:
    """The predictions that add up to the run, with no fish counted twice."""
    sizes = {size: by_size[size] for size in SIZES if size in by_size}
    if "all" in by_size and not (len(sizes) == 2 and any(each.method for each in sizes.values())):
        return {"all": by_size["all"]}
    return sizes


def _earlier(parts: dict[str, Prediction]) -> pd.Series:
    return pd.DataFrame({size: each.earlier for size, each in parts.items()}).dropna().sum(axis=1)


def _run(stock: Assessment, parts: dict[str, Prediction], totals: pd.DataFrame) -> dict[str, float]:
    """The predicted counts, raised by the usual losses below the facility."""
    parts = {size: each for size, each in parts.items() if each.count or totals[size].any()}
    if not all(each.method for each in parts.values()):
        return {}
    run = np.zeros(3)
    for size, each in parts.items():
        returns = stock.returns[size].reindex(totals.index).dropna().tail(stock.generation_years)
        counted = totals[size][returns.index].sum()
        run += np.array([each.total, each.low, each.high]) * (
            returns.sum() / counted if counted else 1
        )
    return dict(zip(("run", "run_low", "run_high"), run, strict=True))


def _chances(
    stock: Assessment, parts: dict[str, Prediction], totals: pd.DataFrame
) -> dict[str, Any]:
    """Eggs = final count × a recent year's spawners per fish counted × eggs per spawner."""
    years, too_high = _usual_years(stock, totals.index, list(parts))
    if years.empty or math.isnan(stock.requirement):
        return {}
    # One draw serves both sizes, as a run that is late or early is so for both.
    level, pick = np.random.default_rng(stock.assumptions.seed).random((2, DRAWS))
    per_spawner = _eggs_per_spawner(stock, years, pick)
    eggs = [
        (each.quantile(level) if each.method else each.count)
        * _drawn(stock.spawners.loc[years, size] / totals.loc[years, size], pick, otherwise=1)
        * per_spawner[size]
        for size, each in parts.items()
        if size in per_spawner
    ]
    whole = {size for size, each in parts.items() if each.method and size in per_spawner}
    absent = {size for size in SIZES if stock.spawners.loc[years, size].eq(0).all()}
    too_low = "all" not in whole and bool(set(SIZES) - whole - absent)
    if not whole or (too_low and too_high):
        return {}
    percent = 100 * np.sum(eggs, axis=0) / stock.requirement
    return {
        "percent": np.median(percent),
        "limit": np.mean(percent >= requirement.LIMIT_REFERENCE),
        "upper": np.mean(percent > stock.upper_reference),
        "bound": bounds.AT_MOST if too_high else bounds.AT_LEAST if too_low else "",
    }


def _usual_years(stock: Assessment, seasons: pd.Index, sizes: list[str]) -> tuple[pd.Index, bool]:
    """The latest generation of seasons whose losses are known; failing that, of the others."""
    bound = stock.spawners.reindex(seasons).dropna(subset=sizes)["bound"]
    known = bound.index[bound == ""]
    years = known if len(known) else bound.index[bound == bounds.AT_MOST]
    return years[-stock.generation_years :], known.empty


def _eggs_per_spawner(
    stock: Assessment, years: pd.Index, pick: np.ndarray
) -> dict[str, np.ndarray]:
    by_size = stock.simulation.eggs_per_spawner(stock.generation_years)
    unsplit = stock.eggs.loc[years, "all"] / stock.spawners.loc[years, "all"]
    drawn = {"all": _drawn(unsplit, pick)} | {size: by_size[size].to_numpy() for size in by_size}
    return {size: eggs for size, eggs in drawn.items() if np.isfinite(eggs).all()}


def _drawn(by_year: pd.Series, pick: np.ndarray, otherwise: float = math.nan) -> np.ndarray:
    known = by_year[np.isfinite(by_year)].to_numpy()
    return known[(pick * len(known)).astype(int)] if len(known) else np.full(len(pick), otherwise)
