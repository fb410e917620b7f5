"""The candidate forecasts, for many rivers and every year at once.

Arrays are year × river, and forecasts are of ln(returns + 1). Row t of a forecast is made from
rows before t alone, which is what lets one pass stand for a rolling hindcast.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import special

_BASE_YEARS = 4  # of recruits per spawner, as in 97/41 and 96/106
_RECENT_YEARS = 5  # of smolt survival and of productivity: about a generation
_LONG_RUN_YEARS = 15
_RICKER_PAIRS = 10
_RICKER_CONTRAST = 2  # most over fewest parents
# The weight that a settled local level gives to the newest year; all are tried.
_GAINS = np.linspace(0.05, 0.95, 10)
_GAIN_PRIOR = _GAINS * (1 - _GAINS) ** 2  # Beta(2, 3)
_SHARED = 0.35  # the correlation between rivers' errors, measured on the years before 1997
# How unsure the step at the closure is, in units of one year's noise variance: about half the step.
_CLOSURE_VARIANCE = 2.0


@dataclass(frozen=True)
class Panel:
    """`lags` maps years from egg to return to each river's share of fish of that age."""

    years: np.ndarray
    returns: np.ndarray
    spawners: np.ndarray
    smolts: np.ndarray
    lags: dict[int, np.ndarray]
    commercial_exploitation: float
    moratorium_year: int

    @cached_property
    def observed(self) -> np.ndarray:
        return np.log1p(self.returns)

    @cached_property
    def reaching_river(self) -> np.ndarray:
        """The share of recruits that escaped the commercial fishery."""
        fished = self.years[:, None] < self.moratorium_year
        return 1 - self.commercial_exploitation * fished

    @cached_property
    def expected_to_reach(self) -> np.ndarray:
        """That share as it looked a year earlier, when nobody could count on a closure."""
        fished = self.years[:, None] <= self.moratorium_year
        return 1 - self.commercial_exploitation * fished

    @cached_property
    def log_recruits(self) -> np.ndarray:
        return self.observed - np.log(self.reaching_river)

    def to_river(self, log_recruits: np.ndarray) -> np.ndarray:
        return np.maximum(log_recruits + np.log(self.expected_to_reach), 0)


def last_value(panel: Panel) -> np.ndarray:
    return _earlier(panel.observed)


def long_run(panel: Panel) -> np.ndarray:
    """The median of the last 15 years, leaving out those before a closure that has happened."""
    closed = panel.years[:, None] >= panel.moratorium_year
    medians = [
        pd.DataFrame(np.where(era, panel.observed, np.nan)).rolling(_LONG_RUN_YEARS, 1).median()
        for era in (closed, ~closed)
    ]
    return _earlier(np.where(closed, *medians))


def recruits_per_spawner(panel: Panel) -> np.ndarray:
    """Σ over ages of mean recent recruits per spawner × parents (97/41, equation 7)."""
    recruits = panel.returns / panel.reaching_river
    total = np.zeros_like(recruits)
    for lag, share in panel.lags.items():
        parents = _earlier(panel.spawners, lag)
        ratio = _recent_mean(recruits / np.where(parents > 0, parents, np.nan), _BASE_YEARS)
        total += np.where(share > 0, share * ratio * parents, 0)
    return np.log1p(total * panel.expected_to_reach)


def smolt_survival(panel: Panel) -> np.ndarray:
    """Last year's smolts × the geometric mean survival of the last five years."""
    smolts = np.log1p(_earlier(panel.smolts))
    return panel.to_river(smolts + _recent_mean(panel.log_recruits - smolts, _RECENT_YEARS))


