"""An index of abundance over a changing set of rivers: ln(fish) = river effect + year effect.

Every function takes `fish`, with a row for each year and a column for each river, and NaN where a
river has no whole run.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special
from scipy.sparse.csgraph import connected_components

# Zero has no logarithm, and one run near it would outweigh all the other rivers. So no run is taken
# as less than this share of its river's mean, or than half a fish.
_LEAST_SHARE = 0.01
_LEAST_FISH = 0.5
_MOST_FILLED = 0.5  # of a sum over rivers; beyond it the total is a guess


@dataclass(frozen=True)
class Change:
    """Percent change against the mean of the `years` before, with 95% limits."""

    years: tuple[int, ...] = ()
    percent: float = math.nan
    low: float = math.nan
    high: float = math.nan


@dataclass(frozen=True)
class Index:
    """The year `effects` fitted to the `logs` of the runs. Their `covariance` may be unknown.

    In the `barren` years no river had a fish, and the index is zero, with no limits.
    """

    logs: pd.DataFrame
    effects: pd.Series
    covariance: np.ndarray
    degrees_of_freedom: int
    barren: pd.Index

    @property
    def by_year(self) -> pd.DataFrame:
        """The `index`, whose mean is 1, its 95% limits, and the number of `rivers` behind it."""
        years = self.effects.index
        ratios = pd.DataFrame(self._ratios(years, years), years, ["index", "low", "high"])
        return ratios.assign(rivers=self.logs.count(axis=1))

    def change(self, year: int, period: tuple[int, int]) -> Change:
        """The index in `year` against its mean over those years of `period` that it has."""
        before = self.effects.loc[period[0] : period[1]].index
        if year not in self.effects or before.difference(self.barren).empty:
            return Change()
        percent = 100 * (self._ratios(pd.Index([year]), before)[0] - 1)
        return Change(tuple(before), *percent.tolist())

    def influence(self, year: int, period: tuple[int, int]) -> pd.Series:
        """That percent change with each river left out; NaN if the others cannot give it."""
        years = self.effects.index
        now, before = years == year, years.isin(self.change(year, period).years)
        if not before.any() or year in self.barren:
            return pd.Series(dtype=float)
        # Each river's part of the normal equations is taken off, so that the time is linear in the
        # number of rivers.
        parts = {river: _normal_equations(logs) for river, logs in self.logs.items()}
        matrix, vector = (sum(part[side] for part in parts.values()) for side in (0, 1))
        without = {}
        for river, (own_matrix, own_vector) in parts.items():
            rest = matrix - own_matrix
            _count, linked = connected_components(np.abs(rest) > 1e-9)
            index = np.exp(np.linalg.lstsq(rest, vector - own_vector, rcond=1e-10)[0])
            known = (linked[before] == linked[now]).all()
            without[river] = index[now][0] / index[before].mean() if known else math.nan
        return 100 * (pd.Series(without, dtype=float) - 1)

    def _ratios(self, years: pd.Index, base: pd.Index) -> np.ndarray:
        """Each year over the mean of the `base` years, with limits by the delta method."""
        every = self.effects.index
        in_base = np.where(every.isin(base.difference(self.barren)), self.effects, -np.inf)
        centre = self.effects[years].to_numpy() - special.logsumexp(in_base) + np.log(len(base))
        slopes = np.eye(len(every))[every.get_indexer(years)] - special.softmax(in_base)
        error = np.sqrt(np.abs((slopes @ self.covariance * slopes).sum(axis=1)))
        half = special.stdtrit(self.degrees_of_freedom, 0.975) * error
        ratios = np.exp(np.column_stack([centre, centre - half, centre + half]))
        return np.where(years.isin(self.barren)[:, None], [0, np.nan, np.nan], ratios)


def index(fish: pd.DataFrame) -> Index | None:
    """Fit the model by least squares; None unless a river has two years, and some fish.

    Rivers that share no year, directly or through other rivers, cannot be put on one scale. Only
    those linked to the latest year are fitted.
    """
    # statsmodels takes a second to import, which only this analysis should cost.
    from statsmodels.regression.linear_model import OLS

    fish = _linked(fish.loc[:, (fish.count() > 1) & (fish.sum() > 0)])
    if fish.empty:
        return None
    logs = np.log(np.maximum(fish, np.maximum(_LEAST_SHARE * fish.mean(), _LEAST_FISH).to_numpy()))
    # Taking off each river's means gives the same fit as a column for each river would.
    centred = [_centred(each) for _river, each in logs.items()]
    design, values = (np.concatenate(side) for side in zip(*centred, strict=True))
    fit = OLS(values, design[:, 1:]).fit()
    freedom = len(values) - sum(logs.shape) + 1
    variance = fit.ssr / freedom if freedom else math.nan
    covariance = variance * np.pad(fit.normalized_cov_params, (1, 0))
    effects = pd.Series([0, *fit.params], logs.index)
    return Index(logs, effects, covariance, freedom, barren=fish.index[fish.sum(axis=1) == 0])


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

    One figure is the `model`'s, and the other that of the `river_mean`, over the same runs.
    """
    inverse = np.linalg.pinv(sum(_normal_equations(each)[0] for _, each in fitted.logs.items()))
    errors = []
    for _river, logs in fitted.logs.items():
        design, values = _centred(logs)
        own = 1 / len(values)
        rest = 1 - own - (design @ inverse * design).sum(axis=1)  # one less the leverage
        predictable = rest > 1e-6
        residuals = values - design @ fitted.effects.to_numpy()
        by_model = residuals[predictable] / rest[predictable]
        errors.append(np.column_stack([by_model, values[predictable] / (1 - own)]))
    return pd.DataFrame(np.concatenate(errors), columns=["model", "river_mean"]).abs().mean()


def _linked(fish: pd.DataFrame) -> pd.DataFrame:
    fish = fish.dropna(how="all").sort_index()
    if fish.empty:
        return fish
    seen = fish.notna().to_numpy(float)
    _count, linked = connected_components(seen @ seen.T)
    return fish[linked == linked[-1]].dropna(axis=1, how="all")


def _centred(logs: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """One river's rows of the design, a column for each year, and its values, less their means."""
    seen = logs.notna().to_numpy()
    design, values = np.eye(len(logs))[seen], logs.to_numpy()[seen]
    return design - design.mean(axis=0), values - values.mean()


def _normal_equations(logs: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    design, values = _centred(logs)
    return design.T @ design, design.T @ values
