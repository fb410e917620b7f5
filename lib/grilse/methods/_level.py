"""A river's local level: a slow drift, runs of good or poor years, and noise, by Kalman filter.

No series is long enough to fix the mix of the three, so a grid of mixes is filtered at once and
averaged by how well each has fitted. Arrays here are mix × river, and variances are in units of
the river's own variance about its drift.
"""

from functools import cache

import numpy as np
from scipy import special

from grilse.methods._forecasters import Panel, redundancy

_GAIN, _PERSISTENCE, _RUN_SHARE = (
    axis.reshape(-1, 1)
    for axis in np.meshgrid(
        np.linspace(0.05, 0.95, 10),  # the weight of the newest year, were there no runs
        [0.2, 0.5, 0.8],  # how much of a run is left a year later
        [0, 0.5, 1],  # the share of the variance that comes in runs; the rest is noise
    )
)
_DRIFT = _GAIN**2 / (1 - _GAIN)
_LOG_PRIOR = np.log(_GAIN * (1 - _GAIN) ** 2)  # Beta(2, 3)
_OWN_SHARE = 0.5  # of the evidence on a river's mix; the rest is that of all the rivers
_CLOSURE_VARIANCE = 2.0  # of the step at the closure: an SD of about half the step


def local_level(panel: Panel) -> tuple[np.ndarray, np.ndarray]:
    """The forecast and its error's `stretch`, each year × river.

    The stretch is the error's spread over that of a long unbroken series: above 1 early on, and
    after a gap.
    """
    state = _Filter(rivers=panel.returns.shape[1])
    forecast, stretch = np.empty((2, *panel.returns.shape))
    for row, seen in enumerate(panel.log_recruits):
        state.advance()
        weights = state.weights()
        forecast[row] = (weights * (state.drift + state.run)).sum(axis=0)
        # Averaged as logs, or the unlikely mixes that drift fast would rule the interval.
        log_ratio = np.log(state.error_variance / _settled_variance())
        stretch[row] = np.exp((weights * log_ratio).sum(axis=0) / 2)
        state.drift_variance += _CLOSURE_VARIANCE * panel.closing[row]
        state.observe(seen)
    return panel.to_river(forecast), stretch


class _Filter:
    """The two states, their covariance, and the fit so far. The drift is NaN until a first count.

    statsmodels has this filter for one series and one mix; a forecast needs thousands of them.
    """

    def __init__(self, rivers: int) -> None:
        shape = (len(_GAIN), rivers)
        self.drift = np.full(shape, np.nan)
        self.run, self.drift_variance, self.run_variance, self.covariance = np.zeros((4, *shape))
        self.squares, self.log_variances = np.zeros((2, *shape))
        self.years = np.zeros(rivers)

    @property
    def error_variance(self) -> np.ndarray:
        return self.drift_variance + 2 * self.covariance + self.run_variance + 1 - _RUN_SHARE

    def advance(self) -> None:
        self.run *= _PERSISTENCE
        self.drift_variance += _DRIFT
        self.covariance *= _PERSISTENCE
        self.run_variance = _RUN_SHARE + _PERSISTENCE**2 * (self.run_variance - _RUN_SHARE)

    def observe(self, seen: np.ndarray) -> None:
        started = ~np.isnan(self.drift[0])
        scored = started & ~np.isnan(seen)
        surprise = np.nan_to_num(seen - self.drift - self.run)
        variance = self.error_variance
        self.squares += surprise**2 / variance
        self.log_variances += scored * np.log(variance)
        self.years += scored

        drift_gain = scored * (self.drift_variance + self.covariance) / variance
        run_gain = scored * (self.run_variance + self.covariance) / variance
        self.drift += drift_gain * surprise
        self.run += run_gain * surprise
        self.drift_variance -= drift_gain**2 * variance
        self.covariance -= drift_gain * run_gain * variance
        self.run_variance -= run_gain**2 * variance
        self._start(~started, seen)

    def weights(self) -> np.ndarray:
        """The posterior over the mixes, with each river's variance integrated out."""
        fit = -0.5 * (self.log_variances + self.years * np.log(self.squares + 1e-12))
        pooled = fit.sum(axis=1, keepdims=True) / redundancy((self.years > 1).sum())
        return special.softmax(_LOG_PRIOR + _OWN_SHARE * fit + (1 - _OWN_SHARE) * pooled, axis=0)

    def _start(self, rivers: np.ndarray, seen: np.ndarray) -> None:
        """A first count is taken as the drift, which is then wrong by that year's run and noise."""
        self.drift[:, rivers] = seen[rivers]
        self.drift_variance[:, rivers] = 1
        self.covariance[:, rivers] = -_RUN_SHARE
        self.run_variance[:, rivers] = _RUN_SHARE


@cache
def _settled_variance() -> np.ndarray:
    state = _Filter(rivers=1)
    for _ in range(50):
        state.advance()
        state.observe(np.zeros(1))
    state.advance()
    return state.error_variance
