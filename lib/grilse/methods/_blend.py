"""What the hindcasts teach: each method's weight, and the size of the error to expect.

Arrays are year × river, the river being forecast first. Year t learns only from years before t.
"""

import numpy as np
from scipy import optimize, special

LEVEL = 0.80
_WEIGHT_SD = 0.2  # how far a weight is expected to lie from its prior
_BORROWED_YEARS = 4  # the other rivers' errors count as this many of the river's own
_ERROR_YEARS = 15  # older errors are forgotten
_SD_PER_MEAN_ERROR = np.sqrt(np.pi / 2)
_SMALLEST_ERROR = 0.1  # so that a run of lucky years cannot give one river all the say


def weights(departures: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """Year × method weights for the first river, by stacking.

    The local level's `errors` are regressed on the other methods' `departures` from it (year ×
    river × method; 0 where a method had no forecast). The methods start with half the weight
    between them; that is moved by the other rivers' hindcasts, and then by the river's own.
    """
    years, _, methods = departures.shape
    known = ~np.isnan(errors)
    x = departures * known[..., None]
    y = np.nan_to_num(errors)
    xx = np.cumsum(x[..., :, None] * x[..., None, :], axis=0)
    xy = np.cumsum(x * y[..., None], axis=0)
    mean_error = np.cumsum(np.abs(y), axis=0) / np.maximum(np.cumsum(known, axis=0), 1)
    precision = np.maximum(_SD_PER_MEAN_ERROR * mean_error, _SMALLEST_ERROR) ** -2
    xx, xy = xx * precision[..., None, None], xy * precision[..., None]

    learnt = np.full((years, methods), 0.5 / methods)
    for row in range(years - 1):
        shared = _ridge(xx[row, 1:].sum(axis=0), xy[row, 1:].sum(axis=0), learnt[0])
        learnt[row + 1] = _ridge(xx[row, 0], xy[row, 0], shared)
    return learnt


def error_scale(own: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The scale and degrees of freedom of Student's t for each year's error.

    The scale comes from absolute errors, not their squares, so that one wild year cannot rule it.
    """
    scale, freedom = np.full((2, len(own)), np.nan)
    for row in range(len(own)):
        mine = _known(own[:row])[-_ERROR_YEARS:]
        with_errors = np.flatnonzero(~np.isnan(others[:row]).all(axis=1))
        theirs = _known(others[with_errors[-_ERROR_YEARS:]])
        borrowed = min(_BORROWED_YEARS, len(theirs))
        total = _SD_PER_MEAN_ERROR * mine.sum()
        if borrowed:
            total += borrowed * np.quantile(theirs, LEVEL) / half_width(_BORROWED_YEARS)
        if n := len(mine) + borrowed:
            scale[row], freedom[row] = total / n, n
    return scale, freedom


def half_width(freedom: np.ndarray | float) -> np.ndarray:
    """Half the width of the interval, in units of the scale."""
    return special.stdtrit(freedom, (1 + LEVEL) / 2)


def _known(errors: np.ndarray) -> np.ndarray:
    return np.abs(errors[~np.isnan(errors)])


def _ridge(xx: np.ndarray, xy: np.ndarray, prior: np.ndarray) -> np.ndarray:
    """Non-negative least squares, drawn toward `prior`."""
    root = np.linalg.cholesky(xx + np.eye(len(prior)) / _WEIGHT_SD**2)
    return optimize.nnls(root.T, np.linalg.solve(root, xy + prior / _WEIGHT_SD**2))[0]
