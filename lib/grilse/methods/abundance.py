"""An index of abundance over a changing set of rivers: ln(mean run) = river effect + year effect.

Every function takes `fish`, with a row for each year and a column for each river, and NaN where a
river has no whole run.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special
from scipy.sparse.csgraph import connected_components

from grilse.methods import _count_model

_MOST_FILLED = 0.5  # of a sum over rivers; beyond it the total is a guess
_TOTAL_TOLERANCE = 0.03  # a published total may be rounded, or a median of sums
_FEWEST_MATCHES = 3  # years; in fewer, a river could equal the others by chance


@dataclass(frozen=True)
class Change:
    """Percent change against the mean of the `years` before, with its 95% interval."""

    years: tuple[int, ...] = ()
    percent: float = math.nan
    low: float = math.nan
    high: float = math.nan
    chance_of_decline: float = math.nan


@dataclass(frozen=True)
class Index:
    """The year `effects` fitted to the `runs`. Their `covariance` may be unknown.

    In the `barren` years no river had a fish, and the index is zero, with no interval. In `logs` a
    run is at least half a fish; the fit is to the runs themselves.
    """

    logs: pd.DataFrame
    effects: pd.Series
    covariance: np.ndarray
    degrees_of_freedom: int
    barren: pd.Index
    runs: pd.DataFrame | None = None

    @property
    def by_year(self) -> pd.DataFrame:
        """The `index`, whose mean is 1, its 95% interval, and the number of `rivers` behind it."""
        years = self.effects.index
        ratios = self._interval(*self._log_ratios(years, years))
        rows = pd.DataFrame(ratios, years, ["index", "low", "high"])
        return rows.assign(rivers=self.logs.count(axis=1))

    def change(self, year: int, period: tuple[int, int]) -> Change:
        """The index in `year` against its mean over those years of `period` that it has."""
        before = self.effects.loc[period[0] : period[1]].index
        if year not in self.effects or before.difference(self.barren).empty:
            return Change()
        centre, error = self._log_ratios(pd.Index([year]), before)
        percent, low, high = (100 * (self._interval(centre, error)[0] - 1)).tolist()
        decline = special.stdtr(self.degrees_of_freedom, -centre / np.maximum(error, 1e-6))
        return Change(tuple(before), percent, low, high, float(decline[0]))

    def influence(self, year: int, period: tuple[int, int]) -> pd.Series:
        """That percent change, refitted without each river; NaN if the others cannot give it."""
        years = self.change(year, period).years
        if not years or year in self.barren:
            return pd.Series(dtype=float)
        without = pd.Series(math.nan, self.logs.columns)
        now, before = self.effects.index == year, self.effects.index.isin(years)
        runs = self._runs.to_numpy()
        for place in range(len(without)):
            level = _levels(np.delete(runs, place, axis=1))
            if level[before].any():
                without.iloc[place] = 100 * (level[now][0] / level[before].mean() - 1)
        return without

    @property
    def _runs(self) -> pd.DataFrame:
        return np.exp(self.logs) if self.runs is None else self.runs

    def _log_ratios(self, years: pd.Index, base: pd.Index) -> tuple[np.ndarray, np.ndarray]:
        """ln(each year / the mean of the `base` years), and its error by the delta method."""
        every = self.effects.index
        effects = self.effects.mask(every.isin(self.barren), -np.inf)
        in_base = np.where(every.isin(base), effects, -np.inf)
        centre = effects[years].to_numpy() - special.logsumexp(in_base) + np.log(len(base))
        slopes = np.eye(len(every))[every.get_indexer(years)] - special.softmax(in_base)
        error = np.sqrt(np.abs((slopes @ self.covariance * slopes).sum(axis=1)))
        return centre, np.where(years.isin(self.barren), np.nan, error)

    def _interval(self, centre: np.ndarray, error: np.ndarray) -> np.ndarray:
        half = special.stdtrit(self.degrees_of_freedom, 0.975) * error
        return np.exp(np.column_stack([centre, centre - half, centre + half]))


def index(fish: pd.DataFrame) -> Index | None:
    """Fit a negative binomial model, in which a small or erratic river weighs less.

    None unless a river has two years, and some fish. Rivers that share no year with fish, directly
    or through other rivers, cannot be put on one scale: only those linked to the latest are fitted.
    """
    fish = fish.sort_index().astype(float)
    fish = fish.iloc[_linked(fish.to_numpy())]
    if fish.empty:
        return None
    has_fish = (fish.sum(axis=1) > 0).to_numpy()
    runs = fish.to_numpy()[has_fish]
    fit = _count_model.fit(runs)
    effects, covariance = np.full(len(fish), -np.inf), np.zeros((len(fish), len(fish)))
    effects[has_fish] = fit.years
    disagreement = np.diag(_count_model.disagreement(runs, fit))
    covariance[np.ix_(has_fish, has_fish)] = fit.covariance + disagreement
    return Index(
        logs=np.log(fish.clip(lower=0.5)),
        effects=pd.Series(effects, fish.index),
        covariance=covariance,
        degrees_of_freedom=fit.degrees_of_freedom,
        barren=fish.index[~has_fish],
        runs=fish,
    )


def totals(fish: pd.DataFrame) -> list[str]:
    """The series, if any, that is within 3% of the sum of the others in most years, and three.

    It is judged on the years in which it and two others are known, and again on those in which all
    are, since a total may allow for a river that is missing.
    """
    others = fish.fillna(0).rsub(fish.sum(axis=1), axis=0)
    error = (others / fish[fish > 0] - 1).abs()[fish.count(axis=1) > 2]
    found: dict = {}
    for years in (error, error[fish.dropna(axis=1, how="all").notna().all(axis=1)[error.index]]):
        matches = (years <= _TOTAL_TOLERANCE).sum()
        passes = (matches >= _FEWEST_MATCHES) & (2 * matches > years.count())
        found |= years.median()[passes].to_dict()
    # A river that is nearly all of the total matches too, but less well.
    return [min(found, key=found.__getitem__)] if found else []


def together(fish: pd.DataFrame, fitted: Index) -> pd.DataFrame:
    """The rivers added up in each year of the index: `counted`, `filled`, `total`, `filled_share`.

    A gap is filled with the year's index times the river's fish per unit of index in its own years.
    A river with no run in the years of the index is left out. A year that would be mostly filled
    has its share, but no total.
    """
    level = np.exp(fitted.effects)
    fish = fish.reindex(level.index).dropna(axis=1, how="all")
    per_unit = fish.sum() / (level @ fish.notna().astype(float))
    counted, filled = fish.sum(axis=1), level * (fish.isna().astype(float) @ per_unit)
    share = (filled / (counted + filled)).fillna(0)
    filled = filled.where(share <= _MOST_FILLED)
    sums = pd.DataFrame({"counted": counted, "filled": filled, "total": counted + filled})
    return sums.assign(filled_share=share, rivers=fish.count(axis=1))


def left_out_errors(fitted: Index) -> pd.Series:
    """Mean absolute error of the logarithm of each run, predicted without it.

    One figure is the `model`'s, by one step from the full fit, and the other that of the
    `river_mean`, over the same runs.
    """
    runs, logs = (each.drop(fitted.barren).to_numpy() for each in (fitted._runs, fitted.logs))
    fit = _count_model.fit(runs)
    predictable = ~np.isnan(runs) & (fit.leverage < 1 - 1e-6)
    year, river = np.nonzero(predictable)
    mean, leverage = fit.means[predictable], fit.leverage[predictable]
    by_model = np.log(mean) - leverage / (1 - leverage) * (runs[predictable] / mean - 1)
    own, known = logs[year, river], np.count_nonzero(~np.isnan(logs), axis=0)[river]
    by_river = (np.nansum(logs, axis=0)[river] - own) / (known - 1)
    return pd.DataFrame({"model": own - by_model, "river_mean": own - by_river}).abs().mean()


def _linked(runs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which years (rows) and rivers (columns) can be put on the scale of the latest fish."""
    known = ~np.isnan(runs)
    has_fish = ((runs > 0) & (known.sum(axis=0) > 1)).astype(float)
    rivers = has_fish.any(axis=0)
    if rivers.any():
        _count, part = connected_components(has_fish @ has_fish.T)
        latest = part[has_fish.any(axis=1)][-1]
        rivers = has_fish[part == latest].any(axis=0)
    return known[:, rivers].any(axis=1), rivers


def _levels(runs: np.ndarray) -> np.ndarray:
    """The index in each row's year, on any scale; NaN where it has none."""
    years, rivers = _linked(runs)
    level, has_fish = np.where(years, 0, np.nan), (runs[:, rivers] > 0).any(axis=1)
    if has_fish.any():
        level[has_fish] = np.exp(_count_model.fit(runs[np.ix_(has_fish, rivers)]).years)
    return level
