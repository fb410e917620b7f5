"""A season's total predicted from its count to date (Research Document 99/100, Figs. 6 and 8)."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from grilse.methods import count_repair

# With fewer earlier seasons than this, a regression's interval is too wide to say anything.
_REGRESSION_SEASONS = 5


@dataclass(frozen=True)
class Regression:
    """Total = intercept + slope × count to date, by least squares over `years`."""

    slope: float
    intercept: float
    r_squared: float
    p: float
    years: tuple[int, ...]
    residual_sd: float
    slope_se: float
    mean_count: float

    def predict(self, counts: ArrayLike) -> pd.DataFrame:
        """The `total` at each count, with a 95% prediction interval (`low`, `high`) cut at zero."""
        count, n = np.atleast_1d(np.asarray(counts, dtype=float)), len(self.years)
        total = self.intercept + self.slope * count
        leverage = self.slope_se * (count - self.mean_count)
        half = stats.t.ppf(0.975, n - 2) * np.sqrt(self.residual_sd**2 * (1 + 1 / n) + leverage**2)
        limits = {"total": total, "low": total - half, "high": total + half}
        return pd.DataFrame(limits, index=pd.Index(count, name="count")).clip(lower=0)


def regression(to_date: pd.Series, totals: pd.Series) -> Regression | None:
    """Regress yearly totals on counts to one date; None without three years, or if counts agree."""
    pairs = pd.DataFrame({"count": to_date, "total": totals}).dropna().astype(float)
    if len(pairs) < 3 or pairs["count"].nunique() == 1:
        return None
    fit = stats.linregress(pairs["count"], pairs["total"])
    residuals = pairs["total"] - fit.intercept - fit.slope * pairs["count"]
    spread = (residuals.std(ddof=2), fit.stderr, pairs["count"].mean())
    years = tuple(pairs.index)
    return Regression(fit.slope, fit.intercept, fit.rvalue**2, fit.pvalue, years, *spread)


def by_date(to_date: pd.DataFrame, totals: pd.Series, year: int) -> pd.DataFrame:
    """A `regression` for each day (row) of `to_date`, and what it predicts for `year` (a column).

    Only the `totals` of years before `year` are used. Days with no regression are left out.
    """
    rows = {}
    for day, counts in to_date.iterrows():
        if fit := regression(counts, totals[totals.index < year]):
            count = counts.get(year, math.nan)
            line = [len(fit.years), fit.intercept, fit.slope, fit.r_squared, fit.p]
            rows[day] = [*line, count, *fit.predict(count).iloc[0]]
    columns = ["n", "intercept", "slope", "r_squared", "p", "count", "total", "low", "high"]
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="day"), columns, dtype=float)


@dataclass(frozen=True)
class Prediction:
    """A predicted `total` with its 95% interval; NaN where earlier seasons cannot give one."""

    day: int
    count: float
    earlier: pd.Series
    method: str = ""
    total: float = math.nan
    low: float = math.nan
    high: float = math.nan

    def quantile(self, p: ArrayLike) -> np.ndarray:
        """The final count that is not exceeded with probability `p`."""
        return np.interp(p, [0.025, 0.5, 0.975], [self.low, self.total, self.high])


def predict_count(to_date: pd.DataFrame, year: int, whole_seasons: list[int]) -> Prediction:
    """The count that `year` will end with, from the `whole_seasons` before it at its last day.

    With five or more of them the `method` is the `regression`. With two to four it is the `usual
    share`: the fish still to come per fish counted, with Student's t limits on a log scale. No
    figure is less than the count to date.
    """
    day = int(to_date[year].last_valid_index())
    seasons = to_date[[y for y in whole_seasons if y < year and y in to_date]].ffill()
    count, earlier, totals = float(to_date.at[day, year]), seasons.loc[day], seasons.max()
    fit = regression(earlier, totals) if len(earlier) >= _REGRESSION_SEASONS else None
    if fit:
        limits = fit.predict(count).iloc[0].clip(lower=count)
        return Prediction(day, count, earlier, "regression", *limits)
    if len(earlier) < 2 or count == 0 or (earlier == 0).any():
        return Prediction(day, count, earlier)
    # Half a fish keeps a season that had already ended on the log scale.
    to_come = np.log((totals - earlier).clip(lower=0.5) / earlier)
    half = stats.t.ppf(0.975, len(earlier) - 1) * to_come.std() * math.sqrt(1 + 1 / len(earlier))
    limits = count * (1 + np.exp(to_come.mean() + np.array([0, -half, half])))
    return Prediction(day, count, earlier, "usual share", *limits)


def predict_season(
    to_date: dict[str, pd.DataFrame], seasons: pd.DataFrame
) -> dict[str, Prediction]:
    """`predict_count` of each size for the one of `count_repair.seasons` in progress, if any.

    A count that began late or has a gap is too low by an unknown number, and predicts nothing.
    """
    if seasons.empty or seasons["status"].iloc[-1] != count_repair.IN_PROGRESS:
        return {}
    year, whole = seasons.index[-1], count_repair.whole_seasons(seasons)
    by_size = {s: predict_count(each, year, whole) for s, each in to_date.items() if year in each}
    if seasons.at[year, "unbroken"]:
        return by_size
    return {size: Prediction(p.day, p.count, p.earlier) for size, p in by_size.items()}
