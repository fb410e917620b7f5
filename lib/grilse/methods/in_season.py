"""A season's total predicted from its count to date.

`regression` is the straight line of Research Document 99/100 (Figs. 6 and 8). `predict_count`
weighs what the count says, at the usual timing, against the size of recent runs.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike
from scipy import special

from grilse.methods import count_repair, run_timing
from grilse.methods._repair_error import PRIOR_SEASONS, PRIOR_TIMING_SD, log_odds

_METHOD = "timing and size"
_GAINS = np.arange(8) / 10  # the weight of the newest season in a level; at 0 it is a plain mean
_PRIOR_SIZE_SD = 0.5  # of log returns about a forecast, as on the bundled rivers
# Runs collapse and boom, but do not come months late. So one run in ten is taken to be of any size
# in a thousandfold range, and a count far from every earlier one is put down to size.
_SURPRISE, _ANY_SIZE = 0.1, 1 / math.log(1000)
_FIRST_SHARE = 0.01  # of the usual run; before it is in, a count says nothing
_LOG_ODDS = np.linspace(-14, 10, 4801)
_SCORES = np.linspace(-4, 4, 201)  # standard normal, with ±1.96 among them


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
        half = special.stdtrit(n - 2, 0.975) * np.sqrt(
            self.residual_sd**2 * (1 + 1 / n) + leverage**2
        )
        limits = {"total": total, "low": total - half, "high": total + half}
        return pd.DataFrame(limits, index=pd.Index(count, name="count")).clip(lower=0)


def regression(to_date: pd.Series, totals: pd.Series) -> Regression | None:
    """Regress yearly totals on counts to one date; None without three years, or if counts agree."""
    pairs = pd.DataFrame({"count": to_date, "total": totals}).dropna().astype(float)
    if len(pairs) < 3 or pairs["count"].nunique() == 1:
        return None
    fit = scipy.stats.linregress(pairs["count"], pairs["total"])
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
    """A median `total` with its 95% interval; NaN where earlier seasons cannot give one.

    `count`, and that of each `earlier` season, are up to `day` but for the `days_missed`.
    """

    day: int
    count: float
    earlier: pd.Series
    method: str = ""
    total: float = math.nan
    low: float = math.nan
    high: float = math.nan
    days_missed: int = 0
    _quantiles: np.ndarray = field(default_factory=lambda: np.nan * _SCORES, repr=False)

    def quantile(self, p: ArrayLike) -> np.ndarray:
        """The final count that is not exceeded with probability `p`: one number, or an array."""
        return np.interp(special.ndtri(p), _SCORES, self._quantiles)


def predict_count(
    to_date: pd.DataFrame, year: int, whole_seasons: list[int], *, not_counted: Sequence[int] = ()
) -> Prediction:
    """The count that `year` will end with, from two or more `whole_seasons` before it.

    A low count is a late run or a small one. Earlier seasons show how the log of the fish still to
    come per fish counted varies, and how the log of the total does. Each possible total is weighed
    by both (Bayes' rule). No figure is less than the count to date.

    Days `not_counted` are left out of every season's count, so their fish are predicted too.
    """
    day = int(to_date[year].last_valid_index())
    seasons = to_date[
        [*sorted(y for y in whole_seasons if y < year and y in to_date), year]
    ].ffill()
    each_day = seasons.diff().fillna(seasons).loc[:day]
    counts = each_day.drop(list(not_counted), errors="ignore").sum()
    count, earlier = float(counts[year]), counts.drop(year)
    so_far = Prediction(day, count, earlier, days_missed=len(not_counted))
    totals = run_timing.final_counts(seasons).drop(year)
    least = max(1, _FIRST_SHARE * totals.median(), each_day[earlier.index].sum().median() / 2)
    if len(earlier) < 2 or count < 0 or earlier.median() < least:
        return so_far
    years = np.array([*earlier.index, year])
    odds = log_odds((totals - earlier).to_numpy(), earlier.to_numpy())
    possible = count + (count + 0.5) * np.exp(_LOG_ODDS)
    timing = _density(_LOG_ODDS, odds, years, PRIOR_TIMING_SD, noise=1 / (count + 0.5))
    runs = np.log(totals.to_numpy().clip(min=0) + 0.5)
    size = _density(np.log(possible + 0.5), runs, years, _PRIOR_SIZE_SD)
    chance = np.cumsum(timing * ((1 - _SURPRISE) * size + _SURPRISE * _ANY_SIZE))
    quantiles = np.interp(special.ndtr(_SCORES), chance / chance[-1], possible)
    low, total, high = map(float, np.interp([-1.96, 0, 1.96], _SCORES, quantiles))
    return replace(so_far, method=_METHOD, total=total, low=low, high=high, _quantiles=quantiles)


def predict_season(
    to_date: dict[str, pd.DataFrame], seasons: pd.DataFrame
) -> dict[str, Prediction]:
    """`predict_count` of each size for the one of `count_repair.seasons` in progress, if any.

    A count whose empty cells may be zeros predicts nothing.
    """
    if seasons.empty or seasons["status"].iloc[-1] != count_repair.IN_PROGRESS:
        return {}
    year, whole = seasons.index[-1], count_repair.whole_seasons(seasons)
    missed = seasons.at[year, "not_counted"]
    if seasons.at[year, "doubtful"]:
        whole, missed = [], ()
    return {
        size: predict_count(each, year, whole, not_counted=missed)
        for size, each in to_date.items()
        if year in each
    }


def _density(
    at: np.ndarray,
    seen: np.ndarray,
    years: np.ndarray,
    prior_sd: float,
    *,
    noise: float = 0,
) -> np.ndarray:
    """How likely each value `at` is in the last of `years`, after those `seen` in the others.

    The series is a level that may drift, plus noise. No river has the seasons to say how fast it
    drifts, so Student's t is averaged over the `_GAINS`, each weighed by how well it has fitted.
    """
    scatter, drift = 1 - _GAINS, _GAINS**2  # so that a settled level's error has a variance of 1
    level, variance = np.full(len(_GAINS), seen[0]), scatter
    squares, log_variances = PRIOR_SEASONS * prior_sd**2 + 0 * level, 0 * level
    for value, apart in zip(seen[1:], np.diff(years[:-1]), strict=True):
        variance = variance + apart * drift
        error, error_variance = value - level, variance + scatter
        squares += error**2 / error_variance
        log_variances += np.log(error_variance)
        level += error * variance / error_variance
        variance = variance * scatter / error_variance
    freedom = len(seen) - 1 + PRIOR_SEASONS
    weights = special.softmax(-(log_variances + freedom * np.log(squares)) / 2)
    ahead = variance + (years[-1] - years[-2]) * drift + scatter
    scale = np.sqrt(squares / freedom * ahead + noise)
    t = (1 + ((at[:, None] - level) / scale) ** 2 / freedom) ** (-(freedom + 1) / 2)
    return t @ (weights / scale) / (math.sqrt(freedom) * special.beta(0.5, freedom / 2))
