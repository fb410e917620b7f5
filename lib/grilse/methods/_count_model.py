"""A negative binomial model of runs by year (rows) and river (columns), with NaN for no run.

    ln(mean) = year effect + river effect        variance = mean + dispersion × mean²

Each river has its own dispersion. Given those, this is statsmodels' GLM, to which the tests hold
it. statsmodels takes 0.05 s on the bundled region for each round of dispersions, and a report makes
hundreds, as it refits each size without each river. So it is solved here, far faster.
"""

from dataclasses import dataclass

import numpy as np

# A river's dispersion is drawn towards the median river's, which counts as this many more years.
# Otherwise a river that happened to follow the index for a few years would become the index.
_PRIOR_YEARS = 10
_FIRST_DISPERSION = 0.1
_USUAL_DEPARTURE = 3  # standard deviations
_MOST_STEPS, _TOLERANCE = 200, 1e-6


@dataclass(frozen=True)
class Fit:
    """The effects of the `years`, the first being zero; and each run's fitted mean and leverage."""

    years: np.ndarray
    covariance: np.ndarray
    degrees_of_freedom: int
    dispersion: np.ndarray
    means: np.ndarray
    leverage: np.ndarray


def fit(runs: np.ndarray) -> Fit:
    """Newton's method for the effects, in turn with the method of moments for the dispersions.

    Every year and river must have some fish, and be linked to the others by runs that have.
    """
    known, fish = ~np.isnan(runs), np.nan_to_num(runs)
    years, rivers = np.zeros(len(runs)), np.log(np.nanmean(runs, axis=0))
    dispersion = np.full(len(rivers), _FIRST_DISPERSION)
    means = np.exp(years[:, None] + rivers)
    for step in range(_MOST_STEPS):
        by_year, by_river = _newton_step(fish, known * means, dispersion)
        longest = max(np.abs(by_year).max(), np.abs(by_river).max())
        years, rivers = years + by_year / max(longest, 1), rivers + by_river / max(longest, 1)
        means = np.exp(years[:, None] + rivers)
        weights = known * means / (1 + dispersion * means)
        leverage = _leverage(weights)
        if step and longest < _TOLERANCE:
            break
        if step < _MOST_STEPS / 2:  # very erratic rivers can swap weights without end
            dispersion = _dispersion(fish, means, known * (1 - leverage))
    freedom = int(known.sum()) - sum(runs.shape) + 1
    scale = (weights * (fish / means - 1) ** 2).sum() / freedom if freedom else np.nan
    covariance = scale * _for_estimated_weights(weights, leverage) * _unscaled_covariance(weights)
    return Fit(years, covariance, freedom, dispersion, means, leverage)


def disagreement(runs: np.ndarray, fitted: Fit) -> np.ndarray:
    """Each year's added variance, from runs that depart from the fit as their rivers seldom do.

    The fit takes such a river for an erratic one and discounts it, however well it kept to the
    index in other years. So here a run is judged by those years, and the error is about how far
    the year would move if every river weighed the same.
    """
    known, fish, means = ~np.isnan(runs), np.nan_to_num(runs), fitted.means
    freedom = known * (1 - fitted.leverage)
    years = freedom.sum(axis=0) + _PRIOR_YEARS
    in_other_years = (fitted.dispersion * years - _squares(fish, means, freedom)) / (
        years - freedom
    )
    usual = _USUAL_DEPARTURE**2 * (1 / means + in_other_years.clip(0))
    departure = known * 2 * (fish - means) / (fish + means)  # near ln(fish / mean), but finite at 0
    unusual = np.sqrt((departure**2 - usual).clip(0))
    return (unusual.sum(axis=1) / np.maximum(known.sum(axis=1) - 1, 1)) ** 2


def _for_estimated_weights(weights: np.ndarray, leverage: np.ndarray) -> float:
    """Meier's factor, by which a weighted mean varies more when its weights are estimates."""
    shares = weights / weights.sum(axis=1, keepdims=True)
    years = ((weights > 0) * (1 - leverage)).sum(axis=0) + _PRIOR_YEARS
    return float(1 + 4 * (shares * (1 - shares) / years).sum(axis=1).mean())


def _unscaled_covariance(weights: np.ndarray) -> np.ndarray:
    """The inverse of the information on the year effects, once the river effects are eliminated."""
    information = np.diag(weights.sum(axis=1)) - weights / weights.sum(axis=0) @ weights.T
    covariance = np.zeros_like(information)
    covariance[1:, 1:] = np.linalg.inv(information[1:, 1:])
    return covariance


def _newton_step(
    fish: np.ndarray, means: np.ndarray, dispersion: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The change in each year's effect, and in each river's. With no run, the mean is zero."""
    excess = 1 + dispersion * means  # the variance over that of a Poisson count
    score, curvature = (fish - means) / excess, means * (1 + dispersion * fish) / excess**2
    total = curvature.sum(axis=0)
    alone = score.sum(axis=0) / total  # each river's step, if the years stood still
    by_year = _unscaled_covariance(curvature) @ (score.sum(axis=1) - curvature @ alone)
    return by_year, alone - by_year @ curvature / total


def _leverage(weights: np.ndarray) -> np.ndarray:
    """The share of its own fitted value that each run determines."""
    covariance, total = _unscaled_covariance(weights), weights.sum(axis=0)
    shares = weights / total
    with_river = covariance @ shares
    of_year = np.diag(covariance)[:, None] - 2 * with_river + (shares * with_river).sum(axis=0)
    return weights * (1 / total + of_year)


def _dispersion(fish: np.ndarray, means: np.ndarray, freedom: np.ndarray) -> np.ndarray:
    """Each river's `_squares`, per degree of `freedom`."""
    squares, years = _squares(fish, means, freedom).sum(axis=0).clip(0), freedom.sum(axis=0)
    some = years > 1e-6
    usual = np.median(squares[some] / years[some]) if some.any() else 0
    return (squares + _PRIOR_YEARS * usual) / (years + _PRIOR_YEARS)


def _squares(fish: np.ndarray, means: np.ndarray, freedom: np.ndarray) -> np.ndarray:
    """Each run's squared relative error beyond a Poisson count's."""
    return (freedom > 1e-6) * ((fish / means - 1) ** 2 - freedom / means)
