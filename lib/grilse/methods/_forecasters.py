"""The candidate forecasts, for many rivers and every year at once.

Arrays are year × river, and forecasts are of ln(returns + 1). Row t of a forecast is made from
rows before t alone, which is what lets one pass stand for a rolling hindcast.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

_BASE_YEARS = 4  # of recruits per spawner, as in 97/41 and 96/106
_RECENT_YEARS = 5  # of smolt survival and of productivity: about a generation
_LONG_RUN_YEARS = 15
_RICKER_PAIRS = 10
_RICKER_CONTRAST = 2  # most over fewest parents
_FEWEST_SHARING = 3  # rivers counted in a year, this one among them
_DOUBT = 2  # a shared year is shrunk as if so many more rivers had had an ordinary one
_TAKEN_UP = 0.5  # about how much of a year's surprise the local level carries into the next
_SHARED = 0.35  # the correlation between rivers' errors, measured on the years before 1997


@dataclass(frozen=True)
class Panel:
    """`lags` maps years from egg to return to each river's share of fish of that age.

    The fields after it have one value for each river: see `forecast.Place`.
    """

    years: np.ndarray
    returns: np.ndarray
    spawners: np.ndarray
    smolts: np.ndarray
    lags: dict[int, np.ndarray]
    commercial_exploitation: np.ndarray
    moratorium_year: np.ndarray
    same_sea: np.ndarray

    @cached_property
    def observed(self) -> np.ndarray:
        return np.log1p(self.returns)

    @cached_property
    def closing(self) -> np.ndarray:
        """Whether the commercial fishery closed in each year."""
        return (self.years[:, None] == self.moratorium_year) & (self.commercial_exploitation > 0)

    @cached_property
    def to_learn_from(self) -> np.ndarray:
        """What was `observed`, less the closure year, which no method could have forecast."""
        return np.where(self.closing, np.nan, self.observed)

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
    total = np.where(sum(panel.lags.values()) > 0, np.zeros_like(recruits), np.nan)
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


def shared_surprise(panel: Panel, level: np.ndarray) -> np.ndarray:
    """The local `level`, less what it took up of the surprise that the rivers shared last year.

    A year that was good everywhere points to the sea, and passes sooner than one river's own.
    """
    surprises = panel.to_learn_from - level
    shared = np.where(
        panel.same_sea, *(_shared(surprises[:, sea]) for sea in (panel.same_sea, ~panel.same_sea))
    )
    taken_up = np.where(np.isnan(surprises), np.nan, _TAKEN_UP * shared)
    return np.maximum(level - _earlier(taken_up), 0)


def redundancy(rivers: np.ndarray) -> np.ndarray:
    """How many of that many rivers are worth one independent river, as they share their years."""
    return 1 + _SHARED * np.maximum(rivers - 1, 0)


def _shared(surprises: np.ndarray) -> np.ndarray:
    """Each year's median surprise, shrunk, as a column."""
    by_river = pd.DataFrame(surprises)
    rivers = by_river.count(axis=1)
    shrunk = by_river.median(axis=1) * rivers / (rivers + _DOUBT)
    return shrunk.where(rivers >= _FEWEST_SHARING).to_numpy(float)[:, None]


def _earlier(values: np.ndarray, years: int = 1) -> np.ndarray:
    return np.vstack([np.full((years, values.shape[1]), np.nan), values])[: len(values)]


def _recent_mean(values: np.ndarray, years: int) -> np.ndarray:
    """The mean of what is known of the `years` before each year."""
    window = np.stack([_earlier(values, back + 1) for back in range(years)])
    known = (~np.isnan(window)).sum(axis=0)
    return np.nansum(window, axis=0) / np.where(known > 0, known, np.nan)