def ricker(panel: Panel) -> np.ndarray:
    """ln(R/S) = a − bS, with b from every earlier year and a from the last five.

    The series supports it with ten pairs, a twofold range of parents and b > 0, and only for
    parents within that range.
    """
    parents = sum(
        np.where(share > 0, share * _earlier(panel.spawners, lag), 0)
        for lag, share in panel.lags.items()
    )
    parents = np.where(parents > 0, parents, np.nan)
    productivity = panel.log_recruits - np.log(parents)
    paired = np.where(np.isnan(productivity), np.nan, parents)
    n, x, y, xx, xy = (
        _earlier(np.nancumsum(values, axis=0))
        for values in (paired * 0 + 1, paired, productivity, paired**2, paired * productivity)
    )
    fewest, most = (_earlier(extreme.accumulate(paired)) for extreme in (np.fmin, np.fmax))
    fitted = (n >= _RICKER_PAIRS) & (most >= _RICKER_CONTRAST * fewest)
    b = (x * y - n * xy) / np.where(fitted, n * xx - x**2, np.nan)
    a = _recent_mean(productivity, _RECENT_YEARS) + b * _recent_mean(paired, _RECENT_YEARS)
    supported = (b > 0) & (parents >= fewest) & (parents <= most)
    return panel.to_river(np.where(supported, np.log(parents) + a - b * parents, np.nan))


def local_level(panel: Panel) -> tuple[np.ndarray, np.ndarray]:
    """A random walk seen through noise (Kalman filter): its forecast, and its error's `stretch`.

    Each gain is weighted by how well it has fitted this river and the others. The stretch is the
    error's spread over that of a long unbroken series: above 1 early on, and after a gap.
    """
    drift = (_GAINS**2 / (1 - _GAINS))[:, None]
    level = np.full((len(_GAINS), panel.returns.shape[1]), np.nan)
    variance = np.ones_like(level)
    squares, log_variances, n = np.zeros((3, *level.shape))
    forecast, stretch = np.empty((2, *panel.returns.shape))
    for row, (year, seen) in enumerate(zip(panel.years, panel.log_recruits, strict=True)):
        variance = variance + drift
        weights = _gain_weights(squares, log_variances, n)
        forecast[row] = (weights * level).sum(axis=0)
        stretch[row] = np.sqrt((weights * (variance + 1) * (1 - _GAINS[:, None])).sum(axis=0))

        if year == panel.moratorium_year and panel.commercial_exploitation > 0:
            variance = variance + _CLOSURE_VARIANCE
        surprise = np.nan_to_num(seen - level)
        scored = ~np.isnan(seen - level)
        squares += surprise**2 / (variance + 1)
        log_variances += scored * np.log(variance + 1)
        n += scored
        gain = np.where(np.isnan(level), 1, variance / (variance + 1))
        level = np.where(np.isnan(level), seen, level + gain * surprise)
        variance = np.where(np.isnan(seen), variance, gain)
    return panel.to_river(forecast), stretch


def redundancy(rivers: np.ndarray) -> np.ndarray:
    """How many of that many rivers are worth one independent river, as they share their years."""
    return 1 + _SHARED * np.maximum(rivers - 1, 0)


def _gain_weights(squares: np.ndarray, log_variances: np.ndarray, n: np.ndarray) -> np.ndarray:
    """The posterior over the gains, which all rivers share: one river's series says too little."""
    fit = -0.5 * (log_variances + n * np.log(squares + 1e-12))  # noise variance integrated out
    evidence = fit.sum(axis=1) / redundancy((n[0] > 1).sum())
    return special.softmax(evidence + np.log(_GAIN_PRIOR))[:, None]


def _earlier(values: np.ndarray, years: int = 1) -> np.ndarray:
    return np.vstack([np.full((years, values.shape[1]), np.nan), values])[: len(values)]


def _recent_mean(values: np.ndarray, years: int) -> np.ndarray:
    """The mean of what is known of the `years` before each year."""
    window = np.stack([_earlier(values, back + 1) for back in range(years)])
    known = (~np.isnan(window)).sum(axis=0)
    return np.nansum(window, axis=0) / np.where(known > 0, known, np.nan)
