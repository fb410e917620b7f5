"""Bootstrap limits of a mean rate over rivers (Reddin and Veinott 2010, "New method")."""

import numpy as np
from numpy.typing import ArrayLike

# With fewer rivers than this, resampling says nothing about the spread among rivers.
FEWEST_RIVERS = 3


def _mean_rate(numerator: ArrayLike, denominator: ArrayLike, *, weighted: bool) -> np.ndarray:
    """The ratio of sums if `weighted`, else the mean of the ratios; along the last axis."""
    above, below = np.asarray(numerator, float), np.asarray(denominator, float)
    if weighted:
        return above.sum(axis=-1) / below.sum(axis=-1)
    return (above / below).mean(axis=-1)


def rate_limits(
    numerator: ArrayLike,
    denominator: ArrayLike,
    *,
    weighted: bool,
    percentiles: tuple[float, float],
    draws: int,
    seed: int | list[int],
) -> dict[str, float]:
    """The mean rate and percentiles of it, over rivers drawn with replacement.

    Gives `rivers`, `mean`, `low`, `high`, and `low_error` and `high_error`: the Monte Carlo
    standard error of each limit for one draw, to be divided by the root of the number of draws.
    Limits are NaN with fewer than `FEWEST_RIVERS`.
    """
    above, below = np.asarray(numerator, float), np.asarray(denominator, float)
    rivers = len(above)
    found = dict.fromkeys(["mean", "low", "high", "low_error", "high_error"], np.nan)
    if rivers:
        found["mean"] = float(_mean_rate(above, below, weighted=weighted))
    if rivers >= FEWEST_RIVERS:
        chosen = np.random.default_rng(seed).integers(rivers, size=(draws, rivers))
        means = _mean_rate(above[chosen], below[chosen], weighted=weighted)
        for side, percentile in zip(("low", "high"), percentiles, strict=True):
            found[side] = float(np.percentile(means, percentile))
            found[f"{side}_error"] = _quantile_error(means, percentile / 100)
    return {"rivers": rivers, **found}


def _quantile_error(values: np.ndarray, share: float) -> float:
    """sqrt(p (1 - p)) / density, the density being read from the neighbouring quantiles."""
    span = np.clip([share - 0.01, share + 0.01], 0, 1)
    slope = np.diff(np.quantile(values, span))[0] / np.diff(span)[0]
    return float(np.sqrt(share * (1 - share)) * slope)
